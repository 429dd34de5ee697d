"""Edits that menus and buttons share, each with the name of its undo step."""

from functools import partial
from itertools import pairwise

from designer.advice.brief import Brief
from designer.advice.doors import fixed_doors, shortfall, with_doors
from designer.advice.positions import with_best_positions
from designer.advice.tuning import overrun
from designer.gui.document import Document
from designer.gui.items.aisles import CrossAisle
from designer.gui.items.boxes import ObstacleBox
from designer.gui.items.doors import Door
from designer.model import edits
from designer.model.describe import short_name
from designer.model.layout import Layout
from designer.model.parts import Direction, Pattern
from designer.model.patterns import PATTERN_NAMES
from designer.model.presets import Preset, as_preset
from designer.model.units import tidy
from designer.patterns.frame import Frame
from designer.plan.building import filled, with_needed_dock


def use_preset(document: Document, preset: Preset) -> None:
    """Where the new arrangement would overrun the building, it is fitted to it again."""

    def arranged(layout: Layout) -> Layout:
        design, walls = as_preset(layout, preset), layout.building
        if walls.width and walls.depth and any(overrun(design, Brief())):
            return _refilled(layout, with_needed_dock(design), design.aisles.direction)
        return design

    document.apply(f"Use Layout {preset}", arranged)


def _refilled(before: Layout, design: Layout, direction: Direction) -> Layout:
    design, doors = filled(design, direction), fixed_doors(before)
    return design if shortfall(design, doors) else with_doors(design, doors)


def use_pattern(document: Document, pattern: Pattern) -> None:
    edit = partial(edits.with_value, key="aisles.pattern", value=pattern)
    document.apply(f"Use {PATTERN_NAMES[pattern]}", edit)


def add_obstacle(document: Document) -> None:
    """In the back left corner, where an office often is."""

    def added(layout: Layout) -> Layout:
        side, name = 2 * layout.aisles.pitch, f"Obstacle {len(layout.obstacles) + 1}"
        sides = {"x": 0, "y": tidy(Frame(layout).depth - side), "width": side, "depth": side}
        return edits.add_entry(layout, "obstacles", sides | {"name": name})

    if document.apply("Add Obstacle", added):
        document.select(ObstacleBox(len(document.layout.obstacles) - 1))


def fill_building(document: Document, direction: Direction) -> None:
    document.apply("Fill Building", lambda layout: _refilled(layout, layout, direction))


def change_count(document: Document, added: int) -> None:
    document.apply(
        "Add Aisle" if added > 0 else "Delete Aisle",
        lambda layout: edits.with_count(
            layout, layout.aisles.count + added, document.keep_capacity
        ),
    )


def add_cross_aisle(document: Document) -> None:
    before = document.committed.cross_aisles.positions
    if document.apply("Add Cross Aisle", edits.add_cross_aisle):
        after = document.layout.cross_aisles.positions
        document.select(CrossAisle(next(n for n, share in enumerate(after) if share not in before)))


def add_pd_point(document: Document) -> None:
    """In the widest gap on the first point's cross aisle."""

    def added(layout: Layout) -> Layout:
        frame = Frame(layout)
        across, along = frame.pd_shares()
        taken = sorted([0.0, 1.0, *across[along == along[0]].tolist()])
        middle = sum(max(pairwise(taken), key=lambda gap: gap[1] - gap[0])) / 2
        x, y = frame.swap(middle, float(along[0]))
        return edits.add_entry(layout, "pd_points", {"x": x, "y": y})

    if document.apply("Add P&D Point", added):
        document.select(Door(len(document.layout.pd_points) - 1))


def space_evenly(document: Document) -> None:
    document.apply("Space Cross Aisles Evenly", edits.space_evenly)


def move_to_best(document: Document) -> None:
    document.apply_later(
        "Move Cross Aisles to Best",
        lambda layout, progress: with_best_positions(layout, None, progress),
    )


def pin_design(document: Document, design: Layout | None = None) -> bool:
    chosen = design or document.committed
    return document.apply(
        "Pin Design", lambda layout: edits.pin(layout, chosen, short_name(chosen))
    )


def adopt_design(document: Document, design: Layout, name: str = "Apply Design") -> bool:
    return document.apply(name, lambda layout: edits.adopt(layout, design))
