from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from scipy.sparse.csgraph import dijkstra

from designer import evaluate
from designer.advice.brief import Brief
from designer.advice.search import search
from designer.files import demand_table
from designer.model.patterns import FANS
from designer.plan.build import build_plan
from designer.simulation.run import Settings, simulate
from tests.benchmarks.timing import in_own_process, peak_memory, seconds, shown
from tests.grid import Grid
from tests.layouts import layout
from tests.sites import SITES

QUARTERS = (0.25, 0.5, 0.75)


def evaluator():
    site, longer = layout(40, 200, QUARTERS), layout(40, 2000, QUARTERS)
    grid = Grid(site, step=1)
    brute = seconds(partial(dijkstra, grid.graph, indices=list(grid.space)))
    ours = seconds(partial(evaluate, site), 300)
    baseline = f"Dijkstra between all {len(grid.space):,} locations: {shown(brute)}"
    yield (
        "Evaluate 40 aisles × 200, 3 inserted cross aisles",
        f"{shown(ours)}, {brute / ours:,.0f}× faster",
        baseline,
    )
    yield (
        "The same, aisles ten times as long",
        shown(seconds(partial(evaluate, longer), 300)),
        shown(ours),
    )
    yield from _sites()


def _sites():
    for name, about in [("block stacks", "19,512 pallets in lanes"), ("L-shaped", "open floor")]:
        site = SITES[name]()
        duration = shown(seconds(partial(evaluate, site), 30))
        yield f"Evaluate the example {site.name}, {about}", duration, "target 150 ms"


def growth():
    small, large = (seconds(partial(evaluate, layout(n, 200, QUARTERS)), 9) for n in (40, 400))
    yield (
        "Ten times as many aisles",
        f"{shown(large)}, {large / small:.0f}× the time",
        "100× the pairs of stretches",
    )


def _simulated(cycles):
    duration = seconds(partial(simulate, build_plan(layout()), Settings(cycles)))
    return f"{cycles / duration / 1e6:.1f} million a second, {peak_memory()}"


def simulation():
    few, many = (in_own_process(str, _simulated, cycles) for cycles in (10**6, 10**8))
    yield "Simulate 100 million cycles", many, f"1 million cycles: {few}"


def searching():
    def timed(total, *families):
        return seconds(partial(search, layout(), Brief(total, families=families)))

    yield "Search A, B and C at T = 10,000", shown(timed(10_000, *"ABC")), "target 0.1 s"
    yield "The same with `multi`", shown(timed(10_000, *"ABC", "multi")), "target 3 s"
    slowest = max(timed(4000, family) for family in FANS)
    yield "Search the slowest angled family at T = 4,000", shown(slowest), "target 10 s"


def exports():
    from designer.export import exporting
    from designer.export.sheet import DrawingOptions

    site = layout(100, 150, QUARTERS)
    with TemporaryDirectory() as folder:
        for kind, suffixes, write in [
            (
                "Drawing",
                exporting.DRAWING_SUFFIXES,
                lambda path: exporting.export_drawing(site, path, DrawingOptions()),
            ),
            ("Report", exporting.REPORT_SUFFIXES, partial(exporting.export_report, [site])),
        ]:
            times = (
                f"{s[1:].upper()} {seconds(partial(write, Path(folder, 'out' + s))):.1f} s"
                for s in suffixes
            )
            yield f"{kind} of 100 aisles", ", ".join(times), "target a few seconds"


def _imported(path):
    def read():
        table = demand_table.open_demand(path)
        assert (
            demand_table.read_demand(
                table, demand_table.chosen_columns(table, None, None, None)
            ).moves
            == 10**6
        )

    return f"{shown(seconds(read))}, {peak_memory()}"


def demand():
    import xlsxwriter

    skus = np.random.default_rng(1).zipf(1.2, 10**6) % 50_000
    lines = [("Date", "Order", "SKU", "Qty", "Customer")]
    lines += [
        ("2025-03-14", n // 3, f"P{sku:06}", 1 + n % 7, f"Customer {n % 900}")
        for n, sku in enumerate(skus)
    ]
    with TemporaryDirectory() as folder:
        text, workbook = Path(folder, "lines.csv"), Path(folder, "lines.xlsx")
        text.write_text("".join(",".join(map(str, line)) + "\n" for line in lines))
        with xlsxwriter.Workbook(workbook) as book:
            sheet = book.add_worksheet()
            for number, line in enumerate(lines):
                sheet.write_row(number, 0, line)
        for path in (text, workbook):
            yield (
                f"Import a million order lines, {path.suffix[1:].upper()}",
                in_own_process(str, _imported, path),
                "target 5 s, 500 MB",
            )
