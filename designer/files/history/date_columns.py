"""Which columns say when a move was made."""

import re
from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from statistics import fmean, median

from designer.files.history.dates import SECONDS_A_DAY, days_of, time_of_day
from designer.files.history.guess import Guess
from designer.files.history.roles import DATE, TIME, TRIP
from designer.files.table.roles import plain_heading
from designer.model.errors import quoted

_DATES_TRIED = 30
_OTHER_DATE = re.compile(
    r"\b(exp\w*|best|bbd|bbe|use by|sell by|shelf|sled|mhd|vfdat|verfall\w*|dlc|dluo|caduc\w+|"
    r"mfg|manufactur\w+|production|fifo|birth|due|required|requested|promised|planned|print\w*)\b"
)
_DURATION = re.compile(r"duration|elapsed|dauer|duree|travel|lead|cycle|taken|spent|standard|std")
# A heading like "Confirmed" or "Last updated" names something that happened.
_EVENT = re.compile(r"(\w+ )?\w{3,}ed")
# Plain numbers are dates only if they fall within a few years, in this period.
_PERIOD = range(date(2005, 1, 1).toordinal(), date(2060, 1, 1).toordinal())
_MOST_DAYS = 1100
# The start and the end of a move differ in a few rows, around midnight.
_FEW = 0.05


def choose_date_and_time(guess: Guess) -> None:
    _choose_date(guess)
    _choose_time(guess)
    if guess.is_open(DATE) and not guess.is_asked(DATE):
        _note_unread_date(guess)


def sample_moments(guess: Guess) -> list[int | None]:
    """Each sampled row's time in seconds, by the columns chosen. Empty if there are no times."""
    found = days_of(guess.cells_of(DATE))
    seconds = [time_of_day(cell) for cell in guess.cells_of(TIME)] or found.seconds
    days = found.ordinals or [None] * len(seconds)
    pairs = zip(days, seconds, strict=True) if any(seconds) else ()
    return [None if s is None else (day or 0) * SECONDS_A_DAY + s for day, s in pairs]


def filled_down(cells: Sequence[str]) -> list[str]:
    filled: list[str] = []
    for cell in cells:
        filled.append(cell or (filled[-1] if filled else ""))
    return filled


def sample_days(guess: Guess, place: int) -> list[int | None]:
    return days_of(filled_down(guess.cells[place])).ordinals


def _choose_date(guess: Guess) -> None:
    """A move's date stays the same through a trip. A date of the stock does not."""
    if not guess.is_open(DATE):
        return
    trips = guess.cells_of(TRIP) or guess.joined(guess.headed(TRIP)[:1])
    trips = filled_down(trips)

    def holds_dates(place: int) -> bool:
        cells = list(dict.fromkeys(guess.values(place)))[:_DATES_TRIED]
        # 081530 under "Pick time" could pass for a date.
        is_short = all(cell.isdecimal() and len(cell) <= 6 for cell in cells)
        if is_short and guess.rank(TIME, place) < len(TIME.names):
            return False
        if guess.rank(DATE, place) == len(DATE.names):
            if _is_event(guess, place) and _are_dates_as_numbers(guess.cells[place]):
                return True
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
    days = {place: sample_days(guess, place) for place in dated}
    own = [n for n in dated if not _OTHER_DATE.search(plain_heading(guess.headings[n]))]
    fitting = [n for n in own if steadiness(n) >= 0.8]
    fitting = fitting or [n for n in own if guess.rank(DATE, n) < 2 or steadiness(n) > 0.3]
    if fitting:
        _take_likeliest(guess, {n: days[n] for n in fitting})
    elif dated:
        name = quoted(guess.headings[dated[0]])
        text = f"{name} does not look like the day of the move, so no date was read."
        guess.ask(DATE, text, [(), *((place,) for place in dated[:3])])
    elif numbers := [
        n
        for n in guess.unclaimed()
        if _are_dates_as_numbers(guess.cells[n])
        and not _OTHER_DATE.search(plain_heading(guess.headings[n]))
    ]:
        guess.chosen[DATE] = (numbers[0],)
        name, first = quoted(guess.headings[numbers[0]]), quoted(guess.values(numbers[0])[0])
        text = f"{name} has numbers like {first} that could be dates, so they were read as dates."
        guess.ask(DATE, text, [*((place,) for place in numbers[:3]), ()])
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
    if DATE in guess.chosen:  # A time stamp of another day is not this move's time.
        days = sample_days(guess, guess.chosen[DATE][0])
        stamps = [n for n in timed if len(guess.values(n)[0]) > len("12:00:00 PM")]
        timed = [n for n in timed if not (n in stamps and _disagree(days, sample_days(guess, n)))]
    guess.take(TIME, guess.best_headed(TIME, timed)[:1])


def _is_event(guess: Guess, place: int) -> bool:
    return bool(_EVENT.fullmatch(plain_heading(guess.headings[place])))


def _are_dates_as_numbers(cells: Sequence[str]) -> bool:
    """Whether plain numbers behave as dates do: serial numbers count up, and codes scatter."""
    cells = [cell for cell in cells if cell.strip("0")]
    distinct = list(dict.fromkeys(cells))
    if not cells or not all(re.fullmatch(r"\d{5,17}(\.\d+)?", cell) for cell in distinct):
        return False
    found = days_of(distinct)
    days = [day for day in found.ordinals if day and day in _PERIOD]
    if len(days) < (1 - _FEW) * len(distinct) or max(days) - min(days) > _MOST_DAYS:
        return False
    if not any(found.seconds):
        return 2 * len(distinct) <= len(cells)
    steps = [b - a for a, b in pairwise(sorted(map(float, distinct)))]
    is_counter = bool(steps) and median(steps) == 1 and max(steps) < 10
    return not is_counter and found.seconds.count(None) <= _FEW * len(distinct)


def _disagree(days: Sequence[int | None], others: Sequence[int | None]) -> bool:
    differ = [a != b for a, b in zip(days, others, strict=False) if a and b]
    return sum(differ) > _FEW * len(differ)


def _take_likeliest(guess: Guess, days: dict[int, list[int | None]]) -> None:
    """A time stamp comes before a plain date, and the later of two, since the order came first."""
    stamped = [n for n in days if len(set(days_of(guess.cells[n]).seconds) - {None}) > 1]

    def order(place: int) -> tuple[bool, bool, bool, float, int]:
        rank, dated = guess.rank(DATE, place), list(filter(None, days[place]))
        lateness = fmean(dated) if dated and place in stamped and rank > 1 else 0
        return rank > 0, place not in stamped, rank > 1, -round(lateness, 1), rank

    best, *others = sorted(days, key=order)

    def is_rival(place: int) -> bool:
        if guess.rank(DATE, place) == guess.rank(DATE, best):
            return days[place] != days[best]
        # A heading like "Pick date" settles it, unless only the other column has times.
        is_settled = guess.rank(DATE, best) == 0 and (best in stamped or place not in stamped)
        is_day_of_export = len(set(days[place])) == 1 < len(set(days[best]))
        return not (is_settled or is_day_of_export) and _disagree(days[place], days[best])

    guess.take(DATE, [best, *filter(is_rival, others)])


def _note_unread_date(guess: Guess) -> None:
    for place in [*guess.chosen.get(TIME, ()), *guess.unclaimed(DATE)]:
        cells = guess.values(place)[:_DATES_TRIED]
        is_time = (place,) == guess.chosen.get(TIME)
        is_hinted = guess.rank(DATE, place) < len(DATE.names) or _is_event(guess, place)
        # More digits than a quantity has, or than a time of day has.
        digits = [len(re.findall(r"\d", re.sub(r"(:\d\d)[.,]\d+", r"\1", c))) for c in cells]
        is_long = median(digits or [0]) >= (9 if is_time else 5)
        is_other = _OTHER_DATE.search(plain_heading(guess.headings[place]))
        if (is_hinted or is_time) and is_long and not is_other:
            guess.notes.append(
                f"{quoted(guess.headings[place])} looks like the date, but {quoted(cells[0])} "
                "could not be told to be one, so no move has a day. Export dates like 2026-03-31."
            )
            return
