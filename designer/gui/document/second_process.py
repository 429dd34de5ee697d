"""Measures dragged layouts in a process of its own.

A thread would get the interpreter only between frames, and its numbers would trail a drag by half a
second. Whenever the process is not ready, the caller measures for itself.
"""

import threading
from contextlib import suppress
from functools import cache, partial

from designer.cores.helper import Helper, NotDone
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.plan.floor_plan import FloorPlan
from designer.work.labour import Effort
from designer.work.measurement import UNCALIBRATED, Measurement, measure_in_full

_in_use = threading.Lock()


@cache
def _process() -> Helper:
    return Helper(Measurement.__module__)


def start_second_process() -> None:
    if _in_use.acquire(blocking=False):
        with suppress(OSError):
            _process()
        _in_use.release()


def measure_apart(layout: Layout, calibration: Effort = UNCALIBRATED) -> Measurement | None:
    """None while the process is starting, busy for another window, or gone."""
    if not _in_use.acquire(blocking=False):
        return None
    try:
        job = partial(measure_in_full, layout, None, calibration=calibration)
        return _process().run(job) if _process().is_ready() else None
    except (NotDone, OSError):
        return None
    finally:
        _in_use.release()


def measure_dragged(
    layout: Layout, plan: FloorPlan, calibration: Effort, progress: Progress
) -> Measurement:
    """Only for layouts that take a moment, since the process cannot be interrupted."""
    return measure_apart(layout, calibration) or measure_in_full(
        layout, plan, progress, calibration
    )
