"""What a notebook's cell would do, found without running it."""

import ast
import builtins
import warnings
from dataclasses import dataclass
from functools import cached_property

import fourfold
from fourfold.jupyter.live.shipped import is_shipped


@dataclass(frozen=True)
class CodeCell:
    """`place` is its position in the notebook, and `widget` the id of any widget in its saved output."""

    place: int
    source: str
    widget: str | None = None
    trusted: bool = False

    @cached_property
    def shipped(self) -> bool:
        return is_shipped(self.source)

    @cached_property
    def tree(self) -> ast.Module:
        """Empty if the cell is not plain Python."""
        try:
            with warnings.catch_warnings(action="ignore"):
                return ast.parse(self.source)
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            return ast.Module([], [])

    @cached_property
    def reads(self) -> set[str]:
        return {n.id for n in ast.walk(self.tree) if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Load)}

    @cached_property
    def assigns(self) -> set[str]:
        """The names that it binds, or whose items or attributes it sets, other than by importing."""
        names = set()
        for node in ast.walk(self.tree):
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                names.add(node.name)
            elif isinstance(getattr(node, "ctx", None), ast.Store):
                while isinstance(node, ast.Attribute | ast.Subscript):
                    node = node.value
                if isinstance(node, ast.Name):
                    names.add(node.id)
        return names

    @property
    def defines_names(self) -> bool:
        return bool(self.assigns) or any(isinstance(n, ast.Import | ast.ImportFrom) for n in self.tree.body)

    @property
    def opens_explorer(self) -> bool:
        return "explore" in self.reads

    @property
    def stands_alone(self) -> bool:
        """Whether it needs nothing from other cells but fourfold's own names, and leaves them nothing."""
        return not self.defines_names and self.reads <= {*fourfold.__all__, *dir(builtins)}
