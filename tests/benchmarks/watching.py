"""Several kinds of truck, the fleet on the canvas, and its lesson."""

import time
import timeit
from functools import partial

import numpy as np

from designer import evaluate, load
from designer.assets import RESOURCES
from designer.model import edits
from designer.model.truck_kinds import without_kind
from designer.training.lessons import lesson_for
from designer.training.wording import Wording
from tests.benchmarks.timing import shown
from tests.benchmarks.window import opened, wait

_SECONDS_WATCHED = 5


def _processor_time(work, repeats=1):
    return min(timeit.repeat(work, timer=time.process_time, repeat=repeats, number=1))


def watching():
    three = load(RESOURCES / "examples" / "9-three-kinds-of-truck.toml")
    one = without_kind(without_kind(three, 2), 1)
    times = [_processor_time(partial(evaluate, design), 15) for design in (three, one)]
    yield (
        "Evaluate the example with three kinds of truck",
        f"{shown(times[0])} of processor time",
        f"with one kind: {shown(times[1])}",
    )
    regional = load(RESOURCES / "examples" / "7-regional-warehouse.toml")
    lesson = _processor_time(partial(lesson_for, "fleet", regional, Wording()))
    yield (
        "Prepare the lesson on waiting, regional example",
        f"{shown(lesson)} of processor time",
        "",
    )
    yield from _fifty_trucks(
        edits.changed(regional, {"operations.moves_per_day": 11_000, "operations.hours_per_day": 8})
    )


def _fifty_trucks(design):
    """The frames that the canvas paints in the middle of the day, by its own timer."""
    from designer.gui.workers import wait_for_jobs
    from designer.work.fleet.model import FleetModel
    from designer.work.measurement import measure

    with opened(design) as window:
        window.watch.open(FleetModel.of(measure(design), days=1), (50,))
        player, painted = window.watch.player, []
        wait(60, lambda: player.showing)
        player.go_to(4 * 3600)
        window.canvas.layers.append(lambda _dot: painted.append(time.perf_counter()) or [])

        def frames():
            painted.clear()
            before = time.thread_time()
            wait(_SECONDS_WATCHED)
            each = shown((time.thread_time() - before) / len(painted))
            return (
                f"{1 / np.diff(painted).mean():.0f} frames a second, each {each} of processor time"
            )

        at_first = frames()
        wait(120, lambda: wait_for_jobs(0))
        yield "Watch 50 trucks, regional example", frames(), "target 30 frames a second"
        yield "The same just after opening it, while advice is worked out", at_first, ""
