"""The History panel: what today's trips come to, and what would shorten them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QGridLayout, QLineEdit, QStackedLayout, QTabBar, QWidget

from designer.drawing.history import Busiest, day_chart
from designer.gui.document.state import Document
from designer.gui.history.layer import HistoryLayer
from designer.gui.history.listing_view import ListingView
from designer.gui.history.replayer import Replayer
from designer.gui.panels.plot import ChartView
from designer.gui.widgets.actions import Actions
from designer.gui.widgets.activity import Activity
from designer.gui.widgets.basics import Choice, Label, button, column, holder, row
from designer.gui.widgets.theme import ui_font
from designer.gui.workers import Worker
from designer.model.geometry import Ints
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.model.units import counted
from designer.work import listings
from designer.work.alternatives import alternatives
from designer.work.batching import batching
from designer.work.listings import Listing
from designer.work.matching import with_todays_storage
from designer.work.replay import Replay, by_routing
from designer.work.reslotting import LIST_LENGTHS, Reslotting, reslotting
from designer.work.routing import ROUTINGS

_INVITATION = (
    "Import a table of picks and put-aways to see what is driven today, and what a change would "
    "save. Each row needs an order or trip number, and a location code or x and y."
)
_BUSIEST: dict[str, Busiest] = {"Locations": "locations", "Aisles": "aisles"}
_ORDERS = {None: "As listed", "distance": "Longest first", "lines": "Most lines first"}
_Result = Listing | Reslotting


def _designs(done: Replay, layout: Layout, progress: Progress) -> Listing:
    designs = [("This design", layout), *((each.name, each) for each in layout.pinned)]
    if layout.storage.policy != "today":  # Or a change of racks would be lost in one of storage.
        designs.insert(0, ("This design", with_todays_storage(layout, done.matched)))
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


class HistoryPanel(QWidget):
    """Each view is worked out when it is first looked at."""

    menu_wanted = Signal(object, QPoint)

    def __init__(
        self,
        document: Document,
        replayer: Replayer,
        layer: HistoryLayer,
        actions: Actions,
    ) -> None:
        super().__init__()
        self._document = document
        self._replayer = replayer
        self._layer = layer
        self._results: dict[str, _Result] = {}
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
            "Designs": [
                actions.button("Use today's storage", "history_policy"),
                actions.button("This is today", "history_today"),
            ],
            "Re-slotting": [self.length, actions.button("Export…", "history_moves")],
            "Unmatched": [actions.button("Location codes…", "codes")],
        }
        self._lay_out()
        self.tabs.currentChanged.connect(self._show_view)
        self.routing.activated.connect(lambda: replayer.choose_routing(self.routing.value))
        for choice in (self.length, self.order):
            choice.activated.connect(self._show_view)
        self.search.returnPressed.connect(self._find_trip)
        self.table.chosen.connect(self._show_row)
        self.chart.menu_wanted.connect(self.menu_wanted)
        self.worker.produced.connect(self._take)
        self.worker.failed.connect(partial(self.note.say, tone="bad"))
        self.activity.cancelled.connect(self._stopped)
        replayer.changed.connect(self._refresh)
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
        body = row((self.table, 2), (self.chart, 1), gap=0)
        views = column(self.tabs, (body, 1), row((self.note, 1), *tools), gap=2)
        invitation = Label(_INVITATION, wrap=True)
        invitation.setAlignment(Qt.AlignmentFlag.AlignCenter)
        empty = column(
            None, invitation, row(None, self.import_button, None), None, margin=24, gap=12
        )
        self._pages = QStackedLayout(self)
        self._pages.addWidget(holder(empty))
        self._pages.addWidget(holder(row(totals, (views, 1), margin=4, gap=10)))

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

    def _refresh(self) -> None:
        replayer = self._replayer
        done = replayer.replay
        matched = replayer.matched
        self._results = {"Unmatched": listings.unmatched(matched)} if matched else {}
        self._pages.setCurrentIndex(int(replayer.history is not None))
        texts = listings.headline(done) if done else [("", "")] * len(self.figures)
        for labels, pair in zip(self.figures, texts, strict=True):
            for label, text in zip(labels, pair, strict=True):
                label.say(text)
                label.setVisible(bool(text))
        if replayer.problem or not done:
            self.status.say(
                replayer.problem or "Replaying…", "bad" if replayer.problem else "muted"
            )
        elif lines := done.matched.unmatched_lines:
            self.status.say(f"{counted(lines, 'line')} unmatched.", "bad")
        else:
            self.status.say("")
        if matched and not len(matched.lines):
            self.status.say("No line has a location on this site.", "bad")
            self.show_view("Unmatched")
        self.status.setVisible(bool(self.status.text()))
        self.proof.say(done.proof_text if done else "")
        self._show_view()

    def _follow_design(self) -> None:
        self._results.pop("Designs", None)
        if self.view == "Designs":
            self._show_view()

    def _stopped(self) -> None:
        self._replayer.stop()
        self.note.say("Stopped.", "muted")

    def _show_view(self) -> None:
        view = self.view
        done = self._replayer.replay
        result = self._results.get(view)
        self.worker.cancel()
        for name, tools in self._tools.items():
            for tool in tools:
                tool.setVisible(name == view)
        if isinstance(result, Reslotting):
            result = listings.moves(done, result.best(self.length.value)) if done else None
        elif result and done and view == "Trips":
            rows = self._trip_rows(done)
            row_of = result.row
            result = replace(result, row=lambda number: row_of(int(rows[number])))
        self.table.show_listing(result)
        chart = day_chart(done) if done and view == "Days" else None
        self.chart.show_chart(chart)
        self.chart.setVisible(chart is not None)
        if result:
            self.note.say(result.note or self._hint(), "muted")
        else:
            self.note.say("Working…" if done else "", "muted")
        if not self.isVisible():
            return
        self._layer.show(_BUSIEST.get(view))
        if done and not result:
            make = partial(_VIEWS[view], done, self._document.committed)
            self.worker.start(lambda progress: (view, make(progress)))

    def _trip_rows(self, done: Replay) -> Ints:
        """The routed trips in the order shown."""
        if key := self.order.value:
            return np.argsort(-getattr(done.routed, key), kind="stable")
        return np.arange(len(done.routed))

    def _hint(self) -> str:
        if self.view == "Trips":
            return "Choose a trip to see it driven."
        return " ".join(self._replayer.matched.warnings if self._replayer.matched else ())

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
