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
_DASHES: dict[Preset, Dash] = {"A": "dotted", "B": "solid", "C": "dashed"}


def _travel_label(layout: Layout, name: str = "Dual command") -> str:
    return f"{name} ({SYMBOLS[layout.units]})"


def _capacity_label(layout: Layout) -> str:
    return f"Total picking length T ({SYMBOLS[layout.units]})"


def _preset_line(preset: Preset, x: Floats, y: Floats) -> Series:
    return Series(preset, x, y, preset, dash=_DASHES[preset])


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
    return Chart(title, "Edits so far", figure.heading(layout), series, whole_x=True)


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
            Series("Best family", best_x, best_y, "best", "marker"),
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
    title = f"Travel at T = {size_text(unzoned_plan(layout).total_length, layout.units)}"
    name = CURRENT if preset_of(layout.lone_block) else f"{CURRENT}, which is not A, B or C"
    y_label = _travel_label(layout)
    frame = Frame(layout.blocks[0])
    charts = []
    for field, words, label, here in [
        ("counts", "number of aisles", "Number of aisles n", layout.blocks[0].aisles.count),
        ("shape", "shape", "Shape (depth over width)", frame.depth / frame.width),
    ]:
        lines = [_preset_line(p, getattr(c, field), c.dual_command) for p, c in curves.items()]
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
            f"Best number of aisles, {METRIC_NAMES[metric].lower()}",
            _capacity_label(layout),
            f"Aisles, {metric.split('_')[0]}",
            [
                *(_preset_line(preset, sweep.totals, best) for preset, best in counts.items()),
                marker(CURRENT, plan.total_length, int((plan.aisles.number > 0).sum())),
            ],
        )
        for metric, counts in sweep.counts.items()
    ]


def ratio_charts(layout: Layout, sweep: sweeps.CapacitySweep) -> list[Chart]:
    """The paper's Figure 8."""
    return [
        Chart(
            f"{METRIC_NAMES[metric]}, over the best of A, B and C",
            _capacity_label(layout),
            f"{METRIC_NAMES[metric]} ratio",
            [
                *(_preset_line(preset, sweep.totals, ratio) for preset, ratio in ratios.items()),
                marker("Your T", unzoned_plan(layout).total_length, 1, "muted", "rule"),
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
        name = f"L = {size_text(length, layout.units)}"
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
    x_label = "Number of aisles n"
    return [
        Chart("Best middle aisle position", x_label, "Best position α* (%)", best),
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
    names = tuple(METRIC_NAMES[metric] for metric in parts)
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


def pairing_chart(points: list[tuple[int, Estimate]], exact: Travel[float]) -> Chart:
    windows = np.array([1, *(window for window, _ in points)], dtype=float)
    saved = np.array([0, *(exact.travel_between - estimate.mean for _, estimate in points)])
    dashes: dict[str, Dash] = {"travel_between": "dashed", "dual_command": "solid"}
    series = [
        Series(METRIC_NAMES[key], windows, 100 * saved / getattr(exact, key), key, dash=dash)
        for key, dash in dashes.items()
    ]
    x_label = "Waiting picks to choose from, K"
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
    return Chart("Pareto curve", "Space, busiest SKUs first (%)", "Moves (%)", series)
