"""A design with its storage aisles made one-way, or two-way again."""

from contextlib import suppress
from typing import Any

import numpy as np

from designer.editing.taking_apart import taken_apart
from designer.model import edits
from designer.model.aisles import DrawnAisle
from designer.model.errors import LayoutError
from designer.model.geometry import HAIR
from designer.model.layout import Layout
from designer.model.patterns import fan_of
from designer.model.progress import Progress
from designer.model.rack_rows import is_gap
from designer.plan.build import unzoned_plan
from designer.plan.floor_plan import FloorPlan


def with_two_way_aisles(layout: Layout) -> Layout:
    changes = {f"blocks.{n}.aisles.one_way": False for n in range(len(layout.blocks))}
    changes |= {f"drawn_aisles.{n}.one_way": False for n in range(len(layout.drawn_aisles))}
    return edits.changed(layout, changes)


def with_one_way_aisles(layout: Layout, progress: Progress) -> Layout | None:
    """Up one aisle and down the next. None if that cannot be done without cutting racks off.

    A block that has dead ends is taken apart, so that those can stay two-way.
    """
    positions = unzoned_plan(layout, progress=progress).racks.positions
    for is_taken_apart in (False, True):
        with suppress(LayoutError):
            design = (
                taken_apart(layout, range(len(layout.blocks))).layout if is_taken_apart else layout
            )
            design = _alternating(design, unzoned_plan(design, progress=progress))
            plan = unzoned_plan(design, progress=progress)
            if plan.network.has_one_way and plan.racks.positions == positions and not plan.lacks:
                return design
    return None


def _alternating(layout: Layout, plan: FloorPlan) -> Layout:
    changes: dict[str, Any] = {
        f"blocks.{index}.aisles.one_way": True
        for index, block in enumerate(layout.blocks)
        if block.aisles.count > 1 and not fan_of(block)
    }
    if layout.is_study:
        return edits.changed(layout, changes)
    aisles = list(layout.drawn_aisles)
    for turn, (index, aisle) in enumerate(_across_the_site(_through_aisles(plan))):
        is_backwards = bool(turn % 2) == (aisle.heading @ (1, 1.01) > 0)
        way = {"one_way": True, "backwards": bool(is_backwards)}
        if is_gap(aisle):  # Only a drawn aisle can have a direction.
            drawn = {key: getattr(aisle, key) for key in ("start", "end", "width", "number")}
            aisles.append(DrawnAisle.model_validate(drawn | way))
        else:
            aisles[index] = aisles[index].model_copy(update=way)
    return edits.changed(layout, changes | {"drawn_aisles": aisles})


def _through_aisles(plan: FloorPlan) -> dict[int, DrawnAisle]:
    """The served site's drawn aisles that have a way out beyond their racks at both ends."""
    network, racks = plan.network, plan.racks
    ways = np.bincount(np.append(network.first, network.second))
    edges = network.on_aisles
    is_own = network.aisle >= 0
    junctions = [
        (ways[nodes[is_own]] > 2, along)
        for nodes, along in ((network.first, edges.start), (network.second, edges.end))
    ]
    found = {}
    for aisle in np.unique(racks.aisle).tolist():
        index = int(plan.aisles.owner[aisle]) - len(plan.site.blocks)
        own, runs = edges.edge == aisle, racks[racks.aisle == aisle]
        exits = np.concatenate([along[own & is_junction] for is_junction, along in junctions])
        first, last = runs.start.min() + HAIR, (runs.start + runs.length).max() - HAIR
        if index >= 0 and (exits <= first).any() and (exits >= last).any():
            found[index] = plan.site.drawn_aisles[index]
    return found


def _across_the_site(aisles: dict[int, DrawnAisle]) -> list[tuple[int, DrawnAisle]]:
    """Those that run up the plan from left to right, and then the others from front to back."""

    def place(entry: tuple[int, DrawnAisle]) -> tuple[bool, float]:
        x, y = entry[1].line.mean(axis=0)
        runs_across = abs(entry[1].heading[0]) > abs(entry[1].heading[1])
        return runs_across, y if runs_across else x

    return sorted(aisles.items(), key=place)
