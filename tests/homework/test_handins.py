"""Finding the files that a class handed in, and reading their cells."""

import ast
import io
import json
import os

import pytest

from fourfold.instructor.homework.handins import HandIn, UnmarkableError, opened
from fourfold.instructor.homework.inference.syntax import statements_of
from fourfold.instructor.homework.inference.typed import typed_value
from fourfold.instructor.homework.notebook import saved_notebook
from tests.homework.students import saved, zipped


def files_in(source):
    with opened(source, ignored=[]) as found:
        return [(handin.name, handin.read()) for handin in found]


def test_one_notebook_may_be_marked_by_itself(tmp_path):
    (tmp_path / "a.ipynb").write_bytes(b"A")
    assert files_in(tmp_path / "a.ipynb") == [("a.ipynb", b"A")]


def test_a_zip_gives_its_files_in_order_under_the_names_that_were_meant(tmp_path):
    undeclared_utf8 = "Zoë.ipynb".encode().decode("cp437")
    entries = {undeclared_utf8: b"Z", "李.ipynb": b"L", "Bo\\b.ipynb": b"B", "Al/": b"", "Al/._a.ipynb": b""}
    (tmp_path / "CLASS.ZIP").write_bytes(zipped(entries))
    assert files_in(tmp_path / "CLASS.ZIP") == [("Bo/b.ipynb", b"B"), ("Zoë.ipynb", b"Z"), ("李.ipynb", b"L")]


@pytest.mark.parametrize(("notebooks", "is_opened"), [(0, False), (1, True), (200, True), (201, False)])
def test_a_students_zip_gives_its_notebooks_or_else_stands_for_itself(tmp_path, notebooks, is_opened):
    inner = {f"{k:03}.IPYNB": b"" for k in range(notebooks)}
    (tmp_path / "class.zip").write_bytes(zipped({"own.zip": zipped(inner | {"data.csv": b""})}))
    names = [name for name, _ in files_in(tmp_path / "class.zip") if "data" not in name]
    assert names == ([f"own.zip/{name}" for name in inner] if is_opened else ["own.zip"])


def test_a_folder_may_hold_more_zips_than_can_be_open_at_once(tmp_path):
    resource = pytest.importorskip("resource")
    for k in range(300):
        (tmp_path / f"{k:03}.zip").write_bytes(zipped({"a.ipynb": b"A"}))
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (256, limits[1]))  # As on macOS.
    try:
        found = files_in(tmp_path)
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, limits)
    assert found == [(f"{k:03}.zip/a.ipynb", b"A") for k in range(300)]


def test_a_file_may_be_as_large_as_50_megabytes():
    content = bytes(50_000_001)
    assert len(HandIn("a", lambda: io.BytesIO(content[1:])).read()) == 50_000_000
    with pytest.raises(UnmarkableError, match="the limit is 50 MB"):
        HandIn("a", lambda: io.BytesIO(content)).read()


def test_a_file_that_has_gone_is_called_damaged(tmp_path):
    (tmp_path / "a.ipynb").touch()
    with opened(tmp_path, ignored=[]) as (handin,):
        (tmp_path / "a.ipynb").unlink()
        with pytest.raises(UnmarkableError, match=r"Damaged.*no ordinary file"):
            handin.read()


def test_a_folder_that_cannot_be_listed_does_not_pass_for_an_empty_one(tmp_path, monkeypatch):
    def refuse(folder):
        raise PermissionError(folder)

    with monkeypatch.context() as patch:
        patch.setattr(os, "scandir", refuse)
        with pytest.raises(PermissionError):
            files_in(tmp_path)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.pdf", b" \n", "Damaged: the file is empty"),
        ("a.IPYNB", b'{"cells": 1}', "Damaged: the file is cut short"),
        ("a.ipynb", b"[]", "Damaged: the file is cut short"),
        ("a.json", b"{}", "Not a notebook: only the .ipynb"),
    ],
)
def test_what_is_no_notebook_is_refused_with_the_cause(name, content, cause):
    with pytest.raises(UnmarkableError, match=cause):
        saved_notebook(name, content)


def test_the_limit_on_code_counts_all_the_code_cells_and_no_others():
    half = {"cell_type": "code", "source": "#" * 250_000}
    assert len(saved_notebook("a", saved([half, half, half | {"cell_type": "markdown"}])).cells) == 3
    with pytest.raises(UnmarkableError, match="500,000 characters"):
        saved_notebook("a", saved([half, half, half | {"source": "#"}]))


def test_the_parts_of_a_cell_that_break_the_format_are_passed_over():
    def receipt(number):
        return f'Recorded for orchard problem {number}, seed "s1": 5'

    too_deep = {"text": receipt(3)[:-1] + "[" * 3900}
    outputs = [
        None,
        too_deep,
        {"text": f"{receipt(1)}\r\n"},
        {"data": 5},
        {"data": {"text/plain": [receipt(2), 7]}},
    ]
    content = json.dumps(
        {"cells": [{"cell_type": "code", "source": ["x = ", None, "1"], "outputs": outputs}]}
    )
    (cell,) = saved_notebook("a", content.encode()).cells
    assert [ast.unparse(statement) for statement in statements_of(cell)] == ["x = 1"]
    assert [(x.receipt.number, x.receipt.answer) for x in cell.records] == [(1, 5), (2, 5)]


@pytest.mark.parametrize(
    ("source", "read"),
    [
        ("if a:\n    !ls\n    x = [1,\n 2]\nx?", "if a:\n    pass\n    x = [1, 2]\npass"),
        ("%time x = 1\n%ls", "x = 1\npass"),
        ("x = (7\n% 2)", "x = 7 % 2"),
        ("for the record\n    x = 1\ny = (", "x = 1"),
        ("x = '\\d'", "x = '\\\\d'"),
    ],
)
def test_as_much_of_a_cell_is_read_as_is_python_and_without_warnings(source, read, recwarn):
    (cell,) = saved_notebook("a", saved([{"cell_type": "code", "source": source}])).cells
    assert "\n".join(map(ast.unparse, statements_of(cell))) == read
    assert not recwarn


def typed(source):
    return typed_value(ast.parse(source, mode="eval").body, {"n": 4})


@pytest.mark.parametrize(
    ("source", "value"),
    [
        ("(19 - 9) ** 2 / (+n + 1) * -3", -60),
        ("None", None),
        ("1e31", 1e31),
        ("np.array([(1, n), [2, 3]])", [[1, 4], [2, 3]]),
        ("Table(pd.DataFrame([[n]]))", [[4]]),
        (str([0] * 10), [0] * 10),
    ],
)
def test_literals_arithmetic_and_wrapped_tables_have_a_typed_value(source, value):
    assert typed(source).value == value


@pytest.mark.parametrize(
    "source",
    [
        *("m", "7 // 2", "~1", "not 1", "(-1) ** 0.5", "'a' + 'b'", "[1] * 2", "-1e30 * 2", "1" + "0" * 31),
        *("abs(1)", "makers[0]([1])", "Table([[1]], rows)", "np.array([1.5], dtype=int)", str([0] * 11)),
    ],
)
def test_anything_else_would_have_to_be_run(source):
    assert typed(source) is None
