"""A problem whose answer is any table with a given property."""

from collections.abc import Callable

from fourfold.data.table import Table
from fourfold.exercises.judging.answers import Answer, as_rows
from fourfold.exercises.judging.feedback import Feedback, right, unreadable, wrong
from fourfold.exercises.kinds.problem import Problem


class BuildTable(Problem):
    """`fault(table)` says what a table lacks, or None."""

    paper_instruction = "Answer with a table."

    def __init__(
        self,
        question: str,
        example: list[list[int]],
        fault: Callable[[Table], str | None],
        hint: str,
        why: str,
    ) -> None:
        self._fault, self._shape = fault, (len(example), len(example[0]))
        self.instruction = f"Answer with a list of rows, such as `{[[1] * len(row) for row in example]}`."
        super().__init__(question, example, hint, f"One answer is `{example}`. {why}")

    def is_worth_setting(self) -> bool:
        return self._judge(self.answer).correct

    def _judge(self, answer: Answer) -> Feedback:
        try:
            table = Table(as_rows(answer))  # type: ignore[arg-type]
        except ValueError as error:
            return unreadable(str(error))
        if table.shape != self._shape:
            return wrong("The table should be {}×{}.".format(*self._shape))
        fault = self._fault(table)
        return wrong(fault) if fault else right("Your table has the property.")

    def _advice_on_commas(self) -> str:
        return f"Put one more pair of square brackets round all the rows. {self.instruction}"
