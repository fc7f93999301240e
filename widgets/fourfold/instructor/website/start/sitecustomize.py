"""Runs in the browser as Python starts, and spares it from compiling a library's source a second time.

Pyodide unpacks its libraries afresh at each visit, and its standard library is a zip file, so Python's own
.pyc files do not serve. We gather the bytecode here, and start.js stores it. It is used only for the very
source that it was compiled from, by the same Python, so a rebuilt site cannot run stale code.
"""

import marshal
import os
import sys
import zipimport
from importlib.machinery import SourceFileLoader
from importlib.util import source_hash

STORED = __file__.removesuffix(".py") + ".bytecode"
LIBRARIES = os.path.dirname(os.path.dirname(os.path.dirname(__file__))) + os.sep  # Not a student's files.


def _read() -> dict[str, tuple[bytes, bytes]]:
    try:
        with open(STORED, "rb") as file:
            version, modules = marshal.loads(file.read())
        os.remove(STORED)  # A file here takes memory.
    except (OSError, EOFError, ValueError, TypeError):
        return {}
    return modules if version == sys.version else {}


_modules = _read()  # For each path, the hash of its source, and its marshalled code.
_compiled = _compiled_when_asked = _compiled_when_taken = 0


def take_if_grown() -> bytes | None:
    """All the bytecode, if there is more than last time, and the imports have come to rest."""
    global _compiled_when_asked, _compiled_when_taken
    is_at_rest, _compiled_when_asked = _compiled == _compiled_when_asked, _compiled
    if not is_at_rest or _compiled == _compiled_when_taken:
        return None
    _compiled_when_taken = _compiled
    return marshal.dumps((sys.version, _modules))


def _code(path: str, source: bytes, *_: object) -> object:
    global _compiled
    digest = source_hash(source)
    if path in _modules and _modules[path][0] == digest:
        return marshal.loads(_modules[path][1])
    code = compile(source, path, "exec", dont_inherit=True)
    _modules[path] = digest, marshal.dumps(code)
    _compiled += 1
    return code


def _source_to_code(loader: object, source: object, path: object, *more: object, **options: object) -> object:
    if isinstance(source, bytes) and isinstance(path, str) and path.startswith(LIBRARIES) and not options:
        return _code(path, source)
    return _uncached(loader, source, path, *more, **options)  # type: ignore[arg-type]


_uncached = SourceFileLoader.source_to_code
if __name__ == "sitecustomize":  # Not when a tool merely looks through the package.
    SourceFileLoader.source_to_code = _source_to_code  # type: ignore[assignment]
    zipimport._compile_source = _code  # type: ignore[attr-defined]  # noqa: SLF001
