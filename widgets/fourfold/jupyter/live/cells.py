"""What a notebook's cell would do, found without running it."""

import ast
import builtins
import warnings
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from IPython.core.inputtransformer2 import TransformerManager

import fourfold
from fourfold.jupyter.live.shipped import is_lecturers, is_shipped, shows_lecturers_widget

# The methods by which a list, a dict, a set or an array changes itself.
CHANGING_METHODS = """add append clear discard extend fill insert pop popitem remove resize reverse setdefault
sort update""".split()
HOMEWORK_METHODS = {"ask", "check", "hint", "solution", "summary"}
FUNCTIONS = ast.FunctionDef | ast.AsyncFunctionDef
COMPREHENSIONS = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp


@dataclass(frozen=True)
class CodeCell:
    """`place` is its position in the notebook, and `widget` the id of any widget in its saved output."""

    place: int
    source: str
    widget: str | None = None
    trusted: bool = False
    has_picture: bool = False

    @cached_property
    def shipped(self) -> bool:
        return is_shipped(self.source)

    @cached_property
    def tree(self) -> ast.Module:
        """IPython's commands, such as %run, become calls. It is empty if the cell is not valid.

        Plain Python is kept from IPython, which would take some characters in a student's seed for line ends.
        """
        try:
            with warnings.catch_warnings(action="ignore"):
                with suppress(SyntaxError):
                    return ast.parse(self.source)
                return ast.parse(TransformerManager().transform_cell(self.source))
        except (SyntaxError, ValueError, RuntimeError, MemoryError):
            return ast.Module([], [])

    @cached_property
    def reads(self) -> set[str]:
        return _names_in(self.tree, ast.Load)

    @cached_property
    def assigns(self) -> set[str]:
        """The global names that it binds, or whose items or attributes it sets, other than by importing."""
        names = set()
        for node in _outside_functions(self.tree):
            if isinstance(node, FUNCTIONS | ast.ClassDef):
                names.add(node.name)
            elif isinstance(getattr(node, "ctx", None), ast.Store):
                names |= _owner_of(node)
        return names

    @cached_property
    def changes(self) -> set[str]:
        """Those, and the names whose values it alters in one of the usual ways."""
        names = set(self.assigns)
        for node in _outside_functions(self.tree):
            match node:
                case ast.Call(ast.Attribute(owner, method), _, keywords) if method in CHANGING_METHODS or any(
                    keyword.arg == "inplace" for keyword in keywords
                ):
                    names |= _owner_of(owner)
                case ast.Call(ast.Attribute(attr="shuffle"), [owner, *_]):
                    names |= _owner_of(owner)
                case ast.Delete(targets):
                    names = names.union(*map(_owner_of, targets))
        return names

    @property
    def may_set_any_name(self) -> bool:
        return "*" in self.imports or "get_ipython" in self.reads

    @cached_property
    def imports(self) -> set[str]:
        return _imported_names(self.tree)

    @property
    def imported_modules(self) -> set[str]:
        nodes = list(ast.walk(self.tree))
        modules = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
        modules += [str(node.module) for node in nodes if isinstance(node, ast.ImportFrom) and not node.level]
        return {module.partition(".")[0] for module in modules}

    @cached_property
    def needs(self) -> set[str]:
        """The names that it reads before it has set them, as far as that can be told from its statements."""
        needed, known = set[str](), set[str]()
        for statement in self.tree.body:
            read, stored = _names_in(statement, ast.Load), _names_in(statement, ast.Store)
            local = stored | {node.arg for node in ast.walk(statement) if isinstance(node, ast.arg)}
            if isinstance(statement, ast.Assign):  # As in n = n + 1.
                local -= {name for target in statement.targets for name in _names_in(target, ast.Store)}
            elif isinstance(statement, ast.AugAssign):
                read, local = read | stored, set()
            needed |= read - local - known
            known |= stored | _imported_names(statement) | {getattr(statement, "name", "")}
        return needed

    @property
    def defines_names(self) -> bool:
        return bool(self.assigns or self.imports)

    @property
    def affects_later_cells(self) -> bool:
        """Ours do so only by defining names. A lecturer's may also change a value, as rows.sort() does."""
        methods = {node.attr for node in ast.walk(self.tree) if isinstance(node, ast.Attribute)}
        return self.defines_names or (is_lecturers(self.source) and not methods & HOMEWORK_METHODS)

    @property
    def opens_explorer(self) -> bool:
        return "explore" in self.reads or shows_lecturers_widget(self.source)

    @property
    def shows_explorer(self) -> bool:
        """It may have been saved without the widget. Some cells only take an explorer's figure."""
        match self.tree.body:
            case [*_, ast.Expr(ast.Call(ast.Attribute(ast.Name("explore"))))]:
                return self.has_picture or bool(self.widget) or self.shipped
        return bool(self.widget) or shows_lecturers_widget(self.source)

    @property
    def stands_alone(self) -> bool:
        """Whether it needs nothing from other cells but fourfold's own names, and leaves them nothing."""
        return not self.defines_names and self.reads <= {*fourfold.__all__, *dir(builtins)}


def _owner_of(node: ast.AST) -> set[str]:
    """The name in such as table.counts[0], if there is one."""
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
    return {node.id} if isinstance(node, ast.Name) else set()


def _names_in(tree: ast.AST, use: type[ast.expr_context]) -> set[str]:
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name) and isinstance(node.ctx, use)}


def _imported_names(tree: ast.AST) -> set[str]:
    aliases = (node for node in _outside_functions(tree) if isinstance(node, ast.alias))
    return {(alias.asname or alias.name).partition(".")[0] for alias in aliases}


def _outside_functions(tree: ast.AST) -> Iterator[ast.AST]:
    """As `ast.walk`, but it does not enter what has names of its own."""
    waiting = [tree]
    while waiting:
        yield (node := waiting.pop())
        if not isinstance(node, FUNCTIONS | ast.Lambda | ast.ClassDef | COMPREHENSIONS):
            waiting += ast.iter_child_nodes(node)
