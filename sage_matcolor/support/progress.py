"""The progress bar, from tqdm, which is loaded only once a bar is due."""

from __future__ import annotations

import sys
import warnings
from functools import cache
from time import monotonic
from typing import Any

#: A call that ends within so many seconds shows no bar, unless the user asks for one.
_DELAY = 2.0


def _is_watched() -> bool:
    """Return whether output goes to a terminal or a notebook."""
    ipython = sys.modules.get("IPython")
    in_notebook = ipython is not None and hasattr(ipython.get_ipython(), "kernel")
    return in_notebook or (sys.stderr is not None and sys.stderr.isatty())


@cache
def _tqdm_without_thread() -> Any:
    """Return a class of tqdm's bars that starts no monitor thread.

    Python's collector could run on that thread, and freeing a PARI object there kills the process.
    """
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # tqdm's advice to install ipywidgets
        from tqdm.auto import tqdm

    class TqdmWithoutThread(tqdm):
        monitor_interval = 0  # tqdm starts its thread only if this is not 0

    return TqdmWithoutThread


class Bar:
    """A progress bar, to be used in a ``with`` statement. ``style`` goes to tqdm.

    ``progress`` is the user's argument. With ``True`` the bar appears at once, and with ``False``
    never. With ``None`` it appears after a delay, if somebody is there to see it.
    """

    def __init__(self, progress: object, **style: Any) -> None:
        if progress not in (None, True, False):
            raise TypeError(f"progress must be None, True or False, not {progress!r}")
        self._is_forced = bool(progress)
        self._may_open = progress is None or self._is_forced
        self._started = monotonic()
        self._style = style
        self._bar: Any = None

    def show(self, text: str, done: int = 0) -> None:
        """Show the text and the number of items that are done, if the bar is due."""
        if self._may_open and (self._is_forced or monotonic() - self._started > _DELAY):
            self._may_open = False
            if self._is_forced or _is_watched():
                self._open(text, done)
        if self._bar is not None:
            self._bar.set_description_str(text, refresh=False)
            self._bar.update(done - self._bar.n)

    def _open(self, text: str, done: int) -> None:
        """Make tqdm's bar, with a clock that counts from the start of the call."""
        tqdm = _tqdm_without_thread()
        bar = tqdm(desc=text, initial=done, leave=False, miniters=0, **self._style)
        if not bar.disable:  # as TQDM_DISABLE asks
            bar.start_t -= monotonic() - self._started
            self._bar = bar

    def __enter__(self) -> Bar:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._bar is not None:
            self._bar.close()


def stage_bar(progress: object) -> Bar:
    """Return a bar for work of unknown length: it says what is going on, and for how long."""
    return Bar(progress, bar_format="{desc} [{elapsed}]")
