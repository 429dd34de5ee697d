"""Racks and aisles are checked against their own kind of truck."""

import pytest

from designer import evaluate
from designer.drawing.elevation import Elevation
from designer.model import edits
from designer.plan.build import measurable_plan
from designer.plan.checks.equipment_checks import equipment_checks
from tests.editing.test_trucks_of_racks import EXAMPLE
from tests.truck_kinds import TRUCKS, mixed_site


def findings(layout):
    return [check.text for check in equipment_checks(measurable_plan(layout))]


def test_the_example_suits_its_trucks_and_would_suit_no_single_one():
    assert evaluate(EXAMPLE).warnings == ()
    assert findings(edits.changed(EXAMPLE, {"blocks.0.racks.truck": None})) == [
        "There is only 1.8 m in aisles 1 to 8, and the reach truck needs 2.8 m to work."
    ]


def test_each_truck_is_named_with_the_racks_that_it_cannot_work():
    trucks = TRUCKS | {"VNA": {"top_lift": 7.1}, "Reach": {"working_aisle": 3.2, "top_lift": 6.9}}
    narrow, high = findings(mixed_site(trucks=trucks))
    assert narrow == "There is only 3 m in aisles 2 and 3, and the reach needs 3.2 m to work."
    assert high.startswith("From level 6 up, aisle 1 cannot be reached: the VNA lifts to 7.1 m")


def test_a_tunnel_must_clear_the_mast_of_its_own_racks_truck():
    tunnels = edits.changed(EXAMPLE, {"racks.tunnel_height": 5.5})
    assert findings(tunnels) == []
    (low,) = findings(edits.changed(tunnels, {"blocks.1.racks.truck": "Narrow-aisle truck"}))
    assert low.endswith("and the narrow-aisle truck needs 7 m.")


@pytest.mark.parametrize(
    ("keys", "closed"), [({"width": 2.2}, [0, 1, 5]), ({"needs_whole_aisle": True}, [0, 1, 5])]
)
def test_an_obstacle_closes_only_the_aisles_of_the_trucks_that_cannot_pass_it(keys, closed):
    # Each leaves 2.1 m: one in every storage aisle, and one in the back cross aisle.
    places = [(x + 0.6, 20) for x in (4, 10, 16, 29)] + [(22, 48.6)]
    obstacles = [{"x": x, "y": y, "width": 0.9, "depth": 0.9} for x, y in places]
    plan = measurable_plan(mixed_site(trucks=TRUCKS | {"VNA": keys}, obstacles=obstacles))
    assert sorted(plan.closures.aisle) == closed


def test_a_section_shows_the_truck_of_its_aisle():
    plan = measurable_plan(EXAMPLE)
    trucks = [Elevation.through(plan, plan.racks.aisle[[run]]).truck.name for run in (0, -1)]
    assert trucks == ["Narrow-aisle truck", "Counterbalance truck"]
