"""The options of a picture, as users type them.

They are of three kinds. ``colors`` chooses the *hues*, the colors on the screen that stand for the
classes. The *graph options* are those that Sage's graph plots have too, such as ``pos``. All others
are handed on to Sage's ``show``. Wherever a dict is allowed, so is anything else that has keys.

These names come from other modules:

- An *indexed family* is a Sage ``Family`` or a pandas ``Series``. ``as_mapping`` returns its
  entries as a dict. ``keys_are_positions`` says whether its keys are 0, 1, ... in this order, as
  they are if it was made from a list.
- ``as_list``, ``as_choice`` and ``as_dict_or_function`` return a value as a list, as one of some
  choices, and as a dict or a function. Each raises an error that names the option if it cannot.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from typing import Any

from ..support.arguments import as_choice, as_dict_or_function, as_list, is_number
from ..support.keys import as_mapping, is_indexed_family, keys_are_positions
from ..support.sage_env import sage_module

_NUMERIC_OPTIONS = ("vertex_size", "edge_thickness", "loop_size", "arrowsize", "dist", "max_dist")
GRAPH_OPTIONS = (
    "pos",
    "layout",
    "vertex_labels",
    "edge_labels",
    "vertex_color",
    "vertex_shape",
    "edge_style",
    *_NUMERIC_OPTIONS,
)
#: Options of Sage's plots that a picture cannot follow, with what to do.
_REFUSED = {
    **dict.fromkeys(
        ("edge_color", "edge_colors", "color_by_label", "vertex_colors", "partition"),
        "the hues show the classes; choose them with colors",
    ),
    **dict.fromkeys(
        ("edge_styles", "edge_thicknesses"), "all edges take one edge_style and edge_thickness"
    ),
    "label_fontsize": "use fontsize",
    "legend_options": "the legend is part of the picture, and show_legend=False leaves it out",
}
#: Matplotlib's short and long names of the styles of a line.
_EDGE_STYLES = {"-": "solid", "--": "dashed", ":": "dotted", "-.": "dashdot"}
#: Matplotlib's names of the markers that can be filled.
_VERTEX_SHAPES = tuple("osDdph^v<>8H*")
#: The inches of the page, where the user gives no ``figsize``.
_DEFAULT_WIDTH = 8.8


class PlotOptions:
    """The options that the user has ``given`` to ``plot``, checked and sorted by their kinds.

    ``accepted`` names those that this picture takes, besides the options of Sage's ``show``.
    """

    def __init__(
        self, given: Mapping[str, Any], accepted: Sequence[str] = ("colors", *GRAPH_OPTIONS)
    ) -> None:
        """Sort the options into ``graph``, ``show`` and the hues, and refuse what is unknown or wrong.

        The legend is a part of our picture, so ``show_legend`` is not handed on to Sage.
        ``figsize`` and ``fontsize`` are read here, and handed on too. ``colors`` is checked only by
        ``hues``, since only a view knows which keys it needs.
        """
        _refuse_unknown_options(given, accepted)
        #: The graph options that are not ``None``.
        self.graph = {
            name: _read_graph_option(name, value)
            for name, value in given.items()
            if name in GRAPH_OPTIONS and value is not None
        }
        #: The options for Sage's ``show``.
        self.show = {
            name: value for name, value in given.items() if name not in (*accepted, "show_legend")
        }
        show_legend = given.get("show_legend")
        self.has_legend = show_legend is None or bool(show_legend)
        #: The inches that the picture should not be wider than, where it has a choice.
        self.width = _width(given.get("figsize"))

        font_size = given.get("fontsize")
        if font_size is not None and not (is_number(font_size) and font_size > 0):
            raise ValueError(f"fontsize must be a positive number, not {font_size!r}")

        self._colors = given.get("colors")
        #: Whether ``colors`` is a ``Family`` or a ``Series`` that was made from a list.
        self._colors_may_be_a_list = False
        if is_indexed_family(self._colors):
            self._colors = as_mapping(self._colors, "colors")
            self._colors_may_be_a_list = keys_are_positions(self._colors)

    def hues(self, keys: Sequence[Any]) -> list[str] | None:
        """Return the user's hue for each key, or ``None`` if the user has chosen no hues.

        Each hue has the form ``"#rrggbb"``. A dict is asked for the keys, a list gives its first
        entries, and a string is a list of one. A ``Family`` that was made from a list counts as
        that list if it has none of the keys, and otherwise as a dict. A missing key, too short a
        list and a value that is no color each raise a ``ValueError``.
        """
        colors = self._colors
        if colors is None:
            return None
        if self._colors_may_be_a_list and not any(key in colors for key in keys):
            colors = list(colors.values())
        if isinstance(colors, Mapping):
            for key in keys:
                if key not in colors:
                    raise ValueError(f"colors has no entry for {key!r}")
            return [_html_color(colors[key], "colors") for key in keys]
        colors = [colors] if isinstance(colors, str) else as_list(colors, "colors")
        if len(colors) < len(keys):
            raise ValueError(f"this picture needs {len(keys)} colors, and colors has {len(colors)}")
        return [_html_color(color, "colors") for color in colors[: len(keys)]]

    def hues_by_key_or_position(
        self, keys: Sequence[Any], positions: Sequence[int]
    ) -> list[str] | None:
        """Return the user's hues for some things, each of which has a key and a position.

        A dict is asked for the keys, unless it lacks one of them and has all the positions.
        """
        if self._has_hues_for(positions) and not self._has_hues_for(keys):
            return self.hues(positions)
        return self.hues(keys)

    def _has_hues_for(self, keys: Sequence[Any]) -> bool:
        """Return whether ``colors`` is a dict that has all these keys."""
        return isinstance(self._colors, Mapping) and all(key in self._colors for key in keys)


def _refuse_unknown_options(given: Mapping[str, Any], accepted: Sequence[str]) -> None:
    """Raise a ``TypeError`` for an option that neither the picture nor Sage's ``show`` takes.

    Sage lists the latter in ``SHOW_OPTIONS``. An option in ``_REFUSED`` is refused even if it is
    among them. ``sage_module`` imports a module of Sage.
    """
    show_options = sage_module("sage.plot.graphics", "plot").Graphics.SHOW_OPTIONS
    known = [*accepted, *show_options]
    for name in given:
        if name in _REFUSED:
            raise TypeError(f"plot() has no option {name!r}: {_REFUSED[name]}")
        if name not in known:
            close = get_close_matches(name, known, n=1, cutoff=0.75)
            hint = f" (did you mean {close[0]!r}?)" if close else ""
            raise TypeError(
                f"plot() has no option {name!r}{hint}; it takes {', '.join(accepted)}, "
                "and those of Sage's show(), such as figsize and title"
            )


def _read_graph_option(name: str, value: Any) -> Any:
    """Return the value of a graph option in the one form that the views expect, or refuse it.

    A value for which no rule is given here stays as it is: a dict for ``pos``, the name of a
    ``layout``, and a dict, a function or a truth value for the labels. The views check those when
    they use them.
    """
    if name in _NUMERIC_OPTIONS:
        if isinstance(value, str) or not hasattr(value, "__float__") or value < 0:
            raise ValueError(f"{name} must be a number that is not negative, not {value!r}")
        return float(value)
    if name == "edge_style":
        long_name = _EDGE_STYLES.get(str(value), value)
        return as_choice(long_name, name, tuple(_EDGE_STYLES.values()))
    if name == "vertex_shape":
        return as_choice(value, name, _VERTEX_SHAPES)
    if name == "vertex_color":
        return _html_color(value, name)
    if name == "pos":
        if is_indexed_family(value):
            return as_mapping(value, name)
        if not isinstance(value, Mapping):
            raise TypeError("pos must be a dict from vertex to a pair of coordinates")
    if name in ("vertex_labels", "edge_labels") and is_indexed_family(value):
        return as_dict_or_function(value, name)
    return value


def _width(figsize: Any) -> float:
    """Return the width in inches that ``figsize`` asks for. It is a width, a pair, or ``None``."""
    if figsize is None:
        return _DEFAULT_WIDTH
    if isinstance(figsize, (list, tuple)):
        return float(figsize[0])
    return float(figsize)


def _html_color(color: Any, option: str) -> str:
    """Return any of Sage's forms of a color as ``"#rrggbb"``. An error names the ``option``."""
    try:
        return str(sage_module("sage.plot.colors", "plot").Color(color).html_color())
    except (TypeError, ValueError):
        raise ValueError(
            f"{color!r} in {option} is no color; use one like 'red' or '#0072B2'"
        ) from None
