"""A random site, exported as an untidy table, comes back with its pallets and travel."""

import cmath
import math

import numpy as np
import pytest

from designer.model import edits
from designer.model.typed import METRES_IN
from designer.model.validation import validated
from designer.plan.build import measurable_plan
from designer.plan.locations.code_book import CodeBook
from designer.travel.exact import expected_travel
from tests.location_tables import imported, shuffled, written

AISLE = 3.0


def random_site(random):
    """One or two blocks, each at its own angle, in a building that is turned as a whole."""
    per_bay, width = int(random.integers(2, 5)), float(random.choice([0.9, 1.1, 1.35]))
    bay = per_bay * width + 0.1
    turn = float(random.uniform(-180, 180)) * (random.random() < 0.8)

    def turned(x, y):
        at = complex(x, y) * cmath.exp(1j * math.radians(turn))
        return round(at.real, 6), round(at.imag, 6)

    blocks = []
    for number in range(random.integers(1, 3)):
        bays = random.integers(3, 6, random.integers(1, 3))
        lengths = bays * bay + 0.1001
        x, y = turned(55 + 90 * number, 45)
        aisles = {"count": int(random.integers(2, 6)), "length": float(lengths.sum())}
        positions = (lengths.cumsum() / lengths.sum())[:-1].tolist()
        blocks.append(
            {"x": x, "y": y, "rotation": turn + float(random.choice([0, 0, 90, 30, -12]))}
            | {"aisles": aisles | {"pitch": AISLE + 2.6, "width": AISLE}}
            | {"cross_aisles": {"width": AISLE, "positions": positions}}
            | {"racks": {"levels": int(random.integers(1, 6))}}
        )
    racks = {"pallet_width": width, "beam_length": per_bay * width, "pallets_per_bay": per_bay}
    racks |= {"upright_width": 0.1, "pallet_depth": 1.2, "flue": 0.2}
    doors = [dict(zip("xy", turned(x, 0), strict=True)) for x in random.uniform(20, 200, 2)]
    outline = [turned(*corner) for corner in [(0, 0), (230, 0), (230, 130), (0, 130)]]
    return validated(
        {"units": "m", "racks": racks, "truck": {"working_aisle": AISLE}, "blocks": blocks}
        | {"doors": doors, "building": {"outline": outline}}
    )


@pytest.mark.parametrize("seed", range(16))
def test_a_random_site_keeps_its_pallets_its_travel_and_its_codes(seed, tmp_path):
    random = np.random.default_rng(seed)
    site = random_site(random)
    plan = measurable_plan(site)
    book = CodeBook(plan)
    units = str(random.choice(["m", "mm", "ft", "in"]))
    places = np.column_stack([book.addresses.points, 1.7 * book.addresses.level])
    places += random.uniform(-0.03, 0.03, places.shape) * (seed % 4 > 0)
    cells = (places / METRES_IN[units]).round(3).tolist()
    rows = [(code, *cell) for code, cell in zip(book.codes, cells, strict=True)]
    rows = shuffled(rows + rows[::9], seed)
    header = "Location,X,Y,Z"
    if seed % 3 == 0:  # Only the codes tell the levels.
        rows, header = [row[:3] for row in rows], "Location,X,Y"
    # Half of the sites do not know their own bays.
    empty = edits.changed(site, {"blocks": ()} | ({"racks": {}} if seed % 2 else {}))

    outcome = imported(written(tmp_path / "t.csv", rows, header), empty, units=units)

    assert outcome.counts["pallet_positions"] == plan.racks.positions
    assert outcome.counts["unplaced"] == 0
    truth, found = expected_travel(plan), outcome.measured.travel
    assert found.single_command == pytest.approx(truth.single_command, rel=0.01)
    assert found.dual_command == pytest.approx(truth.dual_command, rel=0.01)
    own = CodeBook(outcome.measured.plan)
    addresses = own.addresses[own.find(book.codes)]
    assert (addresses.level == book.addresses.level).all()
    assert np.abs(addresses.points - book.addresses.points).max() < 0.15
