"""How the time to build and measure a site grows with its rack rows."""

import statistics
from functools import partial

from designer import evaluate
from designer.model import edits
from designer.plan.build import unzoned_plan
from tests.benchmarks.timing import seconds, shown
from tests.rows import banks


def _seconds(work, count):
    """Every row is new each time, so that no run is reused."""
    site = banks(count)
    copies = (
        edits.changed(
            site, {"rack_rows": [row.model_dump(exclude={"id"}) for row in site.rack_rows]}
        )
        for _ in range(3)
    )
    return statistics.median(seconds(partial(work, copy)) for copy in copies)


def rack_rows():
    for what, work in [
        ("Aisles and racks of 2,000 rack rows", partial(unzoned_plan, draft=True)),
        ("The same with routes over open floor", unzoned_plan),
        ("Evaluate them", evaluate),
    ]:
        few, many = (_seconds(work, count) for count in (200, 2000))
        yield what, f"{shown(many)}, {many / few:.0f}× the time", f"200 rows: {shown(few)}"
