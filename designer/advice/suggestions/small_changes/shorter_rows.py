"""Fewer bays at the ends of rows, furthest from the doors first. No other bay moves."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from designer.advice.suggestions.small_changes.longer_rows import End, ends_of, with_longer_block
from designer.advice.suggestions.small_changes.standing_runs import StandingRuns
from designer.editing.rows.shaping import with_holes_kept
from designer.model import edits
from designer.model.geometry import Flags, Ints, tidy_point
from designer.model.layout import Layout


def shorter_rows(standing: StandingRuns, alike: Ints, spare: int) -> Iterator[Layout]:
    """Designs that lose up to `spare` positions from one line of ends. Each run keeps a bay."""
    runs = standing.runs
    per_bay = runs.per_beam * runs.rows * runs.levels
    may_shrink = (runs.bays > 1) & ~_carries_another(standing)
    ends = ends_of(standing, alike[may_shrink[alike]])
    for end in sorted(ends, key=lambda each: -_from_the_doors(standing, each).mean()):
        if not _is_far(standing, end):
            continue
        things = [standing.things[run] for run in end.runs.tolist()]
        chosen = np.ones(len(things), dtype=bool)
        bays = min(spare // int(per_bay[end.runs].sum()), int(runs.bays[end.runs].min()) - 1)
        if not bays:  # Too few are spare for the whole line, so its furthest part loses one bay.
            bays, chosen = 1, ~chosen
            for furthest in np.argsort(-_from_the_doors(standing, end)).tolist():
                more = chosen | np.array([thing == things[furthest] for thing in things])
                if per_bay[end.runs[more]].sum() > spare:
                    break
                chosen = more
        if chosen.any():
            own = End(end.runs[chosen], end.face[chosen], end.back[chosen], end.outward[chosen])
            yield _cut_back(standing, own, bays)


def _from_the_doors(standing: StandingRuns, end: End) -> np.ndarray:
    return np.asarray(np.abs(end.face - standing.middle_of_doors))


def _is_far(standing: StandingRuns, end: End) -> bool:
    other = end.face - end.outward * standing.runs.length[end.runs]
    nearer = np.abs(other - standing.middle_of_doors).mean()
    return bool(nearer <= _from_the_doors(standing, end).mean() + standing.noise)


def _carries_another(standing: StandingRuns) -> Flags:
    """Whether each run has upper levels that are a row of their own."""
    runs = standing.runs
    above = shapely.multipoints(runs.corners[runs.first_level > 0].mean(axis=1))
    return np.asarray(shapely.intersects(shapely.polygons(runs.corners), above))


def _cut_back(standing: StandingRuns, end: End, bays: int) -> Layout:
    site, runs = standing.site, standing.runs
    table, index = standing.things[end.runs[0]]
    if table == "blocks":
        return with_longer_block(site, index, complex(end.outward[0]), -bays)
    changes: dict[str, Any] = {}
    for run, outward in zip(end.runs.tolist(), end.outward, strict=True):
        key, less = standing.key_of(run), bays * float(runs.bay_width[run] * runs.per_beam[run])
        thing = getattr(site, table)[standing.things[run][1]]
        at_start = (outward / complex(*thing.heading)).real < 0
        if table == "rack_rows":
            tip = complex(*(thing.start if at_start else thing.end)) - less * outward
            changes[f"{key}.{'start' if at_start else 'end'}"] = tidy_point((tip.real, tip.imag))
        else:
            own = edits.value_of(site, key)
            changes[f"{key}.length"] = round(own.length - less, 9)
            changes[f"{key}.offset"] = round(own.offset + less * at_start, 9)
    return with_holes_kept(site, edits.changed(site, changes))
