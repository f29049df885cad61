"""Printing the theorem, so that no text of the author's can pass for a part of it.

The author chooses the labels, and may describe the statement in words. A label has marked ends.
Each line of the description begins with ">". Long lines are broken here, and go on with a deep
indent, since a terminal that broke them could put the author's text at the start of a line.
"""

import re
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence

from .basics import members

#: The columns of the narrowest usual terminal, less one.
_WIDTH = 79
#: A longer label is not examined, and is put in angle brackets.
_LONGEST_PLAIN_LABEL = 200
#: Unicode's categories of capital, small and other letters, and of decimal and other digits.
_LETTERS_AND_DIGITS = "Lu", "Ll", "Lo", "Nd", "No"
#: A string in either kind of quotes, or a word, a number or a term such as -2*a^3+1/2.
_STRING_OR_WORD = re.compile(r"""'[^'"{}<>]*'|"[^"{}<>]*"|-?\w[\w+*/^.-]*""")
#: A tuple or a set all of whose entries are "x".
_TUPLE_OR_SET = re.compile(r"\((x(, x)*,?)?\)|\{(x(, x)*)?\}")
#: A short tuple or set, which is easier to read on one line.
_KEPT_TOGETHER = re.compile(r"\{[^{}]{1,50}\}|\([^()]{1,20}\)")


def bracketed(label: str) -> str:
    """Return the label in angle brackets, with nothing in it that could close them, or a set."""
    inside = _legible(label)
    for mark in "{}<>":
        inside = inside.replace(mark, f"\\x{ord(mark):x}")
    return f"<{inside}>"


def printed(label: str) -> str:
    """Return a number, a word, a quoted string, or a tuple or set of those as it is; else bracket it.

    To tell which it is, each string or word is replaced by "x", and then, from the inside out, so is
    each tuple or set of "x"s. The label is plain if a single "x" remains.
    """
    if len(label) > _LONGEST_PLAIN_LABEL:
        return bracketed(label)
    legible = _legible(label)
    shape = _STRING_OR_WORD.sub("x", legible)
    while _TUPLE_OR_SET.search(shape):
        shape = _TUPLE_OR_SET.sub("x", shape)
    return legible if shape == "x" else bracketed(label)


def _legible(label: str) -> str:
    """Escape all but ASCII, letters and digits, since some signs look like quotes or brackets."""
    pieces = []
    for character in label:
        if character.isascii() or unicodedata.category(character) in _LETTERS_AND_DIGITS:
            pieces.append(character)
        else:
            pieces.append(ascii(character).strip("'"))
    return "".join(pieces)


def listed(numbers: Iterable[int], names: Sequence[object]) -> str:
    """Return the set of the names that have these numbers, in braces."""
    return "{" + ", ".join(str(names[x]) for x in sorted(numbers)) + "}"


def shown(sets: Iterable[int], names: Sequence[object]) -> str:
    """Return these sets, which are given as bits, each in braces and by the names of its elements."""
    texts = [listed(members(S), names) for S in sorted(sets)]
    return ", ".join(texts) if texts else "none"


def wrapped(line: str, indent: str = " " * 8) -> str:
    """Break a line to fit a terminal. Each further line begins with `indent`.

    Short sets and tuples are broken only if they are longer than a whole line. A line with any wide
    letter gets half the width, so it fits even if all are wide.
    """
    # Unicode calls a letter "wide" or "full-width" if it takes two columns.
    has_wide_letters = not line.isascii() and any(
        unicodedata.east_asian_width(c) in "WF" for c in line
    )
    width = _WIDTH // 2 if has_wide_letters else _WIDTH
    # The character 0 stands for a blank at which no line ends. No printable text has it.
    joined = _KEPT_TOGETHER.sub(lambda group: group[0].replace(" ", "\0"), line)
    broken = textwrap.fill(joined, width, subsequent_indent=indent, break_on_hyphens=False)
    return broken.replace("\0", " ")


def wrapped_in_tree(line: str) -> str:
    """Break a line of an indented tree. It goes on eight columns deeper, where no part of it could begin."""
    depth = len(line) - len(line.lstrip(" "))
    return wrapped(line, indent=" " * (depth + 8))


def quoted(description: str) -> str:
    """Return the author's own words, with ">" at the start of each line."""
    words = on_one_line(description).split()
    return wrapped(" ".join([">", *words]), indent="> ")


def on_one_line(text: str) -> str:
    """Return the text with a blank for each line break, escape code or other unprintable sign."""
    return "".join(c if c.isprintable() else " " for c in text)
