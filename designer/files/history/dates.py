"""A column of dates or times of day, however its program wrote them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from designer.model.history_reading import DateOrder

SECONDS_A_DAY = 86_400
_MONTHS = (
    *("jan|ene|gen", "feb|f[eé]v", "mar|m[aä]r|mrz|mrt", "apr|avr|abr", "ma[yig]|mei"),
    *("jun|juin|giu", "jul|juil|lug", "aug|ao[uû]|ago", "se[pt]", "o[ck]t|ott|out", "nov"),
    "d[eéi][cz]",
)
_CLOCK = re.compile(r"(?<!\d)(\d\d?)[:h](\d\d)(?::(\d\d))?(?:[.,:]\d+)?")
# Oracle and DB2 write dots in the time, and others nothing. Only a date before it tells.
_DATE_THEN_CLOCK = re.compile(
    r"(\d{1,4}[-./]\w{1,9}[-./]\d{2,4}|\d{8})[\sT_-]+(\d\d?)\.?(\d\d)(?:\.?(\d\d))?(?!\d)"
)
_PACKED_STAMP = re.compile(r"((?:19|20)\d{6})(\d\d)(\d\d)(\d\d)?(?:[.,]?\d+)?")
_SERIAL = re.compile(r"([2-7]\d{4})(?:[.,](\d+))?")
_UNIX = re.compile(r"(?:/Date\()?(1\d{9})(?:\d{3}|\.\d+)?(?:\)/)?")
# JD Edwards writes a 1, the year, and the day of that year.
_JULIAN = re.compile(r"1([0-3]\d)([0-3]\d\d)")
_AFTERNOON = re.compile(r"(?<![a-z])p\.? ?m\b|下午|午後|오후", re.IGNORECASE)
_MORNING = re.compile(r"(?<![a-z])a\.? ?m\b|上午|午前|오전", re.IGNORECASE)
# Spreadsheets count days from here, and Unix from the other.
_DAY_ZERO = date(1899, 12, 30).toordinal()
_UNIX_DAY_ZERO = date(1970, 1, 1).toordinal()
# A day misread as a year spreads the dates at least this much further apart.
_MOST_OF_A_YEAR = 300


@dataclass(frozen=True)
class Days:
    """Each text's day as an ordinal, and its second of that day. Either may be None.

    `order` is None if it makes no difference. `doubt` is a text that the `rivals` read otherwise.
    """

    ordinals: list[int | None]
    seconds: list[int | None]
    order: DateOrder | None
    doubt: str = ""
    rivals: tuple[DateOrder, ...] = ()


def days_of(texts: Sequence[str], order: DateOrder | None = None) -> Days:
    """If no date settles the order, it is the one that puts the days closest together."""
    clocks: dict[str, int | None] = {}
    bare, seconds = [], []
    for text in texts:
        # Nearly every time stamp is different, but its two halves are not.
        day, _, clock = text.partition(" " if text[10:11] != "T" else "T")
        if len(day) > 7 and clock[2:3] == ":" and len(clock) == 8:
            if clock not in clocks:
                clocks[clock] = _split(clock)[1]
            second = clocks[clock]
        else:
            day, second = _split(text)
        bare.append(day)
        seconds.append(second)
    distinct = list(dict.fromkeys(bare))
    orders: list[DateOrder] = [order] if order else ["dmy", "mdy", "ymd"]
    readings = {each: {text: _day(text, each) for text in distinct} for each in orders}
    best, *rivals = _likeliest(readings)
    if julian := _as_julian(readings[best]):
        return Days([julian[text] for text in bare], seconds, order)
    doubts = (t for t in distinct if any(readings[r][t] != readings[best][t] for r in rivals))
    matters = order or any(each != readings[best] for each in readings.values())
    ordinals = [readings[best][text] for text in bare]
    return Days(ordinals, seconds, best if matters else None, next(doubts, ""), tuple(rivals))


def _likeliest(readings: dict[DateOrder, dict[str, int | None]]) -> list[DateOrder]:
    """The best order, and then any that read the texts as well but differently."""
    days = {order: list(filter(None, read.values())) for order, read in readings.items()}
    most = max(map(len, days.values()))
    span = {o: max(d, default=0) - min(d, default=0) for o, d in days.items() if len(d) == most}
    texts = next(iter(readings.values()))
    is_dotted = any(re.fullmatch(r"\d\d?\.\s?\d\d?\.\s?\d+", text) for text in texts)
    has_names = any(re.search(r"[^\W\d_]{3}", text) for text in texts)
    if "ymd" in span and len(span) > 1:
        lead = min(span[order] for order in span if order != "ymd") - span["ymd"]
        if lead > _MOST_OF_A_YEAR:
            return ["ymd"]
        if lead < 0 or is_dotted or has_names:
            del span["ymd"]
    if is_dotted and "dmy" in span:
        return ["dmy"]
    ranked = sorted(span, key=span.__getitem__)
    return [o for n, o in enumerate(ranked) if all(readings[o] != readings[p] for p in ranked[:n])]


def _as_julian(usual: dict[str, int | None]) -> dict[str, int | None]:
    """The texts as years and their days, if that reads them better than the usual way did."""
    found = {text: _JULIAN.fullmatch(text) for text in usual if text.strip("0")}
    if not found or not all(found.values()):
        return {}
    days = {
        text: date(2000 + int(parts[1]), 1, 1).toordinal() + int(parts[2]) - 1
        for text, parts in found.items()
        if parts and 0 < int(parts[2]) <= 366
    }
    if len(days) < len(found):
        return {}
    others = list(filter(None, usual.values()))
    span = max(days.values()) - min(days.values())
    is_better = len(others) < len(days) or max(others) - min(others) > span + _MOST_OF_A_YEAR
    return dict.fromkeys(usual) | days if is_better else {}


def time_of_day(text: str) -> int | None:
    """The second of the day, in a column of times: 8:01, 08.01.10, 80110, or a share of a day."""
    if share := re.fullmatch(r"0[.,](\d{3,})", text):
        return min(round(float(f"0.{share[1]}") * SECONDS_A_DAY), SECONDS_A_DAY - 1)
    found = re.fullmatch(r"(\d\d?)\.(\d\d)(?:\.(\d\d))?(?: ?[AaPp][Mm])?", text)
    if text.isdecimal() and len(text) <= 6:
        found = re.fullmatch(r"(\d\d)(\d\d)(\d\d)", text.zfill(6))
    return _second(text, *found.groups()) if found else _split(text)[1]


def _split(text: str) -> tuple[str, int | None]:
    """A time stamp's date, still as text, and its second of the day."""
    if found := _CLOCK.search(text):
        year = re.search(r" \d{4}$", text[found.end() :])
        day = text[: found.start()].rstrip("T ,:-_") + (year[0] if year else "")
        return day, _second(text, *found.groups())
    if found := _DATE_THEN_CLOCK.match(text) or _PACKED_STAMP.fullmatch(text):
        return found[1], _second(text, *found.groups()[1:])
    if found := _SERIAL.fullmatch(text):
        return found[1], time_of_day(f"0.{found[2]}000") if found[2] else None
    if found := _UNIX.fullmatch(text):
        days, second = divmod(int(found[1]), SECONDS_A_DAY)
        return date.fromordinal(_UNIX_DAY_ZERO + days).isoformat(), second
    return text, None


def _second(text: str, hours: str, minutes: str, seconds: str | None) -> int | None:
    hour = int(hours)
    if hour <= 12 and _AFTERNOON.search(text):
        hour = hour % 12 + 12
    elif hour == 12 and _MORNING.search(text):
        hour = 0
    second = 3600 * hour + 60 * int(minutes) + int(seconds or 0)
    is_valid = int(minutes) < 60 and int(seconds or 0) < 61 and second <= SECONDS_A_DAY
    return min(second, SECONDS_A_DAY - 1) if is_valid else None


def _day(text: str, order: DateOrder) -> int | None:
    if _SERIAL.fullmatch(text):
        return _DAY_ZERO + int(text[:5])
    parts = _numbers_in(text)
    # The last month's name, since a weekday may come first.
    words = re.findall(r"[^\W\d_]{3,}", text.casefold())
    named = [n for word in words for n, name in enumerate(_MONTHS, 1) if re.match(name, word)]
    is_year_first = bool(parts) and (
        len(parts[0]) == 4 or (order == "ymd" and len(parts[0]) == len(parts[-1]) == 2)
    )
    if len(parts) == 2 and named:
        month = named[-1]
        day, year = map(int, parts[::-1] if is_year_first else parts)
    elif len(parts) != 3:
        return None
    elif is_year_first:
        year, month, day = map(int, parts)
    elif order == "ymd":
        return None
    else:
        day, month, year = map(int, parts if order == "dmy" else (parts[1], parts[0], parts[2]))
    try:
        return date(year + 2000 if year < 100 else year, month, day).toordinal()
    except ValueError:
        return None


def _numbers_in(text: str) -> list[str]:
    if not text.isdecimal():
        return re.findall(r"\d{1,9}", text)
    # IBM's midrange systems put a 1 before the years of this century.
    packed = (
        re.fullmatch(r"((?:19|20)\d\d)(0\d|1[0-2])(\d\d)", text)
        or re.fullmatch(r"(\d\d)(\d\d)((?:19|20)?\d\d)", text)
        or re.fullmatch(r"1(\d\d)(\d\d)(\d\d)", text)
    )
    parts = list(packed.groups()) if packed else []
    return [f"20{parts[0]}", *parts[1:]] if parts and len(text) == 7 else parts
