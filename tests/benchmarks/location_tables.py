import contextlib
import io
import json
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from designer.cli import main
from tests.benchmarks.timing import in_own_process, peak_memory, shown
from tests.location_tables import grid_of_racks, shuffled, written


def _import(path, count):
    out = io.StringIO()
    with contextlib.redirect_stdout(out):
        start = time.process_time()
        main(["import", str(path), f"{path}.toml", "--json"])
        taken = time.process_time() - start
    result = json.loads(out.getvalue())
    assert (result["pallet_positions"], result["unplaced"]) == (count, 0)
    return taken, peak_memory()


def location_tables():
    with TemporaryDirectory() as folder:
        for kind, header in [("with coordinates", "Location,X,Y,Level"), ("as codes", "Location")]:
            results = []
            for aisles in (5, 50):
                rows = shuffled(grid_of_racks(aisles, 200, 5, turn=25))
                cells = [row[: header.count(",") + 1] for row in rows]
                path = written(Path(folder, f"{aisles}.csv"), cells, header)
                results.append(in_own_process(tuple, _import, path, len(rows)))
            (small, _), (large, memory) = results
            yield (
                f"Import 100,000 locations {kind}, evaluate and save",
                f"{shown(large)} of processor time, {memory}, "
                f"{large / small:.1f}× the time of 10,000",
                "target 10 s, 1 GB",
            )
