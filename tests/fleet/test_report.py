from pathlib import Path

import openpyxl
import pdfplumber
import pytest

from designer import load
from designer.advice.suggestions import candidates
from designer.cli import main
from designer.export.report_fleet import fleet_rows, fleet_study, peak_text
from designer.files.layout_file import save
from designer.model import edits
from designer.model.progress import ignore_progress
from designer.work.measurement import measure
from tests.histories import store, working

REFERENCE = Path(__file__).with_name("reference.toml")


@pytest.fixture
def written(tmp_path, qapp, monkeypatch):
    # The searches are slow, and have tests of their own.
    monkeypatch.setattr(candidates, "sources", lambda *_: [candidates._storing_by_class])
    monkeypatch.setattr("designer.export.workbook.with_alternatives", lambda designs, _: designs)

    def write(command, name, *flags):
        priced = tmp_path / "site.toml"
        priced.write_text(REFERENCE.read_text().replace("speed = 2", "cost_per_hour = 31"))
        assert main([command, str(priced), str(tmp_path / name), *flags]) == 0
        return tmp_path / name

    return write


def text_of(path):
    with pdfplumber.open(path) as pdf:
        return " ".join(" ".join(page.extract_text() for page in pdf.pages).split())


def test_the_report_sizes_the_fleet_and_says_what_that_leaves_out(written):
    text = text_of(written("report", "report.pdf"))
    assert "7 trucks start 95% of moves within 5 min" in text and "3 would do, 82% busy" in text
    assert "At the peak this design needs 7 trucks" in text and "level work" not in text
    assert "Average day's trucks 3 " in text and "not a fleet to run" in text
    assert "Trucks needed" not in text  # It would stand beside a 3, against the peak's 7.
    assert text.index("wait less for each other") < text.index("What this rests on")
    assert "Where trucks wait" in text and "no breaks, battery changes" in text


def test_the_workbook_has_each_fleet_as_numbers(written):
    heading, *rows = openpyxl.load_workbook(written("report", "book.xlsx"))["Fleet"].values
    fleets = {row[1]: dict(zip(heading, row, strict=True)) for row in rows}
    assert [size for size, row in fleets.items() if row["Fleet for the peak"]] == [7]
    assert fleets[3]["Mean wait (s)"] == pytest.approx(2672, rel=0.15)
    assert fleets[3]["If they never met"] == pytest.approx(3 * 3600 / 79)


def test_work_past_the_limit_does_not_stop_a_report():
    now = measure(edits.changed(load(REFERENCE), {"operations.moves_per_day": 900_000}))
    _, (reason,) = fleet_rows(fleet_study(now, ignore_progress))
    assert "a day of 900,000 moves is too many" in reason


def test_a_drawing_can_show_where_trucks_wait(written):
    assert "Minutes a day spent waiting" in text_of(written("export", "a.pdf", "--heat", "waiting"))


def test_a_report_has_no_map_of_waiting_where_nobody_waits_and_no_unused_speed(written, tmp_path):
    site = tmp_path / "kinds.toml"
    block = {"aisles": {"count": 2, "length": 9, "pitch": 4.4, "width": 1.8}}
    block |= {"y": 6, "cross_aisles": {"width": 3}}
    kinds = {"truck": {"speed_loaded": 1.7}, "trucks": [{"name": "Reach", "speed_loaded": 2.3}]}
    blocks = [block | {"x": 2}, block | {"x": 42, "racks": {"truck": "Reach"}}]
    save(store(blocks=blocks, operations={"moves_per_day": 40}, **kinds), site)
    assert main(["report", str(site), str(tmp_path / "kinds.pdf")]) == 0
    text = text_of(tmp_path / "kinds.pdf")
    assert "2 trucks" in text and "Where trucks wait" not in text and "Truck speed" not in text


def test_page_one_says_that_a_saved_history_shows_no_batches():
    def said(design):
        now = measure(design)
        return peak_text(now, fleet_study(now, ignore_progress))

    design = working("even", lines=600)[0]
    assert "released in batches" in said(design)
    assert "batches" not in said(edits.changed(design, {"operations.arrive_together": 13}))
