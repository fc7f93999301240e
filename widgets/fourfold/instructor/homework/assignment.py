"""What the instructor has declared, so that it need not be inferred from the hand-ins."""

from dataclasses import dataclass, field

from fourfold.exercises.sets.catalogue import Catalogue


@dataclass(frozen=True)
class Assignment:
    """`problems` are places in the set as it is now. Without them, a notebook is marked on all it had."""

    topic: str | None = None
    problems: tuple[int, ...] = ()
    catalogue: Catalogue = field(default_factory=Catalogue)

    def __post_init__(self) -> None:
        if self.topic is None:
            return
        definitions = list(self.catalogue.definitions(self.topic).values())
        if lacking := self.lacking_in(self.topic):
            raise ValueError(
                f"{self.topic} has problems 1 to {len(definitions)}, but no problem {lacking[0]}."
            )
        if self.problems and not any(definitions[k - 1].draw("0").is_scored for k in self.problems):
            raise ValueError(
                "No program scores the paragraph. It is always gathered, so name other problems."
            )

    def lacking_in(self, topic: str) -> list[int]:
        available = range(1, len(self.catalogue.definitions(topic)) + 1)
        return [number for number in self.problems if number not in available]
