"""The conditions of a statement in words, as the user wrote them.

``statement.as_written()`` has them as a list of *entries*, with the positions of the one that is
assumed and of the one that is claimed.
"""

from __future__ import annotations

from ...checker.all_matroids.set_words import SetWords
from ...checker.all_matroids.written import WrittenConditions
from ...checker.all_matroids.written_words import ConditionWords, Phrases
from ...support.labels import plain_text
from ..language.brief import BriefWords
from ..stating.full_statement import FullStatement

#: A statement in full has no more lines for its conditions than this.
_MAX_LINES = 40


def condition_in_words(statement: FullStatement, position: int) -> str:
    """Return the entry at this position as one phrase, which only counts its parts if it is long.

    A single unknown matroid is not named.
    """
    names = statement.unknown_names() if len(statement.unknowns) > 1 else [""]
    entries = statement.as_written().entries
    return BriefWords(entries, statement.problem.ground, names).phrase(position)


def condition_in_full(statement: FullStatement, opening: str, position: int) -> list[str]:
    """Return the lines of a sentence that begins with these words, and states the entry at this position.

    If that takes too many lines, the sentence has the entry in brief, and says where to find the rest.
    """
    written = WrittenConditions(
        statement.as_written().entries, statement.n, len(statement.unknowns)
    )
    sets = SetWords(list(map(plain_text, statement.problem.ground.elements)), has_patterns=False)
    phrases = Phrases(sets, statement.unknown_names(), everything=None)
    words = ConditionWords(written, phrases, [position])
    lines = [*words.sentence(opening, position), *words.definitions()]
    if len(lines) <= _MAX_LINES:
        return lines
    return [f"{opening} {condition_in_words(statement, position)}. theorem() has it in full."]
