import contextlib
import io
import json
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import ezdxf

from designer.cli import main
from designer.files.layout_file import save
from tests.benchmarks.timing import in_own_process, peak_memory, shown
from tests.importing.drafting import bay_lines, box, empty_site

SITE = empty_site()
_BAYS_A_RUN = 25
_STYLES = {"blocks": "each a block with its pallets", "lines": "each four loose lines"}


def write(path, pairs, sections, style):
    document = ezdxf.new(units=6)
    space, on_racks = document.modelspace(), {"layer": "Layer 7"}
    definition = document.blocks.new("bay")
    for start, end in bay_lines(SITE.racks, ["pallets"]):
        definition.add_line((start.real, start.imag), (end.real, end.imag))
    xs = [10 + 73.1 * run + 2.8 * bay for run in range(sections) for bay in range(_BAYS_A_RUN)]
    ys = [10 + 5.6 * pair + behind for pair in range(pairs) for behind in (0, 1.4)]
    for x, y in ((x, y) for y in ys for x in xs):
        if style == "blocks":
            space.add_blockref("bay", (x, y), dxfattribs=on_racks)
            continue
        for start, end in box(x, y - 0.55, x + 2.8, y + 0.55):
            space.add_line((start.real, start.imag), (end.real, end.imag), dxfattribs=on_racks)
    right, back = xs[-1] + 13, ys[-1] + 10
    space.add_lwpolyline([(0, 0), (right, 0), (right, back), (0, back)], close=True)
    document.saveas(path)


def _import(folder, bays):
    plan, site, out = (f"{folder}/{name}" for name in ("plan.dxf", "site.toml", "out.toml"))
    printed, start = io.StringIO(), time.process_time()
    with contextlib.redirect_stdout(printed):
        main(["import", plan, out, "--into", site, "--json"])
    taken = time.process_time() - start
    result = json.loads(printed.getvalue())
    assert (result["pallet_positions"], result["unplaced"]) == (12 * bays, 0)
    return taken, peak_memory()


def import_drawing():
    with TemporaryDirectory() as folder:
        save(SITE, Path(folder, "site.toml"))

        def measured(pairs, sections, style):
            write(Path(folder, "plan.dxf"), pairs, sections, style)
            return in_own_process(tuple, _import, folder, 2 * pairs * sections * _BAYS_A_RUN)

        for style, words in _STYLES.items():
            (small, _), (taken, memory) = measured(20, 2, style), measured(80, 5, style)
            yield (
                f"Import a DXF of 20,000 bays, {words}, evaluate and save",
                f"{shown(taken)} of processor time, {memory}, "
                f"{taken / small:.1f}× the time of 2,000",
                "target 10 s, 1 GB",
            )
