"""Orders picked from the low levels stay there, wherever a policy or a swap puts their stock."""

from dataclasses import replace

import numpy as np
import pytest

import designer
from designer.model import edits
from designer.plan.build import measurable_plan, unzoned_plan
from designer.plan.locations.code_book import CodeBook
from designer.work.keeping_history import replayed_on, with_history
from designer.work.pick_levels import pick_levels
from designer.work.reslotting import reslotting
from tests.histories import made_up, replayed, store


def racks(levels):
    return {"pallet_width": 0.9, "levels": levels, "level_height": 1.7}


SITE = store(racks=racks(5))
BOOK = CodeBook(unzoned_plan(SITE))
PLACES = BOOK.addresses[BOOK.in_use]


def orders(levels=1, picks=4, stray=0.0, count=2400):
    """Skewed picks from the lowest `levels`. Every fifth trip puts pallets away above those."""
    random = np.random.default_rng(5)
    history = made_up(SITE, "even", lines=count)
    trip = np.arange(count) // picks
    low = random.permutation(np.flatnonzero(PLACES.level < levels))
    popularity = 1 / (np.arange(len(low)) + 6)
    place = random.choice(low, count, p=popularity / popularity.sum())
    is_put_away = trip % 5 == 0
    is_high = is_put_away | (random.random(count) < stray)
    place[is_high] = random.choice(np.flatnonzero(PLACES.level >= levels), is_high.sum())
    day = history.lines.day[trip * picks]
    lines = replace(
        history.lines, trip=trip, place=place, sku=place, is_put_away=is_put_away, day=day
    )
    return replace(history, lines=lines)


@pytest.fixture(scope="module")
def done():
    return replayed(SITE, orders())


@pytest.fixture(scope="module")
def design(done):
    return with_history(SITE, done)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, 1),
        ({"levels": 2}, 2),
        ({"stray": 0.03}, 1),
        ({"picks": 1}, 1),
        ({"picks": 1, "stray": 0.08}, 0),
        ({"stray": 0.6}, 0),
        ({"count": 80}, 0),
    ],
)
def test_pick_levels_are_found_only_where_the_history_shows_them(options, expected):
    assert pick_levels(replayed(SITE, orders(**options)).matched) == expected


@pytest.mark.parametrize(
    "changes",
    [
        {"storage.policy": "random"},
        {"storage.policy": "classes"},
        {"storage.policy": "turnover"},
        {"storage.policy": "turnover", "storage.rank": "time"},
        {"racks.levels": 8},
    ],
)
def test_picks_stay_on_the_floor_and_reserve_above_it(done, design, changes):
    moved = replayed_on(edits.changed(design, changes), done).matched
    assert np.array_equal(moved.addresses.level[moved.lines.place] > 0, moved.lines.is_put_away)


@pytest.mark.parametrize("rank", ["distance", "time"])
def test_turnover_saves_what_rearranging_each_tier_by_hand_does(done, design, rank):
    history = orders()
    lines = history.lines
    x, y = PLACES.points.T
    nearest = np.argsort(np.hypot(x - 24, 9) + y, kind="stable")
    floor = nearest[PLACES.level[nearest] == 0]
    place, is_late = lines.place.copy(), lines.day >= np.median(lines.day)
    for half in (is_late, ~is_late):
        moves = np.bincount(lines.place[~half], minlength=len(PLACES))
        shuffled = np.random.default_rng(2).permutation(floor)
        new = np.arange(len(PLACES))
        new[shuffled[np.argsort(-moves[shuffled], kind="stable")]] = floor
        place[half] = new[lines.place[half]]
    by_hand = replayed(SITE, replace(history, lines=replace(lines, place=place))).totals
    zoned = edits.changed(design, {"storage.policy": "turnover", "storage.rank": rank})
    trip = designer.evaluate(zoned).labour.trip_distance
    assert by_hand.distance < 0.9 * done.totals.distance
    assert trip == pytest.approx(by_hand.distance / by_hand.trips, rel=0.04)
    shelves = measurable_plan(zoned).shelves
    assert shelves.activity[shelves.level == 0].sum() == pytest.approx(0.8)


def levels_swapped(done):
    level = {BOOK.codes[each]: BOOK.addresses.level[each] for each in BOOK.in_use}
    return [(level[move.source], level[move.target]) for move in reslotting(done, 12).moves]


def test_no_swap_takes_stock_onto_or_off_the_pick_levels():
    no_lifting = store(racks=racks(5), truck={"speed_loaded": 1.8})
    swaps = levels_swapped(replayed(no_lifting, orders()))
    assert swaps.count((0, 0)) >= 8
    assert all((source == 0) == (target == 0) for source, target in swaps)


def test_no_swap_uses_a_level_that_the_truck_cannot_reach():
    low_truck = store(racks=racks(5), truck={"speed_loaded": 1.8, "top_lift": 3.5})
    assert np.max(levels_swapped(replayed(low_truck, made_up(SITE, "skewed", lines=1500)))) == 2
