"""The imported history, kept replayed on today's site."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from designer.gui.document.state import Document
from designer.gui.workers import Worker
from designer.model import edits
from designer.model.codes import CodeScheme
from designer.model.errors import InputError
from designer.model.history import Routing
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.model.quantities import in_screen_words
from designer.model.work import Storage
from designer.plan.build import unzoned_plan
from designer.work.matching import Matched, match, with_todays_storage
from designer.work.records import History
from designer.work.replay import Replay, replay


def _floor_key(layout: Layout) -> object:
    return layout.model_copy(update={"storage": Storage(), "locations": CodeScheme()}).travel_key


class Replayer(QObject):
    """`today` is the design as it was at the import, with the open one's units, codes and costs.

    Later edits are changes to set against it. `problem` says why there is no `replay`.
    """

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.history: History | None = None
        self.today = self._imported_on = document.committed
        self.routing: Routing = "shortest"
        self.matched: Matched | None = None
        self.replay: Replay | None = None
        self.problem = ""
        self.worker = Worker(self)
        self.worker.produced.connect(self._take)
        self.worker.failed.connect(lambda text: self._take((None, text)))
        document.settled.connect(self._follow)
        document.opened.connect(partial(self.load, None))

    @property
    def is_today(self) -> bool:
        """Whether the open design has today's floor, racks and trucks."""
        return _floor_key(self._document.committed) == _floor_key(self.today)

    def load(self, history: History | None) -> None:
        self.history = history
        self.take_design_as_today()

    def take_design_as_today(self) -> None:
        self.today = self._imported_on = self._document.committed
        self.start()

    def choose_routing(self, routing: Routing) -> None:
        self.routing = routing
        self.start()

    def use_as_policy(self) -> None:
        if matched := self.matched:
            self._document.apply(
                "Use Today's Storage", partial(with_todays_storage, matched=matched)
            )

    def start(self) -> None:
        self.worker.cancel()
        self.matched, self.replay, self.problem = None, None, ""
        if self.history:
            self.worker.start(partial(_replayed, self.history, self.today, self.routing))
        self.changed.emit()

    def stop(self) -> None:
        if self.history and not (self.replay or self.problem):
            self._take((None, "The replay was stopped"))

    def _follow(self) -> None:
        if not self.history:
            return
        design = self._document.committed
        before = self.today
        self.today = edits.adopt(design, self._imported_on)
        kept = ("units", "locations", "operations")
        if any(getattr(before, key) != getattr(self.today, key) for key in kept):
            self.start()

    def _take(self, result: tuple[Matched | None, Replay | str]) -> None:
        self.matched, outcome = result
        if isinstance(outcome, str):
            self.problem = f"{outcome[:1].upper()}{outcome[1:].rstrip('.')}."
        else:
            self.replay = outcome
        self.changed.emit()


def _replayed(
    history: History, layout: Layout, routing: Routing, progress: Progress
) -> tuple[Matched | None, Replay | str]:
    if (plan := unzoned_plan(layout)).lacks:
        return None, in_screen_words(plan.lacks)
    matched = match(history, plan)
    try:
        return matched, replay(matched, routing, progress)
    except InputError as error:
        return matched, str(error)
