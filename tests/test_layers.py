"""Imports point one way."""

import ast
from graphlib import TopologicalSorter

from fourfold.jupyter.course import PACKAGE

# Each folder may import only those on lower lines.
LAYERS = [
    {"instructor"},
    {"jupyter"},
    {"explore"},
    {"ui"},
    {"plots", "explanations", "exercises"},
    {"reading", "stats"},
    {"data"},
]
HEIGHT = {folder: -k for k, layer in enumerate(LAYERS) for folder in layer}


def imports():
    """For each module of the package, every module that it imports by name, even inside a function."""
    found = {}
    for path in PACKAGE.rglob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        name = ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)
        found[name] = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
        found[name] |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    return found


def folder(module):
    return module.split(".")[1] if module.startswith("fourfold.") else None


def test_no_folder_imports_one_beside_or_above_it():
    edges = {(folder(module), folder(other)) for module, others in imports().items() for other in others}
    assert {
        (a, b) for a, b in edges if a != b and {a, b} <= HEIGHT.keys() and HEIGHT[b] >= HEIGHT[a]
    } == set()


def test_there_is_no_circle():
    assert list(TopologicalSorter(imports()).static_order())  # A circle raises CycleError.


def test_the_halves_of_the_readers_keep_apart_and_only_the_upper_layers_use_widgets():
    for module, others in imports().items():
        for half, other_half in (("formats", "counting"), ("counting", "formats")):
            if module.startswith(f"fourfold.reading.{half}"):
                assert not any(name.startswith(f"fourfold.reading.{other_half}") for name in others), module
        if folder(module) in HEIGHT.keys() - {"explore", "ui"}:
            assert not {"ipywidgets", "anywidget"} & others, module
