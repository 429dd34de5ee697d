import json
import re
from pathlib import Path

import pytest

from designer.cli import main
from designer.files.history.move_times import read_times
from designer.files.layout_file import load, save
from designer.model import edits
from designer.work.fleet.day import with_day_of
from tests import histories
from tests.truck_kinds import mixed_site

REFERENCE = Path(__file__).with_name("reference.toml")
# Two night shifts. A lorry brings eight pallets at once, and twelve on the second night.
NIGHTS = "\n".join(
    [
        "Time,Kind,SKU",
        *["2026-03-02 22:10:00,put-away,7"] * 8,
        "2026-03-03 01:30:00,pick,9",
        *["2026-03-03 23:45:00,put-away,7"] * 12,
        "2026-03-04 00:20:00,count,7",
        ",pick,3",
    ]
)


@pytest.fixture
def fleet(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("designer.work.fleet.model._MOST_DAYS", 6)

    def run(flags, design=REFERENCE, status=0):
        if not isinstance(design, Path):
            save(design, Path("site.toml"))
            design = Path("site.toml")
        assert main(["fleet", str(design), *flags.split()]) == status
        out, err = capsys.readouterr()
        return err if status else json.loads(out) if "--json" in flags else out

    return run


def test_it_gives_the_fleets_asked_for_as_json_and_as_a_table(fleet):
    found = fleet("--trucks 12 3 --json")
    few, many = found["fleets"]
    assert (few["trucks"], many["trucks"], found["kinds"]) == (3, 12, [])
    assert few["most_moves_per_hour"] == pytest.approx(125.6, rel=0.03)
    assert few["blocked_share"] < many["blocked_share"] and few["busy_share"] > many["busy_share"]
    assert few["wait_95"] > few["mean_wait"] > 1800 and many["meets_target"]
    text = fleet("")
    assert f"{found['trucks_for_peak']} trucks start 95% of moves within 5 min" in text
    assert "3 would do, 82% busy" in text and "1 truck cannot do a day's work in 8 h" in text


def test_several_kinds_each_have_their_figures(fleet):
    found = fleet("--trucks 2 --json", mixed_site())
    assert [kind["name"] for kind in found["kinds"]] == ["Counterbalance", "Reach", "VNA"]
    assert [each["fleets"][0]["trucks"] for each in (*found["kinds"], found)] == [2, 2, 2, 6]
    assert found["trucks_for_peak"] == sum(kind["trucks_for_peak"] for kind in found["kinds"])


def test_a_history_with_no_locations_gives_the_arrivals(fleet):
    Path("h.csv").write_text(NIGHTS)
    found = fleet("--history h.csv --trucks 1 11 12 --json")
    assert (found["moves_per_day"], found["hours_per_day"]) == (10.5, 4)
    one, eleven, twelve = (each["mean_wait"] for each in found["fleets"])
    # One truck: the moves ahead of each add up to 28 and 66, of 79 s each.
    assert one == pytest.approx(94 * 79 / 21, rel=0.1)
    assert eleven > twelve == 0
    assert "leaves out 1 move with no date or no time" in " ".join(found["warnings"])
    assert "2026, has 12 moves" in fleet("--history h.csv --day busiest --trucks 2")


def test_those_times_can_become_a_designs_day(tmp_path):
    (table := tmp_path / "h.csv").write_text(NIGHTS)
    entered = with_day_of(load(REFERENCE), read_times(table).times).operations
    assert (entered.hourly, entered.hours_per_day) == ((4, 6, 0, 0.5), 4)
    assert (entered.peak_factor, entered.arrive_together) == (1.14, 12)


def test_a_history_with_locations_is_driven_as_recorded(fleet):
    design = histories.store()
    history = histories.made_up(design, "many stops", lines=400, days=3)
    histories.write_table(history, Path("h.csv"))
    totals = histories.replayed(design, history).totals
    found = fleet("--history h.csv --trucks 1 --json", design)
    assert (found["days"], found["moves_per_day"]) == (3, pytest.approx(400 / 3))
    most = found["fleets"][0]["most_moves_per_hour"]
    assert most == pytest.approx(totals.lines / totals.hours, rel=0.005)
    times_alone = fleet("--history h.csv --location none --trucks 1 --json", design)
    assert "has no locations" in " ".join(times_alone["warnings"])


def test_a_design_with_a_saved_history_takes_a_table_of_another_shape(fleet, capsys):
    design = histories.store()
    histories.write_table(histories.made_up(design, "even", lines=300, days=2), Path("h.csv"))
    save(design, Path("bare.toml"))
    assert main(["replay", "bare.toml", "h.csv", "--save", "kept.toml"]) == 0
    capsys.readouterr()
    Path("times.csv").write_text(NIGHTS)
    for table, moves in [("h.csv", 150), ("times.csv", 10.5)]:
        found = fleet(f"--history {table} --trucks 1 --json", Path("kept.toml"))
        assert found["moves_per_day"] == moves


@pytest.mark.parametrize(
    ("flags", "table", "problem"),
    [
        ("--trucks 0", "", "--trucks must be from 1 to 500, not 0"),
        ("--seed -1", "", "--seed must be from 0"),
        ("--history h.csv", "SKU,Colour\n7,red\n8,blue\n", "has no moves with a date and a time"),
        ("--history h.csv", "Date,SKU\n2026-03-02,7\n", "has no moves with a date and a time"),
        ("--history h.csv", "Location\nZZ-9\nZZ-8\n", "add --location none"),
    ],
)
def test_bad_input_is_named(fleet, flags, table, problem):
    Path("h.csv").write_text(table)
    assert problem in fleet(flags, status=2)


def test_an_hourly_profile_needs_some_work(fleet):
    text = REFERENCE.read_text().replace("[1, 2, 4, 4, 2, 1, 1, 1]", "[0, 0]")
    Path("none.toml").write_text(text)
    assert "operations.hourly needs a weight above 0" in fleet("", Path("none.toml"), status=2)


def test_where_aisles_are_the_limit_it_leads_with_that(fleet):
    design = edits.changed(load(REFERENCE), {"blocks.0.aisles.count": 2})
    found = fleet("--trucks 1 --json", design)
    assert 2 < found["most_trucks_that_help"] < 8 and found["trucks_for_peak"] > 20
    most = re.match(
        r"These aisles manage (\d+) moves an hour, and the peak has 225\.", found["warnings"][0]
    )
    assert 100 < int(most[1]) < 225
    assert f"Beyond {found['most_trucks_that_help']} trucks" in found["warnings"][0]


def test_bursts_are_not_blamed_on_the_aisles(fleet):
    changes = {"operations.arrive_together": 40, "operations.moves_per_day": 600}
    text = fleet("--trucks 1", edits.changed(load(REFERENCE), changes))
    assert "bursts of about 40" in text.splitlines()[0] and "aisles cannot" not in text
