"""What the pointer does on the canvas. One tool is in hand at a time."""

from dataclasses import replace
from functools import partial

import numpy as np

from designer.drawing.route import route_shapes, stop_marker
from designer.drawing.shapes import Polygons, Shape
from designer.gui.canvas.overlays import Note
from designer.gui.document import Document
from designer.gui.items import (
    Axis,
    CrossAisle,
    Door,
    Item,
    Move,
    PickingAisle,
    item_at,
    pd_shares_at,
)
from designer.gui.position_guide import PositionGuide
from designer.model import edits
from designer.model.layout import Layout
from designer.model.units import SYMBOLS, percent_change, signed, travel_text
from designer.plan.frame import Frame
from designer.plan.locations import Locations, location_near
from designer.plan.network import Spots
from designer.travel.drive import loaded_and_empty
from designer.travel.routes import Leg, shortest_cycle


class Tool:
    """Each event gives a `Move` from where the button went down, or from the pointer itself."""

    hint = ""
    axis: Axis | None = None

    def __init__(self, document: Document) -> None:
        self.document = document
        self.problem: str | None = None

    def hover(self, move: Move) -> None:
        pass

    def press(self, move: Move) -> bool:
        """Whether the tool has a use for a drag from here. If not, the drag pans."""
        return True

    def drag(self, move: Move) -> None:
        self.hover(move)

    def release(self, move: Move) -> bool:
        """Whether the tool's job is done."""
        return False

    def forget(self) -> None:
        """Let go of any item, because the layout has changed under it."""

    def leave(self) -> None:
        """The pointer has left the canvas."""
        self.problem = None
        self.forget()
        self.document.cancel()

    def reset(self) -> None:
        """The tool is put down."""
        self.leave()

    def shapes(self, dot: float) -> list[Shape]:
        return []

    def note(self) -> Note:
        return []

    def _outline(self, item: Item | None, dot: float, fill: str) -> list[Shape]:
        document = self.document
        if not item:
            return []
        outline = item.outlines(document.layout, document.plan, dot)[item.index : item.index + 1]
        return [Polygons(outline, fill, "accent", 1.5 if fill == "selection" else 0.7)]

    def _change_note(self, item: Item) -> Note:
        document = self.document
        note = [(item.readout(document.layout), "muted")]
        if change := document.change_in(lambda metrics: metrics.dual_command):
            after, units = change[1], document.layout.units
            before = change[0] if document.is_previewing else after
            colour = (
                "ink" if abs(after / before - 1) < 1e-9 else "best" if after < before else "worse"
            )
            difference = f"{signed(after - before, 2)} {SYMBOLS[units]}"
            note.append((f"Dual command {travel_text(after, units)}", "ink"))
            note.append((f"{difference} ({percent_change(before, after)})", colour))
        return note + ([(self.problem, "worse")] if self.problem else [])


class SelectTool(Tool):
    _IDLE = "Drag a cross aisle, a P&D point or a blue grip. The wheel zooms, and dragging pans."

    def __init__(self, document: Document, guide: PositionGuide) -> None:
        super().__init__(document)
        self._guide, self.hint = guide, self._IDLE
        self._hovered: Item | None = None
        self._held: Item | None = None
        self._moved = False

    def hover(self, move: Move) -> None:
        layout, plan = self.document.layout, self.document.plan
        self._hovered = item = item_at(layout, plan, move.now, move.dot)
        self.axis, self.hint = (item.axis(layout), item.hint) if item else (None, self._IDLE)
        if not self.axis and (location := location_near(plan, move.now, reach=0)):
            self._hovered, self.hint = None, f"Location {location.code(0)} (aisle, bay, side)"

    def press(self, move: Move) -> bool:
        self.hover(move)
        self.document.select(self._hovered)
        self._held, self._moved = self._hovered if self.axis else None, False
        return bool(self._held)

    def drag(self, move: Move) -> None:
        if item := self._held:
            curve = self._guide.curve
            move = replace(move, best=curve.best if curve else None)
            self._moved = True
            self.problem = self.document.preview(partial(item.dragged, move=move))

    def release(self, move: Move) -> bool:
        if self._held:
            self.document.commit(self._held.step)
        self.reset()
        return False

    def forget(self) -> None:
        self._held = self._hovered = None

    def shapes(self, dot: float) -> list[Shape]:
        selection = self.document.selection
        hovered = self._hovered if self._hovered != selection else None
        return self._outline(hovered, dot, "hover") + self._outline(selection, dot, "selection")

    def note(self) -> Note:
        if self._held and self._moved:
            return self._change_note(self._held)
        return [(self.hint.split(".")[0], "muted")] if self._hovered and self.axis else []


class AddTool(Tool):
    """Shows the layout with one more item under the pointer, and keeps it on a click."""

    step = ""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._item: Item | None = None

    def added(self, layout: Layout, move: Move) -> tuple[Layout, Item]:
        raise NotImplementedError

    def _edit(self, move: Move, layout: Layout) -> Layout:
        layout, self._item = self.added(layout, move)
        return layout

    def hover(self, move: Move) -> None:
        self.problem = self.document.preview(partial(self._edit, move))
        if self.problem:
            self._item = None
            self.document.cancel()

    def release(self, move: Move) -> bool:
        before = self.document.committed
        if done := self.document.apply(self.step, partial(self._edit, move)):
            self.document.select(self.added(before, move)[1])
        self.leave()
        return done

    def forget(self) -> None:
        self._item = None

    def shapes(self, dot: float) -> list[Shape]:
        return self._outline(self._item, dot, "selection")

    def note(self) -> Note:
        if self._item and self.document.is_previewing:
            return self._change_note(self._item)
        return [(self.problem, "worse")] if self.problem else []


class AddAisleTool(AddTool):
    step, hint = "Add Aisle", "Click to add a picking aisle. Shift+click adds more."

    def added(self, layout: Layout, move: Move) -> tuple[Layout, Item]:
        count = layout.aisles.count
        index = int(np.clip(Frame(layout).swap(*move.now)[0] // layout.aisles.pitch, 0, count))
        return edits.with_count(layout, count + 1, move.keep_capacity), PickingAisle(index)


class AddCrossAisleTool(AddTool):
    step, hint = "Add Cross Aisle", "Click to add a cross aisle. Shift+click adds more."

    def added(self, layout: Layout, move: Move) -> tuple[Layout, Item]:
        frame, length, pallet = Frame(layout), layout.aisles.length, layout.scale.pallet
        along = frame.swap(*move.now)[1]
        index = int(np.searchsorted(frame.cross_centres[1:-1], along))
        low, high = (0.0, *layout.cross_aisles.positions, 1.0)[index : index + 2]
        gap = min(pallet / length, (high - low) / 2)
        position = (
            move.snapped(frame.position_at(index, along) * length, pallet, length / 2) / length
        )
        position = min(max(position, low + gap), high - gap)
        return edits.add_cross_aisle(layout, position), CrossAisle(index)


class AddDoorTool(AddTool):
    step, hint = "Add P&D Point", "Click a cross aisle to add a P&D point. Shift+click adds more."

    def added(self, layout: Layout, move: Move) -> tuple[Layout, Item]:
        x, y = pd_shares_at(layout, move, move.now)
        return edits.add_entry(layout, "pd_points", {"x": x, "y": y}), Door(len(layout.pd_points))


class RouteTool(Tool):
    _HINTS = (
        "Click the location where a pallet is put away.",
        "Now click the location of the pick.",
        "Solid is loaded and dashed is empty. Click to start another route.",
    )

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.legs: list[Leg] = []
        self._plan = document.plan
        self._stops: list[Locations] = []
        self._hovered: Locations | None = None
        self.hint = self._HINTS[0]
        document.changed.connect(self._follow_plan)

    def hover(self, move: Move) -> None:
        self._hovered = location_near(self.document.plan, move.now)
        if self._hovered and len(self._stops) == 1:
            self._route([*self._stops, self._hovered])

    def release(self, move: Move) -> bool:
        if location := location_near(self.document.plan, move.now):
            self._stops = [*self._stops, location] if len(self._stops) == 1 else [location]
            self._route(self._stops)
        return False

    def leave(self) -> None:
        self._hovered = None
        self._route(self._stops)

    def reset(self) -> None:
        self._stops = []
        self.leave()

    def _follow_plan(self) -> None:
        if self._plan is not self.document.plan:
            self._plan, self._hovered = self.document.plan, None
            moved = [location_near(self._plan, tuple(stop.centres[0])) for stop in self._stops]
            self._stops = [stop for stop in moved if stop]
            self._route(self._stops)

    def _route(self, stops: list[Locations]) -> None:
        self.hint, self.legs = self._HINTS[len(self._stops)], []
        if len(stops) == 2:
            self.legs = shortest_cycle(self._plan, Spots.joined(*(stop.spots for stop in stops)))

    def shapes(self, dot: float) -> list[Shape]:
        shapes = route_shapes(self.legs, dot)
        if self._hovered:
            shapes.append(Polygons(self._hovered.corners, "accent", "accent", 2))
        for number, stop in enumerate(self._stops, 1):
            shapes += stop_marker(stop.centres[0], str(number), dot)
        return shapes

    def note(self) -> Note:
        if not self.legs:
            return [(self._hovered.code(0), "muted")] if self._hovered else []
        units, (loaded, empty) = self._plan.units, loaded_and_empty(self.legs)
        kinds = {True: "loaded", False: "empty"}
        return [
            *(
                (
                    f"{leg.name}, {kinds[leg.loaded]}: {travel_text(leg.length, units)}",
                    kinds[leg.loaded],
                )
                for leg in self.legs
            ),
            (f"Dual cycle: {travel_text(loaded + empty, units)}", "ink"),
        ]
