"""Sites of rack rows for tests."""

import cmath
import math
import random

from designer.model import edits
from designer.patterns.rows.of_block import rows_of_block
from tests.sites import block, door, site, walls

BEAMS = {"pallet_width": 0.9, "beam_length": 2.7, "upright_width": 0.1, "levels": 4}
TRUCK = {"width": 1.3, "working_aisle": 3}


def row(x, front=10, back=30, faces="both", **keys):
    """Runs up the plan, so its left face looks towards lower x."""
    depth = 2 if faces == "both" else 1
    return {"start": (x, front), "end": (x, back), "depth": depth, "faces": faces} | keys


def hall(*rows, **tables):
    plain = {"building": walls(60, 60), "doors": [door(20, 0)], "truck": TRUCK}
    return site(**plain | {"rack_rows": rows} | tables)


def turned(rows, degrees, about=(30, 30)):
    def moved(place):
        new = (complex(*place) - complex(*about)) * cmath.rect(1, math.radians(degrees))
        return new.real + about[0], new.imag + about[1]

    return [each | {"start": moved(each["start"]), "end": moved(each["end"])} for each in rows]


def as_rows(layout):
    rows = [each for own in layout.blocks for each in rows_of_block(layout, own)]
    return edits.changed(layout, {"blocks": (), "rack_rows": rows})


def banks(count, across=50):
    """`count` back-to-back rows of ten bays, in banks with cross aisles between them."""
    rows = [
        row(8 + 5.6 * (n % across), front := 10 + 31.6 * (n // across), front + 28.1, depth=2.6)
        for n in range(count)
    ]
    building = walls(16 + 5.6 * across, 20 + 31.6 * math.ceil(count / across))
    return hall(*rows, building=building, racks=BEAMS, doors=[door(20, 0), door(60, 0)])


def random_block(seed):
    """One block, anywhere and any way round, with any kind of racks."""
    rng = random.Random(seed)
    width = rng.uniform(2, 3.6)
    racks = rng.choice([{"levels": 3}, BEAMS, BEAMS | {"level_height": 1.8, "tunnel_height": 3}])
    racks = racks | rng.choice([{}, {}, {"deep": 2}, {"deep": 4, "drive_in": True}])
    own = block(
        *(rng.uniform(90, 110) for _ in "xy"),
        count=rng.randint(1, 7),
        length=rng.uniform(25, 55),
        pitch=width + 2.4 * racks.get("deep", 1),
        width=width,
        cross=width + rng.uniform(0, 0.4),
        positions=rng.choice([(), (rng.uniform(0.3, 0.7),), (0.3, 0.65)]),
        rotation=rng.choice([0, 90, 180, rng.uniform(0, 360), rng.uniform(0, 360)]),
        mirrored=rng.random() < 0.3,
        back_to_back=rng.choice([None, None, "first", "last", "both"]),
        aisles={"direction": rng.choice(["front-to-back", "side-to-side"])},
    )
    return site(
        building=walls(200, 200),
        doors=[door(rng.uniform(60, 140), 0, "inbound"), door(0, rng.uniform(60, 140), "outbound")],
        racks=racks,
        truck={"width": 1.3, "working_aisle": width},
        blocks=[own],
    )
