"""How a student stands with a set, and how to hand it in."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

from fourfold.exercises.judging.feedback import Outcome
from fourfold.exercises.judging.receipt import SEED_BANNER, SEED_REMINDER, contents_line, is_placeholder
from fourfold.exercises.sets.exercise import Exercise
from fourfold.exercises.sets.outputs import HOMEWORK
from fourfold.formatting.html import without_maths
from fourfold.formatting.text import by_number

STANDINGS = {
    Outcome.RIGHT: "Right",
    Outcome.WRONG: "Not right yet",
    Outcome.UNREADABLE: "Could not be read",
    Outcome.BLANK: "Not answered",
    Outcome.RECORDED: "Recorded, but not scored",
    None: "Not checked since the seed's cell last ran",
}
RUN_AGAIN = (
    "Any answers that you typed are still in their cells. To count them here, choose Run ▸ Run All Cells. If "
    "this notebook has no cell for a problem, that problem was added to the set later."
)
HANDING_IN = (
    "To hand in: keep each answer in its check cell, choose Run ▸ Run All Cells, and save. Then send the "
    ".ipynb file as your instructor asks. If the course runs on a website, get the file with "
    "File ▸ Download. A problem earns nothing if your code reads its .answer."
)
HANDING_IN_BOXES = (
    "To hand in, save this notebook, and send the .ipynb file as your instructor asks. If the course runs on "
    "a website, get the file with File ▸ Download."
)


@dataclass(frozen=True, repr=False)
class Summary:
    """Its text ends with the set's contents and every receipt, in case a check's output was not shown."""

    seed: str
    has_boxes: bool
    tally: str
    standings: tuple[str, ...]
    advice: tuple[str, ...]
    contents: str
    receipts: tuple[str, ...]

    @property
    def heading(self) -> str:
        return f"Seed “{self.seed}”: {self.tally}."

    @property
    def seed_is_unchanged(self) -> bool:
        return is_placeholder(self.seed)

    def __repr__(self) -> str:
        warning = SEED_REMINDER if self.seed_is_unchanged else ""
        lines = (warning, self.heading, *self.standings, *self.advice, self.contents, *self.receipts)
        return "\n".join(filter(None, lines))

    def _repr_html_(self) -> str:
        warning = SEED_BANNER if self.seed_is_unchanged else ""
        standings = "".join(f"<li>{escape(line)}</li>" for line in self.standings)
        advice = "".join(f"<p>{escape(line)}</p>" for line in self.advice)
        heading = f"<p><strong>{escape(self.heading)}</strong></p>"
        return without_maths(f"{warning}{heading}<ul>{standings}</ul>{advice}")

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        """The extension's form, beside the two above."""
        whose = "The sample problems" if self.seed_is_unchanged else f"ID “{self.seed}”"
        details = {
            "heading": f"{whose}: {self.tally}.",
            "standings": list(self.standings),
            "advice": list(self.advice),
        }
        return {HOMEWORK: {"kind": "summary", "seed": self.seed, **details}} if self.has_boxes else {}


def summary_of(exercises: Sequence[Exercise]) -> Summary:
    sheet = exercises[0].sheet
    for exercise in exercises:  # A step's verdict may depend on earlier ones, which may have changed since.
        if exercise.latest is not None and exercise.latest.receipt:
            exercise.record(exercise.latest.receipt.answer)
    numbers: dict[Outcome | None, list[int]] = {outcome: [] for outcome in STANDINGS}
    for exercise in exercises:
        numbers[None if exercise.latest is None else exercise.latest.outcome].append(exercise.number)
    unchecked = bool(numbers[None])
    scored = sum(problem.is_scored for problem in sheet.problems.values())
    count = f"{len(numbers[Outcome.RIGHT])} of {scored} right" if scored else "nothing here is scored"
    receipts = [sheet.checked(id).feedback.receipt for id in sheet.problems]
    handing_in = HANDING_IN_BOXES if sheet.has_id_box else HANDING_IN
    return Summary(
        seed=sheet.seed,
        has_boxes=sheet.has_id_box,
        tally="not all checked yet" if unchecked else count,
        standings=tuple(
            f"{STANDINGS[key]}: {by_number('problem', found)}." for key, found in numbers.items() if found
        ),
        advice=(RUN_AGAIN, handing_in) if unchecked else (handing_in,),
        contents=contents_line(sheet.topic, sheet.problems),
        receipts=tuple(str(receipt) for receipt in receipts if receipt),
    )
