"""The menu bar: where the commands of each feature go."""

from collections.abc import Callable

from designer.gui.features.analysis import comparison_commands, simulation_commands
from designer.gui.features.design import aisle_commands, pattern_commands, site_commands
from designer.gui.features.editing import (
    arrange_commands,
    edit_commands,
    tool_commands,
    undo_commands,
)
from designer.gui.features.files import export_commands, file_commands
from designer.gui.features.help import help_commands
from designer.gui.features.view import view_commands
from designer.gui.fleet.feature import FleetFeature
from designer.gui.history.feature import HistoryFeature
from designer.gui.importing.feature import import_commands
from designer.gui.training.feature import lesson_commands
from designer.gui.widgets.actions import Command, Menu
from designer.gui.workspace import Workspace


def menu_bar(
    window: Workspace,
    history: HistoryFeature,
    fleet: FleetFeature,
    edit_parameter: Callable[[str], None],
    focus_next_area: Callable[[], None],
) -> list[Menu]:
    close = Command("quit", "&Quit", window.close, ["Ctrl+Q"])
    next_area = Command("next_area", "Go to Ne&xt Area", focus_next_area, ["F6"])
    design = [*pattern_commands(window), None, *aisle_commands(window)]
    simulate = [*simulation_commands(window), None, *fleet.commands(), *window.watch.commands()]
    return [
        Menu(
            "&File",
            [
                *file_commands(window),
                None,
                *import_commands(window),
                *export_commands(window),
                None,
                close,
            ],
        ),
        Menu("&Edit", [*undo_commands(window), None, *edit_commands(window)]),
        Menu("&View", [*view_commands(window), next_area]),
        Menu("&Draw", tool_commands(window)),
        Menu("&Arrange", arrange_commands(window)),
        Menu("Desi&gn", [*design, None, *comparison_commands(window)]),
        Menu("S&ite", site_commands(window, edit_parameter)),
        Menu("&Simulate", [*simulate, None, *window.truck.commands()]),
        Menu("Hist&ory", history.commands()),
        Menu("&Learn", lesson_commands(window)),
        Menu("&Help", help_commands(window)),
    ]
