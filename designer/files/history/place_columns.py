"""Which columns say where: those whose codes the site has, or whose points fall on its racks."""

from collections.abc import Collection, Sequence
from itertools import permutations

import numpy as np

from designer.files.history.coordinates import factors_to_try, fit_of, pair_in
from designer.files.history.guess import Guess
from designer.files.history.questions import Answer, Question
from designer.files.history.roles import (
    CODE_PARTS,
    DESTINATION,
    HEIGHT,
    LEVEL,
    LOCATION,
    POINT,
    SOURCE,
    X,
    Y,
)
from designer.files.history.site_codes import SiteCodes
from designer.files.table.cells import mostly_numeric, number_reader
from designer.model.code_pattern import fields_of
from designer.model.errors import InputError, quoted
from designer.model.geometry import Floats
from designer.plan.floor_plan import FloorPlan
from designer.plan.locations.code_book import loosely

_MOST_PARTS = 5
_LONGEST_PART = 8
_ROWS_TRIED_FOR_PARTS = 60
_MOST_LEVELS = 30
# Columns whose shares of known codes are this close are equally good.
_NEARLY = 0.9


def choose_coordinates(guess: Guess, plan: FloorPlan) -> None:
    """Also the level or the height."""
    if POINT not in guess.chosen:
        for role in (X, Y):
            headed = guess.headed(role)
            numeric = [place for place in headed if mostly_numeric(guess.cells[place])]
            guess.take(role, guess.best_headed(role, numeric or headed))
    if X not in guess.chosen and Y not in guess.chosen:
        guess.take(POINT, guess.best_headed(POINT, guess.headed(POINT)))
    third = [n for n in guess.headed(HEIGHT) if mostly_numeric(guess.cells[n])][:1]
    if X in guess.chosen and Y in guess.chosen:
        third = _turn_axes(guess, plan, third)
    if not third or not guess.is_open(HEIGHT) or guess.headed(LEVEL) or LEVEL in guess.chosen:
        return
    values = np.unique(_numbers(guess.cells[third[0]]))
    values = values[np.isfinite(values)]
    if len(values) < 2:
        return
    is_counted = values[0] in (0, 1) and values[-1] <= _MOST_LEVELS and not (values % 1).any()
    if is_counted and np.diff(values).min() == 1:
        guess.take(LEVEL, third)
    # A plain "Height" that is never near the floor is the size of the opening.
    elif guess.rank(HEIGHT, third[0]) != len(HEIGHT.names) - 1 or values[0] <= values[-1] / 10:
        guess.take(HEIGHT, third)


def _turn_axes(guess: Guess, plan: FloorPlan, third: list[int]) -> list[int]:
    """3D tools have y upwards, and some plans have x and y the other way. Returns the upward."""
    (x,), (y,) = guess.chosen[X], guess.chosen[Y]
    if {X.key, Y.key} & set(guess.given.named_columns):
        return third

    def share(across: int, along: int) -> float:
        raw = np.column_stack([_numbers(guess.cells[across]), _numbers(guess.cells[along])])
        fits = [fit_of(raw, f, guess.given, plan) for f in factors_to_try(guess.given, plan)]
        return max([fits[0].share, *(fit.share for fit in fits if fit.is_sure)])

    def named(across: int, along: int) -> dict[str, str]:
        return {"columns.x": guess.name_of([across]), "columns.y": guess.name_of([along])}

    if (as_headed := share(x, y)) > _NEARLY:
        return third
    for across, along in [*((x, z) for z in third), *([(y, x)] if as_headed < 0.5 else [])]:
        if (turned := share(across, along)) > _NEARLY and turned > as_headed + 0.2:
            guess.chosen[X], guess.chosen[Y] = (across,), (along,)
            names = [guess.headings[n] for n in (across, along, x, y)]
            text = (
                f"The points fall on the racks with {quoted(names[0])} as x and "
                f"{quoted(names[1])} as y, so they were read that way."
            )
            answers = [
                Answer(" and ".join(names[:2]), named(across, along)),
                Answer(" and ".join(names[2:]), named(x, y)),
            ]
            if along in third:
                height = guess.name_of([y])
                answers[0] = Answer(answers[0].label, named(x, along) | {"columns.height": height})
            guess.questions.append(Question("columns.y", text, answers))
            return [y] if along in third else third
    return third


def _numbers(cells: Sequence[str]) -> Floats:
    read = number_reader(cells, False, "." if any("." in cell for cell in cells) else ",")

    def number(cell: str) -> float:
        try:
            return read(cell)
        except InputError:
            return np.nan

    known = {cell: number(cell) for cell in set(cells)}
    return np.array([known[cell] for cell in cells])


def choose_level(guess: Guess) -> None:
    if HEIGHT not in guess.chosen:
        guess.take(LEVEL, guess.headed(LEVEL))


def choose_locations(guess: Guess, codes: SiteCodes) -> None:
    """A history's column of codes, its source and destination, or the columns of a code's parts."""
    if LOCATION in guess.chosen or _take_both_ends(guess, codes) or not guess.is_open(LOCATION):
        return
    headed = [*guess.headed(LOCATION), *guess.headed(SOURCE), *guess.headed(DESTINATION)]
    has_points = X in guess.chosen or POINT in guess.chosen
    if has_points and not headed:
        return
    # Trying every column on a large site takes a while, and is seldom needed.
    shares = {place: codes.share_known(guess.cells[place]) for place in dict.fromkeys(headed)}
    if max(shares.values(), default=0) < _NEARLY:
        others = guess.unclaimed()
        # A column of small numbers may match a table's codes by chance.
        others += [n for n in guess.free() if not mostly_numeric(guess.cells[n])]
        found = {n: codes.share_known(guess.cells[n]) for n in others if n not in shares}
        shares |= {place: share for place, share in found.items() if share >= 0.3}
    best = max(shares.values(), default=0)
    if best < 0.5 and _take_parts(guess, codes, best):
        return
    fitting = [place for place, share in shares.items() if share >= _NEARLY * best]
    if len(fitting) == 2 and best and _take_unnamed_ends(guess, codes, fitting):
        return
    # With nothing known, the more varied column is the bin and the other its warehouse.
    fitting.sort(key=lambda place: -len(set(guess.cells[place])))
    if not best and not (fitting and any(guess.cells[fitting[0]])) and not has_points:
        guess.take(POINT, [place for place in guess.unclaimed() if are_pairs(guess, place)])
    guess.take(LOCATION, guess.best_headed(LOCATION, fitting))


def _take_both_ends(guess: Guess, codes: SiteCodes) -> bool:
    """Takes a source and a destination, if the headings or the reading name both."""
    ends = {}
    for role in (SOURCE, DESTINATION):
        headed = guess.headed(role) if guess.is_open(role) else []
        headed.sort(key=lambda place: -codes.share_known(guess.cells[place]))
        ends[role] = guess.chosen.get(role) or tuple(headed[:1])
    is_named = SOURCE in guess.chosen or DESTINATION in guess.chosen
    if not any(ends.values()):
        return False
    plain = [n for n in guess.headed(LOCATION) if (n,) not in ends.values()]
    plain.sort(key=lambda place: -codes.share_known(guess.cells[place]))
    in_plain = codes.share_known(guess.cells[plain[0]]) if plain else 0
    in_ends = max(codes.share_known(guess.joined(places)) for places in ends.values())
    if not is_named and plain and in_plain >= in_ends * _NEARLY and all(ends.values()):
        return False
    # "Location" and "To location" are a pair too, if racks turn up in the second.
    if not all(ends.values()) and plain and in_plain and in_ends:
        ends = {r: places or (plain[0],) * guess.is_open(r) for r, places in ends.items()}
    if not (is_named or all(ends.values())):
        return False
    if not (is_named or in_ends) and any(
        codes.share_known(guess.cells[place]) > 0.5 for place in guess.unclaimed()
    ):
        return False
    guess.chosen |= {role: places for role, places in ends.items() if places}
    return True


def _take_unnamed_ends(guess: Guess, codes: SiteCodes, pair: list[int]) -> bool:
    """Two columns that take turns at holding a rack's code are a source and a destination."""
    first, second = sorted(pair)
    here, there = (codes.known(guess.cells[place]) for place in (first, second))
    is_open = guess.is_open(SOURCE) and guess.is_open(DESTINATION)
    if not is_open or (here & there).sum() > (here | there).sum() / 2:
        return False
    guess.chosen |= {SOURCE: (first,), DESTINATION: (second,)}
    answers = [
        Answer(
            f"From {guess.headings[a]} to {guess.headings[b]}",
            {"columns.source": guess.name_of([a]), "columns.destination": guess.name_of([b])},
        )
        for a, b in ((first, second), (second, first))
    ]
    names = [quoted(guess.headings[place]) for place in (first, second)]
    text = f"{names[0]} and {names[1]} both hold locations. Moves were taken to go from the first."
    guess.questions.append(Question("columns.source", text, answers))
    return True


def _headed_parts(guess: Guess, plan: FloorPlan) -> tuple[list[int], list[int]]:
    """Columns headed like a code's parts: in the table's order, and in the scheme's."""
    fields = [field.name for field in fields_of(plan.site.locations.code_pattern)[0]]
    fields = ["aisle" if name == "name" else name for name in fields]
    found = {field: guess.headed(role)[:1] for field, role in CODE_PARTS.items()}
    in_table = sorted({place for places in found.values() for place in places})
    return in_table[:_MOST_PARTS], [place for field in fields for place in found[field]]


def _take_parts(guess: Guess, codes: SiteCodes, to_beat: float) -> bool:
    """Takes the columns that give most known codes when joined. Headings break a tie."""
    in_table, in_scheme = _headed_parts(guess, codes.plan)
    levels = guess.headed(LEVEL)
    headed = [tuple(in_scheme), tuple(n for n in in_scheme if n not in levels), tuple(in_table)]
    headed += [p for size in range(len(in_table), 1, -1) for p in permutations(in_table, size)]
    short = {n for n in guess.unclaimed(LEVEL) if max(map(len, guess.cells[n])) <= _LONGEST_PART}
    runs = [tuple(range(n, n + size)) for size in range(_MOST_PARTS, 1, -1) for n in sorted(short)]
    options = [*headed, *(run for run in runs if short.issuperset(run))]
    shares = {}
    for places in dict.fromkeys(each for each in options if len(each) > 1):
        rows = zip(*(guess.cells[n][:_ROWS_TRIED_FOR_PARTS] for n in places), strict=True)
        if joined := ["-".join(parts) for parts in rows if all(parts)]:
            shares[places] = float(codes.known(joined).mean())
    best = max(shares, key=shares.__getitem__, default=())
    if not best or shares[best] < 0.5:
        # With no scheme set yet, the headings are all there is to go by.
        has_whole = any(place not in in_table for place in guess.headed(LOCATION))
        if to_beat or has_whole or len(in_scheme) < 2 or X in guess.chosen:
            return False
        best = tuple(in_table)
    guess.chosen[LOCATION] = best
    if best not in headed:
        names = " + ".join(quoted(guess.headings[place]) for place in best)
        text = f"The site's codes appear when {names} are joined, so they were."
        guess.ask(LOCATION, text, [best, *([best[:-1]] if shares.get(best[:-1]) else [])])
    return True


def are_pairs(guess: Guess, place: int) -> bool:
    cells = guess.values(place)[:_ROWS_TRIED_FOR_PARTS]
    return 2 * sum(", " in cell and not np.isnan(pair_in(cell)[0]) for cell in cells) > len(cells)


def choose_table_codes(guess: Guess, plan: FloorPlan, wanted: Collection[str]) -> None:
    """A table's column of codes: one that tells its places apart, and has the `wanted` codes."""
    if X not in guess.chosen and Y not in guess.chosen:
        guess.take(POINT, [place for place in guess.free() if are_pairs(guess, place)])
    if not guess.is_open(LOCATION):
        return
    places = guess.joined([n for role in (X, Y, POINT) for n in guess.chosen.get(role, ())])
    wanted = set(map(loosely, wanted))

    def merit(columns: tuple[int, ...]) -> tuple[bool, float, int]:
        cells = guess.joined(columns)
        distinct = set(cells) - {""}
        pairs = {pair for pair in zip(cells, places, strict=False) if pair[0]}
        tells_apart = len(distinct) >= _NEARLY * len(pairs)
        found = len(wanted & set(map(loosely, distinct))) if wanted else 0
        rank = guess.rank(LOCATION, columns[0]) if len(columns) == 1 else len(LOCATION.names) - 1
        return tells_apart, found, -rank

    options: list[tuple[int, ...]] = [
        (n,) for n in guess.unclaimed(LOCATION) if not are_pairs(guess, n)
    ]
    if len(parts := tuple(_headed_parts(guess, plan)[0])) > 1:
        options.append(parts)
    merits = {each: merit(each) for each in options}
    # An unknown heading needs evidence, and a row number is none.
    merits = {
        each: m
        for each, m in merits.items()
        if m[1] or -m[2] < len(LOCATION.names) or (m[0] and not mostly_numeric(guess.joined(each)))
    }
    best = [each for each in merits if merits[each] == max(merits.values())]
    if best and len(best[0]) > 1:
        guess.chosen[LOCATION] = best[0]
    else:
        guess.take(LOCATION, [each[0] for each in best if len(each) == 1] or guess.headed(LOCATION))
