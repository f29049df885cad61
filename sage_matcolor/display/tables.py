"""Results as tables in HTML and LaTeX. Strings are always text, never markup."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from textwrap import wrap
from typing import Any, NamedTuple, TypeVar

from sage.structure.sage_object import SageObject

from ..support.labels import UNORDERED, sorted_labels

T = TypeVar("T")

_MOST_ROWS, _MOST_COLUMNS, _MOST_ITEMS, _MOST_CHARACTERS = 20, 12, 16, 40
_ITEMS_IN_A_LINE, _MOST_PRINTED, _LINE_WIDTH = 8, 20_000, 66

# MathJax, which typesets Sage's LaTeX in notebooks, knows no macros inside \text, so these
# characters are set in math mode between the runs of text. Both typesetters accept that.
_LATEX = {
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
    """A cell is a label, a list of labels, or ``EMPTY``."""

    caption: str
    header: Sequence[Any]
    rows: Sequence[Sequence[Any]]


EMPTY = ""


def label_text(label: Any, most: int = _MOST_CHARACTERS) -> str:
    text = " ".join(str(label).split())
    return text if len(text) <= most else text[: most - 1] + "…"


def text_table(rows: Sequence[Sequence[str]]) -> str | None:
    """Rows in brackets, as Sage prints a matrix; ``None`` if that would be too long."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    padded = (" ".join(map(str.rjust, row, widths)).rstrip() for row in rows)
    text = "\n".join(f"[{line}]" for line in padded)
    return text if len(text) <= _MOST_PRINTED else None


def _abbreviated(items: Sequence[T], most: int, gap: T) -> list[T]:
    return list(items) if len(items) <= most else [*items[: most - 2], gap, items[-1]]


def _cell_text(cell: Any) -> str:
    if isinstance(cell, list):
        return ", ".join(map(label_text, _abbreviated(cell, _MOST_ITEMS, "…")))
    return label_text(cell)


def _html_cells(table: Table) -> list[list[str]]:
    rows = _abbreviated(table.rows, _MOST_ROWS, ["…"] * len(table.header))
    return [
        [_html_text(_cell_text(cell)) for cell in _abbreviated(row, _MOST_COLUMNS + 1, "…")]
        for row in [table.header, *rows]
    ]


def _html_text(text: str) -> str:
    """MathJax looks for its delimiters within one text node, so each gets a node to itself."""
    return "".join(f"<span>{c}</span>" if c in "$\\" else escape(c) for c in text)


def _latex_text(text: str) -> str:
    pieces, run = [], ""
    for character in text:
        if character in _LATEX:
            pieces += [rf"\text{{{run}}}" if run else "", _LATEX[character]]
            run = ""
        else:
            run += character
    return "".join([*pieces, rf"\text{{{run}}}" if run else ""])


def latex_paragraph(*texts: str) -> str:
    """Lines that fit the width of a page, for math mode. Each text begins a new one."""
    wrapped = (line for text in texts for line in wrap(" ".join(text.split()), _LINE_WIDTH))
    lines = map(_latex_text, wrapped)
    return "\\begin{array}{l}\n{" + "} \\\\\n{".join(lines) + "}\n\\end{array}"


def _latex_label(label: Any) -> str:
    """Numbers and Sage's objects are mathematics, also inside tuples and sets."""
    if isinstance(label, tuple):
        return rf"\left({', '.join(map(_latex_label, label))}\right)"
    if isinstance(label, UNORDERED):
        return rf"\left\{{{', '.join(map(_latex_label, sorted_labels(label)))}\right\}}"
    if isinstance(label, SageObject) and hasattr(label, "_latex_"):
        return str(label._latex_())
    return str(label) if type(label) is int else _latex_text(" ".join(str(label).split()))


def _latex_cell(cell: Any) -> str:
    if not isinstance(cell, list):
        return "{" + _latex_label(cell) + "}"
    items = list(map(_latex_label, cell))
    lines = [
        ",\\ ".join(items[k : k + _ITEMS_IN_A_LINE]) for k in range(0, len(items), _ITEMS_IN_A_LINE)
    ]
    return r"\begin{array}{l}{" + r"}, \\ {".join(lines) + r"}\end{array}"


class Tabular:
    """Shows as a table: abbreviated in Jupyter, and whole through ``latex``."""

    def _table(self) -> Table:
        raise NotImplementedError

    def _repr_html_(self) -> str:
        table = self._table()
        style = 'style="text-align:left;padding:2px 10px"'
        rows = [
            "<tr>" + "".join(f"<{tag} {style}>{cell}</{tag}>" for cell in row) + "</tr>"
            for i, row in enumerate(_html_cells(table))
            for tag in ["td" if i else "th"]
        ]
        return (
            '<div class="tex2jax_ignore mathjax_ignore" style="overflow-x:auto">'
            f"<p>{escape(table.caption)}</p><table><thead>{rows[0]}</thead>"
            f"<tbody>{''.join(rows[1:])}</tbody></table></div>"
        )

    def _latex_(self) -> str:
        table = self._table()
        header, *rows = (list(map(_latex_cell, row)) for row in [table.header, *table.rows])
        lines = [" & ".join(header) + r" \\ \hline", *(" & ".join(row) + r" \\" for row in rows)]
        columns = "l|" + "l" * (len(header) - 1)
        return "\n".join([rf"\begin{{array}}{{{columns}}}", *lines, r"\end{array}"])

    def _rich_repr_(self, display_manager: Any, **options: Any) -> Any:
        """Sage's own kernel asks this, and not ``_repr_html_``."""
        html = display_manager.types.OutputHtml
        if (
            display_manager.preferences.text in (None, "latex")
            and html in display_manager.supported_output()
        ):
            return html(self._repr_html_())
        return None


class Lines(str):
    """Text that a worksheet shows without quotes."""

    def __repr__(self) -> str:
        return str(self)
