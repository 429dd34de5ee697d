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
        if not _process().is_ready():
            return None
        job = partial(measure_in_full, _without_listed_codes(layout), None, calibration=calibration)
        return _for_layout(_process().run(job), layout)
    except (NotDone, OSError):
        return None
    finally:
        _in_use.release()


def _without_listed_codes(layout: Layout) -> Layout:
    """They change no figure, and sending 100,000 of them would hold up the window."""
    if not layout.locations.table:
        return layout
    scheme = layout.locations.model_copy(update={"table": None})
    return layout.model_copy(update={"locations": scheme})


def _for_layout(measurement: Measurement, layout: Layout) -> Measurement:
    """Puts the layout and its codes back, in place, since a copy would forget its checks."""
    site = measurement.plan.site.model_copy(update={"locations": layout.locations})
    vars(measurement)["layout"], vars(measurement.plan)["site"] = layout, site
    return measurement


def measure_dragged(
    layout: Layout, plan: FloorPlan, calibration: Effort, progress: Progress
) -> Measurement:
    """Only for layouts that take a moment, since the process cannot be interrupted."""
    return measure_apart(layout, calibration) or measure_in_full(
        layout, plan, progress, calibration
    )
