import io
from itertools import pairwise

import ezdxf
import numpy as np
import pytest
import shapely
from ezdxf import disassemble
from ezdxf.render import forms
from ezdxf.xclip import XClip

from designer.files.underlay import read_tracing
from designer.model.errors import InputError


def box(left, bottom, right, top):
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


WALLS = box(0, 0, 100, 60)


class Cancelled(Exception):
    pass


@pytest.fixture
def drawing():
    return ezdxf.new()


@pytest.fixture
def site(drawing):
    """A model space with walls, so that a tracing's units are the drawing's own."""
    drawing.modelspace().add_lwpolyline(WALLS, close=True)
    return drawing.modelspace()


@pytest.fixture
def read(drawing, tmp_path):
    def read(edit=str.encode, **options):
        stream = io.StringIO()
        drawing.write(stream)
        (tmp_path / "plan.txt").write_bytes(edit(stream.getvalue()))
        return read_tracing(tmp_path / "plan.txt", **options)

    return read


def shows(tracing, *points):
    lines = shapely.multilinestrings(tracing.segments * tracing.size)
    return [lines.distance(shapely.Point(point)) < 0.01 for point in points]


def layer_at(tracing, point):
    distances = shapely.distance(
        shapely.linestrings(tracing.segments * tracing.size), shapely.Point(point)
    )
    return tracing.layers[tracing.layer_of_segment[distances.argmin()]]


def areas(tracing):
    return [shapely.Polygon(shape.corners * tracing.size).area for shape in tracing.closed_shapes]


def replacing(old, new):
    def edit(text):
        assert old in text
        return text.replace(old, new).encode()

    return edit


def add_loop(layout, corners, layer="0"):
    for start, end in pairwise([*corners, corners[0]]):
        layout.add_line(start, end, dxfattribs={"layer": layer})


# Size and scaling


def test_lines_fill_the_unit_square_with_y_up(drawing, read):
    drawing.modelspace().add_lwpolyline([(5, 7), (405, 7), (405, 207)])
    tracing = read()
    assert (tracing.size, tracing.png, tracing.pages) == ((400, 200), None, 1)
    assert tracing.segments.tolist() == [[[0, 0], [1, 0]], [[1, 0], [1, 1]]]


@pytest.mark.parametrize(
    "placing",
    [
        {},
        {"rotation": 37},
        {"rotation": 10, "xscale": -2, "yscale": 2},
        {"rotation": 11, "xscale": 2},
        {"rotation": 70, "row_count": 2, "column_count": 3, "row_spacing": 7, "column_spacing": 9},
    ],
)
@pytest.mark.parametrize(
    "add",
    [
        lambda block: block.add_circle((100, 60), 13),
        lambda block: block.add_arc((100, 60), 13, 17, 133),
        lambda block: block.add_lwpolyline([(90, 50, 0.7), (120, 70, 0)], format="xyb"),
        lambda block: block.add_hatch().paths.add_polyline_path(box(90, 50, 120, 70)),
    ],
)
def test_the_size_is_the_one_that_saved_designs_rely_on(drawing, site, read, add, placing):
    add(drawing.blocks.new("part", base_point=(1, 2)))
    site.add_blockref("part", (3, 4), dxfattribs=placing)
    points = [
        point.vec2
        for entity in disassemble.recursive_decompose(site)
        for point in disassemble.make_primitive(entity).path.flattening(1e12, segments=6)
    ]
    assert read().size == pytest.approx(np.ptp([list(point) for point in points], axis=0), 1e-9)


def test_a_dimension_counts_without_its_ticks_and_text(site, read):
    style = {"dimblk": "ARCHTICK", "dimasz": 9, "dimexe": 1, "dimdle": 0}
    site.add_linear_dim((0, 70), (0, 60), (100, 60), override=style).render()
    assert read().size == pytest.approx((100, 71))


# What CAD would show


def test_wide_polylines_and_meshes_show(drawing, read):
    space = drawing.modelspace()
    space.add_lwpolyline(WALLS, close=True, dxfattribs={"const_width": 0.4})
    space.add_polyline2d([(10, 10, 1, 1), (20, 10, 1, 1)], format="xyse")
    forms.cube().scale(10, 10, 10).translate(50, 30).render_polyface(space)
    tracing = read()
    assert (tracing.size, shows(tracing, (15, 10), (55, 30))) == ((100, 60), [True, True])


@pytest.mark.parametrize(
    ("hide", "expected"), [("off", [False, False, True]), ("freeze", [False, False, False])]
)
def test_a_hidden_layer_hides_what_cad_hides(drawing, site, read, hide, expected):
    getattr(drawing.layers.add("Old"), hide)()
    site.add_line((10, 10), (20, 10), dxfattribs={"layer": "OLD"})
    block = drawing.blocks.new("rack")
    block.add_line((10, 20), (20, 20))
    block.add_line((10, 30), (20, 30), dxfattribs={"layer": "Racks"})
    site.add_blockref("rack", (0, 0), dxfattribs={"layer": "Old"})
    tracing = read()
    assert shows(tracing, (15, 10), (15, 20), (15, 30)) == expected
    assert "Old" not in tracing.layers


def test_invisible_things_and_text_do_not_show(drawing, site, read):
    block = drawing.blocks.new("door")
    block.add_line((10, 10), (20, 10))
    block.add_line((10, 20), (20, 20), dxfattribs={"invisible": 1})
    site.add_blockref("door", (0, 0))
    site.add_blockref("door", (0, 30), dxfattribs={"invisible": 1})
    site.add_attdef("TAG", (30, 30), "text")
    site.add_mtext("note")
    assert len(read().segments) == 5


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda clip: None, [False, True, False]),
        (
            lambda clip: clip.invert_clipping_path(ignore_acad_compatibility=True),
            [True, False, True],
        ),
        (XClip.disable_clipping, [True, True, True]),
    ],
)
def test_a_clipped_block_is_cut_at_its_boundary(drawing, site, read, change, expected):
    block = drawing.blocks.new("neighbour")
    block.add_lwpolyline([(0, 0), (30, 0), (30, 9), (0, 9), (0, -9)])
    clip = XClip(site.add_blockref("neighbour", (10, 30), dxfattribs={"xscale": 2}))
    clip.set_block_clipping_path([(10, -5), (20, 5)])
    change(clip)
    assert shows(read(), (29, 30), (40, 30), (51, 30)) == expected


def test_a_sheet_is_used_only_if_model_space_is_empty(drawing, read):
    drawing.paperspace().add_lwpolyline(box(0, 0, 42, 29))
    assert read().size == (42, 29)
    drawing.modelspace().add_lwpolyline(WALLS)
    assert read().size == (100, 60)


def test_parts_on_layer_0_take_the_layer_of_their_block(drawing, site, read):
    block = drawing.blocks.new("rack")
    block.add_line((10, 20), (20, 20))
    block.add_line((10, 30), (20, 30), dxfattribs={"layer": "bolts"})
    site.add_blockref("rack", (0, 0), dxfattribs={"layer": "Racks"})
    tracing = read()
    assert tracing.layers == ("0", "bolts", "Racks")
    assert [layer_at(tracing, (15, y)) for y in (0, 20, 30)] == ["0", "Racks", "bolts"]


# Stray and broken entities


@pytest.mark.parametrize(
    "add",
    [
        lambda space: space.add_line((-5e5, -4e6), (-5e5 + 1, -4e6)),
        lambda space: space.add_line((50, 30), (-5e5, -4e6)),
        lambda space: space.add_circle((9e4, 9e4), 1),
    ],
)
def test_a_stray_far_from_the_plan_is_left_out_and_counted(site, read, add):
    site.add_lwpolyline(box(10, 10, 20, 20), close=True)
    add(site)
    tracing = read()
    assert (tracing.size, len(tracing.segments)) == ((100, 60), 8)
    assert tracing.stray_segments > 0


def test_walls_round_a_tiny_detail_are_not_stray(site, read):
    site.add_circle((50, 30), 0.01)
    assert read().size == (100, 60)


def test_an_outbuilding_is_not_stray(site, read):
    site.add_lwpolyline(box(500, 0, 505, 5), close=True)
    assert read().size == (505, 60)


def test_senseless_entities_are_left_out(drawing, site, read):
    site.add_line((float("nan"), 1), (2, 2))
    site.add_line((1, 1), (1e20, 1e20))
    site.add_circle((1, 1), float("inf"))
    site.add_spline([(1, 1)])
    site.add_blockref("missing", (0, 0))
    loop = drawing.blocks.new("loop")
    loop.add_blockref("loop", (1, 1))
    site.add_blockref("loop", (0, 0))
    tracing = read()
    assert (tracing.size, len(tracing.segments)) == ((100, 60), 4)


def test_a_block_with_no_height_shows(drawing, site, read):
    drawing.blocks.new("inner").add_line((10, 10), (20, 10))
    drawing.blocks.new("outer").add_blockref("inner", (0, 0), dxfattribs={"zscale": 7.25})
    site.add_blockref("outer", (0, 0))
    assert shows(read(replacing("\n7.25\n", "\n0\n")), (15, 10)) == [True]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("\n11.5\n", "\n*****\n", [False, True, True]),
        ("\n22.5\n", "\n\n", [True, False, True]),
        ("\nSEQEND\n", "\nPOINT\n", [True, True, True]),
        ("\nABC\n", "\n0\n", [True, True, True]),
    ],
)
def test_an_entity_that_cannot_be_loaded_costs_only_itself(drawing, site, read, old, new, expected):
    drawing.entitydb.reset_handle(site.add_line((11.5, 10), (20, 10)), "ABC")
    site.add_polyline2d([(10, 20), (20, 20), (22.5, 25)])
    drawing.blocks.new("door").add_line((10, 30), (20, 30))
    site.add_blockref("door", (0, 0)).add_attrib("TAG", "D1")
    tracing = read(replacing(old, new))
    assert (tracing.size, shows(tracing, (15, 10), (15, 20), (15, 30))) == ((100, 60), expected)


# Limits and forms of file


def add_nest(drawing, depth):
    """Ten to the power of `depth` copies of the block that is returned."""
    innermost = drawing.blocks.new("level0")
    for level in range(depth):
        block = drawing.blocks.new(f"level{level + 1}")
        for step in range(10):
            block.add_blockref(f"level{level}", (step, 0))
    drawing.modelspace().add_blockref(f"level{depth}", (0, 0))
    return innermost


def test_deep_nests_are_read_or_refused_without_visiting_every_copy(drawing, site, read):
    steps = iter(range(1000))
    innermost = add_nest(drawing, 12)
    assert len(read(progress=lambda _: next(steps)).segments) == 4
    innermost.add_line((0, 0), (1, 1))
    with pytest.raises(InputError, match="limit of 200,000 lines"):
        read(progress=lambda _: next(steps))


def test_a_vast_grid_is_refused(drawing, site, read):
    drawing.blocks.new("post").add_line((0, 0), (1, 1))
    site.add_blockref("post", (0, 0)).grid((30_000, 30_000), (1, 1))
    with pytest.raises(InputError, match="limit of 200,000 lines"):
        read()


def test_reading_can_be_cancelled_at_every_report(drawing, site, read):
    add_nest(drawing, 1).add_circle((9, 9), 1)
    shares = []
    read(progress=shares.append)
    assert len(set(shares)) > 3
    assert shares == sorted(shares)
    for last in set(shares):

        def cancel(share, last=last):
            if share == last:
                raise Cancelled

        with pytest.raises(Cancelled):
            read(progress=cancel)


@pytest.mark.parametrize("version", ["AC1015", "AC1032"])
@pytest.mark.parametrize(
    "edit",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("cp1252"),
        lambda text: text.replace("ä", "\\U+00E4").encode(),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.replace("\n", "  \n").encode(),
        lambda text: f"999\nmade by a script\n{text}".encode(),
    ],
)
def test_the_text_may_be_saved_in_any_usual_way(drawing, read, edit, version):
    drawing.dxfversion = version
    drawing.modelspace().add_lwpolyline(WALLS, dxfattribs={"layer": "Wände"})
    tracing = read(edit)
    assert (tracing.size, tracing.layers) == ((100, 60), ("Wände",))


def test_a_binary_file_is_read(drawing, site, tmp_path):
    drawing.saveas(tmp_path / "plan.dxf", fmt="bin")
    assert read_tracing(tmp_path / "plan.dxf").size == (100, 60)


def test_refusals_name_the_cause(drawing, read):
    drawing.modelspace().add_line((0, 0), (9, 0))
    with pytest.raises(InputError, match="has no lines to trace"):
        read()
    with pytest.raises(InputError, match="has no page 2"):
        read(page=2)
    with pytest.raises(InputError, match="cut short"):
        read(lambda text: text[: text.index("AcDbLine\n")].encode())
    with pytest.raises(InputError, match=r"damaged \(Invalid group code"):
        read(replacing("\nAcDbLine\n", "\nAcDbLine\nextra\n"))


# Closed shapes


def test_closed_shapes_come_largest_first_and_anticlockwise(site, read):
    site.add_circle((50, 30), 10, dxfattribs={"layer": "Tanks"})
    site.add_lwpolyline([(9, 9), (9, 29), (29, 29), (29, 19), (29, 9), (9, 9)])
    site.add_lwpolyline(box(70, 10, 80, 20))
    site.add_lwpolyline([(70, 30), (80, 45), (80, 30), (70, 40)], close=True)
    tracing = read()
    assert areas(tracing) == pytest.approx([6000, 400, 314], rel=0.02)
    assert [shape.layer for shape in tracing.closed_shapes] == ["0", "0", "Tanks"]
    assert [len(shape.corners) for shape in tracing.closed_shapes] == [4, 4, 24]
    assert all(shapely.LinearRing(shape.corners).is_ccw for shape in tracing.closed_shapes)


def test_separate_lines_close_despite_small_gaps_doubles_tails_and_crosses(site, read):
    add_loop(site, box(10, 10, 30, 20))
    for start, end in [((30, 10), (10, 10)), ((30, 20), (35, 25))]:
        site.add_line(start, end)
    add_loop(site, box(40, 10, 50, 20))
    site.add_line((40, 10), (50, 20))
    site.add_line((40, 20), (50, 10))
    site.add_lwpolyline([(60, 10), (70, 10), (70, 20)])
    site.add_line((70, 20.0005), (60, 10))
    assert areas(read()) == pytest.approx([6000, 200, 100, 50], rel=1e-3)


def test_rooms_that_share_a_wall_give_each_room_and_their_outline(site, read):
    add_loop(site, box(10, 10, 30, 20))
    add_loop(site, box(30, 10, 40, 20))
    assert areas(read()) == pytest.approx([6000, 300, 200, 100])


def test_lines_on_different_layers_make_no_loop(site, read):
    site.add_lwpolyline([(10, 10), (30, 10), (30, 20)])
    site.add_line((30, 20), (10, 10), dxfattribs={"layer": "Pipes"})
    assert areas(read()) == pytest.approx([6000])


def test_a_shape_drawn_twice_comes_once_and_a_frame_is_no_shape(site, read):
    site.add_hatch().paths.add_polyline_path(WALLS)
    site.add_wipeout(box(10, 10, 20, 20))
    assert areas(read()) == pytest.approx([6000])


def test_a_fine_curve_is_thinned(site, read):
    site.add_lwpolyline(forms.translate(forms.circle(2000, 20), (50, 30)), close=True)
    tracing = read()
    assert len(tracing.closed_shapes[1].corners) <= 200
    assert areas(tracing)[1] == pytest.approx(np.pi * 400, rel=0.002)
