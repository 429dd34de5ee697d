"""A plan's rack runs as things to alter: whose they are, and what floor is free round them."""

from functools import cached_property
from typing import Any

import numpy as np
import shapely
from shapely import STRtree

from designer.advice.judge.doors import aprons_for_new_racks
from designer.advice.judge.storage_areas import SystemKey
from designer.model import edits
from designer.model.geometry import Flags, Floats, Ints, as_complex
from designer.model.rack_rows import DRAFTING_NOISE, OuterRow
from designer.model.racks import OwnRacks
from designer.patterns.aisles import LEFT, NO_ROW, AisleKind
from designer.patterns.rows.served import working_aisle_of
from designer.plan.checks.access_checks import room_at_openings
from designer.plan.floor_plan import FloorPlan
from designer.plan.openings import openings_of


class StandingRuns:
    """A *thing* is the block, drawn aisle or row that a run belongs to."""

    def __init__(self, plan: FloorPlan) -> None:
        self.plan = plan
        self.site = plan.site.as_drawn
        self.runs = plan.whole_racks[plan.whole_racks.bays > 0]
        self.noise = DRAFTING_NOISE / self.site.scale.metres
        self.things = [self._thing_of(run) for run in range(len(self.runs))]
        self.is_locked = np.array(
            [getattr(self.site, table)[index].locked for table, index in self.things], dtype=bool
        )

    def _thing_of(self, run: int) -> tuple[str, int]:
        blocks = self.site.blocks
        if (row := int(self.runs.row[run])) == NO_ROW:
            owner = int(self.plan.aisles.owner[self.runs.aisle[run]])
            is_block = owner < len(blocks)
            return ("blocks", owner) if is_block else ("drawn_aisles", owner - len(blocks))
        if isinstance(own := self.plan.site.rack_rows[row], OuterRow):
            return "blocks", [block.id for block in blocks].index(own.block_id)
        return "rack_rows", row

    def key_of(self, run: int) -> str:
        """Of the table that gives a run its rack sizes, such as `blocks.0.racks`."""
        table, index = self.things[run]
        if table != "drawn_aisles":
            return f"blocks.{index}.racks" if table == "blocks" else f"rack_rows.{index}"
        middle = self.runs.start[run] + self.runs.length[run] / 2
        side = "left" if self.runs.side[run] == LEFT else "right"
        number = next(
            number
            for number, own in enumerate(self.site.drawn_aisles[index].racks)
            if own.side == side and own.offset <= middle <= own.offset + own.length
        )
        return f"drawn_aisles.{index}.racks.{number}"

    def own_racks(self, run: int) -> dict[str, Any]:
        """The keys that give a new row the same racks as this run."""
        own = edits.value_of(self.site, self.key_of(run))
        return {key: getattr(own, key) for key in OwnRacks.model_fields}

    @cached_property
    def kind(self) -> Ints:
        """A number that runs share if they have one system and one truck."""
        seen: dict[SystemKey, int] = {}
        return self.runs.of_spec(
            lambda racks: seen.setdefault(SystemKey.of(self.site, racks), len(seen))
        ).astype(np.intp)

    def of_system(self, system: SystemKey) -> Ints:
        return np.flatnonzero(self.runs.of_spec(lambda own: SystemKey.of(self.site, own) == system))

    @cached_property
    def working_aisle(self) -> Floats:
        """For each run. A truck that gives none is taken to need the aisle that it has."""
        given = self.runs.of_spec(lambda racks: self.site.truck_for(racks).working_aisle)
        now = self.plan.aisles.width[self.runs.aisle]
        now = np.where(self.runs.row == NO_ROW, now, working_aisle_of(self.site))
        return np.where(given > 0, given, now)

    @cached_property
    def turning_aisle(self) -> Floats:
        given = self.runs.of_spec(lambda racks: self.site.truck_for(racks).turning)
        return np.where(given > 0, given, self.working_aisle)

    @cached_property
    def middle_of_doors(self) -> complex:
        plan = self.plan
        return complex(plan.door_weights @ as_complex(plan.door_places[plan.doors.index]))

    def is_in_the_way(self, floors: Floats, may_go: Ints) -> Flags:
        """Whether each of (N, 4, 2) floors has a solid on it, or a run that must stay."""
        shapes = self._inset(floors)
        floor, run = self._racks.query(shapes, "intersects")
        must_stay = np.ones(len(self._racks), dtype=bool)
        must_stay[may_go] = self.is_locked[may_go] | self.runs.drive_in[may_go]
        is_blocked = _meet(self._solids, shapes)
        is_blocked[floor[must_stay[run]]] = True
        return is_blocked

    def can_drive_on(self, floors: Floats, round_columns: bool = False) -> Flags:
        shapes = self._inset(floors)
        solids = self._barriers if round_columns else self._solids
        return ~(_meet(solids, shapes) | _meet(self._racks, shapes))

    def can_build_on(self, floors: Floats, in_aisles: bool = False) -> Flags:
        """Staging, doors and openings stay clear. So do aisles, unless they can move."""
        shapes = self._inset(floors)
        is_free = ~(_meet(self._barriers, shapes) | _meet(self._racks, shapes))
        is_free &= ~_meet(self._kept_clear, shapes)
        doors = shapely.points(self.plan.door_places)
        is_free[STRtree(shapes).query(doors, "dwithin", self._aprons)[1]] = False
        return is_free if in_aisles else is_free & ~_meet(self._aisles, shapes)

    def _inset(self, floors: Floats) -> np.ndarray:
        """As shapes, drawn in a little so that they do not meet what they only touch."""
        corners = as_complex(floors)
        sides = [np.roll(corners, step, axis=1) - corners for step in (1, -1)]
        corners = corners + sum(side * (self.noise / 10 / np.abs(side)) for side in sides)
        return np.asarray(shapely.polygons(np.stack([corners.real, corners.imag], axis=-1)))

    @cached_property
    def _aprons(self) -> Floats:
        return aprons_for_new_racks(self.plan)

    @cached_property
    def _racks(self) -> STRtree:
        """Numbered as the runs are, and then those that are cut off."""
        return STRtree(self._inset(np.concatenate([self.runs.corners, self.plan.cut_off.corners])))

    @cached_property
    def _solids(self) -> STRtree:
        return STRtree(self.plan.solids.shapes)

    @cached_property
    def _barriers(self) -> STRtree:
        return STRtree(self.plan.solids.barriers)

    @cached_property
    def _kept_clear(self) -> STRtree:
        """All of a hall's traffic passes its opening, so that gets room for two trucks to turn."""
        openings = openings_of(self.plan.solids, self.site.scale.metres)
        floors = openings.floors(2 * room_at_openings(self.site))
        staging = (area.corners for area in self.site.staging)
        return STRtree([shapely.Polygon(each) for each in (*staging, *floors)])

    @cached_property
    def _aisles(self) -> STRtree:
        aisles = self.plan.aisles
        return STRtree(shapely.polygons(aisles[aisles.kind <= AisleKind.CROSS].corners()))


def _meet(tree: STRtree, shapes: np.ndarray) -> Flags:
    meets = np.zeros(len(shapes), dtype=bool)
    meets[tree.query(shapes, "intersects")[0]] = True
    return meets
