"""Where a lesson is on the site, from the site's top."""

import re
from pathlib import Path
from urllib.parse import quote

APP = "course"  # The folder that holds JupyterLite.
READING = "read"  # The folder of plain pages.


def address_of(notebook: str) -> str:
    """In a shared workspace, JupyterLab would reopen earlier lessons too, each with its own Python."""
    workspace = re.sub(r"[^0-9A-Za-z_-]", lambda found: f"{ord(found[0]):x}", Path(notebook).stem)
    return f"{APP}/lab/index.html?path={quote(notebook)}&workspace={workspace}"


def reading_page_of(notebook: str) -> str:
    return f"{READING}/{quote(Path(notebook).stem)}.html"
