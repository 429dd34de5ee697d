import json
from functools import partial

import numpy as np
import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from designer.cli import main
from designer.files.table import opening
from designer.model.demand import Demand, bender_share
from tests.files.tables import demand_from, figures

ROWS = [["SKU", "Qty", "Moves"], ["007", "5", "1200"], ["7", "9", "500"], ["Café", "1", "200"]]
ROWS += [["B 2", "3", "60"], ["TOTAL-5W30", "2", "40"]]


def text(rows=ROWS, separator=",", end="\n"):
    return "".join(separator.join(row) + end for row in rows)


@pytest.fixture
def demand(tmp_path):
    return partial(demand_from, tmp_path)


@pytest.mark.parametrize(
    "content",
    [
        *(text().encode(name) for name in ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
        text().replace("Café", "Кофе молотый").encode("cp1251"),
        *(text(separator=separator) for separator in ";\t|"),
        *(text(end=end) for end in ["\r\n", "\r", "\n\n"]),
        text().replace("1200", '"1,200"'),
        text(separator=";").replace("1200", "1.200"),
        text(separator=";").replace("1200", "1 200,0"),
        text([[" sku ", "QTY", " moves"], *ROWS[1:]]),
        text([["Item"], ["Printed 1 May", "", ""], [], *ROWS]),
        text([*ROWS, ["Total", "20", "2000"]]),
        text([*ROWS, ["", "20", "2000"]]),
        text([*ROWS[:3], *ROWS[:1], *ROWS[3:]]),
        "sep=;\n" + text(separator=";"),
    ],
    ids=range(21),
)
def test_however_it_was_saved_it_reads_the_same(demand, content):
    result = demand(content)
    assert (result["skus"], result["moves"], result["top20_share"]) == (5, 2000, pytest.approx(0.6))


def test_a_workbook_reads_like_its_csv(demand, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes first"])
    sheet = book.create_sheet()
    for row in [["Moves in May"], [], ROWS[0], *([sku, int(q), int(m)] for sku, q, m in ROWS[1:])]:
        sheet.append(row)
    book.save(path := tmp_path / "book.xlsx")
    assert figures(demand(path.read_bytes())) == figures(demand(text()))


def test_a_quantity_is_not_a_move_count_and_skipped_rows_are_counted(demand):
    result = demand("Item No,Quantity\nA,50\nA,50\nA,1\n\n,4\nB,99\nTotal,204\n")
    assert (result["skus"], result["moves"], result["top20_share"]) == (2, 4, pytest.approx(0.3))
    assert result["rows_left_out"] == {"empty": 1, "no SKU": 1, "total": 1}


def test_labelled_subtotals_are_not_skus(demand):
    rows = "A,3\nA,4\nA Total,7\nColgate Total,2\nSubtotal zone 1,9\nGrand Total,9\n"
    result = demand(f"SKU,Moves\n{rows}")
    assert (result["skus"], result["moves"], result["rows_left_out"]) == (2, 9, {"total": 3})


def test_a_stock_column_gives_each_sku_its_space(demand):
    assert demand(text(), "--stock", "qty")["top20_share"] == pytest.approx(1200 * 4 / 5 / 2000)


@pytest.mark.parametrize(
    ("content", "flags", "words"),
    [
        ("Item,Product\n1,2\n", [], '"Item" or "Product": choose one with --sku'),
        ("a,b\n1,2\n", [], "--sku"),
        (text(), ["--moves", "mvoes"], 'did you mean "Moves"'),
        (text().replace("500", "many"), [], 'row 3: Moves is "many"'),
        (text().replace("500", "-5"), [], "below zero"),
        (text().replace("1200", "1,200"), [], "row 2 has more cells"),
        ('SKU\n"A\n' + "B\n" * 50, [], "row 2 opens a quote"),
        ("SKU\n", [], "no moves"),
        ("", [], "is empty"),
        (b"PK\x03\x04junk", [], "not a workbook"),
    ],
    ids=range(10),
)
def test_what_cannot_be_read_says_why(demand, content, flags, words):
    message = demand(content, *flags)
    assert "lines.csv" in message
    assert words in message


def test_a_file_past_the_limit_is_refused_unread(demand, monkeypatch):
    monkeypatch.setattr(opening, "MOST_MEGABYTES", 1)
    assert "limit of 1 MB" in demand("SKU\n" + "A\n" * 600_000)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.integers(0, 60),
    st.integers(0, 20),
    st.binary(max_size=6) | st.text('",;\n\r 1.-', max_size=6).map(str.encode),
)
def test_a_damaged_table_gives_figures_or_a_message(demand, at, cut, noise):
    content = text().encode()
    result = demand(content[:at] + noise + content[at + cut :])
    assert "lines.csv" in result if isinstance(result, str) else 0 < result["top20_share"] <= 1


def test_the_fit_recovers_a_known_skew():
    moves = np.diff(bender_share(np.linspace(0, 1, 1001), 0.2 * 0.3 / 0.5))
    assert Demand.of(moves, np.ones(1000)).skew().activity == pytest.approx(0.7)


@pytest.mark.parametrize("padding", ["\0", " \0\0", "\u200b"])
def test_padding_that_nobody_can_see_makes_no_second_sku(demand, padding):
    result = demand(f"SKU,Moves\nK-11{padding},7\nK-12,3\nK-11,2\n")
    assert (result["skus"], result["moves"]) == (2, 12)


def test_an_endless_heading_is_cut_short_in_a_message(demand):
    message = demand(f"SKU,Moves {'x' * 5000}\nK-11,7\nK-12,many\nK-13,2\n", "--moves", "2")
    assert "row 3: Moves x" in message
    assert len(message) < 400


def test_the_sheet_with_the_named_column_comes_before_one_with_a_likely_heading(tmp_path, capsys):
    book = openpyxl.Workbook()
    for row in [("Design", "Moves a day"), ("A", 1000)]:
        book.active.append(row)
    sheet = book.create_sheet("Locations")
    for row in [("Bin", "x"), ("A1", 1), ("A2", 2), ("A3", 3)]:
        sheet.append(row)
    book.save(path := tmp_path / "report.xlsx")
    main(["demand", str(path), "--sku", "Bin", "--json"])
    assert json.loads(capsys.readouterr().out)["sheet"] == "Locations"
