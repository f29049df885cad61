"""Keeping Python's garbage collector on the main thread while an executor works for us.

The collector runs on whichever thread allocates. Off the main thread it kills the process if it
frees a PARI object, such as an element of ``GF(5**10)``. The package starts no threads, but an
executor has some in the user's process, which send our tasks and receive their results.

So while the package has control, the automatic collector is *paused*, and the main thread collects
in its place. Whenever control goes back to the user, the collector is as the user had it.
"""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Callable, Generator
from threading import current_thread, main_thread
from typing import TypeVar

T = TypeVar("T")

#: As in Python's own rule, the slow collection of all generations waits until the heap has grown so.
_GROWTH_BETWEEN_FULL_COLLECTIONS = 1.25

_is_paused = False
_blocks_after_full_collection: int | None = None


def with_collector_paused(items: Generator[T, None, None]) -> Generator[T, None, None]:
    """Yield the items, with the collector paused while each is made, but not while it is used.

    However this ends, ``items`` is closed under a pause too, since its cleanup may use the executor.

    An item is made before the ``yield``, so the pause is over when the caller gets it.
    """
    try:
        while True:
            try:
                yield _call_paused(items.__next__)
            except StopIteration:
                return
    finally:
        _call_paused(items.close)


def _call_paused(function: Callable[[], T]) -> T:
    """Return ``function()``, during which no thread collects unless it asks to.

    Only the main thread pauses, so no lock is needed. On another thread there is nothing to gain.
    A collector that is off already, by the user or by an outer pause, is left off.
    """
    global _is_paused
    if not gc.isenabled() or current_thread() is not main_thread():
        return function()
    try:
        _is_paused = True
        gc.disable()
        result = function()
        collect_if_due()
        return result
    finally:  # Python looks for a Ctrl-C only after a call, so none can skip these two lines
        _is_paused = False
        gc.enable()


def collect_if_due(status: str = "") -> None:
    """Do the work of the paused collector. A ``Monitor`` can call this as its progress report.

    A collection is due at half of Python's threshold. The other half is room for what the
    executor's threads allocate when the pause is over.

    The young generations are collected each time, and all of them only once the heap has grown
    enough since the last full collection, or since the first collection here. ``status`` is the text
    of a progress report, and is ignored.
    """
    global _blocks_after_full_collection
    if not _is_paused or current_thread() is not main_thread():
        return
    threshold = gc.get_threshold()[0]
    if threshold == 0 or gc.get_count()[0] <= threshold // 2:  # 0 means "never collect"
        return
    gc.collect(1)
    blocks = sys.getallocatedblocks()
    if _blocks_after_full_collection is None:
        _blocks_after_full_collection = blocks
    elif blocks > _GROWTH_BETWEEN_FULL_COLLECTIONS * _blocks_after_full_collection:
        gc.collect()
        _blocks_after_full_collection = sys.getallocatedblocks()


def _resume_in_child() -> None:
    """End the pause in a worker that was forked during it, and would keep it for life."""
    global _is_paused
    if _is_paused:
        _is_paused = False
        gc.enable()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_resume_in_child)
