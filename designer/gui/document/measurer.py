"""Keeps a plan and figures up to date with the layout on screen, without holding up the window."""

from collections import deque
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from designer.editing.rows.sketch import sketch_of
from designer.gui.document.second_process import measure_dragged, start_second_process
from designer.gui.workers import Worker, note_drag
from designer.model.layout import Layout
from designer.plan.build import drawable_plan, has_open_floor, unzoned_plan
from designer.plan.checks.finding import Check, CheckKind
from designer.plan.distances.node_table import FEW_NODES
from designer.plan.floor_plan import FloorPlan
from designer.travel import shortcut
from designer.work.labour import Effort
from designer.work.measurement import UNCALIBRATED, Measurement, measure_in_full
from designer.work.sample import sample_key
from designer.work.workload import Work

# Beyond these sizes, measuring would cost more than a frame.
_MOST_STRETCHES_AT_ONCE = 260
_MOST_LINKS_AT_ONCE = 2500
_MOST_ROWS_AT_ONCE = 60
# Beyond this, figures would trail a drag so far that they would mislead.
_MOST_STRETCHES_IN_A_DRAG = 2080
_REST_MILLISECONDS = 60


class Measurer(QObject):
    """Measures a small site at once, and a large one in the background.

    `layout` is the last one requested. Its `plan` is ready at once, but during a drag it may be a
    draft, with no routes across open floor. `latest` is the newest measurement, which may be of an
    earlier layout. For slower work that follows the layout, use a `DebouncedWorker`.

    Sampled work is only estimated during a drag, and its sample is routed when the drag ends.

    `moves` counts the layouts requested. `is_hurried` is true while a drag sends them in quick
    succession, and `rested` is emitted when it pauses.
    """

    arrived = Signal()  # A measurement has come in from the background.
    rested = Signal()

    def __init__(self, parent: QObject, layout: Layout) -> None:
        super().__init__(parent)
        self.layout, self.plan = layout, drawable_plan(layout)
        self.latest: Measurement | None = None
        # The latest of sampled work, so that Escape and Undo need not wait for a sample.
        self._confirmed: deque[Measurement] = deque(maxlen=2)
        self.is_dragging = self.is_hurried = False
        self.moves = 0
        self._before_drag = self.layout, self.plan
        self._rest = QTimer(self, singleShot=True, interval=_REST_MILLISECONDS)
        self._rest.timeout.connect(self.come_to_rest)
        self._worker = Worker(self, is_urgent=True)
        self._worker.produced.connect(self._take)
        self._measure()

    @property
    def is_busy(self) -> bool:
        return self._worker.busy

    @property
    def can_follow_drag(self) -> bool:
        """If not, a drag gets no figures until the mouse rests."""
        return _size_of(self.plan) < _MOST_STRETCHES_IN_A_DRAG

    @property
    def is_estimating(self) -> bool:
        """Whether the figures are estimates, from a drag's first move until they are confirmed."""
        if not (latest := self.latest):
            return False
        follows_drag = self.is_dragging and self.can_follow_drag and latest.sample is not None
        return latest.is_estimate or (
            follows_drag and latest.layout.travel_key != self.layout.travel_key
        )

    @property
    def checks(self) -> list[Check]:
        """An estimate has no sample, so it keeps what the last sample found."""
        if not (latest := self.latest):
            return []
        earlier = self._confirmed[-1].checks if latest.is_estimate and self._confirmed else []
        return latest.checks + [each for each in earlier if each.kind == CheckKind.OTHER_ROUTING]

    def request(self, layout: Layout, is_dragging: bool = False) -> bool:
        """Returns whether the layout or its plan is new. An `InputError` leaves all as it was."""
        plan = self._plan_of(layout, is_dragging)
        is_new = layout != self.layout or plan is not self.plan or not (self.latest or self.is_busy)
        # A drag only estimates sampled work, so its end is worth measuring again.
        is_new |= self.is_dragging and not is_dragging and Work.of(layout).is_sampled
        self.layout, self.plan, self.is_dragging = layout, plan, is_dragging
        self.is_hurried = is_dragging and self._rest.isActive()
        if is_dragging:
            note_drag()
        else:
            self._before_drag = layout, plan
        if is_new:
            self.moves += 1
            if is_dragging:
                self._rest.start()
            self._measure()
        return is_new

    def forget(self) -> None:
        """Drop the figures, so that they are not shown beside another design."""
        self._worker.cancel()
        self.latest = None
        self._confirmed.clear()

    def _plan_of(self, layout: Layout, is_dragging: bool) -> FloorPlan:
        known = [(self.layout, self.plan), self._before_drag]
        known += [(each.layout, each.plan) for each in (self.latest, *self._confirmed) if each]
        for other, plan in known:
            if other.travel_key == layout.travel_key and (is_dragging or not plan.is_draft):
                return plan
        if is_dragging and len(layout.rack_rows) > _MOST_ROWS_AT_ONCE:
            built = (self.latest.layout, self.latest.plan) if self.latest else self._before_drag
            if sketch := sketch_of(layout, *built):
                return sketch
        if is_dragging and layout.history and layout.storage.policy == "today":
            # Its stock is not drawn, so placing it can wait for the background.
            return replace(unzoned_plan(layout, draft=True), is_draft=True)
        if is_dragging and _is_slow_to_link(layout, like=self._before_drag[1]):
            return unzoned_plan(layout, draft=True)
        return drawable_plan(layout)

    def _measure(self) -> None:
        layout, plan, last = self.layout, self.plan, self.latest
        calibration = last.calibration if last else UNCALIBRATED
        measurement = None
        same_sample = (m for m in self._confirmed if sample_key(m.layout) == sample_key(layout))
        if confirmed := next(same_sample, None):
            measurement = confirmed.for_same_travel(layout)
        elif last and last.layout.travel_key == layout.travel_key:
            measurement = last.for_same_travel(layout)
        elif self.is_dragging or not Work.of(layout).is_sampled:
            measurement = _measured_within_a_frame(layout, plan, calibration, self.is_dragging)
        if measurement and (self.is_dragging or not measurement.is_estimate):
            self._worker.cancel()
            self.latest = measurement
        elif self.can_follow_drag:
            if not self.is_dragging:  # Have the process ready for the first drag.
                QTimer.singleShot(0, self, start_second_process)
            job = partial(measure_in_full, layout, plan)
            if self.is_dragging:
                job = partial(measure_dragged, layout, plan, calibration)
            # The job under way is left to finish: figures a moment old are better than none.
            # Routing a sample can take long, so that is stopped for a newer edit.
            keeps_on = self.is_dragging or not Work.of(layout).is_sampled
            self._worker.start(job, after_current=keeps_on)
        else:
            self._worker.start(partial(measure_in_full, layout, plan))

    def _take(self, measurement: Measurement) -> None:
        self.latest = measurement
        if self.plan.is_draft and self.layout.rack_rows and measurement.layout == self.layout:
            self.plan = measurement.plan  # The aisles of a sketch catch up with its rows.
        if measurement.sample:
            self._confirmed.append(measurement)
        self.arrived.emit()

    def come_to_rest(self) -> None:
        self._rest.stop()
        self.is_hurried = False
        self.rested.emit()


def _measured_within_a_frame(
    layout: Layout, plan: FloorPlan, calibration: Effort, is_dragging: bool
) -> Measurement | None:
    """None if it would take longer."""
    # The shortcut takes 0.2 ms at any size, where 130 aisles would take half of each frame.
    if shortcut.covers(layout) and not (layout.is_timed or plan.lacks):
        return Measurement(layout, plan, shortcut.quick_travel(layout), None, calibration)
    is_small = _size_of(plan) <= _MOST_STRETCHES_AT_ONCE and not _is_slow_to_link(layout, plan)
    is_small &= not is_dragging or len(plan.network.nodes) <= FEW_NODES
    # Each kind of truck is measured by itself, which together would take several frames.
    is_small &= not is_dragging or len(layout.working_trucks) == 1
    if not plan.is_draft and (is_small or plan.lacks):
        return Measurement.screened(layout, plan, calibration=calibration)
    return None


def _size_of(plan: FloorPlan) -> int:
    return len(plan.stretches) + len(plan.doors.spots)


def _is_slow_to_link(layout: Layout, like: FloorPlan) -> bool:
    """Whether routing across its open floor would slow a frame, judging by a similar plan."""
    return has_open_floor(layout) and (
        like.is_draft or bool(like.lacks) or len(like.network.length) > _MOST_LINKS_AT_ONCE
    )
