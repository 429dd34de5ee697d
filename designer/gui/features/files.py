"""Commands that start, open, save and export a design."""

from collections.abc import Callable
from functools import partial

from designer.assets import MANUAL
from designer.editing.new_things import empty_site
from designer.export.exporting import REPORT_SUFFIXES
from designer.files.layout_file import load
from designer.gui.dialogs.export_drawing import ExportDrawingDialog
from designer.gui.document.exporter import FILE_KINDS
from designer.gui.document.file_keeper import examples, recent_files
from designer.gui.widgets.actions import Command, Entries, Keys, Menu
from designer.gui.workspace import Workspace
from designer.model.presets import PRESET_MEANINGS, Preset, new_layout


def file_commands(window: Workspace, other_starts: Entries) -> Entries:
    files = window.files

    def recent() -> list[Command]:
        return [Command("", str(path), partial(files.open, path)) for path in recent_files()]

    def shipped() -> list[Command]:
        return [Command("", load(p).name, partial(files.open, p, as_copy=True)) for p in examples()]

    def new_preset(preset: Preset) -> Command:
        text = f"Layout &{preset}: {PRESET_MEANINGS[preset]}"
        run = partial(files.new, partial(new_layout, preset))
        return Command(f"new_{preset}", text, run, [Keys.New] if preset == "B" else [])

    def trace(add_plan: Callable[[], None]) -> None:
        if files.new(partial(empty_site, walled=False)):
            add_plan()

    practise = partial(window.underlay.read, MANUAL / "pictures" / "practice-plan.pdf")
    starts = [
        *map(new_preset, PRESET_MEANINGS),
        None,
        *other_starts,
        Command("new_empty", "&Empty Building", partial(files.new, empty_site)),
        Command("new_traced", "&Trace a Plan…", partial(trace, window.underlay.choose)),
        Command("new_practice", "Trace the Practice &Plan", partial(trace, practise)),
    ]
    return [
        Menu("&New", starts),
        Command("open", "&Open…", files.choose_and_open, [Keys.Open], "open"),
        Menu("Open &Recent", recent),
        Menu("&Examples", shipped),
        None,
        Command("save", "&Save", files.save, [Keys.Save], "save"),
        Command("save_as", "Save &As…", files.save_as, ["Ctrl+Shift+S"]),
    ]


def export_commands(window: Workspace) -> Entries:
    exporter = window.exporter

    def export_drawing(printing: bool = False) -> None:
        window.open_dialog(
            lambda document, _: ExportDrawingDialog(
                document.committed, exporter, printing, window.change.pinned
            )
        )

    def copy_drawing() -> None:
        exporter.copy_drawing(window.heat.kind)

    def report(suffix: str) -> Command:
        run = partial(exporter.export_report, suffix)
        tip = f"Export the report: {FILE_KINDS[suffix]}"
        return Command(f"report{suffix}", f"&{FILE_KINDS[suffix]}…", run, icon="report", tip=tip)

    return [
        Command("export", "Export &Drawing…", export_drawing, ["Ctrl+E"], "export"),
        Menu("Export Re&port", [report(suffix) for suffix in REPORT_SUFFIXES]),
        Command("copy_drawing", "&Copy Drawing", copy_drawing, ["Ctrl+Shift+C"]),
        Command("print", "Prin&t…", partial(export_drawing, printing=True), [Keys.Print]),
    ]
