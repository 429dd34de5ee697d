"""The reported figures in words. Each has a label and a sentence that explains it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from operator import attrgetter

from designer.model import terms
from designer.model.layout import Layout
from designer.model.units import SYMBOLS, area_text, fixed, percent, signed, size_text, travel_text
from designer.work.labour import currency_of, long_distance_text, money_text
from designer.work.metrics import Metrics

Formatter = Callable[[float, Layout], str]


def always(_metrics: Metrics, _layout: Layout) -> bool:
    return True


@dataclass(frozen=True)
class Figure:
    """If the `label` is a term of the paper's, real sites get the `plain_label`. See `on`."""

    key: str
    label: str
    formatter: Formatter
    meaning: str
    applies: Callable[[Metrics, Layout], object] = always
    plain_label: str = ""

    def on(self, layout: Layout) -> "Figure":
        """With the label that this layout's window and reports show."""
        if layout.is_study or not self.plain_label:
            return self
        return replace(self, label=self.plain_label, plain_label="")

    def value(self, metrics: Metrics) -> float:
        return float(attrgetter(self.key)(metrics) or 0)

    def text(self, metrics: Metrics, layout: Layout) -> str:
        return self.formatter(self.value(metrics), layout)

    def difference_text(self, difference: float, layout: Layout) -> str:
        """With its sign, and finer than the figure itself, so that one step of a drag shows."""
        if self.formatter is money_text:
            return "+" * (difference >= 0.5) + money_text(difference, layout)
        unit = "s" if self.formatter is _seconds else SYMBOLS[layout.units]
        return f"{signed(difference, 2)} {unit}"

    def heading(self, layout: Layout) -> str:
        """The label with the unit of the unrounded value."""
        symbol = SYMBOLS[layout.units]
        units: dict[Formatter, str] = {_area: f"{symbol}²", share_text: "share of 1"}
        units |= {_travel: symbol, _size: symbol, long_distance_text: symbol}
        units |= {_seconds: "s", _hours: "h", money_text: currency_of(layout)}
        unit = units.get(self.formatter)
        return f"{self.label} ({unit})" if unit else self.label


def _travel(value: float, layout: Layout) -> str:
    return travel_text(value, layout.units)


def _size(value: float, layout: Layout) -> str:
    return size_text(value, layout.units)


def _area(value: float, layout: Layout) -> str:
    return area_text(value, layout.units)


def share_text(value: float, _layout: Layout) -> str:
    return percent(value)


def _number(digits: int, unit: str = "") -> Formatter:
    return lambda value, _layout: f"{fixed(value, digits)} {unit}".strip()


_seconds = _number(1, "s")
_hours = _number(0, "h")


def _is_timed(_metrics: Metrics, layout: Layout) -> bool:
    return layout.is_timed


def _is_sampled(metrics: Metrics, _layout: Layout) -> bool:
    return metrics.work.is_sampled


def _has_lots(metrics: Metrics, _layout: Layout) -> bool:
    return metrics.best_lane_depth is not None


def _has_other_costs(metrics: Metrics, _layout: Layout) -> bool:
    return bool(metrics.floor_cost_per_year or metrics.rack_cost_per_year)


def _named(key: str, term: terms.Term, formatter: Formatter, meaning: str) -> Figure:
    return Figure(key, term.paper, formatter, meaning, plain_label=term.plain)


TRAVEL = [
    _named(
        "dual_command",
        terms.DUAL_COMMAND,
        _travel,
        "Mean length of a cycle that puts one pallet away and brings another back.",
    ),
    _named(
        "single_command",
        terms.SINGLE_COMMAND,
        _travel,
        "Mean length of a cycle that moves one pallet, and is half empty.",
    ),
    _named(
        "travel_between",
        terms.TRAVEL_BETWEEN,
        _travel,
        "Average empty run from the put-away to the pick in a dual cycle.",
    ),
    Figure(
        "door_to_door",
        "Door to door",
        _travel,
        "Average empty run from where a pick is set down to where the next put-away waits.",
    ),
    Figure(
        "dual_saving",
        "Dual cycle saves",
        share_text,
        "Travel saved by one dual cycle over the two single cycles that it replaces.",
    ),
    Figure(
        "empty_share", "Driven empty", share_text, "Share of a dual cycle driven with no pallet."
    ),
]
BUILDING = [
    Figure(
        "pallet_positions",
        "Pallet positions",
        _number(0),
        "Whole pallets that fit, on both sides of every aisle and on every level.",
    ),
    Figure(
        "blocked_positions",
        "Blocked positions",
        _number(0),
        "Positions with a column or an obstacle on the floor that a truck needs before them.",
        lambda metrics, _layout: bool(metrics.blocked_positions),
    ),
    Figure(
        "usable_positions",
        "Usable positions",
        _number(0),
        "Less what stands empty in deep lanes, as each lot is drawn down.",
        _has_lots,
    ),
    Figure(
        "best_lane_depth",
        "Best lane depth",
        _number(1),
        "Pallets deep that waste the least floor at your lot size.",
        _has_lots,
    ),
    _named(
        "total_length",
        terms.TOTAL_LENGTH,
        _size,
        "The length of racking along each aisle, added up.",
    ),
    Figure("floor_area", "Floor area", _area, "Racks, their aisles and cross aisles together."),
]
BUILDING_AREA = Figure("building_area", "Building area", _area, "All that is within the walls.")
AVERAGE_TRIP = Figure(
    "labour.trip_distance",
    "Average trip",
    _travel,
    "Mean length of the work's trips, from the door through every stop and back.",
    _is_sampled,
)
TRIP_TIME = Figure(
    "labour.trip_seconds",
    "Average trip time",
    _seconds,
    "Driving, lifting and handling on the average trip.",
    _is_sampled,
)
MOVE_TIME = Figure(
    "labour.move_seconds",
    "Time per move",
    _seconds,
    "Driving, lifting and handling for each put-away or pick, on average over your work.",
)
MOVE_DISTANCE = Figure(
    "labour.move_distance",
    "Distance per move",
    _travel,
    "The distance driven for each put-away or pick, on average over your work.",
)
MOVES_A_DAY = Figure(
    "work.moves_per_day",
    "Moves a day",
    _number(0),
    "Put-aways and picks together: the mean of a history's dates, or else as entered.",
)
LABOUR_COST = Figure(
    "labour.cost_per_year",
    "Labour cost a year",
    money_text,
    "Hours a year times the cost of a truck and its driver for an hour. No floor or racks.",
)
BUSY_SHARE = Figure(
    "labour.busy_share",
    "  busy",
    share_text,
    "Share of the day that those trucks work, if the day has no peak and they never meet.",
)
LABOUR = [
    AVERAGE_TRIP,
    TRIP_TIME,
    MOVES_A_DAY,
    Figure(
        "labour.dual_cycle_seconds",
        "Dual cycle",
        _seconds,
        "Driving and lifting in a dual cycle, plus the handling of two pallets.",
    ),
    Figure(
        "labour.dual_driving_seconds",
        "  of that, driving",
        _seconds,
        "With starting and stopping.",
        _is_timed,
    ),
    Figure(
        "labour.dual_lifting_seconds",
        "  of that, lifting",
        _seconds,
        "While the truck stands and waits for its forks.",
        _is_timed,
    ),
    Figure(
        "labour.single_cycle_seconds",
        "Single cycle",
        _seconds,
        "Driving and lifting in a single cycle, plus the handling of one pallet.",
    ),
    Figure(
        "labour.moves_per_truck_hour",
        "Moves a truck-hour",
        _number(1),
        "Put-aways and picks that one truck makes in an hour, on the work's own trips.",
    ),
    Figure(
        "labour.trucks_needed",
        "Average day's trucks",
        _number(0),
        "Trucks that finish an average day's moves within the working hours, rounded up. "
        "A peak may need more.",
    ),
    BUSY_SHARE,
    Figure(
        "labour.distance_per_year",
        "Distance a year",
        long_distance_text,
        "Distance that all trucks together drive in a year.",
    ),
    Figure(
        "labour.hours_per_year",
        "Hours a year",
        _hours,
        "Truck hours of driving, lifting and handling in a year of the work.",
    ),
    LABOUR_COST,
]
ALL_COSTS = Figure(
    "total_cost_per_year",
    "Total cost a year",
    money_text,
    "Labour, floor and racks together.",
    _has_other_costs,
)
FIGURES = {
    figure.key: figure
    for figure in [AVERAGE_TRIP, TRIP_TIME, *TRAVEL, *BUILDING, *LABOUR, ALL_COSTS]
}


def travel_figure(metrics: Metrics) -> Figure:
    """The one distance that says most about this work."""
    return AVERAGE_TRIP if metrics.work.is_sampled else FIGURES["dual_command"]


def figures_for(metrics: Metrics, layout: Layout) -> list[Figure]:
    return [figure for figure in FIGURES.values() if figure.applies(metrics, layout)]
