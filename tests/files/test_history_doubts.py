"""Exports that have a plausible wrong reading. Each is read rightly, or the reader says so."""

from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from designer.cli import main
from designer.files.history.dates import days_of
from designer.files.history.history_table import read_history
from designer.files.layout_file import load
from designer.gui.history.tables import next_export
from designer.model import edits
from designer.model.history_reading import HistoryReading
from designer.model.progress import ignore_progress
from designer.plan.build import unzoned_plan
from designer.work.workload import basis_text
from tests.files.tables import delimited, run

STORE = Path(__file__).parent / "histories" / "store-a.toml"
PLAN = unzoned_plan(load(STORE))
ROWS = range(48)
BINS = [f"0{2 + n % 4}-{1 + n % 13:03}-L-1" for n in ROWS]
TASKS = [f"T{n}" for n in ROWS]
ORDERS = [f"SO{n // 4}" for n in ROWS]


def moments(seconds_apart=30):
    """Twelve on each of four days."""
    start = datetime(2026, 3, 16, 6, tzinfo=UTC)
    return [start + timedelta(n // 12, n % 12 * seconds_apart) for n in ROWS]


def stamps(form="%Y-%m-%d %H:%M:%S", seconds_apart=30):
    return [moment.strftime(form) for moment in moments(seconds_apart)]


DAYS = [moment.toordinal() for moment in moments()]
ORDERED = [moment - timedelta(1 + n % 5) for n, moment in enumerate(moments())]


@pytest.fixture
def saved(tmp_path):
    def save(columns, name="h.csv"):
        rows = [list(columns), *zip(*columns.values(), strict=True)]
        (tmp_path / name).write_text(delimited(rows), "utf-8")
        return tmp_path / name

    return save


@pytest.fixture
def read(saved):
    return lambda columns, plan=PLAN: read_history(saved({"Bin": BINS} | columns), plan)


def asked(read):
    return [question.key for question in read.questions]


@pytest.mark.parametrize("form", ["%Y-%m-%d", "%Y-%m-%d %H:%M"])
def test_the_time_stamp_is_the_moves_moment_and_other_days_are_a_question(read, saved, form):
    columns = {"Order Date": [f"{day:{form}}" for day in ORDERED], "Task": TASKS}
    found = read(columns | {"Confirmed": stamps()})
    assert (found.matched.lines.day.tolist(), asked(found)) == (DAYS, ["columns.date"])
    other = HistoryReading().changed(found.questions[0].answers[1].changes)
    path = saved(columns | {"Bin": BINS, "Confirmed": stamps()})
    assert read_history(path, PLAN, other).reading.columns.time == "none"


@pytest.mark.parametrize(
    "columns",
    [
        {"Date": stamps("%Y-%m-%d"), "Confirmed": stamps()},
        {"Report date": ["2026-04-20"] * 48, "Confirmed": stamps()},
        {"Order Date": [day.date() for day in ORDERED], "Pick Date": stamps("%Y-%m-%d")},
    ],
)
def test_dates_that_leave_no_doubt_are_no_question(read, columns):
    found = read(columns | {"Task": TASKS})
    assert (found.matched.lines.day.tolist(), asked(found)) == (DAYS, [])


@pytest.mark.parametrize(("heading", "questions"), [("Confirmed", []), ("ZX", ["columns.date"])])
@pytest.mark.parametrize(
    "cells",
    [
        *map(stamps, ["%Y%m%d%H%M%S", "1%y%m%d", "1%y%j"]),
        *([int(moment.timestamp()) * unit for moment in moments()] for unit in (1, 1000)),
    ],
)
def test_dates_written_as_plain_numbers(read, cells, heading, questions):
    found = read({"Task": TASKS, heading: cells})
    assert (found.matched.lines.day.tolist(), asked(found)) == (DAYS, questions)


def test_six_digits_are_a_day_of_the_year_only_if_that_reads_better():
    for texts, first in (
        (["120125", "120225"], "2025-12-01"),
        (["126365", "127001"], "2026-12-31"),
    ):
        day = datetime.fromisoformat(first).toordinal()
        assert days_of(texts).ordinals == [day, day + 1]


@pytest.mark.parametrize("first", [1772431200, 126001, 1260301])
def test_serial_numbers_are_no_dates_and_an_unread_date_is_named(read, first):
    found = read({"Task": TASKS, "Confirmed": [first + n for n in ROWS]})
    assert (found.reading.columns.date, asked(found)) == ("none", [])
    assert '"Confirmed" looks like the date' in found.matched.warnings[0]


@pytest.mark.parametrize(
    ("columns", "trips", "questions"),
    [
        ({"LPN": [5_000_000 + n for n in ROWS]}, 48, 1),
        ({"Confirmed": stamps(seconds_apart=400)}, 48, 1),
        ({"Confirmed": stamps(seconds_apart=150)}, 12, 1),
        ({"Confirmed": stamps(), "Row ID": [5_000_000 + n for n in ROWS]}, 12, 0),
        ({"Pallet": [f"P{n // 4}" for n in ROWS]}, 12, 0),
    ],
)
def test_an_order_of_whole_pallets_may_be_many_trips(read, columns, trips, questions):
    found = read({"Order": ORDERS} | columns)
    assert (len(found.matched.history.trips), len(found.questions)) == (trips, questions)


@pytest.mark.parametrize(
    ("orders", "trips", "questions"),
    [
        ([f"SO{n // 6}{n % 2}" for n in ROWS], 8, 1),
        ([f"SO{n // 3}" for n in ROWS], 16, 1),
        (ORDERS, 12, 0),
    ],
)
def test_a_cart_of_whole_orders_may_be_the_trip(read, orders, trips, questions):
    found = read({"Order No": orders, "Cart": [f"C{n // 6}" for n in ROWS], "Confirmed": stamps()})
    assert (len(found.matched.history.trips), len(found.questions)) == (trips, questions)


def test_the_other_end_of_a_move_is_its_door(saved):
    doors = [dict(door) | {"name": f"Dock {n}"} for n, door in enumerate(PLAN.site.doors, 1)]
    plan = unzoned_plan(edits.changed(PLAN.site, {"doors": doors}))
    rack = BINS[0]
    path = saved(
        {"From": [rack, "DOCK-01", rack, rack, "Dock 2"], "To": ["Dock 2", rack, "SHIP", "1", "X9"]}
    )
    matched = read_history(path, plan).matched
    assert (matched.lines.door.tolist(), matched.unmatched) == ([1, 0, -1, -1], {"X9": 1})
    assert "No door" not in str(matched.warnings)


def test_the_designs_codes_stand_in_for_a_location_table_that_has_moved(saved, tmp_path):
    table = saved({"Bin": ["P1", "P2"], "x": [7.5, 27.5], "y": [7.5, 20]}, "bins.csv")
    path, design = saved({"Order": [1, 2], "Bin": ["P1", "P2"]}), tmp_path / "site.toml"
    before = run("replay", STORE, path, "--locations", table, "--save", design)
    table.unlink()
    after = run("replay", design, path)
    assert (after["distance"], after["unmatched"]) == (before["distance"], 0)
    in_window = next_export(load(design), path, ignore_progress).history.warnings
    assert all("bins.csv is no longer in" in notes[0] for notes in (after["warnings"], in_window))
    assert "no such file" in run("replay", design, path, "--locations", table)


def test_a_column_that_the_last_export_lacked_is_read_unless_it_was_declined(saved, tmp_path):
    design, columns = tmp_path / "site.toml", {"Task": TASKS, "Bin": BINS}
    old, new = saved(columns), saved(columns | {"Confirmed": stamps()}, "new.csv")
    run("replay", STORE, old, "--save", design)
    assert run("replay", design, old)["warnings"] == []
    found = run("replay", design, new)
    assert (len(found["days"]), "--date" in found["warnings"][0]) == (4, True)
    assert next_export(load(design), new, ignore_progress) is None
    run("replay", design, new, "--date", "none", "--save", design)
    declined = run("replay", design, new)
    assert (declined["reading"]["columns"]["date"], declined["warnings"]) == ("none", [])


@pytest.mark.parametrize(("heading", "is_named"), [("Picks", True), ("Qty", False)])
def test_a_table_of_counts_is_named_as_one(read, heading, is_named):
    warnings = read({heading: [1 + n * 7 % 30 for n in ROWS]}).matched.warnings
    assert ("table of counts" in str(warnings)) == is_named


def test_a_long_list_with_no_place_twice_is_a_table_of_counts(read):
    bins = [f"0{a}-{b:03}-{s}-1" for a in range(1, 7) for b in range(1, 19) for s in "LR"]
    found = read({"Bin": bins, "Zugriffe": [n % 30 for n in range(len(bins))]})
    assert "table of counts" in str(found.matched.warnings)


@pytest.mark.parametrize(("put_away", "pick"), [("101", "601"), ("GR", "GI"), ("I", "O")])
def test_codes_for_both_kinds_of_move_under_an_unknown_heading_are_a_question(read, put_away, pick):
    found = read({"Task": TASKS, "MvT": [put_away, pick, pick] * 16})
    assert (found.matched.lines.is_put_away.sum(), asked(found)) == (16, ["columns.kind"])
    assert not asked(read({"Task": TASKS, "MvT": [put_away, pick, *"23456789XY"] * 4}))


@pytest.mark.parametrize("has_ends", [True, False])
def test_moves_that_are_driven_but_left_out_stay_beside_the_figures(saved, tmp_path, has_ends):
    kinds = ["Pick"] * 36 + ["Replen"] * 9 + ["Count"] * 3
    ends = {"From": BINS, "To": ["DOCK"] * 36 + BINS[:12]} if has_ends else {"Bin": BINS}
    table = saved({"Task": TASKS, "Type": kinds} | ends)
    main(["replay", str(STORE), str(table), "--save", str(tmp_path / "site.toml")])
    assert "leaves out 9 other moves (20.0%)" in basis_text(load(tmp_path / "site.toml"))


def test_an_item_that_counts_an_orders_lines_is_not_the_sku(read):
    columns = {"Order": ORDERS, "Item": [10 * (1 + n % 4) for n in ROWS]}
    found = read(columns | {"Material": [4000 + n * 7 % 23 for n in ROWS]})
    assert found.reading.columns.sku == "Material"
    assert len(found.matched.history.skus) == 23


def orders_and_receipts(seconds_apart, heading="Order"):
    """Twelve orders of four picks, and then three receipts of seven pallets."""
    start = datetime(2026, 3, 20, 6, tzinfo=UTC)
    times = [f"{start + timedelta(0, n * seconds_apart):%Y-%m-%d %H:%M:%S}" for n in range(21)]
    return {
        heading: ORDERS + [f"PO{n // 7}" for n in range(21)],
        "Type": ["Pick"] * 48 + ["Putaway"] * 21,
        "Bin": BINS + BINS[:21],
        "Date": stamps() + times,
    }


@pytest.mark.parametrize(("seconds_apart", "trips"), [(200, 12 + 21), (40, 12 + 3), (0, 12 + 3)])
def test_a_receipts_pallets_are_asked_about_apart_from_the_picks(saved, seconds_apart, trips):
    path = saved(orders_and_receipts(seconds_apart))
    guessed = run("replay", STORE, path)
    assert guessed["trips"] == trips and "--put-aways-alone" in guessed["warnings"][0]
    for answer, count in (("yes", 12 + 21), ("no", 12 + 3)):
        told = run("replay", STORE, path, "--put-aways-alone", answer)
        assert (told["trips"], told["warnings"]) == (count, [])


def test_pallets_that_go_alone_drive_as_far_as_with_numbers_of_their_own(saved):
    columns = orders_and_receipts(200)
    numbered = saved(columns | {"Order": ORDERS + TASKS[:21]}, "numbered.csv")
    found, wanted = run("replay", STORE, saved(columns)), run("replay", STORE, numbered)
    assert found["trip_distances"] == pytest.approx(wanted["trip_distances"])
    again = read_history(saved(columns), PLAN, HistoryReading(**found["reading"]))
    assert (len(again.matched.history.trips), again.questions) == (12 + 21, [])


def test_put_aways_stay_together_under_a_trips_number_or_an_older_reading(saved):
    found = read_history(saved(orders_and_receipts(200, "Trip")), PLAN)
    assert (len(found.matched.history.trips), found.questions) == (12 + 3, [])
    older = HistoryReading().changed({"columns.trip": "Order"})
    found = read_history(saved(orders_and_receipts(200)), PLAN, older)
    assert (len(found.matched.history.trips), len(found.questions)) == (12 + 3, 1)
