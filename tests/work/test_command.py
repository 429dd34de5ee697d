import json
from datetime import date
from pathlib import Path

import openpyxl
import pdfplumber
import pytest

from designer.cli import main
from designer.editing.taking_apart import taken_apart
from designer.files.history.dates import days_of
from designer.files.layout_file import load, save
from tests.layouts import layout

CODED = "Order,Location\n7,02-010-R\n8,01-001-L\n7,01-010-L\n"


@pytest.fixture
def replay(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    doors = [{"x": 0.25, "y": 0, "role": "outbound"}, {"x": 0.75, "y": 0, "role": "inbound"}]
    save(layout(2, 10, (), pd_points=doors, racks={"levels": 2}), Path("site.toml"))

    def replaying(text, flags="--json", status=0):
        Path("h.csv").write_text(text, "utf-8")
        assert main(["replay", "site.toml", "h.csv", *flags.split()]) == status
        out, err = capsys.readouterr()
        return err if status else json.loads(out) if "--json" in flags else out

    return replaying


@pytest.mark.parametrize(
    "text",
    [
        CODED,
        CODED.replace("7,01", "７,０１"),
        "Auftragsnummer;Lagerplatz;Menge\n7;2-10-r-2;1\n8;01-001-L-1;1\n7;01 010 L;5\n",
        "trip,x,y\n7,9.5,12.5\n8,0.5,3.5\n7,2.5,12.5\n",
        "trip;X (cm);Y (cm)\n7;950;1250\n8;50,5;350\n7;250;1250\n",
        'OrderNumber,Location,Coord\n7,Z1,"[9.5, 12.5]"\n8,Z2,"[1, 3.5]"\n7,Z3,"(2;12,5)"\n',
        'Order No,Bin\n7,"[9.5, 12.5]"\n8,01-001-L\n7,"[2, 12.5]"\n',
    ],
)
def test_codes_and_coordinates_give_the_same_trips(replay, text):
    result = replay(text)
    assert [result[key] for key in ("trips", "lines", "unmatched", "distance")] == [2, 3, 0, 40]
    assert (result["trip_distances"], len(result["warnings"])) == ([36, 4], "(cm)" in text)


def test_kinds_of_move_and_what_is_left_out(replay):
    rows = ["1,02-001-L,Put-away", "2,01-001-L,PICK", "2,02-001-L,putaway", "3,01-001-L,Count"]
    result = replay("\n".join(["Trip,Location,Move type", *rows, ",01-001-L,pick", "4,X9,pick"]))
    assert result["trip_distances"] == [4, 2 + 9 + 2 + 5, 4, 0]
    assert result["unmatched_codes"] == {"X9": 1}
    assert result["rows_left_out"] == {"another kind of move": 1}
    assert len(result["warnings"]) == 2
    result = replay("Trip,Location,Type\n1,02-001-L,Put-away\n2,02-001-L,Plock\n")
    assert (result["trip_distances"], "Plock" in result["warnings"][0]) == ([4, 14], True)


def test_a_table_of_codes_comes_before_the_scheme(replay):
    Path("codes.csv").write_text("Code,x,y,Level\nP1,9.5,12.5,2\n01-001-L,2,12.5,1\n")
    text = "Order,Location\n7,p1\n8,01-001-L\n9,P2\n"
    result = replay(text, "--json --locations codes.csv --save-today today.toml")
    assert (result["trip_distances"], result["unmatched"]) == ([32, 22, 0], 1)
    today = load("today.toml")
    assert (today.locations.table.code, today.storage.today.level) == (("P1", "01-001-L"), (0, 1))
    Path("codes.csv").write_text("Code,x,y\nP1,9.5,12.5\nP1,2,12.5\n")
    assert "row 3" in replay(text, "--locations codes.csv", 2)


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        ("Order,Qty\n1,2\n", "", "looks like a location"),
        ("Order,Location\n", "", "no picks"),
        ("Order,Location\n1,Q\n", "", 'look like "01-001-L-1"'),
        ("Order,Coord\n1,north\n", "", "row 2: Coord must be a pair"),
        ("Order,x\n1,2\n", "", "other coordinate"),
        (CODED, "--reslot 0", "from 1 to"),
        (CODED, "--out x.doc", ".xlsx or .pdf"),
    ],
)
def test_bad_input_names_its_cause(replay, text, flags, cause):
    assert cause in replay(text, flags, 2)


@pytest.mark.parametrize(
    "text",
    [
        *("2024-03-14", "2024-03-14T23:10:00Z", "14.03.24", "3/14/2024 1:05 PM", "14/03/2024"),
        *("20240314", "45365", "14-Mar-2024", "Thu, March 14, 2024", "14. März 2024"),
    ],
)
def test_dates_as_programs_write_them(text):
    found = days_of([text, "soon"])
    assert (found.ordinals, found.doubt) == ([date(2024, 3, 14).toordinal(), None], "")


def test_dates_that_could_be_either_way_say_so(replay):
    text = "Order,Location,Date\n1,01-001-L,3/1/2024\n2,01-001-L,3/2/2024\n"
    guessed, told = replay(text), replay(text, "--json --dates dmy")
    assert [each["days"][1]["day"] for each in (guessed, told)] == ["2024-03-02", "2024-02-03"]
    assert (len(guessed["warnings"]), told["warnings"]) == (1, [])


def test_the_terminal_the_workbook_and_the_report_carry_the_comparison(replay, qapp):
    # Drawn aisle by aisle, so that the report searches for no other design.
    save(taken_apart(load("site.toml"), [0]).layout, Path("site.toml"))
    text = "Order,SKU,Location\n" + "".join(f"{n},=1+1,02-010-R\n" for n in range(6)) + "9,B,X\n"
    printed = replay(text, "--rules --batching --compare --reslot 5 --out h.xlsx")
    assert all(word in printed for word in ("192.0 m", "Largest gap", "random", "87.5%"))
    book = openpyxl.load_workbook("h.xlsx")
    move = book["Re-slotting"][3]
    assert (move[1].value, move[1].data_type, move[6].value) == ("=1+1", "s", 3 * (32 - 4))
    assert list(book["Unmatched"].values)[-1] == ("X", 1)
    replay(text, "--out h.pdf")
    with pdfplumber.open("h.pdf") as report:
        words = " ".join(page.extract_text() for page in report.pages)
    assert all(each in words for each in ("192.0 m", "too short to advise", "matches 1 line"))
    replay(text + "".join(f"T{n},=1+1,02-010-R\n" for n in range(200)), "--out h.pdf")
    with pdfplumber.open("h.pdf") as report:
        words = " ".join(page.extract_text() for page in report.pages)
    assert all(each in words for each in ("6,592.0 m", "As recorded", "=1+1"))
