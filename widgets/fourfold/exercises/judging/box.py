"""What a problem's cell keeps: the arguments of its `ask`, which the extension writes as literals.

A student may answer in the box and with `check`, in either order. Run All Cells runs an old `check` again,
which must not undo a later answer in the box, so the cell also keeps the answers that code has given.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from fourfold.exercises.judging.answers import Answer, plain

MOST_FROM_CODE = 10


@dataclass(frozen=True)
class Box:
    answer: Any = ""
    from_code: Sequence[Any] = ()
    show_solution: bool = False

    @property
    def is_used(self) -> bool:
        """An empty box counts as an answer only if it was emptied of one that code gave."""
        return comparable(self.answer) is not None or bool(self.from_code)

    def holds(self, answer: Any) -> bool:
        return comparable(answer) == comparable(self.answer)

    def has_seen(self, answer: Any) -> bool:
        return comparable(answer) in map(comparable, self.from_code)

    def has_replaced(self, answer: Any) -> bool:
        """Whether code gave this answer, and the student has since typed another in the box."""
        return self.has_seen(answer) and not self.holds(answer) and not self.holds(self.from_code[-1])

    def after(self, checked: Iterable[Answer]) -> "Box":
        """The box once code has given these answers, of which the last counts, unless it is a mere repeat."""
        new = [as_literal(answer) for answer in checked if not self.has_replaced(answer)]
        is_run_again = all(map(self.has_seen, new)) and any(map(self.holds, new))  # As by Run All Cells.
        if not new or is_run_again:
            return self
        every = [*self.from_code, *new]
        distinct = [answer for k, answer in enumerate(every) if answer not in every[k + 1 :]]
        return replace(self, answer=new[-1], from_code=tuple(distinct[-MOST_FROM_CODE:]))


def comparable(answer: Any) -> Answer:
    """The same for an answer as it was typed and as it was recorded."""
    return (answer.strip() or None) if isinstance(answer, str) else plain(answer)


def as_literal(answer: Any) -> Any:
    """Texts, numbers and lists of them, which are written alike in JSON and in Python.

    >>> as_literal((0.5, None)), as_literal(" as typed ")
    ([0.5, ''], ' as typed ')
    """
    if isinstance(answer, str):
        return answer
    value = answer if isinstance(answer, list) else plain(answer)
    if isinstance(value, list):
        return list(map(as_literal, value))
    return "" if value is None else value
