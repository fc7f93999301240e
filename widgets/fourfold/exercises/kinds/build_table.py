"""A problem whose answer is any table with a given property."""

from collections.abc import Callable, Iterable

from typing_extensions import TypeAliasType

from fourfold.data.table import Table
from fourfold.exercises.judging.answers import MOST_ITEMS, Answer, as_rows, plain
from fourfold.exercises.judging.feedback import Feedback, right, unreadable, wrong
from fourfold.exercises.kinds.arguments import checked_text, refused
from fourfold.exercises.kinds.problem import Earlier, Problem
from fourfold.exercises.kinds.table import ShownTable

Rows = TypeAliasType("Rows", Table | Iterable[Iterable[int]])
Fault = TypeAliasType("Fault", Callable[[Table], str | None])


class BuildTable(Problem):
    """A problem whose answer is any contingency table with a given property.

    Parameters
    ----------
    question : str
        In Markdown, as are `hint` and `solution`.
    example : nested lists, array or Table
        One table that has the property. The student's must be of the same shape.
    fault : function
        Takes the student's `Table`, and returns what is wrong with it as plain text, or None if nothing is.
    table : Table, ProblemTable or nested lists, optional
        Shown with the question.
    hint : str, optional
        A nudge towards the method.
    solution : str, optional
        Why the example has the property.

    Attributes
    ----------
    question, table, hint, solution
        The problem as data. `table` is a `ProblemTable`, or None.
    answer : nested lists
        The example.
    shape : (int, int)
        Its numbers of rows and of columns.

    Examples
    --------
    >>> from fourfold import exercises
    >>> def fault(table):
    ...     return None if table.counts.sum() == 10 else "The total is not 10."
    >>> exercises.BuildTable("Invent a table of 10 sheep.", [[1, 2], [3, 4]], fault).shape
    (2, 2)
    """

    paper_instruction = "Answer with a table."
    entry = "table"

    def __init__(
        self,
        question: str,
        example: Rows,
        fault: Fault,
        *,
        table: ShownTable | None = None,
        hint: str = "",
        solution: str = "",
    ) -> None:
        rows = plain(example)
        widths = [len(row) if isinstance(row, list) else 0 for row in rows] if isinstance(rows, list) else []
        if len(set(widths)) != 1 or min(len(widths), widths[0]) < 2:
            raise refused("example", f"a list of equal rows, with 2 to {MOST_ITEMS} cells a side", example)
        if not callable(fault):
            raise refused("fault", "a function of the student's table", fault)
        self._fault, self.shape = fault, (len(widths), widths[0])
        self.instruction = f"Answer with a list of rows, such as `{[[1] * self.shape[1]] * self.shape[0]}`."
        solution = f"One answer is `{rows}`. {checked_text('solution', solution)}".strip()
        super().__init__(question, rows, table=table, hint=hint, solution=solution)

    @property
    def short_answer(self) -> str:
        return "Any table that fits"

    def fault_in(self, table: Table) -> str | None:
        """A test that returned True or False could be meant either way round, so it is refused."""
        fault = self._fault(table)
        if not isinstance(fault, str | None):
            raise refused("What fault returns", "a text that says what is wrong, or None", fault)
        return fault

    def _judge(self, answer: Answer, earlier: Earlier) -> Feedback:
        try:
            table = Table(as_rows(answer))  # type: ignore[arg-type]
        except ValueError as error:
            return unreadable(str(error))
        if table.shape != self.shape:
            return wrong("The table should be {}×{}.".format(*self.shape))
        try:
            fault = self.fault_in(table)
        except Exception as error:  # One odd table must not stop the marking of the student's other answers.
            return unreadable(
                f"The problem failed on that table ({error}). Try another, or tell your instructor."
            )
        return wrong(fault) if fault else right("Your table has the property.")

    def _advice_on_commas(self) -> str:
        return f"Put one more pair of square brackets round all the rows. {self.instruction}"
