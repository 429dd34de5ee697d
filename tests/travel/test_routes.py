import numpy as np
import pytest

from designer.plan.build import measurable_plan
from designer.plan.distances.between_spots import PairDistances
from designer.plan.locations.pallet_places import all_locations, location_near
from designer.plan.network.graph import NetworkPoints
from designer.simulation.cycles import Sampler
from designer.travel.drive import Drive
from designer.travel.routes import Router, shortest_cycle
from tests.layouts import layout, random_layout


@pytest.mark.parametrize("seed", range(10))
def test_each_drawn_route_is_as_long_as_the_distance_counted(seed):
    plan = measurable_plan(random_layout(np.random.default_rng(seed)))
    cycles, router = Sampler(plan, seed).cycles(30).chained(), Router(plan)
    counted = cycles.lengths(PairDistances(plan.network))["dual_command"]
    for number, expected in enumerate(counted):
        drive = Drive(router.cycle(cycles.stops_of(number)))
        assert drive.length == pytest.approx(expected)
        assert sum(leg.length for leg in drive.driven(expected / 3)) == pytest.approx(expected / 3)


def test_a_route_worked_by_hand():
    plan = measurable_plan(layout())
    stops = [location_near(plan, place) for place in [(0.5, 40.5), (99.5, 10.5)]]
    assert [stop.code(0) for stop in stops] == ["01-035-L", "20-008-R"]
    legs = shortest_cycle(plan, NetworkPoints.joined(*(stop.spots for stop in stops)))
    assert [(leg.length, leg.loaded) for leg in legs] == [(86.5, True), (125, False), (56.5, True)]


def test_every_location_has_its_own_code():
    locations = all_locations(measurable_plan(layout(4, 20, (0.3, 0.6))))
    assert len({locations.code(n) for n in range(len(locations))}) == len(locations) == 160
