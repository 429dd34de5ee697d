"""A column of dates, however its program wrote them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

DateOrder = Literal["dmy", "mdy"]
_MONTHS = (
    *("jan|ene|gen", "feb|f[eé]v", "mar|m[aä]r|mrz|mrt", "apr|avr|abr", "ma[yig]|mei"),
    *("jun|juin|giu", "jul|juil|lug", "aug|ao[uû]|ago", "se[pt]", "o[ck]t|ott|out", "nov"),
    "d[eéi][cz]",
)
_TIME = re.compile(r"[T\s,]+\d{1,2}:\d\d.*")
# Spreadsheets count days from here.
_DAY_ZERO = date(1899, 12, 30).toordinal()


@dataclass(frozen=True)
class Days:
    """Each text's day as an ordinal, or None. `doubt` is a text that could be read two ways."""

    ordinals: list[int | None]
    order: DateOrder
    doubt: str = ""


def days_of(texts: Sequence[str], order: DateOrder | None = None) -> Days:
    """If no date settles the order, it is the one that puts the days closest together."""
    bare = [_TIME.sub("", text) for text in texts]
    orders: list[DateOrder] = [order] if order else ["dmy", "mdy"]
    readings = {each: {text: _day(text, each) for text in dict.fromkeys(bare)} for each in orders}

    def faults(each: DateOrder) -> tuple[int, int]:
        days = [day for day in readings[each].values() if day]
        return -len(days), max(days, default=0) - min(days, default=0)

    is_dotted = any(re.fullmatch(r"\d\d?\.\s?\d\d?\.\s?\d+", text) for text in readings[orders[0]])
    is_open = len({faults(each)[0] for each in orders}) == 1
    best = orders[0] if is_dotted and is_open else min(orders, key=faults)
    doubts = (t for t, day in readings[best].items() if any(r[t] != day for r in readings.values()))
    doubt = next(doubts, "") if is_open and not is_dotted else ""
    return Days([readings[best][text] for text in bare], best, doubt)


def _day(text: str, order: DateOrder) -> int | None:
    if re.fullmatch(r"[2-7]\d{4}([.,]\d+)?", text):
        return _DAY_ZERO + int(text[:5])
    packed = re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)(\d{4}|\d{6})?", text)
    parts = list(packed.groups()[:3]) if packed else re.findall(r"\d{1,9}", text)
    # The last word, since a weekday may come first.
    words = re.findall(r"[^\W\d_]{3,}", text.casefold())[-1:]
    named = [n for word in words for n, name in enumerate(_MONTHS, 1) if re.match(name, word)]
    if len(parts) == 2 and named:
        month = named[0]
        day, year = map(int, parts[::-1] if len(parts[0]) == 4 else parts)
    elif len(parts) != 3:
        return None
    elif len(parts[0]) == 4:
        year, month, day = map(int, parts)
    else:
        day, month, year = map(int, parts if order == "dmy" else (parts[1], parts[0], parts[2]))
    try:
        return date(year + 2000 if year < 100 else year, month, day).toordinal()
    except ValueError:
        return None
