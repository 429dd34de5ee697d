"""A design as a surveyor would find it in its DXF, measured with Shapely and in metres.

Nothing here uses the product's geometry. The design's file gives only its doors and trucks.
"""

import math
import re
import tomllib
from collections import Counter, defaultdict
from functools import cached_property
from typing import NamedTuple

import ezdxf
import numpy as np
import shapely
from shapely import LineString, Point, Polygon

SLACK = 0.015
NARROWEST_OPENING = 3.5  # A truck drives straight through one, in less than its working aisle.
LOWEST_IN_A_TUNNEL = 2  # The random sites' levels are 1.7 m apart, and their mast is 2.6 m.


class Bay(NamedTuple):
    """Its face runs from `start` by `along`, and `inward` leads from there to its back."""

    start: complex
    along: complex
    inward: complex
    wide: int
    deep: int
    levels: range

    @property
    def system(self):
        return self.wide, self.deep

    @property
    def outward(self):
        return -self.inward / abs(self.inward)

    @property
    def floor(self):
        return strip(self.start, self.along, self.inward)

    def before(self, depth, pallet=None):
        """The floor in front of the bay, or of one pallet of it."""
        step = self.along if pallet is None else self.along / self.wide
        return strip(self.start + step * (pallet or 0), step, self.outward * depth)


def xy(place):
    return place.real, place.imag


def strip(corner, one, other):
    """A rectangle, drawn in so that it does not meet what it only touches."""
    small, smaller = (side / abs(side) * SLACK for side in (one, other))
    corner, one, other = corner + small + smaller, one - 2 * small, other - 2 * smaller
    return Polygon([xy(corner + step) for step in (0, one, one + other, other)])


def meeting(shapes, others):
    """Pairs of numbers, one from each list, of shapes that meet."""
    pairs = shapely.STRtree(others).query(np.array(shapes, dtype=object), "intersects")
    return pairs.T.tolist()


class Survey:
    def __init__(self, design_file, dxf_file):
        self.tables = tomllib.loads(design_file.read_text("utf-8"))
        self.metres = 0.3048 if self.tables["units"] == "ft" else 1.0
        space = ezdxf.readfile(dxf_file).modelspace()
        self.outlines = defaultdict(list)
        for entity in space.query("LWPOLYLINE"):
            if entity.closed:
                corners = [complex(*each) * self.metres for each in entity.get_points("xy")]
                self.outlines[entity.dxf.layer].append(corners)
        self.walls = self.shapes("WALLS")[0]
        self.doors = [
            Point(self.metres * d["x"], self.metres * d["y"]) for d in self.tables["doors"]
        ]
        self.bays = list(self._bays(space.query('INSERT[layer=="RACK_BAYS"]')))
        self.floor_bays = [bay for bay in self.bays if bay.levels.start == 0]

    def shapes(self, *layers):
        return [Polygon([*map(xy, each)]) for layer in layers for each in self.outlines[layer]]

    def _bays(self, references):
        """A run's outline starts along its face, which tells which way its bays look."""
        runs = self.outlines["RACKS"] + self.outlines["TUNNELS"]
        tree = shapely.STRtree(self.shapes("RACKS", "TUNNELS"))
        overhead = defaultdict(list)
        for each in references:
            kind, *sizes = re.fullmatch(
                r"(\w+?)_(.+)x(.+)_(\d+)W_(\d+)D_(\d+)H", each.dxf.name
            ).groups()
            wide, deep, high = map(int, sizes[2:])
            heading = np.exp(1j * math.radians(each.dxf.rotation))
            along, across = (self.metres * float(size) * heading for size in sizes[:2])
            start, across = complex(*each.dxf.insert.vec2) * self.metres, 1j * across
            run = tree.nearest(Point(xy(start + (along + across) / 2)))
            if ((runs[run][3] - runs[run][0]) / across).real < 0:
                start, across = start + across, -across
            bay = Bay(start, along, across, wide, deep, range(high))
            if kind == "BAY":
                yield bay
            else:
                overhead[run].append(bay)
        for bays in overhead.values():  # A tunnel has one beam, and the top levels.
            first = min(bays, key=lambda bay: (bay.start / bay.along).real)
            wide = sum(bay.wide for bay in bays)
            high = range(LOWEST_IN_A_TUNNEL, LOWEST_IN_A_TUNNEL + len(first.levels))
            yield first._replace(along=first.along / first.wide * wide, wide=wide, levels=high)

    @cached_property
    def _trucks_of_blocks(self):
        """By the pallets across a bay and the racks' depth, which the drawing shows."""
        named = {truck["name"]: truck for truck in self.tables.get("trucks", ())}
        trucks = {}
        for block in self.tables.get("blocks", ()):
            racks = self.tables["racks"] | block.get("racks", {})
            depth = (block["aisles"]["pitch"] - block["aisles"]["width"]) / 2 * self.metres
            truck = named.get(racks.get("truck"), self.tables["truck"])
            trucks[racks["pallets_per_bay"], round(depth, 2)] = truck
        return trucks

    def truck_of(self, bay):
        """Its working aisle and turning aisle. Rows that are four pallets wide have the second."""
        truck = self._trucks_of_blocks.get((bay.wide, round(abs(bay.inward), 2)))
        others = self.tables.get("trucks")
        truck = truck or (others[0] if others and bay.wide == 4 else self.tables["truck"])
        working = truck["working_aisle"] * self.metres
        return working, truck.get("turning_aisle", truck["working_aisle"]) * self.metres

    @cached_property
    def racks(self):
        return shapely.union_all(self.shapes("RACKS"))

    @cached_property
    def _hard(self):
        """Racks, inner walls and the outside, with hairline cracks closed."""
        outside = self.walls.buffer(50).difference(self.walls)
        solid = shapely.union_all([self.racks, outside, *self.shapes("OBSTACLES")])
        return solid.buffer(1e-4, join_style="mitre")

    def floor_for(self, width):
        """Where the middle of something so wide can get to from the doors."""
        free = self.walls.difference(self._hard)
        parts = shapely.get_parts(free.buffer(SLACK - width / 2))
        return shapely.union_all([p for p in parts if min(p.distance(self.doors)) < width])

    @cached_property
    def narrow_bays(self):
        """Those with a rack or an outer wall nearer than their truck's working aisle."""
        spaces = [bay.before(self.truck_of(bay)[0]) for bay in self.floor_bays]
        narrow = shapely.intersects(spaces, self.racks) | ~shapely.within(spaces, self.walls)
        return [bay for bay, is_narrow in zip(self.floor_bays, narrow, strict=True) if is_narrow]

    @cached_property
    def columns_in_aisles(self):
        aisles = shapely.buffer(self.shapes("AISLE_OUTLINES"), -SLACK)
        return len({column for column, _ in meeting(self.shapes("COLUMNS"), aisles)})

    @cached_property
    def positions(self):
        return sum(bay.wide * bay.deep * len(bay.levels) for bay in self.bays)

    @cached_property
    def clear_positions(self):
        """Those with no column or obstacle in the working space before them."""
        places = [(bay, pallet) for bay in self.bays for pallet in range(bay.wide)]
        spaces = [bay.before(self.truck_of(bay)[0], pallet) for bay, pallet in places]
        blocked = {place for place, _ in meeting(spaces, self.shapes("COLUMNS", "OBSTACLES"))}
        return self.positions - sum(places[n][0].deep * len(places[n][0].levels) for n in blocked)

    @cached_property
    def cut_off_bays(self):
        """Those that no truck can get in front of, with room to turn on the way."""
        widths = {self.truck_of(bay)[0] for bay in self.bays}
        reach = {width: self.floor_for(min(width, NARROWEST_OPENING)) for width in widths}
        workable = [bay for bay in self.floor_bays if bay not in self.narrow_bays]
        fronts = ((bay, self.truck_of(bay)[0]) for bay in workable)
        return sum(not reach[width].intersects(bay.before(width)) for bay, width in fronts)

    @cached_property
    def tight_turns(self):
        """Junctions with less than the turning aisle past the racks' ends, on both sides."""
        crossings = [
            LineString([xy((a + d) / 2), xy((b + c) / 2)]) for a, b, c, d in self.outlines["AISLES"]
        ]
        fronts = shapely.STRtree([bay.before(0.5) for bay in self.floor_bays])
        tight = 0
        for a, b, c, d in self.outlines["AISLE_OUTLINES"]:
            heading, half = (b - a) / abs(b - a), abs(d - a) / 2
            served = fronts.query(Polygon([*map(xy, (a, b, c, d))]), "contains")
            needed = max((self.truck_of(self.floor_bays[n])[1] for n in served), default=0)
            middle = LineString(
                [xy((a + d) / 2 - heading * SLACK), xy((b + c) / 2 + heading * SLACK)]
            )
            for met in shapely.intersection(middle, crossings):
                if needed and met.geom_type == "Point" and not met.is_empty:
                    sides = (
                        complex(met.x, met.y) + 1j * heading * s * (half + 0.1) for s in (1, -1)
                    )
                    tight += max(self._clear(at, heading * needed) for at in sides) < needed - 0.12
        return tight

    def _clear(self, place, reach):
        line = LineString([xy(place - reach), xy(place + reach)]).difference(self._hard)
        parts = [each for each in shapely.get_parts(line) if each.distance(Point(xy(place))) < 1e-6]
        # Outlines end in the middle of their uprights.
        return parts[0].length - 0.1 if parts else 0

    @property
    def crossed_out(self):
        """The area of the racks and aisles that the drawing itself marks as out of use."""
        marks = (Polygon([*map(xy, each)]) for each in self.outlines["CUT_OFF"] if len(each) == 4)
        return sum(each.area for each in marks)

    @property
    def aprons(self):
        return self.racks.distance(self.doors)

    @property
    def racks_in_staging(self):
        return self.racks.intersection(shapely.union_all(self.shapes("STAGING"))).area

    def can_pass(self, x, low, high):
        """Whether the site's truck can come through this opening, and turn on either side."""
        truck = self.tables["truck"]
        width = min(truck["working_aisle"] * self.metres, high - low)
        near = self.floor_for(width).intersection(shapely.box(x - width, low, x + width, high))
        ends = [
            LineString([(x + side * width / 2, low), (x + side * width / 2, high)])
            for side in (-1, 1)
        ]
        return any(all(part.intersects(ends)) for part in shapely.get_parts(near))

    def floor_of_systems(self):
        floors = defaultdict(list)
        for bay in self.floor_bays:
            floors[bay.system].append(bay.floor)
        return {system: shapely.union_all(each) for system, each in floors.items()}

    def kept_from(self, before):
        """Each bay that stands as it did, and how many of its positions do."""
        middles = [Point(xy(bay.start + (bay.along + bay.inward) / 2)) for bay in before.bays]
        tree, kept = shapely.STRtree(middles), Counter()
        for bay in self.bays:
            middle = Point(xy(bay.start + (bay.along + bay.inward) / 2))
            for old in (before.bays[n] for n in tree.query(middle, "dwithin", 0.025)):
                if old.system == bay.system and abs(old.outward - bay.outward) < 0.01:
                    kept[bay] += bay.wide * bay.deep * len({*bay.levels} & {*old.levels})
        return kept
