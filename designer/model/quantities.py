"""Every number in a layout: its name on screen, its kind and its allowed range."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from designer.model.errors import InputError, LayoutError, quoted
from designer.model.rack_systems import SYSTEMS
from designer.model.typed import parse_length, parse_number, parse_speed
from designer.model.units import SYMBOLS, Units, metres_per_unit, plain, tidy

MOST_AISLES = 400
MOST_CROSS_AISLES = 20
MOST_RACK_ROWS = 5000
MOST_MISSING_POSITIONS = 10_000
MOST_DOORS = 200
MOST_BLOCKS = 100
MOST_DRAWN_AISLES = 2000
MOST_SITE_AISLES = 3000
MOST_RUNS_AN_AISLE = 100
MOST_CORNERS = 500
MOST_NOTES = 500
MOST_LAYERS = 10_000
MOST_JUNCTIONS = 12_000
MOST_WAYPOINTS = 4000
MOST_OBSTACLES = 500
MOST_COLUMNS = 5000
MOST_CLASSES = 10
MOST_TRUCK_KINDS = 12
MOST_PINNED = 12
MOST_ACTIVE_PLACES = 20_000
MOST_LISTED_CODES = 100_000
LONGEST_NAME = 200


@dataclass(frozen=True)
class Scale:
    """What a layout's lengths are measured in."""

    units: Units
    pallet_width: float

    @property
    def metres(self) -> float:
        return metres_per_unit(self.units, self.pallet_width)

    @property
    def pallet(self) -> float:
        """The width of one pallet position, in these units."""
        return 1.0 if self.units == "pallet" else self.pallet_width

    def of(self, key: str) -> "Scale":
        """The scale that one value is given in: a pallet cannot be measured in pallets."""
        if key == "racks.pallet_width" and self.units == "pallet":
            return Scale("m", self.pallet_width)
        return self


@dataclass(frozen=True)
class Quantity:
    """Lengths and speeds have their range in metres, so a valid layout is valid in any unit."""

    label: str
    kind: Literal["length", "speed", "acceleration", "whole", "number", "share", "percent"]
    least: float
    most: float
    suffix: str = ""

    @property
    def has_units(self) -> bool:
        return self.kind in ("length", "speed", "acceleration")

    def bounds(self, scale: Scale) -> tuple[float, float]:
        unit = scale.metres if self.has_units else 1.0
        return self.least / unit, self.most / unit

    def unit(self, scale: Scale) -> str:
        symbol = SYMBOLS[scale.units]
        return {
            "length": symbol,
            "speed": f"{symbol}/s",
            "acceleration": f"{symbol}/s²",
            "percent": "%",
        }.get(self.kind, self.suffix)

    def text(self, value: float, scale: Scale) -> str:
        number = plain(100 * value if self.kind == "percent" else value, 4 - self.has_units)
        return f"{number} {self.unit(scale)}".strip().replace(" °", "°")

    def check(self, key: str, value: float, scale: Scale) -> None:
        least, most = self.bounds(scale)
        # The margin lets a value at its limit survive a change of units.
        if not least - 1e-9 * abs(least) <= value <= most * (1 + 1e-9):
            shown = f"{value:.10g}" if isinstance(value, float) else quoted(value).strip('"')
            raise LayoutError(key, f"must be {self.range_text(scale)}, not {shown}")

    def range_text(self, scale: Scale) -> str:
        least, most = (plain(bound, 4) for bound in self.bounds(scale))
        if self.kind == "percent":
            return (
                f"from {least} to {most} ({plain(100 * self.least)}% to {plain(100 * self.most)}%)"
            )
        kind = "a whole number " if self.kind == "whole" else ""
        return f"{kind}from {least} to {most} {self.unit(scale)}".strip()

    def read(self, key: str, text: str, scale: Scale) -> float:
        value = self.parse(key, text, scale)
        self.check(key, value, scale)
        return value

    def parse(self, key: str, text: str, scale: Scale) -> float:
        """Read typed text as this quantity. The range is left to `check`."""
        try:
            return self._parse(text.strip(), scale)
        except InputError as error:
            raise LayoutError(key, str(error)) from None

    def _parse(self, text: str, scale: Scale) -> float:
        most = self.bounds(scale)[1]
        if self.kind == "acceleration":
            text = re.sub(r"(?i)/s(²|\^?2|/s)$", "/s", text)
        if self.has_units:
            read = parse_length if self.kind == "length" else parse_speed
            return read(text, scale.metres, scale.pallet * scale.metres, most)
        if self.kind in ("share", "percent") and text.endswith("%"):
            return tidy(parse_number(text[:-1], most=100) / 100)
        value = parse_number(text.removesuffix(self.suffix), whole=self.kind == "whole", most=most)
        if self.kind != "whole":
            return value
        if not value.is_integer():
            raise InputError(f"must be a whole number, not {quoted(text)}")
        return int(value)


def _coordinate(label: str) -> Quantity:
    return Quantity(label, "length", -1_000_000, 1_000_000)


def _area(table: str, noun: str) -> dict[str, Quantity]:
    return {
        f"{table}.x": _coordinate(f"{noun} x"),
        f"{table}.y": _coordinate(f"{noun} y"),
        f"{table}.width": Quantity(f"{noun} width", "length", 0.01, 1_000_000),
        f"{table}.depth": Quantity(f"{noun} depth", "length", 0.01, 1_000_000),
        f"{table}.outline": _coordinate(f"{noun} outline"),
    }


QUANTITIES = {
    "blocks.x": _coordinate("Block x"),
    "blocks.y": _coordinate("Block y"),
    "blocks.rotation": Quantity("Block rotation", "number", -720, 720, "°"),
    "drawn_aisles.start": _coordinate("Aisle start"),
    "drawn_aisles.end": _coordinate("Aisle end"),
    "drawn_aisles.width": Quantity("Aisle width", "length", 0.001, 300),
    "rack_rows.start": _coordinate("Row start"),
    "rack_rows.end": _coordinate("Row end"),
    "rack_rows.depth": Quantity("Row depth", "length", 0.05, 300),
    "rack_rows.first_level": Quantity("Lowest level", "whole", 0, 49),
    "rack_rows.missing": Quantity("A missing position's place or level", "whole", 0, 1_000_000),
    "rack_rows.left_aisle": Quantity("Left aisle's number", "whole", 1, 99_999),
    "rack_rows.right_aisle": Quantity("Right aisle's number", "whole", 1, 99_999),
    "rack_rows.left_bays_before": Quantity("Bays before", "whole", 0, 1_000_000),
    "rack_rows.right_bays_before": Quantity("Bays before", "whole", 0, 1_000_000),
    "racks.bays_before": Quantity("Bays before", "whole", 0, 1_000_000),
    "racks.offset": Quantity("Rack offset", "length", 0, 1_000_000),
    "racks.length": Quantity("Rack length", "length", 1e-6, 1_000_000),
    "racks.depth": Quantity("Rack depth", "length", 1e-6, 300),
    "racks.deep": Quantity("Pallets deep", "whole", 1, 50),
    "racks.level_height": Quantity("Level height", "length", 0.01, 20),
    "racks.load_height": Quantity("Load height", "length", 0.01, 20),
    "racks.beam_depth": Quantity("Beam depth", "length", 0, 2),
    "racks.beam_length": Quantity("Beam length", "length", 0.1, 20),
    "racks.pallets_per_bay": Quantity("Pallets per bay", "whole", 1, 20),
    "racks.upright_width": Quantity("Upright width", "length", 0, 2),
    "racks.frame_depth": Quantity("Frame depth", "length", 0.05, 6),
    "racks.pallet_depth": Quantity("Pallet depth", "length", 0.05, 6),
    "racks.flue": Quantity("Flue", "length", 0, 3),
    "racks.tunnel_height": Quantity("Tunnel headroom", "length", 0.1, 50),
    "racks.lot_size": Quantity("Lot size", "whole", 1, 100_000),
    "racks.cost": Quantity("Rack cost a position, a year", "number", 0, 10_000_000),
    **{
        f"rack_costs.{key.replace('-', '_')}": Quantity(
            f"{system.name} rack cost", "number", 0, 10_000_000
        )
        for key, system in SYSTEMS.items()
        if system.holds_pallets
    },
    "truck.working_aisle": Quantity("Working aisle", "length", 0.1, 30),
    "truck.passing_width": Quantity("Passing width", "length", 0.1, 300),
    "truck.turning_aisle": Quantity("Turning aisle", "length", 0.1, 30),
    "truck.top_lift": Quantity("Top lift", "length", 0, 100),
    "truck.mast_height": Quantity("Lowered mast height", "length", 0.1, 50),
    "truck.speed_loaded": Quantity("Speed, loaded", "speed", 0.1, 20),
    "truck.speed_empty": Quantity("Speed, empty", "speed", 0.1, 20),
    "truck.acceleration": Quantity("Acceleration", "acceleration", 0.01, 1_000_000_000),
    "truck.lift_loaded": Quantity("Lifting, loaded", "speed", 0.01, 20),
    "truck.lift_empty": Quantity("Lifting, empty", "speed", 0.01, 20),
    "truck.lower_loaded": Quantity("Lowering, loaded", "speed", 0.01, 20),
    "truck.lower_empty": Quantity("Lowering, empty", "speed", 0.01, 20),
    "building.clear_height": Quantity("Clear height", "length", 0.5, 100),
    "building.door_apron": Quantity("Clear floor at doors", "length", 0, 200),
    "operations.floor_cost": Quantity("Floor cost a year", "number", 0, 10_000_000),
    "doors.x": _coordinate("Door x"),
    "doors.y": _coordinate("Door y"),
    "doors.moved_from": _coordinate("Door's first place"),
    "doors.runs_to": _coordinate("End of a door's run"),
    "doors.share": Quantity("Door's traffic weight", "number", 0, 1_000_000),
    "truck.width": Quantity("Truck width", "length", 0.1, 10),
    "building.outline": _coordinate("The walls' outline"),
    **_area("obstacles", "Obstacle"),
    **_area("staging", "Staging area"),
    "aisles.count": Quantity("Number of aisles", "whole", 1, MOST_AISLES),
    "aisles.length": Quantity("Aisle length", "length", 0.01, 100_000),
    "aisles.pitch": Quantity("Aisle pitch", "length", 0.001, 300),
    "aisles.width": Quantity("Aisle width", "length", 0.001, 300),
    "aisles.fan_angle": Quantity("Fan angle", "number", 5, 85, "°"),
    "aisles.angles": Quantity("Aisle angle", "number", 0, 90, "°"),
    "cross_aisles.width": Quantity("Cross aisle width", "length", 0.001, 300),
    "cross_aisles.positions": Quantity("Cross aisle position", "share", 0, 1),
    "pd_points.x": Quantity("P&D point's share of the width", "share", 0, 1),
    "pd_points.y": Quantity("P&D point's share of the depth", "share", 0, 1),
    "pd_points.share": Quantity("P&D point's traffic weight", "number", 0, 1_000_000),
    "racks.pallet_width": Quantity("Position width", "length", 0.1, 10),
    "racks.levels": Quantity("Number of levels", "whole", 1, 50),
    "storage.classes.space": Quantity("Class's share of the space", "percent", 0.001, 1),
    "storage.classes.activity": Quantity("Class's share of the moves", "percent", 0, 1),
    "storage.skew.space": Quantity("Busiest share of the space", "percent", 0.01, 0.9),
    "storage.skew.activity": Quantity("Its share of the moves", "percent", 0.01, 0.99),
    "storage.today.x": _coordinate("Recorded x"),
    "storage.today.y": _coordinate("Recorded y"),
    "storage.today.level": Quantity("Recorded level", "whole", 0, 99),
    "storage.today.moves": Quantity("Recorded moves", "number", 0, 1_000_000_000),
    "locations.first_aisle": Quantity("First aisle", "whole", 0, 99_999),
    "locations.aisle_step": Quantity("Step between aisles", "whole", -100, 100),
    "locations.first_bay": Quantity("First bay", "whole", 0, 99_999),
    "locations.first_level": Quantity("Floor level", "whole", 0, 1000),
    "locations.table.x": _coordinate("Location x"),
    "locations.table.y": _coordinate("Location y"),
    "locations.table.level": Quantity("Location's level", "whole", 0, 99),
    "blocks.aisle_numbers": Quantity("Aisle number", "whole", 1, 99_999),
    "drawn_aisles.number": Quantity("Aisle number", "whole", 1, 99_999),
    "building.width": Quantity("Building width", "length", 0.01, 1_000_000),
    "building.depth": Quantity("Building depth", "length", 0.01, 1_000_000),
    "building.staging_depth": Quantity("Staging depth", "length", 0, 1000),
    "columns.spacing_x": Quantity("Column spacing along x", "length", 1, 1000),
    "columns.spacing_y": Quantity("Column spacing along y", "length", 1, 1000),
    "columns.size": Quantity("Column size", "length", 0.01, 20),
    "columns.x": Quantity("Column offset x", "length", -1000, 1000),
    "columns.y": Quantity("Column offset y", "length", -1000, 1000),
    "underlay.x": _coordinate("Underlay x"),
    "underlay.y": _coordinate("Underlay y"),
    "underlay.width": Quantity("Underlay width", "length", 0.01, 1_000_000),
    "underlay.depth": Quantity("Underlay depth", "length", 0.01, 1_000_000),
    "underlay.rotation": Quantity("Underlay rotation", "number", -720, 720, "°"),
    "underlay.page": Quantity("Underlay page", "whole", 1, 100_000),
    "notes.x": _coordinate("Note x"),
    "notes.y": _coordinate("Note y"),
    "dimensions.start": _coordinate("Dimension start"),
    "dimensions.end": _coordinate("Dimension end"),
    "dimensions.offset": _coordinate("Dimension offset"),
    "underlay.opacity": Quantity("Underlay opacity", "percent", 0, 1),
    "operations.speed": Quantity("Truck speed", "speed", 0.1, 20),
    "operations.handling_time": Quantity("Handling time", "number", 0, 900, "s"),
    "operations.moves_per_day": Quantity("Moves a day", "whole", 1, 10_000_000),
    "operations.dual_share": Quantity("Share in dual cycles", "percent", 0, 1),
    "history.trips": Quantity("Trips", "whole", 1, 1e9),
    "history.lines": Quantity("Lines", "whole", 1, 1e9),
    "history.put_aways": Quantity("Put-aways", "whole", 0, 1e9),
    "history.unmatched": Quantity("Unmatched lines", "whole", 0, 1e9),
    "history.days": Quantity("Days", "whole", 0, 1e7),
    "history.other_moves": Quantity("Other moves", "whole", 0, 1e9),
    "history.pick_levels": Quantity("Pick levels", "whole", 0, 1000),
    "history.working_days": Quantity("Working days", "whole", 0, 1e7),
    "history.quiet_days": Quantity("Quiet days", "whole", 0, 1e7),
    "history.hourly": Quantity("Lines in an hour", "whole", 0, 1e9),
    "history.shift_lines": Quantity("Lines in a shift", "number", 0, 1e9),
    "history.busiest_lines": Quantity("Lines on the busiest day", "whole", 0, 1e9),
    "history.busiest_hourly": Quantity("Lines in an hour", "whole", 0, 1e9),
    "history.distance_ratio": Quantity("Distance ratio", "number", 0.01, 100),
    "history.legs_per_line": Quantity("Legs a line", "number", 0, 1),
    "history.time_ratio": Quantity("Time ratio", "number", 0.01, 100),
    "operations.pick_share": Quantity("Share of picks", "percent", 0, 1),
    "operations.picks_per_trip": Quantity("Picks per trip", "whole", 1, 100),
    "operations.hours_per_day": Quantity("Hours a day", "number", 0.5, 24, "h"),
    "operations.hourly": Quantity("An hour's weight", "number", 0, 1e9),
    "operations.wait_target": Quantity("Wait target", "number", 0, 86_400, "s"),
    "operations.arrive_together": Quantity("Moves that arrive together", "whole", 1, 1000),
    "operations.peak_factor": Quantity("Busiest day over average", "number", 1, 100, "×"),
    "operations.days_per_year": Quantity("Days a year", "whole", 1, 366),
    "changes.move_cost": Quantity("Cost to move a position", "number", 0, 10_000_000),
    "changes.new_cost": Quantity("Cost of a new position", "number", 0, 10_000_000),
    "changes.remove_cost": Quantity("Cost to remove a position", "number", 0, 10_000_000),
    "changes.payback_years": Quantity("Time to pay back", "number", 0.1, 100, "years"),
    "operations.cost_per_hour": Quantity("Cost an hour", "number", 0, 10_000_000),
}
# Not in a layout: what a search is asked to hold.
TOTAL_LENGTH = Quantity("Total length of aisle", "length", 0.01, MOST_AISLES * 100_000)
PALLET_POSITIONS = Quantity("Pallet positions", "whole", 1, 100_000_000)
BUILDING_SIZE = Quantity("Building size", "length", 0.01, 1_000_000)

_OTHER_LABELS = {
    "name": "Name",
    "aisles": "The aisles",
    "blocks": "Blocks",
    "doors": "Doors",
    "racks": "Racks",
    "racks.truck": "The racks' truck",
    "rack_rows.truck": "The row's truck",
    "trucks": "Kinds of truck",
    "truck.name": "The truck's name",
    "notes": "Notes",
    "notes.text": "A note",
    "dimensions": "A dimension",
    "drawn_aisles": "The aisle",
    "rack_rows": "The row",
    "blocks.back_to_back": "Back-to-back sides",
    "drawn_aisles.racks": "A rack run",
    "building.open_floor": "Open floor",
    "aisles.one_way": "One-way aisles",
    "aisles.pattern": "The pattern",
    "pd_points": "P&D points",
    "storage.classes": "Storage classes",
    "storage.skew": "The skew",
    "storage.today": "Today's activity",
    "locations.code_pattern": "The pattern",
    "locations.aisle_names": "Aisle names",
    "locations.side_names": "Side names",
    "locations.table": "The table of codes",
    "obstacles": "Obstacles",
    "obstacles.name": "Obstacle name",
    "columns": "Columns",
    "operations.currency": "Currency",
    "project.name": "Project",
    "project.client": "Client",
    "project.author": "Author",
    "project.revision": "Revision",
    "pinned": "Pinned designs",
}


@lru_cache(maxsize=1024)
def quantity_key(key: str) -> str:
    """`doors[2].x` becomes `doors.x`. The tables inside a block go by their own names.

    So do the rack sizes of a row, and every kind of truck has the keys of `truck`.
    """
    key = re.sub(r"\[\d+]|\.\d+", "", key)
    if key.startswith("trucks."):
        return key.replace("trucks", "truck", 1)
    if key.startswith("rack_rows.") and key not in QUANTITIES:
        as_racks = key.replace("rack_rows", "racks", 1)
        return as_racks if as_racks in QUANTITIES else key
    return re.sub(r"^(blocks|drawn_aisles)\.(?=(aisles|cross_aisles|racks)\.)", "", key)


def in_screen_words(error: InputError) -> str:
    """The error with the field's label in place of its key in the file."""
    if not isinstance(error, LayoutError):
        return str(error)
    key = quantity_key(error.key)
    label = QUANTITIES[key].label if key in QUANTITIES else _OTHER_LABELS.get(key, key)
    return f"{label} {error.problem}."
