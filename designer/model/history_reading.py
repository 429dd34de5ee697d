"""How a history's table is read, so that the next export can be read the same way.

Whatever is None or empty is worked out from the table.
"""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field

from designer.model.part import Number, Part, Whole
from designer.model.units import tidy

DateOrder = Literal["dmy", "mdy", "ymd"]
TableUnits = Literal["mm", "cm", "m", "in", "ft"]
# What a quantity below zero stands for.
Minus = Literal["pick", "put-away", "nothing"]
NO_COLUMN = "none"
MOST_KINDS = 200
_Values = Annotated[tuple[str, ...], Field(max_length=MOST_KINDS)]


class PlaceColumns(Part):
    """Each is a heading, a column's number from 1, or "none".

    A code that is spread over several columns is named like "Aisle+Bay+Level".
    """

    location: str | None = None
    level: str | None = None
    height: str | None = None
    x: str | None = None
    y: str | None = None
    point: str | None = None


class HistoryColumns(PlaceColumns):
    """`source` and `destination` together take the place of `location`."""

    source: str | None = None
    destination: str | None = None
    trip: str | None = None
    sku: str | None = None
    date: str | None = None
    time: str | None = None
    kind: str | None = None
    quantity: str | None = None
    received: str | None = None
    status: str | None = None
    door: str | None = None


class TableReading(Part):
    """Header row 0 means that there is none.

    `scale` is the design's units in one unit of the table, and comes before `units`. The offsets
    are in the design's units, and are added after scaling.
    """

    sheet: str | None = None
    header_row: Whole | None = None
    encoding: str | None = None
    keep_totals: bool = False
    columns: PlaceColumns = PlaceColumns()
    units: TableUnits | None = None
    scale: Annotated[Number, Field(gt=0, allow_inf_nan=False)] | None = None
    offset_x: Number = Field(default=0.0, allow_inf_nan=False)
    offset_y: Number = Field(default=0.0, allow_inf_nan=False)

    @property
    def named_columns(self) -> dict[str, str]:
        return {key: name for key, name in self.columns if name is not None}

    def rescaled(self, factor: float) -> Self:
        """For a design whose lengths have been multiplied by this."""
        lengths = {key: getattr(self, key) for key in ("scale", "offset_x", "offset_y")}
        return self.changed({key: value and tidy(value * factor) for key, value in lengths.items()})

    def changed(self, changes: Mapping[str, Any]) -> Self:
        """A copy with these keys changed. An inner key is written like "columns.trip"."""
        values = self.model_dump()
        for key, value in changes.items():
            *outer, last = key.split(".")
            table = values
            for name in outer:
                table = table[name]
            table[last] = value
        return self.model_validate(values)


class LocationReading(TableReading):
    """A table of location codes with their coordinates. `file` is its path."""

    file: str = ""


class HistoryReading(TableReading):
    """`picks`, `put_aways` and `ignored` are values of the kind column, `cancelled` of the status.

    With `fill_down`, a blank trip or date means the same as the row above. `lacking` are the
    columns that are "none" only because the table had none. The next export may have them.
    With `put_aways_alone`, put-aways that share a trip's number are each a trip of their own.
    """

    columns: HistoryColumns = HistoryColumns()
    dates: DateOrder | None = None
    fill_down: bool | None = None
    put_aways_alone: bool | None = None
    minus: Minus | None = None
    picks: _Values = ()
    put_aways: _Values = ()
    ignored: _Values = ()
    cancelled: _Values = ()
    lacking: _Values = ()
    locations: LocationReading | None = None

    def changed(self, changes: Mapping[str, Any]) -> Self:
        """A column that is set is a choice, even if it is "none"."""
        lacking = tuple(key for key in self.lacking if f"columns.{key}" not in changes)
        return super().changed({"lacking": lacking, **changes})
