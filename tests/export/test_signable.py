"""What a client, a rack supplier and a CAD user look for in drawings and reports."""

import csv
import math
import re
from collections import Counter

import ezdxf
import numpy as np
import openpyxl
import pdfplumber
import pytest
import shapely
from PIL import Image

from designer import evaluate, load
from designer.advice.search.comparison import measure_together
from designer.cli import main
from designer.drawing.elevation import Elevation
from designer.drawing.heat import heat_map
from designer.drawing.shapes import Dimension, Faded, Text
from designer.export import exporting
from designer.export.inputs import inputs_of
from designer.export.page import DOTS_A_MILLIMETRE
from designer.export.report_pdf import report_pages
from designer.export.sheet import DrawingOptions, Subject, drawing_sheet
from designer.export.views import section_page
from designer.files.layout_file import save
from designer.files.layout_reader import parse_layout
from designer.gui.docks.project import project_section
from designer.model import edits
from designer.model.progress import ignore_progress
from designer.plan.build import measurable_plan
from designer.plan.racks.bill_of_materials import bill_of_materials
from tests.layouts import layout
from tests.location_tables import grid_of_racks, written
from tests.pages import assert_text_is_clear, text_boxes
from tests.sites import SITES

pytestmark = pytest.mark.usefixtures("qapp")
TEXT = """
format = 2
name = "Depot"
units = "m"
doors = [{ x = 7, y = 0, name = "Goods in" }, { x = 13.5, y = 0 }, { x = 40, y = 17 }]
obstacles = [
    { name = "Office", x = 29, y = 0, width = 11, depth = 7.5 },
    { name = "Pump", x = 33, y = 30, width = 0.6, depth = 0.4 },
]
[project]
client = "=Cold_Store & Co"
name = "North Hall"
author = "Design Office"
revision = 3
logo = "Art/My Logo.png"
[building]
outline = [[0, 0], [40, 0], [40, 46], [0, 46]]
[[blocks]]
x = 1
y = 9
aisles = { count = 4, length = 28.1, pitch = 5.3, width = 2.9 }
cross_aisles = { width = 3.4 }
[racks]
pallet_width = 0.9
levels = 4
level_height = 1.6
beam_length = 2.7
upright_width = 0.1
frame_depth = 1.1
[truck]
name = "Reach truck"
working_aisle = 3.1
speed_loaded = 2.5
lift_loaded = 0.4
[operations]
cost_per_hour = 35.37
"""
DEPOT = parse_layout(TEXT)
FACTS = ["=Cold_Store & Co", "North Hall", "Design Office", "3"]


@pytest.fixture
def depot_file(tmp_path):
    (tmp_path / "Art").mkdir()
    Image.new("RGB", (90, 30), "green").save(tmp_path / "Art/My Logo.png")
    (path := tmp_path / "depot.toml").write_text(TEXT)
    return path


def sheet_of(design, **options):
    chosen = DrawingOptions(**options)
    return drawing_sheet(Subject.of(design, chosen), chosen)


def words(page):
    return [text for text, _, _ in text_boxes(page)]


def shapes_of(page, kind):
    return [shape for part in page.parts for shape in part.shapes if isinstance(shape, kind)]


def dxf_of(tmp_path, design):
    exporting.export_drawing(design, tmp_path / "plan.dxf", DrawingOptions())
    return ezdxf.readfile(tmp_path / "plan.dxf")


def test_the_project_is_saved_as_typed_and_changes_no_figure(depot_file):
    design = load(depot_file)
    (folder := depot_file.parent / "Sent").mkdir()
    save(design, folder / "copy.toml")
    assert 'logo = "../Art/My Logo.png"' in (folder / "copy.toml").read_text()
    assert load(folder / "copy.toml").project == design.project
    assert design.travel_key == edits.changed(design, {"project": {}}).travel_key
    assert edits.adopt(design, layout()).project == design.project
    save(edits.changed(layout(), {"project.client": "Mill"}), folder / "study.toml")
    assert load(folder / "study.toml").project.client == "Mill"


@pytest.mark.parametrize("sheet", ["A4", "A3"])
def test_the_title_block_has_the_project_the_logo_and_the_buildings_area(depot_file, sheet):
    page = sheet_of(load(depot_file), sheet=sheet)
    assert {*FACTS, "1,840 m²", "(0, 0)"} <= set(words(page))
    (logo,) = shapes_of(page, Faded)
    assert logo.box[2] / logo.box[3] == pytest.approx(3)
    assert_text_is_clear(page)


@pytest.mark.parametrize("content", [None, b"\x89PNG broken"])
def test_a_bad_logo_is_reported_and_the_drawing_is_still_made(depot_file, capsys, content):
    logo, out = depot_file.parent / "Art/My Logo.png", depot_file.with_suffix(".svg")
    logo.write_bytes(content) if content else logo.unlink()
    assert not main(["export", str(depot_file), str(out)])
    assert re.search(r"logo is left out.*My Logo\.png", capsys.readouterr().err)
    assert "North Hall" in out.read_text()


def test_the_project_section_edits_the_document(user, monkeypatch, tmp_path):
    document = user.window.document
    section = project_section(document)
    section.unfold(True)
    section.controls["project.client"].typed.emit(" Mill ")
    assert document.layout.project.client == "Mill"
    monkeypatch.setattr("designer.gui.docks.project.choose_file", lambda *_: tmp_path / "no.png")
    section.controls["project.logo"].layout().itemAt(0).widget().click()
    assert "left out" in section.controls["project.logo_note"].layout().itemAt(0).widget().text()
    section.deleteLater()


def test_doors_obstacles_and_aisles_are_dimensioned():
    page = sheet_of(DEPOT)
    dimensions = shapes_of(page, Dimension)
    ends = {tuple(np.round(end, 6)) for each in dimensions for end in (each.start, each.end)}
    assert {(7, 0), (13.5, 0), (40, 17)} <= ends
    assert {"6.5", "11", "7.5", "2.9", "3.4"} <= {each.text for each in dimensions}
    for each in dimensions:
        stated = math.prod(map(float, each.text.removesuffix(" m").split(" × ")))
        assert stated == pytest.approx(math.dist(each.start, each.end), abs=0.01)
    assert {"Goods in", "D2", "D3", "at (29, 0)", "Pump 0.6 × 0.4 m at (33, 30)"} <= set(
        words(page)
    )


@pytest.mark.parametrize("gap", [0, 0.1, 0.9])
def test_crowded_doors_are_all_named_and_placed_off_the_wall(gap):
    doors = [{"x": round(1 + gap * n, 2), "y": 0} for n in range(30)]
    doors.append({"x": 30, "y": 20, "inside": True})
    page = sheet_of(edits.changed(DEPOT, {"doors": doors}), sheet="A4")
    tags = {text.text: text for text in shapes_of(page, Text)}
    for number, door in enumerate(doors, 1):
        assert tags[f"D{number} ({door['x']:g}, {door['y']})"].at[1] != 0
    assert_text_is_clear(page)


@pytest.mark.parametrize("name", ["regional", "two blocks"])
def test_aisle_numbers_stand_in_their_aisles(name):
    design = SITES[name]()
    aisles, texts = measurable_plan(design).aisles, shapes_of(sheet_of(design), Text)
    places = {int(text.text): text.at for text in texts if text.layer == "AISLE_NUMBERS"}
    for number, corners in zip(aisles.number, aisles.corners(), strict=True):
        assert not number or shapely.contains_xy(shapely.Polygon(corners), *places[number])


def test_the_dxf_suits_librecad_and_numbers_every_aisle(tmp_path):
    document = dxf_of(tmp_path, layout(150, 6))
    style = document.dimstyles.get(document.header["$DIMSTYLE"])
    assert document.header["$DIMTXT"] == pytest.approx(style.dxf.dimtxt)
    assert style.dxf.name == document.modelspace().query("DIMENSION")[0].dxf.dimstyle
    assert document.layers.get("AISLE_OUTLINES").is_frozen()
    numbers = document.modelspace().query("TEXT[layer=='AISLE_NUMBERS']")
    assert sorted(int(text.dxf.text) for text in numbers) == list(range(1, 151))


@pytest.mark.parametrize("most_single_bays", [30_000, 0])
def test_cad_counts_the_pallets_and_the_frames(tmp_path, monkeypatch, most_single_bays):
    monkeypatch.setattr("designer.export.dxf_racks._MOST_SINGLE_BAYS", most_single_bays)
    space, counts = dxf_of(tmp_path, DEPOT).modelspace(), Counter()
    racks = shapely.union_all(shapely.polygons(measurable_plan(DEPOT).racks.corners)).buffer(0.06)
    for insert in space.query("INSERT"):
        counts[insert.dxf.name] += insert.mcount
        for single in insert.multi_insert() if insert.mcount > 1 else [insert]:
            outline = next(iter(single.virtual_entities()))
            assert racks.contains(shapely.Polygon(outline.get_points("xy")))
    assert counts == {"BAY_2.8x1.2_3W_1D_4H": 80, "FRAME_5.6x1.1_0.1": 88}
    assert evaluate(DEPOT).pallet_positions == 80 * 3 * 4
    assert bill_of_materials(measurable_plan(DEPOT))[0].count == 88


def test_the_workbook_prints_one_page_wide_with_whole_money(tmp_path, monkeypatch):
    monkeypatch.setattr("designer.advice.search.comparison.FAMILIES", {"A": "Layout A"})
    exporting.export_report([DEPOT], tmp_path / "report.xlsx")
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    for sheet in book:
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert (sheet.page_setup.fitToWidth or 1, sheet.page_setup.fitToHeight) == (1, 0)
    summary = {label.value: cell for label, cell in book["Summary"].rows}
    assert summary["Labour cost a year ($)"].number_format == "#,##0"
    assert summary["Labour cost a year ($)"].value % 1
    assert (summary["Client"].value, summary["Client"].data_type) == (FACTS[0], "s")
    assert list(book["Bill of materials"].values)[1:] == [
        ("Depot", "Frame", 5.6, 1.1, 88),
        ("Depot", "Beam", 2.7, None, 480),
    ]


def test_newer_columns_come_last_and_only_where_they_apply(tmp_path):
    def headings(design):
        exporting.export_report([design], tmp_path / "report.csv")
        return next(csv.reader((tmp_path / "report.csv").read_text("utf-8-sig").splitlines()))

    plain = headings(layout())
    assert plain[8:12] == [
        "Pallet positions",
        "Picking length T (m)",
        "Floor area (m²)",
        "Dual cycle (s)",
    ]
    assert plain[17:21] == ["Cost a year", "Width (m)", "Depth (m)", "Building area (m²)"]
    assert plain[21:] == ["Moves a day", "Labour cost a year ($)"]
    timed = ["Dual cycle, driving (s)", "Dual cycle, lifting (s)"]
    assert headings(DEPOT) == [*plain[:21], *timed, *plain[21:]]
    assert headings(layout(operations={"floor_cost": 9, "currency": "€", "picks_per_trip": 3}))[
        21:
    ] == [
        "Cost a year with floor and racks (€)",
        "Moves a day",
        "Average trip (m)",
        "Average trip time (s)",
        "Labour cost a year (€)",
        "Total cost a year (€)",
    ]


def test_the_report_opens_with_what_to_do_and_holds_the_rest(depot_file, monkeypatch):
    design = edits.changed(load(depot_file), {"operations.confirmed": True})
    monkeypatch.setattr(
        "designer.advice.search.comparison.search", None
    )  # The advice has searched.
    pages = report_pages(measure_together([design]), ignore_progress)
    first, rest = words(pages[0]), [text for page in pages[1:] for text in words(page)]
    assert {*FACTS, "What to do", "Now", "After all steps"} <= set(first)
    assert "no check of fire, rack or building rules" in " ".join(first)
    # The headline is the fall in the table's yearly cost.
    saved = float(re.search(r"save \$([\d,]+) a year", " ".join(first))[1].replace(",", ""))
    now, _, then = (
        float(text.split()[0].lstrip("$").replace(",", ""))
        for text in first[first.index("Labour cost a year") + 1 :][:3]
    )
    assert now == round(evaluate(design).labour.cost_per_year)
    assert saved == pytest.approx(now - then, abs=1)
    assert first[first.index("Labour cost a year") + 3].endswith(f"(−{100 * saved / now:.1f}%)")
    assert "1,000 moves a day on 250 days a year" in " ".join(first)
    assert "cost $35.37 an hour" in " ".join(first)
    before, after = (s.corners for p in pages[0].parts for s in p.shapes if s.layer == "RACKS")
    assert not np.array_equal(before, after)
    for expected in ("Section through aisle 1", "Bill of materials", "480", "Lifting", "Truck"):
        assert expected in rest
    assert evaluate(design).warnings[0] in " ".join(rest)
    for page in pages:
        assert_text_is_clear(page)


def test_no_two_charts_share_a_title(monkeypatch, quick_advice):
    titles = []
    monkeypatch.setattr("designer.export.flow.add_chart", lambda _p, c, _a: titles.append(c.title))
    report_pages(measure_together([layout(4, 20)]), ignore_progress)
    assert len(set(titles)) == len(titles) > 4


def test_inputs_are_grouped_and_include_racks_and_truck():
    groups = {each.label: each.group for each in inputs_of(DEPOT)}
    assert list(dict.fromkeys(groups.values())) == [
        "Building",
        "Doors",
        "Aisles",
        "Racks",
        "Truck",
        "Work",
        "Fleet",
    ]
    assert (groups["Beam length"], groups["Lifting, loaded"]) == ("Racks", "Truck")


def test_the_command_exports_each_view(depot_file, capsys):
    def exported(*flags):
        out = depot_file.with_suffix(".pdf")
        assert not main(["export", str(depot_file), str(out), *flags])
        with pdfplumber.open(out) as pdf:
            return pdf.pages[0].extract_text(), [c["pts"] for c in pdf.pages[0].curves]

    section, _ = exported("--view", "section", "--scale", "1:50")
    for expected in ("Section through aisle", "2.9 m", "Beam, 2.7 m 480", "1:50", "North Hall"):
        assert expected in section
    text, usual = exported("--view", "3d")
    assert "Loaded" not in text
    assert "Loaded" in exported("--view", "3d", "--route")[0]
    assert exported("--view", "3d", "--turn", "0")[1] != usual
    for flags in (["--turn", "0"], ["--view", "3d", "--tilt", "nan"]):
        assert main(["export", str(depot_file), str(depot_file.with_suffix(".png")), *flags]) == 2
        assert flags[-2] in capsys.readouterr().err


def test_a_report_has_no_chart_without_a_curve(quick_advice):
    pages = report_pages(measure_together([SITES["regional"]()]), ignore_progress)
    texts = " ".join(text for page in pages for text in words(page))
    assert "Where the travel goes" in texts
    assert "by number of aisles" not in texts


def test_overall_sizes_hold_for_a_building_away_from_the_origin():
    walls = [[-6, -4], [40, -4], [40, 46], [-6, 46]]
    page = sheet_of(edits.changed(DEPOT, {"building.outline": walls}))
    assert {"46 m", "50 m"} <= {each.text for each in shapes_of(page, Dimension)}


def test_a_section_is_drawn_at_the_scale_that_it_states():
    page = section_page(DEPOT, Elevation.through(measurable_plan(DEPOT)), DrawingOptions(scale=75))
    part = next(part for part in page.parts if any(s.layer == "LOADS" for s in part.shapes))
    millimetres_a_metre = 1 / part.placement.dot / DOTS_A_MILLIMETRE
    assert millimetres_a_metre == pytest.approx(1000 / 75)


def test_equal_levels_get_equal_figures():
    tall = edits.changed(DEPOT, {"racks.levels": 9, "racks.level_height": 1.775})
    shapes = Elevation.through(measurable_plan(tall)).shapes(0.02)
    levels = [
        each for each in shapes if isinstance(each, Dimension) and each.text.startswith("1.7")
    ]
    assert len(levels) >= 8
    assert len({each.text for each in levels}) == 1


def test_traffic_is_in_passes_a_hundred_cycles():
    # One aisle, 73 from one cross aisle to the other, takes the whole of every cycle.
    busiest = heat_map(measurable_plan(layout(1, 70, ())), "traffic").limits[-1]
    assert busiest == pytest.approx(100 * (73 + 70 / 3) / 73, rel=0.01)


def test_a_second_design_is_set_against_the_first_and_repeats_no_input(quick_advice):
    wider = edits.changed(DEPOT, {"building.outline": [[0, 0], [50, 0], [50, 46], [0, 46]]})
    pages = report_pages(measure_together([DEPOT, wider]), ignore_progress)
    texts = [text for page in pages for text in words(page)]
    assert texts[texts.index("2,300 m²") + 1] == "+25.0%"
    assert "As in design 1: doors, aisles, racks, truck, work and fleet." in texts
    assert texts.count("Beam length") == 1


@pytest.mark.parametrize("has_places", [True, False])
def test_a_drawing_says_what_an_import_guessed(tmp_path, has_places):
    rows = grid_of_racks()
    codes = written(tmp_path / "codes.csv", [row[0] for row in rows], "Location")
    table = written(tmp_path / "places.csv", rows) if has_places else codes
    assert main(["import", str(table), str(tmp_path / "site.toml")]) == 0
    assert main(["export", str(tmp_path / "site.toml"), str(tmp_path / "plan.pdf")]) == 0
    with pdfplumber.open(tmp_path / "plan.pdf") as pdf:
        text = pdf.pages[0].extract_text()
    aisles = "" if has_places else "the aisles' places, "
    assert f"Guessed, and not measured: {aisles}the walls, the door." in text
