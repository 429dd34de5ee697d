"""Makes up the warehouse in resources/practice: a CAD drawing, a location list and a history."""

import csv
import random
from datetime import datetime, timedelta
from itertools import accumulate, count

import ezdxf

NAMES = ("Riverside depot.dxf", "Riverside locations.csv", "Riverside moves.csv")
# In millimetres, as such files usually are.
WIDTH, DEPTH, WALL = 82_000, 62_000, 300
OFFICE = (70_000, 0, 82_000, 8_000)
DOCKS = [27_500 + 5_400 * number for number in range(6)]
AISLES, BAYS, SLOTS, LEVELS = 14, 15, 3, "ABCD"
AISLE, FRAME, FLUE, BAY, UPRIGHT = 3_200, 1_100, 400, 2_800, 100
PITCH = AISLE + 2 * FRAME + FLUE
LEFT, FRONT = 600, 15_000
DAYS, TRIPS_A_DAY, ITEMS = 10, 260, 900


def faces():
    """Each rack face's aisle, its side and the x of its left edge."""
    for aisle in range(AISLES):
        for side in (0, 1):
            yield aisle, side, LEFT + aisle * PITCH + side * (FRAME + AISLE)


def locations():
    """Odd bays are on the left of their aisle."""
    for aisle, side, left in faces():
        for bay in range(BAYS):
            for slot in range(SLOTS):
                along = UPRIGHT / 2 + (slot + 0.5) * (BAY - UPRIGHT) / SLOTS
                for number, level in enumerate(LEVELS, 1):
                    code = f"R{aisle + 1:02}-{2 * bay + side + 1:02}-{level}{slot + 1}"
                    yield code, left + FRAME // 2, round(FRONT + bay * BAY + along), number


def write_drawing(path):
    drawing = ezdxf.new("R2010", units=ezdxf.units.MM)
    for layer, colour in {"WALLS": 7, "COLUMNS": 8, "RACKING": 5, "DOCKS": 1, "TEXT": 3}.items():
        drawing.layers.add(layer, color=colour)
    plan = drawing.modelspace()

    def box(left, front, right, back, layer, space=plan):
        corners = [(left, front), (right, front), (right, back), (left, back)]
        space.add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})

    box(0, 0, WIDTH, DEPTH, "WALLS")
    box(-WALL, -WALL, WIDTH + WALL, DEPTH + WALL, "WALLS")
    box(*OFFICE, "WALLS")
    for aisle in range(3, AISLES, 3):  # The columns stand in the flues.
        x = LEFT + aisle * PITCH - FLUE / 2
        for y in (20_600, 37_400, 54_200):
            box(x - 150, y - 150, x + 150, y + 150, "COLUMNS")
    box(0, 0, FRAME, BAY, "0", drawing.blocks.new("BAY"))
    for _, _, left in faces():
        for bay in range(BAYS):
            plan.add_blockref("BAY", (left, FRONT + bay * BAY), dxfattribs={"layer": "RACKING"})
    for x in DOCKS:
        box(x - 1_500, -2_500, x + 1_500, -WALL, "DOCKS")
    for text, place in [("Office", (73_000, 3_500)), ("Docks 1 to 6", (36_000, -5_000))]:
        plan.add_text(text, height=1_000, dxfattribs={"layer": "TEXT", "insert": place})
    drawing.saveas(path)


def moves(dice):
    """A few items are busy, and nobody has put them near the docks."""
    homes = dice.sample([code for code, *_ in locations()], ITEMS)
    weights = list(accumulate(1 / (rank + 25) for rank in range(ITEMS)))
    trips = count(10_001)
    for day in range(DAYS):
        morning = datetime(2026, 3, 2, 7) + timedelta(days=day + 2 * (day // 5))
        starts = [dice.triangular(0, 8 * 3600, 3 * 3600) for _ in range(TRIPS_A_DAY)]
        for start in sorted(starts):
            trip, is_pick = next(trips), dice.random() < 0.6
            stops = dice.choice([1, 2, 2, 3]) if is_pick else 1
            for stop, item in enumerate(dice.choices(range(ITEMS), cum_weights=weights, k=stops)):
                when = f"{morning + timedelta(seconds=start + 50 * stop):%Y-%m-%d %H:%M:%S}"
                yield trip, when, "Pick" if is_pick else "Put-away", f"SKU{item:04}", homes[item]


def write_project(folder):
    drawing, listing, history = (folder / name for name in NAMES)
    write_drawing(drawing)
    for path, headings, rows in [
        (listing, ["Location", "X (mm)", "Y (mm)", "Level"], sorted(locations())),
        (history, ["Trip", "Date", "Move type", "SKU", "Location"], moves(random.Random(7))),
    ]:
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows([headings, *rows])
