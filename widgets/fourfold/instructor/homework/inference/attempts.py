"""What a notebook's code shows: its problem sets, the answers typed into it, and where it reads `.answer`.

The cells are read from top to bottom. A name has a value only from a plain assignment, and loses it wherever
else it is bound. Only a problem set's name holds above its assignment too, since cells can run in any order.
What the code really did is in the saved outputs, which take precedence.
"""

import ast
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from fourfold.exercises.judging.answers import Answer, plain, several_answers
from fourfold.exercises.judging.box import Box, as_literal
from fourfold.exercises.sets.problem_set import seed_text
from fourfold.instructor.homework.inference.syntax import statements_of
from fourfold.instructor.homework.inference.typed import called, typed_value
from fourfold.instructor.homework.notebook import SavedCell

if TYPE_CHECKING:
    from fourfold.instructor.homework.contents import Contents

USUAL_NAME = "problems"  # What the lessons call their set.
TopicAndSeed = tuple[str, str | None]
_SET_NAME = re.compile(r"""problem_set\(\s*(?:topic\s*=\s*)?["']([^"'\n]{1,100})["']""")


@dataclass(frozen=True)
class SavedBox:
    """A problem's box, and the cell whose `ask` keeps it."""

    box: Box
    cell: SavedCell


@dataclass(eq=False)
class Attempt:
    """The code for one problem set. `seed` is None if it was not typed. `ids` are the set's, in order.

    A `typed` text is kept whole, since it may be a paragraph.
    """

    topic: str
    seed: str | None
    ids: tuple[str, ...]
    has_usual_name: bool = False
    checks: int = 0
    with_own_check: set[str] = field(default_factory=set)  # Even a blank one.
    takes_by_place: bool = False  # As in problems[0], which depends on the order.
    typed: dict[str, Answer] = field(default_factory=dict)
    unread: set[str] = field(default_factory=set)  # Problems with a check that only running it could read.
    retyped: dict[str, Answer] = field(default_factory=dict)  # Typed in a cell that records another answer.
    boxes: dict[str, SavedBox] = field(default_factory=dict)
    checked_in_code: set[str] = field(default_factory=set)  # By a `check`, as against a box.
    typed_above_seed: set[str] = field(default_factory=set)
    answers_seen: set[str] = field(default_factory=set)
    solutions_seen: set[str] = field(default_factory=set)
    has_untraced_answer: bool = False


@dataclass(frozen=True)
class _Problems:
    """What an expression stands for: one problem of a set or, as in a loop, any of them."""

    attempt: Attempt
    ids: tuple[str, ...]


def attempts_in(contents: "Contents") -> list[Attempt]:
    """In the order in which the notebook first names them."""
    cells = contents.notebook.cells
    usual_first = sorted(cells, key=lambda cell: USUAL_NAME not in cell.source)
    topics = (record.receipt.topic for cell in usual_first for record in cell.records)
    reader = _Reader(contents, next(filter(contents.order, topics), None), _sets_ahead(contents))
    for cell in cells:
        for statement in statements_of(cell):
            reader.read(statement, cell)
    return list(reader.attempts.values())


def sets_named_in(cells: list[SavedCell]) -> list[str]:
    """Whether they are known or not."""
    return [name for cell in cells if cell.is_code for name in _SET_NAME.findall(cell.source)]


def _sets_ahead(contents: "Contents") -> dict[str, TopicAndSeed]:
    """The first set that each name is given, unless checks above it were recorded under another seed."""
    reader, recorded = _Reader(contents, None, {}), set[TopicAndSeed]()
    first: dict[str, TopicAndSeed | None] = {}
    for cell in contents.notebook.cells:
        for statement in (x for x in statements_of(cell) if isinstance(x, ast.Assign)):
            reader.read(statement, cell)
            for name, x in reader.meanings.items():
                if isinstance(x, Attempt) and name not in first:
                    seeds = {seed for topic, seed in recorded if topic == x.topic}
                    first[name] = (x.topic, x.seed) if seeds <= {x.seed} else None
        recorded |= {(record.receipt.topic, record.receipt.seed) for record in cell.records}
    return {name: found for name, found in first.items() if found}


class _Reader:
    def __init__(
        self, contents: "Contents", recorded_topic: str | None, sets_ahead: dict[str, TopicAndSeed]
    ) -> None:
        self.contents, self.recorded_topic = contents, recorded_topic
        self.sets_ahead = sets_ahead  # A name leaves this when the reading reaches its set.
        self.attempts: dict[TopicAndSeed, Attempt] = {}
        self.meanings: dict[str, Attempt | _Problems] = {}
        self.id_boxes: dict[str, Attempt] = {}  # A box keeps to its set, whatever else is given that name.
        self.values: dict[str, Any] = {}
        self.typed_at: dict[tuple[Attempt, str], int] = {}  # The execution count of each typed answer.
        self.order_in_cell: dict[str, tuple[str, ...]] = {}  # Each set's ids when the cell last ran.

    def read(self, statement: ast.stmt, cell: SavedCell) -> None:
        self.order_in_cell = {one.receipt.topic: one.receipt.ids for one in cell.records}
        if isinstance(statement, ast.Assign) and all(isinstance(x, ast.Name) for x in statement.targets):
            self._read_uses(statement.value, cell)
            meaning = self._set(statement.value) or self._problems(statement.value)
            typed = typed_value(statement.value, self.values)
            self._forget(statement)
            for name in map(ast.unparse, statement.targets):
                if meaning:
                    self.sets_ahead.pop(name, None)
                    self._name(name, meaning)
                elif typed:
                    self.values[name] = typed.value
        else:
            self._forget(statement)
            self._read_uses(statement, cell)

    def _name(self, name: str, meaning: Attempt | _Problems) -> None:
        self.meanings[name] = meaning
        if name == USUAL_NAME and isinstance(meaning, Attempt):
            meaning.has_usual_name = True

    def _forget(self, statement: ast.stmt) -> None:
        """Drop the names that a statement binds, and every list if it may change one in place."""
        for node in ast.walk(statement):
            if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
                self.meanings.pop(node.id, None)
                self.values.pop(node.id, None)
            elif isinstance(node, ast.Attribute | ast.Subscript) and self._may_change_a_list(node):
                self.values = {name: x for name, x in self.values.items() if not isinstance(x, list)}

    def _may_change_a_list(self, node: ast.Attribute | ast.Subscript) -> bool:
        is_a_change = isinstance(node, ast.Attribute) or not isinstance(node.ctx, ast.Load)
        return is_a_change and any(isinstance(self.values.get(name), list) for name in _names_in(node))

    def _read_uses(self, tree: ast.AST, cell: SavedCell) -> None:
        nodes = list(ast.walk(tree))  # A loop comes before whatever is inside it.
        methods = {node.func for node in nodes if isinstance(node, ast.Call)}
        for node in nodes:
            for loop in getattr(node, "generators", [node] if isinstance(node, ast.For) else []):
                for attempt in filter(None, map(self._set, ast.walk(loop.iter))):
                    self.meanings |= dict.fromkeys(_names_in(loop.target), _Problems(attempt, attempt.ids))
            match node:
                case ast.Call(ast.Attribute(owner, "check")) if problems := self._problems(owner):
                    problems.attempt.checked_in_code.update(problems.ids)
                    self._note_check(problems, node, cell)
                case ast.Call(ast.Attribute(ast.Name(name) as owner, "ask_id")) if named := self._set(owner):
                    self.id_boxes[name] = named
                case ast.Call(ast.Attribute(owner, "ask")) if problems := self._problems(
                    owner, self.id_boxes
                ):
                    self._note_box(problems, node, cell)
                case ast.Attribute(owner, "solution") if problems := self._problems(owner):
                    problems.attempt.solutions_seen.update(problems.ids)
                case ast.Call(ast.Name("getattr"), [owner, ast.Constant("answer"), *_]):
                    self._note_answer_of(owner)
                # Whoever calls it took it for the way to give an answer, and saw only an error.
                case ast.Attribute(owner, "answer", ast.Load()) if node not in methods:
                    self._note_answer_of(owner)

    def _note_box(self, problems: _Problems, call: ast.Call, cell: SavedCell) -> None:
        """An answer that is not a literal was given in code, as if to `check`."""
        attempt, arguments = problems.attempt, {keyword.arg: keyword.value for keyword in call.keywords}
        answer = call.args[0] if call.args else arguments.get("answer", ast.Constant(""))
        solution, from_code = (
            typed_value(arguments.get(name, ast.Constant(None)), {})
            for name in ("show_solution", "from_code")
        )
        if solution is None or solution.value:
            attempt.solutions_seen.update(problems.ids)
        self._note_check(problems, ast.Call(call.func, [answer], []), cell)
        if len(problems.ids) == 1 and (typed := typed_value(answer, {})):
            earlier = from_code.value if from_code and isinstance(from_code.value, list) else []
            box, (id,) = Box(as_literal(typed.value), tuple(earlier)), problems.ids
            if box.is_used or id not in attempt.boxes:
                attempt.boxes[id] = SavedBox(box, cell)
        else:
            attempt.checked_in_code.update(problems.ids)

    def _note_check(self, problems: _Problems, call: ast.Call, cell: SavedCell) -> None:
        attempt = problems.attempt
        attempt.checks += len(problems.ids)
        if len(problems.ids) > 1:
            if not cell.records:
                attempt.unread.update(set(problems.ids) - attempt.typed.keys())
            return
        (id,) = problems.ids
        attempt.with_own_check.add(id)
        if 0 < cell.execution_count < self.typed_at.get((attempt, id), 0):  # An older try, lower down.
            return
        parts = [*call.args, *(part.value if part.arg == "answer" else part for part in call.keywords)]
        given = parts[0] if parts else ast.Constant(None)
        if len(parts) > 1 or isinstance(given, ast.keyword):
            attempt.typed[id] = several_answers([ast.unparse(part) for part in parts])
        elif not (typed := typed_value(given, self.values)):
            attempt.typed.pop(id, None)
            attempt.unread.add(id)
        elif (answer := plain(typed.value)) is not None:  # An untouched check(None) takes nothing back.
            attempt.typed[id] = typed.value if isinstance(typed.value, str) else answer
            self.typed_at[attempt, id] = cell.execution_count
            attempt.typed_above_seed.discard(id)
            if any(self.meanings.get(name) is attempt for name in self.sets_ahead):
                attempt.typed_above_seed.add(id)
            recorded = [one.receipt.answer for one in cell.records if one.receipt.id_among(attempt.ids) == id]
            if recorded and answer not in recorded and cell.source.count(".check(") == 1:
                attempt.retyped[id] = answer

    def _note_answer_of(self, owner: ast.expr) -> None:
        if problems := self._problems(owner):
            problems.attempt.answers_seen.update(problems.ids)
            return
        for attempt in self.attempts.values():
            attempt.has_untraced_answer = True

    def _attempt(self, topic: str, seed: str | None) -> Attempt:
        return self.attempts.setdefault((topic, seed), Attempt(topic, seed, self.contents.order(topic)))

    def _set(self, node: ast.AST) -> Attempt | None:
        if isinstance(node, ast.Name):
            if node.id in self.sets_ahead and node.id not in self.meanings:
                self._name(node.id, self._attempt(*self.sets_ahead[node.id]))
            elif node.id == USUAL_NAME and node.id not in self.meanings and self.recorded_topic:
                self._name(node.id, self._attempt(self.recorded_topic, None))  # The seed's cell is gone.
            meaning = self.meanings.get(node.id)
            return meaning if isinstance(meaning, Attempt) else None
        if not (isinstance(node, ast.Call) and called(node) == "problem_set"):
            return None
        arguments = dict(zip(("topic", "seed"), node.args, strict=False))
        arguments |= {keyword.arg: keyword.value for keyword in node.keywords if keyword.arg}
        topic = typed_value(arguments.get("topic", ast.Constant(None)), self.values)
        seed = typed_value(arguments.get("seed", ast.Constant(0)), self.values)
        if not (topic and isinstance(topic.value, str) and self.contents.order(topic.value)):
            return None
        return self._attempt(
            topic.value, seed_text(seed.value) if seed and type(seed.value) in (int, str) else None
        )

    def _problems(self, node: ast.expr, sets: Mapping[str, Attempt] | None = None) -> _Problems | None:
        """A name among `sets` stands for that set."""
        if isinstance(node, ast.Name):
            meaning = self.meanings.get(node.id)
            return meaning if isinstance(meaning, _Problems) else None
        if isinstance(node, ast.Attribute) and node.attr == "problem":
            return self._problems(node.value)
        if not isinstance(node, ast.Subscript):
            return None
        if not (attempt := (sets or {}).get(getattr(node.value, "id", "")) or self._set(node.value)):
            return None
        if (index := typed_value(node.slice, self.values)) is None:
            return _Problems(attempt, attempt.ids)
        ids = self.order_in_cell.get(attempt.topic) or attempt.ids
        if isinstance(index.value, str):
            return _Problems(attempt, (index.value,)) if index.value in ids else None
        attempt.takes_by_place = True
        if isinstance(index.value, int) and index.value < 0:  # It counts from where the set ended then.
            ids = self.contents.recorded_order(attempt.topic) or ids
        try:
            return _Problems(attempt, (ids[index.value],))
        except (IndexError, TypeError):
            return None


def _names_in(node: ast.expr) -> list[str]:
    return [part.id for part in ast.walk(node) if isinstance(part, ast.Name)]
