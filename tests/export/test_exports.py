"""Each format is read back with a reader that did not write it."""

import csv
import errno
import re
from xml.etree import ElementTree

import ezdxf
import openpyxl
import pdfplumber
import pytest
from PIL import Image

from designer import InputError, evaluate, load
from designer.advice.search.comparison import measure_together
from designer.drawing.chart_groups import AISLES
from designer.export import exporting
from designer.export.report_pdf import report_pages
from designer.export.scales import parse_scale
from designer.export.sheet import DrawingOptions, Subject, drawing_sheet
from designer.gui.document.file_keeper import examples
from designer.model import edits
from designer.model.progress import ignore_progress
from tests.layouts import layout, preset
from tests.pages import assert_text_is_clear

NAME = "=1+1 <b>Łódź & Co Ελλάδα Київ"
SITE = layout(name=NAME)
SVG = "{http://www.w3.org/2000/svg}"
pytestmark = pytest.mark.usefixtures("qapp")


def drawn(tmp_path, suffix, design=SITE, **options):
    exporting.export_drawing(design, path := tmp_path / f"site{suffix}", DrawingOptions(**options))
    return path


def reported(tmp_path, suffix, *designs):
    exporting.export_report(designs or [SITE], path := tmp_path / f"report{suffix}")
    return path


@pytest.mark.parametrize(
    ("units", "options", "scale"),
    [("m", {}, 300), ("m", {"sheet": "A0", "scale": 100}, 100), ("ft", {"sheet": "Letter"}, 480)],
)
def test_a_wall_on_paper_is_its_length_over_the_scale(tmp_path, units, options, scale):
    design, expected = edits.converted(SITE, units), (100_000 / scale, 59_000 / scale)
    with pdfplumber.open(drawn(tmp_path, ".pdf", design, **options)) as pdf:
        page = pdf.pages[0]
        assert NAME in page.extract_text()
        assert f"1:{scale}" in page.extract_text()
        assert not page.images
        wall = max(page.rects + page.curves, key=lambda shape: shape["linewidth"] * shape["stroke"])
        size = (wall["width"] * 25.4 / 72, wall["height"] * 25.4 / 72)
        assert size == pytest.approx(expected, abs=0.1)
    root = ElementTree.parse(drawn(tmp_path, ".svg", design, **options)).getroot()
    unit = float(root.get("width").removesuffix("mm")) / float(root.get("viewBox").split()[2])
    numbers = [
        float(n)
        for n in re.findall(r"[\d.]+", root.find(f".//{SVG}g[@class='WALLS']/{SVG}path").get("d"))
    ]
    size = [(max(numbers[axis::2]) - min(numbers[axis::2])) * unit for axis in (0, 1)]
    assert size == pytest.approx(expected, abs=0.1)
    assert NAME in [text.text for text in root.iter(f"{SVG}text")]


@pytest.mark.parametrize(
    ("units", "code", "width"), [("m", 6, 100), ("ft", 2, 100 / 0.3048), ("pallet", 6, 100)]
)
def test_dxf_is_sound_and_states_true_lengths(tmp_path, units, code, width):
    wide_pallets = edits.changed(SITE, {"racks.pallet_width": 1.25})
    path = drawn(
        tmp_path, ".dxf", edits.converted(wide_pallets, units), heat="distance", route=True
    )
    document = ezdxf.readfile(path)
    audit, space = document.audit(), document.modelspace()
    assert (audit.errors, audit.fixes, document.units) == ([], [], code)
    layers = {"WALLS", "RACKS", "AISLES", "PD_POINTS", "DIMENSIONS", "TEXT"}
    assert layers <= {entity.dxf.layer for entity in space}
    assert [rack.closed for rack in space.query("LWPOLYLINE[layer=='RACKS']")] == [True] * 80
    dimensions = space.query("DIMENSION")
    for dimension in dimensions:
        (label,) = dimension.get_geometry_block().query("MTEXT")
        assert float(label.text) == pytest.approx(dimension.get_measurement(), abs=0.001)
    assert max(dimension.get_measurement() for dimension in dimensions) == pytest.approx(width)
    assert NAME in [text.plain_text() for text in space.query("TEXT")]


def test_png_has_the_chosen_width(tmp_path):
    with Image.open(drawn(tmp_path, ".PNG", pixels=840)) as image:
        assert (image.size, image.getpixel((3, 3))) == ((840, 594), (255, 255, 255))


def test_the_workbook_holds_evaluates_numbers(tmp_path):
    book = openpyxl.load_workbook(reported(tmp_path, ".xlsx", SITE, preset("A")))
    assert book.sheetnames == ["Summary", "Inputs", "Comparison", "Sweeps", "Locations", "Fleet"]
    summary = {row[0]: row[1:] for row in book["Summary"].values}
    assert summary["Dual command (m)"] == pytest.approx((162.8, 171.6), rel=1e-14)
    assert summary["Labour cost a year ($)"][0] == pytest.approx(
        evaluate(SITE).labour.cost_per_year, rel=1e-14
    )
    assert (book["Summary"]["B1"].value, book["Summary"]["B1"].data_type) == (NAME, "s")
    _, *locations = book["Locations"].values
    assert locations[0] == ("01-001-L", 1, 1, "L", 0.5, 3.5, 49.5)
    assert 2 * sum(row[-1] for row in locations) / 2000 == pytest.approx(106)


def test_a_long_code_far_down_widens_its_column_and_stays_on_one_line(tmp_path, monkeypatch):
    monkeypatch.setattr("designer.advice.search.comparison.FAMILIES", {"A": "Layout A"})
    site = layout(3, 600, locations={"aisle_names": ["A", "B", "Returns and repairs"]})
    sheet = openpyxl.load_workbook(reported(tmp_path, ".xlsx", site))["Locations"]
    last = sheet.cell(3601, 1).value
    assert last == "Returns and repairs-600-R"
    assert sheet.column_dimensions["A"].width > len(last)
    assert not [number for number, row in sheet.row_dimensions.items() if row.height and number > 1]


@pytest.mark.parametrize(
    "step", ["worksheet.Worksheet._write_single_row", "packager.Packager._create_package"]
)
def test_a_full_temporary_folder_is_named_and_the_old_workbook_stays(step, tmp_path, monkeypatch):
    def no_room(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("designer.advice.search.comparison.FAMILIES", {"A": "Layout A"})
    monkeypatch.setattr(f"xlsxwriter.{step}", no_room)
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(scratch))
    (path := tmp_path / "report.xlsx").write_bytes(b"last month's")
    with pytest.raises(InputError, match=r"report\.xlsx: .*temporary folder: No space left"):
        exporting.export_report([layout(3, 20)], path)
    assert path.read_bytes() == b"last month's"
    assert not list(scratch.iterdir())


def test_csv_is_inert_and_unrounded(tmp_path):
    content = reported(tmp_path, ".csv").read_bytes()
    (row,) = csv.DictReader(content.decode("utf-8-sig").splitlines())
    assert content.startswith(b"\xef\xbb\xbf")
    assert row["Design"] == f"'{NAME}"
    assert float(row["Travel between (m)"]) == evaluate(SITE).travel_between


def test_page_one_of_the_report_gives_the_answer(tmp_path):
    with pdfplumber.open(reported(tmp_path, ".pdf")) as pdf:
        first, *rest = (page.extract_text() for page in pdf.pages)
    for expected in (
        NAME,
        "162.8 m",
        "2,000",
        "% of the dual-cycle travel",
        "What to do",
        "What this rests on",
    ):
        assert expected in " ".join(first.split())
    for expected in (
        "6,378 h",
        "$223,247",
        "Inputs",
        "Comparison",
        "seed 1",
        "agrees",
        "congestion",
    ):
        assert expected in " ".join(rest)


def test_plots_export_their_data(tmp_path):
    chart = AISLES.charts(SITE, ignore_progress)[0]
    for suffix in exporting.CHART_SUFFIXES:
        exporting.export_chart(chart, tmp_path / f"plot{suffix}")
    rows = list(csv.reader((tmp_path / "plot.csv").read_text("utf-8-sig").splitlines()))
    assert [float(y) for name, x, y in rows if (name, x) == ("A", "20.0")] == pytest.approx([171.6])
    assert "Dual command (m)" in "".join(
        ElementTree.parse(tmp_path / "plot.svg").getroot().itertext()
    )
    exporting.export_figures(tmp_path / "figures.pdf")
    with pdfplumber.open(tmp_path / "figures.pdf") as pdf:
        assert set(re.findall(r"Figure (\d)", pdf.pages[0].extract_text())) == set("45678")


@pytest.mark.parametrize("units", ["m", "ft"])
@pytest.mark.parametrize("count", [2, 20, 200])
def test_no_text_is_clipped_or_overlaps(count, units, quick_advice):
    name = "Wielkopolskie Centrum Dystrybucyjne " * 3 + "W" * 90
    design = edits.converted(layout(count, name=name), units)
    pages = report_pages(measure_together([design]), ignore_progress)
    for options in (DrawingOptions(), DrawingOptions("A4", "portrait", heat="distance")):
        pages.append(drawing_sheet(Subject.of(design, options), options))
    for page in pages:
        assert_text_is_clear(page)


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("site.docx", {}, r"site\.docx: unknown kind"),
        ("gone/site.svg", {}, "cannot be written"),
        ("site.pdf", {"scale": 50}, "does not fit A3 at 1:50: choose 1:300"),
        ("site.png", {"pixels": 10**6}, "pixels wide"),
    ],
)
def test_what_cannot_be_exported_is_explained(tmp_path, name, options, words):
    with pytest.raises(InputError, match=words):
        exporting.export_drawing(SITE, tmp_path / name, DrawingOptions(**options))
    assert not list(tmp_path.iterdir())


def test_typed_scales():
    assert [parse_scale(t) for t in ("500", "1 : 200", "1in=20ft", '1/8" = 1\'-0"')] == [
        500,
        200,
        240,
        96,
    ]


@pytest.mark.parametrize("path", examples(), ids=lambda path: path.stem)
def test_every_example_exports_cleanly(tmp_path, path):
    design, options = load(path), DrawingOptions()
    assert_text_is_clear(drawing_sheet(Subject.of(design, options), options))
    document = ezdxf.readfile(drawn(tmp_path, ".dxf", design))
    assert not document.audit().has_errors
    assert len(document.modelspace().query("LWPOLYLINE[layer=='OBSTACLES']")) == len(
        design.obstacles
    )
