"""Jobs done side by side, by the caller and by helper processes.

The caller works through its own jobs in order, and helpers take those that it has not reached. So
the results are the same with any number of helpers, and work that is soon over starts none.
"""

import math
import os
import re
import threading
import time
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, wait
from contextlib import closing, suppress
from dataclasses import dataclass, field
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, Generic

from designer.cores.helper import Helper, Job, NotDone, Result
from designer.model.errors import InputError, quoted
from designer.model.progress import Progress

# Each helper takes about 100 MB, and few searches have more jobs than this.
_MOST_CORES = 8
_SECONDS_ALONE = 0.1
_IDLE_SECONDS = 60.0
_SECONDS_BETWEEN_REPORTS = 0.02


@dataclass(frozen=True)
class _Task(Generic[Result]):
    """A job on offer. The caller claims it by cancelling its future, a helper by running that."""

    job: Job[Result]
    unwanted: threading.Event
    future: Future[Result] = field(default_factory=Future)


class _Helpers:
    """The helper processes. Each has a thread here that feeds it from the one queue."""

    def __init__(self) -> None:
        self.most = 0
        self.running = 0
        self.tasks: SimpleQueue[_Task[Any]] = SimpleQueue()
        self._lock = threading.Lock()

    def start(self, wanted: int, module: str) -> None:
        with self._lock:
            while self.running < min(wanted, self.most):
                self.running += 1
                threading.Thread(target=self._feed, args=[module], daemon=True).start()

    def _feed(self, module: str) -> None:
        with suppress(OSError), closing(Helper(module)) as helper, suppress(Empty):
            while helper.is_ready(wait=True):
                task = self.tasks.get(timeout=_IDLE_SECONDS)
                if task.future.set_running_or_notify_cancel():
                    try:
                        task.future.set_result(helper.run(task.job, task.unwanted.is_set))
                    except Exception:
                        task.future.set_exception(NotDone())
            self.most -= 1  # It could not start, or was killed. Another would fare no better.
        with self._lock:
            self.running -= 1


_helpers = _Helpers()


def use_cores(count: int | None = None) -> None:
    """Lets work use `count` cores: by default what AISLE_DESIGNER_CORES says, or else all.

    Only our own programs call this. A helper imports the main script again, and a script that uses
    the package may not be written for that.
    """
    _helpers.most = min(count or _cores_allowed(), _MOST_CORES) - 1


def _cores_allowed() -> int:
    if asked := os.environ.get("AISLE_DESIGNER_CORES", "").strip():
        if not re.fullmatch("[1-9][0-9]{0,2}", asked):
            raise InputError(f"AISLE_DESIGNER_CORES must be from 1 to 999, not {quoted(asked)}")
        return int(asked)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def side_by_side(jobs: Sequence[Job[Result]], progress: Progress) -> Iterator[Result]:
    """Yields the jobs' results in order, and reports the share of them yielded."""
    unwanted = threading.Event()
    tasks = [_Task(job, unwanted) for job in jobs]
    unclaimed = deque(range(len(tasks)))
    own_results: dict[int, Result] = {}
    share_at = time.monotonic() + (0 if _helpers.running else _SECONDS_ALONE)
    yielded = 0

    def report(_share_of_job: float = 0.0) -> None:
        nonlocal share_at
        progress(yielded / len(tasks))
        if _helpers.most > 0 and unclaimed and time.monotonic() >= share_at:
            share_at = math.inf
            for number in unclaimed:
                _helpers.tasks.put(tasks[number])
            _helpers.start(len(unclaimed), _module_of(jobs[-1]))

    try:
        for yielded, task in enumerate(tasks):
            while yielded not in own_results and not task.future.done():
                if not unclaimed:
                    report()
                    wait([task.future], _SECONDS_BETWEEN_REPORTS)
                elif tasks[number := unclaimed.popleft()].future.cancel():
                    report()
                    own_results[number] = jobs[number](report)
            if yielded in own_results:
                yield own_results.pop(yielded)
            else:
                yield task.job(report) if task.future.exception() else task.future.result()
    finally:
        unwanted.set()
        for task in tasks:
            task.future.cancel()


def _module_of(job: Job[Result]) -> str:
    return (job.func if isinstance(job, partial) else job).__module__
