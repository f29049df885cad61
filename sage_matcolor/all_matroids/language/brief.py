"""A condition in one short phrase, as a ``Condition`` and a ``Verdict`` print it.

The phrases for sets, ranks and quantifiers are the checker's own. Unlike its theorem, this text has
parentheses in the place of a tree, and only counts the parts that do not fit.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from textwrap import shorten
from typing import Any

from ...checker.all_matroids.set_words import SetWords
from ...checker.all_matroids.written import Binder, Connective, Path, WrittenConditions
from ...checker.all_matroids.written_words import Orders, Phrases, orders_inside
from ...support.labels import GroundSet, counted, plain_text, sorted_labels
from .written import UnknownMatroid, Written, as_entries, mentioned

#: A connective with more parts than this prints only how many it has.
_SHOWN_PARTS = 4
#: Nested conditions are printed down to this depth, or less deep if that takes too many letters.
_SHOWN_DEPTH = 4
_SHOWN_LETTERS = 400


def brief_of_written(written: Written) -> str:
    """Return the phrase for a condition that is not yet part of a statement, so its matroids have no names."""
    elements: set[Hashable] = set()
    for thing in mentioned(written):
        if isinstance(thing, UnknownMatroid):
            elements.update(thing._ground.elements)
        elif isinstance(thing, frozenset):
            elements.update(thing)
    ground = GroundSet(sorted_labels(elements))
    entries, (position,) = as_entries([written], lambda matroid: 0, ground.index.__getitem__)
    return BriefWords(entries, ground, [""]).phrase(position)


class BriefWords:
    """The phrases for the entries of a statement's file."""

    def __init__(self, entries: Sequence[Any], ground: GroundSet, names: Sequence[str]) -> None:
        """``names`` has those of the unknown matroids. An empty name is left out."""
        self._entries = WrittenConditions(entries, len(ground), len(names))
        sets = SetWords(list(map(plain_text, ground.elements)), has_patterns=False)
        self._phrases = Phrases(sets, names, everything=None)

    def phrase(self, position: int) -> str:
        """Return the entry at this position in words, at the greatest depth at which they are short enough."""
        for depth in range(_SHOWN_DEPTH, 0, -1):
            text = self._text(position, {}, depth)
            if len(text) <= _SHOWN_LETTERS:
                return text
        return shorten(self._text(position, {}, 0), _SHOWN_LETTERS, placeholder=" …")

    def _text(self, position: int, orders: Orders, depth: int) -> str:
        """Return the entry in words, with its parts written out down to this depth."""
        simple = self._phrases.without_parts(self._entries, position, orders)
        if simple is not None:
            return simple
        entry = self._entries[position]
        if isinstance(entry, Path):
            steps = entry.graph.steps
            length = "" if steps is None else f" of at most {counted(steps, 'step')}"
            return f"there is a path{length} to a goal, among {counted(len(entry.parts), 'state')}"
        if isinstance(entry, Binder):
            inner = "a further condition holds"
            if depth > 0:
                inner = self._text(entry.parts[0], orders_inside(entry, orders), depth - 1)
            return f"{self._phrases.heading(self._entries, position, orders)} {inner}"
        assert isinstance(entry, Connective)
        if depth == 0 or len(entry.parts) > _SHOWN_PARTS:
            return _with_counted_parts(entry)
        texts = [self._text(part, orders, depth - 1) for part in entry.parts]
        if entry.word == "not":
            return f"not ({texts[0]})"
        return _joined(entry, list(map(self._enclosed, entry.parts, texts)))

    def _enclosed(self, position: int, text: str) -> str:
        """Return the text of a part, in parentheses if a connective beside it could seem to be inside it."""
        entry = self._entries[position]
        is_negation = isinstance(entry, Connective) and entry.word == "not"
        return f"({text})" if entry.parts and not is_negation else text


def _joined(entry: Connective, texts: list[str]) -> str:
    """Return a connective in words, given those for its parts."""
    if entry.word == "implies":
        return f"if {texts[0]}, then {texts[1]}"
    if entry.word == "all of":
        return " and ".join(texts)
    if entry.word == "any of":
        return " or ".join(texts)
    if entry.word == "none of":
        return f"none of these holds: {'; '.join(texts)}"
    return f"at least {entry.needed} of these hold: {'; '.join(texts)}"


def _with_counted_parts(entry: Connective) -> str:
    """Return a connective in words that only count its parts."""
    conditions = f"{len(entry.parts):,} conditions"
    return {
        "not": "a further condition fails",
        "implies": "one condition implies another",
        "all of": f"all of {conditions} hold",
        "any of": f"one of {conditions} holds",
        "none of": f"none of {conditions} holds",
        "at least": f"at least {entry.needed} of {conditions} hold",
    }[entry.word]
