"""A table's columns, as they are given to their roles one by one."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import islice
from pathlib import Path
from typing import TypeVar

from designer.files.history.questions import Answer, NoPlaces, Question, Unreadable
from designer.files.table import Choices, Records, Role, Table, open_table, read_records
from designer.files.table.cells import code_of, is_nothing
from designer.files.table.columns import column_named
from designer.files.table.header import with_content
from designer.model.errors import InputError, quoted
from designer.model.history_reading import NO_COLUMN, TableReading
from designer.model.progress import Progress, ignore_progress

Reading = TypeVar("Reading", bound=TableReading)
_ROWS_SAMPLED = 2000
_MOST_COLUMNS = 200
_ROLES_IN_PARTS = ("location", "source", "destination")


class Guess:
    """`chosen` has each role's column, or the columns of a code's parts.

    `cells` is a sample of each column, row for row, with "" for no value.
    """

    def __init__(
        self, path: Path, roles: Sequence[Role], reading: TableReading, progress: Progress
    ) -> None:
        self.roles = roles
        self.given = reading
        self.table = _opened(path, roles, reading, progress)
        self.headings = self.table.headings
        self.cells = _sample(self.table)
        self.chosen: dict[Role, tuple[int, ...]] = {}
        self.questions: list[Question] = []
        self.notes: list[str] = []

    def take_named(self) -> None:
        """Gives roles the columns that the reading names."""
        for role in self.roles:
            if (name := self.given.named_columns.get(role.key)) is not None:
                try:
                    places = columns_named(self.table, name, role.key in _ROLES_IN_PARTS)
                except InputError as error:
                    raise Unreadable(str(error), f"columns.{role.key}") from None
                if places:
                    self.chosen[role] = places

    def is_open(self, role: Role) -> bool:
        return role not in self.chosen and role.key not in self.given.named_columns

    def is_asked(self, role: Role) -> bool:
        return any(question.key == f"columns.{role.key}" for question in self.questions)

    def free(self) -> list[int]:
        """The columns that have no role yet."""
        taken = {place for places in self.chosen.values() for place in places}
        return [place for place in range(len(self.headings))[:_MOST_COLUMNS] if place not in taken]

    def unclaimed(self, *but: Role) -> list[int]:
        """The free columns with values, whose headings hint at no role, or at one of these."""
        others = [role for role in self.roles if role not in but]
        return [
            place
            for place in self.free()
            if any(self.cells[place])
            and (
                any(self.rank(role, place) < len(role.names) for role in but)
                or all(self.rank(role, place) == len(role.names) for role in others)
            )
        ]

    def rank(self, role: Role, place: int) -> int:
        """How well the heading fits the role: 0 is best, and `len(role.names)` is not at all."""
        rank = role.rank(self.headings[place])
        return len(role.names) if rank is None else rank

    def headed(self, role: Role) -> list[int]:
        """The free columns whose headings hint at the role, best first."""
        places = [place for place in self.free() if self.rank(role, place) < len(role.names)]
        return sorted(places, key=lambda n: (not any(self.cells[n]), self.rank(role, n)))

    def best_headed(self, role: Role, places: Sequence[int]) -> list[int]:
        best = min((self.rank(role, place) for place in places), default=0)
        return [place for place in places if self.rank(role, place) == best]

    def values(self, place: int) -> list[str]:
        return list(filter(None, self.cells[place]))

    def cells_of(self, role: Role) -> list[str]:
        """The sample of the role's column, or an empty list if it has none."""
        return self.joined(self.chosen.get(role, ()))

    def joined(self, places: Sequence[int]) -> list[str]:
        rows = zip(*(self.cells[place] for place in places), strict=True)
        return ["-".join(filter(None, parts)) for parts in rows]

    def take(self, role: Role, places: Sequence[int]) -> None:
        """Takes the first of these columns, if any. It asks about others that differ from it."""
        if not places or not self.is_open(role):
            return
        self.chosen[role] = (places[0],)
        if rivals := [n for n in places[1:4] if self.cells[n] != self.cells[places[0]]]:
            names = " or ".join(quoted(self.headings[n]) for n in (places[0], *rivals))
            text = f"The {role.label} could be in {names}. The first was taken."
            self.ask(role, text, [(n,) for n in (places[0], *rivals)])

    def ask(
        self, role: Role, text: str, options: Sequence[Sequence[int]], none: str = "None"
    ) -> None:
        """An option with no columns stands for none, and has that label."""
        key = f"columns.{role.key}"
        answers = [
            Answer(" + ".join(self.headings[n] for n in each) or none, {key: self.name_of(each)})
            for each in options
        ]
        self.questions.append(Question(key, text, answers))

    def name_of(self, places: Sequence[int]) -> str:
        return "+".join(name_of_column(self.table, n, len(places) > 1) for n in places) or NO_COLUMN

    def settled(self, reading: Reading) -> Reading:
        """The reading with the sheet, header, encoding and every column filled in."""
        table = self.table
        columns = {f"columns.{r.key}": self.name_of(self.chosen.get(r, ())) for r in self.roles}
        # A lone sheet is often named after the day of the export.
        sheet = table.sheet if len(table.sheets) > 1 else None
        found = {"sheet": sheet, "header_row": table.header_row, "encoding": table.source.encoding}
        return reading.changed(columns | found)

    def records(self, progress: Progress, fill_down: Sequence[Role] = ()) -> Records:
        columns: dict[Role, int] = {}
        parts: dict[Role, list[Role]] = {}
        for role in dict.fromkeys([*filter(self.chosen.get, self.roles), *self.chosen]):
            places = self.chosen[role]
            if len(places) > 1:
                parts[role] = [
                    Role(f"{role.key} {n}", role.label, "text") for n in range(len(places))
                ]
            columns |= zip(parts.get(role, [role]), places, strict=True)
        records = read_records(self.table, columns, progress, self.given.keep_totals, fill_down)
        for role, its_parts in parts.items():
            records.join(role, its_parts)
        records.warnings += self.notes
        return records

    @contextmanager
    def explaining(self, path: Path) -> Iterator[None]:
        """Errors raised inside come out with the file's name, its table and the choices so far."""
        try:
            yield
        except InputError as error:
            cause = error if isinstance(error, Unreadable) else Unreadable("")
            kind = NoPlaces if isinstance(cause, NoPlaces) else Unreadable
            fault = kind(f"{path}: {error}", cause.key, cause.points)
            named = {f"columns.{key}": name for key, name in self.given.named_columns.items()}
            fault.table, fault.reading = self.table, self.settled(self.given).changed(named)
            raise fault from error


def columns_named(table: Table, name: str, may_be_parts: bool = True) -> tuple[int, ...]:
    """The column with this heading or number, or those of a name like "Aisle+Bay"."""
    if may_be_parts and "+" in name and name not in table.headings:
        places = [column_named(table, part.strip()) for part in name.split("+")]
    else:
        places = [None if name == NO_COLUMN else column_named(table, name)]
    return tuple(place for place in places if place is not None)


def name_of_column(table: Table, place: int, is_part: bool = False) -> str:
    """Its heading, so that the columns may change places. Its number where that would not do."""
    heading = table.header.headings[place]
    is_plain = heading not in ("", NO_COLUMN) and not (is_part and "+" in heading)
    return heading if is_plain and table.headings.count(heading) == 1 else str(place + 1)


def _opened(path: Path, roles: Sequence[Role], reading: TableReading, progress: Progress) -> Table:
    """If the named headings are not in the given row, the titles above them have changed."""
    named = reading.named_columns

    def with_header_in(row: int | None) -> Table:
        choices = Choices(reading.sheet, row, reading.encoding, named)
        return open_table(path, roles, choices, progress)

    headings = {name for name in named.values() if name != NO_COLUMN and not name.isdecimal()}
    if not (reading.header_row and headings):
        return with_header_in(reading.header_row)
    try:
        table = with_header_in(reading.header_row)
    except InputError:
        if headings & set((found := with_header_in(None)).headings):
            return found
        raise
    if headings & set(table.headings):
        return table
    found = with_header_in(None)
    return found if headings & set(found.headings) else table


def _sample(table: Table) -> list[list[str]]:
    headers = [cells for _, cells in table.header.rows]
    end = table.header_end
    try:
        below = (row for row in table.source.rows(ignore_progress) if row[0] > end)
        rows = with_content(list(islice(below, _ROWS_SAMPLED)))
    except InputError:  # Reading the rows will say what is wrong.
        rows = table.head
    data = [cells for _, cells in rows if cells not in headers]
    clean = cache(lambda cell: "" if is_nothing(cell) else code_of(cell))
    return [
        [clean(cells[place]) if place < len(cells) else "" for cells in data]
        for place in range(len(table.headings))
    ]
