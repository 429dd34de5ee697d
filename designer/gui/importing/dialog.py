"""One dialog for drawings and tables: choices on the left, and the site they give on the right."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QPalette
from PySide6.QtWidgets import QDialog, QGridLayout, QListWidget, QListWidgetItem, QWidget

from designer.editing.new_things import empty_site
from designer.files.history.coordinates import UNIT_NAMES, pair_in
from designer.files.text import naming
from designer.gui.dialogs.table_parts import labelled_grid
from designer.gui.importing.drawing_controls import DrawingControls
from designer.gui.importing.preview import SitePreview
from designer.gui.importing.source import Size, SourceControls, SourceRead
from designer.gui.importing.table_controls import TableControls
from designer.gui.widgets.activity import Activity
from designer.gui.widgets.basics import (
    Choice,
    Label,
    Tone,
    button,
    column,
    resize_within_screen,
    row,
)
from designer.gui.widgets.fields import Field
from designer.gui.workers import Worker
from designer.importing.outcome import CAD_SUFFIXES, Outcome, outcome_of
from designer.importing.site import cleared, door_at, without_racks
from designer.model.describe import one_line
from designer.model.errors import InputError
from designer.model.geometry import Point
from designer.model.layout import Layout
from designer.model.progress import Progress, part_of
from designer.model.typed import parse_number
from designer.model.units import SYMBOLS, travel_text

_FIGURES = {
    "pallet_positions": "Positions",
    "rack_rows": "Rack rows",
    "aisles": "Aisles",
    "unplaced": "Not placed",
    "single_command": "Mean round trip",
}
_INTO = {
    "add": "Add to the open design",
    "racks": "Replace its racks, keep its building",
    "site": "Replace the open design's site",
}
# How the dialog ends if the drawing is to be an underlay.
TRACE = 2


@dataclass(frozen=True)
class _Attempt:
    """A file may be read and still make no site. Its controls then need what was read."""

    read: SourceRead | None = None
    outcome: Outcome | None = None
    fault: InputError | None = None


def _attempt(
    path: Path,
    read_source: Callable[[Progress], SourceRead],
    site: Layout,
    replaced: Layout | None,
    door: Point | None,
    progress: Progress,
) -> _Attempt:
    read = None
    try:
        read = read_source(part_of(progress, 0, 1.5))
        with naming(path):
            doors = [door_at(door, read.size.scale)] if door else []
            building = part_of(progress, 2, 3)
            outcome = outcome_of(site, read.found, doors, read.takes_building, building, replaced)
            return _Attempt(read, outcome)
    except InputError as fault:
        return _Attempt(read, fault=fault)


def _likeliest_use(layout: Layout, is_table: bool) -> str:
    """A list of locations is taken for that of racks which were drawn, and have no codes yet."""
    if layout.is_study or layout == empty_site(layout.units, walled=False):
        return "site"
    return "racks" if is_table and layout.rack_rows and not layout.locations.table else "add"


class ImportDialog(QDialog):
    """Each change of a choice works the site out again. `outcome` is what Import would make."""

    def __init__(self, path: Path, layout: Layout, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import Racks from {one_line(path.name)}")
        self._path, self._layout = path, layout
        self._size = Size()
        self._door: Point | None = None
        self.outcome: Outcome | None = None
        self.worker = Worker(self)
        kind = DrawingControls if path.suffix.lower() in CAD_SUFFIXES else TableControls
        self.source: SourceControls = kind(path, self.start)
        self.into = Choice(_INTO, "Racks")
        self.into.choose(_likeliest_use(layout, is_table=kind is TableControls))
        names = {key: name.capitalize() for key, name in UNIT_NAMES.items()}
        self.units = Choice({None: "Work out", **names, "scale": "By the scale"}, "Units")
        self.scale = Field("Or scale", False, f"{SYMBOLS[self._site().units]} in one unit")
        self.door = Field("Add a door at", False, "x, y in the file's own coordinates")
        self.figures = {key: Label("–", size=17, bold=True) for key in _FIGURES}
        self.preview = SitePreview()
        self.notes = QListWidget()
        self.activity = Activity("Reading", self.worker, parent=self)
        self.import_button = button("Import", self.accept)
        self.import_button.setDefault(True)
        self.again_button = button("Guess Again", self._forget_choices, "Forget every choice made")
        self.cancel_button = button("Cancel", self.reject)
        tip = "Show the drawing under the design, and draw over it by hand"
        self.trace_button = button("Trace Over It Instead", partial(self.done, TRACE), tip)
        self._lay_out()
        self.trace_button.setVisible(kind is DrawingControls)
        self._connect_up()
        self.start()

    def _lay_out(self) -> None:
        tiles = QGridLayout()
        tiles.setVerticalSpacing(0)
        for at, (key, name) in enumerate(_FIGURES.items()):
            tiles.addWidget(Label(name, "muted"), 0, at)
            tiles.addWidget(self.figures[key], 1, at)
        self.notes.setAccessibleName("What to check")
        self.notes.setWordWrap(True)
        self.notes.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.notes.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.notes.setFixedHeight(96)
        choices = labelled_grid([self.into, self.units, self.scale, self.door], 1)
        left = column(choices, (self.source.widget, 1), gap=8)
        right = column(tiles, (self.preview, 1))
        closing = row(
            self.again_button,
            self.trace_button,
            self.activity,
            None,
            self.import_button,
            self.cancel_button,
        )
        top = row((left, 4), (right, 5), gap=14)
        self.setLayout(column((top, 1), self.notes, closing, margin=12, gap=8))
        resize_within_screen(self, 1000, 560)

    def _connect_up(self) -> None:
        self.into.activated.connect(self.start)
        self.units.activated.connect(self._take_units)
        self.scale.typed.connect(self._take_scale)
        self.door.typed.connect(self._take_door)
        self.notes.currentRowChanged.connect(self._point_out)
        self.activity.cancelled.connect(lambda: self._show_no_site("Reading was stopped.", "muted"))
        self.worker.produced.connect(self._show)
        self.finished.connect(self.worker.stop)

    def _site(self) -> Layout:
        if self.into.value == "site":
            return cleared(self._layout, self._path.stem)
        return without_racks(self._layout) if self.into.value == "racks" else self._layout

    def start(self) -> None:
        self._show_no_site("", "muted")
        site = self._site()
        read = self.source.job(site, self._size)
        replaced = self._layout if self.into.value == "racks" else None
        self.worker.start(partial(_attempt, self._path, read, site, replaced, self._door))

    def _show(self, attempt: _Attempt) -> None:
        if read := attempt.read:
            self.source.show_read(read)
            self._show_size(read.size)
        elif attempt.fault:
            self.source.show_fault(attempt.fault)
        if not (outcome := attempt.outcome):
            name = one_line(self._path.name)
            self._show_no_site(str(attempt.fault).replace(f"{self._path}:", f"{name}:", 1), "bad")
            return
        self.outcome = outcome
        for key, count in outcome.counts.items():
            self.figures[key].say(f"{count:,}", "bad" if key == "unplaced" and count else "plain")
        if travel := outcome.measured.travel:
            trip = travel_text(travel.single_command, outcome.imported.layout.units)
            self.figures["single_command"].say(trip)
        self.preview.show_outcome(outcome)
        self.notes.clear()
        for doubt in outcome.doubts:
            self._note(doubt.text, "bad" if doubt.unplaced or doubt.places else "plain")
        if not outcome.doubts:
            self._note("Everything was placed, and nothing is in doubt.", "muted")
        self.import_button.setEnabled(True)

    def _show_size(self, used: Size) -> None:
        """Codes alone have no size to choose."""
        for control in (self.units, self.scale):
            control.setEnabled(used.scale is not None)
        self.units.choose(used.units or ("scale" if used.scale else None))

    def _show_no_site(self, why: str, tone: Tone) -> None:
        self.outcome = None
        self.import_button.setEnabled(False)
        for figure in self.figures.values():
            figure.say("–", "plain")
        self.preview.show_outcome(None)
        self.notes.clear()
        if why:
            self._note(why, tone)

    def _note(self, text: str, tone: Tone) -> None:
        item = QListWidgetItem(one_line(text))
        roles = {"bad": QPalette.ColorRole.BrightText, "muted": QPalette.ColorRole.PlaceholderText}
        item.setForeground(self.palette().brush(roles.get(tone, QPalette.ColorRole.Text)))
        self.notes.addItem(item)

    def _point_out(self, number: int) -> None:
        doubts = self.outcome.doubts if self.outcome else ()
        self.preview.point_out(doubts[number].places if 0 <= number < len(doubts) else ())

    def _take_units(self) -> None:
        if self.units.value == "scale":
            self.scale.setFocus()
            return
        self._size = Size(self.units.value)
        self.scale.show_text("")
        self.start()

    def _take_scale(self, text: str) -> None:
        try:
            scale = parse_number(text) if text.strip() else None
        except InputError:
            scale = math.nan
        if scale is not None and not 0 < scale < math.inf:
            self._refuse("The scale must be a number above zero, like 0.05.")
            return
        self._size = Size(scale=scale)
        self.scale.show_text(text.strip())
        self.units.choose("scale" if scale else None)
        self.start()

    def _take_door(self, text: str) -> None:
        door = pair_in(text.strip()) if text.strip() else None
        if door and math.isnan(door[0]):
            self._refuse("The door needs an x and a y, like 40, -3.")
            return
        self._door = door
        self.door.show_text(text.strip())
        self.start()

    def _refuse(self, why: str) -> None:
        """The last good value stays, and so does the site that it gave."""
        self._note(why, "bad")
        self.notes.scrollToBottom()

    def _forget_choices(self) -> None:
        self._size, self._door = Size(), None
        self.units.choose(None)
        for field in (self.scale, self.door):
            field.show_text("")
        self.source.forget_choices()
        self.start()

    def accept(self) -> None:
        """A value that is still being typed changes the site, which must then be seen first."""
        if isinstance(field := self.focusWidget(), Field):
            field.finish()
        if self.outcome:
            super().accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a field applies the value, and must not import as well."""
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if not (is_enter and isinstance(self.focusWidget(), Field)):
            super().keyPressEvent(event)
