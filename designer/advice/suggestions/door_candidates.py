"""Changes to the doors, which are tried only if the user allows them."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from designer.advice.judge.promises import Appraisal
from designer.advice.suggestions.idea import Idea, IdeaKind, cheaper
from designer.model import edits
from designer.model.geometry import Floats, nearest_on, norm, sides_of, tidy_point
from designer.model.progress import Progress
from designer.model.site import Door, PDPoint
from designer.model.units import size_text
from designer.patterns.names import name_of
from designer.plan.checks.naming import few_listed

_PLACES_TRIED = 13


def changing_doors(now: Appraisal, progress: Progress) -> Iterator[Idea]:
    layout = now.layout
    table = layout.door_table
    doors: Sequence[PDPoint] = getattr(layout, table)
    if any(door.role != "both" for door in doors):
        shared = edits.changed(layout, {table: [dict(door) | {"role": "both"} for door in doors]})
        sentence = "Change the doors' roles, so that each takes pallets in and out."
        yield Idea(IdeaKind.SHARE_DOORS, sentence, shared)
    if not layout.is_study:
        yield from _sliding_doors(now, progress)
        return
    axis = "y" if all(door.x in (0, 1) and 0 < door.y < 1 for door in doors) else "x"
    shares = [getattr(door, axis) for door in doors]
    shift = 0.5 - (min(shares) + max(shares)) / 2
    moved = [
        dict(door) | {axis: round(share + shift, 12)}
        for door, share in zip(doors, shares, strict=True)
    ]
    noun = "P&D point" if len(doors) == 1 else "P&D points"
    sentence = f"Move the {noun} to the middle of the wall."
    yield Idea(IdeaKind.CENTRE_PD, sentence, edits.changed(layout, {table: moved}))


def _door_at(door: Door, place: Floats) -> dict[str, object]:
    x, y = tidy_point(place)
    return dict(door) | {"x": x, "y": y, "moved_from": None, "runs_to": None}


def _sliding_doors(now: Appraisal, progress: Progress) -> Iterator[Idea]:
    """Slides each wall's doors together, keeping their spacing, to where they cost least."""
    layout = now.layout
    if not layout.building.outline:
        return
    places = np.array([(door.x, door.y) for door in layout.doors])
    sides = sides_of(layout.building.outline)
    wall_of = norm(nearest_on(sides, places[:, None]) - places[:, None]).argmin(axis=1)
    wall_of[[door.inside for door in layout.doors]] = -1
    for wall in np.unique(wall_of[wall_of >= 0]):
        row = np.flatnonzero(wall_of == wall)
        start, end = sides[wall]
        best, moved_by = now, 0.0
        heading = (end - start) / math.dist(start, end)
        margin = 2 / layout.scale.metres
        along = (places[row] - start) @ heading
        least, most = margin - along.min(), math.dist(start, end) - margin - along.max()
        if least >= most:
            continue
        shifts = np.linspace(least, most, _PLACES_TRIED).round(1)
        for block in layout.blocks[:1]:  # A door that faces an aisle then still faces one.
            in_step = (shifts / block.aisles.pitch).round() * block.aisles.pitch
            shifts = np.union1d(shifts, in_step[(in_step >= least) & (in_step <= most)])
        for shift in shifts:
            changes = {
                f"doors.{door}": _door_at(layout.doors[door], places[door] + shift * heading)
                for door in row
            }
            if better := cheaper(edits.changed(layout, changes), best, now, progress):
                best = better
                moved_by = abs(shift)
        if best is not now:
            names = few_listed([name_of(layout, "doors", int(door)) for door in row])
            noun = "door" if len(row) == 1 else "doors"
            distance = size_text(moved_by, layout.units)
            sentence = f"Move {noun} {names} {distance} along the wall."
            yield Idea(IdeaKind.MOVE_DOORS, sentence, best.layout)
