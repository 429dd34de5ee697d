"""Histories and location tables, as warehouse systems export them."""

import errno
import random
import tomllib
from datetime import date
from pathlib import Path

import pytest
import tomlkit

from designer.files.history.dates import days_of
from designer.files.history.history_table import read_history
from designer.files.layout_file import load
from designer.model import edits
from designer.model.errors import InputError
from designer.model.history_reading import HistoryReading, LocationReading
from designer.plan.build import unzoned_plan
from designer.plan.locations.code_book import UNKNOWN, CodeBook
from designer.work.replay import replay
from designer.work.reslotting import reslotting
from tests.files.dressing import clean_history, dressed, plainly
from tests.files.tables import delimited, demand_from, figures, run, workbook

FOLDER = Path(__file__).parent / "histories"
STORE = FOLDER / "store-a.toml"
PLAN = unzoned_plan(load(STORE))
A, B, C = "02-005-L-1", "04-008-L-2", "06-010-R-1"


@pytest.fixture
def saved(tmp_path):
    def save(content, name="h.csv"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return save


@pytest.fixture
def read(saved):
    def reading(text, plan=PLAN, **choices):
        return read_history(saved(text), plan, HistoryReading().changed(choices))

    return reading


def understood(read):
    lines, totals = read.matched.lines, replay(read.matched).totals
    columns = (lines.trip, lines.day, lines.second, lines.is_put_away)
    return round(totals.distance, 6), round(totals.hours, 9), [each.tolist() for each in columns]


def labels(read):
    return [read.matched.labels[place] for place in read.matched.lines.place]


@pytest.mark.parametrize("seed", [*range(60), 114, 232])
def test_any_mix_of_forms_gives_the_same_figures_or_asks(seed, saved):
    chance = random.Random(seed)
    lines = clean_history(chance)
    right = understood(read_history(saved(plainly(lines)), PLAN))
    assert right[2][2][0] == 6 * 3600
    history, table = dressed(lines, chance)
    path = saved(history)
    start = HistoryReading(locations=table and LocationReading(file=str(saved(table, "t.csv"))))

    def outcomes(reading):
        """What each way of answering the questions gives."""
        read = read_history(path, PLAN, reading)
        if not read.questions:
            yield read
        for answer in read.questions[0].answers if read.questions else ():
            yield from outcomes(reading.changed(answer.changes))

    found = next((read for read in outcomes(start) if understood(read) == right), None)
    assert found
    kept = tomllib.loads(tomlkit.dumps(found.reading.model_dump(mode="json", exclude_none=True)))
    again = read_history(path, PLAN, HistoryReading.model_validate(kept))
    assert (understood(again), again.questions, again.reading) == (right, [], found.reading)


def test_next_months_export_is_read_with_the_same_choices(read):
    march = f"Run,Was,Order,Bin,Date\n1,Z1,9,{A},03/04/2025\n1,Z2,9,{B},03/04/2025\n"
    choices = {"columns.trip": "Run", "columns.kind": "Was", "picks": ["Z1"], "put_aways": ["Z2"]}
    reading = read(march, dates="mdy", **choices).reading
    assert hash(reading) == hash(reading.changed({}))
    april = f"April\n\nDate,Bin,Order,Was,Run\n04/05/2025,{A},7,Z2,1\n04/05/2025,{C},7,Z1,2\n"
    again = read(april, **reading.model_dump())
    lines = again.matched.lines
    assert (lines.trip.tolist(), lines.is_put_away.tolist()) == ([0, 1], [True, False])
    assert (lines.day[0], again.questions) == (date(2025, 4, 5).toordinal(), [])
    with pytest.raises(InputError, match='no column "Run"'):
        read(april.replace("Run", "Lap"), **reading.model_dump())


@pytest.mark.parametrize(
    ("text", "second"),
    [
        ("14-MAR-24 01.05.09.000000 PM", 47109),
        ("2024-03-14-13.05.09.000000", 47109),
        ("14MAR2024:13:05:09", 47109),
        ("Thu Mar 14 13:05:09 2024", 47109),
        ("20240314 130509", 47109),
        ("20240314130509", 47109),
        ("1710421509000", 47109),
        ("2024-03-14 01:05:09 PM", 47109),
        ("3/14/2024 12:05 AM", 300),
        ("2024/3/14 下午 1:05", 47100),
        ("45365.25", 21600),
        ("1240314", None),
        ("14032024", None),
    ],
)
def test_time_stamps_keep_their_time_of_day(text, second):
    found = days_of([text])
    assert (found.ordinals, found.seconds) == ([date(2024, 3, 14).toordinal()], [second])


def test_a_trip_runs_past_midnight_but_not_into_another_shift(read):
    stamps = ["2025-03-03 23:58:00", "2025-03-04 00:03:00", "2025-03-05 08:00:00"]
    found = read("Trip,Bin,Date\n" + "".join(f"1,{A},{stamp}\n" for stamp in stamps)).matched
    assert found.lines.trip.tolist() == [0, 0, 1]
    assert found.history.trips == ["1 (2025-03-03)", "1 (2025-03-05)"]


def test_stand_in_dates_and_midnights_are_unknown(read):
    days = ["1900-01-01", "9999-12-31", "2052-03-03", *["2025-03-03"] * 6]
    found = read("Trip,Bin,Date\n" + "".join(f"1,{A},{day} 00:00:00\n" for day in days)).matched
    assert (found.lines.day != -1).tolist() == [False] * 3 + [True] * 6
    assert (set(found.lines.second), len(found.history.trips)) == ({-1}, 1)
    assert "far from all the others in 3 rows" in found.warnings[0]


def test_a_duration_is_not_the_time_of_day(read):
    found = read(f"Trip,Bin,Date,Travel time\n1,{A},2025-03-03,01:10:00\n")
    assert found.matched.lines.second.tolist() == [-1]


def test_moves_between_racks_and_to_docks(read, saved):
    rows = [(A, "SHIP"), ("RECV", B), (A, C), ("X9", "SHIP"), ("RECV", "X8"), ("RECV", C)]
    text = delimited([["Source bin", "Destination bin"], *rows])
    docks = saved("Bin,x,y\nSHIP,2.5,0\nRECV,27.5,0\nP1,7.5,7.5\n", "t.csv")
    for found in (read(text), read(text, locations={"file": str(docks), "units": "m"})):
        assert labels(found) == [A, B, C]
        assert found.matched.history.lines.is_put_away.tolist() == [False, True, False, True, True]
        assert found.matched.unmatched == {"X9": 1, "X8": 1}
        assert found.records.left_out["between racks"].tolist() == [4]


def test_a_list_with_no_header_keeps_its_first_row(read):
    found = read(f"SO1,{A},2025-03-03\nSO1,{B},2025-03-03\nSO2,{C},2025-03-04\n")
    assert (labels(found), found.reading.columns.location) == ([A, B, C], "2")


def test_a_reference_beside_the_product_may_be_the_trip(read):
    rows = [
        ["OUT/01", "Desk", A],
        ["OUT/01", "Lamp", B],
        ["OUT/02", "Desk", A],
        ["OUT/02", "Mat", C],
    ]
    found = read(delimited([["Reference", "Product", "Bin"], *rows]))
    assert (found.matched.lines.trip.tolist(), len(found.questions)) == ([0, 0, 1, 1], 1)


def test_statuses_in_code_are_named_and_can_be_left_out(saved):
    path = saved(f"Order,Bin,Warehouse Task Status\n1,{A},C\n2,{B},A\n")
    assert '"C", "A". None of them' in run("replay", STORE, path)["warnings"][0]
    assert run("replay", STORE, path, "--cancelled", "a")["rows_left_out"] == {"cancelled": 1}


def test_an_orders_own_row_above_its_lines(read):
    found = read(f"Order,Date,Bin\nS1,2025-03-03,\n,,{A}\n,,{B}\nS2,,\n,,{C}\n").matched
    assert (found.lines.trip.tolist(), found.unmatched) == ([0, 0, 1], {})
    assert set(found.lines.day) == {date(2025, 3, 3).toordinal()}


@pytest.mark.parametrize(
    ("heading", "out", "stays"),
    [("Line status", "Open", "Closed"), ("Deleted", "X", ""), ("Qty picked", "0,000", "2 EA")],
)
def test_lines_that_were_never_driven(read, heading, out, stays):
    rows = [["Order", "Bin", heading], [1, A, stays], [2, B, out], [3, C, stays]]
    found = read(delimited(rows).replace("2 EA", "2"))
    assert (labels(found), heading in found.matched.warnings[0]) == ([A, C], True)


def test_a_zone_or_a_product_is_not_the_kind_of_move(read):
    found = read(f"Order,Bin,Zone,Goods\n1,{A},Storage,Pickles\n2,{B},Picking,Putty\n")
    assert (found.reading.columns.kind, found.matched.lines.is_put_away.any()) == ("none", False)


@pytest.mark.parametrize(
    ("rows", "flag", "answer", "key", "values"),
    [
        (["Wave,Task,Bin", "1,1,{}", "1,2,{}", "2,3,{}"], "--trip", "Task", "trips", (2, 3)),
        (["Trip,Qty,Bin", *["1,2,{}"] * 4, "2,-1,{}"], "--minus", "put-away", "put_aways", (0, 1)),
        (["Trip,Type,Bin", "1,Pick,{}", "2,Z7,{}"], "--put-aways", "Z7", "put_aways", (0, 1)),
        (
            ["Trip,Bin", *(f"{n},{{}}" for n in range(5)), ",{}"],
            "--fill-down",
            "yes",
            "trips",
            (6, 5),
        ),
        (["Hop,Bin", "H10,{}", "H10,{}", "H11,{}", "H11,{}"], "--trip", "none", "trips", (2, 4)),
    ],
)
def test_the_command_names_the_flag_that_settles_a_doubt(saved, rows, flag, answer, key, values):
    path = saved("\n".join(rows).replace("{}", A))
    guessed, told = run("replay", STORE, path), run("replay", STORE, path, flag, answer)
    assert (guessed[key], told[key]) == values
    assert (flag in guessed["warnings"][0], "Settle" in str(told["warnings"])) == (True, False)


def test_codes_run_together_match_only_where_that_leaves_no_doubt():
    table = {"code": ["A1-11", "A11-1", "B2-03"], "x": [1, 2, 3], "y": [5] * 3, "level": [0] * 3}
    book = CodeBook(unzoned_plan(edits.changed(PLAN.site, {"locations.table": table})))
    assert book.find(["A111", "b203", "B-2-3", "B20-3"]).tolist() == [UNKNOWN, 2, 2, UNKNOWN]


def test_dates_that_could_be_two_codes_are_not_guessed(read):
    plan = unzoned_plan(load(FOLDER / "code-as-date-a.toml"))
    found = read(workbook([["Order", "Location"], [1, date(2001, 2, 3)], [1, "05-36-03"]]), plan)
    assert found.matched.unmatched_lines == 1
    assert "turned codes into dates" in found.matched.warnings[0]


def test_a_doors_own_number_comes_before_its_place_in_the_list(read):
    doors = [
        dict(door) | {"name": f"Dock {n}"} for door, n in zip(PLAN.site.doors, (2, 12), strict=True)
    ]
    plan = unzoned_plan(edits.changed(PLAN.site, {"doors": doors}))
    found = read(f"Bin,Door\n{A},02\n{A},DOCK-012\n{A},D12\n{A},North\n", plan)
    assert found.matched.lines.door.tolist() == [0, 1, 1, -1]


def test_a_table_takes_its_own_columns_scale_and_offset(saved):
    places = {"PB-5": (7.5, 7.5), "PB-12": (7.5, 14.5), "PD-8": (17.5, 10.5)}
    places |= {"PE-18": (22.5, 20.5), "PA-3": (2.5, 5.5), "PF-10": (27.5, 12.5)}
    rows = [[code, (x + 100) * 20, (y - 2) * 20] for code, (x, y) in places.items()]
    table = saved(delimited([["Name", "East", "North"], *rows]))
    words = ["replay", STORE, FOLDER / "picks-a.csv", "--locations", table]
    assert "(see --table-x, --table-y, --table-point)" in run(*words)
    words += ["--table-x", "East", "--table-y", "3"]
    assert all(each in run(*words) for each in ("far outside the building", "--table-units"))
    assert "above zero" in run(*words, "--table-scale", "0")
    result = run(*words, "--table-scale", "0,05", "--table-offset", "-100", "2")
    assert (result["distance"], result["warnings"]) == (241, [])
    assert result["reading"]["locations"]["columns"]["y"] == "North"
    assert "--locations" in run(*words[:3], "--table-x", "East")


def test_units_that_fit_only_part_of_the_racks_are_a_question(read, saved):
    table = saved("Bin,x,y\nP1,250,500\nP2,750,1900\n", "t.csv")
    found = read("Bin\nP1\n", locations={"file": str(table)})
    assert [question.key for question in found.questions] == ["locations.units"]


def test_places_outside_the_building_are_left_out_by_name(read, saved):
    table = saved("Bin,x,y\nP1,7.5,7.5\nP2,27.5,20\nP3,45,7\n", "t.csv")
    found = read("Bin\nP1\nP3\n", locations={"file": str(table)})
    assert found.matched.unmatched == {"P3": 1}
    assert 'outside the building: "P3"' in found.matched.warnings[0]


def test_levels_that_the_racks_lack_are_named_and_get_no_stock(read, saved):
    rows = ["FAR,27.5,22,4", "HIGH,2.5,3.5,7", "USED,2.5,4.5,9", "REAL,17.5,12.5,4"]
    table = saved("\n".join(["Bin,x,y,Level", *rows]), "t.csv")
    codes = ["FAR"] * 11 + ["USED"]
    found = read("\n".join(["Bin", *codes]), locations={"file": str(table)})
    warnings = " ".join(found.matched.warnings)
    assert ("lack levels 7 and 9" in warnings, "lack level 9, named in 1 line" in warnings) == (
        1,
        1,
    )
    assert found.matched.spare[1] == ["REAL"]
    assert [move.target for move in reslotting(replay(found.matched), 5).moves] == ["REAL"]
    assert (
        "name a level that the racks lack" in read(f"Bin\n{A}\n02-005-L-7\n").matched.warnings[-1]
    )


@pytest.mark.parametrize(
    ("heading", "values", "levels"),
    [
        ("Level", ["Floor", "A", "B"], [0, 1, 2]),
        ("Level", ["10", "20", "40"], [0, 1, 3]),
        ("z", ["1", "2", "4"], [0, 1, 3]),
        ("z", ["0.75", "2.25", "4.4"], [0, 1, 3]),
        ("Height (mm)", ["0", "1500", "3000"], [0, 1, 2]),
        ("Height", ["1.2", "1.8", "1.2"], [0, 0, 0]),
    ],
)
def test_levels_and_heights(read, heading, values, levels):
    rows = [[7.5, 5.5 + n, value] for n, value in enumerate(values)]
    found = read(delimited([["x", "y", heading], *rows])).matched
    assert found.addresses.level[found.lines.place].tolist() == levels


def test_stars_that_mark_no_sum_are_data(tmp_path):
    assert (
        figures(demand_from(tmp_path, "SKU,Picks,New\nA1,5,\nA2,2,\nA3,2,*\nA4,1,\nA5,1,*\n"))[1]
        == 11
    )


@pytest.mark.parametrize("number", [1e15, -1e15, 1e300, 4e6])
@pytest.mark.parametrize("style", ["[h]:mm:ss", "yyyy-mm-dd"])
def test_a_huge_duration_or_date_in_a_workbook_is_no_crash(saved, number, style):
    def styled(book):
        book.active["C3"].number_format = style

    rows = [["Order", "Bin", "Took"], [1, A, 5], [2, B, number]]
    result = run("replay", STORE, saved(workbook(rows, (), styled)))
    assert (
        "row 3 has a number too large" in result
        if isinstance(result, str)
        else result["lines"] == 2
    )


@pytest.mark.parametrize("fills_at", ["rows", "archive", "file"])
def test_a_full_disk_is_named_and_leaves_the_old_file(saved, monkeypatch, qapp, fills_at):
    def full(*_arguments, **_keywords):
        raise OSError(errno.ENOSPC, "No space left on device")

    target = {
        "rows": "xlsxwriter.worksheet.Worksheet._write_single_row",
        "archive": "zipfile.ZipFile.write",
        "file": "os.fsync",
    }
    monkeypatch.setattr(target[fills_at], full)
    out = saved("old", "out.xlsx")
    assert "No space left" in run("replay", STORE, FOLDER / "clean-a.csv", "--out", out)
    assert [path.read_text() for path in out.parent.iterdir()] == ["old"]
