"""A table of location codes with their coordinates."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from designer.files.history.coordinates import coordinates_of
from designer.files.history.guess import Guess
from designer.files.history.levels import levels_of
from designer.files.history.names import names_in, some_of
from designer.files.history.place_columns import (
    choose_coordinates,
    choose_level,
    choose_table_codes,
)
from designer.files.history.questions import Question, Unreadable
from designer.files.history.roles import LOCATION, POINT, TABLE_ROLES, X, Y
from designer.files.table import Records
from designer.files.text import naming
from designer.model.codes import CodeTable
from designer.model.errors import InputError, quoted
from designer.model.geometry import Flags, Floats, norm, point, size_of
from designer.model.history_reading import LocationReading
from designer.model.progress import Progress, ignore_progress
from designer.model.quantities import LONGEST_NAME, MOST_LISTED_CODES
from designer.model.units import counted, place_text, size_text
from designer.plan.floor_plan import FloorPlan
from designer.plan.locations.code_book import Addresses
from designer.plan.locations.pallet_places import at_racks
from designer.work.matching import has_level, missing_levels_text

# Docks and yards may lie a little outside the walls.
_METRES_OUTSIDE = 5.0


@dataclass(frozen=True, eq=False)
class ReadLocations:
    """`reading` is complete. The flags go with the table's codes. Warnings are in `records`."""

    codes: CodeTable
    is_at_rack: Flags
    has_level: Flags
    reading: LocationReading
    records: Records
    questions: list[Question]


def read_locations(
    plan: FloorPlan,
    reading: LocationReading,
    progress: Progress = ignore_progress,
    wanted: Collection[str] = (),
) -> ReadLocations:
    """Reads `reading.file`. `wanted` are codes of a history, which help to find the column."""
    path = Path(reading.file)
    with naming(path):
        guess = Guess(path, TABLE_ROLES, reading, progress)
    with guess.explaining(path):
        guess.take_named()
        choose_coordinates(guess, plan)
        choose_table_codes(guess, plan, wanted)
        choose_level(guess)
        known = ", ".join(map(quoted, guess.headings[:30]))
        if not ({X, Y, POINT} & set(guess.chosen)):
            problem = (
                f"needs columns x and y, or one that holds both, like [19.5, 21]: it has {known}"
            )
            raise Unreadable(problem, "columns.x")
        if LOCATION not in guess.chosen:
            problem = f"has no column that looks like the location: choose among {known}"
            raise Unreadable(problem, "columns.location")
        return _read(guess, guess.records(progress), plan, reading)


def _read(
    guess: Guess, records: Records, plan: FloorPlan, reading: LocationReading
) -> ReadLocations:
    records.leave_out(names_in(records, LOCATION)[0] < 0, "no location")
    where = coordinates_of(records, reading, plan)
    places = where.points
    levels = levels_of(records, plan, where, places)
    code, names = names_in(records, LOCATION)
    is_blank = np.isnan(places[:, 0]) | np.isnan(places[:, 1])
    margin = _METRES_OUTSIDE / plan.site.scale.metres
    low, high = np.reshape(plan.bounds, (2, 2))
    is_outside = ((places < low - margin) | (places > high + margin)).any(axis=1) & ~is_blank
    is_told = bool(reading.units or reading.scale)
    if is_outside.any() and is_outside[~is_blank].mean() >= (1 if is_told else 0.5):
        raise _wrong_units(plan, places[~is_blank], places[is_outside][0])
    for rows, fault in (
        (where.is_unsurveyed, "at 0, 0, where there is no rack"),
        (is_outside, "outside the building"),
    ):
        if rows.any():
            records.warnings.append(
                f"Left out {counted(int(rows.sum()), 'place')} {fault}: "
                f"{some_of([names[each] for each in code[rows][:9]])}."
            )
    records.leave_out(is_blank, "no coordinates")
    records.leave_out(is_outside[~is_blank], "outside the building")
    kept = ~(is_blank | is_outside)
    places, levels, code = places[kept], levels[kept], code[kept]
    _, first, same = np.unique(code, return_index=True, return_inverse=True)
    if (is_moved := norm(places - places[first][same]) > 1e-6).any():
        problem = (
            f"{quoted(names[code[is_moved.argmax()]])} has other coordinates in an earlier row"
        )
        raise Unreadable(str(records.fault(LOCATION, is_moved, problem)), "columns.location")
    if not 0 < len(first) <= MOST_LISTED_CODES:
        raise InputError(f"must have from 1 to {MOST_LISTED_CODES:,} codes with coordinates")
    codes = tuple(names[each][:LONGEST_NAME] for each in code[first].tolist())
    places, levels = places[first].round(9), levels[first]
    is_at_rack = at_racks(plan, places)
    if len(away := np.flatnonzero(~is_at_rack)):
        records.warnings.append(
            f"No rack stands at {len(away):,} of {counted(len(codes), 'place')}, like "
            f"{quoted(codes[away[0]])} at {place_text(point(places[away[0]]))}. Check the units "
            "and the offset."
        )
    is_built = has_level(plan, Addresses(places, levels, levels < 0))
    if len(missing := np.flatnonzero(~is_built)):
        records.warnings.append(
            f"{missing_levels_text(plan, levels[missing])}, which the table gives for "
            f"{counted(len(missing), 'place')}, like {quoted(codes[missing[0]])}. No stock is "
            "moved to those."
        )
    x, y = map(tuple, places.T.tolist())
    table = CodeTable(code=codes, x=x, y=y, level=tuple(levels.tolist()))
    settled = guess.settled(reading).changed({"units": where.units})
    questions = [*guess.questions, *where.questions]
    return ReadLocations(table, is_at_rack, is_built, settled, records, questions)


def _wrong_units(plan: FloorPlan, places: Floats, example: Floats) -> Unreadable:
    sides = " by ".join(size_text(side, plan.units) for side in size_of(plan.bounds))
    problem = (
        f"has coordinates far outside the building, like ({example[0]:g}, {example[1]:g}). The "
        f"building is {sides}: check the units, the scale and the offset"
    )
    return Unreadable(problem, "units", places)
