"""A table of picks and put-aways, read into a history and matched to a site."""

import os
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from designer.files.history import kinds
from designer.files.history.coordinates import coordinates_of, pair_in
from designer.files.history.guess import Guess
from designer.files.history.levels import levels_of
from designer.files.history.location_table import ReadLocations, read_locations
from designer.files.history.move_columns import choose_move_columns, roles_to_fill_down
from designer.files.history.names import names_in, some_of
from designer.files.history.place_columns import choose_coordinates, choose_level, choose_locations
from designer.files.history.put_away_trips import ask_about_put_aways, parted, sharing_a_trip
from designer.files.history.questions import Answer, NoPlaces, Question, Unreadable
from designer.files.history.roles import (
    DATE,
    DESTINATION,
    DOOR,
    HEIGHT,
    HISTORY_ROLES,
    KIND,
    LEVEL,
    LOCATION,
    POINT,
    QUANTITY,
    RECEIVED,
    SKU,
    SOURCE,
    STATUS,
    TIME,
    TRIP,
    X,
    Y,
)
from designer.files.history.site_codes import SiteCodes
from designer.files.history.trips import Moments, moments_of, trips_of
from designer.files.table import Records, Role
from designer.files.text import naming
from designer.model import edits
from designer.model.describe import one_line
from designer.model.errors import InputError, quoted
from designer.model.geometry import Flags, Ints
from designer.model.history_reading import NO_COLUMN, HistoryReading
from designer.model.progress import Progress, holding_at, ignore_progress
from designer.model.units import counted
from designer.patterns.rows.served import with_rows_served
from designer.plan.floor_plan import FloorPlan
from designer.plan.locations.code_book import UNKNOWN
from designer.work.matching import Matched, match
from designer.work.records import NONE, History, Lines, in_order_of_appearance
from designer.work.workload import has_doors_far_apart

_PLACE_ROLES = (LOCATION, SOURCE, DESTINATION, X, Y, POINT)
_OPTIONAL_ROLES = (TRIP, LEVEL, SKU, DATE, TIME, KIND, QUANTITY, RECEIVED, STATUS, DOOR)
_NO_CHOICES = HistoryReading()


@dataclass(frozen=True, eq=False)
class ReadHistory:
    """`reading` is complete: it reads the same file the same way again, with no `questions`.

    With a location table, `matched.plan` has its codes, and a design needs `locations.codes` as its
    `locations.table` to match the history again. Warnings are in `matched`.
    """

    matched: Matched
    reading: HistoryReading
    questions: list[Question]
    records: Records
    kinds: list[kinds.Kind]
    locations: ReadLocations | None


def read_history(
    path: Path,
    plan: FloorPlan,
    reading: HistoryReading = _NO_CHOICES,
    progress: Progress = ignore_progress,
) -> ReadHistory:
    """Works out whatever `reading` leaves open. The result may have no matched line.

    Raises `InputError` with the file's name, or `Unreadable` if another choice may mend it.
    """
    named = reading.named_columns
    lacked = [
        r for r in _OPTIONAL_ROLES if r.key in reading.lacking and named.get(r.key) == NO_COLUMN
    ]
    reading = reading.changed({f"columns.{role.key}": None for role in lacked})
    with naming(path):
        guess = Guess(path, HISTORY_ROLES, reading, progress)
    locations = _locations(guess, plan, reading, holding_at(progress, 0.0))
    if locations:
        site = edits.changed(plan.site, {"locations.table": locations.codes})
        plan = replace(plan, site=with_rows_served(site))
        reading = reading.model_copy(update={"locations": locations.reading})
    codes = SiteCodes(plan)
    with guess.explaining(path):
        _choose_columns(guess, codes)
    _ask_about_new_columns(guess, lacked)
    if reading.header_row is None and _starts_with_data(guess, codes):
        return read_history(path, plan, reading.changed({"header_row": 0}), progress)
    with guess.explaining(path):
        filled = roles_to_fill_down(guess, reading.fill_down)
        if filled or any(question.key == "fill_down" for question in guess.questions):
            reading = reading.changed({"fill_down": bool(filled)})
        records = guess.records(progress, filled)
        if filled:  # An order's own row, above its lines, has served its turn.
            where = [names_in(records, role)[0] for role in _PLACE_ROLES]
            records.leave_out((np.array(where) == NONE).all(axis=0), "heading or note")
        lacking = [r.key for r in _OPTIONAL_ROLES if guess.is_open(r) and not guess.is_asked(r)]
        reading = guess.settled(reading).changed({"lacking": lacking})
        reader = _RowReader(records, codes, reading, guess)
        history = reader.history(path.name, holding_at(progress, 1.0))
        if locations:
            history = replace(history, warnings=(*_notes_on(locations), *history.warnings))
        matched = match(history, plan, codes.book if any(history.codes) else None)
    questions = [
        *(map(_within_locations, locations.questions) if locations else ()),
        *reader.questions,
    ]
    return ReadHistory(matched, reader.reading, questions, records, reader.kinds, locations)


def _locations(
    guess: Guess, plan: FloorPlan, reading: HistoryReading, progress: Progress
) -> ReadLocations | None:
    if not (reading.locations and reading.locations.file):
        return None
    table = Path(reading.locations.file)
    if plan.site.locations.table and not os.path.exists(table):  # noqa: PTH110
        guess.notes.append(
            f"The location table {one_line(table.name)} is no longer in "
            f"{one_line(str(table.parent))}, so the codes saved with the design were used."
        )
        return None
    wanted = {c for n in guess.unclaimed(LOCATION, SOURCE, DESTINATION) for c in guess.values(n)}
    try:
        return read_locations(plan, reading.locations, progress, wanted)
    except InputError as error:
        key = error.key if isinstance(error, Unreadable) else ""
        fault = Unreadable(str(error), key and f"locations.{key}")
        fault.table, fault.reading = guess.table, reading
        raise fault from None


def _notes_on(locations: ReadLocations) -> list[str]:
    records = locations.records
    notes = [*records.warnings, *([records.left_out_text()] if records.left_out else [])]
    return [f"{one_line(Path(locations.reading.file).name)}: {note}" for note in notes]


def _within_locations(question: Question) -> Question:
    answers = [
        Answer(each.label, {f"locations.{key}": value for key, value in each.changes.items()})
        for each in question.answers
    ]
    return Question(f"locations.{question.key}", f"In the location table: {question.text}", answers)


def _choose_columns(guess: Guess, codes: SiteCodes) -> None:
    guess.take_named()
    if LOCATION in guess.chosen and {SOURCE, DESTINATION} & set(guess.chosen):
        problem = "takes either a location, or a source and a destination, but not both"
        raise Unreadable(problem, "columns.location")
    choose_coordinates(guess, codes.plan)
    choose_locations(guess, codes)
    choose_level(guess)
    choose_move_columns(guess)
    if not set(_PLACE_ROLES) & set(guess.chosen):
        known = ", ".join(map(quoted, guess.headings[:30]))
        problem = f"has no column that looks like a location, or like x and y: choose among {known}"
        if DATE in guess.chosen:
            problem += ". Its times alone can still give a fleet its arrivals"
        raise NoPlaces(problem, "columns.location")


def _ask_about_new_columns(guess: Guess, lacked: list[Role]) -> None:
    for role in lacked:
        if (places := guess.chosen.get(role)) and not guess.is_asked(role):
            name = quoted(guess.headings[places[0]])
            text = f"The last export had no {role.label}. This one has {name}, which was taken."
            guess.ask(role, text, [places, ()])


def _starts_with_data(guess: Guess, codes: SiteCodes) -> bool:
    """Whether the row that was taken for the header has one of the site's codes in it."""
    places = [n for role in (LOCATION, SOURCE, DESTINATION) for n in guess.chosen.get(role, ())]
    headings = [guess.table.header.headings[place] for place in places]
    numbered = [heading for heading in headings if any(map(str.isdigit, heading))]
    return bool(numbered) and bool(codes.known(numbered).any())


class _RowReader:
    """Turns records into a history. `reading`, `questions` and `kinds` gain what it finds."""

    def __init__(
        self, records: Records, codes: SiteCodes, reading: HistoryReading, guess: Guess
    ) -> None:
        self._records, self._site, self._guess = records, codes, guess
        self.reading = reading
        self.questions = list(guess.questions)
        self.kinds: list[kinds.Kind] = []
        self._other_moves = 0

    def history(self, name: str, progress: Progress) -> History:
        records, plan = self._records, self._site.plan
        self.reading = kinds.leave_out_undriven(records, self.reading)
        location, codes, is_put_away, other_end = self._moves()
        if not len(records.lines):
            left_out = f". {records.left_out_text().rstrip('.')}" if records.left_out else ""
            raise InputError(f"has no picks or put-aways under its header{left_out}")
        progress(1.0)
        entries = np.full(len(codes) + 1, UNKNOWN)
        if codes and {X, POINT, HEIGHT} & set(records.columns):
            entries[:-1] = self._site.book.find(codes)
        is_coded = (entries != UNKNOWN)[location]
        where = coordinates_of(records, self.reading, plan, ~is_coded)
        # Some systems write the coordinates where the code would be.
        pairs = np.array([pair_in(code if code[:1] in "[(" else "") for code in [*codes, ""]])
        points = np.where(np.isnan(where.points), pairs[location], where.points)
        standing = points.copy()
        if is_coded.any():
            standing[is_coded] = self._site.book.addresses.points[entries[location[is_coded]]]
        levels = levels_of(records, plan, where, standing)
        place = location
        for column in (*np.nan_to_num(points, nan=np.inf).T, levels):
            values, which = np.unique(column, return_inverse=True)
            first, place = in_order_of_appearance(place * len(values) + which)
        progress(1.0)
        moments = moments_of(records, self.reading.dates)
        trip, trips = self._trips(moments, is_put_away)
        sku, skus = names_in(records, SKU)
        door, doors = self._doors(other_end, codes)
        self.questions += [*where.questions, *moments.questions]
        self.reading = self.reading.changed({"units": where.units, "dates": moments.order})
        return History(
            lines=Lines(trip, place, is_put_away, sku, moments.day, door, moments.second),
            trips=trips,
            codes=["" if code == NONE else codes[code] for code in location[first].tolist()],
            points=points[first],
            levels=levels[first],
            metres=plan.site.scale.metres,
            skus=skus,
            doors=doors,
            name=name,
            warnings=tuple(dict.fromkeys(records.warnings)),
            other_moves=self._other_moves,
        )

    def _trips(self, moments: Moments, is_put_away: Flags) -> tuple[Ints, list[str]]:
        records, guess = self._records, self._guess
        trip, names = trips_of(records, moments)
        is_sharing = sharing_a_trip(trip, is_put_away)
        if not is_sharing.any():
            return trip, names
        # A heading that says trip is believed. So is a column chosen for put-aways and no picks.
        is_named = TRIP.key in guess.given.named_columns
        is_settled = guess.rank(TRIP, guess.chosen[TRIP][0]) == 0 or (
            is_put_away.all() and (is_named or guess.is_asked(TRIP))
        )
        if self.reading.put_aways_alone is None and not is_settled:
            # A saved reading names its columns, and must go on giving the same trips.
            heading = guess.headings[guess.chosen[TRIP][0]]
            if question := ask_about_put_aways(heading, trip, is_sharing, moments, not is_named):
                self.questions.append(question)
                self.reading = self.reading.changed(question.answers[0].changes)
        if self.reading.put_aways_alone:
            return parted(trip, names, is_sharing, records.lines)
        return trip, names

    def _doors(self, at_end: Ints, codes: list[str]) -> tuple[Ints, list[str]]:
        """Each row's door among some names: from its own column, or else from the move's end."""
        door, names = names_in(self._records, DOOR)
        rows = (door == NONE) & (at_end != NONE)
        used, which = np.unique(at_end[rows], return_inverse=True)
        door[rows] = len(names) + which
        return door, [*names, *(codes[each] for each in used.tolist())]

    def _warn_of_unknown_doors(self, ends: Ints, codes: list[str]) -> None:
        """These ends of moves are neither racks nor doors."""
        used, moves = np.unique(ends[ends != NONE], return_counts=True)
        is_needed = DOOR not in self._records.columns and has_doors_far_apart(self._site.plan.site)
        if len(used) and is_needed:
            names = [codes[each] for each in used[np.argsort(-moves, kind="stable")].tolist()]
            self._records.warnings.append(
                f"No door is named {some_of(names)}, so the trips of "
                f"{counted(int(moves.sum()), 'line')} are shared among the doors. Give the doors "
                "those names, or say which receive and which ship."
            )

    def _moves(self) -> tuple[Ints, list[str], Flags, Ints]:
        """Each row's place among some codes, and whether it is a put-away. Other moves go out.

        Last comes the code of the move's other end, where that is a door.
        """
        records = self._records
        has_ends = bool({SOURCE, DESTINATION} & set(records.columns))
        source, codes = names_in(records, SOURCE if has_ends else LOCATION)
        destination, others = names_in(records, DESTINATION)
        destination = np.where(destination == NONE, NONE, destination + len(codes))
        if codes := [*codes, *others]:
            codes, warnings = self._site.restored(codes)
            records.warnings += warnings
        by_places, door = None, np.full(len(source), NONE)
        if has_ends:
            in_rack = np.append(self._site.in_racks(codes), False)
            is_door = np.append(self._site.are_doors(codes, ~in_rack[:-1]), False)
            by_racks = in_rack[destination].astype(np.intp) - in_rack[source]
            by_doors = is_door[source].astype(np.intp) - is_door[destination]
            by_places = np.where(by_racks == kinds.UNSAID, by_doors, by_racks)
        found = kinds.directions_of(records, self.reading, by_places)
        self.reading, self.kinds = found.reading, found.kinds
        self.questions += found.questions
        direction = found.of_rows
        is_ignored = direction == kinds.IGNORED
        is_between = np.zeros_like(is_ignored)
        if has_ends:
            is_unsaid = direction == kinds.UNSAID
            is_between = is_unsaid & in_rack[source] & in_rack[destination]
            # If the site knows neither end, the busier one is the dock.
            ends = np.concatenate([source, destination])
            uses = np.append(np.bincount(ends[ends != NONE], minlength=len(codes)), len(ends))
            direction[is_unsaid & (uses[destination] < uses[source])] = kinds.PUT_AWAY
            end = np.where(direction == kinds.PUT_AWAY, source, destination)
            door = np.where(is_door[end], end, NONE)
            self._warn_of_unknown_doors(end[~(is_door[end] | in_rack[end] | is_ignored)], codes)
            source = np.where(direction == kinds.PUT_AWAY, destination, source)
        if count := int(is_between.sum()):
            records.warnings.append(
                f"Left out {counted(count, 'move')} from one rack to another, first in row "
                f"{records.lines[is_between.argmax()]}."
            )
        self._other_moves = count + sum(kind.rows for kind in found.kinds if kind.is_other_move)
        records.leave_out(is_ignored, "another kind of move")
        records.leave_out(is_between[~is_ignored], "between racks")
        kept = ~(is_ignored | is_between)
        return source[kept], codes, direction[kept] == kinds.PUT_AWAY, door[kept]
