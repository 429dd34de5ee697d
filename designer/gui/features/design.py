"""Commands that change the aisles of a block, and the building round them."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QDialog

from designer.advice.search.placing import has_exact_optimum
from designer.editing.refs import UNDERLAY, is_locked
from designer.gui.dialogs.door_row import DoorRowDialog
from designer.gui.document import commands
from designer.gui.widgets.actions import Command, Entries, Menu
from designer.gui.workspace import Workspace
from designer.model.patterns import FANS, PATTERN_NAMES, fan_of
from designer.model.presets import PRESET_MEANINGS, preset_of


def pattern_commands(window: Workspace) -> Entries:
    document = window.document
    blocks = partial(commands.target_blocks, document)

    def is_in_use(key: str) -> bool:
        return {preset_of(block) or block.aisles.pattern for block in blocks()} == {key}

    choice = partial(Command, group="pattern", enabled=blocks)
    presets = [
        choice(
            preset,
            f"Layout {preset}",
            partial(commands.use_preset, document, preset),
            [f"Ctrl+{number}"],
            f"layout-{preset.lower()}",
            f"Layout {preset}: {meaning}",
            checked=partial(is_in_use, preset),
        )
        for number, (preset, meaning) in enumerate(PRESET_MEANINGS.items(), 1)
    ]
    use = partial(commands.use_pattern, document)
    fans = [
        choice(fan, PATTERN_NAMES[fan], partial(use, fan), checked=partial(is_in_use, fan))
        for fan in FANS
    ]
    return [*presets, Menu("Angl&ed", fans)]


def aisle_commands(window: Workspace) -> Entries:
    document = window.document
    blocks = partial(commands.target_blocks, document)
    change_count = partial(commands.change_count, document)
    return [
        Command("more", "Add A&isle", partial(change_count, 1), ["+"], enabled=blocks),
        Command("fewer", "&Remove Aisle", partial(change_count, -1), ["-"], enabled=blocks),
        Command(
            "add_cross",
            "Add Cr&oss Aisle",
            partial(commands.add_cross_aisle, document),
            enabled=lambda: blocks() and not any(map(fan_of, blocks())),
        ),
        Command(
            "even",
            "Space Cross Aisles &Evenly",
            partial(commands.space_evenly, document),
            enabled=lambda: any(block.cross_aisles.positions for block in blocks()),
        ),
        Command(
            "to_best",
            "&Move Cross Aisles to Best",
            partial(commands.move_to_best, document),
            enabled=lambda: document.slider and not document.plan.lacks,
        ),
        Command(
            "to_optimum",
            "Move Cross Aisles to E&xact Optimum",
            partial(commands.move_to_exact_optimum, document),
            tip="Where the paper puts them, even if that splits a bay",
            enabled=lambda: document.slider and has_exact_optimum(document.committed),
        ),
        Command(
            "keep_capacity",
            "&Keep Capacity",
            partial(setattr, document, "keep_capacity"),
            ["K"],
            "lock",
            "Adding aisles shortens them, so that total picking length holds",
            checked=False,
        ),
    ]


def site_commands(window: Workspace, edit_parameter: Callable[[str], None]) -> Entries:
    document = window.document

    def shows_underlay() -> bool:
        underlay = document.committed.underlay
        return underlay is not None and not underlay.hidden

    def has_free_underlay() -> bool:
        return shows_underlay() and not is_locked(document.committed, UNDERLAY)

    def underlay_tool(name: str, text: str, enabled: Callable[[], bool]) -> Command:
        use = partial(window.canvas.use_tool, name)
        return Command(
            name, text, use, icon="measure", checked=False, group="tool", enabled=enabled
        )

    building = [
        Command("size", "&Building Size…", partial(edit_parameter, "building.width")),
        Command("door_row", "Row of Dock &Doors…", partial(window.open_dialog, DoorRowDialog)),
        Command("add_door", "&Add Door", partial(commands.add_door, document)),
        Command("add_obstacle", "Add &Obstacle", partial(commands.add_obstacle, document)),
        Command("columns", "Column &Grid…", partial(edit_parameter, "columns")),
    ]
    underlay = [
        Command("underlay", "Choose &Underlay…", window.underlay.choose),
        underlay_tool("calibrate", "&Calibrate Underlay", has_free_underlay),
        underlay_tool("straighten", "S&traighten Underlay", has_free_underlay),
        underlay_tool("find_racks", "&Find Racks in Underlay", shows_underlay),
    ]
    return [Menu("Bui&lding", building), Menu("&Underlay", underlay)]


def storage_commands(window: Workspace, edit_parameter: Callable[[str], None]) -> Entries:
    def choose_demand() -> None:
        if path := window.choose_table("Import Demand"):
            import_demand(window, path)

    return [
        Command("policy", "St&orage Policy…", partial(edit_parameter, "storage.policy")),
        Command(
            "demand",
            "&Import Demand…",
            choose_demand,
            enabled=lambda: not window.document.committed.history,
        ),
    ]


def import_demand(window: Workspace, path: Path) -> QDialog:
    from designer.gui.dialogs.demand import DemandDialog  # The table readers are slow to load.

    return window.open_dialog(partial(DemandDialog, path))
