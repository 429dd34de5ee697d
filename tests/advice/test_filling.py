"""Floors filled as a practitioner would fill them, and areas redesigned however they are drawn."""

import json

import numpy as np
import pytest
import shapely
from shapely import affinity

from designer import evaluate, load
from designer.advice.filling.areas import areas_of
from designer.advice.filling.building import filled
from designer.advice.filling.filling import Filling
from designer.advice.search.best_designs import search
from designer.advice.search.spec import SearchSpec, families_for
from designer.cli import main
from designer.editing.rows.blocks import as_rows
from designer.editing.taking_apart import taken_apart
from designer.files.layout_file import save
from designer.model import edits
from designer.patterns.aisles import AisleKind
from designer.plan.build import unzoned_plan
from tests.advice.fillings import filled_outline
from tests.advice.ordinary_sites import columns_in_aisles, least_apron, ordinary, rack_shapes
from tests.histories import store
from tests.sites import block, door, site, walls

SELECTIVE = Filling(pitch=5.3, width=2.8, cross_width=3)


def cross_aisle_lines(design):
    """For each y that has a cross aisle, how far those there reach from left to right."""
    aisles = unzoned_plan(design).aisles
    crossing = aisles[aisles.kind == AisleKind.CROSS]
    y = crossing.lines[:, 0, 1].round(6)
    return {each: round(crossing.length[y == each].sum(), 6) for each in np.unique(y).tolist()}


def test_an_l_holds_more_than_by_hand_for_about_the_same_travel():
    by_hand = ordinary("l-shape-by-hand")
    design = filled(by_hand, "front-to-back")
    hand, ours = evaluate(by_hand), evaluate(design)
    assert (hand.pallet_positions, ours.warnings) == (9600, ())
    assert ours.pallet_positions >= 9900 and least_apron(design) >= 12
    assert ours.labour.single_cycle_seconds < 1.02 * hand.labour.single_cycle_seconds


def test_a_wings_back_aisle_runs_on_through_the_long_block():
    filling = Filling(5.3, 2.8, 3, middle_aisles=1)
    lines = cross_aisle_lines(filled_outline(ordinary("l-shape-by-hand"), filling))
    assert list(lines.values()) == [21 * 5.3, 21 * 5.3, 10 * 5.3]


def test_a_middle_aisle_lines_up_with_the_opening_in_a_fire_wall():
    design = filled_outline(ordinary("two-halls"), Filling(5.6, 3, 4, middle_aisles=1))
    assert 14 in cross_aisle_lines(design) and evaluate(design).warnings == ()
    assert not shapely.intersects(rack_shapes(design), shapely.box(50.01, 0, 50.29, 60)).any()


def test_a_turned_building_is_filled_as_a_square_one_is():
    def turned(degrees):
        def at(*places):
            return shapely.get_coordinates(
                affinity.rotate(shapely.multipoints(places), degrees, (0, 0))
            )

        outline = at((0, 0), (70, 0), (70, 36), (41, 36), (41, 58), (0, 58)).tolist()
        doors = [door(*place) for place in at((12, 0), (20, 0)).tolist()]
        return evaluate(filled_outline(site(building={"outline": outline}, doors=doors), SELECTIVE))

    square, slanted = turned(0), turned(27)
    assert (slanted.pallet_positions, slanted.warnings) == (square.pallet_positions, ())
    assert slanted.dual_command == pytest.approx(square.dual_command, rel=0.01)


def test_the_flue_is_widened_to_hold_the_columns():
    design = filled(mill := ordinary("old-mill"), "front-to-back")
    bare = edits.changed(design, {"columns": None})
    assert evaluate(design).pallet_positions == evaluate(bare).pallet_positions > 1.3 * 1404
    assert {(each.aisles.pitch, each.aisles.width) for each in design.blocks} == {(5.6, 2.85)}
    assert (columns_in_aisles(mill), columns_in_aisles(design)) == (3, 0)


@pytest.mark.parametrize("spacing", [7.3, 9.4, 12.1, 15.2])
def test_no_aisle_has_a_column_in_it_whatever_their_spacing(spacing):
    columns = {"spacing_x": spacing, "spacing_y": 11, "size": 0.45, "x": 3.1, "y": 7}
    empty = site(building=walls(75, 52), doors=[door(30, 0)], columns=columns)
    design = filled_outline(empty, SELECTIVE)
    assert columns_in_aisles(design) == 0 and evaluate(design).warnings == ()
    assert sum(each.aisles.count for each in design.blocks if each.aisles.length > 20) >= 9


def halls():
    tables = {"building": walls(64, 50), "doors": [door(14, 0)], "truck": {"working_aisle": 2.8}}
    blocks = [block(2, 20, 4, 22, name="West"), block(40, 20, 4, 22, racks={"levels": 3})]
    return site(blocks=blocks, **tables)


def halls_as(redrawn):
    return redrawn(halls(), [0, 1]).layout


@pytest.mark.parametrize("redrawn", [taken_apart, as_rows])
def test_every_family_redesigns_an_area_of_aisles_or_rows(redrawn):
    design = halls_as(redrawn)
    high, low = areas_of(unzoned_plan(design))
    assert (high.positions, low.positions) == (528, 176)
    outcome = search(design, SearchSpec(families=families_for(design), area=high.ids, quick=True))
    assert {"A", "B", "C", "multi", "fishbone", "fill"} <= {c.family for c in outcome.candidates}
    west = [shape for shape in rack_shapes(design) if shape.bounds[0] < 30]
    for each in outcome.candidates:
        assert each.metrics.pallet_positions >= 704 and each.metrics.warnings == ()
        kept = shapely.union_all(rack_shapes(each.layout)).buffer(1e-3)
        assert shapely.covers(kept, west).all()
        assert {each.layout.racks_of(own.racks).levels for own in each.layout.blocks} == {3}


def test_the_command_takes_an_area_by_its_corners(tmp_path, capsys):
    save(design := halls_as(as_rows), path := tmp_path / "rows.toml")
    flags = ["--json", "--write", str(tmp_path), "--families", "A,fill", "--area"]
    assert main(["optimize", str(path), *flags, "30", "50", "0", "0"]) == 0
    for each in json.loads(capsys.readouterr().out)["candidates"]:
        east = tuple(row for row in design.rack_rows if row.start[0] > 30)
        assert [row.line.tolist() for row in load(each["file"]).rack_rows] == [
            r.line.tolist() for r in east
        ]
    assert main(["optimize", str(path), *flags, "25", "0", "30", "9"]) == 2
    assert "--area holds most of no block" in capsys.readouterr().err


@pytest.mark.parametrize("family", ["A", "B", "C", "fill"])
def test_new_racks_get_the_widths_that_the_truck_needs(family):
    truck = {"width": 1.2, "working_aisle": 1.8, "turning_aisle": 4.2}
    blocks = [block(2, 12, 8, 20, pitch=3.3, width=1.3, cross=2)]
    design = site(building=walls(50, 50), doors=[door(14, 0)], blocks=blocks, truck=truck)
    (found,) = search(design, SearchSpec(families=(family,), quick=True)).candidates
    new = found.layout.blocks[0]
    assert (new.aisles.width, new.aisles.pitch, new.cross_aisles.width) == (1.8, 3.8, 4.2)
    assert evaluate(design).warnings and found.metrics.warnings == ()


def test_a_family_with_no_design_says_why():
    design = site(building=walls(27, 42), doors=[door(14, 0)], blocks=[block(1, 9, 5, 27)])
    outcome = search(design, SearchSpec(pallet_positions=900, families=("fill",)))
    assert outcome.left_out_text("m") == (
        "Laid out afresh does not fit: at best it holds 270 pallets."
    )


def test_a_chosen_block_alone_is_laid_out_afresh():
    design = halls()
    (found,) = search(design, SearchSpec(families=("fill",), block=1)).candidates
    assert design.blocks[0] in found.layout.blocks and design.blocks[1] not in found.layout.blocks


def test_blocked_positions_that_the_open_design_has_too_do_not_rule_a_design_out():
    columns = {"spacing_x": 90, "spacing_y": 9, "size": 0.3, "x": 2.5, "y": 14.5}
    design = site(
        building=walls(25, 42), doors=[door(14, 0)], blocks=[block(0, 9, 5, 27)], columns=columns
    )
    (found,) = search(design, SearchSpec(families=("A",), quick=True)).candidates
    assert (found.metrics.pallet_positions, found.metrics.blocked_positions) == (270, 6)


def test_standing_racks_are_added_to_for_more_pallets(tmp_path, capsys):
    standing = {"changes": {"racks_standing": True, "move_cost": 20}}
    save(edits.changed(halls_as(as_rows), standing), path := tmp_path / "rows.toml")
    assert main(["optimize", str(path), "--json", "--pallets", "760", "--families", "add"]) == 0
    (found,) = json.loads(capsys.readouterr().out)["candidates"]
    assert (found["positions_kept"], found["positions_moved"], found["warnings"]) == (704, 0, [])
    assert 760 <= found["pallet_positions"] == 704 + found["positions_new"] < 800


@pytest.mark.parametrize("redrawn", [None, taken_apart, as_rows])
def test_standing_racks_lose_their_furthest_bays_for_fewer_pallets(tmp_path, capsys, redrawn):
    site = store(changes={"racks_standing": True, "move_cost": 20, "remove_cost": 7})
    save(redrawn(site, [0]).layout if redrawn else site, path := tmp_path / "site.toml")
    # 24 faces of three levels lose five of their 24 places.
    wanted = 24 * 3 * 19
    flags = ["--json", "--pallets", str(wanted), "--families", "add"]
    assert main(["optimize", str(path), *flags]) == 0
    report = json.loads(capsys.readouterr().out)
    (found,) = report["candidates"]
    assert (found["positions_kept"], found["positions_moved"], found["warnings"]) == (wanted, 0, [])
    assert found["change_cost"] == 7 * 24 * 3 * 5
    shorter = report["open_design"]["single_command"] - found["single_command"]
    assert shorter == pytest.approx(5 * 0.9, abs=0.05)
