"""The fourfold command."""

import argparse
import io
import re
import shlex
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fourfold import __version__
from fourfold.data.lessons import NOTEBOOKS
from fourfold.formatting.text import by_number, comma_list
from fourfold.jupyter.course import copy_course, is_checkout
from fourfold.jupyter.updating import is_outdated, update_course

if TYPE_CHECKING:
    from fourfold.exercises.sets.catalogue import Catalogue

TOPIC_HELP = "a lesson's name without its number, such as mcnemar; a set of your course; or review"


class _StoreOnce(argparse.Action):
    """Store an option's value, and refuse a second one, which argparse would let replace the first."""

    first: Any = None

    def __call__(
        self, parser: argparse.ArgumentParser, namespace: argparse.Namespace, value: Any, _: str | None = None
    ) -> None:
        if self.first not in (None, value):
            raise argparse.ArgumentError(self, f"takes one value, but was given {self.first} and {value}")
        self.first = value
        setattr(namespace, self.dest, value)


class _Parser(argparse.ArgumentParser):
    """A parser whose options, and those of its commands, are stored once unless they name another action."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self.register("action", None, _StoreOnce)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="fourfold", description="A course on comparing proportions.")
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(dest="command", required=True)
    lab = commands.add_parser(
        "lab",
        help="open the course in JupyterLab",
        epilog="Other options, such as --port 8890, go to JupyterLab.",
        allow_abbrev=False,
    )
    lab.add_argument("folder", nargs="?", type=Path, help="where your notebooks are kept")
    copy = commands.add_parser("copy", help="write the notebooks to a folder, never overwriting your work")
    copy.add_argument("folder", type=Path)
    copy.add_argument("--instructor", action="store_true", help="add the lecture plans")
    copy.add_argument(
        "--update", action="store_true", help="replace unedited lessons, and put new ones beside edited ones"
    )

    site = commands.add_parser("site", help="write a static web site that runs the course in the browser")
    site.add_argument("folder", type=Path, help="a new or empty folder, or one that holds an earlier site")
    site.add_argument(
        "--pyodide", type=Path, metavar="PATH", help="copy from this Pyodide, so that no other host is needed"
    )

    key = commands.add_parser("key", help="print a problem set with its solutions, as Markdown")
    key.add_argument("topic", nargs="?", help=f"{TOPIC_HELP}, or case_study")
    key.add_argument(
        "--seed", nargs="+", action="extend", help="one or more, such as student IDs (default: 0)"
    )
    key.add_argument("--output", type=Path, metavar="FILE", help="write it to this file instead, in UTF-8")

    mark = commands.add_parser("mark", help="mark handed-in notebooks, without running them")
    mark.add_argument("handins", type=Path, metavar="HANDINS", help="a folder, a zip file or one notebook")
    mark.add_argument(
        "--output", type=Path, required=True, metavar="FOLDER", help="for the gradebook, report and feedback"
    )
    mark.add_argument(
        "--topic", help=f"the assignment: {TOPIC_HELP}, or case_study (default: each notebook's own)"
    )
    mark.add_argument(
        "--problems",
        type=_numbers,
        nargs="+",
        action="extend",
        default=[],
        metavar="K",
        help="those that were set, such as 1-4 7 (default: all)",
    )
    mark.add_argument(
        "--names", metavar="PATTERN", help='where a file\'s name has the ID, such as "hw4_{id}_*"'
    )
    mark.add_argument(
        "--gradebook", type=Path, metavar="EXPORT.csv", help="the platform's sheet, to fill in as upload.csv"
    )
    mark.add_argument("--column", metavar="NAME", help="the sheet's column for these marks")
    mark.add_argument(
        "--maximum", metavar="N", help="what full marks are worth in that column (default: as the sheet says)"
    )

    quiz = commands.add_parser("quiz", help="write printable papers, and a separate key")
    quiz.add_argument("topics", nargs="+", metavar="TOPIC", help=TOPIC_HELP)
    quiz.add_argument("--versions", type=int, default=1, metavar="N", help="how many papers (default: 1)")
    quiz.add_argument(
        "--output", type=Path, required=True, metavar="FOLDER", help="for the papers and the key"
    )
    quiz.add_argument(
        "--problems",
        type=_numbers,
        nargs="+",
        action="extend",
        default=[],
        metavar="K",
        help="which of each topic's problems, such as 1-4 7 (default: all that need no computer)",
    )
    quiz.add_argument(
        "--seed",
        default="quiz",
        help="any text; keep it secret: it gives the key (default: %(default)s, whose key anyone can make)",
    )

    check = commands.add_parser("check", help="try a course's problems on 200 seeds, and report any slips")
    check.add_argument("sets", nargs="*", metavar="SET", help="which sets (default: all of the course's own)")
    for command in (key, mark, quiz, check):
        command.add_argument(
            "--course",
            type=Path,
            metavar="DIR",
            help="a folder whose problems/NAME.py is the set NAME. Its code is run (default: "
            "FOURFOLD_COURSE)",
        )
    return parser


def _numbers(text: str) -> list[int]:
    """
    >>> _numbers("1-3,7")
    [1, 2, 3, 7]
    """
    with suppress(ValueError):
        text = str(int(text))  # Any spelling of one number, such as +3.
    ranges = [re.fullmatch(r"(\d{1,3})(?:-(\d{1,3}))?", part) for part in text.split(",") if part]
    numbers = [list(range(int(x[1]), int(x[2] or x[1]) + 1)) if x else [] for x in ranges]
    if not numbers or not all(numbers):
        raise argparse.ArgumentTypeError(f"{text!r} is not a number, or a range such as 1-4")
    return [number for part in numbers for number in part]


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser()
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
            _key(arguments, parser)
        elif arguments.command == "check":
            return _check(arguments)
        elif arguments.command == "mark":
            _mark(arguments)
        elif arguments.command == "quiz":
            _quiz(arguments)
        elif arguments.command == "site":
            _site(arguments.folder, arguments.pyodide)
        elif arguments.command == "copy" and arguments.update:
            _update(arguments.folder, arguments.instructor)
        elif arguments.command == "copy":
            _copy(arguments.folder, arguments.instructor)
        else:
            _lab(arguments.folder, others)
    except (OSError, ValueError) as error:
        print(f"fourfold: {error}", file=sys.stderr)
        return 1
    return 0


def _catalogue(arguments: argparse.Namespace) -> "Catalogue":
    from fourfold.exercises.sets.catalogue import Catalogue

    return Catalogue.named(arguments.course)


def _check(arguments: argparse.Namespace) -> int:
    from fourfold.instructor.checking import SEEDS, check_sets

    findings = check_sets(_catalogue(arguments), arguments.sets)
    for fault in findings.faults:
        print(fault, end="\n\n")
    print(f"Problems tried on {len(SEEDS)} seeds: {findings.problems}. Faults found: {len(findings.faults)}.")
    return 1 if findings.faults else 0


def _key(arguments: argparse.Namespace, parser: argparse.ArgumentParser) -> None:
    from fourfold.instructor.output_folder import write_all
    from fourfold.instructor.quiz import answer_key

    topic, seeds, output = arguments.topic, arguments.seed or [], arguments.output
    if topic is None and len(seeds) < 2:
        parser.error("key needs a topic, such as mcnemar")
    topic = seeds.pop() if topic is None else topic  # In `key --seed 7 mcnemar`, --seed has taken the topic.
    catalogue = _catalogue(arguments)
    key = "\n\n".join(answer_key(catalogue, topic, seed) for seed in seeds or ["0"])
    if output is None:
        print(key)
    else:
        path = output.expanduser()
        replaces = path.exists()
        write_all(path.parent, {path.name: f"{key}\n"}, "key", job=path.name)
        print(f"The key is in {output}{', in place of the earlier key' if replaces else ''}.")


def _mark(arguments: argparse.Namespace) -> None:
    from fourfold.instructor.homework.assignment import Assignment
    from fourfold.instructor.homework.command import mark_class

    numbers = tuple(sorted(set[int]().union(*arguments.problems)))
    assignment = Assignment(arguments.topic, numbers, _catalogue(arguments))
    results = mark_class(
        arguments.handins.expanduser(),
        arguments.output.expanduser(),
        assignment,
        arguments.names,
        arguments.gradebook and arguments.gradebook.expanduser(),
        arguments.column,
        arguments.maximum,
    )
    marked = results.everyone
    scored, remarked = sum(bool(one.marks) for one in marked), sum(bool(one.remarks) for one in marked)
    on = f", on {by_number('problem', assignment.problems)}" if assignment.problems else ""
    print(
        f"Marked {scored} of {len(marked)} files{on}. Files with remarks: {remarked}.",
        *results.sentences,
        sep="\n",
    )
    if marked and not scored:
        print(f"{marked[0].file}: {' '.join(marked[0].remarks)}")
    for heading, items in results.lists.items():
        print(f"{heading}:", *items, sep="\n  ")
    print(f"Open {arguments.output / 'report.html'}. Beside it are gradebook.csv and the folder of feedback.")
    for step in results.steps:
        print(f"\n{step}")


def _quiz(arguments: argparse.Namespace) -> None:
    from fourfold.instructor.quiz import chosen_problems, write_quiz

    numbers = [number for part in arguments.problems for number in part]
    chosen = chosen_problems(_catalogue(arguments), arguments.topics, numbers)
    removed = write_quiz(chosen, arguments.versions, arguments.seed, arguments.output.expanduser())
    print(f"Versions: {arguments.versions}. Questions on each: {len(chosen)}.")
    if removed:
        print(f"The last run's other papers were removed: {comma_list(removed)}")
    print(f"Print {arguments.output / 'all-papers.html'} from a browser. The answers are in key.html.")


def _copy(folder: Path, instructor: bool = False) -> None:
    written, kept = copy_course(folder.expanduser(), instructor)
    print(
        f"{folder}: {len(written)} files written, {len(kept)} already there and left as they were.",
        flush=True,
    )
    if outdated := sum(map(is_outdated, kept)):
        print(
            f"From an earlier version: {outdated}. To replace them, run `fourfold copy FOLDER --update`.",
            flush=True,
        )


def _update(folder: Path, instructor: bool) -> None:
    for name, outcome in update_course(folder.expanduser(), instructor).items():
        print(f"{name} {outcome}.")


def _site(folder: Path, pyodide: Path | None) -> None:
    if not all(map(find_spec, ("jupyterlite_core", "jupyterlite_pyodide_kernel", "math_core"))):
        raise ValueError('This needs the extra named site. In the project\'s folder: pip install ".[site]"')
    from fourfold.instructor.website.build import build_site

    build_site(folder.expanduser(), pyodide and pyodide.expanduser())
    print(f"The site is in {folder}. Copy that folder to any web host that uses https.")
    # The Windows command prompt would take single quotes for a part of the name.
    directory = f'"{folder}"' if sys.platform == "win32" else shlex.quote(str(folder))
    print(f"To try it first: python -m http.server --bind 127.0.0.1 --directory {directory}")


def _lab(folder: Path | None, options: list[str]) -> None:
    from fourfold.jupyter.launch import launch

    if folder is None:
        holds_copies = any(Path(name).exists() for name in NOTEBOOKS) and not is_checkout(Path())
        folder = Path() if holds_copies else Path("fourfold-course")
    _copy(folder)
    if is_checkout(folder.expanduser()):
        print(
            "These notebooks are the originals. For homework, run `fourfold lab` with no folder.", flush=True
        )
    launch(folder.expanduser(), options)
