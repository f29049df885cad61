"""A statement about all matroids, in numbers: the form that is decided, kept and stored.

The elements are 0, ..., n - 1, and a set is the bits of an integer. A statement has three parts:

- The *given part* is an ordinary ``Problem``: the labels of the elements, the given matroids, and
  any given conflicts, lists, sizes or cells.
- The *unknown part* has the hypotheses on each unknown matroid, on an unknown graph and on unknown
  lists, and the conditions that are assumed or claimed. It is plain data, which the prover gets.
- The *question* says what is claimed of the two together.

The *first format* is the stored form of the first releases, which had only one kind of statement:
see ``data_in_first_format``.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

from ...core.model.instance import COLORING
from ...problem.problem import Problem
from ..prover.conditions import Conditions
from ..prover.statement import Unknown, UnknownGraph, UnknownLists, UnknownPart
from .written_conditions import ConditionEntries, entries_of_gates

#: In the place of a question's name, where a condition is claimed.
CONDITION = "condition"

Item = TypeVar("Item")


class FullStatement(NamedTuple):
    """Whatever stands for the unknowns, the question has an answer, or the claimed condition holds."""

    #: The given part. Its matroids are the given ones alone.
    problem: Problem
    unknown_part: UnknownPart
    #: ``COLORING``, ``PACKING``, ``ARRANGEMENT`` or ``CONDITION``.
    question: str
    #: The most colors, or the number of sets to pack. It is 1 for an arrangement, 0 for a condition.
    number: int
    #: The size of the sets to pack.
    size: int | None = None
    #: The position of each unknown matroid among all the matroids that were passed.
    places: Sequence[int] = (0,)
    #: The author's words for the statement, which nothing checks.
    name: str | None = None
    #: The conditions as the user wrote them. A verdict of an earlier release lacks them.
    written: ConditionEntries | None = None

    @property
    def n(self) -> int:
        """The number of elements."""
        return self.unknown_part.n

    @property
    def unknowns(self) -> Sequence[Unknown]:
        """The hypotheses on each unknown matroid."""
        return self.unknown_part.unknowns

    @property
    def conditions(self) -> Conditions:
        """The condition that is assumed, and the one that is claimed, if there are any."""
        return self.unknown_part.conditions

    @property
    def unknown_graph(self) -> UnknownGraph | None:
        """The hypotheses on an unknown graph of conflicts, if there is one."""
        return self.unknown_part.graph

    @property
    def unknown_lists(self) -> UnknownLists | None:
        """The hypotheses on unknown lists, if there are any."""
        return self.unknown_part.lists

    def as_written(self) -> ConditionEntries:
        """Return the conditions as the theorem states them."""
        return entries_of_gates(self.conditions) if self.written is None else self.written

    def max_set_size(self) -> int:
        """Return the size above which no set is independent in all unknowns, in the ranks checked."""
        return self.unknown_part.largest()

    def in_all_ranks(self) -> FullStatement:
        """Return this statement, with every rank to be checked for an unknown that has no rank.

        To decide a statement a few ranks will do, since a counterexample stays one if it is
        truncated. But a list of all counterexamples must leave out none.
        """
        return self._replace(unknown_part=self.unknown_part.in_all_ranks())

    def unknown_names(self) -> list[str]:
        """Return the names under which the unknown matroids are printed: M and N, or M1, M2, ..."""
        count = len(self.unknowns)
        if count <= 2:
            return ["M", "N"][:count]
        return [f"M{k + 1}" for k in range(count)]

    def in_passed_order(self, given: Sequence[Item], unknown: Sequence[Item]) -> list[Item]:
        """Return one list, in the order in which the user passed the matroids.

        ``given`` has an item for each given matroid, and ``unknown`` one for each unknown matroid.
        """
        merged = list(given)
        # The places increase, so no insertion shifts an earlier one.
        for place, item in zip(self.places, unknown, strict=True):
            merged.insert(place, item)
        return merged

    def data(self) -> dict[str, Any]:
        """Return the stored form of all but the given part, of JSON's types only.

        ``from_data`` reads it back. Conditions, a graph, lists and a name get an entry only if
        there are any. The hypotheses on a graph and on lists are named tuples, and are stored as the
        lists of their fields.
        """
        data = {
            "n": self.n,
            "unknowns": [unknown.data() for unknown in self.unknowns],
            "question": self.question,
            "number": self.number,
            "size": self.size,
            "places": list(self.places),
        }
        if self.conditions.gates:
            data["conditions"] = self.conditions.data()
        if self.unknown_graph:
            data["graph"] = list(self.unknown_graph)
        if self.unknown_lists:
            data["lists"] = list(self.unknown_lists)
        if self.name:
            data["name"] = self.name
        if self.written is not None and self.written.entries:
            data["written"] = list(self.written)
        return data

    def data_without_name(self) -> dict[str, Any]:
        """Return ``data`` without the author's words and written conditions, which may differ for equal statements."""
        return self._replace(name=None, written=None).data()

    def data_in_first_format(self) -> dict[str, Any] | None:
        """Return the stored form of the first releases, or ``None`` if it cannot say this statement.

        That format knows only plain colorings, and one unknown matroid that has a rank and a whole
        number of colors. It keeps neither the ``name`` nor the ``places``, on which the truth of the
        statement does not depend.

        ``problem.proviso()`` puts any lists, sizes, matroids by color and precoloring into words,
        so it is empty just if there are none. The fingerprints of old checkpoints are made of this
        form.
        """
        if self.question != COLORING or self.problem.conflicts or self.problem.proviso():
            return None
        if self.conditions.gates or self.unknown_graph or self.unknown_lists:
            return None
        if len(self.unknowns) != 1:
            return None
        unknown = self.unknowns[0]
        if unknown.rank is None or unknown.dependent or unknown.excluded or unknown.classes:
            return None
        if unknown.colorable is None or unknown.colorable.denominator != 1:
            return None
        return {
            "n": self.n,
            "rank": unknown.rank,
            "colors": self.number,
            "colorable": int(unknown.colorable),
            "independent": list(unknown.independent),
            "girth": unknown.girth,
            "binary": unknown.binary,
        }

    @staticmethod
    def from_data(problem: Problem, data: dict[str, Any]) -> FullStatement:
        """Return the statement with this given part, from its stored form in any format.

        ``with_conditions`` also works out from the conditions which ranks have to be checked, since
        that is not stored.
        """
        if is_in_first_format(data):
            return _from_first_format(problem, data)
        unknown_part = UnknownPart(
            data["n"],
            [Unknown.from_data(hypotheses) for hypotheses in data["unknowns"]],
            graph=UnknownGraph(*data["graph"]) if "graph" in data else None,
            lists=UnknownLists(*data["lists"]) if "lists" in data else None,
        )
        if "conditions" in data:
            unknown_part = unknown_part.with_conditions(Conditions.from_data(data["conditions"]))
        return FullStatement(
            problem,
            unknown_part,
            question=data["question"],
            number=data["number"],
            size=data["size"],
            places=data["places"],
            name=data.get("name"),
            written=ConditionEntries(*data["written"]) if "written" in data else None,
        )


def is_in_first_format(data: dict[str, Any]) -> bool:
    """Return whether a stored statement is of the first releases, which had no list of unknowns."""
    return "unknowns" not in data


def _from_first_format(problem: Problem, data: dict[str, Any]) -> FullStatement:
    """Return the statement for which ``data_in_first_format`` gives these data.

    Its one unknown matroid comes first among the matroids, which is the default of ``places``. By
    the defaults of ``Unknown`` it has no dependent sets and no excluded minors.
    """
    unknown = Unknown(
        rank=data["rank"],
        colorable=Fraction(data["colorable"]),
        independent=data["independent"],
        girth=data["girth"],
        binary=data["binary"],
    )
    return FullStatement(problem, UnknownPart(data["n"], [unknown]), COLORING, data["colors"])
