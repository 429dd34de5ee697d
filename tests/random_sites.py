"""Small format 2 sites drawn at random, for checking the engine against the brute-force grid.

Parts are proposed one at a time and kept if they fit. Nothing borderline is kept, so two right
methods cannot differ over a tolerance, and no open centre line runs through anything solid.
"""

import math
import random
from itertools import combinations

import numpy as np
import shapely
from shapely import LineString, Point, Polygon

from tests.site_grid import (
    TOUCH,
    SiteGrid,
    aisles_of,
    closed_stretches,
    corner_waypoints,
    grown,
    heading,
    left_of,
    meeting_places,
    obstacle_shape,
    shrunk_floor,
)

# How far every gap and every choice stays from going the other way.
MARGIN = 0.05
OBSTACLES = ["on racks", "partly in an aisle", "across an aisle", "on open floor"]


class NoRoom(Exception):
    """What was drawn so far leaves no place for the next part."""


def random_site(seed):
    """The tables of a valid site in metres. One seed always gives the same site."""
    rng = random.Random(seed)
    # Chosen once, so that kinds of site which often fail to fit are as common as the rest.
    blocks = rng.choice([0, 0, 1, 1, 2, 2, 3])
    recipe = {
        "l_shaped": rng.random() < 0.5,
        "open_floor": rng.random() < 0.5,
        "blocks": blocks,
        "ladder": blocks == 0 or (blocks < 3 and rng.random() < 0.4),
        "spurs": rng.randint(0, 2),
        "shortcut": rng.random() < 0.35,
        "obstacles": [kind for kind in OBSTACLES if rng.random() < 0.45],
    }
    for _ in range(200):
        try:
            return {"name": f"Random site {seed}"} | Draft(rng).site(**recipe)
        except NoRoom:
            continue
    raise RuntimeError(f"No site fits seed {seed}")


def plain(place):
    return [float(place[0]), float(place[1])]


def racks_of(aisle):
    return [aisle.rack(run, run["offset"], run["offset"] + run["length"]) for run in aisle.runs]


def footprint(aisles):
    return shapely.union_all([shape for a in aisles for shape in (a.lane, *racks_of(a))])


def corner_angles(outline):
    sides = np.roll(outline, -1, axis=0) - outline
    sides /= np.linalg.norm(sides, axis=1, keepdims=True)
    return np.degrees(np.arccos(-(sides * np.roll(sides, 1, axis=0)).sum(axis=1)))


def meet_plainly(first, second):
    """Whether two aisles keep apart, or else meet in one way that is beyond doubt."""
    if first.lane.distance(second.lane) > MARGIN:
        return True
    ends = [
        (Point(end), other)
        for one, other in ((first, second), (second, first))
        for end in (one.start, one.end)
    ]
    touching = [end for end, other in ends if other.line.distance(end) <= TOUCH]
    loose = [
        (end, other)
        for end, other in ends
        if other.line.distance(end) > TOUCH and other.lane.distance(end) < MARGIN
    ]
    if len(touching) == 2:  # End to end, where only doubling back is in doubt
        return not loose and (first.lane & second.lane).area < first.width * second.width / 2
    if abs(first.direction @ second.direction) > math.cos(math.radians(30)):
        return False
    if meeting_places(first, second):
        return not loose
    return len(loose) == 1 and all(
        other.lane.boundary.distance(end) > MARGIN and other.line.distance(end) > MARGIN
        for end, other in loose
    )


def floor_topology(free, radius):
    shrunk = shrunk_floor(free, radius)
    parts = shapely.get_parts(shrunk)
    holes = shapely.get_num_interior_rings(parts).sum()
    return len(parts), holes, len(corner_waypoints(free, shrunk, radius))


class Draft:
    """One attempt at a site."""

    def __init__(self, rng):
        self.rng, self.aisles = rng, []
        self.tables = {"format": 2, "units": "m"}

    def site(self, l_shaped, open_floor, blocks, ladder, spurs, shortcut, obstacles):
        self.open_floor = open_floor
        self.walls(l_shaped, blocks + ladder)
        self.settings()
        for propose in [self.ladder] * ladder + [self.block] * blocks:
            earlier = self.aisles
            self.add(propose, apart=True)
            # On open floor, trucks can get from one part to another without an aisle.
            if earlier and (not open_floor or self.chance(0.6)):
                self.add(self.link, earlier, self.aisles[len(earlier) :])
        if shortcut:
            self.add(self.shortcut, through_racks=True)
        for _ in range(spurs):
            self.add(self.spur)
        self.obstacles(obstacles)
        self.doors()
        if not self.is_sound(SiteGrid(self.tables, step=10)):
            raise NoRoom
        return self.tables

    def chance(self, share):
        return self.rng.random() < share

    def anywhere(self):
        _, _, width, depth = self.floor.bounds
        return np.array([self.rng.uniform(0, width), self.rng.uniform(0, depth)])

    def angle(self):
        return self.rng.choice([0, 90, 180, 270]) if self.chance(0.3) else self.rng.uniform(0, 360)

    def walls(self, l_shaped, parts):
        rng, size = self.rng, 32 + 12 * parts + 8 * l_shaped
        width, depth = size * rng.uniform(1, 1.3), size * rng.uniform(0.85, 1.05)
        outline = [[0, 0], [width, 0], [width, depth], [0, depth]]
        if l_shaped:
            x, y = width * rng.uniform(0.5, 0.7), depth * rng.uniform(0.5, 0.7)
            outline[2:3] = [[width, y], [x, y], [x, depth]]
            if self.chance(0.5):
                outline = [[width - x, y] for x, y in outline]
            if self.chance(0.5):
                outline = [[x, depth - y] for x, y in outline]
        self.floor = Polygon(outline)
        self.tables["building"] = {"outline": outline, "open_floor": self.open_floor}

    def settings(self):
        rng, self.truck_width = self.rng, 1.2
        if self.chance(0.5):
            self.truck_width = rng.uniform(0.9, 2)
            self.tables["truck"] = {"width": self.truck_width}
        if self.chance(0.6):
            self.tables["racks"] = self.rack_keys()
        storage = {"policy": rng.choice(["random", "random", "classes", "turnover"])}
        space, activity = rng.uniform(0.15, 0.3), rng.uniform(0.55, 0.8)
        busiest = {"space": space, "activity": activity}
        if storage["policy"] == "classes" and self.chance(0.6):
            storage["classes"] = [busiest, {"space": 1 - space, "activity": 1 - activity}]
        if storage["policy"] == "turnover" and self.chance(0.6):
            storage["skew"] = busiest
        self.tables["storage"] = storage

    def rack_keys(self):
        rng, keys = self.rng, {}
        if self.chance(0.6):
            keys["levels"] = rng.randint(1, 6)
        if self.chance(0.4):
            keys["pallet_width"] = rng.uniform(0.85, 1.5)
        if self.chance(0.15):
            keys |= {"drive_in": True, "deep": rng.randint(1, 4)}
        elif self.chance(0.3):
            keys |= {"drive_in": False, "deep": rng.randint(1, 2)}
        return keys

    def add(self, propose, *arguments, apart=False, through_racks=False):
        """Try proposals, each a table's name and its new entries, until one fits."""
        inside, taken = grown(self.floor, -0.2), footprint(self.aisles)
        for _ in range(150):
            table, entries = propose(*arguments)
            new = aisles_of({table: entries})
            if not all(inside.covers(aisle.lane) for aisle in new):
                continue
            if apart and footprint(new).distance(taken) < 0.5:
                continue
            tables = self.tables | {table: self.tables.get(table, []) + entries}
            if self.fits(new, aisles_of(tables), through_racks):
                self.tables, self.aisles = tables, self.aisles + new
                return
        raise NoRoom

    def fits(self, new, aisles, through_racks):
        if any(abs(aisle.width - self.truck_width) < 2 * MARGIN for aisle in new):
            return False
        lanes = [aisle.lane for aisle in new]
        old_racks = shapely.union_all([rack for a in self.aisles for rack in racks_of(a)])
        if not through_racks and shapely.intersects(lanes, old_racks).any():
            return False
        if not all(meet_plainly(*pair) for pair in self.pairs(new)):
            return False
        racks = [(aisle.owner, rack) for aisle in aisles for rack in racks_of(aisle)]
        if any(
            owner != other and first.distance(second) < MARGIN
            for (owner, first), (other, second) in combinations(racks, 2)
        ):
            return False
        # An end within the width of two aisles could join either.
        for end in (Point(end) for aisle in aisles for end in (aisle.start, aisle.end)):
            near = [a.line.distance(end) for a in aisles if a.lane.distance(end) < MARGIN]
            if len(near) > 2 and max(near) > TOUCH:
                return False
        return True

    def pairs(self, new):
        yield from ((first, second) for first in new for second in self.aisles)
        yield from ((a, b) for a, b in combinations(new, 2) if a.owner != b.owner)

    def block(self):
        rng = self.rng
        width = rng.uniform(1.6, 3.6)
        aisles = {
            "count": rng.randint(2, 4),
            "length": rng.uniform(9, 22),
            "pitch": width + 2 * rng.uniform(0.9, 1.6),
            "width": width,
            "direction": rng.choice(["front-to-back", "side-to-side"]),
            "one_way": self.chance(0.3),
        }
        cross = {"width": rng.uniform(2.3, 3.9)}
        if self.chance(0.35):
            cross["positions"] = [rng.uniform(0.3, 0.7)]
        x, y = plain(self.anywhere())
        block = {"x": x, "y": y, "rotation": self.angle(), "aisles": aisles, "cross_aisles": cross}
        if keys := self.rack_keys():
            block["racks"] = keys
        return "blocks", [block]

    def drawn(self, start, end, one_way=False):
        width = self.rng.uniform(2.1, 3.8)
        return {"start": plain(start), "end": plain(end), "width": width, "one_way": one_way}

    def runs(self, low, high):
        """Uneven racks between two distances along an aisle, on one side or both."""
        rng, runs = self.rng, []
        for side in rng.choice([["left"], ["right"], *[["left", "right"]] * 4]):
            spans = [(low + rng.uniform(0, 2), high - rng.choice([0, 0, rng.uniform(0.3, 3)]))]
            if high - low > 12 and self.chance(0.35):
                middle = (low + high) / 2 + rng.uniform(-1, 1)
                spans = [(spans[0][0], middle), (middle + rng.uniform(0.3, 3), high)]
            for start, end in spans:
                keys = self.rack_keys()
                depth = rng.uniform(0.9, 1.3) * min(keys.get("deep", 1), 3)
                run = {"side": side, "offset": start, "length": end - start, "depth": depth}
                runs.append(run | keys)
        return runs

    def ladder(self):
        """Slanting aisles between a front and a back aisle."""
        rng, corner, angle = self.rng, self.anywhere(), self.angle()
        across = heading(angle)
        along = heading(angle + rng.choice([90, rng.uniform(62, 118)]))
        length, count = rng.uniform(17, 26), rng.randint(2, 3)
        feet = np.cumsum([rng.uniform(2.5, 4)] + [rng.uniform(7, 10) for _ in range(count - 1)])
        front, back = (
            self.drawn(start, start + across * (feet[-1] + rng.choice([0, rng.uniform(2.5, 4)])))
            for start in (corner, corner + along * length)
        )
        back["one_way"] = self.chance(0.2)
        aisles = [front, back]
        for foot in feet:
            # Some stop short of the centre lines, as aisles drawn by hand do.
            low, high = (rng.choice([0, 0, rng.uniform(0.2, 0.9)]) for _ in range(2))
            ends = [corner + across * foot + along * far for far in (low, length - high)]
            if self.chance(0.5):
                ends.reverse()
            aisle = self.drawn(*ends, one_way=self.chance(0.35))
            aisle["racks"] = self.runs(rng.uniform(1, 3), math.dist(*ends) - rng.uniform(1.5, 4))
            aisles.append(aisle)
        return "drawn_aisles", aisles

    def place_on(self, aisles):
        """A place to join an aisle that has no racks: an end, its centre line or its width."""
        rng = self.rng
        aisle = rng.choice([aisle for aisle in aisles if not aisle.runs])
        if self.chance(0.4):
            return rng.choice([aisle.start, aisle.end])
        beside = rng.choice([0, rng.uniform(-0.45, 0.45) * aisle.width])
        return aisle.at(rng.uniform(0.05, 0.95) * aisle.length, beside)

    def link(self, first, second):
        return "drawn_aisles", [self.drawn(self.place_on(first), self.place_on(second))]

    def shortcut(self):
        """An aisle that may cut through racks, and so costs bays."""
        start, other = self.place_on(self.aisles), self.rng.choice(self.aisles)
        end = other.at(self.rng.uniform(0.1, 0.9) * other.length)
        return "drawn_aisles", [self.drawn(start, end, one_way=self.chance(0.4))]

    def spur(self):
        """A dead end, which open floor can turn into a way through."""
        rng, start = self.rng, self.place_on(self.aisles)
        length = rng.uniform(11, 20)
        end = start + heading(self.angle()) * length
        aisle = self.drawn(start, end, one_way=self.open_floor and self.chance(0.3))
        # Racks that stop just short of the end make open floor extend the aisle.
        spare = rng.choice([rng.uniform(0.05, 0.35), rng.uniform(1.2, 2.5)])
        aisle["racks"] = self.runs(rng.uniform(1.5, 3.5), length - spare)
        return "drawn_aisles", [aisle]

    def obstacle(self, centre, direction, along, across):
        """A rectangle square to the building, or an outline turned to the given direction."""
        rng = self.rng
        if self.chance(0.4):
            width, depth = (along, across) if abs(direction[0]) > 0.7 else (across, along)
            x, y = plain(centre - np.array([width, depth]) / 2)
            return {"x": x, "y": y, "width": width, "depth": depth}
        axes = np.array([direction * along, left_of(direction) * across]) / 2
        outline = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) @ axes
        for _ in range(rng.choice([0, 10])):
            count = rng.randint(4, 6)
            turns = [(n + rng.uniform(-0.25, 0.25)) * 360 / count for n in range(count)]
            uneven = 1.2 * np.array([heading(turn + 45) for turn in turns]) @ axes
            if corner_angles(uneven).min() >= 70:
                outline = uneven
                break
        return {"outline": [plain(centre + corner) for corner in outline]}

    def propose_obstacle(self, kind):
        rng = self.rng
        if kind == "on open floor":
            size = rng.uniform(1, 9), rng.uniform(1, 9)
            return self.obstacle(self.anywhere(), heading(self.angle()), *size)
        aisle = rng.choice([a for a in self.aisles if a.runs or kind != "on racks"])
        half, side = aisle.width / 2, rng.choice([-1, 1])
        along, across = rng.uniform(0.5, 2.5), rng.uniform(0.5, 1.6)
        if kind == "on racks":
            beside = half + across / 2 + rng.uniform(0.1, 0.6)
        elif kind == "partly in an aisle":
            beside = half + across / 2 - rng.uniform(0.15, min(across, half))
        else:
            beside, across = rng.uniform(0, 0.5), aisle.width + rng.uniform(-1, 2)
        centre = aisle.at(rng.uniform(0.1, 0.9) * aisle.length, side * beside)
        return self.obstacle(centre, aisle.direction, along, across)

    def kind_of(self, shape, junctions):
        """Which kind of obstacle a shape is, or None if it is borderline."""
        near = [aisle for aisle in self.aisles if aisle.lane.distance(shape) < MARGIN]
        if not near and any(shape.intersects(r) for a in self.aisles for r in racks_of(a)):
            return "on racks"
        if junctions.distance(shape) < 3 or len(near) > 1:
            return None
        if not near:
            return "on open floor"
        (aisle,) = near
        if not grown(aisle.lane, -MARGIN).intersects(shape):
            return None
        narrow, exact, wide = (
            closed_stretches(aisle, shape, self.truck_width + slack)
            for slack in (-MARGIN, 0, MARGIN)
        )
        if not len(narrow) == len(exact) == len(wide) <= 1:
            return None
        if not exact:
            return "partly in an aisle" if aisle.line.distance(shape) > MARGIN else None
        covered = shapely.get_coordinates(aisle.line & shape)
        low, high = exact[0]
        within = all(low - TOUCH < aisle.along(place) < high + TOUCH for place in covered)
        return "across an aisle" if within else None

    def obstacles(self, kinds):
        if not kinds:
            return
        pairs = [
            pair for pair in combinations(self.aisles, 2) if pair[0].lane.intersects(pair[1].lane)
        ]
        # The shortest line covers both a true crossing and the jump from a loose end.
        junctions = shapely.MultiPoint(
            [end for a, b in pairs for end in shapely.shortest_line(a.line, b.line).coords]
        )
        room, placed = grown(self.floor, -0.2), []
        for kind in kinds:
            for _ in range(80):
                obstacle = self.propose_obstacle(kind)
                shape = obstacle_shape(obstacle)
                if room.covers(shape) and self.kind_of(shape, junctions) == kind:
                    placed.append({"name": kind.capitalize()} | obstacle)
                    # Kept apart, so that no two of them narrow one place in an aisle.
                    room -= shape.buffer(4)
                    break
            else:
                raise NoRoom
        self.tables["obstacles"] = placed

    def doors(self):
        rng, corners = self.rng, np.array(self.floor.exterior.coords)
        count = rng.choice([1, 2, 2, 3, 3, 4])
        roles = rng.choice([["both"], ["inbound", "outbound"]]) if count > 1 else ["both"]
        roles += rng.choices(["both", "inbound", "outbound"], k=count - len(roles))
        self.tables["doors"] = []
        for wall, role in zip(rng.sample(range(len(corners) - 1), count), roles, strict=True):
            start, end = corners[wall : wall + 2]
            x, y = plain(start + (end - start) * rng.uniform(0.12, 0.88))
            door = {"x": x, "y": y, "role": role}
            if self.chance(0.5):
                door["share"] = rng.uniform(0.4, 3)
            self.tables["doors"].append(door)

    def is_sound(self, grid):
        """The checks that need the whole site."""
        if len(grid.bays_in_reach()) < max(len(grid.bays) / 2, 20):
            return False
        for door, feet in zip(grid.door_places, grid.door_feet, strict=True):
            if not feet or LineString([door, feet[0]]).distance(grid.solid) < MARGIN:
                return False
            rivals = [foot for foot in feet if math.dist(foot, feet[0]) > TOUCH]
            if rivals and math.dist(door, rivals[0]) < math.dist(door, feet[0]) + MARGIN:
                return False
        if not self.open_floor:
            return True
        tight, loose = (floor_topology(grid.free, grid.radius + s * MARGIN / 2) for s in (1, -1))
        return tight == loose
