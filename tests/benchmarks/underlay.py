"""Finding the lines of an underlay, and its racks."""

import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

from designer.files.underlay import read_tracing
from designer.files.underlay.sheet_lines import with_sheet_lines
from designer.importing.drawing.like_racks import RackPicker
from designer.importing.site import blank_site
from tests.benchmarks.timing import peak_memory, shown
from tests.files.plans import write_pdf

_POINTS_A_METRE = 6


def tracing():
    """20,000 bays on an A0 sheet, and then on a picture of it."""
    bays = [
        (10 + 2.8 * bay, 10 + 3.8 * pair + back, 2.8, 1.1)
        for pair in range(80)
        for back in (0, 1.3)
        for bay in range(125)
    ]
    drawing = "\n".join(
        "{} {} {} {} re S".format(*np.multiply(bay, _POINTS_A_METRE)) for bay in bays
    )
    with tempfile.TemporaryDirectory() as folder:
        pdf, png = Path(folder, "plan.pdf"), Path(folder, "plan.png")
        write_pdf(pdf, f"0.3 w {drawing}", "/MediaBox [0 0 3370 2384]")
        png.write_bytes(read_tracing(pdf).png)
        for name, path in [("a PDF", pdf), ("a picture", png)]:
            sheet, reading = _timed(partial(read_tracing, path))
            sheet, finding = _timed(partial(with_sheet_lines, sheet, path))
            lines = sheet.sheet_lines
            places = lines.segments * (3370, 2384) / _POINTS_A_METRE
            picker = RackPicker(places, lines.pen, (), blank_site(), np.empty((0, 4, 2)))
            picked, picking = _timed(partial(picker.picked, [(11, 10.5)]))
            yield (
                f"Underlay of 20,000 bays as {name}: shown, snapped to, racks found",
                f"{reading}, {finding}, {picking}; {len(picked.found.rows)} rows; {peak_memory()}",
                "80 rows",
            )


def _timed(work):
    start = time.perf_counter()
    return work(), shown(time.perf_counter() - start)
