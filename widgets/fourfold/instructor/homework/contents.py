"""Which problems a notebook has, and in what order. The set may have changed since it was saved."""

from collections.abc import Collection

from fourfold.exercises.sets.catalogue import Catalogue
from fourfold.exercises.sets.released import released_ids
from fourfold.instructor.homework.inference.editions import size_when_released
from fourfold.instructor.homework.notebook import SavedNotebook


def recorded_order(notebook: SavedNotebook, topic: str) -> tuple[str, ...]:
    """Empty if nothing tells it. A set that was released without ids has only ever had one order."""
    return notebook.listed.get(topic) or notebook.declared.get(topic) or released_ids(topic)


def order_in(notebook: SavedNotebook, catalogue: Catalogue, topic: str) -> tuple[str, ...]:
    """The ids that the notebook's places stand for, and then any newer ones. Empty for an unknown set."""
    if topic not in catalogue.names:
        return ()
    return tuple(dict.fromkeys((*recorded_order(notebook, topic), *catalogue.definitions(topic))))


def problems_in(
    notebook: SavedNotebook, topic: str, order: tuple[str, ...], checked: Collection[str]
) -> set[str]:
    """The ids that its student was asked. They include any that the notebook has `checked`."""
    if declared := notebook.declared.get(topic):
        # If it ran after the set changed, its cells may have shown other problems than it declares.
        return set(checked) if len(checked) >= len(declared) else {*declared, *checked}
    reached = max((place for place, id in enumerate(order, 1) if id in checked), default=0)
    if size := size_when_released(topic, notebook, reached):
        return {*released_ids(topic)[:size], *checked}
    return {*notebook.listed.get(topic, order), *checked}
