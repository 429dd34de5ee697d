"""Whole CAD files: their layers, units, walls and columns, and the command that imports them.

The files in `drawings` were made for this project, from sites whose figures are known.
"""

import cmath
import json
import math
import random
from pathlib import Path

import ezdxf
import numpy as np
import pytest
import shapely

from designer.cli import main
from designer.importing.drawing import DrawingChoices, read_drawing
from designer.importing.site import imported_into
from designer.model.errors import InputError
from tests.importing.drafting import (
    box,
    empty_site,
    frames,
    ladder,
    ring,
    roughened,
    write_dxf,
)

DRAWINGS = Path(__file__).parent / "drawings"
SITE = empty_site()
YS = (10, 14.2, 15.6, 19.8, 21.2, 25.4)
RACK_LINES = [line for y in YS for line in ladder(frames(10, start=10), y)]
WALLS = box(0, 0, 60, 40)
DESKS = [line for x in range(42, 57, 3) for y in (5, 8) for line in box(x, y, x + 1.8, y + 0.8)]


@pytest.fixture
def read(tmp_path):
    def reading(layers, units="m", stated="same", **choices):
        path = write_dxf(tmp_path / "plan.dxf", layers, units, stated)
        return read_drawing(path, SITE, DrawingChoices(**choices))

    return reading


def holds(reading):
    return {layer.name: layer.holds for layer in reading.layers}


def bays(found):
    return sum(round((row.length - 0.1) / 2.8) * (1 + row.is_double) for row in found.rows)


def said(reading):
    return " ".join(doubt.text for doubt in reading.found.doubts)


def columns_at(xs, ys):
    return [line for x in xs for y in ys for line in box(x - 0.2, y - 0.2, x + 0.2, y + 0.2)]


@pytest.mark.parametrize("names_layer", [True, False])
@pytest.mark.parametrize(
    ("name", "layer", "pallets", "single", "dual"),
    [
        ("square-outlines", "RACKING", 2616, 136.38, 250.6),
        ("square-bays", "M-RACK", 2616, 136.38, 250.6),
        ("slanted-lines", "0-STORAGE", 3264, 134.39, 236.33),
    ],
)
def test_the_command(tmp_path, capsys, names_layer, name, layer, pallets, single, dual):
    into = DRAWINGS / f"{name.split('-')[0]}-empty.toml"
    arguments = [DRAWINGS / f"{name}.dxf", tmp_path / "out.toml", "--into", into, "--json"]
    main(["import", *map(str, arguments), *["--layers", layer.lower()] * names_layer])
    result = json.loads(capsys.readouterr().out)
    assert (result["unplaced"], result["rack_layers"]) == (0, [layer])
    assert result["warnings"] == ([] if names_layer else [f'Took racks from "{layer}".'])
    main(["evaluate", str(tmp_path / "out.toml"), "--json"])
    figures = json.loads(capsys.readouterr().out)
    assert figures["pallet_positions"] == result["pallet_positions"] == pallets
    assert figures["single_command"] == pytest.approx(single, rel=0.01)
    assert figures["dual_command"] == pytest.approx(dual, rel=0.01)


def test_nested_mirrored_scaled_and_arrayed_blocks(tmp_path):
    document = ezdxf.new(units=4)
    bay = document.blocks.new("in metres")
    bay.add_lwpolyline([(0, 0), (2.8, 0), (2.8, 1.1), (0, 1.1)], close=True)
    pair = document.blocks.new("pair")
    for y, sign in ((150, 1), (-150, -1)):
        pair.add_blockref(bay.name, (0, y), dxfattribs={"xscale": 1000, "yscale": 1000 * sign})
    array = document.modelspace().add_blockref("pair", (0, 0), dxfattribs={"rotation": 30})
    array.grid(size=(3, 7), spacing=(5600, 2800))
    document.saveas(tmp_path / "plan.dxf")
    found = read_drawing(tmp_path / "plan.dxf", SITE).found
    assert [(row.faces, round(row.length, 3)) for row in found.rows] == [("both", 19.7)] * 3
    assert found.rows[0].heading == pytest.approx([math.sqrt(3) / 2, 0.5])


def test_layers_are_known_by_what_they_hold(read):
    stair = ladder(frames(14, 0.28, start=50), 30, 1.2) + ladder(
        frames(14, 0.28, start=50), 33, 1.2
    )
    parking = ladder(frames(20, 2.5), -12, 5) + ladder(frames(20, 2.5), -23, 5)
    grid = [(x - 3j, x + 43j) for x in range(0, 61, 12)] + [
        (y * 1j - 3, 63 + y * 1j) for y in (0, 20, 40)
    ]
    layers = {"1": RACK_LINES, "2": WALLS, "3": columns_at((12, 24, 36, 48), (7, 33))}
    others = {"4": DESKS, "5": stair, "6": parking, "7": grid, "8": box(-30, -30, 90, 70)}
    reading = read(layers | others)
    assert holds(reading) == {"1": "racks", "2": "walls", "3": "columns"} | dict.fromkeys(
        others, "other"
    )
    assert (bays(reading.found), reading.found.doubts) == (60, ())
    assert read(others).found.rows == ()


def test_a_name_does_not_make_racks_or_hide_them(read):
    reading = read({"RACK-TEXT": DESKS, "A-FURN": RACK_LINES, "TRACKS": box(0, 50, 40, 51.4)})
    assert reading.used.rack_layers == ("A-FURN",)


def test_beams_and_frames_on_layers_of_their_own(read):
    beams, others = (
        [each for each in RACK_LINES if (abs(each[0] - each[1]) > 2) == long]
        for long in (True, False)
    )
    reading = read({"a": beams, "b": others, "c": WALLS})
    assert (holds(reading), bays(reading.found)) == ({"a": "racks", "b": "racks", "c": "walls"}, 60)


def test_everything_on_one_layer(read):
    found = read({"0": RACK_LINES + WALLS + box(50, 30, 50.5, 31)}).found
    assert (bays(found), found.walls) == (60, ((0, 0), (60, 0), (60, 40), (0, 40)))
    assert [doubt.places for doubt in found.doubts] == [((50, 30, 50.5, 31),)]


def test_a_stray_rack_far_away_is_counted(read):
    found = read({"RACKS": RACK_LINES + ladder(frames(1, start=9e5), 0)}).found
    assert (bays(found), [doubt.unplaced for doubt in found.doubts]) == (60, [1])


def test_a_file_with_no_racks_says_so(read):
    reading = read({"WALL": WALLS, "FURNITURE": DESKS})
    assert (reading.found.rows, len(reading.found.walls)) == ((), 4)
    assert "2 layers looks like rows of racks" in said(reading)
    with pytest.raises(InputError, match="has no racks"):
        imported_into(SITE, read({"FURNITURE": DESKS}).found)
    assert 'Nothing on "WALL" is drawn like a rack' in said(
        read({"WALL": WALLS}, rack_layers=("wall",))
    )


def test_a_layer_that_is_not_there(read):
    with pytest.raises(InputError, match=r'plan.dxf: .* "RAKS": did you mean "RACKS"'):
        read({"RACKS": RACK_LINES}, rack_layers=("RAKS",))


@pytest.mark.parametrize(
    ("units", "stated", "doubt"),
    [
        ("in", "in", ""),
        ("in", "mm", "says that it is in millimetres, which would make it 2.4 m across"),
        ("ft", "m", "says that it is in metres, which would show no racks"),
        ("cm", None, "It was read in centimetres, which makes it 60 m across"),
        ("mm", "m", "It was read in millimetres"),
    ],
)
def test_units(read, units, stated, doubt):
    reading = read({"1": RACK_LINES, "2": WALLS}, units, stated)
    assert (reading.file_units, reading.used.units, bays(reading.found)) == (stated, units, 60)
    assert doubt in said(reading) if doubt else not said(reading)


def test_units_that_give_only_shelves_are_kept_but_doubted(read):
    reading = read({"RACKS": RACK_LINES}, "cm", "cm", scale=0.01)
    assert (reading.used.units, bays(reading.found), said(reading)) == (None, 60, "")
    small = read({"RACKS": [(a / 2.54, b / 2.54) for a, b in RACK_LINES]}, "cm")
    assert (small.used.units, "more like the design's in inches" in said(small)) == ("cm", True)


def test_a_house_is_not_read_at_whatever_scale_would_give_racks(read):
    panes = [
        line for x in (1, 5, 9, 13) for y in (0.02, 0.12) for line in box(x, y, x + 1.5, y + 0.03)
    ]
    swings = [(complex(x, 3), complex(x + 0.7, 3.7)) for x in range(1, 19)]
    reading = read({"a": box(0, 0, 20, 12), "b": panes + swings}, "in", "mm")
    assert (reading.used.units, reading.found.rows) == ("in", ())


@pytest.mark.parametrize("turn", [0, 27])
def test_the_inside_face_of_double_walls_with_doors(read, turn):
    heading = cmath.rect(1, math.radians(turn))
    floor = shapely.Polygon([(0, 0), (60, 0), (60, 30), (45, 30), (45, 40), (0, 40)])
    wall = floor.buffer(0.3, join_style="mitre").difference(floor)
    for gap in [(5, -1, 8, 1), (20, -1, 25.5, 1), (59, 10, 61, 11), (43, 39, 44.5, 41)]:
        wall = wall.difference(shapely.box(*gap))
    rings = shapely.get_rings(shapely.get_parts(wall))
    lines = [line for each in rings for line in ring(np.array(each.coords[:-1]) @ (1, 1j))]
    lines = roughened([*lines, (60.3 + 5j, 75 + 5j)], random.Random(3))
    found = read({"x": [(a * heading, b * heading) for a, b in lines]}).found
    corners = np.array(found.walls) @ (1, 1j) / heading
    assert len(corners) == 6
    assert shapely.Polygon(np.c_[corners.real, corners.imag]).hausdorff_distance(floor) < 0.04
    assert found.obstacles == ()


def test_a_wall_of_dock_doors_with_its_outer_line_unbroken(read):
    inside = [line for line in WALLS if line[0].imag or line[1].imag]
    piers = [(complex(x), complex(x + 2)) for x in range(0, 60, 5)]
    found = read({"WALL": box(-0.3, -0.3, 60.3, 40.3) + inside + piers}).found
    assert (found.walls, found.obstacles) == (((0, 0), (60, 0), (60, 40), (0, 40)), ())


def test_inner_walls_keep_their_openings(read):
    partition = box(44.9, 0, 45.1, 15) + box(44.9, 19, 45.1, 40)
    found = read({"RACKS": RACK_LINES, "WALLS": WALLS + partition + box(50, 30, 56, 36)}).found
    assert found.walls == ((0, 0), (60, 0), (60, 40), (0, 40))
    bounds = sorted(shapely.Polygon(each.corners).bounds for each in found.obstacles)
    expected = [(44.9, 0, 45.1, 15), (44.9, 19, 45.1, 40), (50, 30, 56, 36)]
    assert np.array(bounds) == pytest.approx(np.array(expected), abs=0.06)


def test_a_closed_room_round_racks_does_not_bury_them(read):
    found = read({"RACKS": RACK_LINES, "WALLS": WALLS + box(5, 5, 45, 32)}).found
    solid = shapely.union_all([shapely.Polygon(each.corners) for each in found.obstacles])
    assert solid.area == pytest.approx(0.1 * 2 * (40 + 27), rel=0.05)


@pytest.mark.parametrize(
    ("lines", "area"),
    [
        ([(48, 48 + 7j), (48 + 7j, 60 + 7j)], 12.05 * 7.05),
        (
            [(48, 48 + 7j), (48 + 7j, 60 + 7j), (47.8, 47.8 + 7.2j), (47.8 + 7.2j, 60 + 7.2j)],
            12.2 * 7.2,
        ),
        ([(48, 48 + 7j), (52 + 7j, 60 + 7j)], 0.1 * (7 + 8)),
        ([(48, 48 + 40j)], 0.1 * 40),
    ],
    ids=["an office", "double lines", "an open corner", "a second hall"],
)
def test_a_small_room_against_the_outer_walls_is_solid(read, lines, area):
    found = read({"RACKS": RACK_LINES, "WALLS": WALLS + lines}).found
    solid = shapely.union_all([shapely.Polygon(each.corners) for each in found.obstacles])
    assert solid.area == pytest.approx(area, rel=0.02)
    assert {each.name for each in found.obstacles} == {"Room" if area > 50 else "Wall"}


def test_columns_on_a_grid_and_one_off_it(read):
    lines = columns_at((7, 19, 31, 43, 55), (5, 20, 35)) + columns_at([50], [9])
    found = read({"WALLS": WALLS, "S-COLS": [*lines, (7 - 5j, 7 + 45j)]}).found
    assert dict(found.columns) == {"spacing_x": 12, "spacing_y": 15, "size": 0.4, "x": 7, "y": 5}
    assert [(each.name, each.x, each.y) for each in found.obstacles] == [("Column", 49.8, 8.8)]


def test_columns_that_do_not_fill_a_grid_stand_alone(read):
    found = read({"WALLS": WALLS, "COLUMNS": columns_at((7, 19, 31), (5, 20))}).found
    assert (found.columns, len(found.obstacles)) == (None, 6)


def test_progress_can_cancel_at_any_time():
    shares = []
    read_drawing(DRAWINGS / "square-bays.dxf", SITE, progress=shares.append)
    assert 0 <= min(shares) < 0.3 and 0.9 < max(shares) <= 1

    def cancel(share):
        if share > 0.6:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        read_drawing(DRAWINGS / "square-bays.dxf", SITE, progress=cancel)


def test_a_vast_array_is_refused_before_it_is_made(tmp_path):
    document = ezdxf.new()
    document.blocks.new("bay").add_lwpolyline([(0, 0), (2.8, 0), (2.8, 1.1), (0, 1.1)], close=True)
    document.modelspace().add_blockref("bay", (0, 0)).grid((30_000, 30_000), (5, 2.8))
    document.saveas(tmp_path / "plan.dxf")
    with pytest.raises(InputError, match="limit of 2,000,000 lines"):
        read_drawing(tmp_path / "plan.dxf", SITE)


@pytest.mark.parametrize("seed", range(12))
def test_a_damaged_file_is_read_or_refused_clearly(tmp_path, seed):
    rng = random.Random(seed)
    name = rng.choice(["square-outlines", "square-bays"])
    lines = (DRAWINGS / f"{name}.dxf").read_text().splitlines()
    first, last = lines.index("BLOCKS"), lines.index("OBJECTS")
    for _ in range(rng.choice([1, 5, 40])):
        value = rng.choice(["nan", "1e300", "-1e13", "0", "", "x", "1e-300", "70000.5", "-3"])
        lines[rng.randrange(first, last, 2)] = value
    (tmp_path / "plan.dxf").write_text("\n".join(lines))
    try:
        found = read_drawing(tmp_path / "plan.dxf", SITE).found
    except InputError as error:
        assert "plan.dxf: " in str(error)
    else:
        assert found.rows or "rack" in " ".join(doubt.text for doubt in found.doubts)
        assert all(np.isfinite(row.line).all() for row in found.rows)
