"""Where a lesson is on the site, from the site's top."""

from pathlib import Path

APP = "course"  # The folder that holds JupyterLite.
READING = "read"  # The folder of plain pages.


def address_of(notebook: str) -> str:
    """In a shared workspace, JupyterLab would reopen earlier lessons too, each with its own Python."""
    return f"{APP}/lab/index.html?path={notebook}&workspace={Path(notebook).stem}"


def reading_page_of(notebook: str) -> str:
    return f"{READING}/{Path(notebook).stem}.html"
