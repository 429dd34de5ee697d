"""What a client reads on a real site: ordinary words, tidy drawings and no wall of numbers."""

import re

import numpy as np
import pdfplumber
import pytest
from PySide6.QtGui import QTextLayout
from shapely import LinearRing, Polygon, box

from designer.cli import main
from designer.drawing.chart_data import Chart, Series
from designer.drawing.chart_groups import CHART_GROUPS, PAIRING
from designer.drawing.charts import edits_chart
from designer.drawing.elevation import Elevation
from designer.drawing.label_space import label_box
from designer.drawing.plan_view import View, describe
from designer.drawing.reading_order import in_reading_order, named_details
from designer.drawing.shapes import Dimension, Polygons, Text
from designer.export.inputs import inputs_of
from designer.files.layout_file import save
from designer.model import edits
from designer.model.equipment import with_rack_system
from designer.model.progress import ignore_progress
from designer.model.validation import validated
from designer.plan.build import drawable_plan
from designer.plan.racks.bill_of_materials import bill_of_materials
from designer.render.qt import drawing_font
from tests.layouts import layout

PAPER_TERMS = re.compile(
    r"α|2v|P&&?D|[Ll]ength T|\bT =|\bL =|\([nLa]\)|aisles n\b|n\*|[Dd]ual.command|[Ss]ingle.command"
    r"|Travel between|Best count|Layout [ABC]\b|A, B (?:or|and) C|, K\b"
)
ARABIC = "مستودع الرياض"


def site(**changes):
    block = {"x": 2, "y": 8, "aisles": {"count": 4, "length": 24, "pitch": 5, "width": 3}}
    block["cross_aisles"] = {"width": 3, "positions": [0.5]}
    walls = {"outline": [[0, 0], [24, 0], [24, 44], [0, 44]]}
    data = {"units": "m", "building": walls, "blocks": [block], "doors": [{"x": 12, "y": 0}]}
    return validated(data | changes)


def test_a_site_s_charts_have_none_of_the_paper_s_terms_and_layout_b_s_keep_them():
    def words(design, groups):
        charts = [chart for group in groups for chart in group.charts(design, ignore_progress)]
        texts = [text for g in groups for text in (g.name_for(design), g.note_for(design))]
        for chart in charts:
            texts += [chart.title, chart.x_label, chart.y_label, *chart.categories]
            texts += [series.name for series in chart.series]
        return " | ".join(texts)

    assert not PAPER_TERMS.findall(words(site(), [*CHART_GROUPS, PAIRING]))
    assert {"α", "length T", "Best count"} <= {
        *PAPER_TERMS.findall(words(layout(), CHART_GROUPS[1:4]))
    }


def test_a_site_s_report_is_in_plain_words_and_does_not_compare_a_design_with_itself(
    tmp_path, quick_advice
):
    doors = [{"x": 2 + 0.7 * n, "y": 0, "name": f"Dock {n}"} for n in range(30)]
    design = site(doors=doors, operations={"moves_per_day": 100})
    other = edits.changed(design, {"blocks.0.cross_aisles.positions": []})
    save(edits.pin(edits.pin(design, design, "Twin"), other, "Other"), tmp_path / "s.toml")
    main(["report", str(tmp_path / "s.toml"), str(tmp_path / "s.pdf")])
    with pdfplumber.open(tmp_path / "s.pdf") as pdf:
        text = "\n".join(page.extract_text() for page in pdf.pages)
    assert not PAPER_TERMS.findall(text.partition("The model extends")[0])
    assert "2. Other" in text and "Twin" not in text
    assert "Dock 0, Dock 1 and 28 more" in text and " at x 2.7" not in text
    assert sum("at x" in each.text for each in inputs_of(design)) > 30


def test_door_labels_keep_off_every_wall():
    places = [(12, 0), (0, 20), (24, 30), (6, 44)]
    plan = drawable_plan(site(doors=[{"x": x, "y": y} for x, y in places]))
    shapes = describe(plan, View(0.1, numbers=False, dimensions=False))
    labels = [box(*label_box(each, 0.1)) for each in shapes if isinstance(each, Text)]
    assert len(labels) == 4
    assert min(LinearRing(plan.walls).distance(each) for each in labels) > 0.3


def test_a_cross_aisle_ends_at_the_wall_with_no_bar_across_it():
    outline = [[0, 0], [24, 0], [24, 36], [17, 36], [17, 44], [0, 44]]
    plan = drawable_plan(site(building={"outline": outline}))
    assert len(plan.closures)
    shapes = describe(plan, View(0.1))
    floors = [s for s in shapes if isinstance(s, Polygons) and s.fill == "cross_aisle"]
    floors = [Polygon(corners) for each in floors for corners in each.corners]
    assert sum(each.area for each in floors) == pytest.approx(3 * (20 + 20 + 15))
    assert not [s for s in shapes if s.layer == "CUT_OFF" and len(getattr(s, "points", ()))]


def test_every_axis_has_two_labels_however_small_the_plot():
    random = np.random.default_rng(4)
    for low, span in zip(
        random.uniform(1, 2e6, 200), 10 ** random.uniform(-1, 5, 200), strict=True
    ):
        line = Series("", np.array([low, low + span]), np.array([low, low + span]), "ink")
        for ticks in Chart("", "", "", [line]).ticks(1, 1):
            assert len({text for _, text in ticks}) == len(ticks) >= 2
    along, _ = edits_chart(layout(), {}, 0, 162.8).ticks(2, 2)
    assert len(along) >= 2 and min(along)[0] == 0


def test_a_frame_is_rounded_up_and_a_run_takes_its_new_beams_width():
    run = {"side": "left", "offset": 4, "length": 20, "depth": 1.2, "pallet_width": 2.83}
    aisle = {"start": [12, 4], "end": [12, 40], "width": 3, "racks": [run]}
    before = site(blocks=[], drawn_aisles=[aisle], racks={"levels": 8})
    after = with_rack_system(before, "selective", "eur")
    assert after.drawn_aisles[0].racks[0].pallet_width is None
    texts = " ".join(each.text for each in inputs_of(after))
    assert "positions 0.93 m apart" in texts and "2.83" not in texts
    # Seven and a half levels of 1.775 m are 13.3125 m.
    assert bill_of_materials(drawable_plan(after))[0].length == 13.4


@pytest.mark.parametrize(
    "text",
    [
        named_details(ARABIC, "5 × 6 m at (30, 0)"),
        named_details(ARABIC, "(5, 6)"),
        in_reading_order(f"{ARABIC}: 5 × 6 m"),
        in_reading_order(f"Move {ARABIC} (5, 6)"),
    ],
)
def test_sizes_keep_their_order_beside_an_arabic_name(text):
    laid_out = QTextLayout(text, drawing_font(False)[0])
    laid_out.beginLayout()
    line = laid_out.createLine()
    laid_out.endLayout()
    five, six = (sum(line.cursorToX(text.index(d) + n)[0] for n in (0, 1)) for d in "56")
    assert five < six
    assert in_reading_order(f"{ARABIC} 5") == f"{ARABIC} 5"


def test_a_section_gives_crowded_levels_one_label():
    racks = {"levels": 5, "level_height": 0.45, "load_height": 0.3}
    section = Elevation.through(drawable_plan(site(racks=racks)))

    def labels(dot):
        return [each.text for each in section.shapes(dot) if isinstance(each, Dimension)]

    assert labels(0.005).count("0.45 m") == 4
    assert "4 × 0.45 m" in labels(0.012) and "0.45 m" not in labels(0.012)
