"""Where a location list and racks that were drawn tell different stories."""

from typing import NamedTuple

import numpy as np
import shapely

from designer.importing.found import Doubt
from designer.model.geometry import Box, box_round
from designer.model.layout import Layout
from designer.model.rack_rows import DRAFTING_NOISE
from designer.model.units import counted, size_text
from designer.patterns.aisles import RackRuns

# A list gives no depths, and its places may be those of faces or of middles.
_SAME_PLACE_METRES = 0.7


class _Apart(NamedTuple):
    """Floor positions that stand where some other racks do not."""

    positions: int
    places: tuple[Box, ...]


class _Counts(NamedTuple):
    new: int
    old: int
    what: str
    likely_cause: str


def disagreements(
    before: Layout, old: RackRuns, new: RackRuns, is_list: bool, replaces: bool
) -> list[Doubt]:
    """Between the `old` racks of the design and the `new` ones, which join or replace them."""
    if not (len(old) and len(new)):
        return []
    reach = _SAME_PLACE_METRES / before.scale.metres
    source = "the list" if is_list else "the drawing"
    only_new, only_old = _apart(new, old, reach), _apart(old, new, reach)
    if replaces:
        text = f"The design's racks will be replaced by those of {source}."
        doubts = [Doubt(text)]
    elif (shared := _on_floor(new) - only_new.positions) > _on_floor(new) / 2:
        text = (
            f"The design has racks already where {source} has {counted(shared, 'floor position')}, "
            "so both would be counted. Replace its racks, or import into a design that has none."
        )
        doubts = [Doubt(text, (box_round(new.corners),))]
    else:  # Another part of the building.
        return []
    is_same_floor = not (only_new.positions or only_old.positions)
    is_only_drawn = not _has_levels(before, old)
    if replaces and is_list and is_same_floor and is_only_drawn and _on_floor(new) > _on_floor(old):
        text = (
            "They stand in the same places. A plan does not say how many pallets a bay holds, so "
            f"the list's {_on_floor(new):,} floor positions count, and not the {_on_floor(old):,}."
        )
        return [*doubts, Doubt(text), *_other_aisle_width(before, old, new)]
    if counts := _different_counts(old, new, is_list and not is_only_drawn):
        has, had, what, cause = counts
        text = f"They disagree: {source} has {counted(has, what)}, and the design {had:,}."
        if is_same_floor:
            text += f" The racks stand in the same places, so check the number of {cause}."
        doubts.append(Doubt(text, (box_round(new.corners),)))
    if only_new.positions:
        text = f"{counted(only_new.positions, 'floor position')} where the design has no racks."
        doubts.append(Doubt(f"{source.capitalize()} has {text}", only_new.places))
    if only_old.positions and replaces:
        text = f"{counted(only_old.positions, 'floor position')} where {source} has none"
        doubts.append(Doubt(f"The design has {text}. Those racks will go.", only_old.places))
    is_retraced = replaces and is_list and is_same_floor
    return doubts + (_other_aisle_width(before, old, new) if is_retraced else [])


def _other_aisle_width(site: Layout, old: RackRuns, new: RackRuns) -> list[Doubt]:
    """A plan often shows the frames, and loads overhang those."""
    was, now = (float(np.median(each.depth)) for each in (old, new))
    narrower = 2 * (now - was)
    if abs(narrower) < 2 * DRAFTING_NOISE / site.scale.metres:
        return []
    text = (
        f"A list does not give the depth of racks, so the aisles are now about "
        f"{size_text(round(abs(narrower), 2), site.units)} "
        f"{'narrower' if narrower > 0 else 'wider'} than they were drawn. "
        "If that is wrong, enter the pallet depth under Racks, and import the list again."
    )
    return [Doubt(text)]


def _has_levels(site: Layout, racks: RackRuns) -> bool:
    """Racks from a drawing have one level until somebody says otherwise."""
    return bool(site.locations.table or racks.levels.max() > 1)


def _different_counts(old: RackRuns, new: RackRuns, with_levels: bool) -> _Counts | None:
    if _on_floor(new) != _on_floor(old):
        return _Counts(_on_floor(new), _on_floor(old), "floor position", "pallets in a bay")
    if with_levels and new.positions != old.positions:
        return _Counts(new.positions, old.positions, "pallet position", "levels")
    return None


def _on_floor(racks: RackRuns) -> int:
    runs = racks.on_floor
    return int((runs.bays * runs.rows).sum())


def _apart(racks: RackRuns, others: RackRuns, reach: float) -> _Apart:
    runs = racks.on_floor
    run = np.repeat(np.arange(len(runs)), runs.bays)
    bay = np.arange(len(run)) - (np.cumsum(runs.bays) - runs.bays)[run]
    width = runs.bay_width[run]
    corners = runs.pieces(run, bay * width, (bay + 1) * width)
    tree = shapely.STRtree(shapely.polygons(others.corners))
    is_apart = np.ones(len(run), dtype=bool)
    is_apart[tree.query(shapely.points(corners.mean(axis=1)), "dwithin", reach)[0]] = False
    places = [box_round(corners[is_apart & (run == each)]) for each in np.unique(run[is_apart])]
    return _Apart(int(runs.rows[run[is_apart]].sum()), tuple(places))
