"""The floor plan: what the builder makes, and the same for every pattern of aisles."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from designer.model.columnar import Columnar
from designer.model.errors import LayoutError
from designer.model.geometry import Box, Flags, Floats, Ints, box_round, counted_off, signed_area
from designer.model.layout import Layout
from designer.model.site import FLOWS, PDPoint, Role
from designer.model.units import Units
from designer.patterns.aisles import AisleLines, RackRuns
from designer.plan.extent import Extent
from designer.plan.network.closures import Closures
from designer.plan.network.graph import Network, NetworkPoints, Stretches
from designer.plan.network.junctions import JoinedAisles
from designer.plan.racks.rows_in_plan import overhead
from designer.plan.racks.standing import LostRacks, rows_along
from designer.plan.racks.working_space import BlockedPositions, blocked_positions
from designer.plan.solids import Solids


def shares_of(points: Sequence[PDPoint], role: Role) -> Floats:
    """Each point's share of the inbound or of the outbound pallets."""
    weights = [each.weight(role) for each in points]
    total = math.fsum(weights) or 1.0
    return np.array([weight / total for weight in weights])


@dataclass(frozen=True, eq=False)
class Doors:
    """The doors in use: each one's `index` in the site, and its share of the pallets."""

    index: Ints
    spots: NetworkPoints
    inbound: Floats
    outbound: Floats


@dataclass(frozen=True, eq=False)
class Zones:
    """Each stretch's zone, and each zone's share of the space and of the moves. Busiest first."""

    of_stretch: Ints
    space: Floats
    activity: Floats


@dataclass(frozen=True, eq=False)
class Shelves(Columnar):
    """One `level` of one rack `run` along one stretch, with its share of the moves."""

    stretch: Ints
    run: Ints
    level: Ints
    height: Floats
    activity: Floats
    zone: Ints


class TruckArea(NamedTuple):
    """One kind of `truck`'s `share` of the moves, and a `plan` that has only those moves."""

    truck: int
    share: float
    plan: "FloorPlan"


@dataclass(frozen=True, eq=False)
class FloorPlan:
    """Racks and a travel network in the building's coordinates.

    `site` is the layout, fixed if it was a study, and with its rows served by aisles.
    `racks` are those that trucks can reach, and `network` is what they can drive and return from.
    Where positions are missing, `racks` are the pieces round them. `whole_racks` are then the runs
    as they stand, and `whole_of` is each piece's number among those.
    `activity` is each stretch's share of the moves, spread evenly along it. `door_places` has
    every door of the site, in use or not. A draft leaves out the open floor, so it is fit to be
    drawn but not measured.
    """

    site: Layout
    walls: Floats
    solids: Solids
    joined: JoinedAisles
    closures: Closures
    racks: RackRuns
    whole_racks: RackRuns
    whole_of: Ints
    cut_off: RackRuns
    lost: LostRacks
    network: Network
    stretches: Stretches
    activity: Floats
    doors: Doors
    door_places: Floats
    extent: Extent
    is_draft: bool = False
    is_of_study: bool = False
    zones: Zones | None = None
    ranked_shelves: Shelves | None = None

    @property
    def aisles(self) -> AisleLines:
        return self.joined.aisles

    @property
    def units(self) -> Units:
        return self.site.units

    @property
    def total_length(self) -> float:
        """The length of aisle with racks. A stretch with a rack on one side counts half."""
        racks = self.whole_racks
        length = racks.length.sum()
        if racks.first_level[~racks.is_tunnel].any():
            length = racks.on_floor.length.sum() + self.tunnels.length.sum()
        return float(f"{length / 2:.12g}")

    @cached_property
    def tunnels(self) -> RackRuns:
        """The racks that a truck can pass beneath."""
        return overhead(self.whole_racks, self.site.truck_width)

    @cached_property
    def blocked(self) -> BlockedPositions:
        return blocked_positions(self.racks, self.aisles, self.solids, self.site)

    @property
    def clear_positions(self) -> int:
        """The positions that count towards a proposal's capacity: those that are not blocked."""
        return self.racks.positions - self.blocked.positions

    @property
    def put_away_share(self) -> float:
        """Of all the moves, for judging how near a place is. Without a history it is half."""
        history = self.site.history
        return history.put_aways / history.lines if history else 0.5

    @property
    def door_weights(self) -> Floats:
        """Each door's share of all the moves."""
        share = self.put_away_share
        return share * self.doors.inbound + (1 - share) * self.doors.outbound

    @cached_property
    def building_area(self) -> float:
        """The area within the walls, used or not."""
        return round(abs(signed_area(self.walls)), 9)

    @cached_property
    def shelves(self) -> Shelves:
        """Every level of every stretch. Its levels are equally busy, unless they were ranked."""
        if self.ranked_shelves is not None:
            return self.ranked_shelves
        racks = self.racks
        rows, pieces, stretch = rows_along(self.network, self.aisles, racks, self.stretches)
        piece, above = counted_off(racks.levels[rows.run[pieces.edge]])
        row, stretch = rows[pieces.edge[piece]], stretch[piece]
        level = racks.first_level[row.run] + above
        positions = (racks.rows / racks.bay_width)[row.run] * (row.far - row.near)
        activity = self.activity[stretch] * positions / np.bincount(stretch, positions)[stretch]
        zone = self.zones.of_stretch[stretch] if self.zones else np.zeros_like(stretch)
        height = level * racks.level_height[row.run]
        return Shelves(stretch, row.run, level, height, activity / activity.sum(), zone)

    @property
    def racks_with_cut_off(self) -> RackRuns:
        """All that stand, whether or not a truck can reach them."""
        return RackRuns.joined(self.racks, self.cut_off)

    @property
    def pick_levels(self) -> int:
        """The low levels that the history's orders are picked from. 0 unless racks go higher."""
        count = self.site.history.pick_levels if self.site.history else 0
        first = self.racks.first_level
        has_both = (first < count).any() and (first + self.racks.levels > count).any()
        return count if has_both else 0

    @property
    def is_pick_shelf(self) -> Flags:
        return self.shelves.level < self.pick_levels

    def spots_on_shelves(self, shelf: Ints, along: Floats) -> NetworkPoints:
        """A spot on each shelf, at the share `along` of its length."""
        stretches = self.stretches[self.shelves.stretch[shelf]]
        offsets = stretches.start + along * stretches.length
        height, truck = self.shelves.height[shelf], self.truck_of_run[self.shelves.run[shelf]]
        return NetworkPoints(stretches.edge, offsets, stretches.aside, height, truck)

    @cached_property
    def truck_of_run(self) -> Ints:
        """The kind of truck that works each of the `racks`, counted in the site's `all_trucks`."""
        if not self.site.trucks:
            return np.zeros(len(self.racks), dtype=np.intp)
        return self.racks.of_spec(self.site.kind_for).astype(np.intp)

    @property
    def truck_areas(self) -> list[TruckArea]:
        """One for each kind of truck that has moves to make. A cycle stays within one of them."""
        return self._separate_areas or [TruckArea(int(self.truck_of_run.max(initial=0)), 1.0, self)]

    @cached_property
    def _separate_areas(self) -> list[TruckArea]:
        """Empty where one kind of truck works all the racks."""
        if not (self.site.trucks and len(self.racks) and np.ptp(self.truck_of_run)):
            return []
        truck = self.truck_of_run[self.shelves.run]
        shares = np.bincount(truck, self.shelves.activity)
        return [
            TruckArea(kind, float(shares[kind]), self._with_only(self.shelves[truck == kind]))
            for kind in np.flatnonzero(shares).tolist()
        ]

    def _with_only(self, shelves: Shelves) -> "FloorPlan":
        kept, stretch = np.unique(shelves.stretch, return_inverse=True)
        activity = shelves.activity / shelves.activity.sum()
        return replace(
            self,
            stretches=self.stretches[kept],
            activity=np.bincount(stretch, activity).astype(float),
            zones=self.zones and replace(self.zones, of_stretch=self.zones.of_stretch[kept]),
            ranked_shelves=replace(shelves, stretch=stretch, activity=activity),
        )

    @cached_property
    def bounds(self) -> Box:
        """The box round the walls and whatever overruns them."""
        return box_round(np.concatenate([self.walls, self.extent.corners, self.door_places]))

    @cached_property
    def lacks(self) -> LayoutError | None:
        """Why travel cannot be worked out yet, if it cannot."""
        site, doors = self.site, self.doors
        if not len(self.racks) + len(self.cut_off):
            return LayoutError("racks", "are needed: add a block, a rack row or an aisle")
        if not site.doors:
            return LayoutError("doors", "are needed: add one where pallets come and go")
        for role in FLOWS:
            if not any(door.weight(role) for door in site.doors):
                return LayoutError("doors", f"are needed for {role} pallets: none has that role")
        if len(self.stretches) and doors.inbound.any() and doors.outbound.any():
            return None
        if self.aisles.way.any() and np.count_nonzero(self.aisles.number) < 2:
            return LayoutError("aisles.one_way", "need a second aisle, for the way back")
        return LayoutError("racks", "are out of reach: no truck can get there from a door and back")
