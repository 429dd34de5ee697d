"""A table of locations in, rack rows and their codes out."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from designer.files.history.coordinates import UNIT_NAMES
from designer.files.history.names import some_of
from designer.files.history.questions import Unreadable
from designer.files.history.roles import POINT, X, Y
from designer.files.points import unit_in
from designer.files.table import Records
from designer.files.text import naming
from designer.importing.found import Doubt, Found
from designer.importing.table.code_parts import (
    MOST_PARTS,
    CodeParts,
    PartRole,
    UnreadableCodes,
    split_codes,
)
from designer.importing.table.columns import (
    Listed,
    check_length,
    choose_columns,
    left_out,
    opened_table,
    read_listed,
)
from designer.importing.table.faces import Face
from designer.importing.table.floor_spots import coded_floor_spots, surveyed_floor_spots
from designer.importing.table.groups import clusters, natural_key
from designer.importing.table.levels import LEAST_RISE, MOST_RISE, named_levels, own_rise
from designer.importing.table.rows import (
    back_to_back,
    in_shared_sizes,
    incomplete_lanes,
    kept_apart,
    rack_row,
    site_bay,
)
from designer.importing.table.runs import Run, runs_of, spread_out
from designer.importing.table.side_by_side import SAME_PLACE, SIDES, Sides, side_by_side
from designer.importing.table.surveyed import Survey, survey_of, surveyed_faces
from designer.model.codes import CodeTable
from designer.model.errors import InputError, quoted
from designer.model.geometry import Box, Complexes, Ints, as_complex
from designer.model.history_reading import TableReading, TableUnits
from designer.model.layout import Layout
from designer.model.progress import Progress, ignore_progress, part_of
from designer.model.quantities import (
    MOST_LISTED_CODES,
    MOST_RACK_ROWS,
    MOST_SITE_AISLES,
    QUANTITIES,
)
from designer.model.typed import METRES_IN
from designer.model.units import counted, size_text

_MOST_LEVELS = int(QUANTITIES["racks.levels"].most)
_MOST_MARKS = 200
# The step from one position to the next, in metres.
_POSSIBLE_STEPS, _ORDINARY_STEPS = (0.1, 10.0), (0.25, 4.0)


@dataclass(frozen=True)
class TableChoices:
    """What the user says about a table. Whatever is empty is worked out.

    `parts` gives each part of a code its meaning, and `widths` cuts codes into those parts.
    `keep_floor_locations` takes what look like staging lanes and docks as storage.
    """

    reading: TableReading = field(default_factory=TableReading)
    parts: tuple[PartRole, ...] = ()
    widths: tuple[int, ...] = ()
    sides: Sides = "odd-left"
    keep_floor_locations: bool = False


@dataclass(frozen=True, eq=False)
class ReadTable:
    """`reading` is complete. `scale` is the design's units in one of the table's, if it has any.

    `codes` is the commonest kind of code, taken apart.
    """

    found: Found
    reading: TableReading
    records: Records
    scale: float | None
    codes: CodeParts | None


def read_table(
    path: Path, site: Layout, choices: TableChoices, progress: Progress = ignore_progress
) -> ReadTable:
    """`site` gives the units, and the sizes that the table does not."""
    with naming(path):
        guess = opened_table(path, choices.reading, part_of(progress, 0, 10))
    with guess.explaining(path):
        check_length(path, guess.table)
        choose_columns(guess)
        listed, records, doubts = read_listed(guess, part_of(progress, 0.3, 3))
        doubts += [Doubt(question.text) for question in guess.questions]
        reading = guess.settled(choices.reading)
        kinds = _kinds_of_code(listed, choices)
        progress(0.5)
        survey = None if listed.points is None else survey_of(listed, listed.points, kinds)
        spots = listed.only(np.arange(0))
        if not choices.keep_floor_locations:
            is_spot = (
                surveyed_floor_spots(listed, survey) if survey else coded_floor_spots(listed, kinds)
            )
            if is_spot.any():  # The rest are read afresh, so that these shape nothing.
                spots, listed = (listed.only(np.flatnonzero(own)) for own in (is_spot, ~is_spot))
                kinds = _kinds_of_code(listed, choices)
                survey = None if listed.points is None else survey_of(listed, listed.points, kinds)
        building = _Builder(listed, site, doubts, part_of(progress, 1, 2))
        scale = None
        if survey is None:
            doubts += _floor_spots_left_out(spots, 1.0, site)
            found = building.from_codes(kinds, choices.sides)
        else:
            units, metres = _units_of(survey, records, reading, site, doubts)
            reading = reading.changed({"units": units})
            doubts += _floor_spots_left_out(spots, metres, site)
            found = building.from_survey(survey, metres, kinds)
            scale = metres / site.scale.metres
        return ReadTable(found, reading, records, scale, kinds[0] if kinds else None)


def _floor_spots_left_out(spots: Listed, metres: float, site: Layout) -> list[Doubt]:
    if not spots.codes:
        return []
    doubt = left_out(spots.codes, "on the floor, with codes unlike the racks'")
    text = f"{doubt.text} If that is storage, and not staging or docks, keep floor locations."
    marks = () if spots.points is None else _marks_at(as_complex(spots.points) * metres, site)
    return [replace(doubt, text=text, places=marks)]


def _marks_at(places: Complexes, site: Layout) -> tuple[Box, ...]:
    """A box of one metre at each place. The places are in metres."""
    metre = 1 / site.scale.metres
    return tuple(
        (at.real - metre / 2, at.imag - metre / 2, at.real + metre / 2, at.imag + metre / 2)
        for at in (np.unique(places)[:_MOST_MARKS] * metre).tolist()
    )


def _kinds_of_code(listed: Listed, choices: TableChoices) -> list[CodeParts]:
    if min(choices.widths, default=1) < 1 or len(choices.widths) > MOST_PARTS:
        raise Unreadable(f"needs from 1 to {MOST_PARTS} widths, each of 1 or more", "parts")
    if not listed.parts or choices.widths:
        return split_codes(listed.codes, choices.parts, choices.widths)
    # The table has the parts in columns of their own.
    order: tuple[PartRole, ...] = ("zone", "aisle", "bay", "side", "level", "slot")
    roles = tuple(role for role in order if role in listed.parts)
    if len(choices.parts) not in (0, len(roles)):
        problem = f"has columns for {len(roles)} parts of a code, not {len(choices.parts)}"
        raise Unreadable(problem, "parts")
    rows = list(range(len(listed.codes)))
    return [CodeParts(rows, [listed.parts[role] for role in roles], choices.parts or roles)]


def _units_of(
    survey: Survey, records: Records, reading: TableReading, site: Layout, doubts: list[Doubt]
) -> tuple[TableUnits | None, float]:
    """The table's units if they have a name, and their length in metres."""
    headed = {unit_in(records.heading(role) or "") for role in (X, Y, POINT)}
    in_heading = {METRES_IN[name] for name in headed if name in METRES_IN}
    units = reading.units or next((u for u in UNIT_NAMES if METRES_IN[u] in in_heading), None)
    is_guess = not (units or reading.scale)
    units = None if reading.scale else units or survey.likeliest_units()
    metres = METRES_IN[units] if units else (reading.scale or 1.0) * site.scale.metres
    step = survey.step * metres
    apart = f"{size_text(step / site.scale.metres, site.units)} apart"
    if not _POSSIBLE_STEPS[0] <= step <= _POSSIBLE_STEPS[1]:
        how = "under 10 cm apart" if step < 1 else "over 10 m apart"
        raise Unreadable(f"has no racks in these units: its positions would be {how}", "units")
    if units and is_guess:
        text = f"The table names no units. In {UNIT_NAMES[units]}, its positions are {apart}."
        doubts.append(Doubt(f"{text} If that is wrong, give the units or a scale."))
    elif not _ORDINARY_STEPS[0] <= step <= _ORDINARY_STEPS[1]:
        doubts.append(Doubt(f"The positions are {apart}, which is unusual. Check the units."))
    return units, metres


class _Builder:
    """Makes rows of faces, and keeps account of every location that it leaves out."""

    def __init__(
        self, listed: Listed, site: Layout, doubts: list[Doubt], progress: Progress
    ) -> None:
        self._listed, self._site, self._doubts, self._progress = listed, site, doubts, progress
        # Where the table puts each location, in metres. With codes alone it puts them nowhere.
        self._places: Complexes | None = None

    def from_survey(self, survey: Survey, metres: float, kinds: Sequence[CodeParts]) -> Found:
        self._places = survey.places * metres
        progress = part_of(self._progress, 0, 2)
        faces, strays = surveyed_faces(survey, metres, kinds, self._site, progress)
        if 2 * len(strays) > len(survey.places):
            raise Unreadable("has no racks: its places do not stand in rows", "columns.x")
        self._leave_out(strays, "standing alone, in no row")
        self._doubt_lanes([face for face in faces if face.deep > 2])
        rise = survey.rise and survey.rise * metres
        if rise and LEAST_RISE <= rise <= MOST_RISE and (z := self._listed.heights) is not None:
            known = [rise]
            for face in faces:
                face.rise = own_rise(z[face.locations] * metres, face.level, known)
        return self._found(faces, 0.6 * survey.tolerance * metres, survey.step * metres)

    def _doubt_lanes(self, faces: list[Face]) -> None:
        if not faces:
            return
        text = (
            f"Found {counted(len(faces), 'row')} of lanes up to {max(f.deep for f in faces)} deep. "
            "A table does not say which side trucks enter from, or what racks they are. Check both."
        )
        places = np.concatenate([face.locations for face in faces])
        self._doubts.append(Doubt(text, self._marks(places)))

    def from_codes(self, kinds: Sequence[CodeParts], sides: Sides) -> Found:
        listed = self._listed
        if not kinds or "bay" not in kinds[0].roles:
            example = quoted(listed.codes[kinds[0].rows[0] if kinds else 0])
            problem = f"has no racks: it has no coordinates, and codes like {example} show no bay"
            raise UnreadableCodes(problem, kinds[0] if kinds else None)
        level = named_levels(listed.levels) if listed.levels else None
        has_levels = level is not None or any("level" in kind.roles for kind in kinds)
        if listed.heights is not None and not has_levels:
            level = clusters(listed.heights, 0.01 * float(np.ptp(listed.heights)))
        faces = side_by_side(kinds, level, sides, self._site)
        placed = np.concatenate([face.locations for face in faces])
        others = np.setdiff1d(np.arange(len(listed.codes)), placed)
        self._leave_out(others, "whose code is unlike the others")
        self._doubts += [Doubt(kind.text(listed.codes[kind.rows[0]])) for kind in kinds]
        guess = "" if "side" in kinds[0].roles else f" {SIDES[sides]}."
        text = "The table has no coordinates, so its aisles stand side by side."
        self._doubts.append(Doubt(f"{text}{guess} Drag them into place."))
        return self._found(faces, SAME_PLACE, site_bay(self._site).step)

    def _found(self, faces: list[Face], tolerance: float, step: float) -> Found:
        names = _named_by_aisle(faces)
        runs = self._runs(faces, tolerance, step)
        if not runs:
            raise InputError("has no racks: its places do not stand in rows")
        runs = kept_apart(in_shared_sizes(runs, self._site))
        if self._places is not None and _are_chance(runs):
            raise Unreadable("has no racks: its places do not stand in even rows", "columns.x")
        groups = back_to_back(runs)
        _check_count(len(groups))
        numbers = {name: number for number, name in enumerate(names, 1)}
        return Found(
            rows=tuple(rack_row(each, self._site, numbers) for each in groups),
            codes=self._code_table(runs),
            aisle_names=tuple(names),
            has_guessed_places=self._places is None,
            doubts=tuple(self._doubts),
            locations=sum(len(run.locations) for run in runs),
        )

    def _runs(self, faces: list[Face], tolerance: float, step: float) -> list[Run]:
        runs: list[Run] = []
        moved, too_high, odd_lanes = [], [], []
        for number, crowded in enumerate(faces):
            self._progress(0.5 + 0.5 * number / len(faces))
            face, clashing = spread_out(crowded, tolerance, step)
            too_high.append(face.locations[face.level >= _MOST_LEVELS])
            moved.append(np.setdiff1d(clashing, too_high[-1]))
            whole = face.part(np.flatnonzero(face.level < _MOST_LEVELS))
            own = _runs_of_whole_lanes(whole, tolerance, step)
            held = np.concatenate([face.locations[:0], *(run.locations for run in own)])
            odd_lanes.append(np.setdiff1d(whole.locations, held))
            runs += own
            _check_count(len(runs) // 2)
        self._leave_out(np.concatenate(too_high), f"above level {_MOST_LEVELS}")
        why = "in lanes that are not as deep as the rest of their row"
        self._leave_out(np.concatenate(odd_lanes), why)
        if len(clashing := np.concatenate(moved)):
            codes = self._codes(clashing)
            text = f"Gave a free level to {counted(len(codes), 'location')} at the place of another"
            text += f": {some_of(codes)}." if any(codes) else "."
            self._doubts.append(Doubt(text, self._marks(clashing)))
        return runs

    def _code_table(self, runs: list[Run]) -> CodeTable | None:
        """Each code is at the middle of its position. One on several levels is the lowest."""
        if not any(self._listed.codes):
            return None
        if len(set(self._listed.codes)) > MOST_LISTED_CODES:
            text = (
                f"A site keeps at most {MOST_LISTED_CODES:,} codes, so this one has only the racks."
            )
            self._doubts.append(Doubt(f"{text} To replay a history, set the pattern of its codes."))
            return None
        locations = np.concatenate([run.locations for run in runs])
        level = np.concatenate([run.level for run in runs])
        places = np.concatenate([_middles(run) for run in runs]) / self._site.scale.metres
        order = np.lexsort((locations, level))[::-1]
        entry = dict(zip(self._codes(locations[order]), order.tolist(), strict=True))
        codes = sorted(entry)
        chosen = [entry[code] for code in codes]
        x, y = (
            tuple((part[chosen].round(3) + 0.0).tolist()) for part in (places.real, places.imag)
        )
        return CodeTable(code=tuple(codes), x=x, y=y, level=tuple(level[chosen].tolist()))

    def _codes(self, locations: Ints) -> list[str]:
        return [self._listed.codes[each] for each in locations.tolist()]

    def _marks(self, locations: Ints) -> tuple[Box, ...]:
        return () if self._places is None else _marks_at(self._places[locations], self._site)

    def _leave_out(self, locations: Ints, why: str) -> None:
        if len(locations):
            doubt = left_out(self._codes(locations), why)
            self._doubts.append(replace(doubt, places=self._marks(locations)))


def _runs_of_whole_lanes(face: Face, tolerance: float, step: float) -> list[Run]:
    """Runs are cut afresh without the lanes that they cannot hold, so those lengthen none."""
    while len(face.locations):
        runs = list(runs_of(face, tolerance, step))
        if not len(odd := np.concatenate([incomplete_lanes(run) for run in runs])):
            return runs
        face = face.part(np.flatnonzero(~np.isin(face.locations, odd)))
    return []


def _are_chance(runs: list[Run]) -> bool:
    """Any points at all make runs, if those may be short and each have a spacing of its own."""
    stacks = sum(len(np.unique(run.place)) for run in runs)
    return len({run.bay for run in runs}) > 10 and stacks < 4 * len(runs)


def _check_count(rows: int) -> None:
    if rows > MOST_RACK_ROWS:
        raise InputError(f"would make over {MOST_RACK_ROWS:,} rack rows, the most a site may have")


def _middles(run: Run) -> Complexes:
    along = run.middle + (run.place + 0.5 - run.places / 2) * run.bay.step
    middles: Complexes = (along + 1j * run.face.across) * run.face.heading
    return middles


def _named_by_aisle(faces: list[Face]) -> list[str]:
    """The aisles' names in order. Where a client names rows, an aisle takes both names, as A/B."""
    names = {}
    for face in faces:
        other = face.opposite
        is_mutual = other and other.side != face.side and other.name
        both = {face.name, other.name} if other and is_mutual and face.name else {face.name}
        names[face] = "/".join(sorted(both, key=natural_key))
    for face, name in names.items():
        face.name = name
    distinct = sorted(set(names.values()) - {""}, key=natural_key)
    return distinct if len(distinct) <= MOST_SITE_AISLES else []
