"""Prints measured times beside their targets. Give names to run only some of the groups."""

import sys

from tests.benchmarks import (
    drawings,
    engine,
    fleet,
    history,
    location_tables,
    rack_rows,
    saved_work,
    underlay,
    watching,
    window,
)
from tests.benchmarks.timing import in_own_process

GROUPS = {
    group.__name__: group
    for group in [
        engine.evaluator,
        engine.at_scale,
        engine.growth,
        rack_rows.rack_rows,
        engine.simulation,
        fleet.fleet,
        engine.searching,
        engine.advice,
        engine.exports,
        engine.workbook,
        engine.largest_workbook,
        engine.demand,
        drawings.import_drawing,
        history.replay,
        location_tables.location_tables,
        saved_work.saved_work,
        underlay.tracing,
        window.dragging,
        window.examples_dragging,
        window.block_dragging,
        window.row_dragging,
        watching.watching,
        window.large_site,
        window.limits,
        window.start_up,
    ]
}
# It takes over a minute.
ONLY_BY_NAME = {"largest_workbook"}


if __name__ == "__main__":
    names = sys.argv[1:] or [name for name in GROUPS if name not in ONLY_BY_NAME]
    if unknown := set(names) - set(GROUPS):
        sys.exit(f"No such group: {', '.join(unknown)}. Choose from {', '.join(GROUPS)}.")
    print("| What | Measured | Baseline or target |\n|---|---|---|")
    for name in names:
        for row in in_own_process(list, GROUPS[name]):
            print("|", " | ".join(row), "|", flush=True)
