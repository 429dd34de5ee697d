"""Lanes that stand one behind another, with no aisle between."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from designer.importing.drawing.bays import Bays
from designer.importing.drawing.sizes import WIDEST_FLUE, WIDEST_PALLET, DesignSizes
from designer.importing.drawing.straight_lines import bands
from designer.model.geometry import Complexes, Flags


@dataclass(frozen=True)
class Stack:
    """The same `bays` in each of its lanes, from `right` to `left` of the axis of their lane.

    `starts_on_frame` and `ends_on_frame` are false where that frame belongs to the next stack.
    `flue` is the clear gap down its middle, if the drawing shows one.
    """

    bays: Bays
    right: float
    left: float
    deep: int  # Pallets, from one side to the other.
    lane_depth: float
    starts_on_frame: bool = True
    ends_on_frame: bool = True
    flue: float | None = None

    @property
    def heading(self) -> complex:
        return self.bays.lane.heading

    @property
    def corners(self) -> Complexes:
        """Along its right side, and back along its left."""
        ahead = np.array([self.bays.start, self.bays.end])[[0, 1, 1, 0]]
        aside = np.array([self.right, self.right, self.left, self.left])
        corners: Complexes = (ahead + 1j * aside) * self.heading
        return corners


def stacks_of(lanes: list[list[Bays]], sizes: DesignSizes) -> list[Stack]:
    """`lanes` has the stretches of each lane of one clump."""
    stretches = [bays for lane in lanes for bays in lane]
    if not stretches:
        return []
    owners = [owned for lane in lanes for owned in _frames_owned(lane)]
    ends = np.array([(bays.start, bays.end) for bays in stretches])
    abreast: dict[tuple[tuple[bool, bool], object], list[Bays]] = defaultdict(list)
    for bays, owned, is_flue, *place in zip(
        stretches,
        owners,
        _are_flues(stretches),
        bands(ends[:, 0], 0.12),
        bands(ends[:, 1], 0.12),
        strict=True,
    ):
        if is_flue:
            continue
        abreast[owned, (bays.lane.heading, bays.count, bays.is_tunnel, *place)].append(bays)

    stacks = []
    for (owned, _), group in abreast.items():
        group.sort(key=lambda bays: bays.lane.at)
        chain = group[:1]
        for bays in group[1:]:
            last, lane = chain[-1].lane, bays.lane
            gap = lane.at - last.at - (lane.depth + last.depth) / 2
            if gap > WIDEST_FLUE or abs(lane.depth - last.depth) > 0.25 * lane.depth:
                stacks.append(_stack(chain, owned, sizes))
                chain = []
            chain.append(bays)
        stacks.append(_stack(chain, owned, sizes))
    return stacks


def _are_flues(stretches: list[Bays]) -> Flags:
    """Those squeezed between two much deeper racks, whose beams make a ladder of the gap."""
    heading = np.array([bays.lane.heading for bays in stretches])
    at, depth, start, end = np.array(
        [(bays.lane.at, bays.lane.depth, bays.start, bays.end) for bays in stretches]
    ).T
    are_flues = np.zeros(len(stretches), dtype=bool)
    for own in np.flatnonzero((depth <= WIDEST_FLUE) & (depth < 0.6 * depth.max())).tolist():
        middle, aside = (start[own] + end[own]) / 2, at - at[own]
        is_beside = (heading == heading[own]) & (start < middle) & (middle < end)
        is_beside &= (depth[own] < 0.6 * depth) & (np.abs(aside) < (depth + depth[own]) / 2 + 0.02)
        are_flues[own] = (aside[is_beside] < 0).any() and (aside[is_beside] > 0).any()
    return are_flues


def _frames_owned(lane: list[Bays]) -> list[tuple[bool, bool]]:
    """Whether each stretch has its first and last frames. A shared one goes to the longer."""
    ranks = [(not bays.is_tunnel, bays.count, -number) for number, bays in enumerate(lane)]
    none = (False, 0, 0)
    return [
        (rank > before, rank > after)
        for rank, before, after in zip(ranks, [none, *ranks], [*ranks[1:], none], strict=False)
    ]


def _stack(chain: list[Bays], owned: tuple[bool, bool], sizes: DesignSizes) -> Stack:
    first, last = chain[0].lane, chain[-1].lane
    right, left = first.at - first.depth / 2, last.at + last.depth / 2
    deep = sum(sizes.pallets_deep(bays.lane.depth) for bays in chain)
    lane_depth = sum(bays.lane.depth for bays in chain) / deep
    # Pallet racks are never half a pallet deep: that is one rack with its centre line drawn.
    if deep == 2 and sizes.pallets_deep(left - right) == 1 and chain[0].pitch > WIDEST_PALLET:
        deep, lane_depth = 1, left - right
    # Where the frames are drawn, the loads stand out beyond them.
    is_frame = abs(lane_depth - sizes.frame_depth) < 0.03 or (
        len(chain) == 1 and abs(left - right - _over_frames(deep, sizes)) < 0.03
    )
    overhang = is_frame * (sizes.load_depth - sizes.frame_depth) / 2
    flue = _flue(chain, left - right + 2 * overhang, deep, overhang, sizes)
    return Stack(chain[0], right - overhang, left + overhang, deep, lane_depth, *owned, flue)


def _flue(
    chain: list[Bays], depth: float, deep: int, overhang: float, sizes: DesignSizes
) -> float | None:
    """The gap between the middle lanes' loads, or else what one outline has to spare."""
    if len(chain) % 2 == 0:
        near, far = chain[len(chain) // 2 - 1].lane, chain[len(chain) // 2].lane
        return far.at - near.at - (near.depth + far.depth) / 2 - 2 * overhang
    spare = depth - deep * sizes.load_depth - (deep - 2) * sizes.flue
    return spare if spare > 0 else None


def _over_frames(deep: int, sizes: DesignSizes) -> float:
    return (deep - 1) * (sizes.load_depth + sizes.flue) + sizes.frame_depth
