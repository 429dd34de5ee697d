"""The commands of any drawing program: undo, the clipboard, the tools and arranging."""

from collections.abc import Callable
from functools import partial
from typing import Any

from designer.editing import arranging
from designer.gui.dialogs.arranging import ArrayDialog, RotateDialog
from designer.gui.document import selection_commands
from designer.gui.document.state import Document
from designer.gui.widgets.actions import Command, Entries, Keys, Menu
from designer.gui.workspace import MakeDialog, Workspace

_ALIGNMENTS = {
    "left": ("&Left Edges", 0, 0.0),
    "centre": ("&Centres, Side to Side", 0, 0.5),
    "right": ("&Right Edges", 0, 1.0),
    "front": ("&Front Edges", 1, 0.0),
    "middle": ("C&entres, Front to Back", 1, 0.5),
    "back": ("&Back Edges", 1, 1.0),
}


def _with_select_tool(
    window: Workspace, command: Callable[..., object], *arguments: Any, **options: Any
) -> Callable[[], None]:
    """Calls `command` with the document, after dropping whatever a tool is previewing."""

    def run() -> None:
        if window.canvas.tool is not window.canvas.select_tool or window.document.is_previewing:
            window.canvas.use_tool("select")
        command(window.document, *arguments, **options)

    return run


def _has_selection(window: Workspace, least: int = 1) -> Callable[[], bool]:
    return lambda: len(window.document.refs) >= least


def undo_commands(window: Workspace) -> Entries:
    history = window.document.history

    def undo_text() -> str:
        return f"&Undo {history.undoText()}".strip()

    def redo_text() -> str:
        return f"&Redo {history.redoText()}".strip()

    redo_keys: list[str | Keys] = [Keys.Redo, "Ctrl+Y", "Ctrl+Shift+Z"]
    return [
        Command("undo", undo_text, history.undo, [Keys.Undo], "undo", enabled=history.canUndo),
        Command("redo", redo_text, history.redo, redo_keys, "redo", enabled=history.canRedo),
    ]


def edit_commands(window: Workspace) -> Entries:
    canvas, document = window.canvas, window.document
    run = partial(_with_select_tool, window)
    has_selection = _has_selection(window)

    def paste() -> None:
        if clipping := selection_commands.clipboard_clipping(document):
            canvas.use_tool("paste")
            canvas.paste_tool.take(clipping)
            canvas.follow_pointer()

    def can_delete() -> bool:
        return item.removable if (item := document.selection) else has_selection()

    def can_type() -> bool:
        return bool((item := document.selection) and item.entry(document.layout))

    array = run(_open_on_selection, window, ArrayDialog)
    delete = run(selection_commands.delete)
    return [
        Command("cut", "Cu&t", run(selection_commands.cut), ["Ctrl+X"], enabled=has_selection),
        Command("copy", "&Copy", run(selection_commands.copy), ["Ctrl+C"], enabled=has_selection),
        Command("paste", "&Paste", paste, ["Ctrl+V"]),
        Command("array", "Duplicate in an Arra&y…", array, ["Ctrl+Shift+D"], enabled=has_selection),
        # Not the standard key, which on X11 takes Ctrl+D too.
        Command("delete", "&Delete", delete, ["Del", "Backspace"], enabled=can_delete),
        None,
        Command("select_all", "Select &All", run(selection_commands.select_all), ["Ctrl+A"]),
        Command("next", "Select &Next", partial(canvas.select_next, 1), ["N"]),
        Command("previous", "Select Pre&vious", partial(canvas.select_next, -1), ["Shift+N"]),
        Command("type", "Type &Exact Value…", canvas.type_value, ["F2"], enabled=can_type),
    ]


def _open_on_selection(document: Document, window: Workspace, dialog: MakeDialog) -> None:
    """Dropping a tool's preview may have emptied the selection."""
    if document.refs:
        window.open_dialog(dialog)


def tool_commands(window: Workspace) -> Entries:
    def tool(name: str, text: str, keys: list[str], icon: str, tip: str) -> Command:
        use = partial(window.canvas.use_tool, name)
        return Command(name, text, use, keys, icon, tip, checked=False, group="tool")

    return [
        tool("select", "&Select", ["V"], "select", "Select and drag"),
        None,
        tool("wall", "&Walls", ["W"], "wall", "Draw the walls"),
        tool("door", "&Door", ["D", "P"], "add-pd", "Add a door or a row of doors"),
        tool("rack", "Rac&k", ["A"], "rack", "Draw a single or back-to-back row of racks"),
        tool("block", "&Block", ["B"], "block", "Drag a rectangle that fills with aisles"),
        tool("aisle", "&Aisle", ["I"], "add-aisle", "Add a picking aisle with its racks"),
        tool("cross", "&Cross Aisle", ["X"], "add-cross-aisle", "Add a cross aisle"),
        tool("obstacle", "&Obstacle", ["O"], "obstacle", "Draw an obstacle"),
        tool(
            "staging", "Sta&ging Area", ["G"], "staging", "Draw floor that is kept clear of racks"
        ),
        None,
        tool("measure", "&Measure", ["M"], "measure", "Measure a distance"),
        tool("dimension", "Dime&nsion", ["L"], "dimension", "Add a dimension to the drawing"),
        tool("note", "&Text Note", ["T"], "note", "Add a note to the drawing"),
        tool("route", "&Route", ["R"], "route", "Show the shortest route through two locations"),
    ]


def arrange_commands(window: Workspace) -> Entries:
    run = partial(_with_select_tool, window)
    act = partial(run, selection_commands.act)
    rotate = partial(act, "Rotate", arranging.rotated)
    mirror = partial(act, "Mirror", arranging.mirrored)
    align = partial(act, "Align", arranging.aligned)
    space = partial(act, "Space", arranging.spaced_evenly)
    set_flag = partial(run, selection_commands.set_flag)
    clear_flag = partial(run, selection_commands.clear_flag)
    has_one, has_two, has_three = (_has_selection(window, least) for least in (1, 2, 3))
    alignments = [
        Command(f"align_{name}", text, align(axis=axis, share=share), enabled=has_two)
        for name, (text, axis, share) in _ALIGNMENTS.items()
    ]
    spacings = [
        Command("space_x", "&Side to Side", space(axis=0), enabled=has_three),
        Command("space_y", "&Front to Back", space(axis=1), enabled=has_three),
    ]
    rotate_by = run(_open_on_selection, window, RotateDialog)
    into_rows = run(selection_commands.turn_into_rows)
    take_apart = run(selection_commands.take_apart)
    return [
        Command("turn_left", "Rotate &Left", rotate(degrees=90), ["Ctrl+R"], enabled=has_one),
        Command(
            "turn_right", "Rotate &Right", rotate(degrees=-90), ["Ctrl+Shift+R"], enabled=has_one
        ),
        Command("rotate", "Rotate &By…", rotate_by, enabled=has_one),
        Command("mirror_x", "&Mirror Side to Side", mirror(axis=0), ["H"], enabled=has_one),
        Command("mirror_y", "Mirror &Front to Back", mirror(axis=1), ["Shift+H"], enabled=has_one),
        None,
        Menu("&Align", alignments),
        Menu("&Space Evenly", spacings),
        Command(
            "take_apart", "&Take Block Apart", take_apart, enabled=lambda: window.document.blocks
        ),
        Command(
            "into_rows", "Turn Block &into Rows", into_rows, enabled=lambda: window.document.blocks
        ),
        None,
        Command("lock", "Loc&k", set_flag("Lock", locked=True), ["Ctrl+L"], enabled=has_one),
        Command("hide", "&Hide", set_flag("Hide", hidden=True), ["Ctrl+Shift+H"], enabled=has_one),
        Command("unlock_all", "&Unlock All", clear_flag("Unlock All", "locked")),
        Command("show_all", "Sho&w All", clear_flag("Show All", "hidden")),
    ]
