"""The ways to start a design, as commands and as the offers above the drawing."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QMenu

from designer.assets import RESOURCES
from designer.editing.new_things import empty_site
from designer.files.safe_write import write_atomically
from designer.gui.document import storage
from designer.gui.document.file_keeper import TABLE_FILES, choose_file, recent_files
from designer.gui.history.feature import HistoryFeature
from designer.gui.importing.feature import import_racks
from designer.gui.starting.dropping import DroppedFiles
from designer.gui.starting.strip import Offer, StartStrip
from designer.gui.widgets.actions import Command, Entries
from designer.gui.widgets.basics import ask
from designer.gui.workspace import Workspace
from designer.model.errors import InputError

PRACTICE = RESOURCES / "practice"
_ROOM_FOR_OFFERS_AND_PANELS = 700
_CAD = ("dxf", "dwg")
_PLANS = " ".join(
    f"*.{each} *.{each.upper()}" for each in (*_CAD, "pdf", "png", "jpg", "jpeg", "tif", "tiff")
)


def practice_folder() -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return Path(documents, "Aisle Designer practice")


class Starting:
    """The offers stay until another design is opened, or racks are imported."""

    def __init__(self, window: Workspace, history: HistoryFeature) -> None:
        self._window = window
        self.dropped = DroppedFiles(window, history)
        empty = partial(window.files.new, empty_site)
        self.strip = StartStrip(
            [
                Offer("My drawing", "DXF, DWG or PDF", "import", self._from_drawing),
                Offer("My location list", "Excel or CSV", "list", self._from_list),
                Offer("Empty building", "Draw it yourself", "wall", empty),
                Offer("An example", "Or a practice project", "block", self._choose_example),
                Offer("A recent file", "Or any saved design", "open", self._offer_recent),
            ]
        )
        window.document.opened.connect(self.strip.hide)
        window.document.settled.connect(self._hide_over_a_site)
        window.panels.opened.connect(self._make_room_for_panels)

    def commands(self) -> Entries:
        return [
            Command("new_drawing", "From My &Drawing…", self._from_drawing),
            Command("new_list", "From My &Location List…", self._from_list),
            Command("new_example", "From an E&xample…", self._choose_example),
            Command("practice", "P&ractice Project…", self._practise),
        ]

    def _hide_over_a_site(self) -> None:
        if self._window.document.committed.rack_rows:
            self.strip.hide()

    def _make_room_for_panels(self, are_open: bool) -> None:
        if are_open and self._window.height() < _ROOM_FOR_OFFERS_AND_PANELS:
            self.strip.hide()

    def _from_drawing(self) -> None:
        window = self._window
        if not (path := choose_file(window, "Start from a Drawing", f"Drawings ({_PLANS})")):
            return
        if path.suffix.lower()[1:] in _CAD:
            self._import_as_new(path)
        elif window.files.new(partial(empty_site, walled=False)):
            window.underlay.read(path)

    def _from_list(self) -> None:
        if path := choose_file(self._window, "Start from a Location List", TABLE_FILES):
            self._import_as_new(path)

    def _import_as_new(self, path: Path) -> None:
        if self._window.files.may_discard():
            import_racks(self._window, path, as_new=True)

    def _choose_example(self) -> None:
        from designer.gui.starting.gallery import Gallery

        window = self._window
        gallery = Gallery(window, self._practise)
        gallery.accepted.connect(lambda: window.files.open(gallery.chosen, as_copy=True))
        window.open_dialog(lambda _document, _parent: gallery)

    def _offer_recent(self) -> None:
        window, offer = self._window, self.strip.buttons["A recent file"]
        menu = QMenu(window)
        for path in recent_files():
            menu.addAction(str(path).replace("&", "&&"), partial(window.files.open, path))
        menu.addSeparator()
        menu.addAction(window.commands["open"])
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(offer.mapToGlobal(offer.rect().bottomLeft()))

    def _practise(self) -> None:
        """The files are copied, since what is made from them is saved beside them."""
        window, folder = self._window, practice_folder()
        question = (
            "The practice project is a made-up warehouse: a drawing, a location list and a history "
            f"of moves.\n\nCopy them to {folder}, and start with the drawing?"
        )
        if ask(window, question, "&Copy and Start", "Cancel") == "Cancel":
            return
        try:
            folder.mkdir(parents=True, exist_ok=True)
            for source in PRACTICE.iterdir():
                if not (folder / source.name).exists():
                    write_atomically(folder / source.name, source.read_bytes())
        except (OSError, InputError) as error:
            ask(window, f"The practice files could not be copied. {error}")
            return
        storage.settings().setValue("folder", str(folder))
        self._import_as_new(next(folder / each.name for each in PRACTICE.glob("*.dxf")))
