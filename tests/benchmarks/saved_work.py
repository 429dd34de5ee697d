"""A large design whose work is a million lines, once their table is gone."""

import contextlib
import io
import time
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from designer import load
from designer.advice.suggestions.savings import advising
from designer.cli import main
from designer.files.layout_file import MOST_MEGABYTES, save
from designer.model import edits
from designer.work.keeping_history import without_history
from tests.benchmarks import designs, window
from tests.benchmarks.history import write_lines
from tests.benchmarks.timing import in_own_process, seconds, shown
from tests.layouts import layout


def made_in(folder):
    site = edits.changed(designs.wide_site(), {"racks.levels": 4})
    bare, table, path = (folder / name for name in ("bare.toml", "lines.csv", "site.toml"))
    save(site, bare)
    write_lines(table, 1_000_000, 1, site)
    with contextlib.redirect_stdout(io.StringIO()):
        main(["replay", str(bare), str(table), "--save", str(path)])
    table.unlink()
    assert load(path).history.lines == 1_000_000
    return path


def reopening(path):
    with window.opened(layout()) as shell:
        start = time.perf_counter()
        shell.files.open(path)
        window.wait(600, lambda: shell.document.is_measured)
        yield "Reopen it, to confirmed figures", shown(time.perf_counter() - start), "target 2.5 s"
        shell.document.history.resetClean()
        yield "Autosave it", shown(seconds(shell.files.autosave.write)), ""
        yield "Save it over its file", shown(seconds(shell.files.save)), ""


def dragged(path, keeps_history):
    """Frames are also timed by the processor time of the window's thread, which is steadier."""
    design = load(path) if keeps_history else without_history(load(path))
    with window.opened(design) as shell:
        window.wait(120, lambda: shell.document.is_measured and shell.guide.curve)
        gesture = partial(window.drag, shell, (170, 80.5))
        frame, lag, _ = gesture((170, 50))
        window.wait(120, lambda: shell.document.is_measured)
        own, _, median = gesture((170, 51), clock=time.thread_time)
    return (
        f"frame {shown(frame)}, its own processor time {shown(own)} (median {shown(median)}), "
        f"numbers after {shown(lag)}"
    )


def all_advice(path):
    design = load(path)
    return shown(seconds(lambda: list(advising(design))))


def saved_work():
    with TemporaryDirectory() as folder:
        path = made_in(Path(folder))
        yield (
            "A design made from a million lines: 110 aisles, 4 levels, open floor",
            f"{path.stat().st_size / 1e6:.2f} MB",
            f"limit {MOST_MEGABYTES} MB",
        )
        yield from in_own_process(list, reopening, path)
        with_it, without = (in_own_process(str, dragged, path, keeps) for keeps in (True, False))
        yield "Drag its cross aisle", with_it, f"with no history: {without}"
        yield "All its advice", in_own_process(str, all_advice, path), "target 10 s"
