"""A seeded history, and the many ways in which an export may write it."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from tests.files.tables import delimited, workbook

STAMPS = [
    *("%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M:%S.000Z", "%d.%m.%Y %H:%M:%S", "%m/%d/%Y %I:%M:%S %p"),
    *("%d-%b-%y %I.%M.%S.000000 %p", "%Y%m%d%H%M%S", "%y-%m-%d %H:%M:%S", "%Y-%m-%d-%H.%M.%S"),
]
DATES_AND_TIMES = [("%Y-%m-%d", "%H:%M:%S"), ("%Y%m%d", "%H%M%S"), ("%d/%m/%y", "%I:%M:%S %p")]
KINDS = [
    ("Pick", "Put-away"),
    ("Item Fulfillment", "Item Receipt"),
    ("Take", "Place"),
    ("Warenausgang", "Wareneingang"),
    ("OUT", "IN"),
]


@dataclass(frozen=True)
class Line:
    trip: int
    trip_of_day: int
    when: datetime
    is_put_away: bool
    aisle: int
    bay: int
    side: str
    level: int
    sku: str

    @property
    def code(self):
        return f"{self.aisle:02}-{self.bay:03}-{self.side}-{self.level}"

    @property
    def point(self):
        """The middle of its location, in `histories/store-a.toml`."""
        return 5 * self.aisle - 2.5 + (2 if self.side == "R" else -2), self.bay + 2.5


def clean_history(random):
    lines = []
    first = datetime(2025, random.randint(1, 12), random.randint(1, 20), 6)
    for trip in range(12):
        day, of_day = divmod(trip, 4)
        is_put_away = trip % 4 == 3
        for stop in range(1 if is_put_away else random.randint(2, 4)):
            when = first + timedelta(days=4 * day, hours=3 * of_day, seconds=97 * stop + trip)
            place = random.randint(1, 6), random.randint(1, 20), random.choice("LR")
            level, sku = 1 + len(lines) % 4, f"K{random.randint(100, 130)}"
            lines.append(Line(trip, of_day, when, is_put_away, *place, level, sku))
    return lines


def plainly(lines):
    rows = [[x.trip, x.when, KINDS[0][x.is_put_away], x.code, x.sku] for x in lines]
    return delimited([["Trip", "Date", "Kind", "Location", "SKU"], *rows]).encode()


def dressed(lines, random):
    """The history's bytes, and those of its location table if it needs one."""
    pick = random.choice
    trip = pick(["Order", "Pick list", "waveNumber", "Work ID", "Auftrag", "Voucher No"])
    is_reused = trip in ("Order", "Pick list") and random.random() < 0.4
    columns = {trip: [f"T{x.trip_of_day if is_reused else 500 + x.trip}" for x in lines]}
    if random.random() < 0.6:
        form = pick(STAMPS)
        columns[pick(["Date", "Confirmed at", "TRNDTE"])] = [x.when.strftime(form) for x in lines]
    else:
        for heading, form in zip(["Posting Date", "Pick Time"], pick(DATES_AND_TIMES), strict=True):
            columns[heading] = [x.when.strftime(form) for x in lines]
    if not is_reused and random.random() < 0.25:
        for heading in list(columns)[:1]:
            cells = columns[heading]
            columns[heading] = [c * (not n or c != cells[n - 1]) for n, c in enumerate(cells)]
    columns[pick(["SKU", "Item", "Material"])] = [x.sku for x in lines]
    places, table = _places(lines, random)
    columns |= _moves(lines, places, random)
    if random.random() < 0.4:
        columns["Batch No"] = [f"LOT{n % 5}" for n in range(len(lines))]
    if random.random() < 0.4:
        columns[pick(["Expiry date", "MHD", "Good until"])] = [
            f"2028-{1 + n * 5 % 12:02}-28" for n in range(len(lines))
        ]
    if has_status := random.random() < 0.4:
        columns[pick(["Status", "Outcome"])] = ["Done"] * len(lines)
    headings = random.sample(list(columns), len(columns))
    rows = [[columns[heading][n] for heading in headings] for n in range(len(lines))]
    if has_status:
        at = pick([n for n, line in enumerate(lines) if line.is_put_away])
        rows.insert(at + 1, ["Cancelled" if cell == "Done" else cell for cell in rows[at]])
        # The copy is another order's.
        rows[at + 1][headings.index(trip)] = "T999"
    titles = pick([[], [["Stock movements"], []]])
    return _saved([*titles, headings, *rows], random), table and _saved(table, random)


def _places(lines, random):
    form = random.choice(["code", "loose", "joined", "prefix", "parts", "ground", "xyz", "table"])
    if form == "parts":
        return {
            h: [getattr(x, h.lower()) for x in lines] for h in ("Aisle", "Bay", "Side", "Level")
        }, None
    if form == "ground":
        return {
            "Bin": [x.code[:-2] for x in lines],
            "Level": [x.level - 1 or "G" for x in lines],
        }, None
    if form in ("xyz", "table"):
        unit = random.choice([1, 1000, 100])
        axes = random.choice(["xyz", "xzy"])
        numbers = [[round(unit * n, 3) for n in (*x.point, 1.5 * (x.level - 1))] for x in lines]
        if form == "xyz":
            return {axis: [row[n] for row in numbers] for n, axis in enumerate(axes)}, None
        codes = [f"P{x.side}{x.level}/{x.aisle}/{x.bay}" for x in lines]
        rows = [["MAIN", code, *row] for code, row in zip(codes, numbers, strict=True)]
        return {"Location": codes}, [
            ["Location Code", random.choice(["Bin", "Label"]), *axes],
            *rows,
        ]
    spell = {
        "code": lambda x: x.code,
        "loose": lambda x: f"{x.aisle}/{x.bay}/{x.side.lower()}/{x.level}",
        "joined": lambda x: x.code.replace("-", ""),
        "prefix": lambda x: f"WH/Stock/{x.code}",
    }[form]
    return {random.choice(["Location", "Storage Bin", "WHERE"]): list(map(spell, lines))}, None


def _moves(lines, places, random):
    form = random.choice(["words", "words", "signs", "two columns", "ends"])
    if form == "ends" and len(places) == 1:
        (codes,) = places.values()
        source, destination = random.choice([("From Location", "To Location"), ("VLPLA", "NLPLA")])
        pairs = list(zip(lines, codes, strict=True))
        return {
            source: ["RECV" if x.is_put_away else code for x, code in pairs],
            destination: [code if x.is_put_away else "SHIP" for x, code in pairs],
        }
    if form == "signs":
        minus = random.choice(["-3", "3-", "(3)"])
        return places | {"Quantity": ["40" if x.is_put_away else minus for x in lines]}
    if form == "two columns":
        ins, outs = zip(*((40, "") if x.is_put_away else (0, 3) for x in lines), strict=True)
        return places | {"Qty in": ins, "Qty out": outs}
    words = random.choice(KINDS)
    return places | {
        random.choice(["Type", "Work type", "What"]): [words[x.is_put_away] for x in lines]
    }


def _saved(rows, random):
    if (separator := random.choice([",", ";", "\t", ",", ";", "\t", ""])) == ";":
        rows = [[str(c).replace(".", ",") if isinstance(c, float) else c for c in r] for r in rows]
    return delimited(rows, separator).encode() if separator else workbook(rows)
