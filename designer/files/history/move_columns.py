"""Which columns give a move's trip, date, kind and the rest, judged by how their values behave."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

from designer.files.history.dates import days_of, time_of_day
from designer.files.history.guess import Guess
from designer.files.history.questions import Answer, Question
from designer.files.history.roles import (
    CODE_PARTS,
    DATE,
    DOOR,
    KIND,
    QUANTITY,
    RECEIVED,
    SKU,
    STATUS,
    TIME,
    TRIP,
)
from designer.files.history.words import is_cancelled, is_done, meaning_of
from designer.files.table import Role, likely_columns
from designer.files.table.cells import mostly_numeric
from designer.files.table.roles import plain_heading
from designer.model.errors import quoted

_MOST_WORDS = 40
_DATES_TRIED = 30
_OTHER_DATE = re.compile(
    r"\b(exp\w*|best|bbd|bbe|use by|sell by|shelf|sled|mhd|vfdat|verfall\w*|dlc|dluo|caduc\w+|"
    r"mfg|manufactur\w+|production|fifo|birth|due|required|requested|promised|planned|print\w*)\b"
)
_DURATION = re.compile(r"duration|elapsed|dauer|duree|travel|lead|cycle|taken|spent|standard|std")
_ABOUT_SOMETHING_ELSE = re.compile(
    r"zone|area|location|\bbin|storage|desc|name|user|picker|operator|employee|worker|resource|"
    r"customer|client|carrier|status|state|comment|note|\blot\b|charge|warehouse$|plant|uom|unit"
)
_WAREHOUSE = re.compile(r"(warehouse|whse?|wh|plant|site|facility|lgnum|werks)( (id|no|code))?")


def choose_move_columns(guess: Guess) -> None:
    _choose_status(guess)
    _choose_kind(guess)
    for role in (QUANTITY, RECEIVED):
        numeric = [place for place in guess.headed(role) if mostly_numeric(guess.cells[place])]
        guess.take(role, numeric[:1])
    guess.take(DOOR, guess.best_headed(DOOR, guess.headed(DOOR)))
    guess.take(SKU, [n for n in likely_columns(guess.table, SKU) if n in guess.headed(SKU)])
    _choose_date(guess)
    _choose_time(guess)
    _choose_trip(guess)
    for place in guess.free():
        is_warehouse = _WAREHOUSE.fullmatch(plain_heading(guess.headings[place]))
        if is_warehouse and len(set(guess.values(place))) > 1:
            guess.notes.append(
                f"{quoted(guess.headings[place])} has several values, and all their rows were "
                "read. Export one warehouse at a time."
            )


def _few_words(guess: Guess, place: int) -> Counter[str]:
    """The column's values with their counts, or none if they are too many to be a vocabulary."""
    counts = Counter(guess.values(place))
    return counts if len(counts) <= _MOST_WORDS else Counter()


def _is_about_something_else(guess: Guess, place: int) -> bool:
    return bool(_ABOUT_SOMETHING_ELSE.search(plain_heading(guess.headings[place])))


def _choose_status(guess: Guess) -> None:
    def has_statuses(place: int) -> bool:
        words = _few_words(guess, place)
        is_headed = guess.rank(STATUS, place) < len(STATUS.names)
        others = [word for word in words if not is_cancelled(word)]
        return len(others) < len(words) and (is_headed or not others or any(map(is_done, others)))

    telling = list(filter(has_statuses, guess.unclaimed(STATUS)))
    guess.take(STATUS, (telling or guess.headed(STATUS))[:1])


def _choose_kind(guess: Guess) -> None:
    """The column that says pick and put-away most plainly, whatever it is called."""

    def merit(place: int) -> tuple[bool, float, int]:
        words = _few_words(guess, place)
        meanings = {word: meaning_of(word, is_headed=False) for word in words}
        share = sum(count for word, count in words.items() if meanings[word]) / (words.total() or 1)
        has_both = {"picks", "put_aways"} <= set(meanings.values())
        return has_both, round(share, 1), -guess.rank(KIND, place)

    headed = guess.headed(KIND)
    others = [n for n in guess.unclaimed() if not _is_about_something_else(guess, n)]
    merits = {place: merit(place) for place in [*headed, *others]}
    merits = {place: each for place, each in merits.items() if place in headed or each[1] > 0.5}
    guess.take(KIND, [place for place in merits if merits[place] == max(merits.values())])


def _filled_down(cells: Sequence[str]) -> list[str]:
    filled: list[str] = []
    for cell in cells:
        filled.append(cell or (filled[-1] if filled else ""))
    return filled


def _sample_days(guess: Guess, place: int) -> list[int | None]:
    return days_of(_filled_down(guess.cells[place])).ordinals


def _choose_date(guess: Guess) -> None:
    """A move's date stays the same through a trip. A date of the stock does not."""
    if not guess.is_open(DATE):
        return
    trips = guess.cells_of(TRIP) or guess.joined(guess.headed(TRIP)[:1])
    trips = _filled_down(trips)

    def holds_dates(place: int) -> bool:
        cells = list(dict.fromkeys(guess.values(place)))[:_DATES_TRIED]
        # 081530 under "Pick time" could pass for a date.
        is_short = all(cell.isdecimal() and len(cell) <= 6 for cell in cells)
        if is_short and guess.rank(TIME, place) < len(TIME.names):
            return False
        if guess.rank(DATE, place) == len(DATE.names):
            # With no hint from the heading, a plain number or a code is not taken for a date.
            shape = r"(?<!\d)(19|20)\d\d(\d{4})?(?!\d)|\d:\d\d|\d/\d\d?/\d|\d[- ][A-Za-z]{3}[- ]\d"
            return 2 * sum(
                bool(day and re.search(shape, cell))
                for cell, day in zip(cells, days_of(cells).ordinals, strict=True)
            ) > len(cells)
        return 2 * sum(map(bool, days_of(cells).ordinals)) > len(cells)

    def steadiness(place: int) -> float:
        """The share of a trip's neighbouring rows that are on one day. Dates in order are 1."""
        dated = list(filter(None, days[place]))
        rows = pairwise(zip(trips, days[place], strict=False))
        same = [a[1] == b[1] for a, b in rows if a[0] == b[0]]
        is_sorted = dated in (sorted(dated), sorted(dated, reverse=True))
        share = sum(same) / len(same) if same else 1.0
        return 1.0 if is_sorted and share >= 0.5 else share

    dated = list(filter(holds_dates, guess.unclaimed(DATE, TIME)))
    days = {place: _sample_days(guess, place) for place in dated}
    own = [n for n in dated if not _OTHER_DATE.search(plain_heading(guess.headings[n]))]
    fitting = [n for n in own if steadiness(n) >= 0.8]
    fitting = fitting or [n for n in own if guess.rank(DATE, n) < 2 or steadiness(n) > 0.3]
    if best := guess.best_headed(DATE, fitting):
        best.sort(key=lambda place: ":" not in "".join(guess.cells[place][:_DATES_TRIED]))
        guess.take(DATE, [best[0], *(n for n in best[1:] if days[n] != days[best[0]])])
    elif dated:
        name = quoted(guess.headings[dated[0]])
        text = f"{name} does not look like the day of the move, so no date was read."
        guess.ask(DATE, text, [(), *((place,) for place in dated[:3])])
    else:  # So that the dates that cannot be read are reported.
        unread = [n for n in guess.headed(DATE) if guess.rank(TIME, n) == len(TIME.names)]
        guess.take(DATE, [n for n in unread if guess.rank(DATE, n) < 2][:1])


def _choose_time(guess: Guess) -> None:
    if any(days_of(guess.cells_of(DATE)[:_DATES_TRIED]).seconds):
        return

    def holds_times(place: int) -> bool:
        cells = guess.values(place)[:_DATES_TRIED]
        is_headed = guess.rank(TIME, place) < len(TIME.names)
        seconds = [time_of_day(cell) for cell in cells if is_headed or ":" in cell]
        found = [second for second in seconds if second is not None]
        # Times that all fall in the first hour are how long each move took.
        is_clock = max(found, default=0) >= 3600 or (
            guess.rank(TIME, place) == 1 and ":" in cells[0]
        )
        is_duration = _DURATION.search(plain_heading(guess.headings[place]))
        return 2 * len(found) > len(cells) and is_clock and not is_duration

    timed = list(filter(holds_times, guess.unclaimed(DATE, TIME)))
    guess.take(TIME, guess.best_headed(TIME, timed)[:1])


def _choose_trip(guess: Guess) -> None:
    """A trip's rows are close together, on one day. A lot's are scattered, and of one SKU."""
    if not guess.is_open(TRIP):
        return
    days = _sample_days(guess, guess.chosen[DATE][0]) if DATE in guess.chosen else []
    skus = guess.cells_of(SKU)

    def is_like_a_lot(place: int) -> bool:
        cells = guess.cells[place]
        is_scattered = _share_in_one_run(cells) < 0.5
        of_one_sku = bool(skus) and _share_varying(cells, skus) < 0.1 and len(set(skus)) > 1
        is_batch = "batch" in plain_heading(guess.headings[place])
        has_repeats = len(set(guess.values(place))) < len(guess.values(place))
        is_stock = (is_scattered and _share_varying(cells, days) > 0.5) or of_one_sku
        return has_repeats and is_stock and (is_scattered or is_batch)

    def is_like_a_trip(place: int) -> bool:
        cells = guess.cells[place]
        values = guess.values(place)
        return (
            1 < len(set(values)) < 0.8 * len(cells)
            and all(re.search(r"\d", value) for value in values[:_DATES_TRIED])
            and max(map(len, values)) > 2
            and _share_in_one_run(cells) > 0.9
            and _share_varying(cells, days) < 0.1
            and not is_like_a_lot(place)
            and not _is_about_something_else(guess, place)
            and all(role.rank(guess.headings[place]) is None for role in CODE_PARTS.values())
        )

    headed = guess.headed(TRIP)
    headed = [place for place in headed if any(guess.cells[place])] or headed
    # A heading that says trip or order is believed: its numbers may start again each day.
    fitting = [n for n in headed if guess.rank(TRIP, n) < 2 or not is_like_a_lot(n)]
    if fitting:
        varied = [place for place in fitting if len(set(guess.values(place))) > 1]
        best = guess.best_headed(TRIP, varied or fitting)
        groups = {place: _grouping(guess.cells[place]) for place in best}
        guess.take(TRIP, [best[0], *(n for n in best[1:] if groups[n] != groups[best[0]])])
    elif found := list(filter(is_like_a_trip, guess.unclaimed(*[SKU] * bool(skus)))):
        # The finest grouping, since a trip lies within a wave or a shift.
        found.sort(key=lambda place: -len(set(guess.cells[place])))
        guess.chosen[TRIP] = (found[0],)
        text = f"{quoted(guess.headings[found[0]])} groups the rows as trips do, so it was taken."
        guess.ask(TRIP, text, [*((place,) for place in [*found, *headed][:3]), ()])
    elif headed:
        text = f"{quoted(guess.headings[headed[0]])} looks like a lot of stock, and not a trip."
        guess.ask(TRIP, text, [(), (headed[0],)])


def _grouping(cells: Sequence[str]) -> list[int]:
    numbers: dict[str, int] = {}
    return [numbers.setdefault(cell, len(numbers)) for cell in cells]


def _share_in_one_run(cells: Sequence[str]) -> float:
    """Of the rows that repeat an earlier value, the share that follow it directly."""
    values = list(filter(None, cells))
    repeats = len(values) - len(set(values))
    return sum(a == b for a, b in pairwise(values)) / repeats if repeats else 1.0


def _share_varying(cells: Sequence[str], others: Sequence[object]) -> float:
    """Of the values in several rows, the share whose rows differ in the other column."""
    groups = defaultdict(list)
    for cell, other in zip(cells, others, strict=False):
        if cell and other:
            groups[cell].append(other)
    varying = [len(set(group)) > 1 for group in groups.values() if len(group) > 1]
    return sum(varying) / len(varying) if varying else 0.0


def roles_to_fill_down(guess: Guess, fill_down: bool | None) -> list[Role]:
    """Some exports write an order's own fields on its first line only. The trip leads the rest."""
    parents = [role for role in (TRIP, DATE, TIME, KIND, DOOR, STATUS) if role in guess.chosen]
    if fill_down is not None or not parents or parents[0] not in (TRIP, DATE):
        return parents if fill_down else []
    cells = guess.cells_of(parents[0])
    # Rows that are blank throughout are totals and notes.
    places = [n for role, each in guess.chosen.items() if role not in parents for n in each]
    is_line = [bool(text) for text in guess.joined([n for n in places if _says_where(guess, n)])]
    blanks = [row for row, cell in enumerate(cells) if not cell and is_line[row]]
    if not blanks or not any(cells[: blanks[0]]) or any(a and a == b for a, b in pairwise(cells)):
        return []
    others = (guess.cells_of(role) for role in parents[1:])
    is_shared = any(any(other) and not any(other[row] for row in blanks) for other in others)
    name = quoted(guess.headings[guess.chosen[parents[0]][0]])
    if is_shared or len(blanks) >= sum(is_line) / 4:
        guess.notes.append(f"Where {name} is blank, it was taken from the row above.")
        return parents
    answers = [
        Answer("They stand alone", {"fill_down": False}),
        Answer("Same as the row above", {"fill_down": True}),
    ]
    text = f"A blank {name} could mean the same as the row above. It was not read so."
    guess.questions.append(Question("fill_down", text, answers))
    return []


def _says_where(guess: Guess, place: int) -> bool:
    return all(place not in guess.chosen.get(role, ()) for role in (SKU, QUANTITY, RECEIVED))
