"""The simulation of a fleet. Times are of the processor, which a busy machine upsets less."""

import contextlib
import io
import time
from datetime import datetime, timedelta
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from designer.cli import main
from designer.files.layout_file import save
from designer.model import edits
from designer.work.fleet.model import FleetModel
from designer.work.fleet.study import study_fleet
from designer.work.measurement import measure
from tests.benchmarks import designs, window
from tests.benchmarks.timing import in_own_process, peak_memory, seconds, shown
from tests.layouts import layout
from tests.sites import SITES

WEEK = 32_869


def processor_seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start


def a_week(passing_width):
    """Made-up times in lorry loads, as many as in a real week of the block-stacking store."""
    random = np.random.default_rng(1)
    lorries = np.sort(random.integers(0, 7 * 86_400, WEEK // 20))
    moments = np.sort(random.choice(lorries, WEEK)).tolist()
    rows = [f"{datetime(2026, 1, 5) + timedelta(seconds=each)},pick" for each in moments]
    with TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
        site, table = Path(folder, "site.toml"), Path(folder, "week.csv")
        save(edits.changed(SITES["block stacks"](), {"truck.passing_width": passing_width}), site)
        table.write_text("\n".join(["Time,Kind", *rows]))
        command = ["fleet", str(site), "--history", str(table), "--trucks", "40"]
        return f"{shown(processor_seconds(partial(main, command)))}, {peak_memory()}"


def sizing(design):
    return processor_seconds(lambda: study_fleet(FleetModel.of(measure(design))))


def with_simpy(jobs, day, trucks):
    """The same rules as processes and resources. Returns when each job starts."""
    import simpy

    clock = simpy.Environment()
    fleet = simpy.Resource(clock, trucks)
    stretches = [simpy.Resource(clock) for _ in range(jobs.stretches)]
    holds = [[] for _ in range(len(jobs))]
    for job, *hold in zip(*(column.tolist() for column in vars(jobs.holds).values()), strict=True):
        holds[job].append(hold)
    starts = []

    def work(job):
        with fleet.request() as truck:
            yield truck
            starts.append(clock.now)
            done = 0.0
            for stretch, start, end in holds[job]:
                yield clock.timeout(max(start - done, 0))
                with stretches[stretch].request() as turn:
                    yield turn
                    yield clock.timeout(end - start)
                done = end
            yield clock.timeout(max(jobs.seconds[job] - done, 0))

    def arrive():
        for job, second in zip(day.jobs.tolist(), day.arrivals.tolist(), strict=True):
            yield clock.timeout(max(second - clock.now, 0))
            clock.process(work(job))

    clock.process(arrive())
    clock.run()
    return starts


def _engines():
    design = edits.changed(SITES["regional"](), {"operations.moves_per_day": 30_000})
    fleet = FleetModel.of(measure(design), days=1).fleet
    (day,), runs = fleet.days, []
    ours = seconds(lambda: runs.append(fleet.engine.run(day, (60,))), 5)
    baseline = "install SimPy to compare"
    if find_spec("simpy"):
        theirs = seconds(lambda: runs.append(with_simpy(fleet.jobs, day, 60)), 3)
        np.testing.assert_allclose(runs[0].starts, runs[-1], atol=1e-3)
        baseline = f"SimPy, with equal starts: {shown(theirs)}, {theirs / ours:.0f}× as long"
    return "One day of 30,000 moves and 60 trucks in the regional example", shown(ours), baseline


def dragging():
    """The frames of a drag that begins while the fleet is being sized."""
    with window.opened(layout()) as shell:
        drag = partial(window.drag, shell, (31, 29.5), clock=time.thread_time)
        calm = drag((31, 8))[0]
        shell.commands["fleet"].trigger()
        window.wait(20, lambda: shell.fleet.worker.busy)
        window.wait(0.3)
        busy = drag((31, 8.7))[0]
    name = "Drag while the Fleet panel works, in processor time"
    return name, f"frame {shown(busy)}", f"panel closed: frame {shown(calm)}"


def fleet():
    yield (
        f"Read a week of {WEEK:,} moves, size its fleet and try 40 trucks",
        in_own_process(str, a_week, 3.3),
        "target 5 s, 500 MB",
    )
    yield "The same if no trucks can pass", in_own_process(str, a_week, 5.0), ""
    slowest, name = max((sizing(design), design.name) for design in designs.examples())
    yield (
        "Size the fleet and try eight, on the slowest example",
        f"{shown(slowest)}: {name}",
        "target 5 s",
    )
    yield _engines()
    yield in_own_process(tuple, dragging)
