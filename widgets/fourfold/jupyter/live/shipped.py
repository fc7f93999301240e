"""Which cells are the course's own, and so may run unasked."""

import ast
import hashlib
import json
import re
from functools import cache

from fourfold.data.lessons import NOTEBOOKS
from fourfold.jupyter import course
from fourfold.jupyter.releases import releases

NO_AUTORUN_TAG = "run-by-hand"  # A cell with this tag in the course's notebook never runs unasked.
# A whole number, or text in quotes that holds no quote, backslash or line break of its own.
SEED = re.compile(r"""(?<=[(, ]seed=)(?:-?[0-9]+|"[^"\\\r\n]*"|'[^'\\\r\n]*')(?=[,)])""")


def is_shipped(source: str) -> bool:
    return cell_fingerprint(source) in _fingerprints()


def cell_fingerprint(source: str) -> str:
    """The same for two cells only if they are the same text, but for the seed of a problem set."""
    return hashlib.sha256(_without_seed(source.rstrip()).encode(errors="surrogatepass")).hexdigest()


def _without_seed(source: str) -> str:
    """Blank the seed, if Python too sees it as nothing but a literal argument of `problem_set`."""
    if "problem_set(" not in source or not (found := SEED.search(source)):
        return source
    try:
        calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return source
    seeds = [
        ast.get_source_segment(source, keyword.value)
        for call in calls
        for keyword in call.keywords
        if keyword.arg == "seed" and getattr(call.func, "attr", None) == "problem_set"
    ]
    is_the_seed = seeds == [found[0]] and source.count("seed=") == 1
    return f"{source[: found.start()]}0{source[found.end() :]}" if is_the_seed else source


def code_cells(notebook: bytes) -> list[tuple[str, bool]]:
    """The source of each code cell, and whether it is tagged never to run unasked."""
    return [
        ("".join(cell["source"]), NO_AUTORUN_TAG in cell["metadata"].get("tags", ()))
        for cell in json.loads(notebook)["cells"]
        if cell["cell_type"] == "code"
    ]


@cache
def _fingerprints() -> frozenset[str]:
    cells = [cell for name in NOTEBOOKS for cell in code_cells(course.original(name))]
    current = {cell_fingerprint(source) for source, _ in cells}
    earlier = {known for release in releases().values() for known in release["cells"]}
    tagged = {cell_fingerprint(source) for source, is_tagged in cells if is_tagged}
    return frozenset((current | earlier) - tagged)
