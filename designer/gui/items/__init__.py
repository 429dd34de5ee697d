"""The things on the canvas that can be selected, and what dragging or typing does to each."""

from designer.gui.items.aisles import CountHandle, CrossAisle, Handle, LengthHandle, PickingAisle
from designer.gui.items.angles import FanAisle, SectorKnob
from designer.gui.items.base import Item
from designer.gui.items.boxes import ObstacleBox, ObstacleCorner, UnderlayBox
from designer.gui.items.doors import Door
from designer.model.geometry import Point
from designer.model.layout import Layout
from designer.plan.floor_plan import FloorPlan

HANDLES: tuple[type[Handle], ...] = (CountHandle, LengthHandle)
# Topmost first.
_KINDS: tuple[type[Item], ...] = (
    *HANDLES,
    SectorKnob,
    Door,
    ObstacleCorner,
    ObstacleBox,
    CrossAisle,
    FanAisle,
    UnderlayBox,
    PickingAisle,
)


def item_at(layout: Layout, plan: FloorPlan, place: Point, dot: float) -> Item | None:
    return next((item for kind in _KINDS if (item := kind.at(layout, plan, place, dot))), None)


def movable_items(layout: Layout, plan: FloorPlan) -> list[Item]:
    kinds = [kind for kind in reversed(_KINDS) if kind not in (PickingAisle, ObstacleCorner)]
    return [kind(n) for kind in kinds for n in range(len(kind.outlines(layout, plan, 1.0)))]
