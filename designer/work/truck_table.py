"""The figures of each kind of truck, for the window, the terminal and exports."""

from operator import attrgetter

from designer.model.layout import Layout
from designer.work.labour import Labour
from designer.work.summary import FIGURES, Figure, share_text

BY_TRUCK_NOTE = (
    "A position's own truck makes the whole move, and a dual cycle pairs two moves of one kind. "
    "Each kind is rounded up by itself."
)
SHARE = Figure(
    "share",
    "Share of moves",
    share_text,
    "The moves at the racks that this kind of truck works.",
)
_KEYS = (
    *("dual_command", "labour.dual_cycle_seconds", "labour.single_cycle_seconds"),
    *("labour.moves_per_truck_hour", "labour.trucks_needed"),
    *("labour.hours_per_year", "labour.cost_per_year"),
)
TRUCK_FIGURES = [SHARE, *(FIGURES[key] for key in _KEYS)]


def truck_values(labour: Labour, figure: Figure) -> list[float]:
    """One of `TRUCK_FIGURES`, unrounded, for each kind."""
    return list(map(attrgetter(figure.key.removeprefix("labour.")), labour.kinds))


def truck_texts(labour: Labour, figure: Figure, layout: Layout) -> list[str]:
    return [figure.formatter(value, layout) for value in truck_values(labour, figure)]


def truck_table(labour: Labour, layout: Layout) -> list[tuple[str, ...]]:
    """The headings, and then a row for each kind."""
    columns = [
        [each.on(layout).label, *truck_texts(labour, each, layout)] for each in TRUCK_FIGURES
    ]
    return list(zip(["Truck", *(kind.name for kind in labour.kinds)], *columns, strict=True))
