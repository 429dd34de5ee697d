"""Menus, shortcuts and the toolbar, built from one table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from designer.gui.widgets.theme import icon

Shortcut = str | QKeySequence.StandardKey
# The way that each arrow key points on the plan.
ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}


@dataclass(frozen=True)
class Command:
    """With `checked`, it is a switch and `run` gets its state. A `group` has one switch on."""

    key: str
    text: str
    run: Callable[..., object]
    shortcuts: Sequence[Shortcut] = ()
    icon: str = ""
    tip: str = ""
    checked: bool | None = None
    group: str = ""


@dataclass(frozen=True)
class Menu:
    """`None` is a separator. A function in place of the entries gives them each time it opens."""

    title: str
    entries: "Sequence[Command | Menu | QAction | None] | Callable[[], Sequence[Command]]"


class Actions(dict[str, QAction]):
    def __init__(self, window: QWidget) -> None:
        super().__init__()
        self._window = window
        self._groups: dict[str, QActionGroup] = {}

    def menu(self, spec: Menu) -> QMenu:
        menu = QMenu(spec.title, self._window)
        if callable(entries := spec.entries):
            menu.aboutToShow.connect(lambda: self._refill(menu, entries()))
            return menu
        for entry in entries:
            if entry is None:
                menu.addSeparator()
            elif isinstance(entry, Menu):
                menu.addMenu(self.menu(entry))
            elif isinstance(entry, QAction):
                menu.addAction(entry)
            else:
                menu.addAction(self.action(entry))
        return menu

    def _refill(self, menu: QMenu, commands: Sequence[Command]) -> None:
        menu.clear()
        for command in commands:
            menu.addAction(command.text.replace("&", "&&"), command.run)
        if not commands:
            menu.addAction("None").setEnabled(False)

    def action(self, command: Command) -> QAction:
        self[command.key] = action = QAction(command.text, self._window)
        sequences: list[QKeySequence] = []
        for shortcut in command.shortcuts:
            found = (
                [QKeySequence(shortcut)]
                if isinstance(shortcut, str)
                else QKeySequence.keyBindings(shortcut)
            )
            sequences += [sequence for sequence in found if sequence not in sequences]
        action.setShortcuts(sequences)
        keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        tip = command.tip or action.iconText()
        action.setToolTip(f"{tip} ({keys})" if keys else tip)
        if command.icon:
            action.setIcon(icon(command.icon))
            action.setIconVisibleInMenu(command.checked is None)
        action.setCheckable(command.checked is not None)
        action.setChecked(bool(command.checked))
        if command.group:
            if command.group not in self._groups:
                self._groups[command.group] = QActionGroup(self._window)
            self._groups[command.group].addAction(action)
        if command.checked is None or command.group:
            action.triggered.connect(lambda: command.run())
        else:
            action.toggled.connect(command.run)
        return action
