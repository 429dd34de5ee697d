"""Seeded random clicks, drags and keys. For a long run: --random-steps 3000."""

import random

import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLineEdit, QTabBar
from shiboken6 import isValid

from designer import evaluate
from designer.assets import RESOURCES
from designer.files.layout_file import load, save
from designer.gui.document.file_keeper import examples
from tests.editing.sites import drawn_site, rows_site, two_blocks
from tests.gui.user import LEFT, NONE, SHIFT

KEYS = [
    *"VIXPORKNNFWDBGMLTHA37+-",
    *("Shift+N", "Del", "Esc", "Esc", "Return", "Backspace", "Tab", "Space", "PgDown"),
    *("F2", "F4", "F5", "F6", "F7", "F8", "Left", "Right", "Up", "Down", "Shift+Up", "Shift+Left"),
    *(f"Ctrl+{key}" for key in "ZZY123DAACCXVVRLK"),
    *(f"Alt+{step}" for step in "12345"),
]
TEXTS = [
    "",
    "20, 30",
    "9 x 9",
    "8 < 30",
    "0",
    "1",
    "2",
    "-3",
    "2,7",
    "7",
    "12 ft",
    "30",
    "45%",
    "60",
    "1e99",
    "nan",
    "<b>&x",
    "aisle",
    "width",
]


def takes_keys():
    """A closed box can keep the focus until it is deleted, and QTest would then crash on it."""
    window = QApplication.focusWindow()
    return window and window.isVisible()


def control_in(window, kind, dice):
    found = [w for w in window.findChildren(kind) if w.isVisible() and w.isEnabled()]
    return dice.choice(found) if found else None


def act(user, window, dice):
    surface = user.canvas if window is user.window else window

    width, height = surface.width(), surface.height()

    def place():
        return QPoint(dice.randrange(width), dice.randrange(height))

    def mouse(event, at, *details):
        if isValid(surface):  # A key may have closed the dialog in mid-drag.
            user.mouse(event, at, *details, widget=surface)

    kind = dice.choice(
        [
            "click",
            "drag",
            "drag",
            "key",
            "key",
            "key",
            "command",
            "button",
            "field",
            "choice",
            "tab",
        ]
    )
    if kind == "click":
        event = dice.choice([QTest.mouseClick, QTest.mouseDClick])
        mouse(event, place(), dice.choice([LEFT, LEFT, Qt.MouseButton.RightButton]), NONE)
    elif kind == "drag":
        start = place()
        if surface is user.canvas and dice.random() < 0.4:
            dice.choice(window.commands.groups["tool"].actions()).trigger()
        if surface is user.canvas and (item := user.document.selection):
            outlines = item.outlines(user.layout, user.canvas.placement.dot)
            held = user.pixel(dice.choice(outlines).mean(axis=0))
            start = held if surface.rect().contains(held) else start
        mouse(QTest.mousePress, start, LEFT, dice.choice([NONE, NONE, SHIFT]))
        for _ in range(3):
            mouse(QTest.mouseMove, end := (start + place()) / 2)
            if dice.random() < 0.1 and takes_keys():
                user.press(dice.choice(KEYS))
        mouse(QTest.mouseRelease, end, LEFT, NONE)
    elif kind == "key" and takes_keys():
        user.press(dice.choice(KEYS))
    elif kind == "command" and window is user.window:
        window.commands[dice.choice([key for key in window.commands if key != "quit"])].trigger()
    elif kind == "button" and (button := control_in(window, QAbstractButton, dice)):
        user.push(button)
    elif kind == "field" and (field := control_in(window, QLineEdit, dice)):
        user.type(field, dice.choice(TEXTS))
    elif kind == "choice" and (choice := control_in(window, QComboBox, dice)):
        QTest.keyClick(choice, dice.choice([Qt.Key.Key_Up, Qt.Key.Key_Down]))
    elif kind == "tab" and (tabs := control_in(window, QTabBar, dice)):
        QTest.mouseClick(tabs, LEFT, NONE, tabs.tabRect(dice.randrange(tabs.count())).center())


def close_popups():
    if popup := QApplication.activePopupWidget():
        popup.close()
    if (dialog := QApplication.activeModalWidget()) and dialog.inherits("QPrintPreviewDialog"):
        dialog.reject()


@pytest.mark.parametrize("seed", range(8))
def test_random_use_never_fails_or_loses_the_design(user, seed, request, tmp_path):
    dice, document = random.Random(seed), user.document
    starts = [*(load(examples()[number]) for number in (1, 4, 6, 7)), two_blocks(), drawn_site()]
    starts += [rows_site(), load(RESOURCES / "examples" / "9-three-kinds-of-truck.toml")]
    document.open(start := starts[seed % len(starts)])
    # Every question about unsaved work is cancelled, so only an unchanged design can be replaced.
    document.history.resetClean()
    user.window.starting.strip.show()
    user.window.resize(*[(1366, 730), (1024, 600)][seed % 2])
    watch = QTimer(user.window, interval=20)
    watch.timeout.connect(close_popups)
    watch.start()
    for _ in range(request.config.getoption("--random-steps")):
        close_popups()
        if (dialog := QApplication.activeModalWidget()) and dice.random() < 0.08:
            dialog.reject()
        window = QApplication.activeModalWidget() or user.window
        window.activateWindow()
        user.qtbot.wait(dice.choice([1, 1, 1, 30]))
        if window is (QApplication.activeModalWidget() or user.window):
            act(user, window, dice)
    close_popups()
    while dialog := QApplication.activeModalWidget():
        dialog.reject()
    user.window.exporter.cancel()
    user.canvas.use_tool("select")
    user.wait(lambda: document.is_measured)
    if not document.plan.lacks:
        assert document.metrics.dual_command == pytest.approx(
            evaluate(document.layout).dual_command
        )
    save(document.committed, tmp_path / "after.toml")
    assert load(tmp_path / "after.toml") == document.committed
    assert document.history.count() > 0
    document.history.setIndex(0)
    assert document.layout == start
