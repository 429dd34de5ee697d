"""A table of points, with columns x and y."""

from itertools import islice
from pathlib import Path

import numpy as np

from designer.files.table import open_table
from designer.files.text import naming
from designer.model.errors import InputError
from designer.model.geometry import Floats

MOST_POINTS = 2000


def read_points(path: Path) -> tuple[list[int], Floats]:
    """Each point's row in the file, and the points."""
    with naming(path):
        table = open_table(path, lambda headings: {"x", "y"} <= set(headings))
        x, y = table.column("x"), table.column("y")
        if x is None or y is None:
            raise InputError("has no header row with the columns x and y")
        rows = list(islice(table.rows(), MOST_POINTS + 1))
        if not 0 < len(rows) <= MOST_POINTS:
            raise InputError(f"must have from 1 to {MOST_POINTS:,} rows under its header")
        read = table.number_reader(cells[column] for _, cells in rows for column in (x, y))
        numbers = []
        for line, cells in rows:
            for name, column in (("x", x), ("y", y)):
                try:
                    numbers.append(read(cells[column]))
                except InputError as error:
                    raise InputError(f"row {line}: {name} {error}") from None
    return [line for line, _ in rows], np.reshape(numbers, (-1, 2))
