"""Neighbouring aisles gathered into rectangles, each of which becomes a block."""

from typing import NamedTuple

import numpy as np

from designer.advice.filling.lining_up import FEWEST_BAYS, LinedUp, bays_in
from designer.model.geometry import HAIR
from designer.model.racks import Racks

_MOST_PATCHES = 24
# One more block must gain this share of all the bays, so that a slanting wall gets few steps.
_WORTH_A_BLOCK = 0.012
# Nobody would build a smaller share of the racks as an island by itself.
_LEAST_SHARE = 0.06


class Patch(NamedTuple):
    """So many aisles from x = `left`, whose racks may run from y = `front` to `back`."""

    left: float
    aisles: int
    front: float
    back: float


def patches_of(lined: LinedUp, racks: Racks) -> list[Patch]:
    least_gain = max(_WORTH_A_BLOCK * bays_in(lined.spans.length, racks).sum(), FEWEST_BAYS - 0.5)
    found = [each for chain in _chains(lined) for each in _split(lined, chain, racks, least_gain)]
    found.sort(key=size_of_patch, reverse=True)
    least = _LEAST_SHARE * sum(map(size_of_patch, found))
    kept = [each for each in found if size_of_patch(each) >= least or _adjoins(each, found, lined)]
    return sorted(kept[:_MOST_PATCHES])


def size_of_patch(patch: Patch) -> float:
    return patch.aisles * (patch.back - patch.front)


def _adjoins(patch: Patch, others: list[Patch], lined: LinedUp) -> bool:
    """Whether it stands beside another patch for most of its length."""
    pitch = lined.filling.pitch
    return any(
        abs(each.left - patch.left + (each.aisles - patch.aisles) * pitch / 2)
        < (each.aisles + patch.aisles + 2) * pitch / 2
        and min(each.back, patch.back) - max(each.front, patch.front)
        > (patch.back - patch.front) / 2
        for each in others
        if each is not patch
    )


def _chains(lined: LinedUp) -> list[list[int]]:
    """Spans that lie side by side, one in each aisle. The greatest overlaps are joined first."""
    spans = lined.spans
    x = lined.centres[spans.edge]
    shared = np.minimum(spans.end[:, None], spans.end) - np.maximum(
        spans.start[:, None], spans.start
    )
    left, right = np.nonzero((np.abs(x - x[:, None] - lined.filling.pitch) < HAIR) & (shared > 0))
    following: dict[int, int] = {}
    followers: set[int] = set()
    for pair in np.argsort(-shared[left, right], kind="stable").tolist():
        if left[pair] not in following and right[pair] not in followers:
            following[int(left[pair])] = int(right[pair])
            followers.add(int(right[pair]))
    chains = [[span] for span in range(len(spans)) if span not in followers]
    for chain in chains:
        while chain[-1] in following:
            chain.append(following[chain[-1]])
    return chains


def _split(lined: LinedUp, chain: list[int], racks: Racks, least_gain: float) -> list[Patch]:
    """The best way to cut a chain into patches, by dynamic programming from its left."""
    spans = lined.spans[np.array(chain)]
    lefts = lined.centres[spans.edge] - lined.filling.pitch / 2
    worth = np.zeros(len(chain) + 1)
    best: list[list[Patch]] = [[]]
    for last in range(len(chain)):
        # Index k is for a patch of k + 1 aisles that ends with this one.
        front = np.maximum.accumulate(spans.start[last::-1])
        back = np.minimum.accumulate(spans.end[last::-1])
        bays = bays_in(back - front, racks)
        gains = np.arange(1, last + 2) * bays * (bays >= FEWEST_BAYS) - least_gain + worth[last::-1]
        k = last - int(gains[::-1].argmax())
        patch = Patch(float(lefts[last - k]), k + 1, float(front[k]), float(back[k]))
        best.append([*best[last - k], patch] if gains[k] > worth[last] else best[last])
        worth[last + 1] = max(gains[k], worth[last])
    return best[-1]
