"""Which aisle each face of a row is on, and what its locations are numbered from."""

from dataclasses import dataclass

from designer.editing.rows.shaping import OPPOSITE
from designer.model.aisles import Side
from designer.model.layout import Layout
from designer.model.rack_rows import OuterRow, RowAisle, RowRun
from designer.model.reuse import reused
from designer.patterns.rows.served import with_rows_served
from designer.patterns.site import bays_before_drawn_runs

Face = tuple[str, Side]  # A row's id, and one of its sides.


@dataclass(frozen=True)
class ServedFace:
    """A face, or the part of it that one aisle serves. `aisle` counts the served site's aisles.

    Its `owner` is the id of its row, or of the block whose outer row that is. It has `places`
    pallet widths, numbered on from `bays_before`. It `is_onward` if its row runs the aisle's way.
    Its `number` is 0 on a drawn aisle that holds its own number.
    """

    face: Face
    owner: str
    aisle: int
    number: int
    bays_before: int
    places: int
    levels: range
    is_onward: bool

    @property
    def side_of_aisle(self) -> Side:
        return OPPOSITE[self.face[1]] if self.is_onward else self.face[1]


def served_faces(site: Layout) -> list[ServedFace]:
    served = with_rows_served(site)
    bays_before = iter(bays_before_drawn_runs(served))
    faces = []
    for index, aisle in enumerate(served.drawn_aisles):
        drawn = aisle.as_drawn if isinstance(aisle, RowAisle) else aisle
        number = 0 if drawn and (drawn.racks or drawn.number) else aisle.number or 0
        heading = aisle.heading
        for run, bays in zip(aisle.racks, bays_before, strict=False):
            if isinstance(run, RowRun):
                row = served.rack_rows[run.row]
                is_onward = bool(row.heading @ heading > 0)
                face = row.id, OPPOSITE[run.side] if is_onward else run.side
                owner = row.block_id if isinstance(row, OuterRow) else row.id
                places = run.spec.bays_in(run.length) * run.spec.per_bay
                levels = range(run.first_level, run.spec.levels)
                faces.append(
                    ServedFace(face, owner, index, number, bays, places, levels, is_onward)
                )
    return faces


def faces_before_edit(site: Layout) -> list[ServedFace]:
    """Remembered, because every move of a drag starts from the same site."""
    return _remembered(site, owners_in(site)) if site.has_rows else []


def owners_in(site: Layout) -> set[str]:
    return {thing.id for thing in (*site.blocks, *site.rack_rows)}


@reused
def _remembered(site: Layout, _ids: set[str]) -> list[ServedFace]:
    """The ids are an argument because sites that differ only in their ids are equal."""
    return served_faces(site)
