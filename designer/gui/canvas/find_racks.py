"""Find Racks: a click on one rack of the underlay gives rack rows for all those like it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import shapely
from PySide6.QtCore import QObject, Qt, Signal

from designer.drawing.shapes import Lines, Polygons, Shape
from designer.editing.taking_apart import fixed_in_place
from designer.gui.canvas.canvas import Canvas
from designer.gui.canvas.overlays import Note
from designer.gui.canvas.tool_card import ToolCard
from designer.gui.canvas.tools import Tool
from designer.gui.items.base import Move
from designer.gui.widgets.basics import Label, button, column, row
from designer.gui.workers import Worker
from designer.importing.site import footprints
from designer.model import edits
from designer.model.errors import InputError
from designer.model.geometry import Floats, Point, left_of
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.model.rack_rows import RackRow
from designer.model.units import counted
from designer.plan.build import drawable_plan

if TYPE_CHECKING:
    from designer.importing.drawing.like_racks import Picked, RackPicker

_MOST_DOUBTS_SHOWN = 2


@dataclass(frozen=True, eq=False)
class _Preview:
    picked: "Picked"
    corners: Floats  # (N, 4, 2)
    faces: Floats  # (F, 2, 2)
    pallets: int


def _with_rows(rows: tuple[RackRow, ...], layout: Layout) -> Layout:
    site = fixed_in_place(layout)
    return edits.changed(site, {"rack_rows": [*site.rack_rows, *rows]})


def _previewed(
    picker: "RackPicker", clicks: list[Point], layout: Layout, pallets: int, progress: Progress
) -> _Preview:
    """`pallets` is how many the layout holds already."""
    try:
        picked = picker.picked(clicks, progress)
    except InputError as error:
        raise InputError(f"The underlay {error}.") from None
    rows = picked.found.rows
    faces = [
        each.line + left_of(each.heading) * side * each.depth / 2
        for each in rows
        for side, name in ((1, "left"), (-1, "right"))
        if each.faces in ("both", name)
    ]
    more = (
        drawable_plan(_with_rows(rows, layout), progress).racks.positions - pallets if rows else 0
    )
    return _Preview(picked, footprints(rows), np.reshape(faces, (-1, 2, 2)), more)


class _Signals(QObject):
    changed = Signal()


class FindRacksTool(Tool):
    """Keeps only the clicks, and works out what they come to in the background."""

    step, repeats = "Add Racks from Underlay", False
    hint = "Click a rack in the underlay. Enter adds those found, and Backspace takes a click back."

    def __init__(self, canvas: Canvas, is_loading: Callable[[], bool]) -> None:
        super().__init__(canvas.document)
        self._is_loading = is_loading
        self._canvas = canvas
        self._signals = _Signals(canvas)
        self.changed = self._signals.changed
        self.worker = Worker(canvas)
        self.preview: _Preview | None = None
        self._clicks: list[Point] = []
        self._picker: RackPicker | None = None
        self._underlay = self.document.committed.underlay
        self._pointer: Point | None = None
        self._adds_when_ready = False
        self.worker.produced.connect(self._take)
        self.worker.failed.connect(self._refuse)
        self.worker.busy_changed.connect(self.changed)
        self.changed.connect(canvas.update)

    @property
    def rows(self) -> tuple[RackRow, ...]:
        return self.preview.picked.found.rows if self.preview else ()

    @property
    def is_looking(self) -> bool:
        return self.worker.busy or (bool(self._clicks) and self._is_loading())

    def look_again(self) -> None:
        """The design or the underlay's lines have changed. Clicks stay put on the sheet."""
        old, new = self._underlay, self.document.committed.underlay
        self._underlay, self._picker = new, None
        if old and new and self._clicks:
            self._clicks = [(x, y) for x, y in new.to_site(old.to_shares(np.array(self._clicks)))]
            self._look()

    def _look(self) -> None:
        # It is slow to load.
        from designer.importing.drawing.like_racks import RackPicker

        if self._is_loading():  # It looks again when the lines have come.
            self.changed.emit()
            return
        layout, plan = self.document.committed, self.document.committed_plan
        if not self._picker:
            traced = self._canvas.traced
            taken = np.concatenate([plan.racks.corners, plan.cut_off.corners])
            self._picker = RackPicker(traced.exact_guides.lines, *traced.by_layer(), layout, taken)
        self.worker.start(
            partial(_previewed, self._picker, list(self._clicks), layout, plan.racks.positions)
        )

    def _take(self, preview: _Preview) -> None:
        self.preview = preview
        if preview.picked.missed:
            self._refuse("No rack was found there. Click inside one, and check the scale.")
        elif self._adds_when_ready and self.add():
            self._canvas.use_tool("select")
        self._adds_when_ready = False
        self.changed.emit()

    def _refuse(self, reason: str) -> None:
        del self._clicks[-1:]
        self._adds_when_ready = False
        self.document.refused.emit(reason)

    def hover(self, move: Move) -> None:
        self._pointer = move.now

    def leave(self) -> None:
        self._pointer = None

    def reset(self) -> None:
        self.worker.cancel()
        self._clicks, self._adds_when_ready = [], False
        self.preview = self._picker = self._pointer = None
        self.changed.emit()

    def release(self, move: Move) -> bool:
        self._canvas.banner.hide()
        self._clicks.append(move.now)
        self._look()
        return False

    def takes_key(self, key: Qt.Key) -> bool:
        return key == Qt.Key.Key_Backspace

    def key(self, key: Qt.Key) -> None:
        del self._clicks[-1:]
        self._look()

    def finish(self, move: Move) -> bool:
        return self.add()

    def add(self) -> bool:
        """Whether the rows were added. If a click is still being worked out, they will be then."""
        self._adds_when_ready = self.is_looking
        if self.is_looking or not (self.preview and (rows := self.rows)):
            return False
        added = f"Added {summary_of(self.preview)}."
        if done := self.document.apply(self.step, partial(_with_rows, rows)):
            layout = self.document.committed
            next_step = "" if layout.doors else " Add a door to see the travel."
            self.document.remarked.emit(added + next_step)
        return done

    def _under_pointer(self, corners: Floats) -> Floats:
        if not self._pointer:
            return corners[:0]
        under: Floats = corners[shapely.intersects_xy(shapely.polygons(corners), *self._pointer)]
        return under

    def shapes(self, dot: float) -> list[Shape]:
        if not (preview := self.preview):
            return []
        dropped = preview.picked.dropped
        return [
            Polygons(preview.corners, "selection", "accent", 0.9),
            Polygons(self._under_pointer(preview.corners), "selection"),
            Lines(preview.faces, "accent", 2.2),
            Lines(dropped[:, [0, 1, 2, 3, 0]], "worse", 1.5, "dashed"),
        ]

    def note(self) -> Note:
        if preview := self.preview:
            if len(self._under_pointer(preview.corners)):
                return [("Click to leave this one out", "muted")]
            if len(self._under_pointer(preview.picked.dropped)):
                return [("Click to take this one again", "muted")]
        return []


def summary_of(preview: _Preview) -> str:
    rows = counted(len(preview.corners), "rack row")
    return f"{rows} with {counted(preview.pallets, 'pallet position')}"


class FindRacksCard(ToolCard):
    def __init__(self, canvas: Canvas, tool: FindRacksTool) -> None:
        super().__init__(canvas, tool)
        self._finder = tool
        self.count, self.details = Label(bold=True), Label(tone="muted")
        self.add = button("Add", self.accept, "Add these rows to the design (Enter)")
        cancel = button("Cancel", partial(canvas.use_tool, "select"))
        words = column(self.count, self.details, gap=1)
        self.setLayout(row((words, 1), self.add, cancel, margin=8))
        tool.changed.connect(self.refresh)

    def accept(self) -> None:
        if self._finder.add():
            self._canvas.use_tool("select")

    def refresh(self) -> None:
        preview = self._finder.preview
        details = ["All those like it are found. They get the design's levels."]
        if self._finder.is_looking and not self._finder.rows:
            self.count.say("Looking for racks…")
        elif preview and self._finder.rows:
            self.count.say(f"Found {summary_of(preview)}")
            doubts = preview.picked.found.doubts[:_MOST_DOUBTS_SHOWN]
            details = ["Click another kind of rack to add it, or a found one to leave it out."]
            details += [doubt.text for doubt in doubts]
        else:
            self.count.say("Click a rack in the underlay")
        if preview and (built := len(preview.picked.built)):
            details.append(f"Left out {counted(built, 'row')} where the design has racks already.")
        self.details.say("\n".join(details))
        self.add.setEnabled(bool(self._finder.rows))
        super().refresh()
