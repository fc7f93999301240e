"""A study's untidy file, and the counts that come of cleaning it, rightly or with a slip."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product

from fourfold.exercises.dice import Dice
from fourfold.exercises.topics.case_study.accounts import Account
from fourfold.exercises.topics.case_study.slips import NO_SLIPS, Slip, Slips

YES, NO, GAP = "yes", "no", ""
Cell = tuple[str, ...]  # A value for each of an account's columns.

# Every way to clean a file: one choice about the code, one about the repeat, and one about the spelling.
CLEANINGS: tuple[Slips, ...] = tuple(
    frozenset(filter(None, choices))
    for choices in product(
        (None, Slip.MISSING_AS_NO),
        (None, Slip.REPEAT_KEPT, Slip.REPEAT_DROPPED),
        (None, Slip.SPELLING_DROPPED, Slip.SPELLING_AS_NO),
    )
)


@dataclass(frozen=True)
class Line:
    id: int
    typed_on: str
    cell: Cell


@dataclass(frozen=True)
class DataFile:
    """`repeat` is the line that stands twice in `lines`, and `spelling` the second spelling of yes."""

    columns: tuple[str, ...]
    lines: tuple[Line, ...]
    missing_code: str
    spelling: str
    repeat: Line

    @property
    def text(self) -> str:
        rows = [(str(line.id), *line.cell, line.typed_on) for line in self.lines]
        return "".join(f"{','.join(row)}\n" for row in [("id", *self.columns, "typed_on"), *rows])

    def cleaned(self, slips: Slips = NO_SLIPS) -> Counter[Cell]:
        """How many usable subjects each cell holds. A missing response is a `GAP`."""
        meanings = {
            self.missing_code: NO if Slip.MISSING_AS_NO in slips else GAP,
            self.spelling: NO if Slip.SPELLING_AS_NO in slips else YES,
        }
        copies = 2 if Slip.REPEAT_KEPT in slips else 0 if Slip.REPEAT_DROPPED in slips else 1
        lines = [line for line in self.lines if line != self.repeat] + [self.repeat] * copies
        if Slip.SPELLING_DROPPED in slips:
            lines = [line for line in lines if self.spelling not in line.cell]
        cells = (tuple(meanings.get(value, value) for value in line.cell) for line in lines)
        return Counter(cell for cell in cells if YES in cell or NO in cell)


def untidy_file(dice: Dice, account: Account, counts: Mapping[Cell, int]) -> DataFile:
    """A file that cleans to `counts`. Its flaws differ in size, so a wrong total tells which were missed."""
    code, spelling = dice.choice(("-99", "-9", "999")), dice.choice(("Y", "yse", "yas"))
    cells = dice.shuffled([cell for cell, count in counts.items() for _ in range(count)])
    repeated, *respelt = [k for k, cell in enumerate(cells) if YES in cell and GAP not in cell][:4]
    for k in respelt:
        place = cells[k].index(YES)
        cells[k] = (*cells[k][:place], spelling, *cells[k][place + 1 :])
    for _ in range(dice.between(6, 8 + len(cells) // 25)):
        cells.append((GAP, GAP) if account.scenario.is_paired else (*dice.choice(list(counts))[:-1], GAP))

    first_id, month = dice.between(1001, 8000), dice.between(1, 12)
    lines = []
    for place, k in enumerate(dice.shuffled(range(len(cells)))):
        typed_on = f"2025-{month:02}-{1 + 20 * place // len(cells):02}"
        lines.append(Line(first_id + place, typed_on, tuple(value or code for value in cells[k])))
        if k == repeated:
            repeat = lines[-1]
    lines.insert(dice.between(lines.index(repeat) + 1, len(lines)), repeat)
    return DataFile(account.columns, tuple(lines), code, spelling, repeat)
