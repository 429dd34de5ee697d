from pathlib import Path

import openpyxl
import pdfplumber
import pytest

from designer.cli import main

REFERENCE = Path(__file__).with_name("reference.toml")


@pytest.fixture
def written(tmp_path, qapp):
    def write(command, name, *flags, moves=900):
        design = tmp_path / "site.toml"
        design.write_text(REFERENCE.read_text().replace("= 900", f"= {moves}"))
        assert main([command, str(design), str(tmp_path / name), *flags]) == 0
        return tmp_path / name

    return write


def text_of(path):
    with pdfplumber.open(path) as pdf:
        return " ".join(" ".join(page.extract_text() for page in pdf.pages).split())


def test_the_report_sizes_the_fleet_and_says_what_that_leaves_out(written):
    text = text_of(written("report", "report.pdf"))
    assert "7 trucks start 95% of moves within 5 min" in text and "3 would do, 82% busy" in text
    assert "Where trucks wait" in text and "no breaks, battery changes" in text


def test_the_workbook_has_each_fleet_as_numbers(written):
    heading, *rows = openpyxl.load_workbook(written("report", "book.xlsx"))["Fleet"].values
    fleets = {row[1]: dict(zip(heading, row, strict=True)) for row in rows}
    assert [size for size, row in fleets.items() if row["Fleet for the peak"]] == [7]
    assert fleets[3]["Mean wait (s)"] == pytest.approx(2672, rel=0.15)
    assert fleets[3]["If they never met"] == pytest.approx(3 * 3600 / 79)


def test_work_past_the_limit_does_not_stop_a_report(written):
    sheet = openpyxl.load_workbook(written("report", "book.xlsx", moves=900_000))["Fleet"]
    assert "a day of 900,000 moves is too many" in sheet["A2"].value


def test_a_drawing_can_show_where_trucks_wait(written):
    assert "Minutes a day spent waiting" in text_of(written("export", "a.pdf", "--heat", "waiting"))
