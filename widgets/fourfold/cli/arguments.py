"""The commands and their options."""

import argparse
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from fourfold import __version__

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


def command_line() -> argparse.ArgumentParser:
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

    new = commands.add_parser("new", help="start a course of your own, with an example lesson and problem")
    new.add_argument(
        "folder", type=Path, metavar="DIR", help="a new folder, or a course that is to get the files below"
    )
    new.add_argument("--binder", action="store_true", help="add the files that Binder needs")
    new.add_argument(
        "--pages", action="store_true", help="add a workflow that publishes the site on GitHub Pages"
    )
    take = commands.add_parser("take", help="copy one of fourfold's lessons into your course, to edit it")
    take.add_argument("lesson", metavar="LESSON", help="such as 06_odds_ratio")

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
    _add_problems(mark, "those that were set, such as 1-4 7 (default: all)")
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
    _add_problems(quiz, "which of each topic's problems, such as 1-4 7 (default: all that need no computer)")
    quiz.add_argument(
        "--seed",
        default="quiz",
        help="any text; keep it secret: it gives the key (default: %(default)s, whose key anyone can make)",
    )

    check = commands.add_parser(
        "check", help="try a course's problems, notebooks and links, and report any slips"
    )
    check.add_argument(
        "sets", nargs="*", metavar="SET", help="try only these sets of problems, and no notebooks"
    )
    for command in (lab, copy, site, take, key, mark, quiz, check):
        command.add_argument(
            "--course",
            type=Path,
            metavar="DIR",
            help="a course's folder, or a zip file of it. Its code is run (default: FOURFOLD_COURSE)",
        )
    return parser


def _add_problems(command: argparse.ArgumentParser, help: str) -> None:
    command.add_argument(
        "--problems", type=_numbers, nargs="+", action="extend", default=[], metavar="K", help=help
    )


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
