"""The drawing of a change, read back from its DXF and its picture."""

import ezdxf
import numpy as np
import pytest
import shapely
from python_calamine import CalamineWorkbook

from designer.advice.search.comparison import measure_together
from designer.advice.suggestions.idea import IdeaKind
from designer.advice.suggestions.savings import Advice, Suggestion
from designer.cli import main
from designer.drawing.change import ChangeDrawing, Fate
from designer.drawing.shapes import Dimension, Text
from designer.export import report_pdf
from designer.export.change_table import change_rows
from designer.export.exporting import export_drawing, export_report
from designer.export.page import Page
from designer.export.sheet import DrawingOptions, Subject
from designer.export.writers import page_image
from designer.files.layout_file import save
from designer.model import edits
from designer.model.progress import ignore_progress
from designer.plan.build import unzoned_plan
from designer.render.painter import Placement
from designer.work.measurement import measure
from designer.work.savings import saving_of
from tests.histories import store, working
from tests.pages import assert_text_is_clear, text_boxes
from tests.sites import aisle, block, door, site, walls

RACKS = {"pallet_width": 0.9, "beam_length": 2.7, "upright_width": 0.1, "levels": 4}
RACKS |= {"pallet_depth": 1.2, "flue": 0.2}
# Six faces of ten bays, from y = 13 to 41.1, and from x = 4 to 20.8.
TODAY = site(
    name="Today",
    building=walls(60, 50),
    doors=[door(12, 0)],
    blocks=[block(4, 10, 3, 28.1, 5.6)],
    racks=RACKS,
    changes={"racks_standing": True, "move_cost": 30, "new_cost": 70},
)


def row(x, bays=6, **keys):
    return {"start": (x, 15.35), "end": (x, 15.45 + 2.8 * bays), "depth": 2.6} | keys


# A cross aisle takes two bays of the four inner faces, and two new rows have 24 bays.
CHANGED = edits.changed(
    TODAY,
    {
        "name": "Changed",
        "drawn_aisles": [aisle((6.8, 27.05), (18, 27.05), 5.4)],
        "rack_rows": [row(25.4), row(31.2)],
    },
)


def drawn(tmp_path, after, before=TODAY):
    export_drawing(after, tmp_path / "change.dxf", DrawingOptions(change_from=before))
    return ezdxf.readfile(tmp_path / "change.dxf").modelspace()


def floor_on(space, layer):
    outlines = space.query(f'LWPOLYLINE[layer=="{layer}"]')
    return shapely.union_all([shapely.Polygon(e.get_points("xy")) for e in outlines if e.closed])


def links(space, axis):
    """The start and end of each setting-out dimension that runs along x (0) or y (1)."""
    dimensions = space.query('DIMENSION[layer=="SETTING_OUT"]')
    ends = [np.array([each.dxf.defpoint2, each.dxf.defpoint3]).round(3) for each in dimensions]
    return {tuple(sorted(each[:, axis])) for each in ends if np.ptp(each[:, 1 - axis]) == 0}


@pytest.mark.parametrize("units", ["m", "ft", "pallet"])
def test_each_fate_has_its_layer_whatever_the_old_design_s_units(tmp_path, units):
    space = drawn(tmp_path, CHANGED, edits.converted(TODAY, units))
    bay = 2.8 * 1.3
    areas = [floor_on(space, f"RACKS_{name}").area for name in ("KEPT", "REMOVED", "NEW")]
    assert areas == pytest.approx([52 * bay, 8 * bay, 24 * bay])
    assert floor_on(space, "RACKS_REMOVED").bounds == pytest.approx((8.3, 24.25, 16.5, 29.85))
    assert floor_on(space, "RACKS").area == pytest.approx(76 * bay)
    words = [text.dxf.text for text in space.query("TEXT")]
    assert "Keeps 624 positions, moves 96 and adds 192." in words
    assert "Goes: layer RACKS_REMOVED" in words


def test_an_installer_can_set_out_the_new_rows_from_the_walls(tmp_path):
    space = drawn(tmp_path, CHANGED)
    across = {(0, 20.8), (20.8, 24.1), (24.1, 26.7), (26.7, 29.9), (29.9, 32.5)}
    assert links(space, 0) == across
    assert links(space, 1) >= {(0, 15.35), (15.35, 32.25), (24.3, 29.8)}


def test_a_line_of_columns_is_the_datum_where_it_is_nearer(tmp_path):
    columns = {"columns": {"spacing_x": 35, "spacing_y": 9, "size": 0.3}}
    space = drawn(tmp_path, *(edits.changed(each, columns) for each in (CHANGED, TODAY)))
    assert (32.5, 35) in links(space, 0) and (32.25, 36) in links(space, 1)


def test_on_paper_rows_at_one_pitch_share_a_figure_and_slanting_rows_get_coordinates():
    def figures(rows):
        after = edits.changed(TODAY, {"rack_rows": rows})
        shapes = Subject.of(after, DrawingOptions(change_from=TODAY)).shapes(0.08)
        labels = (each for each in shapes if isinstance(each, Dimension | Text))
        return {each.text for each in labels if each.layer == "SETTING_OUT"}

    assert figures([row(26 + 5.8 * n) for n in range(6)]) >= {"4 × 5.8", "3.2", "2.6", "16.9"}
    slanting = {"start": (40, 20), "end": (40 + 0.6 * 16.9, 20 + 0.8 * 16.9), "depth": 2.5}
    assert figures([slanting]) >= {"(39, 20.75)", "2.5", "16.9"}


def test_levels_that_change_and_racks_overhead_are_told_apart():
    stacked = [row(25.4, levels=2), row(25.4, first_level=2)]
    before = edits.changed(TODAY, {"rack_rows": [row(25.4), row(31.2), row(37)]})
    rows = [*stacked, row(31.2, levels=3), row(37, levels=5), row(42.8, first_level=2)]
    after = edits.changed(TODAY, {"rack_rows": rows})
    pieces = ChangeDrawing.between(unzoned_plan(before), unzoned_plan(after)).pieces
    xs = {fate: set(each.corners[:, 3, 0].round(1)) for fate, each in pieces.items()}
    assert (xs[Fate.ALTERED], xs[Fate.NEW_OVERHEAD]) == ({31.2, 37}, {42.8})
    assert 25.4 in xs[Fate.STAYS] and not xs[Fate.GOES] | xs[Fate.NEW]


def test_the_fates_differ_in_grey(qapp):
    change = ChangeDrawing.between(unzoned_plan(TODAY), unzoned_plan(CHANGED))
    greys = {}
    for name, swatch in change.samples().items():
        page = Page(15, 9, "")
        page.add(swatch, Placement(0, 4.5))
        image = page_image(page, 300)
        greys[name] = [image.pixelColor(x, 90).lightness() for x in range(20, 280)]
    assert max(greys["New"]) + 80 < min(greys["Stays"]) == max(greys["Stays"])
    assert min(greys["Goes"]) < max(greys["Stays"]) < max(greys["Goes"]) == 255


def test_the_command_takes_a_file_or_a_pinned_design(tmp_path, capsys):
    today, changed, out = tmp_path / "a.toml", tmp_path / "b.toml", tmp_path / "out.svg"
    save(TODAY, today)
    save(edits.pin(CHANGED, TODAY, "As it is"), changed)
    for source in (str(today), "As it is"):
        assert main(["export", str(changed), str(out), "--change-from", source]) == 0
        assert all(f">{w}<" in out.read_text("utf-8") for w in ("Goes", "Positions moved", "96"))
        assert out.read_text("utf-8").count(">Positions ") == 4
    for flags, problem in [
        (["Elsewhere"], "Elsewhere"),
        ([str(today), "--view", "3d"], "--change-from is for --view plan"),
        ([str(today), "--heat", "distance"], "give one of them"),
    ]:
        assert main(["export", str(changed), str(out), "--change-from", *flags]) != 0
        assert problem in capsys.readouterr().err


def test_compared_designs_give_their_cost_of_change_only_where_racks_stand(tmp_path, monkeypatch):
    nearer = edits.changed(TODAY, {"name": "Nearer", "blocks.0.y": 10 - 2.8})
    today, _, after = entries = measure_together([TODAY, CHANGED, nearer])
    saving = today.metrics.total_cost_per_year - after.metrics.total_cost_per_year
    assert change_rows(entries)[1:] == [
        ["Changed", 624, 96, 192, 0, 96 * 30 + 192 * 70, "", ""],
        ["Nearer", 648, 72, 0, 0, 2160, 2160 / saving, pytest.approx(3 * saving / 72)],
    ]
    monkeypatch.setattr("designer.export.workbook.with_alternatives", lambda found, _: found)
    on_paper = edits.changed(TODAY, {"changes.racks_standing": False})
    for first in (TODAY, on_paper):
        export_report([first, nearer], path := tmp_path / "report.xlsx")
        has_sheet = "Cost of change" in CalamineWorkbook.from_path(path).sheet_names
        assert has_sheet == (first is TODAY)


def test_a_design_too_small_for_the_stock_never_pays_back():
    built = store(changes={"racks_standing": True, "move_cost": 30})
    today = working("even", built, lines=300)[0]
    small = edits.changed(today, {"blocks.0.aisles.count": 7, "name": "Small"})
    before, after = entries = measure_together([today, small])
    assert after.metrics.total_cost_per_year < before.metrics.total_cost_per_year
    # Five aisles of 144 positions go.
    assert change_rows(entries)[1] == ["Small", 1008, 0, 0, 720, 720 * 30, "", ""]


@pytest.mark.parametrize("stands", [True, False])
def test_the_report_draws_its_recommendation_as_a_change_if_racks_stand(qapp, monkeypatch, stands):
    today = edits.changed(TODAY, {"changes.racks_standing": stands})
    now, after = measure(today), measure(edits.changed(today, {"blocks.0.y": 10 - 2.8}))
    saving = saving_of(now, after)
    step = Suggestion(IdeaKind.MOVE_BLOCK, "Move it.", "", saving, after.layout, after.metrics)
    monkeypatch.setattr(report_pdf, "advising", lambda *_, **__: [Advice((step,))])
    for slow in ("_simulation", "_charts"):
        monkeypatch.setattr(report_pdf, slow, lambda *_: None)
    pages = report_pdf.report_pages(measure_together([today]), ignore_progress)
    first, second, *rest = ({text for text, *_ in text_boxes(page)} for page in pages)
    assert ({"Goes", "Keeps 648 positions and moves 72."} <= first) == stands
    assert ({"The change to the racks", "9", "2.7", "25.2", "2.9"} <= second) == stands
    assert any("The cost of changing to each" in page for page in rest) == stands
    assert_text_is_clear(pages[1])
