"""The equations of Pohl, Meller and Gue (2008), corrected as docs/reference/layouts.md lists.

Symbols are theirs: n aisles of length L at pitch a, cross aisles 2v wide, total length T = nL,
and the middle aisle at share alpha of L.
"""

import math

import numpy as np
from shapely import Polygon

from designer.model.geometry import HAIR
from designer.model.layout import Layout
from designer.model.patterns import fan_of
from designer.model.presets import Preset, preset_of
from designer.patterns.frame import Frame
from designer.plan.study import has_dock_aisle
from designer.travel.expectation import Travel


def travel(
    preset: Preset, n: int, L: float, a: float, v: float, alpha: float = 0.5
) -> Travel[float]:
    """`alpha` applies to B alone: A has no middle aisle and C has it in the centre."""
    sideways = a * n / 2 if n % 2 == 0 else a * (n * n - 1) / (2 * n)
    if preset == "A":
        single = L + 2 * v + sideways
        same_aisle = L / 3
        other_aisle = 2 * L / 3 + 2 * v
    else:
        if preset == "B":
            single = L + (6 - 4 * alpha) * v + sideways
        else:
            single = L / 2 + 2 * v + a * n
            alpha = 0.5
        same_aisle = L / 3 + 4 * alpha * (1 - alpha) * v
        other_aisle = (alpha * alpha - alpha + 2 / 3) * L + 2 * v
    between = (same_aisle + (n - 1) * other_aisle) / n + a * (n * n - 1) / (3 * n)
    return Travel.two_way(single, between, 0.0)


def best_position(n: int, L: float, v: float) -> float | None:
    """α* of Layout B, or None where travel keeps falling all the way to the back."""
    denominator = (n - 1) * L - 4 * v
    if denominator <= 0:
        return None
    alpha = 0.5 + 2 * v * n / denominator
    return alpha if alpha < 1 else None


def best_count_single(preset: Preset, T: float, a: float) -> float:
    """The real-valued n* of equations (11) and (12)."""
    return math.sqrt(T / (2 * a) if preset == "C" else 2 * T / a)


def best_count_dual(preset: Preset, T: float, a: float, v: float) -> float | None:
    """The real-valued n*: the greatest root of the cubic, or None if it has no positive one."""
    cubic = {
        "A": (5 * a, 0, 2 * a - 10 * T + 12 * v, 4 * T),
        "B": (10 * a, 0, 4 * a - 17 * T + 12 * v, 2 * T),
        "C": (16 * a, 0, 4 * a - 11 * T + 12 * v, 2 * T),
    }[preset]
    roots = [root.real for root in np.roots(cubic) if abs(root.imag) < 1e-9 and root.real > 0]
    return float(max(roots)) if roots else None


def assumptions_broken(layout: Layout) -> list[str]:
    """What the paper assumes that is not so in this layout."""
    if not (block := layout.lone_block):
        return ["one block of equal aisles"]
    racks = layout.racks_of(block.racks)
    holds = {
        "one central P&D point": _is_central(layout),
        "random storage": layout.storage.policy == "random",
        "parallel two-way aisles": not (fan_of(block) or block.aisles.one_way),
        "a clear floor": not (layout.obstacles or layout.columns or _is_cut_by_walls(layout)),
        "no staging or dock aisle": not (
            layout.building.staging_depth or has_dock_aisle(layout) or layout.drawn_aisles
        ),
        "pallets reached from the aisle": not racks.drive_in,
        "racks that fill each aisle evenly": not (racks.beam_length or racks.tunnel_height),
    }
    return [assumption for assumption, true in holds.items() if not true]


def _is_central(layout: Layout) -> bool:
    if layout.is_study:
        return all((each.x, each.y) == (0.5, 0.0) for each in layout.pd_points)
    frame = Frame(layout.blocks[0])
    centre = frame.to_site((frame.width / 2, 0 if frame.turned else frame.cross_centres[0]))
    return all(math.dist((door.x, door.y), centre) < 1e-7 for door in layout.doors)


def _is_cut_by_walls(layout: Layout) -> bool:
    if not (outline := layout.building.outline):
        return False
    return not Polygon(outline).buffer(HAIR).covers(Polygon(Frame(layout.blocks[0]).corners))


def case_of(layout: Layout) -> Preset | None:
    """Which of the paper's equations describe this layout exactly, if any do."""
    preset = preset_of(layout.lone_block)
    off_centre = preset == "C" and layout.blocks[0].cross_aisles.positions != (0.5,)
    return preset if not (assumptions_broken(layout) or off_centre) else None
