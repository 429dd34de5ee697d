"""A history on the plan and in charts, and location codes on the racks."""

from collections.abc import Mapping
from typing import Literal

import numpy as np

from designer.drawing.chart_data import Chart, Series, marker
from designer.drawing.charts import CURRENT
from designer.drawing.heat import Heat
from designer.drawing.palette import HEAT_BANDS
from designer.drawing.shapes import Polygons, Shape, Text, placed, regular, text_width
from designer.model.geometry import Box, Floats, norm, point
from designer.model.history import SavedHistory
from designer.model.layout import Layout
from designer.model.units import SYMBOLS
from designer.plan.locations.code_book import CodeBook
from designer.plan.locations.pallet_places import nearest_locations
from designer.work.matching import Matched
from designer.work.pick_tours import MeanTour
from designer.work.replay import Replay
from designer.work.visits import Visits

Busiest = Literal["locations", "aisles"]
_CODE_SIZE = 10.0
_MOST_CODES_TRIED = 4000


def busiest(visits: Matched | Visits, kind: Busiest) -> Heat:
    plan = visits.plan
    if kind == "aisles":
        aisle = plan.network.aisle[visits.spots.edge]
        lines = np.bincount(aisle, visits.moves, len(plan.aisles))[plan.racks.aisle]
        corners = plan.racks.corners
        limits = np.linspace(0, HEAT_BANDS * np.ceil(lines.max() / HEAT_BANDS), HEAT_BANDS + 1)
    else:
        places = nearest_locations(plan, visits.addresses.points)[0]
        _, first, same = np.unique(
            places.run + 1j * places.bay_of_run, return_index=True, return_inverse=True
        )
        lines = np.bincount(same, visits.moves)
        corners = places.corners[first]
        # A few locations make most of the moves, so even steps would leave the rest alike.
        limits = np.geomspace(1, lines.max() + 1, HEAT_BANDS + 1).round()
        limits = np.maximum(limits, np.arange(1, HEAT_BANDS + 2))
    band = np.searchsorted(limits[1:-1], lines, "right")
    areas = [corners[(band == number) & (lines > 0)] for number in range(HEAT_BANDS)]
    return Heat(f"Lines in each {kind[:-1]}", limits, areas)


def ring_or_arrow(places: Floats, dot: float) -> list[Shape]:
    """A ring round one of (N, 2) places, or an arrow from the first to the second."""
    if len(places) == 1:
        return [Polygons(regular(places, 11 * dot), None, "worse", 2.5)]
    length = max(float(norm(places[1] - places[0])), 1e-9)
    heading = (places[1] - places[0]) / length
    end = max(length - 7 * dot, 0)
    neck = max(end - 11 * dot, 0)
    half = [(0, 1.2 * dot), (neck, 1.2 * dot), (neck, 5 * dot)]
    arrow = [*half, (end, 0), *((x, -y) for x, y in reversed(half))]
    return [
        Polygons(placed(arrow, places[0], heading), "ink", "paper", 0.8),
        Polygons(regular(places[0], 6 * dot), "worse", "paper", 1.5),
        Polygons(regular(places[1], 6 * dot), "best", "paper", 1.5),
    ]


def code_labels(book: CodeBook, visible: Box, dot: float) -> list[Shape]:
    """Labels locations on the lowest level with their codes, as many as there is room for."""
    entries = book.in_use
    points, level = book.addresses.points[entries], book.addresses.level[entries]
    is_seen = ((points >= visible[:2]) & (points <= visible[2:])).all(axis=1)
    if not is_seen.any():
        return []
    seen = np.flatnonzero(is_seen & (level == level[is_seen].min()))
    seen = seen[np.lexsort(points[seen].T.round(3))]
    seen = seen[:: len(seen) // _MOST_CODES_TRIED + 1]
    longest = max((book.codes[each][:30] for each in seen.tolist()), key=len)
    room = np.array([text_width(longest, _CODE_SIZE) + 24, 3 * _CODE_SIZE]) * dot
    places = points[seen]
    shown = []
    is_free = np.ones(len(seen), dtype=bool)
    while is_free.any():
        shown.append(next_free := int(is_free.argmax()))
        is_free &= (np.abs(places - places[next_free]) >= room).any(axis=1)
    labels = []
    for each in shown:
        at, code = point(places[each] + (5 * dot, 0)), book.codes[seen[each]][:30]
        labels.append(Text(at, code, _CODE_SIZE, anchor=(0, 0.5), backing="paper"))
    return [*labels, Polygons(regular(places[shown], 3 * dot, 12), "accent", "paper", 0.8)]


def day_chart(done: Replay) -> Chart | None:
    days = {day: totals for day, totals in done.by_day.items() if day}
    if len(days) < 2:
        return None
    first = min(days)
    x = np.array([(day - first).days + 1.0 for day in days])
    hours = np.array([totals.hours for totals in days.values()])
    bars = Series("", x, hours, "accent", "bars", base=np.zeros_like(x), bar_width=0.8)
    return Chart("Hours by day", f"Day, from {first.isoformat()}", "Hours", [bars], whole_x=True)


def hour_chart(history: SavedHistory) -> Chart | None:
    """None for a history with no times of day."""
    if np.count_nonzero(history.hourly) < 2:
        return None
    moves = np.array(history.hourly, dtype=float) / max(history.days_worked, 1)
    x = np.arange(len(moves)) + 0.5
    bars = Series("", x, moves, "accent", "bars", base=np.zeros_like(x), bar_width=0.8)
    title = "Moves by hour" + (", on the average day" if history.days else "")
    return Chart(title, "Hour of the day", "Moves", [bars], whole_x=True)


def tour_chart(layout: Layout, own: MeanTour, by_count: Mapping[int, MeanTour]) -> Chart:
    x = np.array(list(by_count), dtype=float)
    mean, margin = np.array([(each.mean, each.margin) for each in by_count.values()]).T
    inserted = len(layout.blocks[0].cross_aisles.positions)
    return Chart(
        "Picking tour against cross aisles",
        "Inserted cross aisles, evenly spaced",
        f"Mean tour ({SYMBOLS[layout.units]})",
        [
            Series("Mean tour", x, mean, "dual_command"),
            Series("95% interval", x, mean + margin, "interval", "band", base=mean - margin),
            marker("Best", x[mean.argmin()], mean.min(), "best", "star"),
            marker(CURRENT, inserted, own.mean),
        ],
        whole_x=True,
    )
