"""The menu bar: where the commands of each feature go."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QMenu, QMenuBar

from designer.gui.features.analysis import comparison_commands, simulation_commands
from designer.gui.features.design import (
    aisle_commands,
    pattern_commands,
    site_commands,
    storage_commands,
)
from designer.gui.features.editing import (
    arrange_commands,
    edit_commands,
    tool_commands,
    undo_commands,
)
from designer.gui.features.files import export_commands, file_commands
from designer.gui.features.help import help_commands
from designer.gui.features.view import view_commands
from designer.gui.importing.feature import import_commands
from designer.gui.training.feature import lesson_commands
from designer.gui.widgets.actions import Command, Menu

if TYPE_CHECKING:
    from designer.gui.shell.window import MainWindow

# The letters of the former Arrange, Design, Site and History menus, and where those commands are.
_FORMER_LETTERS = {
    "A": ("&Edit", "Arran&ge"),
    "G": ("&Draw",),
    "I": ("&Draw", "Bui&lding"),
    "O": ("Analy&se", "&History"),
}


def keep_former_letters(bar: QMenuBar) -> None:
    for letter, titles in _FORMER_LETTERS.items():
        shortcut = QShortcut(QKeySequence(f"Alt+{letter}"), bar.window())
        shortcut.activated.connect(partial(_open, bar, titles))


def _open(bar: QMenuBar, titles: tuple[str, ...]) -> None:
    """A submenu opens by itself, since an open parent would keep the keys."""
    menus = {each.title(): each for each in bar.window().findChildren(QMenu)}
    heading = menus[titles[0]].menuAction()
    if len(titles) == 1:
        bar.setActiveAction(heading)
    else:
        menus[titles[-1]].popup(bar.mapToGlobal(bar.actionGeometry(heading).bottomLeft()))


def menu_bar(window: "MainWindow") -> list[Menu]:
    close = Command("quit", "&Quit", window.close, ["Ctrl+Q"])
    next_area = Command("next_area", "Go to Ne&xt Area", window.focus_next_area, ["F6"])
    search = Command("search", "&Find Anything…", window.search.begin, ["Ctrl+K"], "search")
    file = [
        *file_commands(window, window.starting.commands()),
        None,
        *import_commands(window),
        None,
        *export_commands(window),
        None,
        close,
    ]
    edit = [
        *undo_commands(window),
        None,
        *edit_commands(window),
        None,
        Menu("Arran&ge", arrange_commands(window)),
        search,
    ]
    draw = [
        *tool_commands(window),
        None,
        *pattern_commands(window),
        Menu("A&isles", aisle_commands(window)),
        *site_commands(window, window.edit_parameter),
    ]
    analyse = [
        Menu("&History", window.history.commands()),
        *storage_commands(window, window.edit_parameter),
        None,
        *comparison_commands(window),
        None,
        *window.fleet_feature.commands(),
        *window.watch.commands(),
        Menu("For&klift", window.truck.commands()),
        None,
        *simulation_commands(window),
    ]
    return [
        Menu("&File", file),
        Menu("&Edit", edit),
        Menu("&View", [*view_commands(window), next_area]),
        Menu("&Draw", draw),
        Menu("Analy&se", analyse),
        Menu("&Learn", lesson_commands(window)),
        Menu("&Help", help_commands(window)),
    ]
