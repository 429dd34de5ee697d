"""Where trucks that stand still are drawn. In the simulation, several can be on one spot."""

from dataclasses import replace

import numpy as np

from designer.model.geometry import Floats, Ints, left_of, norm, size_of
from designer.plan.floor_plan import FloorPlan
from designer.simulation.fleet.playback import Doing, Poses

_IN_A_LINE = 3


def parked_at_doors(poses: Poses, plan: FloorPlan, length: float) -> Poses:
    """Trucks at a door stand square to it, in lines, with those that have a job in front."""
    doors = plan.network.points(plan.doors.spots)
    outwards = (doors - np.reshape(plan.bounds, (2, 2)).mean(axis=0)) / size_of(plan.bounds)
    facing = np.where(outwards > 0, 1.0, -1.0) * np.eye(2)[np.abs(outwards).argmax(axis=1)]
    standing = np.flatnonzero(np.isin(poses.doing, (Doing.IDLE, Doing.HANDLING)))
    gaps = norm(poses.places[standing, None] - doors)
    is_there = gaps.min(axis=1) < 1e-3 * length
    truck, door = standing[is_there], gaps.argmin(axis=1)[is_there]
    order = np.lexsort((poses.doing[truck] == Doing.IDLE, door))
    truck, door = truck[order], door[order]
    line, place_in_line = np.divmod(np.arange(len(door)) - np.searchsorted(door, door), _IN_A_LINE)
    aside = (line + 1) // 2 * np.where(line % 2, 0.65, -0.65)
    back = 0.7 + 1.15 * place_in_line
    shift = aside[:, None] * left_of(facing[door]) - back[:, None] * facing[door]
    places, headings = poses.places.copy(), poses.headings.copy()
    places[truck], headings[truck] = doors[door] + length * shift, facing[door]
    return replace(poses, places=places, headings=headings)


def queues(poses: Poses, length: float) -> tuple[Ints, Ints]:
    """One waiting truck for each junction that has any, and how many wait there."""
    waiting = np.flatnonzero(poses.doing == Doing.WAITING)
    spots: Floats = np.round(poses.places[waiting] * 10 / length)
    _, first, counts = np.unique(spots @ (1, 1j), return_index=True, return_counts=True)
    return waiting[first], counts
