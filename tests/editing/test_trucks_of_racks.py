"""Racks keep their kind of truck through every edit."""

import pytest

from designer import evaluate, load
from designer.advice.search.block_in_site import BlockInSite
from designer.assets import RESOURCES
from designer.editing.clipping import clipping_of, pasted, suited_to
from designer.editing.keeping import finished
from designer.editing.refs import Kind, refs_of
from designer.editing.rows.shaping import with_system
from designer.editing.taking_apart import taken_apart
from designer.files.layout_reader import parse_layout
from designer.files.layout_writer import layout_text
from designer.model import edits
from designer.model.equipment import most_levels, with_rack_system, with_truck, with_truck_added
from designer.model.errors import LayoutError
from designer.model.truck_kinds import with_kind_renamed, without_kind
from designer.patterns.rows.of_block import rows_of_block
from tests.model.test_truck_kinds import SITE, trucks_of
from tests.sites import site, walls

EXAMPLE = load(RESOURCES / "examples" / "9-three-kinds-of-truck.toml")


@pytest.mark.parametrize("kind", range(3))
def test_a_rename_carries_through_even_to_locked_racks(kind):
    locked = edits.changed(SITE, {"blocks.0.locked": True, "drawn_aisles.0.locked": True})
    old = SITE.all_trucks[kind].name
    renamed = finished(locked, with_kind_renamed(locked, kind, " Ours "))
    assert trucks_of(renamed) == ["Ours" if name == old else name for name in trucks_of(SITE)]
    assert evaluate(renamed).labour.hours_per_year == evaluate(SITE).labour.hours_per_year


def test_only_the_sites_own_truck_can_lose_its_name_and_none_can_take_anothers():
    assert trucks_of(with_kind_renamed(SITE, 0, "")) == ["VNA", "Reach truck", "", ""]
    for name, problem in [("", "is missing"), ("reach truck", "is used twice")]:
        with pytest.raises(LayoutError, match=problem):
            with_kind_renamed(SITE, 2, name)


def test_the_racks_of_a_removed_kind_go_to_the_usual_truck():
    assert trucks_of(without_kind(SITE, 2))[:2] == ["Reach truck", "Reach truck"]
    assert trucks_of(without_kind(SITE, 1))[:2] == ["VNA", "Counterbalance"]
    assert trucks_of(without_kind(SITE, 0)) == ["VNA", *["Reach truck"] * 3]


def test_a_preset_keeps_a_typed_name_and_never_repeats_one():
    assert with_truck(SITE, "pallet-truck", 2).trucks[1].name == "VNA"
    assert trucks_of(with_truck(SITE, "order-picker", 1))[1] == "Low order picker"
    in_feet = with_truck_added(edits.converted(SITE, "ft"), "reach").trucks[2]
    assert (in_feet.name, in_feet.width) == ("Reach truck 2", pytest.approx(1.27 / 0.3048))


def test_a_block_keeps_its_truck_when_taken_apart_or_made_rows():
    hours = [kind.hours_per_year for kind in evaluate(EXAMPLE).labour.kinds]
    apart = taken_apart(EXAMPLE, [0, 1, 2]).layout
    rows = [row for block in EXAMPLE.blocks for row in rows_of_block(EXAMPLE, block)]
    as_rows = edits.changed(EXAMPLE, {"blocks": (), "rack_rows": rows})
    for layout, allowed in [(apart, 1e-3), (as_rows, 0.01)]:
        metrics = evaluate(layout)
        assert [k.hours_per_year for k in metrics.labour.kinds] == pytest.approx(hours, allowed)
        assert not [text for text in metrics.warnings if "to work" in text]


def test_racks_keep_their_truck_when_their_system_changes():
    assert trucks_of(with_rack_system(SITE, "double-deep", "eur", 0)) == trucks_of(SITE)
    for system in ("drive-in", None):
        assert SITE.truck_for(with_system(SITE, SITE.rack_rows[0], system)) is SITE.truck


def test_the_height_is_filled_as_far_as_the_racks_own_truck_reaches():
    open_sky = edits.changed(EXAMPLE, {"building.clear_height": None})
    assert [most_levels(open_sky, block.racks) for block in open_sky.blocks[:2]] == [10, 8]


def copied(source, target):
    clipping = clipping_of(source, refs_of(source, Kind.BLOCK, Kind.AISLE, Kind.ROW))
    return pasted(target, suited_to(target, parse_layout(layout_text(clipping))), (0, 0)).layout


@pytest.mark.parametrize("units", ["m", "ft", "pallet"])
def test_pasted_racks_bring_the_kinds_that_the_site_lacks(units):
    own = site(building=walls(60, 50), trucks=[{"name": "vna", "width": 1.7}])
    after = copied(SITE, edits.converted(own, units))
    assert trucks_of(after) == ["vna", "Reach truck", "", ""]
    in_metres = edits.converted(after, "m").trucks
    assert [in_metres[0].width, in_metres[1].speed_loaded] == pytest.approx([1.7, 2.4])


def test_racks_pasted_into_their_own_site_keep_their_trucks():
    for source in (SITE, with_kind_renamed(SITE, 0, "")):
        bare = edits.changed(source, dict.fromkeys(("blocks", "drawn_aisles", "rack_rows"), ()))
        after = copied(source, bare)
        assert (trucks_of(after), after.trucks) == (trucks_of(source), source.trucks)


def test_plain_racks_take_the_usual_truck_of_the_site_that_they_are_pasted_into():
    plain = without_kind(without_kind(EXAMPLE, 2), 1)
    plain = edits.changed(plain, {"truck.name": "Another"})
    assert trucks_of(copied(plain, SITE))[2:5] == ["Reach truck"] * 3


def test_a_block_that_names_the_sites_own_truck_can_be_redesigned():
    named = edits.changed(EXAMPLE, {"blocks.1.racks.truck": "Reach truck"})
    assert trucks_of(BlockInSite(named, 1).study) == ["Reach truck"]
