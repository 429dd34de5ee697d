"""The Edit, Draw and Arrange menus: the habits of a drawing tool."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QWidget

from designer.editing import arranging
from designer.gui.dialogs.arranging import ArrayDialog, RotateDialog
from designer.gui.document import selection_commands
from designer.gui.document.state import Document
from designer.gui.widgets.actions import Command, Menu
from designer.gui.workspace import Workspace

_Keys = QKeySequence.StandardKey
# Each tool's text, keys, icon and tip.
TOOLS = {
    "select": ("&Select", ["V"], "select", "Select and drag"),
    "wall": ("&Walls", ["W"], "wall", "Draw the walls"),
    "door": ("&Door", ["D", "P"], "add-pd", "Add a door, a row of doors or a P&D point"),
    "block": ("&Block", ["B"], "block", "Drag a rectangle that fills with aisles"),
    "aisle": ("&Aisle", ["I"], "add-aisle", "Add a picking aisle with its racks"),
    "cross": ("&Cross Aisle", ["X"], "add-cross-aisle", "Add a cross aisle"),
    "obstacle": ("&Obstacle", ["O"], "obstacle", "Draw an obstacle"),
    "staging": ("Sta&ging Area", ["G"], "", "Draw floor that is kept clear of racks"),
    "measure": ("&Measure", ["M"], "measure", "Measure a distance"),
    "dimension": ("Dime&nsion", ["L"], "dimension", "Add a dimension to the drawing"),
    "note": ("&Text Note", ["T"], "note", "Add a note to the drawing"),
    "route": ("&Route", ["R"], "route", "Show the shortest route through two locations"),
}
_ALIGNMENTS = {
    "left": ("&Left Edges", 0, 0.0),
    "centre": ("&Centres, Side to Side", 0, 0.5),
    "right": ("&Right Edges", 0, 1.0),
    "front": ("&Front Edges", 1, 0.0),
    "middle": ("C&entres, Front to Back", 1, 0.5),
    "back": ("&Back Edges", 1, 1.0),
}
# How many things must be selected for each command.
NEEDS = {
    **dict.fromkeys(["cut", "copy", "array", "turn_left", "turn_right", "rotate"], 1),
    **dict.fromkeys(["mirror_x", "mirror_y", "lock", "hide"], 1),
    **{f"align_{name}": 2 for name in _ALIGNMENTS},
    **dict.fromkeys(["space_x", "space_y"], 3),
}


def edit_menu(window: Workspace) -> Menu:
    canvas, document = window.canvas, window.document

    def paste() -> None:
        if clipping := selection_commands.clipboard_clipping(document):
            canvas.use_tool("paste")
            canvas.paste_tool.take(clipping)
            canvas.follow_pointer()

    def run(command: Callable[[Document], object]) -> Callable[[], None]:
        return partial(_with_select_tool, window, partial(command, document))

    return Menu(
        "&Edit",
        [
            Command("undo", "&Undo", document.history.undo, [_Keys.Undo], "undo"),
            Command(
                "redo",
                "&Redo",
                document.history.redo,
                [_Keys.Redo, "Ctrl+Y", "Ctrl+Shift+Z"],
                "redo",
            ),
            None,
            Command("cut", "Cu&t", run(selection_commands.cut), ["Ctrl+X"]),
            Command("copy", "&Copy", run(selection_commands.copy), ["Ctrl+C"]),
            Command("paste", "&Paste", paste, ["Ctrl+V"]),
            Command(
                "array", "Duplicate in an Arra&y…", _opener(window, ArrayDialog), ["Ctrl+Shift+D"]
            ),
            # Not the standard key, which on X11 takes Ctrl+D too.
            Command("delete", "&Delete", run(selection_commands.delete), ["Del", "Backspace"]),
            None,
            Command("select_all", "Select &All", run(selection_commands.select_all), ["Ctrl+A"]),
            Command("next", "Select &Next", partial(canvas.select_next, 1), ["N"]),
            Command("previous", "Select Pre&vious", partial(canvas.select_next, -1), ["Shift+N"]),
            Command("type", "Type &Exact Value…", canvas.type_value, ["F2"]),
        ],
    )


def _with_select_tool(window: Workspace, command: Callable[[], object]) -> None:
    """A tool's preview is no part of what a command works on."""
    if window.canvas.tool is not window.canvas.select_tool or window.document.is_previewing:
        window.canvas.use_tool("select")
    command()


def _opener(
    window: Workspace, dialog: Callable[[Document, QWidget], QDialog]
) -> Callable[[], None]:
    def show() -> None:
        window.canvas.use_tool("select")
        if window.document.refs:
            window.run_dialog(dialog(window.document, window))

    return show


def draw_menu(window: Workspace) -> Menu:
    tools = [
        Command(
            name,
            text,
            partial(window.canvas.use_tool, name),
            keys,
            icon,
            tip,
            name == "select",
            "tool",
        )
        for name, (text, keys, icon, tip) in TOOLS.items()
    ]
    return Menu("&Draw", [tools[0], None, *tools[1:8], None, *tools[8:]])


def arrange_menu(window: Workspace) -> Menu:
    def run(command: Callable[..., object], *arguments: Any, **options: Any) -> Callable[[], None]:
        return partial(
            _with_select_tool, window, partial(command, window.document, *arguments, **options)
        )

    act = partial(run, selection_commands.act)
    alignments = [
        Command(f"align_{name}", text, act("Align", arranging.aligned, axis=axis, share=share))
        for name, (text, axis, share) in _ALIGNMENTS.items()
    ]
    spacings = [
        Command("space_x", "&Side to Side", act("Space", arranging.spaced_evenly, axis=0)),
        Command("space_y", "&Front to Back", act("Space", arranging.spaced_evenly, axis=1)),
    ]
    return Menu(
        "&Arrange",
        [
            Command(
                "turn_left",
                "Rotate &Left",
                act("Rotate", arranging.rotated, degrees=90),
                ["Ctrl+R"],
            ),
            Command(
                "turn_right",
                "Rotate &Right",
                act("Rotate", arranging.rotated, degrees=-90),
                ["Ctrl+Shift+R"],
            ),
            Command("rotate", "Rotate &By…", _opener(window, RotateDialog)),
            Command(
                "mirror_x", "&Mirror Side to Side", act("Mirror", arranging.mirrored, axis=0), ["H"]
            ),
            Command(
                "mirror_y",
                "Mirror &Front to Back",
                act("Mirror", arranging.mirrored, axis=1),
                ["Shift+H"],
            ),
            None,
            Menu("&Align", alignments),
            Menu("&Space Evenly", spacings),
            Command("take_apart", "&Take Block Apart", run(selection_commands.take_apart)),
            None,
            Command(
                "lock", "Loc&k", run(selection_commands.set_flag, "Lock", locked=True), ["Ctrl+L"]
            ),
            Command(
                "hide",
                "&Hide",
                run(selection_commands.set_flag, "Hide", hidden=True),
                ["Ctrl+Shift+H"],
            ),
            Command(
                "unlock_all",
                "&Unlock All",
                run(selection_commands.clear_flag, "Unlock All", "locked"),
            ),
            Command(
                "show_all", "Sho&w All", run(selection_commands.clear_flag, "Show All", "hidden")
            ),
        ],
    )
