"""The layout: an immutable value that holds everything the user chose."""

from collections.abc import Iterable
from functools import lru_cache
from operator import attrgetter
from typing import Any

from pydantic import Field, model_validator

from designer.model.aisles import Block, DrawnAisle
from designer.model.annotations import DimensionLine, Project, TextNote, Underlay
from designer.model.changes import Changes
from designer.model.codes import CodeScheme
from designer.model.history import SavedHistory
from designer.model.part import Identified, Things
from designer.model.quantities import (
    LONGEST_NAME,
    MOST_BLOCKS,
    MOST_DOORS,
    MOST_DRAWN_AISLES,
    MOST_NOTES,
    MOST_OBSTACLES,
    MOST_PINNED,
    MOST_RACK_ROWS,
    MOST_TRUCK_KINDS,
    Scale,
)
from designer.model.rack_rows import OuterRow, RackRow, RowAisle, drawn_only
from designer.model.rack_sizes import level_height_of, with_depths_from_racks
from designer.model.racks import OwnRacks, RackCosts, Racks
from designer.model.site import Area, Building, Columns, Door, Obstacle, PDPoint
from designer.model.trucks import Truck
from designer.model.units import Units, metres_per_unit, tidy
from designer.model.work import Operations, Storage

FORMAT = 2
UNTITLED = "Untitled"
ORDINARY_SPEED = 2.0  # metres a second
ORDINARY_TRUCK_WIDTH = 1.2  # metres
_NOT_GEOMETRY = (
    "id",
    "name",
    "project",
    "operations",
    "changes",
    "rack_costs",
    "underlay",
    "notes",
    "dimensions",
    "pinned",
)
CENTRAL_PD = (PDPoint(x=0.5, y=0.0),)


def ordinary_pallet_width(units: object) -> float:
    return 4.0 if units == "ft" else 1.0


@lru_cache(maxsize=256)
def _resolved(site_racks: Racks, racks: Racks, units: Units) -> Racks:
    width = racks.pallet_width / (site_racks.pallet_width if units == "pallet" else 1)
    height = level_height_of(racks, metres_per_unit(units, site_racks.pallet_width))
    return racks.model_copy(update={"pallet_width": width, "level_height": height})


class Layout(Identified):
    """Make one with `designer.model.validation.validated`, which words the errors.

    It is a *site*, with fixed `doors`, or the paper's *study*: one block, with `pd_points` and
    walls that follow it. With a `history`, `as_built` is the site that it was recorded on.
    """

    name: str = Field(default=UNTITLED, max_length=LONGEST_NAME)
    units: Units
    project: Project = Project()
    building: Building = Building()
    doors: Things[Door] = Field(default=(), max_length=MOST_DOORS)
    pd_points: Things[PDPoint] = Field(default=(), max_length=MOST_DOORS)
    blocks: Things[Block] = Field(default=(), max_length=MOST_BLOCKS)
    drawn_aisles: Things[DrawnAisle] = Field(default=(), max_length=MOST_DRAWN_AISLES)
    rack_rows: Things[RackRow] = Field(default=(), max_length=MOST_RACK_ROWS)
    staging: Things[Area] = Field(default=(), max_length=MOST_OBSTACLES)
    obstacles: Things[Obstacle] = Field(default=(), max_length=MOST_OBSTACLES)
    storage: Storage = Storage()
    locations: CodeScheme = CodeScheme()
    racks: Racks
    truck: Truck = Truck()
    trucks: tuple[Truck, ...] = Field(default=(), max_length=MOST_TRUCK_KINDS)
    columns: Columns | None = None
    underlay: Underlay | None = None
    notes: Things[TextNote] = Field(default=(), max_length=MOST_NOTES)
    dimensions: Things[DimensionLine] = Field(default=(), max_length=MOST_NOTES)
    operations: Operations
    changes: Changes = Changes()
    rack_costs: RackCosts = RackCosts()
    history: SavedHistory | None = None
    as_built: "Layout | None" = None
    pinned: Things["Layout"] = Field(default=(), max_length=MOST_PINNED)

    @property
    def scale(self) -> Scale:
        return Scale(self.units, self.racks.pallet_width)

    @property
    def is_study(self) -> bool:
        return bool(self.pd_points)

    @property
    def has_walls(self) -> bool:
        """Whether it has drawn walls, or a study's, which follow its block."""
        return self.is_study or bool(self.building.outline)

    @property
    def door_table(self) -> str:
        """The key of the list of places where trips start."""
        return "pd_points" if self.is_study else "doors"

    @property
    def walls_follow(self) -> bool:
        """Whether the walls move with the racks, where a building's would stay put."""
        return self.is_study

    @property
    def lone_block(self) -> Block | None:
        """The block, if there is one and it holds all the racks."""
        has_others = self.rack_rows or any(aisle.racks for aisle in self.drawn_aisles)
        is_alone = len(self.blocks) == 1 and not (has_others or self.blocks[0].back_to_back)
        return self.blocks[0] if is_alone else None

    @property
    def has_rows(self) -> bool:
        """Of its own, or behind a block that ends back to back."""
        return bool(self.rack_rows) or any(block.back_to_back for block in self.blocks)

    @property
    def as_drawn(self) -> "Layout":
        """A floor plan's site without the aisles and runs that were worked out from its rows."""
        if not any(isinstance(aisle, RowAisle) for aisle in self.drawn_aisles):
            return self
        rows = tuple(row for row in self.rack_rows if not isinstance(row, OuterRow))
        aisles = drawn_only(self.drawn_aisles)
        return self.model_copy(update={"drawn_aisles": aisles, "rack_rows": rows})

    @property
    def own_racks(self) -> list[OwnRacks]:
        """The racks table of each block, each drawn run and each row."""
        runs = (run for aisle in self.drawn_aisles for run in aisle.racks)
        return [*(block.racks for block in self.blocks), *runs, *self.rack_rows]

    @property
    def has_beams(self) -> bool:
        return bool(self.racks.beam_length) or any(own.beam_length for own in self.own_racks)

    @property
    def has_deep_racks(self) -> bool:
        return any((own.deep or self.racks.deep) > 1 for own in self.own_racks)

    @property
    def truck_width(self) -> float:
        """Of the widest working truck, which the floor that all of them share must suit."""
        return self.width_of(self.widest_truck)

    def width_of(self, truck: Truck) -> float:
        return truck.width or tidy(ORDINARY_TRUCK_WIDTH / self.scale.metres)

    @property
    def widest_truck(self) -> Truck:
        return max(self.working_trucks, key=self.width_of)

    @property
    def usual_truck(self) -> Truck:
        """The truck of racks that choose none, as new ones do."""
        return self.truck_for(self.racks)

    @property
    def all_trucks(self) -> tuple[Truck, ...]:
        """Every kind of truck, the site's own first. Some may have no racks to work."""
        return self.truck, *self.trucks

    @property
    def working_trucks(self) -> tuple[Truck, ...]:
        """The kinds that have racks to work. With no racks yet, the one that new racks will get."""
        return self.trucks_for(self.own_racks) if self.trucks else (self.truck,)

    def trucks_for(self, tables: Iterable[OwnRacks]) -> tuple[Truck, ...]:
        """The kinds that work any of these racks, or else the usual one."""
        choices = {(own.truck, own.without): own for own in (tables if self.trucks else ())}
        kinds = {*map(self.kind_for, choices.values())} or {self.kind_for(self.racks)}
        return tuple(self.all_trucks[kind] for kind in sorted(kinds))

    @property
    def is_timed(self) -> bool:
        """Whether any working truck has speeds or lifting of its own."""
        return any(truck.is_timed for truck in self.working_trucks)

    @property
    def can_lift(self) -> bool:
        """Whether lifting takes time for any working truck."""
        return any(truck.can_lift for truck in self.working_trucks)

    @property
    def uses_plain_speed(self) -> bool:
        """Whether any working truck drives at `operations.speed`, for want of its own."""
        return not all(truck.speed_loaded or truck.speed_empty for truck in self.working_trucks)

    def truck_for(self, own: OwnRacks | Racks) -> Truck:
        """The truck that works these racks."""
        return self.all_trucks[self.kind_for(own)]

    def kind_for(self, own: OwnRacks | Racks) -> int:
        """The place in `all_trucks` of the truck that works these racks."""
        name = own.truck
        if name is None and isinstance(own, OwnRacks) and "truck" not in own.without:
            name = self.racks.truck
        return next((kind for kind, truck in enumerate(self.trucks, 1) if truck.name == name), 0)

    def racks_of(self, own: OwnRacks) -> Racks:
        """A block's or run's full rack sizes, in the layout's units, with the level height set."""
        return _resolved(self.racks, self.racks.overridden_by(own), self.units)

    def bay_width(self, own: OwnRacks) -> float:
        """The step in which these racks grow: a beam and an upright, or else one pallet."""
        return self.racks_of(own).bay

    @property
    def travel_key(self) -> tuple[object, ...]:
        """Equal for layouts with the same floor plan and times, whatever their names and work."""
        is_timed = any(truck.is_timed for truck in self.all_trucks)
        return *_geometry_of(self), is_timed and self.operations.speed

    @model_validator(mode="before")
    @classmethod
    def _fill_defaults_that_depend_on_units(cls, data: Any) -> Any:
        if not isinstance(data, dict) or data.get("units") not in ("m", "ft", "pallet"):
            return data
        racks, operations = data.get("racks", {}), data.get("operations", {})
        pallet_width = ordinary_pallet_width(data["units"])
        if isinstance(racks, dict):
            racks = {"pallet_width": pallet_width} | racks
            if isinstance(racks["pallet_width"], int | float) and 0 < racks["pallet_width"] < 1e9:
                pallet_width = racks["pallet_width"]
        if isinstance(operations, dict):
            speed = tidy(ORDINARY_SPEED / Scale(data["units"], pallet_width).metres)
            operations = {"speed": speed} | operations
        return with_depths_from_racks(data | {"racks": racks, "operations": operations})


_geometry_of = attrgetter(*(key for key in Layout.model_fields if key not in _NOT_GEOMETRY))
