"""How each platform takes the files back: in which order, and which marks it will pass over."""

from fourfold.instructor.homework.mark_sheet import MarkSheet, Student
from fourfold.instructor.homework.platforms import Platform
from fourfold.instructor.homework.scale import as_number

# Moodle translates the "No" under "Grade can be changed".
NO = set(
    "no non nein nee não nej nei ei nie ne nem nu hayır tidak không нет ні όχι لا לא 否 いいえ 아니오".split()
)
NOT_ASSIGNED = "N/A"
MOODLE_ZERO = "A newer Moodle may skip a mark of 0, so check these after the upload"

MOODLE_ORDER = (
    "In Moodle, upload the marks first, with upload.csv as the grading worksheet, and feedback.zip only "
    "after that. Feedback counts as a change, and Moodle skips any mark that has changed since the export."
)
MOODLE_AGAIN = (
    "To mark again, export a new worksheet and run this command with it, or tick “Allow updating records "
    "that have been modified more recently in Moodle than in the spreadsheet” when you upload. If the "
    "worksheet's dates are not in English, a second upload always needs that tick."
)
MOODLE_WITHOUT_MARKS = (
    "Upload the marks to Moodle before feedback.zip, or it will skip those in any worksheet exported until "
    "then. To fill in the grading worksheet, run this command again with --gradebook."
)
AGAIN = (
    "To mark again, export a new sheet first, or the upload would bring back its other columns' old marks."
)
FEEDBACK = {
    Platform.CANVAS: "Upload feedback.zip to Canvas as the assignment's submissions.",
    Platform.BRIGHTSPACE: "Upload feedback.zip to Brightspace with “Add Feedback Files”.",
}


def next_steps(marks_for: Platform | None, feedback_for: Platform | None) -> list[str]:
    """The arguments are the platforms of upload.csv and feedback.zip, or None for one not written."""
    if marks_for is Platform.MOODLE:
        only_marks = "In Moodle, upload upload.csv as the grading worksheet, before you give any feedback."
        return [MOODLE_ORDER if feedback_for is Platform.MOODLE else only_marks, MOODLE_AGAIN]
    steps = []
    if marks_for and marks_for is not Platform.OTHER:
        steps.append(f"Import upload.csv into {marks_for.value}'s gradebook. {AGAIN}")
    if feedback_for:
        steps.append(MOODLE_WITHOUT_MARKS if feedback_for is Platform.MOODLE else FEEDBACK[feedback_for])
    return steps


def why_ignored(student: Student, mark: str, sheet: MarkSheet) -> str | None:
    """A heading for a mark that is in the upload, but that the platform will not take."""
    if sheet.platform is Platform.CANVAS and student.old_mark == NOT_ASSIGNED:
        return f"Canvas will ignore these marks, because it shows {NOT_ASSIGNED} for the student"
    if sheet.platform is not Platform.MOODLE:
        return None
    if _is_locked(student, sheet):
        return "Moodle will ignore these marks, because their grades are locked or overridden"
    if sheet.scale.stated and as_number(mark) > as_number(sheet.scale.stated):
        return "Moodle will ignore these marks, because they are above its maximum"
    return None


def _is_locked(student: Student, sheet: MarkSheet) -> bool:
    """In any language, the column that tells is one of the two after the maximum."""
    header, row = sheet.rows[0], sheet.rows[student.row]
    if "Grade can be changed" in header:
        return row[header.index("Grade can be changed")].casefold() in NO
    return any(cell.casefold() in NO for cell in row[sheet.column + 2 : sheet.column + 4])
