"""Which problems a notebook has, and in what order. The set may have changed since it was saved."""

from collections.abc import Collection
from dataclasses import dataclass

from fourfold.exercises.sets.catalogue import Catalogue
from fourfold.exercises.sets.released import released_ids
from fourfold.instructor.homework.inference.editions import size_when_released
from fourfold.instructor.homework.notebook import SavedNotebook


@dataclass(frozen=True)
class Contents:
    notebook: SavedNotebook
    catalogue: Catalogue

    def released(self, topic: str) -> tuple[str, ...]:
        """Empty for a lecturer's set, even under one of our names, unless it keeps all our problems."""
        ids = released_ids(topic)
        return ids if self.catalogue.definitions(topic).keys() >= set(ids) else ()

    def recorded_order(self, topic: str) -> tuple[str, ...]:
        """Empty if nothing tells it. A set that was released without ids has only ever had one order."""
        return self.notebook.listed.get(topic) or self.notebook.declared.get(topic) or self.released(topic)

    def order(self, topic: str) -> tuple[str, ...]:
        """The ids that the notebook's places stand for, and then any newer ones. Empty for an unknown set."""
        if topic not in self.catalogue.names:
            return ()
        return tuple(dict.fromkeys((*self.recorded_order(topic), *self.catalogue.definitions(topic))))

    def asked(self, topic: str, checked: Collection[str]) -> set[str]:
        """The ids that the notebook put to its student. They include any that it has `checked`."""
        order = self.order(topic)
        if declared := self.notebook.declared.get(topic):
            # If it ran after a reordering, its cells may have shown other problems than it declares.
            shows_others = order[: len(declared)] != declared and len(checked) >= len(declared)
            return set(checked) if shows_others else {*declared, *checked}
        reached = max((place for place, id in enumerate(order, 1) if id in checked), default=0)
        if self.released(topic) and (size := size_when_released(topic, self.notebook, reached)):
            return {*self.released(topic)[:size], *checked}
        return {*(self.recorded_order(topic) or order), *checked}
