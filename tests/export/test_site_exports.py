"""Every export, on sites that are not the paper's."""

import csv
from xml.etree import ElementTree

import ezdxf
import openpyxl
import pdfplumber
import pytest
import shapely
from PIL import Image

from designer import evaluate
from designer.advice.search.comparison import measure_together
from designer.export import exporting
from designer.export.inputs import inputs_of
from designer.export.report_pdf import report_pages
from designer.export.sheet import DrawingOptions, Subject, drawing_sheet
from designer.export.writers import pdf_bytes
from designer.model import edits
from designer.model.progress import ignore_progress
from designer.training.wording import Wording
from tests.pages import assert_text_is_clear
from tests.sites import SITES, block, open_floor

pytestmark = pytest.mark.usefixtures("qapp")
each_site = pytest.mark.parametrize(
    "name", ["block stacks", "two blocks", "open floor", "regional"]
)


@each_site
def test_drawings_show_the_walls_and_the_figures(tmp_path, name):
    site = SITES[name]()
    pallets = f"{evaluate(site).pallet_positions:,}"
    for suffix, heat in [(".dxf", "distance"), (".svg", None), (".png", "traffic"), (".pdf", None)]:
        options = DrawingOptions(heat=heat, route=True, pixels=600)
        exporting.export_drawing(site, tmp_path / f"site{suffix}", options)
    document = ezdxf.readfile(tmp_path / "site.dxf")
    assert not document.audit().has_errors
    (wall,) = document.modelspace().query("LWPOLYLINE[layer=='WALLS']")
    assert shapely.Polygon(wall.get_points("xy")).equals(shapely.Polygon(site.building.outline))
    assert pallets in ElementTree.parse(tmp_path / "site.svg").getroot().itertext()
    with Image.open(tmp_path / "site.png") as image:
        assert image.width == 600
    with pdfplumber.open(tmp_path / "site.pdf") as pdf:
        assert pallets in pdf.pages[0].extract_text()
    assert_text_is_clear(drawing_sheet(Subject.of(site, DrawingOptions()), DrawingOptions()))


@each_site
def test_reports_hold_the_figures(tmp_path, monkeypatch, quick_advice, name):
    site = SITES[name]()
    metrics = evaluate(site)
    # Searching all nine families is slow, and is tested on the paper's layout.
    monkeypatch.setattr("designer.advice.search.comparison.FAMILIES", {"A": "Layout A"})
    pages = report_pages(measure_together([site]), ignore_progress)
    for page in pages:
        assert_text_is_clear(page)
    (tmp_path / "report.pdf").write_bytes(pdf_bytes(pages[:1]))
    with pdfplumber.open(tmp_path / "report.pdf") as pdf:
        assert f"{metrics.dual_command:.1f} m" in pdf.pages[0].extract_text()

    exporting.export_report([site], tmp_path / "report.xlsx")
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    summary = {row[0]: row[1] for row in book["Summary"].values}
    assert summary["Trip with two pallets (m)"] == pytest.approx(metrics.dual_command)
    codes = [row[0] for row in book["Locations"].values]
    assert len(set(codes)) == len(codes) > 600

    exporting.export_handout(site, Wording(), tmp_path / "handout.pdf")
    with pdfplumber.open(tmp_path / "handout.pdf") as pdf:
        assert site.name in " ".join(pdf.pages[0].extract_text().split())


def test_a_reports_inputs_describe_the_racks_that_stand():
    inputs = {each.label: each.text for each in inputs_of(SITES["block stacks"]())}
    assert inputs["Racks"] == "; ".join(f"{n} deep, drive-in" for n in (9, 12, 15))
    assert inputs["Front aisle (aisle 1), right"] == (
        "89.6 m by 21 m, from 0 m; 3 levels, 15 deep, drive-in, positions 1.4 m wide"
    )
    assert inputs["Truck width"] == "1.2 m"
    own = open_floor(blocks=[block(5, 25, 10, 36, racks={"levels": 6})])
    assert [each.value for each in inputs_of(own) if each.label == "Number of levels"] == [6]


def test_pinned_sites_are_compared_and_a_pinned_sketch_is_passed_over(tmp_path):
    site = edits.pin(SITES["two blocks"](), SITES["block stacks"](), "Stacks")
    site = edits.pin(site, open_floor(doors=[]), "Sketch")
    exporting.export_report([site], path := tmp_path / "report.csv")
    rows = csv.DictReader(path.read_text("utf-8-sig").splitlines())
    travel = [float(row["Dual command (m)"]) for row in rows]
    assert travel == pytest.approx([254.183, 537.037], abs=0.01)
