import numpy as np
import pytest
from shapely import LineString, Polygon, STRtree, box

from designer import InputError, evaluate
from designer.model.patterns import FANS
from designer.plan.build import measurable_plan
from designer.plan.distances.between_spots import Distances
from designer.plan.locations.pallet_places import all_locations
from designer.simulation.cycles import Sampler
from designer.simulation.run import Settings, simulate
from designer.simulation.verdict import judge
from designer.travel.exact import expected_travel
from designer.travel.routes import Router
from tests.layouts import layout, random_doors


def angled(pattern, count=20, length=50, aisles=None, **rest):
    return layout(count, length, (), aisles={"pattern": pattern} | (aisles or {}), **rest)


def random_design(seed):
    random = np.random.default_rng(seed)
    pattern = list(FANS)[seed % 5]
    fan, aisles = FANS[pattern], {"width": random.uniform(1.5, 3.5)}
    if seed >= 15:
        aisles["angles"] = [
            float(random.choice([0, 45, 90, random.uniform(0, 90)])) for _ in fan.angles
        ]
        aisles["fan_angle"] = fan.pair and float(random.choice([45, random.uniform(5, 85)]))
    return angled(
        pattern,
        int(random.integers(8, 22)),
        random.uniform(20, 70),
        aisles,
        pitch=random.uniform(4, 7),
        cross=random.uniform(1.5, 5),
        pd_points=random_doors(random),
        storage={"policy": str(random.choice(["random", "random", "classes"]))},
        building={
            "staging_depth": int(random.choice([0, 5])),
            "dock_aisle": bool(random.integers(2)),
        },
        obstacles=[{"x": 8.3, "y": 11.2, "width": 2.5, "depth": 3.1}] * int(seed % 3 == 0),
    )


@pytest.mark.parametrize("seed", range(60))
def test_the_geometry_is_real(seed):
    plan = measurable_plan(random_design(seed))
    racks = [Polygon(corners).buffer(-1e-5) for corners in plan.racks.corners]
    tree = STRtree(racks)
    lanes = [Polygon(corners) for corners in plan.joined.floors]
    assert tree.query(lanes + [Polygon(c) for c in plan.solids.obstacles], "intersects").size == 0
    assert tree.query(racks, "intersects").shape[1] == len(racks)
    assert box(0, 0, plan.extent.width, plan.extent.depth).contains(racks).all()
    assert plan.racks.length == pytest.approx(plan.racks.bays * 1.0)

    places = all_locations(plan)
    assert len({places.code(n) for n in range(len(places))}) == len(places)
    assert np.isfinite(Distances(plan.network).matrix(plan.doors.spots, places.spots)).all()
    reach = np.hypot(*(plan.network.points(places.spots) - places.centres).T)
    assert np.ptp(reach) < 1e-6

    cycles, router = Sampler(plan, seed).cycles(15), Router(plan)
    legs = [LineString(leg.points) for n in range(15) for leg in router.cycle(cycles.stops_of(n))]
    assert tree.query(legs, "intersects").size == 0
    assert judge(simulate(plan, Settings(60_000, seed)), expected_travel(plan)).agrees


@pytest.mark.parametrize(
    ("pattern", "limit"),
    [
        ("flying-v", 14.7),
        ("fishbone", 19.53),
        ("chevron", 19.53),
        ("leaf", 21.72),
        ("butterfly", 22.52),
    ],
)
def test_savings_approach_their_limits_as_aisles_get_narrow_and_many(pattern, limit):
    savings = []
    for count in (20, 60, 200):
        sizes = {"length": 2.5 * count - 2, "cross": 1}
        plain = evaluate(layout(count, positions=(), **sizes)).single_command
        savings.append(100 * (1 - evaluate(angled(pattern, count, **sizes)).single_command / plain))
    assert abs(savings[-1] - limit) < min(0.3, abs(savings[0] - limit))
    assert max(savings) < 23.48


def test_a_pattern_keeps_layout_as_storage_area():
    metrics = evaluate(angled("leaf"))
    assert (metrics.width, metrics.depth) == (100, 56)
    assert metrics.pallet_positions == 2 * metrics.total_length < 2000


@pytest.mark.parametrize(
    ("pattern", "changes", "words"),
    [
        ("fishbone", {"aisles": {"one_way": True}}, "one_way must be false"),
        ("chevron", {"aisles": {"fan_angle": 30}}, "fan_angle must be left out"),
        ("butterfly", {"aisles": {"angles": [30]}}, "must list 2 angles"),
        ("leaf", {"count": 1, "length": 1}, "no room for racks"),
    ],
)
def test_what_a_pattern_cannot_do_is_named(pattern, changes, words):
    with pytest.raises(InputError, match=words):
        evaluate(angled(pattern, **changes))
