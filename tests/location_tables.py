"""Tables of locations, as a warehouse system would export them."""

import cmath
import math
from string import ascii_uppercase

import numpy as np

from designer.importing.outcome import outcome_of
from designer.importing.site import blank_site
from designer.importing.table.reading import TableChoices, read_table
from designer.model.history_reading import TableReading


def written(path, rows, header="Location,X,Y,Level"):
    lines = [header, *(row if isinstance(row, str) else ",".join(map(str, row)) for row in rows)]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def grid_of_racks(aisles=3, places=12, levels=3, turn=0.0, corner=10 + 10j, prefix="A"):
    """Rows of (code, x, y, level) in metres: aisles 5.6 apart, and bays of 2.8 that hold three."""
    rows = []
    for aisle in range(aisles):
        for number in range(2 * places):
            bay, slot = divmod(number // 2, 3)
            at = 5.6 * aisle + 4.2 * (number % 2) + 1j * (2.8 * bay + 0.9 * slot)
            at = corner + at * cmath.exp(1j * math.radians(turn))
            for level in range(levels):
                code = f"{prefix}{aisle + 1:02}-{number + 1:03}-{ascii_uppercase[level]}"
                rows.append((code, round(at.real, 3), round(at.imag, 3), level + 1))
    return rows


def shuffled(rows, seed=1):
    return [rows[each] for each in np.random.default_rng(seed).permutation(len(rows))]


def imported(path, site=None, door=None, units="m", **choices):
    site = site or blank_site()
    read = read_table(path, site, TableChoices(TableReading(units=units), **choices))
    return outcome_of(site, read.found, [door] if door else [])
