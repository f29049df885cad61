"""Results as tables in HTML and LaTeX.

A *label* is the user's name for an element, a color or a cell, and may be any object. A label that
is a string is always shown as text, and never read as markup. HTML is for the screen, so it
abbreviates large tables and long labels. LaTeX is for papers, so it is complete.

Sage expects LaTeX for math mode. In a notebook MathJax sets it, so all that is written here has to
suit both MathJax and LaTeX itself.

In LaTeX, a table and a text of several lines are each an ``array``, whose lines end in a *line
break* of two backslashes. LaTeX would take a "[" that follows a line break for the start of an
option. So whatever may begin a line is put in braces, which do not show.
"""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from itertools import groupby
from textwrap import wrap
from typing import Any, NamedTuple, TypeVar

from sage.structure.sage_object import SageObject

from ..support.labels import UNORDERED, sorted_labels

T = TypeVar("T")

#: HTML shows at most so many rows, columns beside the first, labels in a cell, and characters
#: of a label.
_MAX_ROWS = 20
_MAX_COLUMNS = 12
_MAX_LABELS_IN_A_CELL = 16
_MAX_LABEL_LENGTH = 40
#: A table in plain text has at most so many characters.
_MAX_TEXT_LENGTH = 20_000
#: Math mode breaks no lines, so LaTeX gets lines of so many labels, or of so many characters.
_LABELS_IN_A_LINE = 8
_CHARACTERS_IN_A_LINE = 66

#: The pieces of an array in LaTeX. The one column is flush left.
_BEGIN_ONE_COLUMN = r"\begin{array}{l}"
_END_ARRAY = r"\end{array}"
_LINE_BREAK = r" \\"
#: Math mode ignores a plain space, so the one after this comma is a command.
_COMMA_AND_SPACE = r",\ "

# MathJax knows no macros inside \text, so these characters are set in math mode between the runs
# of text. Both typesetters accept that.
_SPECIAL_IN_LATEX = {
    **{character: "\\" + character for character in "_$%&#{}"},
    "\\": r"\backslash ",
    "^": r"{\wedge}",
    "~": r"{\sim}",
    "<": "{<}",
    ">": "{>}",
    "|": "{|}",
    "≤": r"{\le}",
    "·": r"{\cdot}",
    "…": r"\ldots ",
}


class Table(NamedTuple):
    """A table with a caption. Each of its cells is a label, a ``list`` of labels, or ``EMPTY``."""

    caption: str
    header: Sequence[Any]
    rows: Sequence[Sequence[Any]]


EMPTY = ""


def _on_one_line(label: Any) -> str:
    """Return the label as text, with one space for each run of spaces and line breaks."""
    return " ".join(str(label).split())


def label_text(label: Any, most: int = _MAX_LABEL_LENGTH) -> str:
    """Return the label as one line of at most ``most`` characters. A cut one ends in "…"."""
    text = _on_one_line(label)
    if len(text) <= most:
        return text
    return text[: most - 1] + "…"


def text_table(rows: Sequence[Sequence[str]]) -> str | None:
    """Return the rows in brackets, as Sage prints a matrix, or ``None`` if that is too long."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        padded = [entry.rjust(width) for entry, width in zip(row, widths, strict=True)]
        lines.append("[" + " ".join(padded).rstrip() + "]")
    text = "\n".join(lines)
    return text if len(text) <= _MAX_TEXT_LENGTH else None


def _abbreviated(items: Sequence[T], most: int, gap: T) -> list[T]:
    """Return at most ``most`` items: all if they fit, or else the first, ``gap`` and the last."""
    if len(items) <= most:
        return list(items)
    return [*items[: most - 2], gap, items[-1]]


def _html_text(text: str) -> str:
    """Return HTML that shows the text as it is, also on a page with MathJax.

    MathJax looks for its delimiters within one text node. Each of them has a dollar sign or a
    backslash, so these two characters get nodes to themselves.
    """
    return "".join(f"<span>{c}</span>" if c in "$\\" else escape(c) for c in text)


def _html_cell(cell: Any) -> str:
    """Return the HTML of a label, or of a list of labels. Both are abbreviated."""
    labels = _abbreviated(cell, _MAX_LABELS_IN_A_CELL, "…") if isinstance(cell, list) else [cell]
    return _html_text(", ".join(map(label_text, labels)))


def _html_row(row: Sequence[Any], tag: str) -> str:
    """Return the HTML of an abbreviated row. Its cells have the ``tag`` "th" or "td"."""
    style = 'style="text-align:left;padding:2px 10px"'
    shown = _abbreviated(row, _MAX_COLUMNS + 1, "…")
    cells = [f"<{tag} {style}>{_html_cell(cell)}</{tag}>" for cell in shown]
    return "<tr>" + "".join(cells) + "</tr>"


def _latex_text(text: str) -> str:
    """Return LaTeX for math mode that shows the text as it is."""
    pieces: list[str] = []
    for is_special, run in groupby(text, key=lambda character: character in _SPECIAL_IN_LATEX):
        if is_special:
            pieces.extend(_SPECIAL_IN_LATEX[character] for character in run)
        else:
            pieces.append(r"\text{" + "".join(run) + "}")
    return "".join(pieces)


def _in_braces(latex: str) -> str:
    """Return the LaTeX in braces, so that a "[" at its start is no option of a line break before it."""
    return "{" + latex + "}"


def latex_paragraph(*texts: str) -> str:
    """Return LaTeX for math mode that sets the texts in lines. Each text begins a new line."""
    lines = [
        _latex_text(line)
        for text in texts
        for line in wrap(_on_one_line(text), _CHARACTERS_IN_A_LINE)
    ]
    body = (_LINE_BREAK + "\n").join(map(_in_braces, lines or [""]))
    return "\n".join([_BEGIN_ONE_COLUMN, body, _END_ARRAY])


def _latex_label(label: Any) -> str:
    """Return a label in LaTeX.

    Integers and Sage's objects are set as mathematics, also inside tuples and sets. All else is text.

    ``UNORDERED`` are Python's and Sage's types of sets. Their members are sorted, so that the
    output is the same in every process.
    """
    if isinstance(label, tuple):
        entries = ", ".join(map(_latex_label, label))
        return r"\left(" + entries + r"\right)"
    if isinstance(label, UNORDERED):
        members = ", ".join(map(_latex_label, sorted_labels(label)))
        return r"\left\{" + members + r"\right\}"
    if isinstance(label, SageObject) and hasattr(label, "_latex_"):
        return str(label._latex_())
    if type(label) is int:  # and not a bool
        return str(label)
    return _latex_text(_on_one_line(label))


def _latex_cell(cell: Any) -> str:
    """Return a cell in LaTeX. A list of labels becomes an array with a few of them in each line.

    A single label and each line of the array may follow a line break. They are put in braces, or
    else a label that starts with "[" would be read as an option of that line break.
    """
    if not isinstance(cell, list):
        return _in_braces(_latex_label(cell))
    labels = [_latex_label(label) for label in cell]
    lines = [
        _COMMA_AND_SPACE.join(labels[first : first + _LABELS_IN_A_LINE])
        for first in range(0, len(labels), _LABELS_IN_A_LINE)
    ]
    if not lines:  # an empty list is one empty line
        lines = [""]
    between_lines = "," + _LINE_BREAK + " "  # the list goes on, so the line ends in a comma
    return _BEGIN_ONE_COLUMN + between_lines.join(map(_in_braces, lines)) + _END_ARRAY


def _latex_row(row: Sequence[Any]) -> str:
    """Return a row of an array in LaTeX, with its line break."""
    return " & ".join(map(_latex_cell, row)) + _LINE_BREAK


class Tabular:
    """A result that shows as a table: abbreviated in Jupyter, and whole through ``latex``."""

    def _table(self) -> Table:
        """Return the table to be shown. Each subclass says what is in it."""
        raise NotImplementedError

    def _repr_html_(self) -> str:
        """Return the caption and the abbreviated table in HTML. Jupyter calls this.

        The two classes of the ``div`` tell old and new versions of MathJax to leave the labels
        alone.
        """
        table = self._table()
        row_of_dots = ["…"] * len(table.header)
        shown_rows = _abbreviated(table.rows, _MAX_ROWS, row_of_dots)
        head = _html_row(table.header, "th")
        body = "".join(_html_row(row, "td") for row in shown_rows)
        return (
            '<div class="tex2jax_ignore mathjax_ignore" style="overflow-x:auto">'
            f"<p>{escape(table.caption)}</p><table><thead>{head}</thead>"
            f"<tbody>{body}</tbody></table></div>"
        )

    def _latex_(self) -> str:
        """Return the whole table in LaTeX, with rules after its header and its first column."""
        table = self._table()
        columns = "l|" + "l" * (len(table.header) - 1)
        lines = [
            r"\begin{array}{" + columns + "}",
            _latex_row(table.header) + r" \hline",
            *map(_latex_row, table.rows),
            _END_ARRAY,
        ]
        return "\n".join(lines)

    def _rich_repr_(self, display_manager: Any, **options: Any) -> Any:
        """Return the HTML for Sage's own kernel, which does not call ``_repr_html_``.

        Return ``None``, for plain text, if the user prefers that or the front end has no HTML.
        """
        html_output = display_manager.types.OutputHtml
        prefers_plain_text = display_manager.preferences.text not in (None, "latex")
        if prefers_plain_text or html_output not in display_manager.supported_output():
            return None
        return html_output(self._repr_html_())


class Lines(str):
    """Text that a worksheet shows without quotes."""

    def __repr__(self) -> str:
        return str(self)
