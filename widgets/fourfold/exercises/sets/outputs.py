"""What the cells of a homework show: the ID's, and each problem's.

Each output has three forms. The extension draws boxes from the first. Any other program shows the Markdown,
which has nothing to type into, and says to type in the cell. The plain text has the record for the marker.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from fourfold.exercises.judging.feedback import BLANK, with_plain_dollars
from fourfold.exercises.judging.receipt import PLACEHOLDER, is_placeholder
from fourfold.exercises.kinds.explorers import link_to

if TYPE_CHECKING:
    from fourfold.exercises.sets.exercise import AnswerSheet, Exercise

HOMEWORK = "application/vnd.fourfold.homework+json"
WITHOUT_BOXES = (
    "These are sample numbers. The answer boxes need JupyterLab with fourfold's extension. Without them, "
    f"type your ID over `{PLACEHOLDER}` in this cell, inside the quotes, and run all the cells below it."
)
HAS_ID = "These problems are for the ID in this cell. If you change it, run all the cells below again."
HOW_TO_ANSWER = (
    "Type each answer in its problem's cell, and run the last cell for a summary. To see a solution, add "
    "`, show_solution=True` after the answer."
)
TYPE_IN_THE_CELL = 'Put it in place of `""` in this cell, and run the cell.'


@dataclass(frozen=True, repr=False)
class IdOutput:
    sheet: "AnswerSheet"

    def __repr__(self) -> str:
        return f"{WITHOUT_BOXES if is_placeholder(self.sheet.seed) else HAS_ID}\n{HOW_TO_ANSWER}"

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        details = {"kind": "id", "seed": self.sheet.seed}
        return {HOMEWORK: details, "text/markdown": repr(self), "text/plain": repr(self)}


@dataclass(frozen=True, repr=False)
class ProblemOutput:
    """A problem, as its student's sheet has it when it is shown."""

    exercise: "Exercise"

    def __repr__(self) -> str:
        feedback = self.exercise.latest
        verdict = [feedback.verdict, feedback.record] if feedback is not None and feedback.receipt else []
        solution = self._solution and f"Solution: {self._solution}"
        return "\n".join(filter(None, [self.exercise.prompt, *verdict, solution]))

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        return {HOMEWORK: self._details(), "text/markdown": self._markdown(), "text/plain": repr(self)}

    @property
    def _solution(self) -> str:
        """Left out until it is opened, so that reading the file is no way round the record of that."""
        exercise = self.exercise
        return exercise.problem.solution if exercise.sheet.boxes[exercise.id].show_solution else ""

    def _details(self) -> dict[str, Any]:
        exercise, problem, sheet = self.exercise, self.exercise.problem, self.exercise.sheet
        feedback = sheet.checked(exercise.id).feedback
        return {
            "kind": "problem",
            "seed": sheet.seed,
            "number": exercise.number,
            "question": with_plain_dollars(f"**Problem {exercise.number}.** {problem.question_with_table}"),
            "instruction": problem.box_instruction,
            "entry": problem.entry,
            "shape": list(getattr(problem, "shape", ())),
            "options": {letter: with_plain_dollars(text) for letter, text in problem.options.items()},
            "file": problem.data,
            "has_explorer": bool(problem.table and link_to(problem.table, exercise.lesson)),
            "hint": with_plain_dollars(problem.hint),
            "solution": with_plain_dollars(self._solution),
            "answer": sheet.boxes[exercise.id].answer,
            "outcome": feedback.outcome.name.lower(),
            "feedback": "" if feedback is BLANK else feedback.verdict,
        }

    def _markdown(self) -> str:
        exercise, hint = self.exercise, self.exercise.problem.hint
        feedback = exercise.sheet.checked(exercise.id).feedback
        parts = [with_plain_dollars(exercise.prompt)]
        if feedback is BLANK:
            parts[0] += f" {TYPE_IN_THE_CELL}"
        else:
            parts.append(feedback.html(feedback.verdict))
        if hint:
            parts.append(f"<details><summary>Hint</summary>\n\n{with_plain_dollars(hint)}\n\n</details>")
        if self._solution:
            parts.append(f"**Solution.** {with_plain_dollars(self._solution)}")
        return "\n\n".join(parts)
