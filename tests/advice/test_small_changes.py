"""Cross aisles and tunnels through racks that stand, whichever way the racks are described."""

import numpy as np
import pytest
import shapely

from designer.advice.judge.cost_of_change import payback_between
from designer.advice.judge.promises import Appraisal
from designer.advice.suggestions import candidates
from designer.advice.suggestions.assumptions import about_tunnel_beams, assumption_of
from designer.advice.suggestions.savings import advise
from designer.advice.suggestions.small_changes.more_levels import more_levels
from designer.advice.suggestions.small_changes.more_rows import more_rows
from designer.advice.suggestions.small_changes.passages import banks_of, best_passages
from designer.advice.suggestions.small_changes.proposals import small_changes
from designer.advice.suggestions.small_changes.shorter_rows import shorter_rows
from designer.advice.suggestions.small_changes.standing_runs import StandingRuns
from designer.editing.keeping import finished
from designer.editing.rows.blocks import as_rows
from designer.editing.taking_apart import taken_apart
from designer.model import edits
from designer.model.progress import ignore_progress
from designer.plan.build import unzoned_plan
from designer.plan.locations.pallet_places import all_locations
from designer.plan.racks.change import RackChange, change_between
from tests.layouts import layout
from tests.sites import aisle, block, door, site, walls

RACKS = {"pallet_width": 0.9, "beam_length": 2.7, "upright_width": 0.1, "levels": 4}
RACKS |= {"pallet_depth": 1.2, "flue": 0.2, "load_height": 1.5, "beam_depth": 0.1}
FORMS = {
    "block": lambda own: own,
    "rows": lambda own: as_rows(own, [0]).layout,
    "aisles": lambda own: taken_apart(own, [0]).layout,
}


def hall(behind=0.0, beside=0.0, turning=2.6, roof=None, mast=None, **tables):
    """Eight faces of 20 bays, each bay holding 12. They leave just the floor that is asked for."""
    plain = {
        "building": walls(22.8 + beside, 68.3 + behind, clear_height=roof),
        "doors": [door(11.2, 0)],
        "blocks": [block(0.2, 6, 4, 56.1, 5.6)],
        "staging": [{"x": 0, "y": 68 + behind, "width": 22.8, "depth": 0.3}],  # No row goes here.
        "racks": RACKS,
        "truck": {"working_aisle": 2.9, "turning_aisle": turning, "mast_height": mast},
        "operations": {"dual_share": 1},
        "changes": {"racks_standing": True, "move_cost": 20},
    }
    return site(**plain | tables)


def found(today):
    now, before = Appraisal.of(today), unzoned_plan(today)
    changes = list(small_changes(now))
    assert all(Appraisal.of(each.design).may_replace(now) for each in changes)
    return [(each, change_between(before, unzoned_plan(each.design))) for each in changes]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("room", "words", "counts"),
    [
        ({"behind": 3}, "1 more bay at the far end of aisles 1 to 4", (1848, 72, 24)),
        ({"behind": 6, "turning": 3}, "2 more bays at the far end", (1776, 144, 48)),
        ({"behind": 3, "staging": []}, "a row of 6 bays along the back wall", (1848, 72, 0)),
        ({"beside": 4.5}, "a row of 6 bays", (1848, 72, 0)),
        ({"roof": 9}, "one more level in aisle", (1848, 72, 42)),
    ],
)
def test_only_the_bays_in_the_way_move_and_they_are_won_back(form, room, words, counts):
    ((change, counted),) = found(FORMS[form](hall(**room)))
    if "level" in words:  # A back-to-back row is raised whole.
        assert counted.new < 60
        counts = (*counts[:2], counted.new)
    assert counted == RackChange(*counts)
    assert words in change.sentence and "joins aisles 1 to 4" in change.sentence
    numbers = unzoned_plan(change.design).aisles.number
    assert set(numbers.tolist()) >= {1, 2, 3, 4}


@pytest.mark.parametrize("form", ["block", "aisles"])
@pytest.mark.parametrize("keys", [{"rotation": 180}, {"rotation": 90, "mirrored": True}])
def test_racks_grow_at_either_end_of_a_turned_block(form, keys):
    is_upright = keys["rotation"] == 180
    own = block(22.6, 68.1, 4, 56.1, 5.6, **keys)
    if not is_upright:
        own = block(22.6, 6, 4, 56.1, 5.6, aisles={"direction": "side-to-side"}, **keys)
    ((change, counted),) = found(FORMS[form](hall(behind=3, blocks=[own])))
    assert counted == RackChange(1848, 72, 24) and "far end" in change.sentence


@pytest.mark.parametrize("form", FORMS)
def test_a_tunnel_keeps_the_levels_above_the_mast(form):
    _, (tunnel, counted) = found(FORMS[form](hall(behind=3, mast=2.6)))
    # Levels are 1.7 m apart, so a beam clears 3.1 m from the third level up.
    assert tunnel.kind.step == "Cut Tunnel"
    assert (counted.kept, counted.moved, counted.removed) == (1884, 36, 0)
    assert len(found(hall(behind=3, mast=4.8))) == 1


def test_only_a_tunnel_of_two_bays_needs_beams_that_the_site_lacks():
    def needs(turning):
        today = hall(behind=7, turning=turning, mast=2.6)
        return about_tunnel_beams(today, found(today)[1][0].design)

    # Six faces are bridged, on the top two levels, with a front and a back beam on each.
    assert needs(3) == "The tunnel needs 24 new beams of 5.6 m, which its cost leaves out."
    assert not needs(2.6)


def test_a_wide_tunnels_advice_names_its_beams_as_an_assumption():
    today = hall(behind=7, turning=3, mast=2.6)
    tunnel = found(today)[1][0]
    now, after = Appraisal.of(today), Appraisal.of(tunnel.design)
    payback = payback_between(today, tunnel.design, 900)
    assert "24 new beams" in assumption_of(tunnel.kind, now, after, ignore_progress, payback)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("front", [6, 16])
def test_bays_that_stay_keep_their_codes_unless_the_sentence_says_not(form, front):
    def codes(design):
        places = all_locations(unzoned_plan(design))
        return {tuple(at.round(2)): places.code(n) for n, at in enumerate(places.centres)}

    own = block(0.2, front, 4, 56.1, 5.6)
    today = FORMS[form](hall(behind=3 if front == 6 else 10, blocks=[own]))
    ((change, _),) = found(today)
    old, new = codes(today), codes(finished(today, change.design))
    has_changed = any(old[place] != new[place] for place in old.keys() & new.keys())
    assert has_changed == ("renumbers" in change.sentence) == (front == 16 and form != "rows")


def test_a_tunnel_leaves_the_other_cross_aisles_open_to_the_roof():
    own = block(0.2, 6, 4, 53.4, 5.6, positions=[8.5 / 53.4])
    today = hall(behind=3.3, mast=2.6, blocks=[own])
    _, (tunnel, _) = found(today)
    assert len(unzoned_plan(tunnel.design).tunnels) == 6
    drawn = hall(behind=3, mast=2.6, drawn_aisles=[aisle((3, 18.85), (19.8, 18.85), 2.7)])
    assert [change.kind.step for change, _ in found(drawn)] == ["Cut Cross Aisle"]


def test_a_passage_neither_leaves_one_bay_of_the_rows_nor_takes_most_of_them():
    def places(length):
        own = block(0.2, 6, 4, length, 5.6)
        standing = StandingRuns(unzoned_plan(hall(turning=3, blocks=[own])))
        return sorted(each.along for each in best_passages(standing, *banks_of(standing), 9))

    assert places(19.7) == pytest.approx([8.4, 11.2])  # Two of its seven bays go.
    assert places(16.9) == []


def test_the_best_place_is_past_the_middle_and_clear_of_columns():
    def passage(today):
        ((change, _),) = found(today)
        cut = change.design.drawn_aisles[-1]
        return shapely.LineString(cut.line).buffer(cut.width / 2, cap_style="flat")

    best = passage(hall(behind=3))
    assert 0.5 < (best.centroid.y - 9) / 56 < 0.75
    post = {"x": 11.3, "y": best.centroid.y, "width": 0.2, "depth": 0.2}
    other = passage(hall(behind=3, obstacles=[post]))
    assert other.distance(shapely.Point(11.4, post["y"])) > 1 and other.area == pytest.approx(
        best.area
    )


@pytest.mark.parametrize("form", FORMS)
def test_single_trips_gain_from_bays_moved_forward_and_not_from_a_cross_aisle(form):
    own = block(0.2, 16, 4, 56.1, 5.6)
    today = FORMS[form](hall(behind=10, mast=2.6, blocks=[own], operations={"dual_share": 0}))
    ((change, counted),) = found(today)
    assert change.kind.step == "Move Bays Forward" and "cross aisle" not in change.sentence
    assert counted.removed == 0 and counted.moved <= 8 * 12
    before, after = (unzoned_plan(each).racks.corners[..., 1] for each in (today, change.design))
    assert after.min() == pytest.approx(before.min() - 2.8)


def test_there_is_none_without_room_or_for_what_is_locked():
    assert found(hall()) == found(hall(roof=8.4)) == found(layout(10, 50, ())) == []
    assert found(edits.changed(hall(behind=3), {"blocks.0.locked": True})) == []
    staging = [{"x": 0, "y": 66, "width": 22, "depth": 5}]
    assert found(hall(behind=3, staging=staging)) == []


def test_a_locked_row_ends_the_cross_aisle():
    rows = as_rows(hall(behind=3), [0]).layout
    index = int(np.argmin([abs(row.start[0] - 5.8) for row in rows.rack_rows]))
    ((change, counted),) = found(edits.changed(rows, {f"rack_rows.{index}.locked": True}))
    assert "joins aisles 2 to 4" in change.sentence and counted.moved == 48


def test_it_works_in_feet():
    ((change, counted),) = found(edits.converted(hall(behind=3), "ft"))
    assert counted == RackChange(1848, 72, 24) and "8.9 ft wide" in change.sentence


@pytest.mark.parametrize(("units", "metres"), [("m", 1), ("ft", 0.3048)])
def test_a_new_row_stands_15_cm_off_the_wall(units, metres):
    standing = StandingRuns(unzoned_plan(edits.converted(hall(behind=3, staging=[]), units)))
    addition = next(more_rows(standing, np.arange(len(standing.runs)), 72))
    (row,) = addition.site().rack_rows
    assert (row.start[1] + row.depth / 2) * metres == pytest.approx(71.3 - 0.15)


def test_a_row_is_not_raised_into_the_row_above_it():
    rows = as_rows(hall(roof=9), [0]).layout
    lower = edits.changed(rows, {"rack_rows.0.levels": 1})
    upper = dict(rows.rack_rows[0]) | {"id": "upper", "first_level": 1}
    standing = StandingRuns(unzoned_plan(edits.add_entry(lower, "rack_rows", upper)))
    (addition,) = more_levels(standing, np.arange(len(standing.runs)), 9999)
    raised = addition.site()
    levels = [raised.racks_of(row).levels for row in raised.rack_rows]
    assert levels[0] == 1 and 5 in levels


@pytest.mark.parametrize("form", FORMS)
def test_rows_that_run_towards_the_doors_are_cut_back_at_their_start(form):
    today = FORMS[form](hall(blocks=[block(22.6, 68.1, 4, 56.1, 5.6, rotation=180)]))
    before = unzoned_plan(today)
    standing = StandingRuns(before)
    after = unzoned_plan(next(shorter_rows(standing, np.arange(len(standing.runs)), 2 * 96)))
    assert change_between(before, after) == RackChange(kept=1728, removed=192)
    lost = np.ptp(before.racks.corners[..., 1]) - np.ptp(after.racks.corners[..., 1])
    assert lost == pytest.approx(
        before.racks.corners[..., 1].max() - after.racks.corners[..., 1].max()
    )


def test_advice_offers_it_for_standing_racks_if_it_pays_and_else_says_why_not(monkeypatch):
    def cuts(found):
        return [each for each in found if each.step == "Cut Cross Aisle"]

    def advice(changes):
        return advise(hall(behind=3, changes=changes))

    # The searches are slow, and have their own tests.
    monkeypatch.setattr(candidates, "laying_out_afresh", lambda _: [])
    monkeypatch.setattr(candidates, "reshaping", lambda *_: [])
    (cut,) = cuts(advice({"racks_standing": True, "move_cost": 2}).suggestions)
    assert cut.payback.cost == 2 * (72 + 24) and "moves 72 and adds 24" in cut.text
    dear = advice({"racks_standing": True, "move_cost": 2 * cut.payback.break_even_cost})
    assert cuts(dear.unpaid) and not cuts(dear.suggestions)
    assert not cuts(advice({"move_cost": 2}).suggestions)
