"""Columns of coordinates, and the units that put their points on the racks."""

import re
from dataclasses import dataclass, field
from typing import get_args

import numpy as np

from designer.files import points as point_table
from designer.files.history.questions import Answer, Question
from designer.files.history.roles import POINT, X, Y
from designer.files.table import Records
from designer.files.table.cells import is_nothing
from designer.model.errors import InputError, quoted
from designer.model.geometry import Flags, Floats
from designer.model.history_reading import TableReading, TableUnits
from designer.model.typed import METRES_IN
from designer.plan.floor_plan import FloorPlan
from designer.plan.locations.pallet_places import at_racks

UNIT_NAMES: dict[TableUnits, str] = {
    "mm": "millimetres",
    "cm": "centimetres",
    "m": "metres",
    "in": "inches",
    "ft": "feet",
}
_NUMBER = r"[-+−]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:e[-+]?\d{1,2})?"
_PAIR = re.compile(
    rf"[\[(]?\s*({_NUMBER})\s*(?:[;,]\s*|\s+)({_NUMBER})(?:[;,]\s+{_NUMBER})?\s*[\])]?",
    re.IGNORECASE,
)
_POINTS_TRIED = 500
_NO_PLACE = 1e14  # CAD programs write 1e20 or more for a coordinate they do not have.
# Units too small gather all the points in one corner, where they may well be at a rack. So other
# units than the design's must put nearly all at racks, and spread them over much of the racks.
_SURE_SHARE = 0.9
_WIDE_SPREAD = 0.4
# A drawing's own scale can pass for a unit. Only points all over the racks leave no doubt.
_FULL_COVER = 0.7


@dataclass(frozen=True, eq=False)
class Coordinates:
    """(rows, 2) `points` in the design's units, NaN where a row has none.

    `factor` is the design's units in one of the table's, and `units` names those if it is known.
    `is_unsurveyed` marks the rows whose 0, 0 stood for no place.
    """

    points: Floats
    is_unsurveyed: Flags
    factor: float = 1.0
    units: TableUnits | None = None
    questions: list[Question] = field(default_factory=list)


@dataclass(frozen=True)
class Fit:
    """The share of some points that are at racks, and how much of the racks' extent they span.

    `spread` is the larger of their spans in x and y, and `cover` the smaller.
    """

    share: float
    spread: float
    cover: float

    @property
    def is_sure(self) -> bool:
        return self.share >= _SURE_SHARE and self.spread >= _WIDE_SPREAD


def pair_in(text: str) -> tuple[float, float]:
    """The x and y in a text like `[19.5, 21]`, or two NaNs if it is not such a pair."""
    if not (found := _PAIR.fullmatch(text[:80])):
        return np.nan, np.nan
    x, y = (float(part.replace(",", ".").replace("−", "-")) for part in found.groups())
    return x, y


def fit_of(raw: Floats, factor: Floats | float, reading: TableReading, plan: FloorPlan) -> Fit:
    tried = raw[(np.abs(raw) < _NO_PLACE).all(axis=1) & raw.any(axis=1)]
    tried = tried[:: len(tried) // _POINTS_TRIED + 1] * factor + _offset(reading)
    if not (is_at_rack := at_racks(plan, tried)).any():
        return Fit(0.0, 0.0, 0.0)
    spans = np.ptp(tried[is_at_rack], axis=0) / np.ptp(plan.racks.corners, axis=(0, 1))
    return Fit(float(is_at_rack.mean()), float(spans.max()), float(spans.min()))


def factors_to_try(reading: TableReading, plan: FloorPlan) -> list[float]:
    """The design's units in one of the table's: as the reading says, or else for each unit."""
    metres = plan.site.scale.metres
    if reading.scale or reading.units:
        return [reading.scale or METRES_IN[reading.units or "m"] / metres]
    return [1.0, *(METRES_IN[units] / metres for units in UNIT_NAMES)]


def coordinates_of(
    records: Records, reading: TableReading, plan: FloorPlan, is_needed: Flags | None = None
) -> Coordinates:
    """Only the rows that `is_needed` marks are evidence of the units."""
    count = len(records.lines)
    if not (readings := raw_points(records)):
        return Coordinates(np.full((count, 2), np.nan), np.zeros(count, dtype=bool))
    scale = plan.site.scale
    roles = (X, Y) if X in records.columns else (POINT, POINT)
    is_told = bool(reading.scale or reading.units)
    is_headed = any(point_table.unit_in(records.heading(role) or "") for role in roles)
    factors = np.full(2, factors_to_try(reading, plan)[0])
    if is_headed and not is_told:
        factors = point_table.unit_factors(records, roles, scale)
    rows = slice(None) if is_needed is None else is_needed

    def merit(raw: Floats) -> tuple[bool, float]:
        fit = fit_of(raw[rows], factors, reading, plan)
        return fit.is_sure, fit.share

    raw = max(readings, key=merit) if len(readings) > 1 else readings[0]
    units, questions = reading.units, list[Question]()
    if not (is_told or is_headed):
        units, questions = _likeliest_units(records, raw[rows], reading, plan)
        factors[:] = METRES_IN[units] / scale.metres if units else 1
    with np.errstate(over="ignore"):
        points = raw * factors + _offset(reading)
    is_unsurveyed = ~raw.any(axis=1) & ~at_racks(plan, _offset(reading)[None])[0]
    points[is_unsurveyed | (np.abs(raw) > _NO_PLACE).any(axis=1)] = np.nan
    return Coordinates(points, is_unsurveyed, float(factors[0]), units, questions)


def _offset(reading: TableReading) -> Floats:
    return np.array([reading.offset_x, reading.offset_y])


def raw_points(records: Records) -> list[Floats]:
    """The points as written. There are two readings if 7,500 could be 7.5 or 7500."""
    given = [role for role in (X, Y) if role in records.columns]
    if len(given) == 2:
        try:
            return [np.column_stack(records.numbers(X, Y))]
        except InputError:
            return [np.column_stack(records.numbers(X, Y, usual_mark=mark)) for mark in ",."]
    if given:
        raise InputError(f"has a column for {given[0].key}, but none for the other coordinate")
    if POINT not in records.columns:
        return []
    column = records.cells[POINT]
    pairs = np.array([pair_in(text) for text in column.texts])
    is_odd = np.isnan(pairs[:, 0]) & ~np.array(list(map(is_nothing, column.texts)))
    if (rows := is_odd[column.codes]).any():
        text = quoted(column.texts[column.codes[rows.argmax()]])
        raise records.fault(POINT, rows, f"must be a pair like [19.5, 21], not {text}")
    return [pairs[column.codes]]


def _likeliest_units(
    records: Records, raw: Floats, reading: TableReading, plan: FloorPlan
) -> tuple[TableUnits | None, list[Question]]:
    """None stands for the design's own units, where those are pallets or nothing fits."""
    site = plan.site
    own = next((units for units in UNIT_NAMES if units == site.units), None)
    as_written = fit_of(raw, 1.0, reading, plan)
    if as_written.is_sure:
        return own, []
    others: list[TableUnits] = [units for units in get_args(TableUnits) if units != own]
    fits = {u: fit_of(raw, METRES_IN[u] / site.scale.metres, reading, plan) for u in others}
    fitting = sorted((u for u in others if fits[u].is_sure), key=lambda u: -fits[u].spread)
    if not fitting:
        return own if as_written.share >= 0.5 else None, []
    best = fitting[0]
    answers = [Answer(UNIT_NAMES[units].capitalize(), {"units": units}) for units in fitting]
    unchanged = Answer("The design's units", {"units": own} if own else {"scale": 1.0})
    if as_written.share >= 0.5:
        text = (
            "The coordinates were taken to be in the design's units, but they fit the racks "
            f"better in {UNIT_NAMES[best]}."
        )
        return own, [Question("units", text, [unchanged, *answers])]
    text = f"The coordinates were read as {UNIT_NAMES[best]}, which puts them on the racks."
    if len(fitting) == 1 and fits[best].cover >= _FULL_COVER:
        records.warnings.append(text)
        return best, []
    return best, [Question("units", text, [*answers, unchanged])]
