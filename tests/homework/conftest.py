"""The tests' own course, and running `fourfold mark` on a platform's zip and sheet."""

import zipfile
from dataclasses import dataclass
from pathlib import Path

import pytest

from fourfold.cli import main
from tests.homework.importers import rows_of
from tests.homework.students import in_course, zipped


@dataclass
class Output:
    folder: Path
    printed: str

    def text(self, name="upload.csv"):
        return (self.folder / name).read_bytes().decode("utf-8-sig")

    @property
    def gradebook(self):
        return {row["file"]: row for row in rows_of(self.text("gradebook.csv"))}

    @property
    def returned(self):
        with zipfile.ZipFile(self.folder / "feedback.zip") as archive:
            return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture
def course():
    with in_course():
        yield


@pytest.fixture
def mark(tmp_path, capsys, course):
    """The platform's zip lies in a folder, beside the sheet and any `late` files."""

    def command(files, sheet=None, *options, late=(), column="HW 4", status=0):
        folder = tmp_path / "in"
        folder.mkdir(exist_ok=True)
        for name, content in {"class.zip": zipped(files), **dict(late)}.items():
            (folder / name).write_bytes(content)
        if sheet is not None:
            (folder / "export.csv").write_bytes(sheet if isinstance(sheet, bytes) else sheet.encode())
            options = [*options, "--gradebook", str(folder / "export.csv")]
            options += ["--column", column] if column else []
        assert main(["mark", str(folder), "--output", str(tmp_path / "out"), *options]) == status
        return Output(tmp_path / "out", capsys.readouterr()[status])

    return command
