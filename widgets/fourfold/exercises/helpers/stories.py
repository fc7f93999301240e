"""Invented studies to hang numbers on."""

from collections.abc import Sequence
from dataclasses import dataclass

from fourfold.exercises import ProblemTable


@dataclass(frozen=True)
class Story:
    """`explorer` is named if the design decides it. Otherwise the problem's lesson does."""

    setting: str
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    explorer: str = ""
    is_case_control: bool = False

    def table(
        self, counts: Sequence[Sequence[object]], opening: str = "In an invented study"
    ) -> ProblemTable:
        table = ProblemTable(counts, self.rows, self.columns, caption=f"{opening}, {self.setting}")
        if self.is_case_control:
            return table.opening_in(self.explorer, fixed="columns")
        return table.opening_in(self.explorer)


# A seed picks its story by place, so the tuples here must keep their length and order.
TWO_GROUPS = (
    Story(
        "patients were randomised to a new dressing or the usual one.",
        ("New", "Usual"),
        ("Healed", "Not healed"),
    ),
    Story("cuttings were randomised to rooting gel or water.", ("Gel", "Water"), ("Rooted", "Failed")),
    Story(
        "students were randomised to receive a reminder of a deadline or not.",
        ("Reminder", "No reminder"),
        ("On time", "Late"),
    ),
    Story("random samples of parts were taken from two factories.", ("North", "South"), ("Passed", "Failed")),
)


def paired(setting: str, first: str, second: str, categories: Sequence[str]) -> Story:
    rows, columns = (tuple(f"{occasion}: {c}" for c in categories) for occasion in (first, second))
    return Story(setting, rows, columns, "mcnemar" if len(categories) == 2 else "marginal_homogeneity")


PAIRS = (
    paired(
        "the same voters were asked in May and in June whether they were for or against a tram line.",
        "May",
        "June",
        ("for", "against"),
    ),
    paired("each patient tried two painkillers, in random order.", "A", "B", ("relief", "none")),
    paired("an old and a new program each read the same scanned forms.", "Old", "New", ("right", "wrong")),
)
PANELS = (
    paired(
        "the same commuters were asked on two occasions how they travelled to work.",
        "Spring",
        "Autumn",
        ("bus", "bike", "car"),
    ),
    paired(
        "the same shoppers were asked on two occasions where they usually shopped.",
        "First",
        "Second",
        ("market", "mall", "online"),
    ),
)
