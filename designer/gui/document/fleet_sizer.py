"""Keeps a study of the design's fleet up to date, while something in view wants one."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal

from designer.gui.document.debounced_worker import DebouncedWorker
from designer.gui.document.state import Document
from designer.gui.widgets.basics import as_sentence
from designer.gui.workers import Job
from designer.model.layout import Layout
from designer.model.progress import Progress, part_of
from designer.model.quantities import in_screen_words
from designer.work.fleet.model import FleetModel
from designer.work.fleet.study import FleetStudy, study_fleet
from designer.work.measurement import Measurement

_NOT_THE_FLEETS = {"days_per_year", "cost_per_hour", "floor_cost", "currency", "confirmed"}
_CANCELLED = "Cancelled."


def _key(layout: Layout) -> object:
    work = [value for key, value in layout.operations if key not in _NOT_THE_FLEETS]
    return layout.travel_key, work


class FleetSizer(QObject):
    """`study` is of the design on screen, or None. `problem` then says why, unless it is coming.

    The fleet for the peak comes first. Other sizes follow only if they are wanted too.
    """

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.study: FleetStudy | None = None
        self.problem = ""
        self._wants_peak: list[Callable[[], bool]] = []
        self._wants_sizes: list[Callable[[], bool]] = []
        self.worker = DebouncedWorker(self, document, self._job, self._is_wanted, _key)
        self.worker.produced.connect(self._take)
        self.worker.failed.connect(lambda reason: self._say(as_sentence(reason)))
        self.worker.outdated.connect(self._forget)
        document.measured.connect(self.worker.rest)

    @property
    def is_cancelled(self) -> bool:
        return self.problem == _CANCELLED

    def want_peak_when(self, wanted: Callable[[], bool]) -> None:
        """Call `catch_up` when that may have become true."""
        self._wants_peak.append(wanted)

    def want_sizes_when(self, wanted: Callable[[], bool]) -> None:
        self._wants_sizes.append(wanted)

    def catch_up(self) -> None:
        self.worker.catch_up()
        study, is_idle = self.study, not (self.worker.busy or self.problem)
        if study and is_idle and not study.whole.trials and any(w() for w in self._wants_sizes):
            self.worker.start(partial(study_fleet, study.model))

    def cancel(self) -> None:
        """Nothing more is worked out until the design changes, or `restart` is called."""
        if self.worker.busy:
            self.worker.cancel()
            self._say(_CANCELLED)

    def restart(self) -> None:
        self.worker.catch_up(afresh=True)

    def _is_wanted(self) -> bool:
        document = self._document
        is_ready = document.is_measured and not document.is_dragging
        return is_ready and any(wanted() for wanted in (*self._wants_peak, *self._wants_sizes))

    def _job(self) -> Job:
        assert self._document.measurer.latest
        return partial(_peak_of, self._document.measurer.latest)

    def _take(self, result: FleetStudy | str) -> None:
        if isinstance(result, str):
            self._say(result)
            return
        self.study = result
        self.changed.emit()
        self.catch_up()

    def _say(self, problem: str) -> None:
        self.problem = problem
        self.changed.emit()

    def _forget(self) -> None:
        self.study = None
        self._say("")


def _peak_of(now: Measurement, progress: Progress) -> FleetStudy | str:
    if now.plan.lacks:
        return in_screen_words(now.plan.lacks)
    model = FleetModel.of(now, part_of(progress, 0, 5))
    return study_fleet(model, part_of(progress, 0.25, 1.25), [])
