"""A table of picks and put-aways, read into a history."""

import re
import unicodedata
from dataclasses import replace
from datetime import date

import numpy as np

from designer.files import demand_table
from designer.files.history.dates import DateOrder, days_of
from designer.files.history.location_table import (
    LEVEL,
    LOCATION,
    NUMBERED,
    POINT,
    X,
    Y,
    coordinates_of,
    levels_of,
    pair_in,
)
from designer.files.table import Records, Role
from designer.files.table.cells import is_nothing
from designer.files.table.roles import plain_heading
from designer.model.errors import InputError, quoted
from designer.model.geometry import Flags, Ints
from designer.model.layout import Layout
from designer.model.units import counted
from designer.work.records import NONE, History, Lines, in_order_of_appearance

_ORDER = r"order|auftrags?|commande|pedido|ordine|zamowienia|заказа?|订单号?|訂單號?"
TRIP = Role(
    "trip",
    "trip or order",
    "code",
    (
        rf"(trip|tour|fahrt|pick ?list|pick run){NUMBERED}",
        rf"((sales|pick|transfer|customer) )?({_ORDER}){NUMBERED}"
        rf"|(no|n|nr|numero)( de)? ({_ORDER})",
        rf"(delivery|shipment|task|job|document|batch|route){NUMBERED}",
    ),
)
SKU = replace(demand_table.SKU, required=False)
DATE = Role(
    "date",
    "date",
    "text",
    (
        r"date|day|datum|fecha|data|дата|日期|日付",
        r"(pick(ed|ing)?|move|transaction|confirm\w*) ?(date|time|at|on)|date ?time|time ?stamp",
        r"\w+ date|date \w+|\w+datum|time",
    ),
)
KIND = Role(
    "kind",
    "kind of move",
    "text",
    (
        r"kind( of move)?|(move|movement|transaction|task|activity) ?(type|kind)|bewegungsart",
        r"type|move|movement|activity|operation|action|direction|in out|typ|tipo",
    ),
)
DOOR = Role("door", "door", "text", (rf"(door|dock|dock door|gate|tor|quai|muelle){NUMBERED}",))
ROLES = (TRIP, LOCATION, LEVEL, X, Y, POINT, SKU, DATE, KIND, DOOR)

_PUT_AWAY = re.compile(
    r"put.*|in|inbound|i|stor(e|age|ing)|stow.*|recei(pt|v).*|goods (in|receipt)|einlager.*|"
    r"(waren)?eingang|entr(ee|ada)|rangement|inslag|上架|入库|入庫"
)
_PICK = re.compile(
    r"(\w+ )?pick.*|out|outbound|o|retriev.*|ship.*|issue|goods (out|issue)|auslager.*|"
    r"(waren)?ausgang|kommission.*|entnahme|sortie|salida|prel[ei].*|uitslag|拣货|出库|出庫"
)


def history_of(
    records: Records, layout: Layout, name: str = "", dates: DateOrder | None = None
) -> History:
    """Coordinates are in the layout's units. Adds to what `records` says of its rows."""
    if not ({LOCATION, X, Y, POINT} & set(records.columns)):
        known = ", ".join(map(quoted, records.table.headings[:30]))
        raise InputError(
            f"has no column that looks like a location, or like x and y: choose among {known}"
        )
    is_put_away = _put_aways(records)
    if not len(records.lines):
        raise InputError("has no picks or put-aways under its header")
    points = coordinates_of(records, layout)
    levels = levels_of(records, layout)
    location, codes = _named(records, LOCATION)
    # Some systems write the coordinates where the code would be.
    pairs = np.array([pair_in(code if code[:1] in "[(" else "") for code in [*codes, ""]])
    points = np.where(np.isnan(points), pairs[location], points)
    place = location
    for column in (*np.nan_to_num(points, nan=np.inf).T, levels):
        values, which = np.unique(column, return_inverse=True)
        first, place = in_order_of_appearance(place * len(values) + which)
    trip, trips = _trips(records)
    sku, skus = _named(records, SKU)
    door, doors = _named(records, DOOR)
    return History(
        lines=Lines(trip, place, is_put_away, sku, _days(records, dates), door),
        trips=trips,
        codes=["" if code == NONE else codes[code] for code in location[first].tolist()],
        points=points[first],
        levels=levels[first],
        metres=layout.scale.metres,
        skus=skus,
        doors=doors,
        name=name,
        warnings=tuple(records.warnings),
    )


def _named(records: Records, role: Role) -> tuple[Ints, list[str]]:
    """Each row's number among the column's names, or NONE, and those names."""
    if role not in records.columns:
        return np.full(len(records.lines), NONE), []
    column = records.cells[role]
    numbers = np.full(len(column.texts), NONE)
    names: dict[str, int] = {}
    for code in column.used():
        # Full-width letters and digits are the ordinary ones.
        if not is_nothing(name := unicodedata.normalize("NFKC", column.texts[code])):
            numbers[code] = names.setdefault(name, len(names))
    return numbers[column.codes], list(names)


def _trips(records: Records) -> tuple[Ints, list[str]]:
    named, names = _named(records, TRIP)
    if TRIP not in records.columns:
        records.warnings.append("No column gives a trip or order, so each row is a trip.")
    elif count := int((named == NONE).sum()):
        records.warnings.append(
            f"No trip or order is given in {counted(count, 'row')}, first in row "
            f"{records.lines[(named == NONE).argmax()]}. Each is taken as a trip of its own."
        )
    first, trip = in_order_of_appearance(np.where(named == NONE, -1 - records.lines, named))
    pairs = zip(named[first].tolist(), records.lines[first].tolist(), strict=True)
    return trip, [f"Row {line}" if name == NONE else names[name] for name, line in pairs]


def _put_aways(records: Records) -> Flags:
    """Leaves out moves of other kinds, such as counts."""
    kind, names = _named(records, KIND)
    words = list(map(plain_heading, names))
    is_put_away = np.array([*(bool(_PUT_AWAY.fullmatch(word)) for word in words), False])
    is_other = np.array([*(not _PICK.fullmatch(word) for word in words), False]) & ~is_put_away
    others = ", ".join(quoted(names[each]) for each in np.flatnonzero(is_other)[:5])
    if others and (is_other | is_put_away)[:-1].all():
        records.warnings.append(
            f"No row of {quoted(records.heading(KIND))} says pick, so these are taken as picks: "
            f"{others}."
        )
    elif others:
        records.warnings.append(
            f"Moves that are neither picks nor put-aways are left out: {others}."
        )
        records.leave_out(is_other[kind], "another kind of move")
        kind = kind[~is_other[kind]]
    flags: Flags = is_put_away[kind]
    return flags


def _days(records: Records, order: DateOrder | None) -> Ints:
    which, texts = _named(records, DATE)
    found = days_of(texts, order)
    days: Ints = np.array([*(day or NONE for day in found.ordinals), NONE])[which]
    if (is_odd := (days == NONE) & (which != NONE)).any():
        records.warnings.append(
            f"The date cannot be read in {counted(int(is_odd.sum()), 'row')}, first in row "
            f"{records.lines[is_odd.argmax()]}: {quoted(texts[which[is_odd.argmax()]])}. They "
            "count, but on no day."
        )
    if found.doubt and (day := days_of([found.doubt], found.order).ordinals[0]):
        records.warnings.append(
            f"The dates could be day first or month first. {quoted(found.doubt)} was read as "
            f"{date.fromordinal(day).isoformat()}."
        )
    return days
