"""Measures dragged layouts in a process of its own.

A thread would get the interpreter only between frames, and its numbers would trail a drag by half a
second. Whenever the process is not ready, the caller measures for itself.
"""

import os
import signal
import threading
from contextlib import suppress
from functools import cache
from multiprocessing import get_context
from multiprocessing.connection import Connection

from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.plan.build import build_drawing
from designer.plan.floor_plan import FloorPlan
from designer.travel.measurement import Measurement

_in_use = threading.Lock()


class _Process:
    def __init__(self) -> None:
        # A fork would copy the locks that other threads hold.
        context = get_context("spawn")
        layouts, self._layouts = context.Pipe(duplex=False)
        self._answers, answers = context.Pipe(duplex=False)
        self._is_ready = False
        with layouts, answers:
            context.Process(target=_serve, args=(layouts, answers), daemon=True).start()

    def measure(self, layout: Layout) -> Measurement | None:
        self._is_ready = self._is_ready or (self._answers.poll() and self._answers.recv())
        if not self._is_ready:
            return None
        self._layouts.send(layout)
        answer: Measurement | None = self._answers.recv()
        return answer


def _serve(layouts: Connection, answers: Connection) -> None:
    """Until the window's end of a pipe closes, however the window ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):  # Where cores are few, the window comes first.
        os.nice(5)
    with suppress(EOFError, OSError):
        answers.send(True)
        while True:
            layout, answer = layouts.recv(), None
            with suppress(Exception):  # The caller then meets the same error, and reports it.
                answer = Measurement.of(layout, build_drawing(layout))
            answers.send(answer)


@cache
def _process() -> _Process:
    return _Process()


def start_second_process() -> None:
    if _in_use.acquire(blocking=False):
        with suppress(OSError):
            _process()
        _in_use.release()


def measure_apart(layout: Layout) -> Measurement | None:
    """None while the process is starting, busy for another window, or gone."""
    if not _in_use.acquire(blocking=False):
        return None
    try:
        return _process().measure(layout)
    except (EOFError, OSError):
        return None
    finally:
        _in_use.release()


def measure_dragged(layout: Layout, plan: FloorPlan, progress: Progress) -> Measurement:
    """Only for layouts that take a moment, since the process cannot be interrupted."""
    return measure_apart(layout) or Measurement.of(layout, plan, progress)
