"""Which categories the user has put first, and whether the table is swapped."""

from dataclasses import dataclass, replace

from fourfold.data.arrange import Counted, first_table, moved_first, swapped
from fourfold.formatting.text import quoted
from fourfold.guessing.labels import identities

Variables = tuple[str, str]  # What the rows and the columns classify, in the data as they were read.


@dataclass(frozen=True)
class Arrangement:
    """Each move is a variable and one of its labels, so that it holds when the data are read again."""

    moves: tuple[tuple[str, str], ...] = ()
    swap: bool = False

    def with_first(self, variables: Variables, axis: int, label: str) -> "Arrangement":
        """`axis` is 0 for the rows on screen, and 1 for the columns."""
        move = variables[1 - axis if self.swap else axis], label
        return replace(self, moves=(*(other for other in self.moves if other != move), move))

    def without_moves(self, variable: str) -> "Arrangement":
        return replace(self, moves=tuple(move for move in self.moves if move[0] != variable))

    def swapped(self) -> "Arrangement":
        return replace(self, swap=not self.swap)

    def applied(self, data: Counted, variables: Variables) -> Counted:
        for variable, label in self.moves:
            if place := _place(data, variables, variable, label):
                data = moved_first(data, *place)
        return swapped(data) if self.swap else data

    def unmet(self, data: Counted, variables: Variables) -> list[str]:
        """A sentence for each category that should be first, but is not in the data as they were read."""
        return [
            f"You put {quoted(label)} first, but "
            f"{'that category' if variable in variables else 'its variable'} is no longer in the table. "
            "Check the first row and the first column, since they set the direction of the effect."
            for variable, label in dict(self.moves).items()
            if not _place(data, variables, variable, label)
        ]


def _place(data: Counted, variables: Variables, variable: str, label: str) -> tuple[int, int] | None:
    """The axis and the index of a category, which may now be spelled in another of its ways."""
    table = first_table(data)
    for axis, labels in enumerate((table.row_labels, table.column_labels)):
        wanted, *present = identities([label, *labels])
        if variables[axis] == variable and wanted in present:
            return axis, labels.index(label) if label in labels else present.index(wanted)
    return None
