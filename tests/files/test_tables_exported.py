"""Tables as other programs export them."""

import io
import random
import subprocess
import sys
import warnings
import zipfile
from functools import partial

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from designer.files.layout_file import save
from designer.files.table import Choices, Role, chosen_columns, open_table, read_records
from tests.files.tables import (
    MOVES,
    RIGHT,
    delimited,
    demand_from,
    excel_xml,
    figures,
    run,
    web_page,
    workbook,
)
from tests.layouts import layout

LINES = [sku for sku, moves in MOVES.items() for _ in range(moves)]
SUMMARY = [["SKU", "Picks"], *map(list, MOVES.items())]


def lines(header, row="{sku}", skus=LINES):
    return header + "\n" + "".join(row.format(sku=s, n=n) + "\n" for n, s in enumerate(skus))


def grouped(above=None, below=None):
    rows = [["Product", "Transfer", "Quantity"]]
    for sku, moves in MOVES.items():
        rows += [[each.format(sku, moves), "", 3 * moves] for each in [above] if each]
        rows += [[sku, f"T{n}", 3] for n in range(moves)]
        rows += [[each.format(sku), "", 3 * moves] for each in [below] if each]
    return rows


def hidden_list_first(book):
    sheet = book.create_sheet("Lists", 0)
    for row in [["SKU", "Picks"], ["X1", 1], ["X2", 7]]:
        sheet.append(row)
    sheet.sheet_state = "hidden"


@pytest.fixture
def demand(tmp_path):
    return partial(demand_from, tmp_path)


KINDS = {
    "french total": delimited([*SUMMARY, ["Total général", 20]], ";"),
    "total in no known word": delimited([*SUMMARY, ["Kokku", 20]]),
    "total on top": delimited([SUMMARY[0], ["All items", 20], *SUMMARY[1:]]),
    "total with a count under SKU": lines("Order,SKU,Qty", "{n},{sku},1") + "Total,20,20\n",
    "subtotals": delimited([*grouped(below="Total - {}"), ["Total", "", 60]]),
    "subtotals in no known word": delimited([*grouped(below="{} kokku"), ["Kõik", "", 60]]),
    "subtotals that name nothing": delimited(grouped(below="Vahesumma")),
    "group rows": workbook(grouped(above="{} ({})")),
    "group rows with sums": workbook(grouped(above="Group of {}")),
    "group headings": lines("SKU,Order,Qty\nDry goods,,", "{sku},{n},1"),
    "footers": delimited([*SUMMARY, [], ["Printed by", "Ann"], ["(5 rows affected)"]]),
    "rules": lines("Issues, page 1\n-----\n|Material |Qty|\n|-----|", "|{sku} | 3-|") + "-----",
    "pivot heading": delimited([["SKU", "Sum of Picks"], *SUMMARY[1:]]),
    "pivot filter": delimited([["Product", "(All)"], [], ["Row Labels", "Picks"], *SUMMARY[1:]]),
    "line numbers": "Delivery,Item No.,Material\n"
    + "".join(f"{n // 2},{10 + n % 2 * 10},{sku}\n" for n, sku in enumerate(LINES)),
    "data like a heading": lines("Item Name,Type,Qty", "{sku},Product,1"),
    "two header rows": workbook(
        [["SKU", "Last year"], ["", "Picks", "Units"], *([*row, 7] for row in SUMMARY[1:])],
        ["A1:A2", "B1:C1"],
    ),
    "merged SKUs, off the corner": workbook(
        [[], ["", "SKU", "Order"], *(["", sku, n] for n, sku in enumerate(LINES))],
        ["B3:B14", "B15:B18", "B19:B20"],
    ),
    "merged counts": workbook(
        [["SKU", "Picks", "Bin"], ["K-11", 12, "a"], ["K-11", "", "b"], *SUMMARY[2:]], ["B2:B3"]
    ),
    "hidden sheet": workbook(SUMMARY, change=hidden_list_first),
    "stray quote": lines("SKU\tText\tQty", "{sku}\tbox {n}\t1")
    .replace("box 2", '"Tuff crate')
    .replace("box 11", 'hose 3/4"'),
    "a cell of two lines": lines("SKU,Text,Qty", '{sku},"one,\ntwo",1'),
    "null": lines("Order,SKU", "1,{sku}", LINES + ["NULL"] * 15 + ["#N/A"]),
    "html": web_page(SUMMARY),
    "xml": excel_xml(SUMMARY),
    "gbk": lines("订单,商品编码,数量", "1,{sku},2").encode("gbk"),
    "big5": lines("訂單,商品編號,數量", "1,{sku},2").encode("big5"),
    "shift-jis": lines("注文,商品コード,数量", "1,{sku},2").encode("cp932"),
    "korean": lines("주문번호,상품코드,수량", "1,{sku},2").encode("cp949"),
    "spanish": lines("Pedido;Artículo;Cantidad", "1;{sku};2").encode("cp1252"),
}


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_gives_the_clean_figures(demand, kind):
    assert figures(demand(KINDS[kind])) == RIGHT


@pytest.mark.parametrize(
    "rows",
    [
        "K-1,1 K-2,1 K-3,2 K-4,4 K-5,8",
        "K-1,8 K-2,4 K-3,2 K-4,1 K-5,1",
        "Bolt,1 Nut,2 Screw,3 Washer,6",
        "K-1,1 K-2,1 PALLET,2 K-3,9",
        "K-1,1 K-1_B,1 K-2,1 K-2_B,1 K-3,1 K-3_B,1",
        "K-1,5 Colgate_Total,5 TOTAL-5W30,10 K-2,1",
        "K-1,5 K-1_(6),2 K-2_(2),2 K-2,3",
    ],
)
def test_skus_that_add_up_by_chance_are_kept(demand, rows):
    result = demand("SKU,Picks\n" + rows.replace(" ", "\n").replace("_", " "))
    assert (result["skus"], result["rows_left_out"]) == (len(rows.split()), {})


def test_clean_random_order_lines_lose_no_row(demand):
    chance = random.Random(4)
    names = ["K-1", "K-2", "K-2 XL", "88", "99", "PALLET", "Blue paint", "Nut", "Colgate Total"]
    for _ in range(60):
        skus = chance.choices(chance.sample(names, 5), k=40)
        rows = [[sku, chance.choice(["", "rush", "x"]), chance.randint(1, 3)] for sku in skus]
        assert demand(delimited([["SKU", "Note", "Qty"], *rows]))["rows_left_out"] == {}


def test_a_number_that_repeats_from_the_row_above_is_no_sum(demand):
    chance, rows = random.Random(2), [["Order", "Plant", "Product", "Note", "Qty"]]
    for order in range(900, 960):
        name = chance.choice(["Shirt", "Coat", "Scarf"])
        for sku in (name, name, f"{name} XL", "Belt"):
            rows.append([order, 400, sku, chance.choice(["", "x", "y"]), chance.randint(1, 2)])
    assert demand(delimited(rows))["rows_left_out"] == {}


def test_hundreds_of_subtotals_are_all_found(demand):
    rows = [["SKU", "Picks"]]
    for n in range(1, 301):
        rows += [[f"K-{n}", n], [f"K-{n}", 1], [f"K-{n} kokku", n + 1]]
    assert demand(delimited(rows))["rows_left_out"] == {"total": 300}


def test_numbers_as_accounts_write_them(demand):
    counts = ["1.500", "500", "250", "250", " -   "]
    rows = [SUMMARY[0], *zip(MOVES, counts, strict=True)]
    assert figures(demand(workbook(rows))) == figures(demand(delimited(rows))) == (5, 2500, 0.6)
    assert demand(workbook([SUMMARY[0], ["A", 1.125], ["B", 1]]))["moves"] == 2.125


def test_what_is_doubtful_is_warned_of(demand):
    oversold = demand("SKU,Picks,Held\nA,3,6\nB,1,-3\n", "--stock", "held")
    assert oversold["top20_share"] == pytest.approx(0.3)
    assert "below zero" in oversold["warnings"][0]
    assert "rounded" in demand("SKU\n5.90123E+12\n5.90123E+12\n")["warnings"][0]
    assert "equals the sum" in demand(delimited([*SUMMARY, ["K-99", 20]]))["warnings"][0]


def test_the_result_says_how_it_was_read_and_flags_change_that(demand):
    content = workbook([["May"], *SUMMARY, ["Total", 20]], change=hidden_list_first)
    result = demand(content)
    assert (result["sheet"], result["header_row"], result["columns"]) == (
        "Sheet",
        2,
        {"sku": "SKU", "moves": "Picks", "stock": None},
    )
    assert result["first_rows_left_out"] == {"total": [8]}
    assert demand(content, "--keep-totals")["moves"] == 40
    assert demand(content, "--sheet", "lists")["moves"] == 8
    assert demand(content, "--header-row", "3", "--sku", "1", "--moves", "2")["moves"] == 8
    assert demand("A,3\nB,1\n", "--sku", "1", "--moves", "2")["moves"] == 4
    greek = lines("Είδος").encode("cp737")
    assert figures(demand(greek, "--encoding", "cp737", "--sku", "Είδος")) == RIGHT


def zipped(name, content):
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        archive.writestr(name, content)
    return out.getvalue()


FAR_ODS = (
    '<table:table ><table:table-row table:number-rows-repeated="9000"/><table:table-row>'
    '<table:table-cell table:number-columns-repeated="9000"/><table:table-cell value-type="x"/>'
)
LOCKED = b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le")


@pytest.mark.parametrize(
    ("content", "flags", "words"),
    [
        (LOCKED, [], "has a password"),
        (zipped("content.xml", FAR_ODS), [], "far from its table"),
        ("<?xml version='1.0'?><orders/>", [], "save it as XLSX or CSV"),
        (delimited([["SKU", "Kpl"], *SUMMARY[1:]]), [], '"Kpl", with --moves'),
        (lines("Tuotenimi,Type", "{sku},Product"), [], '"Tuotenimi", "Type" with --sku'),
        ("Item No,Material\n10,A\n30,B\n", [], "could mean"),
        (workbook(SUMMARY), ["--sheet", "Shet"], 'did you mean "Sheet"'),
        (lines("SKU"), ["--encoding", "hex"], "use an encoding like"),
        (lines("SKU"), ["--header-row", "99"], "no headings in row 99"),
    ],
    ids=range(9),
)
def test_a_refusal_names_its_cause(demand, content, flags, words):
    assert words in demand(content, *flags)


@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory from /proc")
def test_a_far_cell_costs_little_and_rows_keep_their_numbers(tmp_path):
    def far(book):
        book.active["XFD2001"] = "stray"
        book.active["A900"], book.active["B900"] = "Total", 20

    (path := tmp_path / "far.xlsx").write_bytes(workbook(SUMMARY, change=far))
    script = (
        "import sys\nfrom designer.cli import main\nmain(['demand', sys.argv[1]])\n"
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    out = subprocess.check_output([sys.executable, "-c", script, path], text=True)
    assert "1 total (row 900)" in out
    assert int(out.split()[-1]) < 500_000


@pytest.mark.parametrize(
    ("content", "distance"),
    [
        ("name,x (ft),y (ft)\nP,41.0105,20\nQ,41.0105,50\n", 9.144),
        ("x_mm;y_mm\n12500;10000\n12500;30000\n", 20),
        ("name,x,y\n,-,-\nP,12.5,10\nQ,12.5,30\n", 20),
        ("x,y\n(cm),(cm)\n1250,1000\n1250,3000\n", 20),
        ("Name,Position X,Position Y,Scale X\nP,12.5,10,1\nQ,12.5,30,1\nTotal,25,40,2\n", 20),
        ("x;y\n12,5;2,250\n12,5;12,250\n", 10),
    ],
)
def test_points_in_other_headings_and_units(tmp_path, content, distance):
    save(layout(positions=()), site := tmp_path / "site.toml")
    (points := tmp_path / "points.csv").write_text(content)
    assert run("distances", site, points)["matrix"][0] == pytest.approx([0, distance])
    points.write_text("x;y\n1,250;2\n")
    assert "row 2: x" in run("distances", site, points)


def test_any_set_of_roles_can_be_read(tmp_path):
    roles = trip, place = (
        Role("trip", "trip", "code", ("trip|order",), required=True),
        Role("place", "location", "text", ("location",)),
    )
    path = tmp_path / "history.csv"
    path.write_text("May\nOrder,Location,Qty\n7,A1,2\n7,A2,3\nNULL,A2,1\nKokku,,6\n")
    table = open_table(path, roles, Choices())
    records = read_records(table, chosen_columns(table, roles, {}))
    assert (records.texts(trip), records.texts(place)) == (["7", "7"], ["A1", "A2"])


FORMS = {
    "comma": delimited,
    "semicolon": lambda rows: delimited(rows, ";").encode("utf-8-sig"),
    "tab": lambda rows: delimited(rows, "\t").encode("utf-16"),
    "workbook": partial(workbook, change=hidden_list_first),
    "html": web_page,
    "xml": excel_xml,
}
DRESSES = "title two-rows rules repeat null group subtotal total footer marks gaps".split()  # noqa: SIM905


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    groups=st.lists(st.lists(st.integers(1, 3000), min_size=2, max_size=4), min_size=3, max_size=7),
    dress=st.sets(st.sampled_from(DRESSES)),
    form=st.sampled_from(list(FORMS)),
    names=st.sampled_from([("SKU", "Picks"), ("Artículo", "Movimientos"), ("Item No.", "Hits")]),
    subtotal=st.sampled_from(["{} Total", "Total - {}", "Subtotal", "{} kokku", "Vahesumma"]),
    total=st.sampled_from(["Total", "Total général", "Gesamtergebnis", "Kõik kokku", ""]),
)
def test_a_table_in_any_dress_gives_its_clean_figures(
    demand, groups, dress, form, names, subtotal, total
):
    def only(name, *rows):
        return list(rows) if name in dress else []

    def number(value):
        return f"{value:,}" if "marks" in dress else value

    header, rule = [names[0], "Week", names[1]], ["-----"] * 3
    if "two-rows" in dress:
        headers = [[names[0], "Last year", ""], ["", "Week", names[1]]]
    else:
        headers = [header]
    rows = [*only("title", ["Item"], ["Printed", "1 May"], []), *headers, *only("rules", rule)]
    clean = [header]
    for at, counts in enumerate(groups):
        sku = f"K-{at}"
        clean += [[sku, week, count] for week, count in enumerate(counts, 1)]
        rows += only("group", [f"{sku} ({len(counts)})", "", number(sum(counts))])
        rows += [[sku, week, number(count)] for week, count in enumerate(counts, 1)]
        rows += only("subtotal", [subtotal.format(sku), "", number(sum(counts))]) + only("gaps", [])
        rows += (only("repeat", *headers) + only("null", ["NULL", 1, "#N/A"])) * (at == 1)
    rows += only("rules", rule) + only("total", [total, "", number(sum(map(sum, groups)))])
    rows += only("footer", [], ["Page 1 of 1"], ["Made by the stock system"])
    assert figures(demand(FORMS[form](rows))) == figures(demand(delimited(clean)))


def test_numbers_too_large_to_add_up_cause_no_warning(demand):
    rows = [["SKU", "Weight", "Volume"], *([f"K-{n % 3}", "1e308", "-1e308"] for n in range(9))]
    with warnings.catch_warnings(action="error"):
        assert figures(demand(delimited(rows), "--moves", "none"))[:2] == (3, 9)
