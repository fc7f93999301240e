"""What a platform would make of an upload. No platform is run: these restate the rules of its importer.

Moodle's are in mod/assign/feedback/offline/importgradeslib.php and mod/assign/feedback/file/importziplib.php.
Canvas's are in lib/gradebook_importer.rb and `infer_comment_context_from_filename`. Blackboard and
Brightspace publish no source, so theirs are only the columns that their own exports have.
"""

import csv
import io
import re


def rows_of(text, delimiter=","):
    return list(csv.DictReader(io.StringIO(text, newline=""), delimiter=delimiter))


def moodle_marks(text, headings=("Identifier", "Grade", "Last modified (grade)"), prefix="Participant "):
    identifier, grade, modified = headings
    rows = rows_of(text)
    assert {identifier, grade, modified} <= rows[0].keys()
    return {row[identifier][len(prefix) :]: row[grade] for row in rows if row[grade]}


def canvas_marks(text, assignment, delimiter=","):
    rows = rows_of(text, delimiter)
    header = list(rows[0])
    assert header[:2] == ["Student", "ID"] and header[4 if header[2] == "SIS User ID" else 2] == "Section"
    (column,) = (heading for heading in header if heading.endswith(f"({assignment})"))
    return {row["ID"]: row[column] for row in rows if row["ID"] and row[column]}


def blackboard_marks(text, number):
    rows = rows_of(text)
    (column,) = (heading for heading in rows[0] if heading.endswith(f"|{number}"))
    return {row["Username"]: row[column] for row in rows if row[column]}


def brightspace_marks(text, item):
    rows = rows_of(text)
    assert list(rows[0])[-1] == "End-of-Line Indicator" and {
        row["End-of-Line Indicator"] for row in rows
    } == {"#"}
    (column,) = (heading for heading in rows[0] if heading.startswith(f"{item} Points Grade"))
    return {row["OrgDefinedId"].removeprefix("#"): row[column] for row in rows if row[column]}


def moodle_recipient(path):
    """The first part of the path with a number second among its underscores, and then a plugin's name."""
    fields = (part.split("_", 4) for part in path.split("/"))
    return next(x[1] for x in fields if x[2:4] == ["assignsubmission", "file"] and x[1].isdigit())


def canvas_recipient(path):
    """The user and the attachment, which must be the user's own."""
    return tuple(field for field in path.split("/")[-1].split("_") if re.fullmatch(r"\d+", field))[:2]
