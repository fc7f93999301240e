"""What the user has settled, so that the readers need not guess it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

from fourfold.base.counts import MAX_CATEGORIES, as_list
from fourfold.formatting.text import quoted, quoted_list
from fourfold.guessing.labels import identities, identity, is_missing, normalised


@dataclass(frozen=True)
class Choices:
    """The readers' keywords of the same names. None leaves the matter to the reader."""

    order: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    missing: tuple[str, ...] = ()
    header: bool | None = None
    labels: bool | None = None
    totals: bool | None = None
    columns_picked: bool | None = None  # Whether the order of a cross-table's columns came from columns=.

    @classmethod
    def checked(cls, order: Any, missing: Any, **switches: bool | None) -> Self:
        if not isinstance(order, Mapping | None):
            raise ValueError('order is a dictionary of lists, such as {"dose": ["low", "mid", "high"]}.')
        for name, value in switches.items():
            if not isinstance(value, bool | None):
                raise ValueError(f"{name} is True, False or None, but got {value!r:.40}.")
        codes = [missing] if isinstance(missing, str) or not isinstance(missing, Iterable) else missing
        lists = {str(name): _listed(str(name), values) for name, values in (order or {}).items()}
        return cls(lists, tuple(map(str, codes)), **switches)

    def order_of(self, *names: str) -> tuple[str, ...]:
        """The categories that were listed under any of these names for one variable."""
        keys = set(map(normalised, names))
        lists = {labels for name, labels in self.order.items() if normalised(name) in keys}
        if len(lists) > 1:
            raise ValueError(f"order has two lists for {quoted_list(filter(None, names))}, which share one.")
        return lists.pop() if lists else ()

    def check_order_names(self, names: Sequence[str]) -> None:
        for name in self.order:
            if normalised(name) not in map(normalised, names):
                known = quoted_list(dict.fromkeys(filter(None, names)))
                raise ValueError(
                    f"order has a list for {quoted(name)}, but the variables in use are {known}."
                )

    def is_missing(self, text: str) -> bool:
        return is_missing(text) or self.lists_as_missing(text)

    def lists_as_missing(self, text: str) -> bool:
        return identity(text) in map(identity, self.missing)


def _listed(name: str, values: Any) -> tuple[str, ...]:
    labels = tuple(
        " ".join(str(x).split()) for x in as_list(values, f"a list of categories for {quoted(name)}")
    )
    if not 0 < len(labels) <= MAX_CATEGORIES or len(set(identities(labels))) < len(labels):
        raise ValueError(
            f"The list for {quoted(name)} needs 1 to {MAX_CATEGORIES} categories, each just once."
        )
    return labels
