"""Solid blocks of deep lanes, whose even spacing both ways does not show how their rows run."""

from collections.abc import Sequence

import numpy as np
import scipy

from designer.importing.table.groups import clusters, combined, linked_groups, members
from designer.model.geometry import Complexes, Ints, as_pairs

# In metres. Places nearer than this have no aisle between them.
_TOUCHING = 1.75
_DEEPEST_LIKELY = 10


def with_lanes_across(
    places: Complexes,
    headings: Complexes,
    heading: Ints,
    bays: Sequence[str],
    tolerance: float,
) -> tuple[Complexes, Ints]:
    """The headings and each place's, with a block turned if its lanes were taken for its rows.

    The places are those of stacks, in metres, and `bays` has the aisle and bay in each one's code.
    """
    pairs = scipy.spatial.KDTree(as_pairs(places)).query_pairs(_TOUCHING, output_type="ndarray")
    pairs = pairs[heading[pairs[:, 0]] == heading[pairs[:, 1]]]
    bay = np.unique(bays, return_inverse=True)[1]
    heading = heading.copy()
    for block in members(linked_groups(len(places), *pairs.T)):
        own = headings[heading[block[0]]]
        if not _runs_along_lanes(places[block] / own, bay[block], tolerance):
            continue
        askew = np.abs((headings / own).real)
        if askew.min() * np.abs(places[block] - places[block].mean()).max() > tolerance:
            headings, askew = np.append(headings, 1j * own), np.append(askew, 0)
        heading[block] = askew.argmin()
    return headings, heading


def _runs_along_lanes(turned: Complexes, bay: Ints, tolerance: float) -> bool:
    """If each line is one bay of the codes, or the block is far deeper than it is long."""
    line = clusters(turned.imag, tolerance)
    lines, length = line.max() + 1, np.bincount(line).max()
    if lines <= 2 or length < 2:
        return False
    is_a_bay_a_line = combined(line, bay).max() + 1 == lines == len(np.unique(bay))
    return bool(is_a_bay_a_line or lines > max(2 * length, _DEEPEST_LIKELY))
