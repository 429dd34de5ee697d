"""Stacks of lanes, in metres, as the design's rack rows."""

import math
from typing import Any

from designer.importing.drawing.sizes import WIDEST_PALLET, DesignSizes
from designer.importing.drawing.stacks import Stack
from designer.importing.found import own_flue
from designer.model.geometry import tidy_point
from designer.model.layout import Layout
from designer.model.rack_rows import Faces, RackRow
from designer.model.rack_sizes import first_level_over_tunnel, level_height_of

# In metres, for a design that does not give them.
USUAL_HEADROOM, _USUAL_LEVEL = 4.0, 1.7


def rows_of(stack: Stack, faces: Faces, layout: Layout, sizes: DesignSizes) -> list[RackRow]:
    """One row, or two where a stack is deeper on one side. None for a tunnel with no room above."""
    metres = layout.scale.metres
    start, end, own = _along(stack, layout, sizes)
    if stack.bays.is_tunnel:
        own["first_level"] = tunnel_level(layout)
        if own["first_level"] >= layout.racks.levels:
            return []

    def row(right: float, left: float, faces: Faces, deep: int) -> RackRow:
        aside = round((right + left) / 2 / metres, 6)
        first, last = ((ahead + 1j * aside) * stack.heading for ahead in (start, end))
        return RackRow(
            start=tidy_point((first.real, first.imag)),
            end=tidy_point((last.real, last.imag)),
            depth=round((left - right) / metres, 4),
            faces=faces,
            deep=None if deep == sizes.deep else deep,
            **own,
        )

    if faces != "both":
        return [row(stack.right, stack.left, faces, stack.deep)]
    half = stack.deep // 2
    if stack.deep % 2 == 0:
        if stack.flue is not None:
            own["flue"] = own_flue(stack.flue, layout)
        return [row(stack.right, stack.left, faces, half)]
    back = stack.right + (stack.left - stack.right) * half / stack.deep
    return [row(stack.right, back, "right", half), row(back, stack.left, "left", half + 1)]


def tunnel_level(layout: Layout) -> int:
    """The lowest level over a tunnel, counted from 0."""
    racks, metres = layout.racks, layout.scale.metres
    heights = {
        "tunnel_height": racks.tunnel_height or USUAL_HEADROOM / metres,
        "level_height": level_height_of(racks, metres) or _USUAL_LEVEL / metres,
    }
    return first_level_over_tunnel(racks.model_copy(update=heights))


def _along(stack: Stack, layout: Layout, sizes: DesignSizes) -> tuple[float, float, dict[str, Any]]:
    """Where the row starts and ends along its axis, in design units, and its own rack keys."""
    bays, metres = stack.bays, layout.scale.metres
    upright = sizes.upright / metres
    pitch = bays.pitch / metres
    own: dict[str, Any] = {}
    if bays.pitch != sizes.bay or bays.is_tunnel:
        beam = round(pitch - upright, 4)
        pitch = beam + upright
        own = {"beam_length": beam, "pallets_per_bay": _pallets_in(stack, layout, sizes)}
        if not upright and layout.racks.upright_width:
            own["upright_width"] = 0.0
        if beam / own["pallets_per_bay"] < layout.scale.pallet and layout.units != "pallet":
            own["pallet_width"] = math.floor(beam / own["pallets_per_bay"] * 1e4) / 1e4

    frames = stack.starts_on_frame + stack.ends_on_frame
    start = round(bays.start / metres + upright * (0.5 - stack.starts_on_frame), 6)
    length = bays.count * pitch + upright * (frames - 1)
    if upright and frames < 2:
        # Rows may not overlap, so one that shares a frame makes do with thinner uprights.
        spare = upright * (bays.count + frames - 2) + upright
        own["upright_width"] = math.floor(spare / (bays.count + 1) * 1e6) / 1e6
    return start, start + length, own


def guessed_pallets(stack: Stack, layout: Layout, sizes: DesignSizes) -> int | None:
    """A bay's pallets, if neither the plan nor the design's racks say how many it holds."""
    bays = stack.bays
    is_said = bays.pallets or layout.racks.beam_length or layout.racks.pallets_per_bay
    if is_said or not bays.is_drawn or bays.is_tunnel or bays.pitch <= WIDEST_PALLET:
        return None
    return _pallets_in(stack, layout, sizes)


def _pallets_in(stack: Stack, layout: Layout, sizes: DesignSizes) -> int:
    """As many as fit a bay, each with the room that it has in the design's own, or as are drawn."""
    pitch, drawn = stack.bays.pitch, stack.bays.pallets
    if stack.bays.is_tunnel and drawn:
        return drawn
    pallet = layout.scale.pallet * layout.scale.metres
    room = (sizes.bay - sizes.upright) / sizes.per_bay if layout.racks.pallets_per_bay else pallet
    return max(int((pitch - sizes.upright + 0.03) / room), drawn, 1)
