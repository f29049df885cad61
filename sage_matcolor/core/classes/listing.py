"""What every way of listing classes has in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Generator, Iterator

from ..basics import settings

#: A listing reports its work after about so many steps.
SLICE = 500
#: A larger ground set has too many classes to list, or takes too long for each.
MOST_ELEMENTS = 2000
#: A longer list is of no use, since the search for disjoint classes would not end.
MOST_CLASSES = 100_000


class Listing(ABC):
    """A search that meets each class of some kind once. It can be run only once."""

    def __init__(self) -> None:
        #: The classes that it has met so far, as bit sets.
        self.classes: list[int] = []

    @abstractmethod
    def run(self) -> Iterator[float]:
        """Append the classes to ``self.classes``, and yield the steps of each slice of work.

        The first class ends a slice, so that whoever wants only one need not wait.
        """

    def all_classes(self, most: int = MOST_CLASSES) -> Generator[float, None, list[int] | None]:
        """Return the whole list, or ``None`` if it has more than ``most`` classes or takes too long."""
        steps_left = float(settings.DEFAULT.listing_steps)
        for steps in self.run():
            steps_left -= steps
            if len(self.classes) > most or steps_left < 0:
                return None
            yield steps
        return self.classes if len(self.classes) <= most else None

    def first_class(self) -> Generator[float, None, int | None]:
        """Return the first class that the search meets, or ``None`` if there is none."""
        for steps in self.run():
            if self.classes:
                break
            yield steps
        return self.classes[0] if self.classes else None
