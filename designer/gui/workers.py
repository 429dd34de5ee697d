"""Background work where the latest request wins."""

import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from designer.model.errors import InputError
from designer.model.progress import Progress

# A job returns one result, or yields many.
Job = Callable[[Progress], Any]
_SECONDS_BETWEEN_REPORTS = 0.08
_LONGEST_COURTESY_SECONDS = 0.015
_SECONDS_TO_WIND_UP = 0.2
# A drag counts as over when the mouse has rested this long.
_DRAG_REST_SECONDS = 0.1
# Frames may follow each other with no gap, and an urgent job must keep up even then.
_URGENT_TURN_SECONDS = 0.003
# Starting a thread for each move of a drag would cost a tenth of the frame.
_IDLE_THREAD_SECONDS = 0.15
_window_at_ease = threading.Event()
_window_at_ease.set()
_drag_ends_at = 0.0


def note_drag() -> None:
    """Call on each move. All but urgent jobs wait until the mouse rests."""
    global _drag_ends_at
    _drag_ends_at = time.monotonic() + _DRAG_REST_SECONDS


@contextmanager
def workers_giving_way() -> Iterator[None]:
    """For the work of one frame. Sharing the interpreter lock would make it take twice as long."""
    _window_at_ease.clear()
    try:
        yield
    finally:
        _window_at_ease.set()


class _Cancelled(Exception):
    pass


class Worker(QObject):
    """Runs one job at a time. Nothing from a cancelled or replaced job is ever delivered.

    A job gives way to the window's frames. Unless it `is_urgent`, it also waits for a drag to rest.
    """

    produced = Signal(object)
    progressed = Signal(float)
    finished = Signal()
    busy_changed = Signal()
    failed = Signal(str)
    _posted = Signal(int, object)

    def __init__(self, parent: QObject, is_urgent: bool = False) -> None:
        super().__init__(parent)
        self._is_urgent = is_urgent
        self._busy = self._retired = False
        self._lock = threading.Condition()
        self._unpaused = threading.Event()
        self._thread: threading.Thread | None = None
        self._waiting: tuple[int, Job] | None = None
        self._latest = self._oldest_wanted = 0
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._busy

    def _set_busy(self, busy: bool) -> None:
        if busy != self._busy:
            self._busy = busy
            self.busy_changed.emit()

    def start(self, job: Job, after_current: bool = False) -> None:
        """With `after_current`, a job under way still finishes and delivers its result."""
        if self._retired:
            return
        if not after_current:
            self.cancel()
        self._latest += 1
        self._set_busy(True)
        self._unpaused.set()
        with self._lock:
            self._waiting = (self._latest, job)
            self._lock.notify()
            if not self._thread:
                self._thread = threading.Thread(target=self._serve, name="worker", daemon=True)
                self._thread.start()

    def cancel(self) -> None:
        self._oldest_wanted = self._latest + 1
        self._set_busy(False)
        self._unpaused.set()

    @property
    def paused(self) -> bool:
        return self.busy and not self._unpaused.is_set()

    def pause(self, paused: bool) -> None:
        if paused:
            self._unpaused.clear()
        else:
            self._unpaused.set()

    def stop(self) -> None:
        """Cancel, and take no more work. A job stuck inside a library is left to end alone."""
        _stop([self])

    def _serve(self) -> None:
        while True:
            with self._lock:
                if self._is_urgent:
                    self._lock.wait_for(
                        lambda: self._waiting or self._retired, _IDLE_THREAD_SECONDS
                    )
                waiting = self._waiting
                self._waiting = None
                if not waiting:
                    self._thread = None
                    return
            with suppress(RuntimeError):  # Raised by posting, once the window has been deleted.
                self._run(*waiting)

    def _run(self, number: int, job: Job) -> None:
        due = {"progress": 0.0, "result": 0.0, "courtesy": 0.0}

        def is_due(kind: str) -> bool:
            if (now := time.monotonic()) < due[kind]:
                return False
            due[kind] = now + _SECONDS_BETWEEN_REPORTS
            return True

        def progress(share: float) -> None:
            self._unpaused.wait()
            while not self._is_urgent and time.monotonic() < _drag_ends_at:
                if number < self._oldest_wanted:
                    raise _Cancelled
                time.sleep(_DRAG_REST_SECONDS / 4)
            if time.perf_counter() >= due["courtesy"] and not _window_at_ease.is_set():
                _window_at_ease.wait(_LONGEST_COURTESY_SECONDS)
                due["courtesy"] = time.perf_counter() + (
                    _URGENT_TURN_SECONDS if self._is_urgent else 0
                )
            if number < self._oldest_wanted:
                raise _Cancelled
            if is_due("progress"):
                self._posted.emit(number, ("progress", share))

        try:
            progress(0.0)
            result = job(progress)
            if isinstance(result, Iterator):
                results, result = result, None
                for result in results:
                    if is_due("result"):
                        self._posted.emit(number, ("result", result))
            self._posted.emit(number, ("last", result))
        except _Cancelled:
            pass
        except Exception as error:
            self._posted.emit(number, ("error", error))

    def _deliver(self, number: int, message: tuple[str, Any]) -> None:
        kind, value = message
        if number < self._oldest_wanted:
            return
        if kind in ("last", "error") and number == self._latest:
            self._set_busy(False)
        if kind == "progress":
            self.progressed.emit(value)
        elif kind != "error":
            self.produced.emit(value)
        elif isinstance(value, InputError):
            self.failed.emit(str(value))
        if kind in ("last", "error") and not self.busy:
            self.finished.emit()
        if kind == "error" and not isinstance(value, InputError):
            raise value


def stop_workers(owner: QObject) -> None:
    _stop(list(owner.findChildren(Worker)))


def _stop(workers: list[Worker]) -> None:
    for worker in workers:
        worker._retired = True
        worker.cancel()
        with worker._lock:
            worker._lock.notify()
    deadline = time.monotonic() + _SECONDS_TO_WIND_UP
    for worker in workers:
        if thread := worker._thread:
            thread.join(max(deadline - time.monotonic(), 0))


def leave_workers_behind(status: int) -> int:
    """Ends the process now if a job is stuck. Python's own exit could crash under it."""
    if any(thread.name == "worker" for thread in threading.enumerate()):
        for stream in filter(None, (sys.stdout, sys.stderr)):
            stream.flush()
        os._exit(status)
    return status
