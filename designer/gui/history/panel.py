"""The History panel: what today's trips come to, and what would shorten them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import zip_longest
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QGridLayout, QLineEdit, QStackedLayout, QTabBar, QWidget

from designer.drawing.history import Busiest, day_chart
from designer.gui.document.state import Document
from designer.gui.history.layer import HistoryLayer
from designer.gui.history.listing_view import ListingView
from designer.gui.history.recorder import Recorder, Unmatched
from designer.gui.history.replayer import Replayer
from designer.gui.panels.plot import ChartView
from designer.gui.widgets.actions import Actions
from designer.gui.widgets.activity import Activity
from designer.gui.widgets.basics import Choice, Label, button, column, holder, row
from designer.gui.widgets.theme import ui_font
from designer.gui.workers import Worker
from designer.model import edits
from designer.model.geometry import Floats, Ints
from designer.model.history import SavedHistory
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.model.units import counted
from designer.work import listings
from designer.work.alternatives import alternatives
from designer.work.batching import batching
from designer.work.keeping_history import built_site
from designer.work.listings import Listing
from designer.work.replay import Replay, by_routing
from designer.work.reslotting import LIST_LENGTHS, Reslotting, reslotting
from designer.work.routing import ROUTINGS
from designer.work.summary import FIGURES
from designer.work.visits import Visits

_INVITATION = (
    "Import a table of picks and put-aways to make it this design's work. Every figure and saving "
    "then comes from it. Each row needs an order or trip number, and a location code or x and y."
)
_CHANGED_DESIGN = "On today's site. For this design, see Designs."
_BUSIEST: dict[str, Busiest] = {"Locations": "locations", "Aisles": "aisles"}
_ORDERS = {None: "As listed", "distance": "Longest first", "lines": "Most lines first"}


class _SavedListing(NamedTuple):
    """Made without the table. `points` has the place of each row, where rows are places."""

    listing: Listing
    points: Floats | None = None


_Result = Listing | Reslotting | _SavedListing


def _designs(done: Replay, layout: Layout, progress: Progress) -> Listing:
    designs = [("This design", layout), *((each.name, each) for each in layout.pinned)]
    if layout.storage.policy != "today":  # Or a change of racks would be lost in one of storage.
        designs.insert(0, ("This design", edits.changed(layout, {"storage.policy": "today"})))
    return listings.designs(done, alternatives(done, designs, progress))


_VIEWS: dict[str, Callable[[Replay, Layout, Progress], _Result]] = {
    "Days": lambda done, *_: listings.days(done),
    "Locations": lambda done, *_: listings.locations(done),
    "Aisles": lambda done, *_: listings.aisles(done),
    "Trips": lambda done, *_: listings.trips(done),
    "Routing": lambda done, _, progress: listings.routings(done, by_routing(done, progress)),
    "Batching": lambda done, _, progress: listings.batches(batching(done, progress)),
    "Designs": _designs,
    "Re-slotting": lambda done, _, progress: reslotting(done, LIST_LENGTHS[-1], progress),
    "Unmatched": lambda done, *_: listings.unmatched(done.matched),
}


def _saved_locations(design: Layout, progress: Progress) -> _SavedListing:
    visits = Visits.saved_in(built_site(design), progress)
    points = visits.addresses.points[visits.busiest_first]
    return _SavedListing(listings.saved_locations(visits), points)


def _saved_aisles(design: Layout, progress: Progress) -> _SavedListing:
    return _SavedListing(listings.saved_aisles(Visits.saved_in(built_site(design), progress)))


def _saved_days(design: Layout, _progress: Progress) -> _SavedListing:
    assert design.history
    return _SavedListing(listings.saved_days(design.history))


_SAVED_VIEWS = {"Days": _saved_days, "Locations": _saved_locations, "Aisles": _saved_aisles}


_MEANINGS = {
    "Trips": "Trips in the history, each from a door and back.",
    "Lines": "Put-aways and picks in the history that matched a location.",
    "Days": "Dates on which the history has any move.",
    "Distance": "All that was driven in the history, on the site as it stood then.",
    "Hours": "Driving, lifting and handling in the whole history.",
    "Cost": "Those hours, at the cost of a truck and its driver.",
}


def _totals(saved: SavedHistory, done: Replay | None) -> list[tuple[str, str]]:
    """None has the label of a result, since those are for the open design and these for today's."""
    counts = {"Trips": saved.trips, "Lines": saved.lines, "Days": saved.days}
    totals = {name: f"{count:,}" for name, count in counts.items() if count}
    totals |= listings.headline(done) if done else ()
    results = {figure.label for figure in FIGURES.values()}
    return [(name, text) for name, text in totals.items() if name not in results]


class HistoryPanel(QWidget):
    """Each view is worked out when it is first looked at, and so is the replay behind them."""

    menu_wanted = Signal(object, QPoint)

    def __init__(
        self,
        document: Document,
        replayer: Replayer,
        recorder: Recorder,
        layer: HistoryLayer,
        actions: Actions,
    ) -> None:
        super().__init__()
        self._document = document
        self._replayer, self._recorder = replayer, recorder
        self._layer = layer
        self._results: dict[str, _Result] = {}
        self._unmatched: Unmatched | None = None
        self.worker = Worker(self)
        self.table = ListingView()
        self.chart = ChartView()
        self.activity = Activity("", replayer.worker, self.worker, layer.worker, parent=self)
        self.tabs = QTabBar(drawBase=False, expanding=False)
        self.tabs.setFont(ui_font(11))  # So that all of them fit a small screen.
        for name in _VIEWS:
            self.tabs.addTab(name)
        self.routing = Choice(ROUTINGS, "Routing")
        self.length = Choice({count: f"Best {count}" for count in LIST_LENGTHS}, "Moves to list")
        self.order = Choice(_ORDERS, "Order of trips")
        self.search = QLineEdit(placeholderText="Find a trip")
        self.search.setAccessibleName("Find a trip")
        self.search.setFixedWidth(120)
        self.note = Label(tone="muted", size=11, wrap=True)
        self.import_button = actions.button("Import History…", "history")
        self._tools: dict[str, list[QWidget]] = {
            "Trips": [self.order, self.search, button("Drive again", layer.play)],
            "Designs": [actions.button("This is today", "history_today")],
            "Re-slotting": [self.length, actions.button("Export…", "history_moves")],
            "Unmatched": [actions.button("Location codes…", "codes")],
        }
        self.again = button("Try again", replayer.try_again)
        self.choose_table = actions.button("Choose the table…", "history_next")
        self._lay_out()
        self.tabs.currentChanged.connect(self._show_view)
        self.routing.activated.connect(self._choose_routing)
        for choice in (self.length, self.order):
            choice.activated.connect(self._show_view)
        self.search.returnPressed.connect(self._find_trip)
        self.table.chosen.connect(self._show_row)
        self.chart.menu_wanted.connect(self.menu_wanted)
        self.worker.produced.connect(self._take)
        self.worker.failed.connect(partial(self.note.say, tone="bad"))
        self.activity.cancelled.connect(self._stopped)
        replayer.changed.connect(self._refresh)
        recorder.changed.connect(self._follow_recorder)
        document.settled.connect(self._follow_design)
        self._refresh()

    def _lay_out(self) -> None:
        grid = QGridLayout()
        self.figures = [(Label(tone="muted"), Label()) for _ in range(6)]
        grid.setVerticalSpacing(1)
        for number, (name, value) in enumerate(self.figures):
            grid.addWidget(name, number, 0)
            grid.addWidget(value, number, 1, Qt.AlignmentFlag.AlignRight)
        self.status = Label(size=11, wrap=True)
        self.proof = Label(tone="muted", size=11, wrap=True)
        totals = holder(
            column(self.routing, grid, self.status, self.proof, None, self.activity, gap=4)
        )
        totals.setFixedWidth(156)
        tools = [tool for group in self._tools.values() for tool in group]
        tools += [self.again, self.choose_table]
        for tool in tools:  # Together they would widen the window.
            tool.hide()
        body = row((self.table, 2), (self.chart, 1), gap=0)
        views = column((body, 1), row((self.note, 1), *tools), gap=2)
        self._invitation = invitation = Label(_INVITATION, wrap=True)
        invitation.setAlignment(Qt.AlignmentFlag.AlignCenter)
        empty = column(
            None, invitation, row(None, self.import_button, None), None, margin=24, gap=12
        )
        self._pages = QStackedLayout(self)
        self._pages.addWidget(holder(empty))
        self._pages.addWidget(
            holder(column(self.tabs, (row(totals, (views, 1), gap=10), 1), margin=4, gap=3))
        )

    @property
    def view(self) -> str:
        return list(_VIEWS)[self.tabs.currentIndex()]

    def show_view(self, name: str) -> None:
        self.tabs.setCurrentIndex(list(_VIEWS).index(name))

    def showEvent(self, event: QShowEvent) -> None:
        self._show_view()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.worker.cancel()
            self._layer.show()

    def _choose_routing(self) -> None:
        self._recorder.choose_routing(self.routing.value)

    def _follow_recorder(self) -> None:
        if self._recorder.unmatched is self._unmatched:
            self._show_totals()
            return
        self._unmatched = self._recorder.unmatched
        self._refresh()
        if self._unmatched:
            self.show_view("Unmatched")

    def _refresh(self) -> None:
        waiting = self._recorder.unmatched
        self._results = {"Unmatched": listings.unmatched(waiting.matched)} if waiting else {}
        self._show_totals()
        self._show_view()

    def _show_totals(self) -> None:
        replayer, recorder = self._replayer, self._recorder
        saved, done = replayer.saved, replayer.replay
        self._pages.setCurrentIndex(int(bool(saved or recorder.unmatched)))
        self._invitation.say("Replaying the history…" if recorder.is_busy else _INVITATION)
        texts = _totals(saved, done) if saved else []
        for labels, pair in zip_longest(self.figures, texts[: len(self.figures)]):
            for label, text in zip(labels, pair or ("", ""), strict=True):
                label.say(text)
                label.setToolTip(_MEANINGS.get(pair[0], "") if pair else "")
                label.setVisible(bool(text))
        self.routing.setEnabled(
            bool(saved and not replayer.problem and recorder.can_choose_routing)
        )
        if saved and not recorder.is_busy:
            self.routing.choose(saved.routing)
        if recorder.unmatched:
            self.status.say("No line has a location on this site, so nothing is saved yet.", "bad")
        elif saved and saved.unmatched:
            self.status.say(f"{counted(saved.unmatched, 'line')} unmatched.", "bad")
        else:
            self.status.say("")
        self.status.setVisible(bool(self.status.text()))
        is_changed = done and not replayer.is_today
        self.proof.say(_CHANGED_DESIGN if is_changed else done.proof_text if done else "")

    def _follow_design(self) -> None:
        self._results.pop("Designs", None)
        if self._replayer.saved:
            self._show_totals()
        if self.view == "Designs":
            self._show_view()

    def _stopped(self) -> None:
        if self._replayer.replay or self._replayer.problem:
            self.note.say("Stopped.", "muted")
        else:
            self._replayer.give_up("Reading the table was stopped.")

    def _show_view(self) -> None:
        view, replayer = self.view, self._replayer
        done, design = replayer.replay, self._document.committed
        self.worker.cancel()
        for name, tools in self._tools.items():
            for tool in tools:
                tool.setVisible(name == view and not replayer.problem)
        for tool in (self.again, self.choose_table):
            tool.setVisible(bool(replayer.problem))
        listing = self._listing()
        self.table.show_listing(listing)
        chart = day_chart(done) if done and view == "Days" else None
        self.chart.show_chart(chart)
        self.chart.setVisible(chart is not None)
        self.note.say(self._note_on(listing), "plain" if replayer.problem else "muted")
        if not self.isVisible():
            return
        replayer.want()
        self._layer.show(_BUSIEST.get(view))
        if listing:
            return
        if done:
            self.worker.start(lambda progress: (view, _VIEWS[view](done, design, progress)))
        elif replayer.problem and view in _SAVED_VIEWS:
            self.worker.start(lambda progress: (view, _SAVED_VIEWS[view](design, progress)))

    def _listing(self) -> Listing | None:
        result, done = self._results.get(self.view), self._replayer.replay
        if isinstance(result, _SavedListing):
            return result.listing
        if isinstance(result, Reslotting):
            return listings.moves(done, result.best(self.length.value)) if done else None
        if result and done and self.view == "Trips":
            rows, row_of = self._trip_rows(done), result.row
            return replace(result, row=lambda number: row_of(int(rows[number])))
        return result

    def _note_on(self, listing: Listing | None) -> str:
        replayer = self._replayer
        if replayer.problem and self.view in _SAVED_VIEWS:
            return f"{replayer.problem} This is what the design keeps, and its figures still hold."
        if replayer.problem:
            return f"{replayer.problem} This view needs the table. The design's figures do not."
        if listing:
            return listing.note or self._hint()
        if replayer.replay:
            return "Working…"
        return "Reading the table…" if replayer.saved else ""

    def _trip_rows(self, done: Replay) -> Ints:
        """The routed trips in the order shown."""
        if key := self.order.value:
            return np.argsort(-getattr(done.routed, key), kind="stable")
        return np.arange(len(done.routed))

    def _hint(self) -> str:
        if self.view == "Trips":
            return "Choose a trip to see it driven."
        done = self._replayer.replay
        return " ".join(done.matched.warnings if done else ())

    def _take(self, result: tuple[str, _Result]) -> None:
        self._results[result[0]] = result[1]
        self._show_view()

    def _show_row(self, number: int) -> None:
        done = self._replayer.replay
        result = self._results.get(self.view)
        if self.view == "Trips" and done:
            self._layer.show(trip=int(self._trip_rows(done)[number]))
        elif isinstance(result, Reslotting):
            self._layer.mark(result.moves[number].points)
        elif isinstance(result, _SavedListing) and result.points is not None:
            self._layer.mark(result.points[[number]])
        elif self.view == "Locations" and done:
            place = np.argsort(-done.matched.moves, kind="stable")[number]
            self._layer.mark(done.matched.addresses.points[[place]])

    def _find_trip(self) -> None:
        if not (done := self._replayer.replay):
            return
        wanted = self.search.text().strip().casefold()
        names = done.matched.history.trips
        rows = (
            n
            for n, trip in enumerate(done.routed.trip[self._trip_rows(done)].tolist())
            if names[trip].casefold() == wanted
        )
        if (found := next(rows, None)) is None:
            self.note.say("No trip with a matched line has that number.", "bad")
        else:
            self.note.say(self._hint(), "muted")
            self.table.selectRow(found)
