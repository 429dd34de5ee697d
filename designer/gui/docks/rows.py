"""Parameters of the selected rack rows."""

from collections.abc import Callable
from functools import partial
from operator import attrgetter
from typing import Any

import numpy as np

from designer.editing.refs import Edited, Kind
from designer.editing.rows.shaping import bays_of, with_bays, with_end, with_faces, with_system
from designer.gui.docks.equipment import SYSTEM_NAMES
from designer.gui.docks.section import Section, Write
from designer.gui.docks.selected import SelectionSection, own_racks
from designer.gui.document.state import Document
from designer.gui.items.rows import BAYS, with_rows
from designer.model.geometry import tidy_point
from designer.model.layout import Layout
from designer.model.rack_rows import RackRow

_FACES = {"both": "Back to back", "left": "Single, facing left", "right": "Single, facing right"}


def rows_section(document: Document) -> Section:
    section = SelectionSection(document, "Rack row", Kind.ROW)

    def writer(change: Callable[[Layout, RackRow, Any], RackRow]) -> Write:
        def write(layout: Layout, value: Any) -> Layout | Edited:
            return with_rows(layout, section.refs(), lambda row: change(layout, row, value)).layout

        return write

    section.name("rack_rows.name")
    tip = "Where its pallets go in. Left and right are as seen from its start."
    read = section.reader(attrgetter("faces"))
    section.choice("rack_rows.faces", "Faces", tip, _FACES, read, writer(with_faces))
    read = section.reader(lambda row: bays_of(document.layout, row))
    field = section.number_field("Bays", "Bays", 1, read, writer(_with_bay_count), quantity=BAYS)
    section.labelled("rack_rows.bays", "Bays", "Its length. Its start stays where it is.", field)
    tip = "Of its whole footprint. A single row's back stays where it is."
    deepen = writer(lambda _layout, row, depth: row.with_depth(depth))
    section.number(
        "rack_rows.depth", "Depth", tip, 0.1, section.reader(attrgetter("depth")), deepen
    )
    for end, name, tip, change in [
        (0, "start", "Of its middle line. The whole row moves with it.", _with_start_at),
        (1, "end", "Of its middle line. The row turns and stretches to reach it.", _with_end_at),
    ]:
        for axis, letter in enumerate("xy"):
            read = section.reader(partial(lambda place, row: float(row.line[place]), (end, axis)))
            key, label = f"rack_rows.{name}.{axis}", f"{name.title()} {letter}"
            section.number(key, label, tip, None, read, writer(partial(change, axis)))
    own_racks(section, "rack_rows")
    systems = {None: "As the site"} | SYSTEM_NAMES
    read = section.reader(attrgetter("system"))
    tip = "Racks for this row alone. Its depth follows."
    section.choice("rack_rows.racks.system", "System", tip, systems, read, writer(with_system))
    tip = "Counted from 0 at the floor. Above that, the row bridges an aisle or another row."
    section.number("rack_rows.first_level", "Lowest level", tip, 1, *section.plain("first_level"))
    return section


def _with_bay_count(layout: Layout, row: RackRow, bays: int) -> RackRow:
    BAYS.check(BAYS.label, bays, layout.scale)
    return with_bays(layout, row, bays)


def _with_start_at(axis: int, _layout: Layout, row: RackRow, value: float) -> RackRow:
    start, end = map(tidy_point, row.line + np.eye(2)[axis] * (value - row.start[axis]))
    return row.model_copy(update={"start": start, "end": end})


def _with_end_at(axis: int, layout: Layout, row: RackRow, value: float) -> RackRow:
    end = row.line[1]
    end[axis] = value
    return with_end(layout, row, end)
