"""The commands that import racks. Their readers load on first use, to keep start-up quick."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QDialog

from designer.editing.new_things import empty_site
from designer.gui.docks.steps import Step
from designer.gui.document.file_keeper import TABLE_FILES, choose_file, finish_typing
from designer.gui.widgets.actions import Command, Entries
from designer.gui.workspace import Workspace

_DRAWINGS = "*.dxf *.dwg *.DXF *.DWG"
_TABLES = "*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods *.CSV *.XLSX"
_KINDS = f"Drawings and tables ({_DRAWINGS} {_TABLES});;Drawings ({_DRAWINGS});;Tables ({_TABLES})"


def import_commands(window: Workspace) -> Entries:
    def command(key: str, text: str, kinds: str, icon: str, tip: str, *keys: str) -> Command:
        title = text.replace("&", "").rstrip("…")
        return Command(key, text, partial(_choose_source, window, title, kinds), keys, icon, tip)

    of_drawing, of_list = "Walls, columns and racks from CAD", "Racks and codes from a table"
    of_either = "Racks from a CAD drawing or a list of locations"
    return [
        command("import_racks", "&Import Racks…", _KINDS, "import", of_either, "Ctrl+I"),
        command("import_drawing", "Import Dra&wing…", f"CAD ({_DRAWINGS})", "import", of_drawing),
        command("import_locations", "Import &Location List…", TABLE_FILES, "list", of_list),
    ]


def _choose_source(window: Workspace, title: str, kinds: str) -> None:
    finish_typing()
    if path := choose_file(window, title, kinds):
        import_racks(window, path)


def import_racks(window: Workspace, path: Path, as_new: bool = False) -> QDialog:
    """With `as_new`, the open design is closed unsaved if the import is accepted."""
    from designer.gui.importing.dialog import TRACE, ImportDialog

    document = window.document
    units = "m" if document.committed.units == "pallet" else document.committed.units
    blank = empty_site(units, walled=False)
    dialog = ImportDialog(path, blank if as_new else document.committed, window)

    def take(answer: int) -> None:
        outcome = dialog.outcome if answer == QDialog.DialogCode.Accepted else None
        if not (outcome or answer == TRACE):
            return
        if as_new:
            document.open(blank)
        if not outcome:
            window.underlay.read(path)
            return
        had_walls = bool(document.committed.building.outline)
        document.select()
        if document.apply("Import Racks", lambda _layout: outcome.imported.layout):
            window.canvas.fit()
            window.go_to(Step.RACKS if had_walls else Step.BUILDING)

    window.open_dialog(lambda _document, _parent: dialog).finished.connect(take)
    return dialog
