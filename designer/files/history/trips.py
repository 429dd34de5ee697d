"""When each row's move was made, and which rows were one trip."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from designer.files.history.dates import SECONDS_A_DAY, Days, days_of, time_of_day
from designer.files.history.names import names_in
from designer.files.history.questions import Answer, Question
from designer.files.history.roles import DATE, TIME, TRIP
from designer.files.table import Records
from designer.files.table.cells import code_of, is_nothing
from designer.model.columnar import run_starts
from designer.model.errors import quoted
from designer.model.geometry import Flags, Ints
from designer.model.history_reading import DateOrder
from designer.model.units import counted
from designer.work.records import NONE, in_order_of_appearance

DATE_ORDERS: dict[DateOrder, str] = {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}
# Systems write a date like 1900-01-01 or 9999-12-31 where they have none.
_EARLIEST, _LATEST = date(1980, 1, 2).toordinal(), date(2099, 1, 1).toordinal()
# A few dates this many days from all the others are mistakes.
_FAR_APART, _FEW = 400, 0.2
# A trip may run past midnight, but not with a pause of so many seconds.
_LONGEST_PAUSE = 2 * 3600


@dataclass(frozen=True, eq=False)
class Moments:
    """Each row's day and second of the day, or NONE."""

    day: Ints
    second: Ints
    order: DateOrder | None
    questions: list[Question]


def moments_of(records: Records, order: DateOrder | None) -> Moments:
    day, second = np.full((2, len(records.lines)), NONE)
    found = days_of([], order)
    if DATE in records.columns:
        column = records.cells[DATE]
        used = column.used()
        texts = [code_of(column.texts[code]) for code in used]
        which: Ints = np.searchsorted(used, column.codes)
        found = days_of(texts, order)
        day, second = _numbers(found.ordinals)[which], _numbers(found.seconds)[which]
        is_odd = [not (d or is_nothing(t)) for t, d in zip(texts, found.ordinals, strict=True)]
        is_stray = _strays(day)
        for rows, fault in (
            (np.array(is_odd)[which], "cannot be read"),
            (is_stray, "is far from all the others"),
        ):
            if rows.any():
                records.warnings.append(
                    f"The date {fault} in {counted(int(rows.sum()), 'row')}, first in row "
                    f"{records.lines[rows.argmax()]}: {quoted(texts[which[rows.argmax()]])}. They "
                    "count, but on no day."
                )
        day[is_stray] = second[is_stray] = NONE
        if records.table.sheet and (second > 0).any():  # A workbook's midnight comes as a date.
            second[(second == NONE) & (day != NONE)] = 0
    if TIME in records.columns:
        which, texts = names_in(records, TIME)
        # Four digits throughout are hours and minutes.
        if all(text.isdecimal() and len(text) <= 4 for text in texts):
            texts = [f"{text}00" for text in texts]
        second = _numbers([*map(time_of_day, texts), None])[which]
        if (day != NONE).any():  # A row with no date has a stand-in for its time too.
            second[day == NONE] = NONE
    if not (second > 0).any():  # Midnight throughout is how a database writes a plain date.
        second[:] = NONE
    return Moments(day, second, found.order, [_about_order(found)] if found.doubt else [])


def _numbers(values: list[int | None]) -> Ints:
    return np.array([NONE if value is None else value for value in values], dtype=np.intp)


def _strays(day: Ints) -> Flags:
    is_stray: Flags = (day != NONE) & ((day < _EARLIEST) | (day > _LATEST))
    days, counts = np.unique(day[(day != NONE) & ~is_stray], return_counts=True)
    if len(days):
        cluster = np.cumsum(np.diff(days, prepend=days[0]) > _FAR_APART)
        sizes = np.bincount(cluster, counts)
        is_stray |= np.isin(day, days[sizes[cluster] <= _FEW * sizes.max()])
    return is_stray


def _about_order(found: Days) -> Question:
    orders = [order for order in (found.order, *found.rivals) if order]
    days = [days_of([found.doubt], order).ordinals[0] for order in orders]
    texts = [date.fromordinal(day).isoformat() if day else "no date" for day in days]
    names = " or ".join(name.lower() for order, name in DATE_ORDERS.items() if order in orders)
    return Question(
        "dates",
        f"The dates could be {names}. {quoted(found.doubt)} was read as {texts[0]}.",
        [
            Answer(f"{DATE_ORDERS[order]}: {text}", {"dates": order})
            for order, text in zip(orders, texts, strict=True)
        ],
    )


def trips_of(records: Records, moments: Moments) -> tuple[Ints, list[str]]:
    """Each row's trip, and the trips' names. A number used on several days is a trip on each."""
    named, names = names_in(records, TRIP)
    if TRIP not in records.columns:
        records.warnings.append("No column gives a trip or order, so each row is a trip.")
    elif count := int((named == NONE).sum()):
        records.warnings.append(
            f"No trip or order is given in {counted(count, 'row')}, first in row "
            f"{records.lines[(named == NONE).argmax()]}. Each is taken as a trip of its own."
        )
    first, whole = in_order_of_appearance(np.where(named == NONE, -1 - records.lines, named))
    trip = whole
    if (apart := _split_by_day(whole, moments)) is not None:
        first, trip = in_order_of_appearance(apart)
    pairs = zip(named[first].tolist(), records.lines[first].tolist(), strict=True)
    labels = [f"Row {line}" if name == NONE else names[name] for name, line in pairs]
    is_split = np.bincount(whole[first]) > 1
    if len(split := np.flatnonzero(is_split[whole[first]])):
        records.warnings.append(
            f"{quoted(records.heading(TRIP))} has {counted(int(is_split.sum()), 'number')} used on "
            f"several days, like {quoted(labels[split[0]])}. Each day's rows are a trip."
        )
        for each, day in zip(split.tolist(), moments.day[first[split]].tolist(), strict=True):
            labels[each] += f" ({date.fromordinal(day)})" if day != NONE else ""
    return trip, labels


def _split_by_day(trip: Ints, moments: Moments) -> Ints | None:
    """New numbers for the trips, or None if each already lies within a day."""
    dated = moments.day != NONE
    some_day = np.full(trip.max() + 1, NONE)
    some_day[trip[dated][::-1]] = moments.day[dated][::-1]
    # A row with no date stays with the first of its trip that has one.
    day = np.where(dated, moments.day, some_day[trip])
    if (day == some_day[trip]).all():
        return None
    order = np.lexsort((moments.second, day, trip))
    day, second = day[order], moments.second[order]
    runs_on = np.diff(day * SECONDS_A_DAY + second, prepend=0) <= _LONGEST_PAUSE
    runs_on &= (second != NONE) & np.roll(second != NONE, 1)
    apart = np.empty_like(trip)
    apart[order] = np.cumsum(run_starts(trip[order]) | (run_starts(day) & ~runs_on))
    return apart
