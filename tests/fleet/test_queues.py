"""The engine alone, on made-up jobs, against queueing theory and cases worked by hand."""

import numpy as np
import pytest

from designer.simulation.fleet.days import Day, Profile, days_at_times, random_days
from designer.simulation.fleet.engine import Engine
from designer.simulation.fleet.figures import over_the_day
from designer.simulation.fleet.fleet import MOST_TRUCKS, Fleet
from designer.simulation.fleet.jobs import Holds, Jobs


def pool(seconds, holds=(), moves=None, kind=None):
    """Each hold is (job, stretch, start, end)."""
    job, stretch, start, end = np.array(holds, dtype=float).reshape(-1, 4).T
    ones = np.ones(len(seconds), dtype=int)
    return Jobs(
        ones if moves is None else np.array(moves),
        0 * ones if kind is None else np.array(kind),
        np.array(seconds, dtype=float),
        Holds(job.astype(int), stretch.astype(int), start, end),
        int(stretch.max(initial=-1)) + 1,
    )


def evenly(count):
    return (np.arange(count) + 0.5) / count


def one_aisle_each(inside):
    """Each job holds one of ten aisles for its time `inside`, and spends a minute elsewhere."""
    holds = [(job, job % 10, 25, 25 + seconds) for job, seconds in enumerate(inside)]
    return Fleet(pool(60 + inside, holds), [], 1, seed=1)


def test_one_truck_waits_as_pollaczek_and_khinchine_say():
    seconds, rate = 20 + 110 * evenly(500) ** 2, 1 / 80
    jobs, length = pool(seconds), 8e6
    days = random_days(Profile(rate * length, length), jobs, 1, seed=4)
    expected = rate * (seconds**2).mean() / (2 * (1 - rate * seconds.mean()))
    day = Fleet(jobs, days, length, seed=4).over_the_day((1,))[0]
    assert day.mean_wait == pytest.approx(expected, rel=0.04)
    assert day.busy_share == pytest.approx(rate * seconds.mean(), rel=0.005)


@pytest.mark.parametrize(("trucks", "cycles"), [(5, 135.47), (10, 236.67)])
def test_exponential_aisle_times_agree_with_mean_value_analysis(trucks, cycles, whole_fleet_runs):
    queue = 0.0
    for count in range(1, trucks + 1):
        response = 60 * (1 + queue)
        rate = count / (60 + response)
        queue = rate * response / 10
    assert 3600 * rate == pytest.approx(cycles, abs=0.01)
    fleet = one_aisle_each(-60 * np.log(evenly(5000)))
    assert fleet.flat_out((trucks,))[0].most_moves_per_hour == pytest.approx(cycles, rel=0.01)


@pytest.mark.parametrize(("trucks", "cycles"), [(5, 141.5), (10, 257.5)])
def test_steadier_aisle_times_block_less(trucks, cycles, whole_fleet_runs):
    fleet = one_aisle_each(30 + 60 * evenly(5000))
    assert fleet.flat_out((trucks,))[0].most_moves_per_hour == pytest.approx(cycles, rel=0.01)


def test_a_stretch_goes_to_trucks_in_the_order_that_they_reach_it():
    holds = [(0, 0, 3, 13), (0, 1, 13, 17), (1, 0, 7, 9), (2, 0, 1, 6), (3, 1, 2, 4)]
    jobs = pool([20, 11, 8, 5], holds, moves=[1, 2, 1, 3], kind=[0, 0, 1, 0])
    run = Engine(jobs).run(Day(np.arange(4), np.array([0.0, 1, 4, 6])), (2, 1))
    # The other kind's truck is at the junction at 5 and has it from 13, and job 1 then from 18.
    assert run.blocked.tolist() == [0, 10, 8, 0]
    # Job 3 has to wait for a truck of its own kind.
    assert run.starts.tolist() == [0, 1, 4, 20]
    assert run.ends.tolist() == [20, 22, 20, 25]
    day = over_the_day([run], 2, seconds=16, kind=0)
    assert (day.mean_wait, day.wait_95, day.overtime) == (3 * 14 / 6, 14, 9)
    assert day.busy_share == (20 + 21 + 5) / (2 * 25)
    assert (day.blocked_share, day.at_stretches.tolist()) == (10 / 46, [10, 0])
    at_10 = np.searchsorted(day.course.seconds, 10)
    assert (day.course.queue[at_10], day.course.busy[at_10]) == (3, 2)


def test_jobs_arrive_at_each_hours_rate():
    jobs = pool([50, 70, 90], moves=[1, 2, 2])
    days = random_days(Profile(700, 3 * 3600, (1, 0, 6)), jobs, 200, seed=2)
    hours = np.concatenate([day.arrivals for day in days]) // 3600
    moves = jobs.moves[np.concatenate([day.jobs for day in days])]
    assert np.bincount(hours.astype(int), moves) / 200 == pytest.approx([100, 0, 600], rel=0.01)
    # The counts of a Poisson process vary by their mean.
    assert np.var([len(day.jobs) for day in days]) == pytest.approx(420, rel=0.2)


def test_a_lorrys_moves_arrive_at_one_moment():
    days = random_days(Profile(660, 3600, together=11), pool([50, 70]), 50, seed=2)
    assert {*np.unique(days[0].arrivals, return_counts=True)[1]} == {11}
    assert np.mean([len(day.jobs) for day in days]) == pytest.approx(660, rel=0.01)


def test_a_dual_cycle_arrives_with_the_later_of_its_recorded_moves():
    (day,) = days_at_times([np.array([5.0, 9, 30, 41, 77])], pool([50], moves=[2]), 1, seed=1)
    assert day.arrivals.tolist() == [9, 41, 77]


@pytest.mark.parametrize(("at_once", "fewest"), [(37, 18), (2, 1), (5000, MOST_TRUCKS)])
def test_the_fewest_trucks_are_found(at_once, fewest):
    """Each truck starts two jobs in time, and 36 of 37 are 95%."""
    day = Day(np.zeros(at_once, dtype=int), np.zeros(at_once))
    assert Fleet(pool([70]), [day], 28_800, seed=1).fewest(100) == (fewest,)
