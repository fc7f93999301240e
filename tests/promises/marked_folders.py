"""What `fourfold mark` writes for each platform: a folder that later versions must be able to mark into."""

import base64
import io
import shutil
import tempfile
import zipfile
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

from fourfold.cli import main
from tests.homework import sheets
from tests.homework.students import homework, right_answers, run, saved

# Each platform's sheet, its column for the homework, and the name that it gives to one student's file.
PLATFORMS = {
    "Canvas": (sheets.CANVAS, "HW 4", "wual_7_99_hw.ipynb"),
    "Moodle": (sheets.MOODLE, "Grade", "Al Wu_7_assignsubmission_file_hw.ipynb"),
    "Blackboard": (sheets.BLACKBOARD, "HW 4", "HW_4_st_al_attempt_2026-10-01-09-00-00_hw.ipynb"),
    "Brightspace": (sheets.BRIGHTSPACE, "HW 4", "9-5 - Al Wu - Oct 5, 2026 1105 AM - hw.ipynb"),
}


def mark_into(output, handins, sheet, column):
    """Run the command on `handins`, which are texts by their file names, and give upload.csv."""
    with tempfile.TemporaryDirectory() as name, redirect_stdout(None), redirect_stderr(io.StringIO()):
        folder, export = Path(name, "handins"), Path(name, "export.csv")
        folder.mkdir()
        export.write_bytes(sheet.encode())
        for file, text in handins.items():
            (folder / file).write_bytes(text.encode())
        options = ["--output", str(output), "--gradebook", str(export), "--column", column]
        assert main(["mark", str(folder), *options]) == 0
    return (output / "upload.csv").read_bytes().decode()


def marked_folders():
    five_right = dict(list(right_answers("logistic", "007").items())[:5])
    notebook = saved(run(homework("logistic", "007", five_right))).decode()
    recorded = {}
    for platform, (sheet, column, file) in PLATFORMS.items():
        given = {"handins": {file: notebook}, "sheet": sheet, "column": column}
        with tempfile.TemporaryDirectory() as name:
            upload = mark_into(Path(name, "marks"), **given)
            archive = Path(shutil.make_archive(Path(name, "marks"), "zip", Path(name, "marks")))
            folder = base64.b64encode(archive.read_bytes()).decode()
        recorded[platform] = {"given": given, "upload": upload, "folder": folder}
    return recorded


def unpack(folder, output):
    zipfile.ZipFile(io.BytesIO(base64.b64decode(folder))).extractall(output)
