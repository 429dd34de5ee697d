"""The layouts and sites that are timed."""

import numpy as np

from designer import load
from designer.assets import RESOURCES
from designer.model import edits
from designer.plan.build import unzoned_plan
from designer.plan.locations.code_book import CodeBook
from tests.layouts import layout
from tests.sites import aisle, block, both_sides, door, rectangle, site, walls

QUARTERS = (0.25, 0.5, 0.75)
# With an obstacle, the window cannot take its shortcut for plain parallel aisles.
OFFICE = [{"x": 0, "y": 0, "width": 2, "depth": 20}]


def examples():
    return [load(path) for path in sorted((RESOURCES / "examples").glob("*.toml"))]


def pd_points(count):
    return [{"x": (2 * n + 1) / count, "y": y} for n in range(count // 2) for y in (0, 1)]


def at_the_limits():
    return layout(400, 1000, np.arange(1, 21) / 21, pd_points=pd_points(200), obstacles=OFFICE)


def three_blocks():
    """60 aisles in an L, with 20 doors and open floor."""
    outline = [(0, 0), (250, 0), (250, 120), (110, 120), (110, 220), (0, 220)]
    blocks = [(5, 15, "front-to-back"), (115, 15, "front-to-back"), (10, 110, "side-to-side")]
    return site(
        building={"outline": outline},
        doors=[door(20 + 10 * number, 0) for number in range(20)],
        blocks=[
            block(x, y, 20, 70, positions=[0.5], aisles={"direction": d}) for x, y, d in blocks
        ],
    )


def two_hundred_rows(listed=False):
    """Four banks of 50 back-to-back rows, with 20 doors. They hold 100,000 pallets."""
    rows = [
        {"start": (x, y), "end": (x, y + 50), "depth": 2.4}
        for y in (15, 69, 123, 177)
        for x in (round(10 + 5.4 * number, 1) for number in range(50))
    ]
    design = site(
        building={"outline": [(0, 0), (310, 0), (310, 240), (0, 240)]},
        doors=[door(20 + 12 * number, 0) for number in range(20)],
        racks={"pallet_width": 1, "levels": 5},
        blocks=[],
        rack_rows=rows,
    )
    if not listed:
        return design
    book = CodeBook(unzoned_plan(design, draft=True))
    (x, y), level = book.addresses.points.T.tolist(), book.addresses.level.tolist()
    table = {"code": [f"W{code}" for code in book.codes], "x": x, "y": y, "level": level}
    return edits.changed(design, {"locations.table": table})


def wide_site():
    """110 aisles behind a strip of open floor, with 20 doors and 3 obstacles."""
    return site(
        building=walls(550, 145),
        doors=[door(85 + 20 * number, 0) for number in range(20)],
        blocks=[block(0, 16, 110, 120, positions=[0.5])],
        obstacles=[rectangle(0, 0, 30, 30), rectangle(270, 4, 10, 6), rectangle(520, 125, 30, 20)],
    )


def among_posts():
    """200 small obstacles on the open floor between the doors and the racks."""
    places = np.random.default_rng(0).uniform((2, 2), (120, 14), (200, 2)).tolist()
    return site(
        name="200 obstacles",
        building=walls(122, 90),
        doors=[door(14 + 18.7 * number, 0) for number in range(6)],
        blocks=[block(5, 18, 20, 56, 5.6, cross=3.5, positions=[0.5])],
        obstacles=[rectangle(x, y, 0.6, 0.6) for x, y in places],
        racks={"levels": 5},
    )


def office_site():
    """The tutorial's 120 × 80 m building, with open floor."""
    return site(
        building=walls(120, 80),
        doors=[door(39 + 6 * number, 0) for number in range(8)],
        blocks=[block(0, 0, 24, 71, positions=[0.5])],
        obstacles=[rectangle(0, 68, 20, 12)],
        racks={"levels": 5},
    )


def drawn_site(aisles=20, doors=4, obstacles=2):
    """Aisle by aisle, with the obstacles on the open floor in front of them."""
    width = 6 * aisles
    return site(
        building=walls(width, 80),
        doors=[door(width * (number + 0.5) / doors, 0) for number in range(doors)],
        drawn_aisles=[
            *(aisle((1, y), (width - 1, y)) for y in (18, 78)),
            *(aisle((x, 18), (x, 78), 3, both_sides(1.5, 57)) for x in range(3, width, 6)),
        ],
        obstacles=[rectangle(width * (n + 0.4) / obstacles, 6, 2, 3) for n in range(obstacles)],
    )
