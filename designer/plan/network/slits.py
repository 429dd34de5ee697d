"""Gaps between solid things that are narrower than the truck."""

import numpy as np
import shapely
from shapely import STRtree
from shapely.geometry.base import BaseGeometry

from designer.model.geometry import (
    HAIR,
    Floats,
    cross_product,
    dot_product,
    left_of,
    nearest_on,
    norm,
)
from designer.plan.solids import Shapes


def sides_and_corners(
    shapes: Shapes | BaseGeometry, are_floor: bool = False
) -> tuple[Floats, Floats, Floats]:
    """The (N, 2, 2) sides of polygons, their (C, 2) corners that jut into the floor, and the
    (C, 2, 2) directions in which the two faces lead away from each corner.

    The polygons are solid with floor round them, or the opposite if they `are_floor`.
    """
    polygons = shapely.normalize(shapely.remove_repeated_points(shapely.get_parts(shapes)))
    places, ring = shapely.get_coordinates(shapely.get_rings(polygons), return_index=True)
    start = np.flatnonzero(ring[:-1] == ring[1:])
    # A ring's last place repeats its first.
    last_side = ring.searchsorted(ring[start], "right") - 2
    before = np.where(ring.searchsorted(ring[start]) == start, last_side, start - 1)
    faces = np.stack([places[before], places[start + 1]], axis=1) - places[start, None]
    faces /= norm(faces)[..., None]
    juts = cross_product(faces[:, 0], faces[:, 1]) * (-1 if are_floor else 1) > 1e-4
    return np.stack([places[start], places[start + 1]], axis=1), places[start[juts]], faces[juts]


def slits_between(solids: Shapes | BaseGeometry, truck_width: float) -> Floats:
    """(S, 2, 2) lines across the gaps that are too narrow. No truck can cross one.

    A gap is narrowest at a corner, so each line runs from a corner to the side that faces it.
    """
    sides, corners, faces = sides_and_corners(solids)
    tree = STRtree(shapely.linestrings(sides))
    corner, side = tree.query(shapely.points(corners), "dwithin", truck_width - 16 * HAIR)
    start, faces = corners[corner], faces[corner]
    across = nearest_on(sides[side], start) - start
    leads_outward = dot_product(faces, across[:, None]).max(axis=1) < HAIR
    # Each is set just into its gap, so that a door at the narrowest place is on one side of it.
    into_gap = np.where(cross_product(across, faces.sum(axis=1)) > 0, HAIR, -HAIR)
    start = start + left_of(across) * (into_gap / norm(across).clip(HAIR))[:, None]
    is_slit = leads_outward & (norm(across) > 10 * HAIR)
    slits: Floats = np.stack([start, start + across], axis=1)[is_slit]
    return slits


def pinching_columns(
    columns: Shapes, all_columns: STRtree, solid: BaseGeometry, truck_width: float
) -> Shapes:
    """The columns that a truck cannot steer round, because two other things stand too near."""
    reach = shapely.buffer(columns, truck_width - 16 * HAIR, quad_segs=4)
    others = np.bincount(all_columns.query(reach, "intersects")[0], minlength=len(columns)) - 1
    shapely.prepare(solid)
    near = shapely.intersects(solid, reach)
    others[near] += shapely.get_num_geometries(shapely.intersection(solid, reach[near]))
    pinching: Shapes = columns[others > 1]
    return pinching
