"""Open the explorer that a link holds."""

from inspect import signature
from typing import Any

from fourfold import explore
from fourfold.data.link_format import Link, read_link
from fourfold.ui.data_panel import DataPanel
from fourfold.ui.panel import Panel
from fourfold.ui.settings import check_is_setting


class BadLink(ValueError):
    def _render_traceback_(self) -> list[str]:
        """Whoever follows a link wrote no code, so IPython shows them the sentence alone."""
        return [str(self)]


def from_link(link: str) -> Panel[Any]:
    """The explorer, counts, labels and settings of a link that was copied on the course's site.

    Parameters
    ----------
    link : str
        The whole address, or the part after "#table=". One that cannot be opened raises a ValueError that
        says why.

    Returns
    -------
    Panel
        The explorer, as it stood when the link was copied.

    Examples
    --------
    >>> from fourfold import explore
    >>> link = explore.mcnemar([[28, 13], [7, 27]], method="exact").link().text()
    >>> explore.from_link(link).settings["method"]
    'exact'
    """
    try:
        return opened(read_link(link))
    except ValueError as error:
        raise BadLink(f"This link cannot be opened. {error}") from None


def opened(link: Link) -> Panel[Any]:
    if link.explorer not in set(explore.__all__) - {"from_link", "your_own_data"}:
        raise ValueError(f"There is no explorer called {link.explorer!r:.40}.")
    if "tasks" in link.settings or not all(map(_is_plain, link.settings.values())):
        raise ValueError("It holds something other than a table and its settings.")
    function = getattr(explore, link.explorer)
    if link.data is None and issubclass(signature(function).return_annotation, DataPanel):
        raise ValueError("It holds no table.")
    parameters = signature(function).parameters.values()
    settings = [p.name for p in parameters if p.kind is p.KEYWORD_ONLY and p.name != "tasks"]
    for name in link.settings:
        check_is_setting(name, settings)
    try:
        return function(*([] if link.data is None else [link.data]), **link.settings)
    except TypeError:
        raise ValueError(f"Its data and settings do not suit {link.explorer}.") from None


def _is_plain(setting: object) -> bool:
    """Whether this is a word, a number or a list of numbers."""
    if isinstance(setting, list):
        return all(isinstance(item, int | float) for item in setting)
    return isinstance(setting, str | int | float)
