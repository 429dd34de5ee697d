"""Commands, and the Qt actions, menus and buttons that are made from them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from designer.gui.widgets.basics import button
from designer.gui.widgets.theme import icon

Keys = QKeySequence.StandardKey
# The way that each arrow key points on the plan.
ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}


@dataclass(frozen=True)
class Command:
    """Something that the user can do from a menu, a shortcut or a button.

    `checked` makes it a switch, and `run` is then given the new state. Switches that share a
    `group` are a choice of one, and their `run` takes nothing. `Actions.refresh` calls `enabled`,
    and also `text` and `checked` if they are functions.
    """

    key: str
    text: str | Callable[[], str]
    run: Callable[..., object]
    shortcuts: Sequence[str | Keys] = ()
    icon: str = ""
    tip: str = ""
    checked: bool | Callable[[], bool] | None = None
    group: str = ""
    enabled: Callable[[], object] = lambda: True


@dataclass(frozen=True)
class Menu:
    """If `entries` is a function, it is called each time that the menu opens."""

    title: str
    entries: "Entries | Callable[[], Sequence[Command]]"


# None is a separator.
Entries = Sequence[Command | Menu | QAction | None]


class Actions(dict[str, QAction]):
    """The action of each command, by its key. Making a menu adds those of its commands."""

    def __init__(self, window: QWidget) -> None:
        super().__init__()
        self._window = window
        self._commands: list[Command] = []
        self._buttons: dict[QPushButton, str] = {}
        self.groups: dict[str, QActionGroup] = {}

    def refresh(self) -> None:
        """Call after any change that a command's state may depend on."""
        for command in self._commands:
            action = self[command.key]
            action.setEnabled(bool(command.enabled()))
            if callable(command.text):
                action.setText(command.text())
            if callable(command.checked):
                action.setChecked(command.checked())
        for each, key in self._buttons.items():
            each.setEnabled(self[key].isEnabled())

    def button(self, text: str, key: str) -> QPushButton:
        """A button that runs a command, and is greyed whenever the command is."""
        made = button(text, lambda: self[key].trigger())
        self._buttons[made] = key
        return made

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
            else:
                menu.addAction(entry if isinstance(entry, QAction) else self._add(entry))
        return menu

    def _refill(self, menu: QMenu, commands: Sequence[Command]) -> None:
        menu.clear()
        for command in commands:
            action = menu.addAction(_text_of(command).replace("&", "&&"), command.run)
            action.setCheckable(command.checked is not None)
            action.setChecked(command.checked is True)
        if not commands:
            placeholder = menu.addAction("None")
            placeholder.setEnabled(False)
            placeholder.setData("placeholder")

    def _add(self, command: Command) -> QAction:
        self._commands.append(command)
        self[command.key] = action = QAction(_text_of(command), self._window)
        sequences: list[QKeySequence] = []
        for each in command.shortcuts:
            found = (
                [QKeySequence(each)] if isinstance(each, str) else QKeySequence.keyBindings(each)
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
        action.setChecked(command.checked is True)
        if command.group:
            if command.group not in self.groups:
                self.groups[command.group] = QActionGroup(self._window)
            self.groups[command.group].addAction(action)
        if command.checked is None or command.group:
            action.triggered.connect(lambda: command.run())
        else:
            action.toggled.connect(command.run)
        return action


def _text_of(command: Command) -> str:
    return command.text() if callable(command.text) else command.text
