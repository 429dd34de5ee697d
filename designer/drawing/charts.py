"""Every chart in the product."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from designer.advice.curves import sweeps
from designer.advice.curves.breakdown import PARTS
from designer.advice.curves.sliders import Slider
from designer.advice.search.positions import PositionCurve
from designer.advice.search.spec import Candidate, Outcome
from designer.drawing.chart_data import Chart, Remark, Series, marker
from designer.drawing.shapes import Dash
from designer.model.demand import BUSIEST, Demand, bender_shape, bender_share
from designer.model.geometry import Floats, Point
from designer.model.layout import Layout
from designer.model.presets import Preset, preset_of
from designer.model.terms import DUAL_COMMAND, TOTAL_LENGTH, Term, metric_names, with_symbol
from designer.model.units import SYMBOLS, percent, size_text
from designer.patterns.frame import Frame
from designer.plan.build import unzoned_plan
from designer.simulation.run import Result
from designer.simulation.statistics import Estimate
from designer.travel import paper
from designer.travel.expectation import METRIC_NAMES, Travel
from designer.work.metrics import Metrics
from designer.work.objective import headline_figure
from designer.work.summary import ALL_COSTS

CURRENT = "This design"
_LEAST_EDITS_SHOWN = 4
_DASHES: dict[Preset, Dash] = {"A": "dotted", "B": "solid", "C": "dashed"}


_CYCLE_NAMES = {
    "dual_command": Term("dual", "two pallets a trip"),
    "single_command": Term("single", "one pallet a trip"),
}
_AISLE_COUNT = with_symbol("Number of aisles", "n")
_LINE_NAMES = {
    "A": Term("A", "Straight"),
    "B": Term("B", "Middle aisle"),
    "C": Term("C", "Side to side"),
}


def _travel_label(layout: Layout, name: str = "") -> str:
    return f"{name or DUAL_COMMAND.on(layout)} ({SYMBOLS[layout.units]})"


def _capacity_label(layout: Layout) -> str:
    name = Term("Total picking length T", TOTAL_LENGTH.plain).on(layout)
    return f"{name} ({SYMBOLS[layout.units]})"


def _preset_line(layout: Layout, preset: Preset, x: Floats, y: Floats) -> Series:
    return Series(_LINE_NAMES[preset].on(layout), x, y, preset, dash=_DASHES[preset])


def position_chart(layout: Layout, slider: Slider, curve: PositionCurve, value: float) -> Chart:
    """`value` is this design's own figure."""
    figure = curve.objective.figure(layout)
    label, factor = slider.axis(layout)
    best = f"Best: {figure.formatter(curve.least, layout)} at {slider.text(layout, curve.best)}"
    return Chart(
        f"{figure.label}, by cross aisle position",
        label,
        figure.heading(layout),
        [
            Series(figure.label, factor * curve.positions, curve.values, "dual_command"),
            marker(best, factor * curve.best, curve.least, "best", "star"),
            marker(CURRENT, factor * slider.position(layout), value),
        ],
        remarks=tuple(Remark(factor * j.start, factor * j.end, j.reason) for j in curve.jumps),
    )


def edits_chart(layout: Layout, trail: Mapping[int, float], step: int, value: float) -> Chart:
    """`trail` has the headline figure after each of the earlier edits."""
    steps, values = np.array(sorted({**trail, step: value}.items()), dtype=float).T
    figure = headline_figure(layout)
    series = [Series(figure.label, steps, values, "dual_command"), marker(CURRENT, step, value)]
    title = f"{figure.label}, edit by edit"
    last = max(steps[-1], steps[0] + _LEAST_EDITS_SHOWN)
    air = 0.06 * (last - steps[0])
    span = steps[0] - air, last + air
    return Chart(title, "Edits so far", figure.heading(layout), series, whole_x=True, x_range=span)


def cost_point(metrics: Metrics) -> Point:
    return metrics.pallet_positions, metrics.total_cost_per_year


def trade_off_chart(layout: Layout, outcome: Outcome, present: Metrics) -> Chart:
    def points(candidates: Iterable[Candidate]) -> Floats:
        return np.array(sorted(cost_point(each.metrics) for each in candidates)).reshape(-1, 2).T

    best_x, best_y = points([*outcome.candidates[:1], *outcome.trade_offs])
    other_x, other_y = points(outcome.different[1:])
    return Chart(
        "Cost against capacity",
        "Pallet positions",
        ALL_COSTS.heading(layout),
        [
            Series("", best_x, best_y, "best"),
            Series("Others", other_x, other_y, "muted", "marker"),
            Series("Best kind", best_x, best_y, "best", "marker"),
            marker(CURRENT, *cost_point(present), "door", "star"),
        ],
    )


def count_charts(
    layout: Layout, curves: dict[Preset, sweeps.CountSweep], travel: float
) -> list[Chart]:
    """The paper's Figure 7, against number of aisles and against shape."""
    lowest = [float(c.dual_command.min()) for c in curves.values() if len(c.counts)] or [travel]
    best = min(lowest)
    y_range = 0.975 * min(best, travel), max(1.25 * best, 1.05 * max(travel, *lowest))
    total = size_text(unzoned_plan(layout).total_length, layout.units)
    title = Term(f"Travel at T = {total}", "Travel with as many racks").on(layout)
    is_other = layout.is_study and not preset_of(layout.lone_block)
    name = f"{CURRENT}, which is not A, B or C" if is_other else CURRENT
    y_label = _travel_label(layout)
    frame = Frame(layout.blocks[0])
    charts = []
    for field, words, label, here in [
        ("counts", "number of aisles", _AISLE_COUNT.on(layout), layout.blocks[0].aisles.count),
        ("shape", "shape", "Shape (depth over width)", frame.depth / frame.width),
    ]:
        lines = [
            _preset_line(layout, p, getattr(c, field), c.dual_command) for p, c in curves.items()
        ]
        every = np.concatenate([[here], *(series.x for series in lines)])
        ends = np.array([every.min(), every.max()])
        level = np.full(2, best)
        band = Series("Within 5%", ends, level * sweeps.NEAR_BEST, "band", "band", base=level)
        series = [*lines, band, marker(name, here, travel)]
        charts.append(Chart(f"{title}, by {words}", label, y_label, series, y_range=y_range))
    return charts


def best_count_charts(layout: Layout, sweep: sweeps.CapacitySweep) -> list[Chart]:
    """The paper's Figure 6."""
    plan = unzoned_plan(layout)
    return [
        Chart(
            f"Best number of aisles, {metric_names(layout)[metric].lower()}",
            _capacity_label(layout),
            f"Aisles, {_CYCLE_NAMES[metric].on(layout)}",
            [
                *(
                    _preset_line(layout, preset, sweep.totals, best)
                    for preset, best in counts.items()
                ),
                marker(CURRENT, plan.total_length, int((plan.aisles.number > 0).sum())),
            ],
        )
        for metric, counts in sweep.counts.items()
    ]


def ratio_charts(layout: Layout, sweep: sweeps.CapacitySweep) -> list[Chart]:
    """The paper's Figure 8."""
    names, own = metric_names(layout), Term("Your T", CURRENT).on(layout)
    best = Term("the best of A, B and C", "the best of the three").on(layout)
    return [
        Chart(
            f"{names[metric]}, over {best}",
            _capacity_label(layout),
            f"{names[metric]} ratio",
            [
                *(
                    _preset_line(layout, preset, sweep.totals, ratio)
                    for preset, ratio in ratios.items()
                ),
                marker(own, unzoned_plan(layout).total_length, 1, "muted", "rule"),
            ],
        )
        for metric, ratios in sweep.ratios.items()
    ]


def middle_charts(layout: Layout, curves: dict[float, sweeps.MiddleSweep]) -> list[Chart]:
    """The paper's Figures 4 and 5, with a line for each aisle length."""
    styles: list[tuple[str, Dash]] = [
        ("B", "solid"),
        ("muted", "dashed"),
        ("muted", "dotted"),
        ("muted", "solid"),
    ]
    aisles = layout.blocks[0].aisles
    best = []
    gain = []
    for (length, sweep), (colour, dash) in zip(curves.items(), styles, strict=False):
        name = f"{Term('L =', 'Aisles of').on(layout)} {size_text(length, layout.units)}"
        best.append(Series(name, sweep.counts, 100 * sweep.best, colour, dash=dash))
        gain.append(Series(name, sweep.counts, 100 * sweep.gain, colour, dash=dash))
    if preset_of(layout.lone_block) == "B":
        position = layout.blocks[0].cross_aisles.positions[0]
        v = layout.blocks[0].cross_aisles.width / 2
        centred, here = (
            paper.travel("B", aisles.count, aisles.length, aisles.pitch, v, alpha).dual_command
            for alpha in (0.5, position)
        )
        best.append(marker(CURRENT, aisles.count, 100 * position))
        gain.append(marker(CURRENT, aisles.count, 100 * (1 - here / centred)))
    x_label = _AISLE_COUNT.on(layout)
    best_label = f"{with_symbol('Best position', 'α*').on(layout)} (%)"
    return [
        Chart("Best middle aisle position", x_label, best_label, best),
        Chart("Gain over a central middle aisle", x_label, "Gain over centre (%)", gain),
    ]


def breakdown_chart(layout: Layout, parts: dict[str, Floats]) -> Chart:
    tops = np.cumsum(list(parts.values()), axis=1).T
    bases = np.vstack([np.zeros(len(parts)), tops[:-1]])
    x = np.arange(len(parts)) * 1.0
    series = [
        Series(name, x, top, colour, "bars", base=base)
        for name, top, base, colour in zip(
            PARTS, tops, bases, ("rack_edge", "wall", "rack", "door", "pallet"), strict=True
        )
        if (top - base).max() > 1e-4 * tops.max()
    ]
    # Only a few letters fit under each bar.
    short = {
        "dual_command": "Two pallets",
        "single_command": "One pallet",
        "travel_between": "Empty run",
    }
    names = tuple((METRIC_NAMES if layout.is_study else short)[metric] for metric in parts)
    label = _travel_label(layout, "Travel")
    return Chart("Where the travel goes", "Kind of trip", label, series, categories=names)


def convergence_chart(layout: Layout, result: Result, exact: float) -> Chart:
    rows = [(cycles, estimate.mean, *estimate.ci95) for cycles, estimate in result.history]
    cycles, mean, low, high = np.array(rows).T
    series = [
        Series("Mean", cycles, mean, "dual_command"),
        Series("95%", cycles, high, "interval", "band", base=low),
    ]
    if result.settings.window == 1:
        series.append(Series("Exact", cycles[[0, -1]], np.full(2, exact), "ink", dash="dashed"))
    return Chart("Running mean", "Cycles", _travel_label(layout), series, log_x=True)


def distribution_chart(layout: Layout, result: Result) -> Chart:
    edges, shares = result.distribution.bars(30)
    middles = (edges[:-1] + edges[1:]) / 2
    width = 0.9 * float(edges[1])
    bars = Series("", middles, 100 * shares, "dual_command", "bars", base=np.zeros_like(shares))
    series = [replace(bars, bar_width=width)]
    rules: list[tuple[str, float, Dash]] = [("Median", 0.5, "solid"), ("95th", 0.95, "dashed")]
    for name, share, dash in rules:
        at = result.distribution.quantile(share)
        series.append(Series(f"{name} {at:,.0f}", np.array([at]), np.zeros(1), "ink", "rule", dash))
    return Chart("Cycle lengths", _travel_label(layout, "Dual cycle"), "Cycles (%)", series)


def pairing_chart(
    layout: Layout, points: list[tuple[int, Estimate]], exact: Travel[float]
) -> Chart:
    windows = np.array([1, *(window for window, _ in points)], dtype=float)
    saved = np.array([0, *(exact.travel_between - estimate.mean for _, estimate in points)])
    dashes: dict[str, Dash] = {"travel_between": "dashed", "dual_command": "solid"}
    series = [
        Series(
            metric_names(layout)[key], windows, 100 * saved / getattr(exact, key), key, dash=dash
        )
        for key, dash in dashes.items()
    ]
    x_label = Term("Waiting picks to choose from, K", "Waiting picks to choose from").on(layout)
    return Chart("Saving from pairing", x_label, "Travel saved (%)", series)


def pareto_chart(demand: Demand) -> Chart:
    skew = demand.skew()
    space = np.linspace(0, 1, 201)
    actual = np.interp(space, demand.space, demand.activity)
    fitted = bender_share(space, bender_shape(skew))
    fit = f"Fitted skew: {percent(skew.space, 0)} makes {percent(skew.activity)}"
    busiest = demand.share_of(BUSIEST)
    series = [
        Series("Your demand", 100 * space, 100 * actual, "ink"),
        Series(fit, 100 * space, 100 * fitted, "zone1", dash="dashed"),
        marker(f"Busiest 20%: {percent(busiest)}", 100 * BUSIEST, 100 * busiest, "accent"),
    ]
    return Chart("How the moves are spread", "Space, busiest SKUs first (%)", "Moves (%)", series)
