"""Which column plays each role, judged by its heading and by what it holds."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

from designer.files.table.cells import mostly_numeric
from designer.files.table.opening import Table
from designer.files.table.roles import Role, plain_heading
from designer.model.errors import InputError, quoted, suggestion

Columns = Mapping[Role, int]


def likely_columns(table: Table, role: Role) -> list[int]:
    """The columns that could play the role. If there are several, the user must choose."""
    ranks = {n: r for n, text in enumerate(table.headings) if (r := role.rank(text)) is not None}
    samples = {place: table.sample(place) for place in ranks}
    fitting = [
        place
        for place, cells in samples.items()
        if cells and (mostly_numeric(cells) or not role.is_numeric)
    ] or list(ranks)
    if role.holds == "code":
        # "Item No." is as often a line's place in its order as a code.
        fitting = [n for n in fitting if ranks[n] == 0 or not _numbers_lines(samples[n])]
    best = [n for n in fitting if ranks[n] == min(map(ranks.__getitem__, fitting))]
    if role.holds == "code" and best and ranks[best[0]] and _are_small(samples[best[0]]):
        return fitting
    if len(best) == 1 and role.described_by and ranks[best[0]] > 2:
        return best + _contradicting(table, role, best[0])
    return best


def _contradicting(table: Table, role: Role, place: int) -> list[int]:
    """A column of descriptions that mostly change within a code's rows, so it is another's code."""
    for other, heading in enumerate(table.headings):
        if other != place and re.fullmatch(role.described_by, plain_heading(heading)):
            rows = [cells for _, cells in table.head if len(cells) > max(place, other)]
            pairs = {
                (cells[place], cells[other]) for cells in rows if cells[place] and cells[other]
            }
            codes, descriptions = ({pair[side] for pair in pairs} for side in (0, 1))
            if len(pairs) >= 1.3 * max(len(codes), len(descriptions), 1):
                return [other]
    return []


def _are_small(cells: list[str]) -> bool:
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 9]
    return 2 * len(numbers) > len(cells) and all(n < 200 or n % 10 == 0 for n in numbers)


def _numbers_lines(cells: list[str]) -> bool:
    """Whether these are line numbers: they count up from 1, 10 or the like, and start again."""
    if not _are_small(cells):
        return False
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 9]
    step = min(numbers)
    pairs = list(pairwise(numbers))
    restarts = sum(after == step < before for before, after in pairs)
    in_step = sum(after in (step, before + step) for before, after in pairs)
    return step in (1, 10, 100, 1000, 10_000) and restarts > 1 and in_step >= 0.8 * len(pairs)


def column_named(table: Table, name: str) -> int | None:
    """The column with this heading or number. An exact heading wins over a loosely spelt one."""
    for spelling in (str.strip, str.casefold, lambda text: plain_heading(text).replace(" ", "")):
        found = [
            n for n, heading in enumerate(table.headings) if spelling(heading) == spelling(name)
        ]
        if len(found) > 1:
            numbers = " or ".join(str(place + 1) for place in found)
            raise InputError(f"has two columns named {quoted(name)}: give its number, {numbers}")
        if found:
            return found[0]
    if name.isdecimal() and len(name) < 6 and 0 < int(name) <= len(table.headings):
        return int(name) - 1
    if name.lower() == "none":
        return None
    raise InputError(f"has no column {quoted(name)}: {suggestion(name, table.headings[:30])}")


def chosen_columns(table: Table, roles: Sequence[Role], named: Mapping[str, str]) -> Columns:
    """Each role's column: the one named for it, or else the only likely one."""
    given = {role: column_named(table, named[role.key]) for role in roles if role.key in named}
    columns = {}
    for role in roles:
        if role in given:
            place = given[role]
            likely = [] if place is None else [place]
        else:
            likely = [n for n in likely_columns(table, role) if n not in given.values()]
        if len(likely) > 1:
            options = " or ".join(quoted(table.headings[n]) for n in likely)
            raise InputError(f"could mean {options}: choose one with --{role.key}")
        if likely:
            columns[role] = likely[0]
        elif role.required:
            known = ", ".join(map(quoted, table.headings[:30]))
            raise InputError(
                f"has no column that looks like the {role.label}: name one of {known} with "
                f"--{role.key}, or give the header's row with --header-row"
            )
    return columns
