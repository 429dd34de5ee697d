"""Groups of charts that each answer one question about a layout."""

from collections.abc import Callable
from dataclasses import dataclass

from designer.advice.curves import sweeps
from designer.advice.curves.breakdown import breakdown
from designer.drawing import charts
from designer.drawing.chart_data import Chart
from designer.model.layout import Layout
from designer.model.presets import preset_of
from designer.model.progress import Progress
from designer.model.terms import DOOR, Term
from designer.plan.build import measurable_plan
from designer.simulation.pairing import pairing_curve
from designer.travel import paper
from designer.travel.exact import expected_travel
from designer.work.objective import Objective, headline_figure, objective_of
from designer.work.workload import Work

_DOOR_WORDS = DOOR.paper, DOOR.plain.lower()
_NOT_THE_WORK = "This is for single and dual cycles, not for your work's trips."


@dataclass(frozen=True)
class ChartGroup:
    name: str
    charts: Callable[[Layout, Progress], list[Chart]]
    note: Callable[[Layout], str]
    needs_lone_block: bool = True
    plain_name: str = ""

    def name_for(self, layout: Layout) -> str:
        return Term(self.name, self.plain_name or self.name).on(layout)

    def note_for(self, layout: Layout) -> str:
        """Those that compare layouts go by cycles, and must not pass for the verdict."""
        sentences = [self.note(layout), _NOT_THE_WORK * Work.of(layout).is_sampled]
        if self.needs_lone_block and objective_of(layout) is not Objective.DUAL:
            own = headline_figure(layout).label.lower()
            sentences.append(f"To compare layouts by {own}, use Best design.")
        return " ".join(filter(None, sentences))

    def applies_to(self, layout: Layout) -> bool:
        return bool(layout.lone_block) or not self.needs_lone_block


def _aisles(layout: Layout, progress: Progress) -> list[Chart]:
    travel = expected_travel(measurable_plan(layout), progress).dual_command
    return charts.count_charts(layout, sweeps.count_sweeps(layout, progress), travel)


def _by_capacity(layout: Layout) -> sweeps.CapacitySweep:
    block, totals = layout.blocks[0], sweeps.capacities_around(layout)
    return sweeps.capacity_sweep(totals, block.aisles.pitch, block.cross_aisles.width)


def _middle(layout: Layout, _progress: Progress) -> list[Chart]:
    aisles = layout.blocks[0].aisles
    most = max(40, 2 * aisles.count)
    curves = {
        length: sweeps.middle_sweep(most, length, aisles.pitch, layout.blocks[0].cross_aisles.width)
        for length in (aisles.length, aisles.length / 2, aisles.length * 2)
    }
    return charts.middle_charts(layout, curves)


def _breakdown(layout: Layout, progress: Progress) -> list[Chart]:
    return [charts.breakdown_chart(layout, breakdown(measurable_plan(layout), progress))]


def _pairing(layout: Layout, progress: Progress) -> list[Chart]:
    plan = measurable_plan(layout)
    points = list(pairing_curve(plan, progress))
    return [charts.pairing_chart(layout, points, expected_travel(plan, progress))]


def _with_caveat(note: str, needs_b: bool = False) -> Callable[[Layout], str]:
    def worded(layout: Layout) -> str:
        assumed = paper.assumptions_broken(layout)
        assumed = [each if layout.is_study else each.replace(*_DOOR_WORDS) for each in assumed]
        if needs_b and preset_of(layout.lone_block) != "B":
            assumed.insert(0, Term("Layout B", "one middle aisle").on(layout))
        caveat = f" Unlike this design, it assumes {' and '.join(assumed)}."
        return note + caveat if assumed else note

    return worded


AISLES = ChartGroup(
    "Aisles and shape",
    _aisles,
    lambda _: "Your capacity and doors. Click a point to apply it.",
)
BREAKDOWN = ChartGroup(
    "Breakdown", _breakdown, lambda _: "Where each kind of trip is driven.", False
)
PAIRING = ChartGroup(
    "Pairing",
    _pairing,
    lambda _: "Simulated: after each put-away the driver takes the nearest of the waiting picks.",
    needs_lone_block=False,
)
CHART_GROUPS = [
    AISLES,
    ChartGroup(
        "Best count",
        lambda layout, _: charts.best_count_charts(layout, _by_capacity(layout)),
        _with_caveat("Best number of aisles for each capacity, at your pitch and widths."),
        plain_name="How many aisles",
    ),
    ChartGroup(
        "A, B or C",
        lambda layout, _: charts.ratio_charts(layout, _by_capacity(layout)),
        _with_caveat("Travel over the best of the three, each in its best shape for dual cycles."),
        plain_name="Which layout",
    ),
    ChartGroup("Middle aisle", _middle, _with_caveat("The best middle aisle, and its gain.", True)),
    BREAKDOWN,
]
