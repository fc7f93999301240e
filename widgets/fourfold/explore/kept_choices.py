"""What the user has chosen in the page's explorers, for the next explorer that the page opens."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from fourfold.explore.routing import TITLES
from fourfold.formatting.text import quoted
from fourfold.ui.panel import Panel

SHARED = ("alpha", "alternative", "fixed")  # These mean the same in every explorer that has them.


@dataclass(frozen=True)
class Setting:
    value: Any
    words: str  # As the screen showed it.
    design: Hashable


class KeptChoices:
    """The explorer and the settings that the user chose. Defaults are not kept, so they follow the data."""

    def __init__(self) -> None:
        self.explorer: str | None = None
        # By the explorer that a setting belongs to, or None if it is shared, and by its name.
        self._settings: dict[tuple[str | None, str], Setting] = {}
        self._defaults: dict[str, Any] = {}
        self._last_seen: dict[str, Any] = {}
        self._design: Hashable = None

    def choose_from(self, explorers: list[str]) -> str | None:
        return self.explorer if self.explorer in explorers else next(iter(explorers), None)

    def restore(self, panel: Panel[Any] | None, design: Hashable) -> list[str]:
        """Give a new explorer the settings that it can take, and return a sentence on each choice unmet.

        `design` is whatever decides which totals the study fixed. A choice of `fixed` holds while that does.
        """
        name, unmet, usable = panel.name if panel else None, [], {}
        if self.explorer not in (None, name):
            title = quoted(TITLES[self.explorer])
            unmet.append(f"The explorer that you chose, {title}, does not suit these data and this design.")
        for (owner, keyword), setting in self._settings.items():
            if owner not in (None, name):
                continue
            if (
                panel
                and _offers(panel, keyword, setting.value)
                and (keyword != "fixed" or setting.design == design)
            ):
                usable[keyword] = setting.value
            else:
                unmet.append(f"Your choice of {setting.words} does not apply here, so it is not used.")
        if panel:
            self._defaults, self._design = panel.settings, design
            if usable:
                panel.settings = usable
            self._last_seen = panel.settings
        return unmet

    def record(self, panel: Panel[Any], own_table: bool) -> None:
        """Note any settings that have just changed. The design of an example is not the user's own."""
        before, self._last_seen = self._last_seen, panel.settings
        changed = {name: value for name, value in panel.settings.items() if value != before[name]}
        for name, value in changed.items():
            key = None if name in SHARED else panel.name, name
            if value == self._defaults[name] or (name == "fixed" and not own_table):
                self._settings.pop(key, None)
                continue
            self._settings[key] = Setting(value, panel.setting_text(name), self._design)
            if name not in SHARED:  # To choose one of an explorer's methods is to choose that explorer.
                self.explorer = panel.name


def _offers(panel: Panel[Any], name: str, value: Any) -> bool:
    try:
        panel.check({name: value})
    except ValueError:
        return False
    return True
