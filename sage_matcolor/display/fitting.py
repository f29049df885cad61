"""A picture whose labels and lines grow and shrink with its ``figsize``."""

from __future__ import annotations

from typing import Any

from ..support.sage_env import sage_module

#: Sage fits the axes into the figure with this margin, in inches.
MARGIN = 0.3
FONT_SIZE = 10

_Graphics: Any = sage_module("sage.plot.graphics", "plot").Graphics


class Picture(_Graphics):
    """Sage ``Graphics`` that were laid out for ``natural``, a width and a height in inches."""

    natural = (1.0, 1.0)

    def matplotlib(self, *arguments: Any, **options: Any) -> Any:
        (width, height), wanted = self.natural, options.get("figsize")
        scale = 1.0
        if wanted is not None and not isinstance(wanted, (list, tuple)):  # a width
            scale = max(0.05, (float(wanted) - MARGIN) / width)
            options["figsize"] = [float(wanted), scale * height + MARGIN]
        elif wanted is not None:
            scale = max(
                0.05, min((float(wanted[0]) - MARGIN) / width, (float(wanted[1]) - MARGIN) / height)
            )
        figure = super().matplotlib(*arguments, **options)
        axes = options.get("sub") or figure.axes[-1]
        for text in axes.texts:
            text.set_fontsize(float(options.get("fontsize") or scale * text.get_fontsize()))
        for artist in (*axes.lines, *axes.patches):
            artist.set_linewidth(scale * artist.get_linewidth())
            if hasattr(artist, "set_mutation_scale"):  # an arrow, which stops short of its vertex
                artist.set_mutation_scale(scale * artist.get_mutation_scale())
                artist.shrinkA, artist.shrinkB = scale * artist.shrinkA, scale * artist.shrinkB
        for markers in axes.collections:
            markers.set_sizes(scale**2 * markers.get_sizes())
        return figure
