"""Everyone's feedback in one zip, under the names by which the platform hands it to each sender."""

import io
import json
import re
import zipfile
from collections.abc import Mapping, Sequence

from fourfold.formatting.html import without_maths
from fourfold.instructor.homework.feedback_pages import feedback_page
from fourfold.instructor.homework.handins import NOTEBOOK
from fourfold.instructor.homework.marking import Marked
from fourfold.instructor.homework.platforms import DEFAULT_GROUP, Platform, Sender

TAKE_A_ZIP = (Platform.MOODLE, Platform.CANVAS, Platform.BRIGHTSPACE)


def feedback_zip(
    everyone: Sequence[Marked], senders: Mapping[str, Sender], topic: str | None
) -> tuple[bytes | None, list[str]]:
    """The zip, if the platform takes one, and the files whose feedback it cannot carry.

    Only the `senders` that the platform named decide who gets a page, and never the seed.
    """

    def claim(one: Marked) -> tuple[bool, ...]:
        return bool(one.is_counted), one.topic == topic, bool(one.marks), bool(NOTEBOOK.search(one.file))

    returned: dict[str, tuple[Marked, Sender]] = {}
    for one in sorted(everyone, key=claim):
        if (sender := senders.get(one.file)) and sender.platform in TAKE_A_ZIP:
            returned[sender.id] = one, sender
    if not returned:
        return None, []
    entries = {id: entry for id, (one, sender) in returned.items() if (entry := _entry(one, sender))}
    left_out = [
        one.file for one in everyone if one.file not in senders or senders[one.file].id not in entries
    ]
    return _zipped(dict(entries.values())), left_out


def _entry(one: Marked, sender: Sender) -> tuple[str, bytes] | None:
    if sender.platform is Platform.MOODLE:
        if sender.id == DEFAULT_GROUP:
            return None
        # Moodle takes whatever follows the first underscore for the participant's number.
        folder = f"{sender.name.replace('_', ' ')}_{sender.id}_assignsubmission_file"
        after = sender.entry.partition("_assignsubmission_file")[2]
        ending = f"{after}/" if after in ("", "_") else "_"  # A folder, new or old, or else a flat name.
        return f"{folder}{ending}feedback.html", _encoded(feedback_page(one))
    if sender.platform is Platform.BRIGHTSPACE:
        is_folder = sender.prefix == sender.entry
        return f"{sender.prefix}{'/' * is_folder}feedback.html", _encoded(feedback_page(one))
    # Canvas takes the first two numbers between underscores for the user's and the upload's.
    entry = sender.entry.replace(sender.name, re.sub(r"_(?=\d)", "-", sender.name), 1)
    # It gives the file the name of the student's own, so it must be of that kind.
    if NOTEBOOK.search(sender.entry):
        return entry, _encoded(_as_notebook(one))
    if sender.entry.lower().endswith(".zip"):
        return entry, _zipped({"feedback.html": _encoded(feedback_page(one))})
    return None


def _as_notebook(one: Marked) -> str:
    """Markdown leaves HTML as it is up to the first empty line, except between dollar signs."""
    html = without_maths(" ".join(feedback_page(one, "feedback_body.html").split())).replace("$", "&#36;")
    cell = {"cell_type": "markdown", "metadata": {}, "source": html}
    return json.dumps(
        {"cells": [cell], "metadata": {}, "nbformat": 4, "nbformat_minor": 4}, ensure_ascii=False
    )


def _encoded(text: str) -> bytes:
    return text.encode("utf-8", errors="replace")


def _zipped(files: Mapping[str, bytes]) -> bytes:
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name in sorted(files):
            archive.writestr(zipfile.ZipInfo(name), files[name], zipfile.ZIP_DEFLATED)  # With a fixed date.
    return content.getvalue()
