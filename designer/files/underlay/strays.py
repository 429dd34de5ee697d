"""Finding stray lines, which lie so far from a plan that showing them would shrink it to a dot."""

import numpy as np

from designer.model.geometry import Flags, Floats

# Distances in widths of the plan. Lines beyond _FAR are stray if their total length is small.
# Lines beyond _VERY_FAR are stray if they are fewer than the plan's.
_FAR, _VERY_FAR = 20, 1000
_LITTLE = 0.25  # Of the length of the plan's lines.
_MOST_ROUNDS = 10


def near_the_plan(ends: Floats) -> Flags:
    """Which of the (S, 2, 2) segments to keep. The farthest group of strays goes first."""
    is_near = np.ones(len(ends), dtype=bool)
    for _ in range(_MOST_ROUNDS):
        kept = ends[is_near]
        lengths = np.linalg.norm(kept[:, 1] - kept[:, 0], axis=1)
        if not lengths.any():
            break
        # Find the centre both by length and by count. A stray circle can have more segments than
        # a plain building, and one stray line can be longer than all its walls.
        for weights in (lengths, np.ones(len(kept))):
            centre = np.quantile(
                kept.mean(axis=1), 0.5, axis=0, weights=weights, method="inverted_cdf"
            )
            is_stray = _farthest_strays(kept, lengths, centre)
            if is_stray.any():
                is_near[is_near] = ~is_stray
                break
        else:
            break
    return is_near


def _farthest_strays(ends: Floats, lengths: Floats, centre: Floats) -> Flags:
    """Sorts the segments by distance from `centre`, and flags those beyond the last wide gap."""
    reach = np.abs(ends - centre).max(axis=(1, 2))
    order = np.argsort(reach)
    low = np.minimum.accumulate(ends[order].min(axis=1))
    high = np.maximum.accumulate(ends[order].max(axis=1))
    # The middle of a long stray line is far from everything, and must not split the plan.
    width = np.maximum((high - low).max(axis=1), reach[order])[:-1]
    next_reach = reach[order][1:]
    inner_length = np.cumsum(lengths[order])[:-1]
    outer_length = lengths.sum() - inner_length
    inner_count = np.arange(1, len(ends))

    is_little_and_far = (next_reach > _FAR * width) & (outer_length < _LITTLE * inner_length)
    is_few_and_very_far = (next_reach > _VERY_FAR * width) & (inner_count > len(ends) / 2)
    # Walls round a small, busy detail are far from it too, but run twice across the drawing.
    could_be_walls = outer_length > 1.5 * np.linalg.norm(high[-1] - low[-1])
    has_area = (high - low).min(axis=1)[:-1] > 0
    cuts = np.flatnonzero((is_little_and_far | is_few_and_very_far) & has_area & ~could_be_walls)
    is_stray = np.zeros(len(ends), dtype=bool)
    if len(cuts):
        is_stray[order[cuts[-1] + 1 :]] = True
    return is_stray
