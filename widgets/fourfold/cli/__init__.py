"""The fourfold command."""

import io
import sys
from collections.abc import Sequence

from fourfold.cli import courses, homework
from fourfold.cli.arguments import command_line


def main(argv: Sequence[str] | None = None) -> int:
    parser = command_line()
    argv = list(sys.argv[1:] if argv is None else argv)
    if argv[:1] == ["lab"]:
        from fourfold.jupyter.launch import with_values_attached

        argv = with_values_attached(argv)
    arguments, others = parser.parse_known_args(argv)
    if others and arguments.command != "lab":
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # A Windows pipe would otherwise fail on χ².
    try:
        if arguments.command == "key":
            homework.key(arguments, parser)
        elif arguments.command == "check":
            return homework.check(arguments)
        elif arguments.command == "mark":
            homework.mark(arguments)
        elif arguments.command == "quiz":
            homework.quiz(arguments)
        elif arguments.command == "new":
            courses.new(arguments.folder, arguments.binder, arguments.pages)
        elif arguments.command == "take":
            courses.take(arguments.lesson, arguments.course)
        elif arguments.command == "site":
            courses.site(arguments.folder, arguments.course, arguments.pyodide)
        elif arguments.command == "copy":
            courses.copy(arguments.folder, arguments.course, arguments.instructor, arguments.update)
        else:
            courses.lab(arguments.folder, arguments.course, others)
    except (OSError, ValueError) as error:
        print(f"fourfold: {error}", file=sys.stderr)
        return 1
    return 0
