"""Which problems a notebook answers, and with what: found by reading its cells from top to bottom."""

import ast
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from fourfold.exercises.answers import Answer, plain, several_answers
from fourfold.exercises.receipt import Receipt
from fourfold.exercises.sets import SETS, recipes, seed_text
from fourfold.instructor.homework.notebook import SavedCell
from fourfold.instructor.homework.typed import called, typed_value


@dataclass(eq=False)
class Attempt:
    """The work on one problem set. `seed` is None if it was not typed. Problems are known by number."""

    topic: str
    seed: str | None
    answers: dict[int, Answer] = field(default_factory=dict)
    # Problems with a check whose answer is neither typed nor recorded in its cell.
    unread: set[int] = field(default_factory=set)
    mentioned: set[int] = field(default_factory=set)
    answers_seen: set[int] = field(default_factory=set)
    solutions_seen: set[int] = field(default_factory=set)
    receipts: list[Receipt] = field(default_factory=list)
    has_summary: bool = False
    has_untraced_answer: bool = False

    @property
    def numbers(self) -> range:
        return range(1, len(recipes(self.topic)) + 1)

    def give(self, number: int, answer: Answer) -> None:
        """The last answer counts, but an untouched check(None) takes nothing back."""
        if answer is not None:
            self.answers[number] = answer
            self.unread.discard(number)


@dataclass(frozen=True)
class _Problem:
    """What an expression stands for. `number` is None if it could be any of the set, as in a loop."""

    attempt: Attempt
    number: int | None

    @property
    def numbers(self) -> list[int]:
        return list(self.attempt.numbers) if self.number is None else [self.number]


def attempts_in(cells: list[SavedCell]) -> list[Attempt]:
    reader = _Reader()
    recorded = next((receipt for cell in cells for receipt in cell.receipts if receipt.topic in SETS), None)
    if recorded:  # In case the seed's cell was deleted.
        reader.sets["problems"] = reader.attempt(recorded.topic, None)
    for cell in cells:
        reader.read(cell)
    return list(reader.attempts.values())


class _Reader(ast.NodeVisitor):
    def __init__(self) -> None:
        self.attempts: dict[tuple[str, str | None], Attempt] = {}
        # What each name stands for: a set, a problem or a typed value.
        self.sets: dict[str, Attempt] = {}
        self.problems: dict[str, _Problem] = {}
        self.values: dict[str, Any] = {}
        self.latest: Attempt | None = None
        self.receipts: tuple[Receipt, ...] = ()

    def attempt(self, topic: str, seed: str | None) -> Attempt:
        self.latest = self.attempts.setdefault((topic, seed), Attempt(topic, seed))
        return self.latest

    def read(self, cell: SavedCell) -> None:
        self.receipts = cell.receipts
        for statement in cell.statements:
            self.visit(statement)

    def visit_Assign(self, node: ast.Assign) -> None:
        self.visit(node.value)
        attempt, problem = self._set(node.value), self._problem(node.value)
        typed = typed_value(node.value, self.values)
        for target in node.targets:
            self.visit(target)
            if isinstance(target, ast.Name):
                if attempt:
                    self.sets[target.id] = attempt
                elif problem:
                    self.problems[target.id] = problem
                elif typed:
                    self.values[target.id] = typed.value

    def visit_Name(self, node: ast.Name) -> None:
        if not isinstance(node.ctx, ast.Load):
            for meanings in (self.sets, self.problems, self.values):
                meanings.pop(node.id, None)

    def visit_Subscript(self, node: ast.Subscript) -> None:
        if (problem := self._problem(node)) and problem.number:
            problem.attempt.mentioned.add(problem.number)
        self.generic_visit(node)
        if not isinstance(node.ctx, ast.Load):
            self._forget_values_in(node)

    def visit_For(self, node: ast.For) -> None:
        self._enter_loop(node.target, node.iter)
        self._visit_unsure([*node.body, *node.orelse])

    def visit_If(self, node: ast.If | ast.While) -> None:
        self._visit_unsure([node.test, *node.body, *node.orelse])

    def visit_FunctionDef(self, node: ast.FunctionDef | ast.Lambda | ast.Try) -> None:
        self._visit_unsure(list(ast.iter_child_nodes(node)))

    def visit_ListComp(self, node: ast.ListComp | ast.SetComp | ast.GeneratorExp | ast.DictComp) -> None:
        for loop in node.generators:
            self._enter_loop(loop.target, loop.iter)
            self._visit_unsure(loop.ifs)
        for child in ast.iter_child_nodes(node):
            if not isinstance(child, ast.comprehension):
                self.visit(child)

    visit_While = visit_If
    visit_Lambda = visit_Try = visit_FunctionDef
    visit_SetComp = visit_GeneratorExp = visit_DictComp = visit_ListComp

    def visit_Attribute(self, node: ast.Attribute) -> None:
        if node.attr == "answer" and isinstance(node.ctx, ast.Load):
            self._note_answer_of(node.value)
        elif node.attr == "solution" and (problem := self._problem(node.value)):
            problem.attempt.solutions_seen.update(problem.numbers)
        self.generic_visit(node)

    def visit_Call(self, node: ast.Call) -> None:
        if called(node) == "answer":
            return  # The student took it for the way to give an answer, and saw only an error.
        self.generic_visit(node)
        match node:
            case ast.Call(ast.Attribute(owner, "check")):
                self._note_check(self._problem(owner), node)
            case ast.Call(ast.Attribute(owner, "summary")) if attempt := self._set(owner):
                self._note_summary(attempt)
            case ast.Call(ast.Name("getattr"), [owner, ast.Constant("answer"), *_]):
                self._note_answer_of(owner)
            case ast.Call(ast.Attribute(ast.Name() as owner)):
                self._forget_values_in(owner)  # A method such as append may change it.

    def _note_check(self, problem: _Problem | None, call: ast.Call) -> None:
        attempt = problem.attempt if problem else self.latest
        if attempt is None:
            return
        recorded = self._recorded_for(attempt)
        if problem and problem.number:
            self._note_answer(attempt, problem.number, call, recorded)
            return
        for number, answer in recorded.items():
            attempt.give(number, answer)
        if problem and not recorded:
            attempt.unread.update(set(attempt.numbers) - attempt.answers.keys())

    def _note_answer(
        self, attempt: Attempt, number: int, call: ast.Call, recorded: dict[int, Answer]
    ) -> None:
        """What is typed in the brackets comes first, then what check recorded, then a name's value."""
        parts = [*call.args, *(part.value if part.arg == "answer" else part for part in call.keywords)]
        given = parts[0] if parts else ast.Constant(None)
        if len(parts) > 1 or isinstance(given, ast.keyword):
            attempt.give(number, several_answers([ast.unparse(part) for part in parts]))
        elif typed := typed_value(given, {}):
            attempt.give(number, plain(typed.value))
        elif number in recorded:
            attempt.give(number, recorded[number])
        elif named := typed_value(given, self.values):
            attempt.give(number, plain(named.value))
        else:
            attempt.answers.pop(number, None)
            attempt.unread.add(number)

    def _note_summary(self, attempt: Attempt) -> None:
        """The summary repeats the receipts, and so has those of checks whose output was not shown."""
        attempt.has_summary = True
        for number, answer in self._recorded_for(attempt).items():
            if number in attempt.unread:
                attempt.give(number, answer)

    def _note_answer_of(self, owner: ast.expr) -> None:
        if problem := self._problem(owner):
            problem.attempt.answers_seen.update(problem.numbers)
        elif self.latest:
            self.latest.has_untraced_answer = True

    def _recorded_for(self, attempt: Attempt) -> dict[int, Answer]:
        """The answers that this cell's output records."""
        receipts = [
            one for one in self.receipts if one.topic == attempt.topic and one.number in attempt.numbers
        ]
        attempt.receipts += receipts
        return {receipt.number: plain(receipt.answer) for receipt in receipts}

    def _enter_loop(self, target: ast.expr, items: ast.expr) -> None:
        self.visit(items)
        self.visit(target)
        for attempt in filter(None, map(self._set, ast.walk(items))):
            self.problems |= dict.fromkeys(_names_in(target), _Problem(attempt, None))

    def _visit_unsure(self, nodes: Sequence[ast.AST]) -> None:
        """Code that may run once, many times or never leaves the values of the names that it sets unknown."""
        changed = {
            node.id
            for parent in nodes
            for node in ast.walk(parent)
            if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load)
        }
        for node in nodes:
            self._forget(changed)
            self.visit(node)
        self._forget(changed)

    def _forget_values_in(self, node: ast.expr) -> None:
        """A list that is changed in place may go by other names too."""
        if any(isinstance(self.values.get(name), list) for name in _names_in(node)):
            self._forget({name for name, value in self.values.items() if isinstance(value, list)})

    def _forget(self, names: set[str]) -> None:
        for name in names:
            self.values.pop(name, None)

    def _set(self, node: ast.AST) -> Attempt | None:
        if isinstance(node, ast.Name):
            return self.sets.get(node.id)
        if not (isinstance(node, ast.Call) and called(node) == "problem_set"):
            return None
        arguments = dict(zip(("topic", "seed"), node.args, strict=False))
        arguments |= {keyword.arg: keyword.value for keyword in node.keywords if keyword.arg}
        topic = typed_value(arguments.get("topic", ast.Constant(None)), self.values)
        seed = typed_value(arguments.get("seed", ast.Constant(0)), self.values)
        if not topic or topic.value not in SETS:
            return None
        if seed and type(seed.value) in (int, str):
            return self.attempt(topic.value, seed_text(seed.value))
        return self.attempt(topic.value, None)

    def _problem(self, node: ast.expr) -> _Problem | None:
        if isinstance(node, ast.Name):
            return self.problems.get(node.id)
        if not (isinstance(node, ast.Subscript) and (attempt := self._set(node.value))):
            return None
        if (index := typed_value(node.slice, self.values)) is None:
            return _Problem(attempt, None)
        try:
            return _Problem(attempt, attempt.numbers[index.value])
        except (IndexError, TypeError):
            return None


def _names_in(node: ast.expr) -> list[str]:
    return [part.id for part in ast.walk(node) if isinstance(part, ast.Name)]
