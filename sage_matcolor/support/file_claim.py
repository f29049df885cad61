"""The sole use of a checkpoint file, against other processes and within this one.

A *claim* is an open file that nobody else may use. Other processes are kept out by the system's
lock. That lock does not keep a process from itself, so this module also has a table of its claims.

A sweep *pauses* its claim while the body of the user's loop runs. If Ctrl-C or an error breaks that
loop off, the sweep may stay open for ever, kept alive by the traceback. Its claim is then
*abandoned*, and gives way to a new one.
"""

from __future__ import annotations

import gc
import os
import sys
import warnings
from contextlib import suppress
from threading import RLock
from typing import NamedTuple
from weakref import WeakValueDictionary


class _FileInProcess(NamedTuple):
    """A key of the table. It names the process, because a forked worker inherits the table."""

    process: int
    device: int
    inode: int


_CLAIMS: WeakValueDictionary[_FileInProcess, Claim] = WeakValueDictionary()
_CLAIMS_LOCK = RLock()


def _last_uncaught() -> object:
    """Return the last exception that reached the prompt, or the end of a notebook's cell."""
    return getattr(sys, "last_value", None)


def _key(status: os.stat_result) -> _FileInProcess:
    return _FileInProcess(os.getpid(), status.st_dev, status.st_ino)


def _holder(path: str) -> Claim | None:
    """Return the claim of this process that holds the file, if there is one.

    A file that cannot be found has none, and a released claim, whose file is closed, does not
    count.
    """
    try:
        status = os.stat(path)
    except OSError:
        return None
    holder = _CLAIMS.get(_key(status))
    if holder is None or holder.file.closed:
        return None
    return holder


def _make_way(path: str) -> None:
    """Release an abandoned claim of this process on the file. Raise if it has one that is in use.

    A sweep that nobody can reach may still hold its claim until it is collected, so the holder is
    looked up again after a collection.
    """
    if _holder(path) is not None:
        gc.collect()  # which closes a sweep that nobody can reach
    holder = _holder(path)
    if holder is None:
        return
    if not holder.is_abandoned():
        raise ValueError(
            f"the checkpoint {path} is in use by another sweep of this session; "
            "go on with that one, or close() it"
        )
    holder.release()


class Claim:
    """Opens ``file`` for reading and appending, or raises a ``ValueError`` if it is in use."""

    def __init__(self, path: str) -> None:
        """Open and lock the file, and enter the claim in the table, which does not keep it alive."""
        self._path = path
        self._is_paused = False
        self._uncaught_before_pause: object = None
        with _CLAIMS_LOCK:
            # Before the file is opened: closing any handle of it would drop the other claim's lock.
            _make_way(path)
            self.file = open(path, "a+b")  # noqa: SIM115 (it lives until release())
            self._lock_out_other_processes()
            _CLAIMS[_key(os.fstat(self.file.fileno()))] = self

    def _lock_out_other_processes(self) -> None:
        """Take the system's lock, where there is one. Raise if another process has it.

        ``LOCK_NB`` makes the call fail rather than wait. Which of the two errors it then raises
        depends on the system. On Windows, and on a drive without locks, other processes are not
        kept out.
        """
        if sys.platform == "win32":
            return
        import fcntl

        try:  # a lock of the process, so that forked workers do not keep it after a kill
            fcntl.lockf(self.file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            self.file.close()
            raise ValueError(
                f"the checkpoint {self._path} is in use by another sweep or proof"
            ) from None
        except OSError as error:  # as on many network drives
            warnings.warn(
                f"the checkpoint {self._path} cannot be locked ({error.strerror}), "
                "so take care that no other process uses it at the same time",
                stacklevel=3,
            )

    def pause(self) -> None:
        """Note that the user's code runs from now on."""
        self._is_paused = True
        self._uncaught_before_pause = _last_uncaught()

    def resume(self) -> None:
        """Note that the sweep goes on. Raise if another sweep has taken the file meanwhile."""
        self._is_paused = False
        self._uncaught_before_pause = None
        if self.file.closed:
            raise ValueError(f"the checkpoint {self._path} was taken over by another sweep")

    def is_abandoned(self) -> bool:
        """Return whether an exception has reached the prompt since the claim was paused."""
        return self._is_paused and _last_uncaught() is not self._uncaught_before_pause

    def release(self) -> None:
        """Write the file through to the disk and close it, which drops the lock."""
        if not self.file.closed:
            with suppress(OSError):  # some drives cannot; every line has been flushed already
                os.fsync(self.file.fileno())
            self.file.close()
