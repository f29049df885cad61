"""The options of a picture, as users type them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from typing import Any

from ..support.arguments import as_choice, as_list, is_number
from ..support.sage_env import sage_module

_NUMBERS = ("vertex_size", "edge_thickness", "loop_size", "arrowsize", "dist", "max_dist")
#: The options that Sage's graph plots have too.
OF_GRAPHS = (
    *(
        "pos",
        "layout",
        "vertex_labels",
        "edge_labels",
        "vertex_color",
        "vertex_shape",
        "edge_style",
    ),
    *_NUMBERS,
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
_STYLES = {"-": "solid", "--": "dashed", ":": "dotted", "-.": "dashdot"}


class Options:
    """``graph`` is for the views that draw one, and ``show`` for Sage's ``show``."""

    def __init__(
        self, given: Mapping[str, Any], accepted: Sequence[str] = ("colors", *OF_GRAPHS)
    ) -> None:
        shown = sage_module("sage.plot.graphics", "plot").Graphics.SHOW_OPTIONS
        for name in given:
            if name in _REFUSED:
                raise TypeError(f"plot() has no option {name!r}: {_REFUSED[name]}")
            if name not in accepted and name not in shown:
                close = get_close_matches(name, [*accepted, *shown], 1, 0.75)
                hint = f" (did you mean {close[0]!r}?)" if close else ""
                raise TypeError(
                    f"plot() has no option {name!r}{hint}; it takes {', '.join(accepted)}, "
                    "and those of Sage's show(), such as figsize and title"
                )
        self.graph = {k: v for k, v in given.items() if k in OF_GRAPHS and v is not None}
        self.show = {k: v for k, v in given.items() if k not in (*accepted, "show_legend")}
        self.has_legend = given.get("show_legend") is None or bool(given["show_legend"])
        size = given.get("figsize")
        #: The inches that the picture should not be wider than, where it has a choice.
        self.width = (
            8.8 if size is None else float(size[0] if isinstance(size, (list, tuple)) else size)
        )
        self._colors = given.get("colors")
        for name in self.graph.keys() & set(_NUMBERS):
            if (
                isinstance(size := self.graph[name], str)
                or not hasattr(size, "__float__")
                or size < 0
            ):
                raise ValueError(f"{name} must be a number that is not negative, not {size!r}")
            self.graph[name] = float(size)
        if (style := self.graph.get("edge_style")) is not None:
            self.graph["edge_style"] = as_choice(
                _STYLES.get(str(style), style), "edge_style", tuple(_STYLES.values())
            )
        if "vertex_shape" in self.graph:
            as_choice(self.graph["vertex_shape"], "vertex_shape", tuple("osDdph^v<>8H*"))
        if "vertex_color" in self.graph:
            self.graph["vertex_color"] = _html(self.graph["vertex_color"], "vertex_color")
        if (font := given.get("fontsize")) is not None and not (is_number(font) and font > 0):
            raise ValueError(f"fontsize must be a positive number, not {font!r}")
        if not isinstance(self.graph.get("pos", {}), Mapping):
            raise TypeError("pos must be a dict from vertex to a pair of coordinates")

    def has_hues_for(self, keys: Sequence[Any]) -> bool:
        return isinstance(self._colors, Mapping) and all(key in self._colors for key in keys)

    def hues(self, keys: Sequence[Any]) -> list[str] | None:
        """Return the user's hue for each key, or ``None`` if the user has chosen no hues."""
        if self._colors is None:
            return None
        if isinstance(self._colors, Mapping):
            missing = [key for key in keys if key not in self._colors]
            if missing:
                raise ValueError(f"colors has no entry for {missing[0]!r}")
            return [_html(self._colors[key]) for key in keys]
        colors = (
            [self._colors] if isinstance(self._colors, str) else as_list(self._colors, "colors")
        )
        if len(colors) < len(keys):
            raise ValueError(f"this picture needs {len(keys)} colors, and colors has {len(colors)}")
        return list(map(_html, colors[: len(keys)]))


def _html(color: Any, name: str = "colors") -> str:
    try:
        return str(sage_module("sage.plot.colors", "plot").Color(color).html_color())
    except (TypeError, ValueError):
        raise ValueError(
            f"{color!r} in {name} is no color; use one like 'red' or '#0072B2'"
        ) from None
