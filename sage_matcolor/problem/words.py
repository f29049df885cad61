"""How messages and results speak of a problem's colors and conditions.

The *palette* holds the user's label of each color, if the colors have labels. Every element then has a
list. ``has_given_lists`` is false if the user gave no lists, and other arguments named the colors.

``by_color`` has the matroids that bind one color each, and ``goal`` is the objective. ``equal`` is
the demand for equal classes, with their number as ``equal.classes`` if that is prescribed.
"""

from __future__ import annotations

from numbers import Integral

from .description import ProblemDescription


class ProblemWords(ProblemDescription):
    """The methods of ``Problem`` that return parts of sentences."""

    def proviso(self) -> str:
        """Return the words that every claim about the number of colors has to add.

        An example is " from these lists with these sizes". The text is empty if only matroids and
        conflicts bind the classes, and otherwise starts with a space.
        """
        rules = self._rules_for_classes()
        proviso = ""
        if self.lists is not None and self.has_given_lists:
            proviso += " from these lists"
        elif self.lists is not None and not rules and self.goal is None:
            # Only weights, or a by_color without matroids, have named the colors, and no others may be
            # used. A claim about an objective states their number itself, and needs no such words.
            proviso += " among the named colors"
        if rules:
            proviso += " with " + " and ".join(rules)
        if self.precoloring:
            proviso += " under this precoloring"
        return proviso

    def _rules_for_classes(self) -> list[str]:
        """Return a phrase for each of ``by_color``, sizes and equal classes that the problem has."""
        rules = []
        if self.by_color is not None:
            rules.append("these matroids by color")
        if self.sizes is not None:
            rules.append("these sizes")
        if self.equal is not None:
            count = self.equal.classes
            rules.append(f"{count} equal classes" if count else "equal classes")
        return rules

    def color_name(self, c: int) -> str:
        """Return the name of color ``c`` in a legend: "color 2" for a mere number, else its label."""
        label = self.color_label(c)
        if self.palette is None or (isinstance(label, Integral) and not self.has_given_lists):
            return f"color {label}"
        return str(label)
