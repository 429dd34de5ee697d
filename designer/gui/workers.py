"""Background work where the latest request wins."""

import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from designer.model.errors import InputError
from designer.model.progress import Progress

# A job returns one result, or yields many.
Job = Callable[[Progress], Any]
_SECONDS_BETWEEN_REPORTS = 0.08
_LONGEST_WAIT_FOR_A_FRAME = 0.015
_SECONDS_TO_WIND_UP = 0.2
# A drag counts as over when the mouse has rested this long.
_DRAG_REST_SECONDS = 0.1
# Frames may follow each other with no gap, and an urgent job must keep up even then.
_URGENT_TURN_SECONDS = 0.003
_between_frames = threading.Event()
_between_frames.set()
_drag_ends_at = 0.0
_unfinished: dict[Future[None], "Worker"] = {}


def note_drag() -> None:
    """Call on each move. All but urgent jobs wait until the mouse rests."""
    global _drag_ends_at
    _drag_ends_at = time.monotonic() + _DRAG_REST_SECONDS


@contextmanager
def workers_giving_way() -> Iterator[None]:
    """Holds jobs back during a frame, which takes twice as long if they share the interpreter."""
    _between_frames.clear()
    try:
        yield
    finally:
        _between_frames.set()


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
    _posted = Signal(int, object)  # A job's number, and a function for the window's thread to call.

    def __init__(self, parent: QObject, is_urgent: bool = False) -> None:
        super().__init__(parent)
        self._is_urgent = is_urgent
        self.busy = self._is_stopped = False
        self._thread = ThreadPoolExecutor(max_workers=1)
        self._unpaused = threading.Event()
        self._latest = self._oldest_wanted = 0
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def _set_busy(self, busy: bool) -> None:
        if busy != self.busy:
            self.busy = busy
            self.busy_changed.emit()

    def start(self, job: Job, after_current: bool = False) -> None:
        """With `after_current`, a job under way still finishes and delivers its result."""
        if self._is_stopped:
            return
        if not after_current:
            self.cancel()
        self._latest += 1
        self._unpaused.set()
        future = self._thread.submit(self._run, self._latest, job)
        _unfinished[future] = self
        future.add_done_callback(_unfinished.pop)
        self._set_busy(True)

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
        self._is_stopped = True
        self.cancel()
        self._thread.shutdown(wait=False)
        wait_for_jobs(_SECONDS_TO_WIND_UP, of=self)

    def _run(self, number: int, job: Job) -> None:
        if number < self._latest:  # It was replaced while it waited for the thread.
            return
        last_posted = dict.fromkeys([self.progressed, self.produced], 0.0)
        turn_ends_at = 0.0

        def post(deliver: Callable[..., object], *values: object) -> None:
            with suppress(RuntimeError):  # Raised once the window has been deleted.
                self._posted.emit(number, partial(deliver, *values))

        def post_if_due(signal: Any, value: object) -> None:
            if time.monotonic() >= last_posted[signal] + _SECONDS_BETWEEN_REPORTS:
                last_posted[signal] = time.monotonic()
                post(signal.emit, value)

        def progress(share: float) -> None:
            nonlocal turn_ends_at
            self._unpaused.wait()
            while not self._is_urgent and time.monotonic() < _drag_ends_at:
                if number < self._oldest_wanted:
                    raise _Cancelled
                time.sleep(_DRAG_REST_SECONDS / 4)
            if time.perf_counter() >= turn_ends_at and not _between_frames.is_set():
                _between_frames.wait(_LONGEST_WAIT_FOR_A_FRAME)
                if self._is_urgent:
                    turn_ends_at = time.perf_counter() + _URGENT_TURN_SECONDS
            if number < self._oldest_wanted:
                raise _Cancelled
            post_if_due(self.progressed, share)

        try:
            progress(0.0)
            result = job(progress)
            if isinstance(result, Iterator):
                results, result = result, None
                for result in results:
                    post_if_due(self.produced, result)
            post(self._finish, number, result)
        except _Cancelled:
            pass
        except Exception as error:
            post(self._finish, number, error)

    def _deliver(self, number: int, deliver: Callable[[], None]) -> None:
        if number >= self._oldest_wanted:
            deliver()

    def _finish(self, number: int, outcome: object) -> None:
        if number == self._latest:
            self._set_busy(False)
        if isinstance(outcome, InputError):
            self.failed.emit(str(outcome))
        elif not isinstance(outcome, Exception):
            self.produced.emit(outcome)
        if not self.busy:
            self.finished.emit()
        if isinstance(outcome, Exception) and not isinstance(outcome, InputError):
            raise outcome


def wait_for_jobs(seconds: float, of: Worker | None = None) -> bool:
    """Whether the jobs of one worker, or of all, have ended in that time."""
    jobs = [job for job, worker in _unfinished.copy().items() if of in (None, worker)]
    return not wait(jobs, seconds).not_done


def stop_workers(owner: QObject) -> None:
    workers = list(owner.findChildren(Worker))
    for worker in workers:  # All at once, so that they wind up side by side.
        worker.cancel()
    for worker in workers:
        worker.stop()


def leave_workers_behind(status: int) -> int:
    """Ends the process now if a job is stuck, since Python's own exit would wait for it."""
    if not wait_for_jobs(0):
        for stream in filter(None, (sys.stdout, sys.stderr)):
            stream.flush()
        os._exit(status)
    return status
