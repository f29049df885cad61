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
_STRING_OR_WORD = re.compile(r"""'[^'"{}<>]*'|"[^"{}<>]*"|-?\w[\w+*/^.-]*""")
_TUPLE_OR_SET = re.compile(r"\((x(, x)*,?)?\)|\{(x(, x)*)?\}")
#: A short tuple or set, which is easier to read on one line.
_KEPT_TOGETHER = re.compile(r"\{[^{}]{1,50}\}|\([^()]{1,20}\)")


def bracketed(label: str) -> str:
    """Return the label in angle brackets, with nothing in it that could close them, or a set."""
    return "<" + re.sub(r"[{}<>]", lambda mark: f"\\x{ord(mark[0]):x}", _legible(label)) + ">"


def printed(label: str) -> str:
    """Return a number, a word, a quoted string, or a tuple or set of those as it is; else bracket it."""
    if len(label) > _LONGEST_PLAIN_LABEL:
        return bracketed(label)
    shape = _STRING_OR_WORD.sub("x", _legible(label))
    while _TUPLE_OR_SET.search(shape):
        shape = _TUPLE_OR_SET.sub("x", shape)
    return _legible(label) if shape == "x" else bracketed(label)


def _legible(label: str) -> str:
    """Escape all but ASCII, letters and digits, since some signs look like quotes or brackets."""
    kept = "Lu", "Ll", "Lo", "Nd", "No"
    return "".join(
        c if c.isascii() or unicodedata.category(c) in kept else ascii(c)[1:-1] for c in label
    )


def listed(numbers: Iterable[int], names: Sequence[object]) -> str:
    """Return the set of the names that have these numbers, in braces."""
    return "{" + ", ".join(str(names[x]) for x in sorted(numbers)) + "}"


def shown(sets: Iterable[int], names: Sequence[object]) -> str:
    """Return these sets, each in braces and by the names of its elements."""
    return ", ".join(listed(members(S), names) for S in sorted(sets)) or "none"


def wrapped(line: str, indent: str = " " * 8) -> str:
    """Break a line to fit a terminal. Each further line begins with `indent`."""
    has_wide_letters = not line.isascii() and any(
        unicodedata.east_asian_width(c) in "WF" for c in line
    )
    width = _WIDTH // 2 if has_wide_letters else _WIDTH
    # The character 0 stands for a blank at which no line ends. No printable text has it.
    joined = _KEPT_TOGETHER.sub(lambda group: group[0].replace(" ", "\0"), line)
    broken = textwrap.fill(joined, width, subsequent_indent=indent, break_on_hyphens=False)
    return broken.replace("\0", " ")


def quoted(description: str) -> str:
    """Return the author's own words, with ">" at the start of each line."""
    return wrapped(" ".join([">", *on_one_line(description).split()]), "> ")


def on_one_line(text: str) -> str:
    """Return the text with a blank for each line break, escape code or other unprintable sign."""
    return "".join(c if c.isprintable() else " " for c in text)
