"""Import a history, or a table of location codes, and check how it was read."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QWidget

from designer.files.history import roles
from designer.files.history.history_table import ReadHistory, read_history
from designer.files.history.kinds import MINUS_NAMES
from designer.files.history.location_table import ReadLocations, read_locations
from designer.files.history.put_away_trips import PUT_AWAY_TRIPS
from designer.files.history.trips import DATE_ORDERS
from designer.gui.dialogs.table_parts import labelled_grid
from designer.gui.document.file_keeper import TABLE_FILES, choose_file
from designer.gui.history.reading_controls import KindChoices
from designer.gui.history.reading_dialog import ReadingDialog
from designer.gui.widgets.basics import Choice, Label, Tone, button, row
from designer.gui.workers import Job, Worker
from designer.model.describe import one_line
from designer.model.errors import InputError
from designer.model.geometry import Floats, Ints
from designer.model.history_reading import HistoryReading, LocationReading
from designer.model.progress import Progress
from designer.model.units import counted, travel_text
from designer.plan.floor_plan import FloorPlan
from designer.plan.locations.pallet_places import at_racks
from designer.travel.routes import Leg
from designer.work.matching import Matched
from designer.work.records import NONE
from designer.work.routing import TripRouter

_MAIN_ROLES = (
    *(roles.TRIP, roles.SKU, roles.LOCATION, roles.LEVEL, roles.SOURCE, roles.DESTINATION),
    *(roles.DATE, roles.TIME, roles.KIND, roles.DOOR, roles.QUANTITY, roles.STATUS),
)
_FILL_DOWN = {None: "Work out", True: "Same as the row above", False: "A trip of its own"}
# A trip of about this many lines shows the most at a glance.
_TELLING_LINES = 6


@dataclass(frozen=True, eq=False)
class _DrawnTrip:
    legs: list[Leg]
    stops: Floats
    text: str


class HistoryDialog(ReadingDialog[HistoryReading]):
    """Once it is accepted, `path`, `reading` and `matched` hold the import. `read` has the rest.

    It changes no design. `start_from` holds the choices to begin with, such as last month's.
    """

    def __init__(
        self, path: Path, plan: FloorPlan, parent: QWidget, start_from: HistoryReading | None = None
    ) -> None:
        figures = ("Lines", "Trips", "Days", "Picks", "Put-aways", "Matched")
        given = start_from or HistoryReading()
        super().__init__(path, plan, given, roles.HISTORY_ROLES, figures, parent)
        self.setWindowTitle(f"History from {path.name}")
        self.read: ReadHistory | None = None
        self._trips: Ints = np.empty(0, dtype=np.intp)
        self._trip_worker = Worker(self)
        self._trip_worker.produced.connect(self._show_trip)
        self.finished.connect(self._trip_worker.stop)
        self.next_button = button("Another Trip", self._draw_next_trip)
        self.under_picture.addWidget(self.next_button)
        self.kinds = KindChoices(self.change)
        self.options = {
            "dates": Choice({None: "Work out", **DATE_ORDERS}, "Order of dates"),
            "fill_down": Choice(_FILL_DOWN, "A blank trip"),
            "put_aways_alone": Choice({None: "Work out", **PUT_AWAY_TRIPS}, "Put-aways"),
            "minus": Choice({None: "Work out", **MINUS_NAMES}, "Minus means"),
        }
        for key, choice in self.options.items():
            choice.activated.connect(partial(self._take_option, key))
        self.table_name = Label()
        self.table_name.setMinimumWidth(1)
        self.table_buttons = {
            "choose": button("Choose…", self._choose_table),
            "check": button("Check…", self._check_table),
            "remove": button("Remove", partial(self.change, {"locations": None})),
        }
        self._add_tabs()
        self.start()

    @property
    def reading(self) -> HistoryReading:
        """The complete reading, or the choices so far while there is no result."""
        return self.read.reading if self.read else self.given

    @property
    def matched(self) -> Matched | None:
        return self.read.matched if self.read else None

    def _add_tabs(self) -> None:
        choices, options = self.columns.choices, self.options
        self.add_tab("Columns", labelled_grid([choices[role] for role in _MAIN_ROLES], 2))
        signs = labelled_grid(
            [options["minus"], choices[roles.RECEIVED], options["put_aways_alone"]], 2
        )
        self.add_tab("Kinds of move", (self.kinds.area, 1), signs)
        places = [choices[role] for role in (roles.X, roles.Y, roles.POINT, roles.HEIGHT)]
        table = row(Label("Location table"), (self.table_name, 1), *self.table_buttons.values())
        self.add_tab("Coordinates", labelled_grid([*places, *self.scale.controls], 2), None, table)
        self.add_file_tab(options["dates"], options["fill_down"])

    def job(self) -> Job:
        return partial(read_history, self.path, self.plan, self.given)

    def forget_choices(self) -> None:
        table = self.given.locations
        self.given = HistoryReading(locations=LocationReading(file=table.file) if table else None)
        self.start()

    def _take_option(self, key: str, _index: int) -> None:
        self.change({key: self.options[key].value})

    def _choose_table(self) -> None:
        if path := choose_file(self, "Location Table", TABLE_FILES):
            self._open_table(LocationReading(file=str(path)))

    def _check_table(self) -> None:
        if table := self.given.locations:
            self._open_table(table)

    def _open_table(self, table: LocationReading) -> None:
        wanted = self.matched.history.codes if self.matched else ()
        dialog = CodeTableDialog(table, self.plan, self, wanted)
        dialog.accepted.connect(lambda: self.change({"locations": dialog.reading}))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def show_no_result(self, why: str, tone: Tone) -> None:
        super().show_no_result(why, tone)
        self.read = None
        self._trip_worker.cancel()
        self.next_button.setEnabled(False)
        table = self.given.locations
        name = one_line(Path(table.file).name) if table else "None"
        self.table_name.say(name, "plain" if table else "muted")
        for key in ("check", "remove"):
            self.table_buttons[key].setEnabled(bool(table))

    def show_read(self, result: ReadHistory) -> None:
        self.read = result
        matched, reading = result.matched, result.reading
        self.show_choices(result.records.table, reading, result.records)
        self.kinds.show_kinds(result.kinds, reading)
        for key, choice in self.options.items():
            choice.choose(getattr(reading, key))
        warnings = list(matched.warnings)
        if text := matched.unmatched_text():
            is_mostly = matched.unmatched_lines > len(matched.lines) and any(matched.history.codes)
            advice = (
                " Choose a location table under Coordinates, or set "
                "Analyse > History > Location Codes."
            )
            warnings.insert(0, text + advice * is_mostly)
        summary = f"{_period(matched)} {result.records.left_out_text()}"
        self.show_findings(_figures(matched), summary, warnings, result.questions)
        self.figures["Matched"].say(self.figures["Matched"].text(), "bad" if text else "good")
        places = matched.addresses
        is_good = places.in_rack.copy()
        is_good[~is_good] = at_racks(matched.plan, places.points[~is_good])
        self.picture.show_places(places.points, is_good)
        trips, lines = np.unique(matched.lines.trip, return_counts=True)
        self._trips = trips[np.argsort(np.abs(lines - _TELLING_LINES), kind="stable")]
        self.next_button.setEnabled(len(trips) > 1)
        self._draw_next_trip()

    def _draw_next_trip(self) -> None:
        if self.matched and len(self._trips):
            self._trip_worker.start(partial(_drawn_trip, self.matched, int(self._trips[0])))
            self._trips = np.roll(self._trips, -1)

    def _show_trip(self, trip: _DrawnTrip) -> None:
        self.picture.show_trip(trip.legs, trip.stops)
        self.caption.say(trip.text)


def _drawn_trip(matched: Matched, trip: int, progress: Progress) -> _DrawnTrip:
    lines = matched.lines[matched.lines.trip == trip]
    name = one_line(matched.history.trips[trip])[:24]
    router = TripRouter(matched.plan, matched.spots, quick=True, progress=progress)
    try:
        legs, places = router.drawn(lines, "shortest")
    except InputError:  # The replay will say why.
        return _DrawnTrip([], np.empty((0, 2)), f"Trip {name} cannot be drawn")
    length = sum(float(np.hypot(*np.diff(leg.points, axis=0).T).sum()) for leg in legs)
    text = f"Trip {name}: {counted(len(lines), 'line')}, {travel_text(length, matched.plan.units)}"
    return _DrawnTrip(legs, matched.addresses.points[places], text)


def _figures(matched: Matched) -> dict[str, str]:
    lines = matched.history.lines
    put_aways = int(lines.is_put_away.sum())
    counts = {
        "Lines": len(lines),
        "Trips": len(matched.history.trips),
        "Days": len(np.unique(lines.day[lines.day != NONE])),
        "Picks": len(lines) - put_aways,
        "Put-aways": put_aways,
    }
    # Rounded down, so that 100% means all.
    share = 1000 * len(matched.lines) // len(lines) / 10
    figures = {name: f"{count:,}" for name, count in counts.items()}
    return figures | {"Matched": f"{share:g}%"} | ({} if counts["Days"] else {"Days": "–"})


def _period(matched: Matched) -> str:
    lines = matched.history.lines
    if not len(days := lines.day[lines.day != NONE]):
        return "No dates."
    ends = (date.fromordinal(int(day)) for day in (days.min(), days.max()))
    first, last = (f"{day.day} {day:%B %Y}" for day in ends)
    times = ", with times of day" if (lines.second != NONE).any() else ""
    return f"On {first}{times}." if first == last else f"From {first} to {last}{times}."


class CodeTableDialog(ReadingDialog[LocationReading]):
    """Once it is accepted, `read` holds the codes. `wanted` are a history's, if there is one."""

    def __init__(
        self, given: LocationReading, plan: FloorPlan, parent: QWidget, wanted: Sequence[str] = ()
    ) -> None:
        path, figures = Path(given.file), ("Codes", "At racks", "Levels")
        super().__init__(path, plan, given, roles.TABLE_ROLES, figures, parent)
        self.setWindowTitle(f"Location Codes from {path.name}")
        self._wanted = wanted
        self.read: ReadLocations | None = None
        order = (roles.LOCATION, roles.POINT, roles.X, roles.Y, roles.LEVEL, roles.HEIGHT)
        choices = [self.columns.choices[role] for role in order]
        self.add_tab("Columns and units", labelled_grid([*choices, *self.scale.controls], 2))
        self.add_file_tab()
        self.start()

    @property
    def reading(self) -> LocationReading:
        return self.read.reading if self.read else self.given

    def job(self) -> Job:
        return partial(read_locations, self.plan, self.given, wanted=self._wanted)

    def forget_choices(self) -> None:
        self.given = LocationReading(file=self.given.file)
        self.start()

    def show_no_result(self, why: str, tone: Tone) -> None:
        super().show_no_result(why, tone)
        self.read = None

    def show_read(self, result: ReadLocations) -> None:
        self.read = result
        codes, records = result.codes, result.records
        self.show_choices(records.table, result.reading, records)
        figures = {
            "Codes": f"{len(codes.code):,}",
            "At racks": f"{result.is_at_rack.sum():,}",
            "Levels": f"{len(set(codes.level)):,}",
        }
        summary = f"The codes will be saved with the design. {records.left_out_text()}"
        self.show_findings(figures, summary, records.warnings, result.questions)
        for name, flags in (("At racks", result.is_at_rack), ("Levels", result.has_level)):
            self.figures[name].say(figures[name], "good" if flags.all() else "bad")
        is_good = result.is_at_rack & result.has_level
        self.picture.show_places(np.column_stack([codes.x, codes.y]), is_good)
        self.caption.say("" if is_good.all() else "Marked places have no rack, or no such level.")
