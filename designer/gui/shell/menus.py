"""The File, View, Design, Site, Simulate and Help menus."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QKeySequence

from designer.assets import MANUAL
from designer.drawing.heat import HEAT_NAMES
from designer.editing.new_things import empty_site
from designer.export.exporting import REPORT_SUFFIXES
from designer.files.layout_file import load
from designer.gui.canvas.truck import SPEEDS
from designer.gui.dialogs.best_design import BestDesignDialog
from designer.gui.dialogs.door_row import DoorRowDialog
from designer.gui.dialogs.export_drawing import ExportDrawingDialog
from designer.gui.dialogs.manual import show_manual
from designer.gui.dialogs.systems import SystemsDialog
from designer.gui.dialogs.working import WorkingDialog
from designer.gui.document import commands
from designer.gui.document.exporter import FILE_KINDS
from designer.gui.document.file_keeper import choose_file, examples, finish_typing, recent_files
from designer.gui.widgets.actions import Command, Menu
from designer.gui.widgets.basics import APP_NAME, ask
from designer.gui.widgets.theme import THEMES
from designer.gui.workspace import Workspace
from designer.model.patterns import FANS, PATTERN_NAMES
from designer.model.presets import PRESET_MEANINGS, new_layout

Keys = QKeySequence.StandardKey

VIEW_OPTIONS = {
    "rulers": "&Rulers",
    "grid": "&Grid",
    "numbers": "Aisle &Numbers",
    "dimensions": "&Dimensions",
    "racks": "R&acks",
}


def file_menu(window: Workspace) -> Menu:
    files = window.files

    def recent() -> list[Command]:
        return [Command("", str(path), partial(files.open, path)) for path in recent_files()]

    def shipped() -> list[Command]:
        return [Command("", load(p).name, partial(files.open, p, as_copy=True)) for p in examples()]

    def trace(add_plan: Callable[[], None]) -> None:
        if files.new(partial(empty_site, walled=False)):
            add_plan()

    def export_drawing(printing: bool = False) -> None:
        finish_typing()
        window.run_dialog(ExportDrawingDialog(window.document.committed, window.exporter, printing))

    def copy_drawing() -> None:
        window.exporter.copy_drawing(window.heat.kind)

    practise = partial(window.underlay.read, MANUAL / "pictures" / "practice-plan.pdf")

    starts = [
        *(
            Command(
                f"new_{preset}",
                f"Layout &{preset}: {meaning}",
                partial(files.new, partial(new_layout, preset)),
                [Keys.New] if preset == "B" else [],
            )
            for preset, meaning in PRESET_MEANINGS.items()
        ),
        None,
        Command("new_empty", "&Empty Building", partial(files.new, empty_site)),
        Command("new_traced", "&Trace a Plan…", partial(trace, window.underlay.choose)),
        Command("new_practice", "Trace the Tutorial's &Plan", partial(trace, practise)),
    ]
    reports = [
        Command(
            f"report{suffix}",
            f"&{FILE_KINDS[suffix]}…",
            partial(window.exporter.export_report, suffix),
        )
        for suffix in REPORT_SUFFIXES
    ]
    return Menu(
        "&File",
        [
            Menu("&New", starts),
            Command("open", "&Open…", files.choose_and_open, [Keys.Open], "open"),
            Menu("Open &Recent", recent),
            Menu("&Examples", shipped),
            None,
            Command("save", "&Save", files.save, [Keys.Save], "save"),
            Command("save_as", "Save &As…", files.save_as, ["Ctrl+Shift+S"]),
            None,
            Command("export", "Export &Drawing…", export_drawing, ["Ctrl+E"], "export"),
            Menu("Export Re&port", reports),
            Command("copy_drawing", "&Copy Drawing", copy_drawing, ["Ctrl+Shift+C"]),
            Command("print", "Prin&t…", partial(export_drawing, printing=True), [Keys.Print]),
            None,
            Command("quit", "&Quit", window.close, ["Ctrl+Q"]),
        ],
    )


def view_menu(window: Workspace, focus_next_area: Callable[[], None]) -> Menu:
    canvas = window.canvas
    heat_maps = [
        Command(
            f"heat_{kind}",
            name.replace("&", "&&"),
            partial(window.heat.choose, kind),
            checked=not kind,
            group="heat",
        )
        for kind, name in [(None, "None"), *HEAT_NAMES.items()]
    ]
    themes = [
        Command(key, name, partial(window.choose_theme, key), checked=False, group="theme")
        for key, name in THEMES.items()
    ]
    return Menu(
        "&View",
        [
            Command("fit", "&Fit", canvas.fit, ["Ctrl+0", "F"], "fit", "Fit the drawing"),
            Command("zoom_in", "Zoom &In", partial(canvas.zoom, 1.4), [Keys.ZoomIn, "Ctrl+="]),
            Command("zoom_out", "Zoom &Out", partial(canvas.zoom, 1 / 1.4), [Keys.ZoomOut]),
            None,
            *(
                Command(key, text, partial(canvas.set_option, key), checked=canvas.options[key])
                for key, text in VIEW_OPTIONS.items()
            ),
            Menu("&Heat Map", heat_maps),
            Command("section", "&Section…", window.section.bring_up, ["Ctrl+Shift+E"]),
            Command("three_d", "&3D View…", window.three_d.bring_up, ["F3"]),
            Menu("&Theme", themes),
            None,
            *(dock.toggleViewAction() for dock in window.docks.values()),
            Command("docks", "Hide or Restore All Doc&ks", window.toggle_docks, ["F4"]),
            Command("reset_docks", "R&eset Docks", window.reset_docks),
            Command("next_area", "Go to Ne&xt Area", focus_next_area, ["F6"]),
        ],
    )


def design_menu(window: Workspace) -> Menu:
    document = window.document

    def pin() -> None:
        commands.pin_design(document)
        window.show_panel(window.panels.compare)

    presets = [
        Command(
            preset,
            f"Layout &{preset}",
            partial(commands.use_preset, document, preset),
            [f"Ctrl+{number}"],
            f"layout-{preset.lower()}",
            f"Layout {preset}: {meaning}",
            checked=False,
            group="preset",
        )
        for number, (preset, meaning) in enumerate(PRESET_MEANINGS.items(), 1)
    ]
    patterns = [
        Command(
            pattern,
            PATTERN_NAMES[pattern],
            partial(commands.use_pattern, document, pattern),
            checked=False,
            group="preset",
        )
        for pattern in FANS
    ]
    return Menu(
        "Desi&gn",
        [
            *presets,
            Menu("A&ngled", patterns),
            None,
            Command("more", "Add A&isle", partial(commands.change_count, document, 1), ["+"]),
            Command("fewer", "&Remove Aisle", partial(commands.change_count, document, -1), ["-"]),
            Command("add_cross", "Add Cr&oss Aisle", partial(commands.add_cross_aisle, document)),
            Command("add_door", "Add &Door or P&&D Point", partial(commands.add_door, document)),
            Command("even", "Space Cross Aisles &Evenly", partial(commands.space_evenly, document)),
            Command(
                "to_best", "&Move Cross Aisles to Best", partial(commands.move_to_best, document)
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
            None,
            Command(
                "best",
                "Be&st Design…",
                lambda: window.run_dialog(BestDesignDialog(document, window)),
                ["Ctrl+B"],
                "best",
                "Search for the best design at a capacity",
            ),
            Command(
                "systems",
                "Compare Storage S&ystems…",
                lambda: window.run_dialog(SystemsDialog(document, window)),
            ),
            Command("pin", "&Pin to Compare", pin, ["Ctrl+D"], "pin"),
        ],
    )


def site_menu(window: Workspace, edit_parameter: Callable[[str], None]) -> Menu:
    document = window.document

    def import_demand() -> None:
        from designer.gui.dialogs.demand import DemandDialog  # The table readers are slow to load.

        kinds = "Tables (*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods *.CSV *.XLSX)"
        if path := choose_file(window, "Import Demand", kinds):
            window.run_dialog(DemandDialog(path, document, window))

    def door_row() -> None:
        window.canvas.use_tool("select")
        window.run_dialog(DoorRowDialog(document, window))

    return Menu(
        "S&ite",
        [
            Command("size", "&Building Size…", partial(edit_parameter, "building.width")),
            Command("door_row", "Row of Dock &Doors…", door_row),
            Command("add_obstacle", "Add &Obstacle", partial(commands.add_obstacle, document)),
            Command("columns", "Column &Grid…", partial(edit_parameter, "columns")),
            None,
            Command("underlay", "Choose &Underlay…", window.underlay.choose),
            Command(
                "calibrate",
                "&Calibrate Underlay",
                partial(window.canvas.use_tool, "calibrate"),
                checked=False,
                group="tool",
            ),
            Command(
                "straighten",
                "S&traighten Underlay",
                partial(window.canvas.use_tool, "straighten"),
                checked=False,
                group="tool",
            ),
            None,
            Command("policy", "&Storage Policy…", partial(edit_parameter, "storage.policy")),
            Command("demand", "&Import Demand…", import_demand),
        ],
    )


def simulate_menu(window: Workspace) -> Menu:
    truck = window.truck
    simulation = window.panels.simulation

    def verify() -> None:
        window.show_panel(simulation)
        simulation.start()

    speeds = [
        Command(
            f"pace_{pace}",
            name,
            partial(setattr, truck, "pace", pace),
            checked=pace == truck.pace,
            group="pace",
        )
        for pace, name in SPEEDS.items()
    ]
    return Menu(
        "&Simulate",
        [
            Command(
                "verify", "&Verify", verify, ["F5"], "verify", "Check the numbers by simulation"
            ),
            Command("cancel", "&Cancel Simulation", simulation.cancel, ["Shift+F5"]),
            None,
            Command("play", "&Drive a Forklift", truck.play, ["F7"], "play", checked=False),
            Command("step", "&Step One Leg", truck.step, ["F8"], "step"),
            Command("park", "&Remove the Forklift", truck.remove, ["Shift+F7"], "stop"),
            Menu("Forklift S&peed", speeds),
        ],
    )


def help_menu(window: Workspace) -> Menu:
    def working() -> None:
        window.run_dialog(WorkingDialog(window.document.layout, window))

    def about() -> None:
        from importlib.metadata import version  # Slow to load, and seldom needed.

        ask(
            window,
            f"{APP_NAME} {version('aisle-designer')}\n\nExact forklift travel in pallet "
            "warehouses, after Pohl, Meller and Gue's analysis of dual-command operations.",
        )

    return Menu(
        "&Help",
        [
            Command("manual", "&Manual", partial(show_manual, window), ["F1", Keys.HelpContents]),
            Command("keys", "Mouse and &Keys", partial(show_manual, window, "editing")),
            Command("working", "&How Is This Computed?", working),
            Command("about", "&About", about),
        ],
    )
