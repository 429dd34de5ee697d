"""Travel in parallel aisles for many cross aisle positions at once.

Searches and curves try thousands of designs. With parallel two-way aisles and random storage
the network's integrals separate into a part along the aisles and a part across them, and a
design then costs microseconds. The tests hold this equal to the general evaluator.
"""

import numpy as np

from designer.model.geometry import Floats, Ints
from designer.model.layout import Layout
from designer.model.site import FLOWS
from designer.patterns.frame import cross_centres
from designer.plan.floor_plan import shares_of
from designer.plan.study import StudyFrame, catchment_limits, has_dock_aisle
from designer.travel.expectation import Travel


def covers(layout: Layout) -> bool:
    """Whether the shortcut gives this layout's exact travel."""
    if not layout.is_study:
        return False
    block = layout.blocks[0]
    racks = layout.racks_of(block.racks)
    extras = (
        layout.obstacles,
        layout.columns,
        layout.building.staging_depth,
        block.aisles.one_way,
        racks.drive_in or racks.beam_length or racks.tunnel_height,
    )
    is_plain = block.aisles.pattern == "parallel" and layout.storage.policy == "random"
    return is_plain and not any(extras) and not has_dock_aisle(layout)


def quick_travel(layout: Layout) -> Travel[float]:
    travel = ParallelTravel(layout).at(np.array([layout.blocks[0].cross_aisles.positions]))
    parts = travel.single_command, travel.travel_between, travel.door_to_door
    return Travel.two_way(*(part.item() for part in parts))


def _running_totals(values: Floats) -> Floats:
    """Running totals along every axis, starting from zero."""
    totals = np.zeros([size + 1 for size in values.shape])
    totals[(slice(1, None),) * values.ndim] = values
    for axis in range(values.ndim):
        np.cumsum(totals, axis=axis, out=totals)
    return totals


class ParallelTravel:
    """A study's aisles and P&D points, with the inserted cross aisles still to be placed."""

    def __init__(self, layout: Layout) -> None:
        frame = StudyFrame(layout)
        aisles = layout.blocks[0].aisles
        self._count, self._length = aisles.count, aisles.length
        self._cross_width = layout.blocks[0].cross_aisles.width
        across_shares, along_shares = frame.pd_shares()
        self._door_shares = along_shares
        # In this order, the P&D points that share a cross aisle are always neighbours.
        order = np.argsort(along_shares)
        self._along_shares = along_shares[order]
        across = across_shares[order] * frame.across
        inbound, outbound = (shares_of(layout.pd_points, role)[order] for role in FLOWS)
        self._inbound = _running_totals(inbound)
        self._outbound = _running_totals(outbound)

        to_aisles = np.abs(across[:, None] - frame.aisle_centres)
        to_nearest = to_aisles.min(axis=1)
        apart = np.abs(across[:, None] - across)
        pairs = outbound[:, None] * inbound
        self.across = Travel.two_way(
            single=float((inbound + outbound) @ to_aisles.mean(axis=1)),
            between=aisles.pitch * (aisles.count**2 - 1) / (3 * aisles.count),
            door_to_door=float((pairs * apart).sum()),
        )
        # Points on different cross aisles with no picking aisle between them must go round.
        gap = np.searchsorted(frame.aisle_centres, across)
        detour = 2 * np.minimum(to_nearest[:, None], to_nearest) * (gap[:, None] == gap)
        self._detours = _running_totals(pairs * detour)

    def door_aisles(self, positions: Floats) -> Ints:
        """For each row of positions, the cross aisle that each P&D point is on, from the front."""
        centres = cross_centres(positions, self._length, self._cross_width)
        limits = catchment_limits(centres, self._length + self._cross_width * centres.shape[1])
        found: Ints = (limits[:, None] < self._door_shares[:, None]).sum(axis=2)
        return found

    def at(self, positions: Floats) -> Travel[Floats]:
        """One result for each row of ascending cross aisle positions."""
        length, width, count = self._length, self._cross_width, self._count
        centres = cross_centres(positions, length, width)
        steps = centres[:, 1:] - centres[:, :-1]
        share = (steps - width) / length
        middles = centres[:, :-1] + steps / 2

        extent = length + width * centres.shape[1]
        cuts = np.zeros((len(centres), centres.shape[1] + 1), dtype=np.intp)
        cuts[:, 1:-1] = np.searchsorted(
            self._along_shares, catchment_limits(centres, extent), side="right"
        )
        cuts[:, -1] = len(self._along_shares)
        inbound_before = self._inbound[cuts[:, 1:-1]]
        outbound_before = self._outbound[cuts[:, 1:-1]]

        low, high = cuts[:, :-1], cuts[:, 1:]
        served = self._inbound + self._outbound
        to_storage = (np.abs(centres[:, :, None] - middles[:, None]) * share[:, None]).sum(axis=2)
        single = ((served[high] - served[low]) * to_storage).sum(axis=1)

        crossings = 2 * (positions * (1 - positions)).sum(axis=1)
        # Two locations in the same block of different aisles must leave the block to meet.
        leaving = (share**2 * (share * length / 3 + width)).sum(axis=1) * (count - 1) / count
        between = length / 3 + width * crossings + leaving

        passing = inbound_before + outbound_before - 2 * inbound_before * outbound_before
        detours = self._detours
        spared = detours[high, high] - detours[low, high] - detours[high, low] + detours[low, low]
        door_to_door = (passing * steps).sum(axis=1) + detours[-1, -1] - spared.sum(axis=1)
        return Travel.two_way(
            single + self.across.single_command,
            between + self.across.travel_between,
            door_to_door + self.across.door_to_door,
        )
