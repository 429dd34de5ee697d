import contextlib
import io
import json
from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from designer.cli import main
from designer.files.layout_file import save
from designer.plan.build import measurable_plan
from designer.plan.locations.code_book import CodeBook
from designer.tours.shortest import MOST_PROVED_STOPS
from designer.work.pick_tours import sampled_trips
from tests.benchmarks.timing import in_own_process, peak_memory, seconds, shown
from tests.layouts import layout

SITE = layout(40, 200, (0.25, 0.5, 0.75), racks={"levels": 5})


def write_lines(path, count, fewest, site=SITE):
    random, codes = np.random.default_rng(1), CodeBook(measurable_plan(site)).codes
    trips = np.repeat(np.arange(count), random.integers(fewest, 11, count))[:count].tolist()
    days = [str(date(2024, 1, 1) + timedelta(day)) for day in range(250)]
    with path.open("w") as file:
        file.write("Date,Order,SKU,Location,Qty\n")
        for trip, place in zip(
            trips, random.integers(len(codes), size=count).tolist(), strict=True
        ):
            day = days[trip * 250 // (trips[-1] + 1)]
            file.write(f"{day},{7_000_000 + trip},S{place},{codes[place]},{place % 7 + 1}\n")


def _replay(folder, count):
    out = io.StringIO()
    with contextlib.redirect_stdout(out):
        taken = seconds(
            lambda: main(["replay", f"{folder}/site.toml", f"{folder}/h.csv", "--json"])
        )
    result = json.loads(out.getvalue())
    assert (result["lines"], result["unmatched"]) == (count, 0)
    return f"{shown(taken)}, {peak_memory()}"


def replay():
    with TemporaryDirectory() as folder:
        save(SITE, Path(folder, "site.toml"))
        for count, fewest in [(100_000, 1), (1_000_000, 1), (1_000_000, 10)]:
            write_lines(Path(folder, "h.csv"), count, fewest)
            stops = "10" if fewest == 10 else "1 to 10"
            yield (
                f"Read and replay {count:,} lines, {stops} stops a trip, 80,000 positions",
                in_own_process(str, _replay, folder, count),
                "30 s, 1 GB" if count == 1_000_000 else "",
            )
    for stops in (30, MOST_PROVED_STOPS):
        router, lines = sampled_trips(measurable_plan(layout()), stops, 20)
        router.quick = False
        taken = seconds(lambda router=router, lines=lines: router.route(lines))
        yield f"Prove a tour of {stops} stops, mean of 20", shown(taken / 20), ""
