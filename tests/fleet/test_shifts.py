"""The day that a history gives the fleet, whatever its dates and stray rows."""

from pathlib import Path

import numpy as np
import pytest

from designer import load
from designer.cli import main
from designer.files.history.move_times import read_times
from designer.files.layout_file import save
from designer.work.fleet.day import Timetable, WorkingDay, with_day_of
from designer.work.workload import Work, basis_text
from tests.layouts import layout

FROZEN = Path(__file__).parents[1] / "frozen"
SIZES = [130, 190, 160]


def shifts(first_hour):
    random, start = np.random.default_rng(4), np.datetime64("2026-05-04T00:00:00")
    return [
        str(start + 86_400 * day + 3600 * first_hour + second).replace("T", " ")
        for day, size in enumerate(SIZES)
        for second in np.sort(random.integers(0, 6 * 3600, size))
    ]


@pytest.mark.parametrize(
    ("first_hour", "strays", "days"),
    [
        (7, [], 3),
        (21, [], 3),
        (7, ["2026-05-09 08:10:00", "2026-05-10 09:40:00"], 5),
        (7, ["2026-05-04 02:10:00", "2026-05-06 21:40:00"], 3),
    ],
)
def test_the_fleet_and_the_year_count_real_shifts(tmp_path, first_hour, strays, days):
    table, bare, kept = (tmp_path / name for name in ("h.csv", "bare.toml", "kept.toml"))
    rows = [f"{when},01-003-L-1" for when in shifts(first_hour) + strays]
    table.write_text("\n".join(["Time,Location", *rows]))
    save(layout(4, 20), bare)
    assert main(["replay", str(bare), str(table), "--save", str(kept)]) == 0
    design, times = load(kept), read_times(table).times
    assert Work.of(design).moves_per_day == len(rows) / days
    assert ("shift_lines" in kept.read_text()) == (days != 3 or first_hour == 21)
    for day in (WorkingDay.of(design), times.working_day(times.chosen("average", 10_000))):
        assert (day.first_hour, day.profile.seconds) == (first_hour, 6 * 3600)
        assert day.profile.moves == pytest.approx(160, abs=0.7)
    assert WorkingDay.of(design, "busiest").profile.moves == 190
    assert len(times.warnings) == bool(strays)


@pytest.mark.parametrize(
    ("first_hour", "days", "late"),
    [(6, [0, 1, 2, 3, 4, 7, 8, 9, 10, 11], 2), (22, [0, 1, 2, 3, 4], 0), (0, range(9), 0)],
)
def test_work_round_the_clock_counts_its_days_from_the_weeks_start(
    tmp_path, first_hour, days, late
):
    table, bare, kept = (tmp_path / name for name in ("h.csv", "bare.toml", "kept.toml"))
    start = np.datetime64("2026-05-04T00:03") + 60 * first_hour
    minutes = [1440 * day + minute for day in days for minute in range(0, 1440, 15)]
    minutes += [1440 * 5 + 7 * job for job in range(late)]
    rows = [f"{start + minute},01-003-L-1".replace("T", " ") for minute in minutes]
    table.write_text("\n".join(["Time,Location", *rows]))
    save(layout(4, 20), bare)
    assert main(["replay", str(bare), str(table), "--save", str(kept)]) == 0
    design, times = load(kept), read_times(table).times
    assert Work.of(design).moves_per_day == pytest.approx(96 + late / len(days))
    assert WorkingDay.of(design).profile.moves == pytest.approx(96, abs=0.3)
    assert (times.first_hour, times.moves.tolist()) == (first_hour, [96] * len(days))
    assert ("working_days" in kept.read_text()) == bool(first_hour)


def test_a_rush_keeps_its_clock_hour_when_days_round_the_clock_become_a_designs():
    minutes = [*range(0, 1440, 13), *range(8 * 60 + 1, 9 * 60, 2)]  # The rush is at 14:00.
    moment = 6 * 3600 + np.add.outer(86_400 * np.arange(5), 60 * np.array(minutes)).ravel()
    times = Timetable.of(739_000 + moment // 86_400, moment % 86_400)
    hourly = with_day_of(layout(4, 20), times).operations.hourly
    assert (times.first_hour, len(hourly), np.argmax(hourly)) == (6, 24, 14)


def test_a_file_gives_its_working_days_or_else_its_dates():
    for name, moves in [("working-days", 30), ("shifts", 20)]:
        assert Work.of(load(FROZEN / f"format-2-{name}.toml")).moves_per_day == moves


def test_a_file_gives_its_shift_or_else_its_dates_that_are_not_quiet():
    for name, moves in [("shifts", 28.5), ("fleet", 30)]:
        assert (
            WorkingDay.of(load(FROZEN / f"format-2-{name}.toml"), "average").profile.moves == moves
        )


@pytest.mark.parametrize("step", [3600, 900])
def test_rounded_times_are_spread_through_their_step(step):
    second = np.random.default_rng(2).integers(7 * 3600, 15 * 3600, 700) // step * step
    times = Timetable.of(np.full(700, 739_000), second)
    late = times.second + 7 * 3600 - second
    assert times.together == 1 and "rounded to the" in times.warnings[0]
    assert 0 <= late.min() < step / 20 and 0.95 * step < late.max() < step


def test_lorries_booked_on_the_hour_stay_together():
    times = Timetable.of(np.full(104, 739_000), np.repeat([6, 9, 13, 17], 26) * 3600)
    assert (times.together, times.warnings) == (26, [])


@pytest.mark.parametrize(
    ("a_week", "days_a_year", "is_doubted"), [(6, 250, True), (5, 250, False), (6, 303, False)]
)
def test_a_longer_week_than_the_default_years_is_pointed_out(
    tmp_path, a_week, days_a_year, is_doubted
):
    table, bare, kept = (tmp_path / name for name in ("h.csv", "bare.toml", "kept.toml"))
    rows = [f"2026-05-{4 + day:02},01-003-L-1" for day in range(21) if day % 7 < a_week]
    table.write_text("\n".join(["Date,Location", *rows]))
    save(layout(4, 20, operations={"days_per_year": days_a_year}), bare)
    assert main(["replay", str(bare), str(table), "--save", str(kept)]) == 0
    assert ("days a week" in basis_text(load(kept))) == is_doubted
