"""Seeded histories of known kinds, made up for any site."""

from datetime import date

import numpy as np

from designer.plan.build import unzoned_plan
from designer.plan.distances.between_spots import Distances
from designer.plan.locations.code_book import CodeBook
from designer.work.keeping_history import with_history
from designer.work.matching import match, spots_at
from designer.work.records import NONE, History, Lines
from designer.work.replay import replay
from tests.editing.sites import site

KINDS = ["even", "skewed", "slotted", "many stops"]
FIRST_DAY = date(2026, 5, 4)


def store(**tables):
    """1,728 positions in one block of 12 aisles, with the doors off to one side."""
    block = {
        "x": 4,
        "y": 9,
        "aisles": {"count": 12, "length": 21.6, "pitch": 5.3, "width": 3},
        "cross_aisles": {"width": 3.2},
    }
    usual = {
        "building": {"outline": [(0, 0), (74, 0), (74, 46), (0, 46)]},
        "blocks": [block],
        "doors": [{"x": 14, "y": 0, "role": "inbound"}, {"x": 27, "y": 0, "role": "outbound"}],
        "racks": {"pallet_width": 0.9, "levels": 3, "level_height": 1.7},
        "truck": {"speed_loaded": 1.8, "speed_empty": 2.3, "lift_loaded": 0.4, "acceleration": 0.7},
        "operations": {"handling_time": 21, "cost_per_hour": 31, "days_per_year": 240},
    }
    return site(**usual | tables)


def made_up(design, kind, lines=6000, days=12, seed=3):
    """One of `KINDS`, or "in aisles": orders of five lines that each keep to one aisle."""
    random = np.random.default_rng(seed)
    plan = unzoned_plan(design)
    book = CodeBook(plan)
    codes = [book.codes[each] for each in book.in_use]
    spots = spots_at(plan, book.addresses[book.in_use])
    nearness = plan.doors.outbound @ Distances(plan.network).matrix(plan.doors.spots, spots)
    order = random.permutation(len(codes))
    if kind == "slotted":
        order = np.argsort(nearness + 6 * spots.height + random.normal(0, 3, len(codes)))
    popularity = np.ones(len(codes)) if kind == "even" else 1 / (np.arange(len(codes)) + 15)
    place = order[random.choice(len(codes), lines, p=popularity / popularity.sum())]
    sizes = random.integers(2, 16, lines) if kind == "many stops" else np.ones(lines, dtype=int)
    trip = np.repeat(np.arange(lines), 5 if kind == "in aisles" else sizes)[:lines]
    if kind == "in aisles":
        aisle = plan.network.aisle[spots.edge]
        chosen = random.choice(np.unique(aisle), lines)[trip]
        place = np.array([random.choice(np.flatnonzero(aisle == each)) for each in chosen])
    is_put_away = (random.random(lines) < 0.3)[trip] & (kind not in ("many stops", "in aisles"))
    day = FIRST_DAY.toordinal() + trip * days // (trip[-1] + 1) if days else np.full(lines, NONE)
    second = random.integers(7 * 3600, 15 * 3600, lines)[trip]
    unknown = np.full(lines, NONE)
    return History(
        Lines(trip, place, is_put_away, place, day, unknown, second),
        trips=[f"T{number}" for number in range(trip[-1] + 1)],
        codes=codes,
        points=np.full((len(codes), 2), np.nan),
        levels=np.full(len(codes), NONE),
        skus=[f"S{number}" for number in range(len(codes))],
        name="picks.csv",
    )


def replayed(design, history, routing="shortest"):
    return replay(match(history, unzoned_plan(design)), routing)


def working(kind, design=None, **options):
    """A design that has a made-up history as its work, and the replay of that history."""
    design = design or store()
    done = replayed(design, made_up(design, kind, **options))
    return with_history(design, done), done


def write_table(history, path):
    rows = ["Order,Location,SKU,Type,Date"]
    lines = history.lines
    for trip, place, is_put_away, day, second in zip(
        lines.trip, lines.place, lines.is_put_away, lines.day, lines.second, strict=True
    ):
        when = (
            ""
            if day == NONE
            else f"{date.fromordinal(day)} {second // 3600:02}:{second // 60 % 60:02}"
        )
        kind = "Put-away" if is_put_away else "Pick"
        rows.append(f"T{trip},{history.codes[place]},S{place},{kind},{when}")
    path.write_text("\n".join(rows) + "\n")
    return path
