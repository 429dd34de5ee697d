"""Commands that change what is shown, and not the design."""

from functools import partial

from designer.gui.docks.steps import PURPOSES, Step
from designer.gui.widgets.actions import Command, Entries, Keys, Menu
from designer.gui.widgets.theme import THEMES
from designer.gui.workspace import Workspace

VIEW_OPTIONS = {
    "rulers": "&Rulers",
    "grid": "&Grid",
    "numbers": "Aisle &Numbers",
    "dimensions": "&Dimensions",
    "racks": "R&acks",
}


def view_commands(window: Workspace) -> Entries:
    canvas = window.canvas
    themes = [
        Command(key, name, partial(window.choose_theme, key), checked=False, group="theme")
        for key, name in THEMES.items()
    ]
    steps = [
        Command(
            step.command,
            f"&{step.value}",
            partial(window.go_to, step),
            [f"Alt+{number}"],
            tip=PURPOSES[step],
            checked=step is window.step,
            group="steps",
        )
        for number, step in enumerate(Step, 1)
    ]
    docks = [
        *(dock.toggleViewAction() for dock in window.docks.values()),
        None,
        Command("docks", "&Hide or Restore All Panes", window.docks.toggle, ["F4"]),
        Command("reset_docks", "R&eset Panes", window.docks.reset),
    ]
    return [
        Command("fit", "&Fit", canvas.fit, ["Ctrl+0", "F"], "fit", "Fit the drawing"),
        Command("zoom_in", "Zoom &In", partial(canvas.zoom, 1.4), [Keys.ZoomIn, "Ctrl+="]),
        Command("zoom_out", "Zoom &Out", partial(canvas.zoom, 1 / 1.4), [Keys.ZoomOut]),
        None,
        *(
            Command(key, text, partial(canvas.set_option, key), checked=canvas.options[key])
            for key, text in VIEW_OPTIONS.items()
        ),
        Menu("&Heat Map", window.heat.commands()),
        Menu("Show &Change From", window.change.commands),
        Command("section", "&Section…", window.section.bring_up, ["Ctrl+Shift+E"], "section"),
        Command("three_d", "&3D View…", window.three_d.bring_up, ["F3"], "cube"),
        Menu("&Theme", themes),
        None,
        Menu("Ste&p", steps),
        Menu("Pa&nes", docks),
    ]
