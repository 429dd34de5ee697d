"""The command that imports racks. Its readers load on first use, to keep start-up quick."""

from functools import partial
from pathlib import Path

from designer.gui.document.file_keeper import choose_file, finish_typing
from designer.gui.widgets.actions import Command, Entries
from designer.gui.workspace import Workspace

_DRAWINGS = "*.dxf *.dwg *.DXF *.DWG"
_TABLES = "*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods *.CSV *.XLSX"
_KINDS = f"Drawings and tables ({_DRAWINGS} {_TABLES});;Drawings ({_DRAWINGS});;Tables ({_TABLES})"


def import_commands(window: Workspace) -> Entries:
    return [Command("import_racks", "&Import Racks…", partial(_choose_source, window), ["Ctrl+I"])]


def _choose_source(window: Workspace) -> None:
    finish_typing()
    if path := choose_file(window, "Import Racks", _KINDS):
        _import_racks(window, path)


def _import_racks(window: Workspace, path: Path) -> None:
    from designer.gui.importing.dialog import ImportDialog

    dialog = ImportDialog(path, window.document.committed, window)

    def take() -> None:
        if outcome := dialog.outcome:
            window.document.select()
            if window.document.apply("Import Racks", lambda _layout: outcome.imported.layout):
                window.canvas.fit()

    window.open_dialog(lambda _document, _parent: dialog).accepted.connect(take)
