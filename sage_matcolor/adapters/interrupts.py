"""Holding back Ctrl-C and ``alarm()`` while Sage rewrites a matroid to find a rank.

Some of Sage's matroids change their own state for each rank: they pivot a matrix, or push a flow.
An interrupt in the middle would leave the user's object wrong for good. So for the length of such
a call the signal is *held*: a handler notes it, and it is raised again when the call has ended.
A signal mask will not do, since the signal then goes to another thread.

A signal has two handlers. The operating system calls the *true* one, which Sage's ``cysignals``
installs, and Python keeps a *record* of another. ``changesignal`` replaces both for a while.
``setsignal`` changes only Python's record.
"""

from __future__ import annotations

import signal
from collections.abc import Callable
from threading import current_thread, main_thread
from typing import Any, TypeVar

from cysignals.pysignals import changesignal, setsignal
from cysignals.signals import AlarmInterrupt

T = TypeVar("T")

#: The signal of Sage's ``alarm()``. Windows has none.
_ALARM = getattr(signal, "SIGALRM", signal.SIGINT)
#: The handler that holds signals, while a call of ``uninterrupted`` runs.
_holding_handler: Callable[[int, object], None] | None = None


def uninterrupted(call: Callable[[Any], T], argument: Any) -> T:
    """Return ``call(argument)``, and let an interrupt take effect only when that has ended.

    A second interrupt does not wait, so that a user can still stop a call that takes very long.
    """
    global _holding_handler
    if current_thread() is not main_thread():  # Python handles signals in the main thread alone
        return call(argument)
    held_signal: int | None = None

    def hold(number: int, frame: object) -> None:
        nonlocal held_signal
        if held_signal is not None:
            held_signal = None  # so that it is not raised again below
            raise KeyboardInterrupt
        held_signal = number

    if signal.getsignal(_ALARM) is signal.SIG_DFL:
        # At its end, ``changesignal`` puts back Python's record a moment before the true handler.
        # Were that record the default, an alarm that another thread takes in that moment would end
        # the process.
        setsignal(_ALARM, _on_alarm_between_handlers)
    try:
        _holding_handler = hold
        with changesignal(signal.SIGINT, hold), changesignal(_ALARM, hold):
            return call(argument)
    finally:
        _holding_handler = None
        if held_signal is not None:
            signal.raise_signal(held_signal)


def _on_alarm_between_handlers(number: int, frame: object) -> None:
    """Handle an alarm that came in the moment in which ``uninterrupted`` changed the handlers.

    While that call still runs, the alarm is held, since an exception would leave the handlers half
    restored. Afterwards it raises ``AlarmInterrupt``, as Sage's own handler does.
    """
    if _holding_handler is None:
        raise AlarmInterrupt
    _holding_handler(number, frame)
