"""Columns among imported racks, and the building that an import takes or leaves."""

import json

import pytest

from designer.cli import main
from designer.files.layout_file import load, save
from designer.importing.drawing import DrawingChoices, read_drawing
from designer.importing.outcome import outcome_of
from designer.importing.site import blank_site
from designer.importing.table.reading import TableChoices, read_table
from designer.model import edits
from designer.plan.build import drawable_plan
from tests.importing.drafting import box, empty_site, frames, ladder, write_dxf
from tests.rows import hall, row
from tests.sites import block, rectangle, walls

# Four racks of ten bays. The middle two have a flue of 0.6 m, centred on y = 15.6.
YS = (10, 14.2, 15.9, 20.1)
PLAN = {
    "RACKS": [line for y in YS for line in ladder(frames(10, start=10), y)],
    "WALLS": box(0, 0, 60, 40),
}
WALLED = empty_site(building=walls(60, 40))


def column(x, y, size=0.55):
    return box(x - size / 2, y - size / 2, x + size / 2, y + size / 2)


def from_plan(tmp_path, site, choices=None, **layers):
    path = write_dxf(tmp_path / "plan.dxf", PLAN | layers)
    reading = read_drawing(path, site, choices or DrawingChoices())
    return reading, outcome_of(site, reading.found, (), bool(choices))


def counts(outcome):
    return outcome.counts["pallet_positions"], outcome.counts["unplaced"]


def marks(outcome):
    return [place for doubt in outcome.doubts if doubt.unplaced for place in doubt.places]


@pytest.mark.parametrize(("site", "levels"), [(blank_site(), 1), (empty_site(), 4)])
def test_columns_in_a_drawn_flue_cost_nothing(tmp_path, site, levels):
    _, bare = from_plan(tmp_path, site)
    _, outcome = from_plan(tmp_path, site, COLS=column(14.2, 15.6) + column(24, 15.6))
    assert len(outcome.imported.layout.obstacles) == 2
    assert counts(outcome) == counts(bare) == (counts(bare)[0], 0)
    assert counts(bare)[0] >= 80 * levels


def test_the_flue_beside_a_tunnel_is_no_rack(tmp_path):
    layers = {"RACKS": [], "RACKS-TUNNEL": []}
    for y in (10, 14.3, 15.7, 20):
        for bay, x in enumerate(frames(13, start=10)):
            parts = [
                (0, 0, 0.1, 1.1),
                (2.8, 0, 2.9, 1.1),
                (0.1, 0, 2.8, 0.05),
                (0.1, 1.05, 2.8, 1.1),
            ]
            parts += [(at, -0.05, at + 0.8, 1.15) for at in (0.175, 1.05, 1.925)]
            layers["RACKS-TUNNEL" if bay == 7 else "RACKS"] += [
                line for a, b, c, d in parts for line in box(x + a, y + b, x + c, y + d)
            ]
    reading, _ = from_plan(tmp_path, edits.changed(blank_site(), {"racks.levels": 5}), **layers)
    assert [each.faces for each in reading.found.rows if each.first_level].count("both") == 1
    assert sorted({round(each.depth, 1) for each in reading.found.rows}) == [1.1, 2.5]


def test_a_drawn_bay_that_a_column_takes_is_counted_and_marked(tmp_path):
    _, outcome = from_plan(tmp_path, empty_site(), COLS=column(14.2, 10.5))
    assert counts(outcome) == (480 - 12, 12)
    assert marks(outcome) == [pytest.approx((12.8, 9.95, 15.6, 11.15), abs=0.03)]


def test_drawn_bays_beyond_the_designs_walls_are_counted_and_marked(tmp_path):
    _, outcome = from_plan(tmp_path, empty_site(building=walls(36, 40)))
    assert counts(outcome) == (480 - 48, 48)
    assert [round(place[0], 1) for place in marks(outcome)] == [35.2] * 3


@pytest.mark.parametrize(("y", "size", "lost"), [(15.6, 0.56, 0), (15.6, 0.9, 0), (14.75, 0.56, 3)])
def test_a_table_is_built_round_the_designs_columns(tmp_path, y, size, lost):
    lines = [
        f"R{n}-{bay:02}-{slot},{10.5 + 2.8 * bay + 0.9 * slot},{front + 0.55}"
        for n, front in enumerate(YS)
        for bay in range(10)
        for slot in range(3)
    ]
    (path := tmp_path / "places.csv").write_text("\n".join(["Location,X,Y", *lines]))
    site = edits.changed(WALLED, {"obstacles": [rectangle(14, y - size / 2, size, size)]})
    outcome = outcome_of(site, read_table(path, site, TableChoices()).found)
    total = counts(outcome_of(WALLED, read_table(path, WALLED, TableChoices()).found))[0]
    assert (total, counts(outcome)) == (120, (120 - lost, lost))
    assert len(marks(outcome)) == bool(lost)


@pytest.mark.parametrize(
    ("faces", "keys", "thing", "lost"),
    [
        ("both", {"flue": 0.6}, (9.7, 20.2, 0.6, 0.6), 0),
        ("both", {"flue": 0.6}, (9.7, 20.2, 0.6, 4.6), 0),
        ("both", {"flue": 0.6}, (9.65, 20.2, 0.7, 4.6), 10),
        ("both", {"flue": 0.6}, (9.7, 20.2, 0.75, 0.6), 1),
        ("both", {}, (9.7, 20.2, 0.6, 0.6), 2),
        ("both", {}, (10.92, 20.2, 0.4, 0.4), 0),
        ("both", {}, (10.85, 20.2, 0.4, 0.4), 1),
        ("both", {}, (10.3, 9.68, 0.4, 0.4), 0),
        ("both", {}, (10.3, 9.75, 0.4, 0.4), 1),
        ("left", {"flue": 0.6, "pallet_depth": 1.7}, (10.65, 20.2, 0.4, 0.4), 0),
        ("right", {"flue": 0.6, "pallet_depth": 1.7}, (10.65, 20.2, 0.4, 0.4), 1),
        ("left", {"flue": 0.6, "pallet_depth": 2}, (10.65, 20.2, 0.4, 0.4), 1),
    ],
)
def test_what_a_row_is_built_round(faces, keys, thing, lost):
    site = hall(row(10, faces=faces, depth=2, **keys), obstacles=[rectangle(*thing)])
    assert drawable_plan(site).racks.positions == 20 * (1 + (faces == "both")) - lost


def test_the_row_behind_a_block_has_no_allowance():
    site = hall(blocks=[block(10, 8, 2, 20, back_to_back="first")])
    racks = drawable_plan(site).racks
    outer = racks[racks.row >= 0].corners[0]
    grazing = rectangle(outer[:, 0].min() - 0.35, outer[:, 1].min() + 2.2, 0.4, 0.4)
    assert drawable_plan(edits.changed(site, {"obstacles": [grazing]})).racks.positions < (
        racks.positions
    )


BUILDING = {"WALLS": PLAN["WALLS"] + box(50, 30, 56, 36), "COLS": column(14, 15.6) + column(45, 9)}


@pytest.mark.parametrize(
    ("choices", "taken", "said"),
    [
        (None, [], "racks were taken. Left out the plan's 1 inner wall or room and 2 columns."),
        (DrawingChoices(column_layers=("COLS",)), ["COLS"], "plan's 1 inner wall or room."),
        (DrawingChoices(wall_layers=("WALLS",)), ["WALLS", "COLS"], None),
    ],
)
def test_the_layers_in_use_are_those_that_were_taken(tmp_path, choices, taken, said):
    reading, outcome = from_plan(tmp_path, WALLED, choices, **BUILDING)
    assert [*reading.used.wall_layers, *reading.used.column_layers] == taken
    assert len(outcome.imported.layout.obstacles) == 2 * ("COLS" in taken) + ("WALLS" in taken)
    notes = [doubt.text for doubt in outcome.doubts if "Left out" in doubt.text]
    assert [said in note for note in notes] == [True] * bool(said)


def test_the_command_names_what_it_left_out_unless_the_design_has_it(tmp_path, capsys):
    plan = write_dxf(tmp_path / "plan.dxf", PLAN | BUILDING)
    out, into = tmp_path / "out.toml", tmp_path / "into.toml"

    def warnings(site, *flags):
        save(site, into)
        main(["import", str(plan), str(out), "--into", str(into), "--json", *flags])
        return " ".join(json.loads(capsys.readouterr().out)["warnings"])

    other = empty_site(building=walls(70, 40))
    assert "outer walls, 1 inner wall or room and 2 columns" in warnings(other)
    assert 'columns from "COLS"' in warnings(other, "--walls", "WALLS")
    assert "Left out" not in warnings(edits.changed(load(out), {"rack_rows": []}))
