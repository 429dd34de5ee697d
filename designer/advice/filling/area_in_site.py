"""One area of a site, cleared and filled again with the racks and aisles that it has."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from designer.advice.filling.areas import RackArea
from designer.advice.filling.filling import Filling
from designer.advice.filling.free_floor import Ground
from designer.advice.filling.rooms import Room, rooms_of
from designer.advice.filling.whole_outline import RACK_TABLES, ground_of, laid_out
from designer.advice.judge.storage_areas import SystemKey
from designer.model import edits
from designer.model.aisles import Block
from designer.model.geometry import Flags, heading_of
from designer.model.layout import Layout
from designer.model.quantities import LONGEST_NAME
from designer.model.racks import OwnRacks, Racks
from designer.model.units import tidy
from designer.patterns.aisles import AisleKind
from designer.plan.floor_plan import FloorPlan

# A drawn cross aisle goes with an area if this much of it lies among that area's racks.
_BELONGS = 0.8


class AreaInSite:
    """The area is found on the `plan`. In the `site`, other areas may have changed since.

    New racks may take any free floor in the area's room, but keep out of another system's way.
    They keep from the doors as the `open_design` does.
    """

    def __init__(
        self,
        plan: FloorPlan,
        area: RackArea,
        site: Layout | None = None,
        open_design: Layout | None = None,
    ) -> None:
        self.area = area
        self._site = site or plan.site.as_drawn
        self._open_design = open_design or plan.site.as_drawn
        olds = (block for block in plan.site.blocks if block.id in area.ids)
        self._olds = sorted(olds, key=_size, reverse=True)
        is_own = area.runs_in(plan)
        self.filling = _filling_like(plan, is_own)
        self._gone = area.ids | _own_cross_aisles(plan, is_own)
        system = SystemKey.of(plan.site, plan.site.racks_of(self.filling.racks))
        is_other = plan.racks.of_spec(lambda spec: SystemKey.of(plan.site, spec) != system) > 0
        self._reserved = _reserved(plan, is_own, is_other & ~is_own, self.filling.cross_width)

    @property
    def middle_aisles(self) -> int | None:
        """How many its largest block has, if it has a block."""
        return len(self._olds[0].cross_aisles.positions) if self._olds else None

    @cached_property
    def _ground(self) -> Ground:
        site = self._site
        kept = {
            t: [each for each in getattr(site, t) if each.id not in self._gone] for t in RACK_TABLES
        }
        ground = ground_of(edits.changed(site, kept), self._open_design)
        return replace(ground, reserved=self._reserved)

    @cached_property
    def rooms(self) -> list[Room]:
        return rooms_of(self._ground.plan)

    @property
    def kept_positions(self) -> int:
        """What the rest of the site holds, without blocked positions."""
        return self._ground.plan.clear_positions

    def filled(self, filling: Filling, positions: int | None, rooms: Sequence[int] = ()) -> Layout:
        """With so many positions, or as many as fit. Raises `LayoutError` if there is no room."""
        chosen = [self.rooms[number] for number in rooms or [self.area.room]]
        return self._named(laid_out(self._ground, chosen, filling, positions))

    def with_one_block(self) -> tuple[Layout, int]:
        """The site with the largest block that fits in the area's place, and that block's index."""
        design = self.filled(replace(self.filling, middle_aisles=0), None)
        index = len(self._ground.plan.site.blocks)
        return edits.changed(design, {"blocks": design.blocks[: index + 1]}), index

    def _named(self, design: Layout) -> Layout:
        """The largest new block comes first of them, and takes the place of the largest old one."""
        first = len(self._ground.plan.site.blocks)
        new = sorted(design.blocks[first:], key=_size, reverse=True)
        olds = self._olds
        for number, block in enumerate(new):
            if number < len(olds):
                new[number] = block.model_copy(
                    update={"id": olds[number].id, "name": olds[number].name}
                )
            elif olds and olds[0].name:
                name = f"{olds[0].name[: LONGEST_NAME - 10]}, part {number + 1}"
                new[number] = block.model_copy(update={"name": name})
        # Switching open floor on would pass for a saving of the new layout.
        changes = {"blocks": [*design.blocks[:first], *new], "building": self._site.building}
        return edits.changed(design, changes)


def _size(block: Block) -> float:
    return block.total_length


def _filling_like(plan: FloorPlan, is_own: Flags) -> Filling:
    """With the widths, racks and direction that hold most of these runs' pallets."""
    site, aisles, runs = plan.site, plan.aisles, plan.racks[is_own]
    held = Counter[tuple[float, float, Racks]]()
    widths, depths = aisles.width[runs.aisle].round(6).tolist(), runs.depth.round(9).tolist()
    for *kind, count in zip(
        widths, depths, runs.spec, runs.positions_in_each.tolist(), strict=True
    ):
        held[tuple(kind)] += count
    width, depth, racks = held.most_common(1)[0][0]
    own = racks.own_keys(site.racks_of(OwnRacks()))
    if own["pallet_width"] and site.units == "pallet":  # This one key is always in metres.
        own["pallet_width"] = tidy(racks.pallet_width * site.racks.pallet_width)
    meetings = plan.joined.meetings
    crossing = np.unique(meetings.other[np.isin(meetings.aisle, runs.aisle)])
    crossing = crossing[aisles.kind[crossing] == AisleKind.CROSS]
    cross_width = round(float(np.median(aisles.width[crossing])), 6) if len(crossing) else width
    along = np.abs(aisles.heading[runs.aisle] @ heading_of(rooms_of(plan)[0].rotation))
    return Filling(
        pitch=tidy(width + 2 * depth),
        width=width,
        cross_width=cross_width,
        sideways=bool(np.average(along, weights=runs.length) > 0.7),
        racks=OwnRacks(**own),
        one_way=bool(np.average(aisles.way[runs.aisle] != 0, weights=runs.length) > 0.5),
    )


def _reserved(plan: FloorPlan, is_own: Flags, is_other: Flags, margin: float) -> BaseGeometry:
    """Where other systems stand, and the floor between them and the doors, away from these runs."""
    if not is_other.any():
        return shapely.Polygon()
    others, own = plan.racks.corners[is_other], plan.racks.corners[is_own]
    ways = shapely.multipoints([*others.reshape(-1, 2), *plan.door_places]).convex_hull
    near_own = shapely.multipoints(own.reshape(-1, 2)).convex_hull.buffer(
        2 * margin, join_style="mitre"
    )
    return shapely.union_all([ways.difference(near_own), *shapely.polygons(others)])


def _own_cross_aisles(plan: FloorPlan, is_own: Flags) -> frozenset[str]:
    """The drawn aisles with no racks that serve only these runs."""
    runs = plan.racks[is_own]
    places = np.concatenate([runs.corners, plan.aisles.corners()[np.unique(runs.aisle)]])
    hull = shapely.multipoints(places.reshape(-1, 2)).convex_hull
    return frozenset(
        aisle.id
        for aisle in plan.site.as_drawn.drawn_aisles
        if not (aisle.racks or aisle.locked)
        and hull.buffer(aisle.width).intersection(shapely.LineString(aisle.line)).length
        >= _BELONGS * aisle.length
    )
