"""The columns of a table of locations, read before there are racks to hold them against."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from designer.files.history.coordinates import raw_points
from designer.files.history.guess import Guess
from designer.files.history.names import names_in, some_of
from designer.files.history.place_columns import are_pairs
from designer.files.history.questions import Unreadable
from designer.files.history.roles import (
    CODE_PARTS,
    HEIGHT,
    LEVEL,
    LOCATION,
    POINT,
    TABLE_ROLES,
    X,
    Y,
)
from designer.files.table import Records, Role, Table
from designer.files.table.cells import mostly_numeric
from designer.files.table.not_data import HEADING
from designer.files.table.opening import MOST_MEGABYTES
from designer.files.text import opened
from designer.importing.found import Doubt
from designer.importing.table.groups import combined
from designer.model.errors import InputError, quoted
from designer.model.geometry import Flags, Floats, Ints, norm
from designer.model.history_reading import NO_COLUMN, TableReading
from designer.model.progress import Progress
from designer.model.quantities import LONGEST_NAME
from designer.model.units import counted

MOST_LOCATIONS = 500_000
MOST_ROWS = 1_000_000  # A stock report lists a location once for each thing in it.
# The level is a role of the table itself, so it is not among these.
PART_COLUMNS = {
    name: replace(role, key=f"part {name}") for name, role in CODE_PARTS.items() if name != "level"
}
_MOST_HEIGHTS = 12
_NO_PLACE = 1e14  # CAD programs write 1e20 or more for a coordinate they do not have.
_MOST_AT_THE_ORIGIN = 1.5  # times as many as at the next fullest place


@dataclass(frozen=True, eq=False)
class Listed:
    """The table's distinct locations. A code is empty only if the table has none at all.

    `points` and `heights` are as written. `parts` are columns such as Aisle and Bay, by their role.
    """

    codes: list[str]
    points: Floats | None
    heights: Floats | None
    levels: list[str] | None
    parts: dict[str, list[str]]

    def only(self, kept: Ints) -> "Listed":
        def picked(texts: list[str]) -> list[str]:
            return [texts[each] for each in kept.tolist()]

        return Listed(
            picked(self.codes),
            None if self.points is None else self.points[kept],
            None if self.heights is None else self.heights[kept],
            self.levels and picked(self.levels),
            {name: picked(texts) for name, texts in self.parts.items()},
        )


def opened_table(path: Path, reading: TableReading, progress: Progress) -> Guess:
    """A bare list of codes has no header, though its first code passes for one."""
    guess = Guess(path, TABLE_ROLES, reading, progress)
    if reading.header_row is None and guess.table.header_row:
        for heading, cells in zip(guess.headings, guess.cells, strict=True):
            shape, alike = _shape(heading), [_shape(cell) for cell in cells[:50]]
            if "9" in shape and len(shape) > 1 and 2 * alike.count(shape) > len(alike):
                return Guess(path, TABLE_ROLES, reading.changed({"header_row": 0}), progress)
    return guess


def _shape(text: str) -> str:
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "A", text[:LONGEST_NAME]))


def choose_columns(guess: Guess) -> None:
    guess.take_named()
    if not any(map(any, guess.cells)):
        raise Unreadable("has no racks: there are no rows under its header", "header_row")
    if POINT not in guess.chosen:
        for role in (X, Y):
            numeric = [place for place in guess.headed(role) if mostly_numeric(guess.cells[place])]
            guess.take(role, guess.best_headed(role, numeric))
    if X not in guess.chosen and Y not in guess.chosen:
        if not {X.key, Y.key} & set(guess.given.named_columns):
            guess.take(POINT, [place for place in guess.free() if are_pairs(guess, place)])
    elif NO_COLUMN in (guess.given.columns.x, guess.given.columns.y):  # That does for both.
        guess.chosen = {role: at for role, at in guess.chosen.items() if role not in (X, Y)}
    if HEIGHT not in guess.chosen:
        guess.take(LEVEL, guess.headed(LEVEL) or guess.headed(CODE_PARTS["level"]))
    # A plain "Height" is more often the size of the opening.
    heights = [n for n in guess.headed(HEIGHT) if guess.rank(HEIGHT, n) < len(HEIGHT.names) - 1]
    if LEVEL in guess.chosen:  # The racks can do without heights, so only a clean column is taken.
        heights = [n for n in heights if all(mostly_numeric([cell]) for cell in guess.cells[n])]
    guess.take(HEIGHT, [place for place in heights if mostly_numeric(guess.cells[place])])
    _turn_upright(guess)
    _choose_codes(guess)
    if not {LOCATION, X, POINT, PART_COLUMNS["bay"]} & set(guess.chosen):
        known = ", ".join(map(quoted, guess.headings[:30]))
        problem = f"has no racks: no column looks like locations. Choose among {known}"
        raise Unreadable(problem, "columns.location")


def _turn_upright(guess: Guess) -> None:
    """3D tools have y upwards. It then has a few heights, and z has many places."""
    if {Y, HEIGHT} <= set(guess.chosen) and not {Y.key, HEIGHT.key} & set(
        guess.given.named_columns
    ):
        ys, zs = (len(set(guess.cells_of(role))) for role in (Y, HEIGHT))
        if ys <= _MOST_HEIGHTS < zs / 2:
            guess.chosen[Y], guess.chosen[HEIGHT] = guess.chosen[HEIGHT], guess.chosen[Y]
            heading = quoted(guess.headings[guess.chosen[HEIGHT][0]])
            guess.notes.append(f"{heading} has so few values that it was taken as the height.")


def _choose_codes(guess: Guess) -> None:
    """The column of whole codes, and those of their parts if there are an aisle and a bay."""

    def variety(*places: int) -> int:
        return len(set(guess.joined(places)) - {""})

    parts = {role: found[0] for role in PART_COLUMNS.values() if (found := guess.headed(role))}
    if not {PART_COLUMNS["aisle"], PART_COLUMNS["bay"]} <= set(parts):
        parts = {}
    least = (
        max(variety(parts[PART_COLUMNS["aisle"]], parts[PART_COLUMNS["bay"]]), 2) if parts else 1
    )
    options = [n for n in guess.headed(LOCATION) if not are_pairs(guess, n)] or [
        place
        for place in guess.unclaimed()
        if not (mostly_numeric(guess.cells[place]) and len(guess.headings) > 1)
        and not are_pairs(guess, place)
    ]
    options = [place for place in options if variety(place) >= least]
    most = max(map(variety, options), default=0)
    guess.take(LOCATION, guess.best_headed(LOCATION, [n for n in options if variety(n) > most / 2]))
    free = guess.free()
    guess.chosen |= {role: (place,) for role, place in parts.items() if place in free}


def check_length(path: Path, table: Table) -> None:
    """Counts a text file's lines, which is far quicker than reading them."""
    if table.source.encoding:
        with opened(path, MOST_MEGABYTES) as file:
            lines = sum(part.count(b"\n") for part in iter(lambda: file.read(1 << 20), b""))
        _check_rows(lines - table.header_end)


def _check_rows(count: int) -> None:
    if count > MOST_ROWS:
        raise InputError(f"has {count:,} rows: a table may have {MOST_ROWS:,}")


def read_listed(guess: Guess, progress: Progress) -> tuple[Listed, Records, list[Doubt]]:
    records = guess.records(progress)
    _check_rows(len(records.lines))
    listed = _as_written(records)
    doubts = [Doubt(text) for text in records.warnings]
    if records.left_out:
        # A code with no coordinates beside it looks just like a heading.
        lone = records.left_out.get(HEADING, ()) if listed.points is not None else ()
        doubts.append(Doubt(records.left_out_text(), (), len(lone)))
    if any(listed.codes):
        is_blank = np.array([not code for code in listed.codes])
        listed = _without(listed, is_blank, "with no code", doubts)
    if (points := listed.points) is not None:
        is_blank = ~(np.abs(points).max(axis=1) < _NO_PLACE)
        if is_blank.all() or not np.ptp(points[~is_blank], axis=0).any():
            doubts.append(Doubt("The columns of coordinates tell no places apart."))
            listed = replace(listed, points=None)
        else:
            listed = _without(listed, is_blank | _unsurveyed(points), "with no coordinates", doubts)
    listed = _without_repeats(listed, doubts)
    if not listed.codes or (listed.points is None and not any(listed.codes)):
        raise Unreadable("has no racks: it lists no locations", "columns.location")
    if (count := len(listed.codes)) > MOST_LOCATIONS:
        raise InputError(f"has {count:,} locations: a table may have {MOST_LOCATIONS:,}")
    return listed, records, doubts


def _as_written(records: Records) -> Listed:
    def texts(role: Role) -> list[str]:
        number, names = names_in(records, role)
        names.append("")  # For NONE, which is -1.
        return [names[each][:LONGEST_NAME] for each in number.tolist()]

    roles = PART_COLUMNS | {"level": LEVEL}
    parts = {name: texts(role) for name, role in roles.items() if role in records.columns}
    levels = parts.get("level")
    parts = parts if {"aisle", "bay"} <= set(parts) else {}
    if LOCATION in records.columns:
        codes = texts(LOCATION)
    elif parts:
        in_order = [parts[name] for name in sorted(parts, key=lambda n: records.columns[roles[n]])]
        codes = ["-".join(filter(None, row))[:LONGEST_NAME] for row in zip(*in_order, strict=True)]
    else:
        codes = [""] * len(records.lines)
    heights = None
    if HEIGHT in records.columns:
        try:
            (heights,) = records.numbers(HEIGHT)
        except InputError:
            (heights,) = records.numbers(HEIGHT, usual_mark=",")
        heights = np.where(np.abs(heights) < _NO_PLACE, heights, 0.0)
    points = next(iter(raw_points(records)), None) if len(records.lines) else None
    return Listed(codes, points, heights, levels, parts)


def _unsurveyed(points: Floats) -> Flags:
    """Systems write 0, 0 for a place that nobody has measured. A real stack there is no fuller."""
    at_origin: Flags = np.abs(points).max(axis=1) == 0
    if not at_origin.any():
        return at_origin
    fullest = np.unique(points[~at_origin], axis=0, return_counts=True)[1].max(initial=0)
    return at_origin & bool(at_origin.sum() > max(_MOST_AT_THE_ORIGIN * fullest, 12))


def _without(listed: Listed, rows: Flags, why: str, doubts: list[Doubt]) -> Listed:
    if not rows.any():
        return listed
    codes = list(dict.fromkeys(listed.codes[each] for each in np.flatnonzero(rows).tolist()))
    doubts.append(left_out(codes if any(codes) else [""] * int(rows.sum()), why))
    return listed.only(np.flatnonzero(~rows))


def left_out(codes: list[str], why: str) -> Doubt:
    examples = f": {some_of(codes)}" if any(codes) else ""
    return Doubt(f"Left out {counted(len(codes), 'location')} {why}{examples}.", (), len(codes))


def _without_repeats(listed: Listed, doubts: list[Doubt]) -> Listed:
    """A code that is listed on several levels stands for a location on each."""

    def numbered(values: list[str] | list[float]) -> Ints:
        numbers: dict[object, int] = {}
        return np.array([numbers.setdefault(each, len(numbers)) for each in values], dtype=np.intp)

    key = numbered(listed.codes)
    if not any(listed.codes) and listed.points is not None:
        key = combined(*(numbered(each.tolist()) for each in listed.points.T))
    if levels := listed.levels or (listed.heights is not None and listed.heights.tolist()):
        with_level = combined(key, numbered(levels))
        if not any(listed.codes) or with_level.max() + 1 >= 1.5 * (key.max() + 1):
            key = with_level
    _, first, same = np.unique(key, return_index=True, return_inverse=True)
    if not (repeats := len(key) - len(first)):
        return listed
    text = f"Took each location once, which leaves out {counted(repeats, 'repeated row')}."
    doubts.append(Doubt(text))
    if listed.points is not None:
        # Further apart than measuring twice would explain.
        limit = 0.01 * np.ptp(np.percentile(listed.points, [5, 95], axis=0), axis=0).max()
        moved = np.flatnonzero(norm(listed.points - listed.points[first][same]) > limit)
        if len(moved):
            codes = [listed.codes[each] for each in moved.tolist()]
            doubts.append(left_out(codes, "whose code has another place in an earlier row"))
    return listed.only(np.sort(first))
