"""Small statements in the format of doc/instance-format.md, and their optima by brute force.

The brute force reads the JSON data by that page. It takes only the ranks from the checker, whose
definitions of matroids have tests of their own.
"""

import gzip
import json
import re
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import inf
from operator import eq, ge, le
from pathlib import Path

from sage_matcolor.checker import files
from sage_matcolor.checker.one_instance.definitions.reading import read_matroid

PAGE = Path(__file__).parents[2] / "doc" / "instance-format.md"
HEADER = ["sage_matcolor proof of an instance", 1]
#: The kinds of record within a case, as the page of the format names them.
RECORDS = set(re.findall(r'`\["([a-z ]+)"[],]', PAGE.read_text("utf-8"))) - {
    HEADER[0],
    "case",
    "contradiction",
}
#: The brute force gives up after so many tests of a set.
MAX_TESTS = 300_000


def statement(n, question, matroids=(), conflicts=(), objective=None):
    return {
        "format": "sage_matcolor instance",
        "version": 1,
        "elements": list("abcdefghijklmnopqrstuvwxyz"[:n]),
        "matroids": list(matroids),
        "conflicts": list(conflicts),
        "question": question,
        "objective": objective,
    }


def partition(parts, capacities):
    return {"kind": "partition", "parts": parts, "capacities": capacities}


def uniform(rank, n):
    return partition([list(range(n))], [rank])


def coloring(colors=None, **rules):
    """Return the question of a coloring with so many named colors, or by default with any colors."""
    return {
        "kind": "coloring",
        "colors": [f"c{c}" for c in range(colors or 0)],
        "more_colors": colors is None,
        **{"lists": None, "precoloring": [], "sizes": None, "equal": False, "by_color": []},
        **rules,
    }


def packing(size):
    return {"kind": "packing", "size": size}


def arrangement(pools, lines=(), min_uses=0, max_uses=1, **more):
    """Return the question of an arrangement in which each cell has a pool of its own."""
    return {
        "kind": "arrangement",
        "cells": [f"p{p}" for p in range(len(pools))],
        "pools": pools,
        "pool_of": list(range(len(pools))),
        **{"lines": list(lines), "min_uses": min_uses, "max_uses": max_uses, **more},
    }


FRACTIONAL = {"kind": "fractional"}


def objective(kind, classes, *rows, **more):
    return {
        **{"kind": kind, "values": list(rows), "unit": [1, 1]},
        **{"classes": classes, "has_empty_class": False, **more},
    }


def write(folder, data, records):
    """Write the two files of a proof."""
    (folder / files.STATEMENT).write_text(json.dumps(data))
    lines = "".join(json.dumps(record) + "\n" for record in records)
    (folder / files.PROOF).write_bytes(gzip.compress(lines.encode(), 1))


def read(folder):
    """Return the statement and the records of the proof in a folder."""
    lines = gzip.decompress((folder / files.PROOF).read_bytes()).splitlines()
    return json.loads((folder / files.STATEMENT).read_bytes()), list(map(json.loads, lines))


class TooLarge(Exception):
    """The instance has too many partial solutions for brute force."""


class BruteForce:
    """All solutions of a statement. Values are the whole numbers of the file, with its signs."""

    def __init__(self, data):
        self.n = len(data["elements"])
        self.question = data["question"]
        self.kind = self.question["kind"]
        self.objective = data["objective"]
        self.conflicts = [set(pair) for pair in data["conflicts"]]
        self._matroids = [(None, read_matroid(M, self.n)) for M in data["matroids"]]
        for color, M in self.question.get("by_color", ()):
            self._matroids.append((color, read_matroid(M, self.n)))
        self._is_class = cache(self._is_class_by_ranks)
        self._tests = 0

    def is_class(self, X, color=None):
        self._tests += 1
        if self._tests > MAX_TESTS:
            raise TooLarge
        return self._is_class(frozenset(X), color)

    def _is_class_by_ranks(self, X, color):
        binding = [M for only, M in self._matroids if only in (None, color)]
        has_conflict = any(pair <= X for pair in self.conflicts)
        return not has_conflict and all(M.rank(sorted(X)) == len(X) for M in binding)

    def classes(self):
        """Return all sets that are classes."""
        found = [frozenset()]
        for e in range(self.n):
            found += [X | {e} for X in found if self.is_class(X | {e})]
        return found

    def row(self, k):
        rows = self.objective["values"]
        return rows[0] if len(rows) == 1 else rows[k]

    def value(self, classes):
        """Return the objective of these classes, which are a dict from colors, sets or cells."""
        rows = {k: self.row(k) for k in classes}
        loads = [sum(row[e] for e in classes[k]) for k, row in rows.items() if row is not None]
        if self.objective["kind"] == "costs":
            return sum(loads)
        loads += [0] * self.objective["has_empty_class"]
        return (max if self.objective["kind"] == "min_max" else min)(loads, default=0)

    def colorings(self, colors, classes=None, e=0):
        """Yield each coloring that has only these colors, as a dict of its nonempty classes."""
        classes = classes or {}
        question = self.question
        if e == self.n:
            if self._has_sizes(classes):
                yield classes
            return
        given = dict(question["precoloring"])
        for color in colors:
            is_listed = question["lists"] is None or color in question["lists"][e]
            X = classes.get(color, frozenset()) | {e}
            if is_listed and given.get(e, color) == color and self.is_class(X, color):
                yield from self.colorings(colors, {**classes, color: X}, e + 1)
                if color >= len(question["colors"]) and len(X) == 1:
                    break  # the other further colors are like this one

    def _has_sizes(self, classes):
        sizes, equal = self.question["sizes"], self.question["equal"]
        if any(len(classes.get(color, ())) != size for color, size in enumerate(sizes or ())):
            return False
        lengths = [len(X) for X in classes.values()]
        if equal and max(lengths, default=0) > min(lengths, default=0) + 1:
            return False
        return type(equal) is bool or len(classes) == min(equal, self.n)

    def filled_up(self, classes, colors):
        """Yield each way to add empty classes of these colors, so that the objective has its number."""
        missing = self.objective["classes"] - len(classes)
        spare = [color for color in colors if color not in classes]
        if 0 <= missing <= len(spare):
            for empty in combinations(spare, missing):
                self.is_class(())  # which counts the work
                yield {**classes, **dict.fromkeys(empty, frozenset())}

    def packings(self, count):
        """Yield each sequence of so many disjoint classes of the size."""
        sets = [X for X in self.classes() if len(X) == self.question["size"]]
        partial = [()]
        while partial:
            chosen = partial.pop()
            if len(chosen) == count:
                yield chosen
                continue
            free = [X for X in sets if self.is_class(X) and all(map(X.isdisjoint, chosen))]
            partial += [(*chosen, X) for X in free]

    def arrangements(self, entries=()):
        """Yield the entries of each arrangement."""
        question = self.question
        for line in question["lines"]:
            held = [entries[cell] for cell in line if cell < len(entries)]
            if len(set(held)) < len(held) or not self.is_class(held):
                return
        uses = [entries.count(e) for e in range(self.n)]
        if not self.is_class(()) or max(uses, default=0) > question["max_uses"]:
            return
        if len(entries) < len(question["cells"]):
            for e in question["pools"][question["pool_of"][len(entries)]]:
                yield from self.arrangements((*entries, e))
        elif all(count >= question["min_uses"] for count in uses):
            yield entries

    def values(self):
        """Yield the value of each solution of a coloring, a packing or an arrangement."""
        count = self.objective and self.objective["classes"]
        if (count or 0) > 100:
            raise TooLarge
        if self.kind == "arrangement":
            for entries in self.arrangements():
                yield self.value({p: [e] for p, e in enumerate(entries)}) if self.objective else 0
        elif self.kind == "packing" and self.objective:
            yield from (self.value(dict(enumerate(sets))) for sets in self.packings(count))
        elif self.kind == "packing" and self.question["size"] == 0:
            yield inf
        elif self.kind == "packing":
            yield from (k for k in range(self.n + 1) if next(self.packings(k), None) is not None)
        else:
            colors = range(len(self.question["colors"]))
            if self.question["more_colors"]:
                colors = range(max(len(colors), count) if self.objective else len(colors) + self.n)
            for classes in self.colorings(colors):
                if self.objective:
                    yield from map(self.value, self.filled_up(classes, colors))
                else:
                    yield len(classes)

    def optimum(self):
        """Return the best value in the user's unit, or ``None`` if there is no solution."""
        if self.kind == "fractional":
            return self._fractional_chromatic_number()
        if self.objective is None:
            return (max if self.kind == "packing" else min)(self.values(), default=None)
        best = (max if self.objective["kind"] == "max_min" else min)(self.values(), default=None)
        return None if best is None else best * Fraction(*self.objective["unit"])

    def _fractional_chromatic_number(self):
        from scipy.optimize import linprog

        if self.n == 0:
            return 0
        classes = self.classes()
        rows = [[-(e in X) for X in classes] for e in range(self.n)]
        solved = linprog([1] * len(classes), rows, [-1] * self.n)
        return Fraction(solved.fun).limit_denominator(10**4) if solved.success else None


def is_true(sentence, data):
    """Tell whether a conclusion that the checker has printed holds for this statement."""
    optimum = BruteForce(data).optimum()
    if sentence.startswith("There is"):
        return (optimum is None) == sentence.startswith("There is no")
    ends = re.findall(r"(is|at least|at most) (-?[\d/]+)", sentence)
    assert ends, sentence
    if optimum is None:  # the least of no numbers is above every bound, and the largest is below
        return [end for end, _ in ends] == ["at most" if "largest" in sentence else "at least"]
    holds = {"is": eq, "at least": ge, "at most": le}
    return all(holds[end](optimum, Fraction(x)) for end, x in ends)
