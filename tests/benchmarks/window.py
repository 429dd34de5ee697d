"""The real window, on the display if there is one."""

import gc
import os
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import partial
from tempfile import TemporaryDirectory

import numpy as np

from designer.gui.preflight import window_problem
from designer.patterns.frame import Frame
from tests.benchmarks import designs
from tests.benchmarks.designs import OFFICE, QUARTERS, pd_points
from tests.benchmarks.timing import peak_memory, seconds, shown
from tests.layouts import layout

# A second drag through the same places would find all its labels ready.
_OTHER_REACH = 0.777

if window_problem():
    os.environ["QT_QPA_PLATFORM"] = "offscreen"


@contextmanager
def opened(design):
    from PySide6.QtTest import QTest

    from designer.gui.shell.app import create_window

    with TemporaryDirectory() as home:
        os.environ["AISLE_DESIGNER_HOME"] = home
        gc.disable()
        window = create_window(design)
        window.resize(1366, 730)
        QTest.qWaitForWindowExposed(window)
        wait(0.5)
        yield window
        window.document.history.setClean()
        window.close()


def wait(duration, until=lambda: False):
    """Unlike QTest.qWait, this lets workers run. Returns the longest stall of the window."""
    from PySide6.QtWidgets import QApplication

    end, stall = time.perf_counter() + duration, 0
    while time.perf_counter() < end and not until():
        stall = max(stall, seconds(QApplication.processEvents))
        time.sleep(0.001)
    return stall


def drag(window, start, end, moves=120, clock=time.perf_counter):
    """A slow frame, the wait for fresh numbers after the last move, and the median frame."""
    from PySide6.QtCore import QEvent, Qt
    from PySide6.QtGui import QMouseEvent
    from PySide6.QtWidgets import QApplication

    canvas, left = window.canvas, Qt.MouseButton.LeftButton

    def send(kind, share, button):
        at = canvas.placement.point(np.add(start, np.subtract(end, start) * share))
        # With snapping off, every move changes the layout.
        QApplication.sendEvent(
            canvas, QMouseEvent(kind, at, at, button, left, Qt.KeyboardModifier.AltModifier)
        )
        QApplication.processEvents()

    send(QEvent.Type.MouseButtonPress, 0, left)
    painted = []
    for share in np.linspace(0.1, 1, moves):
        before = clock()
        send(QEvent.Type.MouseMove, share, Qt.MouseButton.NoButton)
        painted.append(clock() - before)
        assert window.document.is_previewing
        wait(0.016 - painted[-1])
    lag = painted[-1] + seconds(partial(wait, 600, lambda: window.document.is_measured))
    send(QEvent.Type.MouseButtonRelease, 1, left)
    window.document.history.undo()
    return np.quantile(painted, 0.95), lag, np.median(painted)


def drag_cross_aisle(window, reach=0.8):
    frame = Frame(window.document.layout.blocks[0])
    x, (before, y) = 0.31 * frame.width, frame.cross_centres[:2]
    return drag(window, (x, y), (x, y - reach * (y - before)))


def dragging():
    with opened(layout()) as window:
        calm = drag_cross_aisle(window)[0]
        yield "Drag frame, default layout", shown(calm), "target 16 ms"
        simulation = window.panels.simulation
        simulation.amount.setText("9000000000")
        simulation.start()
        busy = drag_cross_aisle(window, _OTHER_REACH)[0]
        yield "The same while simulating", f"{shown(busy)}, {busy / calm:.1f}× as long", shown(calm)
        simulation.start()
        wait(0.3)
        yield "Cancel a simulation", shown(seconds(simulation.worker.stop)), "target 100 ms"
    with opened(layout(40, 100, QUARTERS, storage={"policy": "classes"})) as window:
        wait(20, lambda: window.guide.curve)
        yield (
            "Drag frame, 40 aisles, 3 cross aisles, ABC zones",
            shown(drag_cross_aisle(window)[0]),
            "target 33 ms",
        )
    with opened(layout(30, 70, (), aisles={"pattern": "fishbone"})) as window:
        yield (
            "Drag frame, 30-aisle fishbone",
            shown(drag(window, (115, 41.5), (135, 25))[0]),
            "target 33 ms",
        )


def _drag_something(window, reach=0.8):
    """The main cross aisle, or else the first door."""
    layout, slider = window.document.layout, window.document.slider
    if not slider:
        x, y = window.document.plan.door_places[0]
        return drag(window, (x, y), (x + 25 * reach * layout.scale.pallet, y), moves=60)[0]
    here, span = slider.position(layout), slider.span(layout)
    there = here + reach * (max(span, key=lambda end: abs(end - here)) - here)
    start, end = ([0.69, 0.31] @ slider.line(layout, position) for position in (here, there))
    return drag(window, start, end, moves=60)[0]


def examples_dragging():
    calm, busy = [], []
    for design in designs.examples():
        with opened(design) as window:
            calm.append((_drag_something(window), design.name))
            window.panels.simulation.amount.setText("9000000000")
            window.panels.simulation.start()
            busy.append((_drag_something(window, _OTHER_REACH), design.name))
    for what, frames in [
        ("Drag frame, slowest example", calm),
        ("The same while simulating", busy),
    ]:
        yield what, f"{shown(max(frames)[0])}: {max(frames)[1]}", "target 25 ms"


def large_site():
    for name, obstacles in [
        ("Two million square feet: 110 aisles, 4 cross aisles, 100 doors", []),
        ("The same with an obstacle", OFFICE),
    ]:
        site = layout(110, 320, (0.2, 0.4, 0.6, 0.8), pd_points=pd_points(100), obstacles=obstacles)
        with opened(site) as window:
            wait(60, lambda: window.guide.curve)
            frame, lag, _ = drag_cross_aisle(window)
            measured = f"frame {shown(frame)}, numbers after {shown(lag)}, {peak_memory()}"
            yield name, measured, "target 33 ms, 100 ms, 500 MB"
    with opened(designs.wide_site()) as window:
        wait(60, lambda: window.guide.curve)
        frame, lag, _ = drag(window, (170, 80.5), (170, 30))
        yield (
            "110 aisles, 20 doors, obstacles and open floor",
            f"frame {shown(frame)}, numbers after {shown(lag)}",
            "target 33 ms, 100 ms",
        )


def _drag_with_numbers(window, start, end):
    """What `drag` gives, and how far the numbers were behind while it moved."""
    document, shown_at, delays = window.document, {}, []

    def places(layout):
        return layout.blocks, tuple(row.start for row in layout.rack_rows)

    def note_move():
        shown_at.setdefault(places(document.layout), time.perf_counter())

    def note_numbers():
        if document.is_previewing and (then := shown_at.get(places(document.measured_layout))):
            delays.append(time.perf_counter() - then)

    document.changed.connect(note_move)
    document.measured.connect(note_numbers)
    frame, lag, median = drag(window, start, end)
    return (
        f"frame {shown(frame)}, median {shown(median)}",
        f"{shown(np.median(delays))} behind while it moves, {shown(lag)} after it stops",
    )


def block_dragging():
    with opened(designs.three_blocks()) as window:
        wait(60, lambda: window.guide.curve)
        frames, numbers = _drag_with_numbers(window, (152.5, 35), (182.5, 55))
        yield "Drag a block: 60 aisles, 3 blocks, 20 doors, open floor", frames, "target 33 ms"
        yield "Its numbers", numbers, "target 150 ms"


def row_dragging():
    for name, listed in [
        ("Drag a rack row among 200, with 20 doors and open floor", False),
        ("The same with 100,000 listed codes", True),
    ]:
        with opened(designs.two_hundred_rows(listed)) as window:
            wait(60, lambda: window.document.is_measured)
            wait(3)  # For the second process to start.
            frames, numbers = _drag_with_numbers(window, (274.6, 40), (296, 60))
            yield name, frames, "target 33 ms"
            yield "Its numbers", numbers, "target 150 ms"


def limits():
    with opened(layout()) as window:
        start = time.perf_counter()
        window.document.open(designs.at_the_limits())
        stall = wait(600, lambda: window.document.is_measured)
        numbers, memory = time.perf_counter() - start, peak_memory()
        window.panels.simulation.start()
        stall = max(stall, wait(600, lambda: not window.panels.simulation.worker.busy))
        yield (
            "Open 400 aisles, 20 cross aisles, 200 doors and an obstacle",
            f"numbers after {shown(numbers)}, {memory}",
            "target 2.5 s, 1.5 GB",
        )
        yield "Then simulate it", f"longest stall {shown(stall)}, {peak_memory()}", "target 2 GB"


_SHOWN = """
from PySide6.QtTest import QTest
QTest.qWaitForWindowExposed(window)
window.repaint()
import os; os._exit(0)
"""
_BARE = """
from PySide6.QtWidgets import QApplication
import pyqtgraph, scipy.sparse.csgraph
application = QApplication([])
window = pyqtgraph.PlotWidget()
window.show()
"""
_OURS = """
import designer.cli
from designer.gui.launcher import opened_window
window = opened_window()
"""


def start_up():
    with TemporaryDirectory() as home:
        os.environ["AISLE_DESIGNER_HOME"] = home
        # An installed copy is compiled once, like the libraries that it is measured against.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        runs = [
            partial(subprocess.run, [sys.executable, "-c", script + _SHOWN], check=True)
            for script in (_BARE, _OURS)
        ]
        # By turns, so that both meet the same machine.
        bare, ours = np.median([[seconds(run) for run in runs] for _ in range(9)], axis=0)
    yield (
        "Open the window",
        f"{shown(ours)}, {ours / bare:.1f}× as long",
        f"bare PySide6, pyqtgraph and SciPy: {shown(bare)}",
    )
