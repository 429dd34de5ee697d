import statistics
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from designer import evaluate
from designer.advice.search.best_designs import search, usual_families
from designer.advice.search.spec import SearchSpec, families_for
from designer.advice.suggestions.savings import advising
from designer.files import demand_table
from designer.files.table import Choices, chosen_columns, open_table, read_records
from designer.model import edits
from designer.model.patterns import FANS
from designer.patterns.site import block_aisles
from designer.plan.build import measurable_plan
from designer.simulation.run import Settings, simulate
from tests.advice.ordinary_sites import NAMES, ordinary
from tests.benchmarks import designs
from tests.benchmarks.designs import QUARTERS
from tests.benchmarks.timing import in_own_process, peak_memory, seconds, shown
from tests.layouts import layout
from tests.sites import SITES


def _fresh_seconds(work, site, repeats):
    """With nothing left over from the last time, as for a design that was just opened."""
    times = []
    for _ in range(repeats):
        block_aisles.cache_clear()
        evaluate(layout(2, 7))
        times.append(seconds(partial(work, site)))
    return statistics.median(times)


def evaluator():
    ours, plan = (
        _fresh_seconds(work, layout(40, 200, QUARTERS), 300) for work in (evaluate, measurable_plan)
    )
    yield "Evaluate 40 aisles × 200, 3 inserted cross aisles", shown(ours), "target 5 ms"
    yield "Its floor plan alone", shown(plan), shown(ours)
    longer = _fresh_seconds(evaluate, layout(40, 2000, QUARTERS), 300)
    yield "Evaluate it with aisles ten times as long", shown(longer), shown(ours)
    yield from _sites()


def _sites():
    for name, about in [("block stacks", "19,512 pallets in lanes"), ("L-shaped", "open floor")]:
        site = SITES[name]()
        duration = shown(_fresh_seconds(evaluate, site, 30))
        yield f"Evaluate the example {site.name}, {about}", duration, "target 150 ms"


def at_scale():
    duration = seconds(partial(evaluate, designs.at_the_limits()))
    yield (
        "Evaluate 400 aisles, 20 cross aisles, 200 doors and an obstacle",
        f"{shown(duration)}, {peak_memory()}",
        "target 2.5 s, 1.5 GB",
    )


def growth():
    small, large = (
        _fresh_seconds(evaluate, layout(aisles, 200, QUARTERS), 9) for aisles in (40, 400)
    )
    yield (
        "Ten times as many aisles",
        f"{shown(large)}, {large / small:.0f}× the time",
        "100× the pairs of stretches",
    )
    plain = _fresh_seconds(evaluate, designs.drawn_site(), 15)
    for more, count in {"aisles": 200, "doors": 40, "obstacles": 20}.items():
        grown = _fresh_seconds(evaluate, designs.drawn_site(**{more: count}), 5)
        yield (
            f"A drawn site with open floor, and ten times the {more}",
            f"{shown(grown)}, {grown / plain:.1f}× the time",
            f"20 aisles, 4 doors, 2 obstacles: {shown(plain)}",
        )


def _simulated(cycles):
    duration = seconds(partial(simulate, measurable_plan(layout()), Settings(cycles)))
    return f"{cycles / duration / 1e6:.1f} million a second, {peak_memory()}"


def simulation():
    few, many = (in_own_process(str, _simulated, cycles) for cycles in (10**6, 3 * 10**7))
    yield "Simulate 30 million cycles", many, f"1 million cycles: {few}"


def searching():
    def timed(total, *families):
        return seconds(partial(search, layout(), SearchSpec(total, families=families)))

    evaluate(layout())  # Loads SciPy's graphs, as an open window has.
    yield "Search A, B and C at T = 10,000", shown(timed(10_000, *"ABC")), "target 0.1 s"
    yield "The same with `multi`", shown(timed(10_000, *"ABC", "multi")), "target 3 s"
    slowest = max(timed(4000, family) for family in FANS)
    yield "Search the slowest angled family at T = 4,000", shown(slowest), "target 10 s"


def _search_seconds(site, every=False):
    families = families_for(site) if every else usual_families(site)
    return seconds(partial(search, site, SearchSpec(families=families)))


def _first_advice(site):
    return next(each for each in advising(site) if each.suggestions or each.is_complete)


def advice():
    evaluate(layout())
    for what, timed, target in [
        ("First advice", lambda site: seconds(partial(_first_advice, site)), "target 2 s"),
        ("All advice", lambda site: seconds(lambda: list(advising(site))), "target 10 s"),
        ("Best design", _search_seconds, "target 10 s"),
        ("Best design of all ten families", partial(_search_seconds, every=True), "target 10 s"),
    ]:
        duration, name = max((timed(site), site.name) for site in designs.examples())
        yield f"{what}, on the slowest example", f"{shown(duration)}: {name}", target
    sites = [*map(ordinary, NAMES), designs.among_posts()]
    for what, timed, target in [
        ("First advice", lambda site: seconds(partial(_first_advice, site)), "target 2 s"),
        ("All advice", lambda site: seconds(lambda: list(advising(site))), "target 2 D"),
    ]:
        for state, changes in [("on paper", {}), ("standing", {"racks_standing": True})]:
            each = (edits.changed(site, {"changes": changes}) for site in sites)
            duration, name = max((timed(site), site.name) for site in each)
            yield (
                f"{what}, slowest of six sites, racks {state}",
                f"{shown(duration)}: {name}",
                target,
            )
    yield (
        "Best design, 120 × 80 m with an office and open floor",
        shown(_search_seconds(designs.office_site())),
        "target 10 s",
    )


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
        report = partial(exporting.export_report, [SITES["regional"]()], Path(folder, "out.pdf"))
        yield "PDF report of the regional example", shown(seconds(report)), "target 10 s"


def _workbook(length):
    """The aisles are the same in number, so that only the locations grow."""
    from designer.export import exporting

    with TemporaryDirectory() as folder:
        path = Path(folder, "out.xlsx")
        duration = seconds(partial(exporting.export_report, [layout(200, length)], path))
    return f"{shown(duration)}, {peak_memory()}"


def workbook():
    few, many = (in_own_process(str, _workbook, length) for length in (50, 500))
    yield "Workbook with 200,000 locations", many, f"20,000 locations: {few}"


def largest_workbook():
    yield "Workbook with a million locations", _workbook(2500), "target flat memory"


def _imported(path):
    def read():
        table = open_table(path, demand_table.ROLES, Choices())
        records = read_records(table, chosen_columns(table, demand_table.ROLES, {}))
        assert demand_table.demand_of(records).moves == 10**6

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
