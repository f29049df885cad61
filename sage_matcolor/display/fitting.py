"""A picture whose labels and lines grow and shrink with its ``figsize``.

Sage scales the coordinates to the figure, but keeps the sizes of texts, lines and markers. Our
pictures give each label just the room that it needs, so in a smaller figure the labels would overlap.
"""

from __future__ import annotations

from typing import Any

from ..support.sage_env import sage_module

#: Sage fits the axes into the figure with this margin, in inches.
MARGIN = 0.3
FONT_SIZE = 10
#: A figure that is hardly larger than its margin still gets a positive scale.
_LEAST_SCALE = 0.05

_Graphics: Any = sage_module("sage.plot.graphics", "plot").Graphics


class Picture(_Graphics):
    """Sage ``Graphics`` that were laid out for ``natural``, a width and a height in inches."""

    natural = (1.0, 1.0)

    def matplotlib(self, *arguments: Any, **options: Any) -> Any:
        """Return Sage's Matplotlib figure, with all that is in it scaled to fit ``figsize``.

        That option is a width and a height, or a width alone. Then the height follows in proportion.
        """
        width, height = self.natural
        figsize = options.get("figsize")
        if figsize is None:
            scale = 1.0
        elif isinstance(figsize, (list, tuple)):
            scale = min(_scale_to_fit(width, figsize[0]), _scale_to_fit(height, figsize[1]))
        else:
            scale = _scale_to_fit(width, figsize)
            options["figsize"] = [float(figsize), scale * height + MARGIN]
        figure = super().matplotlib(*arguments, **options)
        axes = options.get("sub") or figure.axes[-1]  # Sage passes "sub" in an array of pictures
        _rescale(axes, scale, options.get("fontsize"))
        return figure


def _scale_to_fit(extent: float, inches: Any) -> float:
    """Return the factor by which ``extent`` fills so many inches of a figure, less its margin."""
    return max(_LEAST_SCALE, (float(inches) - MARGIN) / extent)


def _rescale(axes: Any, scale: float, font_size: Any) -> None:
    """Scale the texts, lines and markers in Matplotlib's ``axes``.

    If the user has given a ``font_size``, all texts get that size instead.
    """
    for text in axes.texts:
        text.set_fontsize(float(font_size or scale * text.get_fontsize()))
    for artist in (*axes.lines, *axes.patches):
        artist.set_linewidth(scale * artist.get_linewidth())
        if hasattr(artist, "set_mutation_scale"):  # an arrow, which stops short of its ends
            artist.set_mutation_scale(scale * artist.get_mutation_scale())
            artist.shrinkA *= scale
            artist.shrinkB *= scale
    for markers in axes.collections:
        markers.set_sizes(scale**2 * markers.get_sizes())  # these sizes are areas
