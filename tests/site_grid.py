"""A brute-force check of format 2 sites that shares no code with the product.

It cuts the centre lines into short cells, puts a node in each and runs Dijkstra from all of them.
It reads parallel blocks and drawn aisles in metres, and refuses what it does not model.
"""

import math
from dataclasses import dataclass, field
from itertools import combinations, pairwise, product

import numpy as np
import shapely
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra
from shapely import LineString, Point, Polygon

# Shapes that overlap by less than this only touch, and places this near are one place.
TOUCH = 1e-6
# Storage policies rank this many places in each cell.
SLICES = 16
RACKS = {"pallet_width": 1, "levels": 1, "deep": 1, "drive_in": False}
CLASSES = [{"space": s, "activity": a} for s, a in ((0.2, 0.8), (0.3, 0.15), (0.5, 0.05))]


def grown(shape, distance):
    return shapely.buffer(shape, distance, join_style="mitre", mitre_limit=100)


def heading(degrees):
    return np.array([math.cos(math.radians(degrees)), math.sin(math.radians(degrees))])


def left_of(direction):
    return np.array([-direction[1], direction[0]])


class Aisle:
    """A straight centre line. Places on it are distances from its start."""

    def __init__(self, start, end, width, owner, flow=0, runs=()):
        self.start, self.end = np.array(start, dtype=float), np.array(end, dtype=float)
        self.width, self.owner, self.runs = width, owner, runs
        self.flow = flow  # 1 from start to end only, -1 the other way only, 0 both ways
        self.length = math.dist(start, end)
        self.direction = (self.end - self.start) / self.length
        self.left = left_of(self.direction)
        self.line = LineString([start, end])
        self.lane = self.rectangle(0, self.length, -width / 2, width / 2)
        self.bays, self.closed, self.stops = [], [], {0, self.length}

    def at(self, along, left=0):
        return self.start + along * self.direction + left * self.left

    def along(self, place):
        return self.line.project(Point(place))

    def rectangle(self, low, high, right, left):
        corners = (low, right), (high, right), (high, left), (low, left)
        return Polygon([self.at(*corner) for corner in corners])

    def rack(self, run, low, high):
        side, half = 1 if run["side"] == "left" else -1, self.width / 2
        return self.rectangle(low, high, side * half, side * (half + run["depth"]))

    def is_open(self, low, high):
        return not any(low < end - TOUCH and high > start + TOUCH for start, end in self.closed)

    def open_pieces(self):
        return [
            (low, high)
            for low, high in pairwise(sorted(self.stops))
            if high - low > TOUCH and self.is_open(low, high)
        ]

    def widest_gap(self, along, blockers):
        across = LineString([self.at(along, -self.width / 2), self.at(along, self.width / 2)])
        return max((gap.length for gap in shapely.get_parts(across - blockers)), default=0)

    def between_racks(self):
        """The stretches that have a standing rack of this aisle on both sides."""
        lefts, rights = (
            [bay for bay in self.bays if bay.run["side"] == side] for side in ("left", "right")
        )
        spans = [(max(a.low, b.low), min(a.high, b.high)) for a, b in product(lefts, rights)]
        return [(low, high) for low, high in spans if high - low > TOUCH]


@dataclass
class Bay:
    """One pallet's width of a run, or the remainder at its end."""

    aisle: Aisle
    run: dict
    low: float
    high: float
    whole: bool
    shape: Polygon
    cells: list = field(default_factory=list)

    @property
    def deep(self):
        return {"single": 1, "double": 2}.get(self.run["deep"], self.run["deep"])

    def rows(self):
        """How far a truck drives off the centre line, and how many positions lie that far in."""
        if not self.run["drive_in"]:
            return [(0, self.deep * self.run["levels"])]
        half, row = self.aisle.width / 2, self.run["depth"] / self.deep
        return [(half + (k + 0.5) * row, self.run["levels"]) for k in range(self.deep)]


def block_aisles(block, racks, owner):
    picking, cross = block["aisles"], block["cross_aisles"]
    if picking.get("pattern", "parallel") != "parallel":
        raise NotImplementedError("Only parallel blocks are modelled")
    x_axis = heading(block.get("rotation", 0))
    axes = np.array([x_axis, left_of(x_axis)])
    if picking.get("direction") == "side-to-side":
        axes = axes[::-1]

    def place(across, along):
        return np.array([block.get("x", 0), block.get("y", 0)]) + np.array([across, along]) @ axes

    pitch, width = picking["pitch"], picking["width"]
    shares = [0, *sorted(cross.get("positions", [])), 1]
    crossings = [s * picking["length"] + cross["width"] * (n + 0.5) for n, s in enumerate(shares)]
    runs = [
        racks
        | block.get("racks", {})
        | {
            "side": side,
            "offset": before - crossings[0] + cross["width"] / 2,
            "length": after - before - cross["width"],
            "depth": (pitch - width) / 2,
        }
        for before, after in pairwise(crossings)
        for side in ("left", "right")
    ]
    for along in crossings:
        yield Aisle(place(0, along), place(picking["count"] * pitch, along), cross["width"], owner)
    for n in range(picking["count"]):
        ends = [place((n + 0.5) * pitch, along) for along in (crossings[0], crossings[-1])]
        yield Aisle(*ends, width, owner, (-1) ** n if picking.get("one_way") else 0, runs)


def aisles_of(tables):
    racks, aisles = RACKS | tables.get("racks", {}), []
    for n, block in enumerate(tables.get("blocks", [])):
        aisles += block_aisles(block, racks, ("block", n))
    for n, drawn in enumerate(tables.get("drawn_aisles", [])):
        runs = [racks | {"offset": 0} | run for run in drawn.get("racks", [])]
        flow = int(drawn.get("one_way", False))
        aisles.append(Aisle(drawn["start"], drawn["end"], drawn["width"], ("drawn", n), flow, runs))
    if any("beam_length" in run for aisle in aisles for run in aisle.runs):
        raise NotImplementedError("Beams and uprights are not modelled")
    return aisles


def obstacle_shape(obstacle):
    if "outline" in obstacle:
        return Polygon(obstacle["outline"])
    x, y = obstacle["x"], obstacle["y"]
    return shapely.box(x, y, x + obstacle["width"], y + obstacle["depth"])


def meeting_places(first, second):
    """Where two centre lines cross or touch."""
    if first.line.distance(second.line) > TOUCH:
        return []
    # Rounding can leave an end just short of the line that it lies on, so ends are tried first.
    touching = [
        end
        for one, other in ((first, second), (second, first))
        for end in (one.start, one.end)
        if other.line.distance(Point(end)) <= TOUCH
    ]
    return touching or list(shapely.get_coordinates(first.line & second.line))


def closed_stretches(aisle, blockers, truck_width):
    """Measure the gap every few centimetres, and bisect wherever the answer changes."""
    if not blockers.intersects(grown(aisle.lane, -TOUCH)):
        return []

    def closed(along):
        return aisle.widest_gap(along, blockers) < min(truck_width, aisle.width) - TOUCH

    samples = {0, aisle.length}
    for part in shapely.get_parts(blockers & aisle.lane):
        corners = [aisle.along(corner) for corner in shapely.get_coordinates(part)]
        samples.update(np.arange(min(corners), max(corners), 0.1))
        samples.update(corner + nudge for corner in corners for nudge in (-TOUCH, TOUCH))
    samples = np.unique(np.clip(list(samples), TOUCH, aisle.length - TOUCH))
    states = [closed(along) for along in samples]
    limits = [0] if states[0] else []
    for (low, before), (high, after) in pairwise(zip(samples, states, strict=True)):
        if before != after:
            while high - low > TOUCH / 1000:
                middle = (low + high) / 2
                low, high = (middle, high) if closed(middle) == before else (low, middle)
            limits.append(low)
    if states[-1]:
        limits.append(aisle.length)
    return list(zip(limits[::2], limits[1::2], strict=True))


def corners_of(shape):
    """Each corner with the directions of the sides before and after it, the shape on their left."""
    for part in shapely.get_parts(shape):
        for ring in shapely.get_rings(shapely.geometry.polygon.orient(part)):
            corners = shapely.get_coordinates(ring)
            sides = np.diff(corners, axis=0)
            sides /= np.linalg.norm(sides, axis=1, keepdims=True)
            for n in range(len(sides)):
                yield corners[n], sides[n - 1], sides[n], corners[n + 1]


def mitre(before, after):
    """Where a corner goes when both of its sides move one unit to the left."""
    return left_of(before + after) / (1 + before @ after)


def offset(shape, distance):
    """A shape grown, or shrunk if the distance is negative, with mitred corners.

    It is built from convex pieces, since shapely's own mitred buffer now and then returns an
    invalid or a wrong polygon for a floor with racks at odd angles.
    """
    pieces = []
    for corner, before, after, following in corners_of(shape):
        aside = distance * left_of(after)
        pieces.append([corner - aside, following - aside, following + aside, corner + aside])
        if np.sign(distance) * left_of(before) @ after > TOUCH:
            kite = np.array([(0, 0), left_of(before), mitre(before, after), left_of(after)])
            pieces.append(corner - distance * kite)
    # The pieces overlap by a hair, so that rounding leaves no cracks between them.
    rim = shapely.union_all([grown(Polygon(piece), TOUCH / 10) for piece in pieces])
    return (shape | rim if distance > 0 else shape - rim).simplify(TOUCH / 2)


def shrunk_floor(free, radius):
    # Shrinking by a hair less keeps a gap open when it is exactly as wide as the truck.
    return offset(free, 2 * TOUCH - radius)


def corner_waypoints(free, shrunk, radius):
    """Each corner that juts into the floor, with the matching corner of the shrunk floor."""
    corners = [
        (corner, corner + radius * mitre(before, after))
        for corner, before, after, _ in corners_of(free)
        if left_of(before) @ after < -TOUCH
    ]
    return [pair for pair in corners if shrunk.distance(Point(pair[1])) < 10 * TOUCH]


def slits_in(floor, truck_width):
    """The shortest line between each two sides of the floor that are too close for the truck."""
    sides = [LineString([corner, following]) for corner, _, _, following in corners_of(floor)]
    lines = shapely.shortest_line(*np.array(list(combinations(sides, 2))).T)
    lengths = shapely.length(lines)
    lines = lines[(lengths > 1000 * TOUCH) & (lengths < (truck_width or 0) - TOUCH)]
    # A line along a face, or through something solid, spans no gap.
    middles = shapely.centroid(lines)
    spans = shapely.covers(floor, middles) & (floor.boundary.distance(middles) > 100 * TOUCH)
    return shapely.MultiLineString(list(lines[spans]))


class SiteGrid:
    """`tables` is a format 2 file as a plain dict, and `step` the longest that a cell may be."""

    def __init__(self, tables, step=0.25):
        if tables.get("units", "m") != "m" or "columns" in tables:
            raise NotImplementedError("Only sites in metres and without columns are modelled")
        self.tables, self.aisles = tables, aisles_of(tables)
        self.truck_width = tables.get("truck", {}).get("width", 1.2)
        self.given_width = tables.get("truck", {}).get("width")
        narrowest = min(self.truck_width, *(aisle.width for aisle in self.aisles))
        self.radius = (self.given_width or narrowest) / 2
        self.floor = Polygon(tables["building"]["outline"])
        obstacles = [obstacle_shape(obstacle) for obstacle in tables.get("obstacles", [])]
        outside = grown(self.floor.envelope, 1000) - self.floor
        self.blockers = shapely.union_all([outside, *obstacles])

        self.count, self.places, self.edges, self.cells = 0, {}, {}, {}
        self.before, self.after = {}, {}  # A cell's neighbours along its aisle, and how far off
        for aisle in self.aisles:
            self._stand_racks(aisle)
            aisle.closed = closed_stretches(aisle, self.blockers, self.truck_width)
            aisle.stops.update(limit for stretch in aisle.closed for limit in stretch)
        self.bays = [bay for aisle in self.aisles for bay in aisle.bays]
        self.solid = self._merged([*obstacles, *(bay.shape for bay in self.bays)])
        self.passable = grown(self.floor, 10 * TOUCH) - grown(self.solid, -10 * TOUCH)
        shapely.prepare(self.passable)
        self.slits = slits_in(self.floor - self.solid, self.given_width)

        self.junctions, self.loose_ends = [], []
        self._join_aisles()
        self._join_doors()
        if tables["building"].get("open_floor", True):
            self._link_open_floor()
        for aisle in self.aisles:
            self._chain(aisle, step)
        rows, columns = np.array(list(self.edges), dtype=np.int32).T
        self.graph = csr_array((list(self.edges.values()), (rows, columns)), (self.count,) * 2)

    def _new_node(self):
        self.count += 1
        return self.count - 1

    def _node(self, place):
        place = float(place[0]), float(place[1])
        for known, node in self.places.items():
            if math.dist(known, place) < 3 * TOUCH:
                return node
        return self.places.setdefault(place, self._new_node())

    def _edge(self, first, second, length, flow=0):
        for pair, allowed in (((first, second), flow >= 0), ((second, first), flow <= 0)):
            if allowed and first != second:
                self.edges[pair] = min(length, self.edges.get(pair, math.inf))

    def _straight(self, start, end, flow=0):
        self._edge(self._node(start), self._node(end), math.dist(start, end), flow)

    @staticmethod
    def _merged(shapes):
        """A union without the cracks and steps that rounding leaves between turned shapes."""
        swollen = shapely.union_all([grown(shape, TOUCH) for shape in shapes])
        return grown(swollen.simplify(TOUCH / 10), -TOUCH)

    def _floor_of(self, aisle):
        """An aisle that ends on another's centre line has no floor beyond that line."""
        lines = [other.line for other in self.aisles if other is not aisle]
        ends = shapely.MultiPoint([aisle.start, aisle.end])
        cuts = [grown(line, TOUCH / 10) for line in lines if line.distance(ends) <= TOUCH]
        pieces = shapely.get_parts(aisle.lane - shapely.union_all(cuts))
        return shapely.union_all([each for each in pieces if (each & aisle.line).length > 0.01])

    def _stand_racks(self, aisle):
        if not aisle.runs:
            return
        lanes = [self._floor_of(other) for other in self.aisles if other.owner != aisle.owner]
        taken = np.array([self.blockers, *lanes])
        shapely.prepare(taken)
        for run in aisle.runs:
            width, end = run["pallet_width"], run["offset"] + run["length"]
            for n in range(math.ceil((run["length"] - TOUCH) / width)):
                low = run["offset"] + n * width
                high = min(low + width, end)
                shape = aisle.rack(run, low, high)
                if not shapely.intersects(taken, grown(shape, -TOUCH)).any():
                    aisle.bays.append(Bay(aisle, run, low, high, high - low > width - TOUCH, shape))

    def _join_aisles(self):
        for pair in combinations(self.aisles, 2):
            for place in meeting_places(*pair):
                self.junctions.append(place)
                for aisle in pair:
                    aisle.stops.add(aisle.along(place))
        for aisle in self.aisles:
            others = [other for other in self.aisles if other is not aisle]
            for along in (0, aisle.length):
                end = aisle.at(along)
                point = Point(end)
                hosts = [other for other in others if other.lane.distance(point) <= TOUCH]
                if not hosts:
                    self.loose_ends.append((aisle, along))
                    continue
                host = min(hosts, key=lambda other: other.line.distance(point))
                if host.line.distance(point) > TOUCH:
                    foot = host.along(end)
                    host.stops.add(foot)
                    self.junctions += [end, host.at(foot)]
                    self._straight(end, host.at(foot))

    def _is_clear(self, start, end):
        line = LineString([start, end])
        return line.length < TOUCH or (self.passable.covers(line) and not line.crosses(self.slits))

    def _join_doors(self):
        pieces = [(aisle, *piece) for aisle in self.aisles for piece in aisle.open_pieces()]
        self.door_places = [(door["x"], door["y"]) for door in self.tables["doors"]]
        self.doors = [self._node(place) for place in self.door_places]
        self.door_feet = []  # For each door, all that it could run to, nearest first
        for door in self.door_places:
            feet = [(aisle, min(max(aisle.along(door), low), high)) for aisle, low, high in pieces]
            feet = [
                (aisle, along) for aisle, along in feet if self._is_clear(door, aisle.at(along))
            ]
            feet.sort(key=lambda foot: math.dist(door, foot[0].at(foot[1])))
            self.door_feet.append([aisle.at(along) for aisle, along in feet])
            for aisle, along in feet[:1]:
                aisle.stops.add(along)
                self._straight(door, aisle.at(along))

    def _end_waypoints(self, clear):
        for aisle, along in self.loose_ends:
            end, outwards = aisle.at(along), 1 if along else -1
            beyond = min(
                (abs(along - limit) for stretch in aisle.between_racks() for limit in stretch),
                default=math.inf,
            )
            tip = aisle.at(along + outwards * max(self.radius - beyond, 0))
            if clear.covers(Point(tip)) and self._is_clear(end, tip):
                self._straight(end, tip, aisle.flow * outwards)
                yield tip

    def _link_open_floor(self):
        flanked = [
            aisle.rectangle(low, high, -aisle.width / 2, aisle.width / 2)
            for aisle in self.aisles
            for low, high in aisle.between_racks()
        ]
        self.free = self.floor - self._merged([self.solid, *flanked])
        shrunk = shrunk_floor(self.free, self.radius)
        # The mitre on a sharp tip of the shrunk floor can reach into something solid.
        clear = offset(shrunk, self.radius + 10 * TOUCH) & offset(self.free, 20 * TOUCH)
        shapely.prepare(clear)

        corners = corner_waypoints(self.free, shrunk, self.radius)
        places = [*self.door_places, *self.junctions, *self._end_waypoints(clear)]
        places += [waypoint for _, waypoint in corners]
        waypoints = {self._node(place): place for place in places if clear.covers(Point(place))}
        if len(waypoints) < 2:
            return
        pairs = np.array(list(combinations(waypoints, 2)))
        ends = np.array(list(combinations(waypoints.values(), 2)))
        lines = shapely.linestrings(ends)

        # A link may touch a barrier at its waypoint, but may not slip by at the solid corner.
        barriers = shapely.MultiLineString(
            [[c - (w - c) * 1e-4, w - (w - c) * 1e-4] for c, w in corners]
        )
        shapely.prepare(barriers)
        usable = shapely.covers(clear, lines) & ~shapely.intersects(barriers, lines)
        usable &= ~shapely.crosses(lines, slits_in(self.free, self.given_width))
        pairs, lines, moves = pairs[usable], lines[usable], (ends[:, 1] - ends[:, 0])[usable]
        lengths = shapely.length(lines)
        forwards, backwards = np.ones((2, len(lines)), dtype=bool)
        for aisle in self.aisles:
            if aisle.flow:
                overlaps = shapely.intersects(grown(aisle.lane, -10 * TOUCH), lines)
                cosines = aisle.flow * (moves @ aisle.direction) / lengths
                forwards &= ~(overlaps & (cosines < -0.5))
                backwards &= ~(overlaps & (cosines > 0.5))
        for allowed, flow in ((forwards, 1), (backwards, -1)):
            for (first, second), length in zip(pairs[allowed], lengths[allowed], strict=True):
                self._edge(int(first), int(second), length, flow)

    def _chain(self, aisle, step):
        """No cell spans a junction or the end of a bay, so each is even in every respect."""
        limits = {limit for bay in aisle.bays for limit in (bay.low, bay.high)}
        for low, high in aisle.open_pieces():
            chain = [(low, self._node(aisle.at(low)))]
            cuts = sorted({low, high, *(limit for limit in limits if low < limit < high)})
            for start, end in pairwise(cuts):
                bays = [bay for bay in aisle.bays if bay.low < (start + end) / 2 < bay.high]
                if not bays or end - start < TOUCH:
                    continue
                count = math.ceil((end - start - TOUCH / 2) / step)
                length = (end - start) / count
                for n in range(count):
                    node = self._new_node()
                    self.cells[node] = length, aisle.flow
                    chain.append((start + (n + 0.5) * length, node))
                    for bay in bays:
                        bay.cells.append(node)
            chain.append((high, self._node(aisle.at(high))))
            for (start, first), (end, second) in pairwise(chain):
                self._edge(first, second, end - start, aisle.flow)
                self.after[first], self.before[second] = (second, end - start), (first, end - start)

    def bays_in_reach(self):
        """The bays that a truck can get to and back from. There are none if a door is cut off."""
        _, part = connected_components(self.graph, connection="strong")
        if len(set(part[self.doors])) > 1:
            return []
        return [
            bay
            for bay in self.bays
            if bay.aisle.is_open(bay.low, bay.high)
            and (part[bay.cells] == part[self.doors[0]]).all()
            and not (bay.run["drive_in"] and self._is_lane_blocked(bay))
        ]

    def _is_lane_blocked(self, bay):
        edge = bay.aisle.width / 2 * (1 if bay.run["side"] == "left" else -1)
        way_in = bay.aisle.rectangle(bay.low, bay.high, 0, edge)
        return self.blockers.intersects(grown(way_in, -TOUCH))

    def metrics(self):
        if not (bays := self.bays_in_reach()):
            raise ValueError("No storage is in reach of every door")
        spots = [
            (node, inwards, self.cells[node][0] * positions / bay.run["pallet_width"])
            for bay in bays
            for inwards, positions in bay.rows()
            for node in bay.cells
        ]
        nodes, inwards, space = (np.array(column) for column in zip(*spots, strict=True))
        table = dijkstra(self.graph)
        inbound, outbound = self._door_shares("inbound"), self._door_shares("outbound")
        # Ranking whole cells would put the limit of a class up to half a cell out.
        there, back = self._door_distances(nodes, table)
        nodes, inwards, space = (np.repeat(column, SLICES) for column in (nodes, inwards, space))
        there, back = there + inwards, back + inwards
        single = (inbound + outbound) @ (there + back) / 2
        activity = self._activity(single, space / space.sum())

        cells, cell_of = np.unique(nodes, return_inverse=True)
        busy = np.bincount(cell_of, activity)
        between = busy @ table[np.ix_(cells, cells)] @ busy + 2 * activity @ inwards
        between += busy**2 @ [self._within(cell, table) for cell in cells]
        empty = outbound @ table[np.ix_(self.doors, self.doors)] @ inbound
        dual = (inbound @ there + outbound @ back) @ activity + between + empty
        return {
            "single_command": float(single @ activity),
            "travel_between": float(between),
            "door_to_door": float(empty),
            "dual_command": float(dual),
            "pallet_positions": sum(bay.deep * bay.run["levels"] for bay in bays if bay.whole),
        }

    def _door_distances(self, cells, table):
        """From each door to each slice of the cells, and back, by way of a neighbouring node."""
        lengths, flows = np.array([self.cells[cell] for cell in cells]).T[..., None]
        shifts = lengths * ((np.arange(SLICES) + 0.5) / SLICES - 0.5)
        there = back = np.inf
        for side, neighbours in ((-1, self.before), (1, self.after)):
            nodes, gaps = zip(*(neighbours[cell] for cell in cells), strict=True)
            gaps = np.array(gaps)[:, None] - side * shifts
            coming = table[np.ix_(self.doors, nodes)][..., None] + gaps
            going = table[np.ix_(nodes, self.doors)].T[..., None] + gaps
            there = np.minimum(there, np.where(flows == side, np.inf, coming))
            back = np.minimum(back, np.where(flows == -side, np.inf, going))
        return there.reshape(len(self.doors), -1), back.reshape(len(self.doors), -1)

    def _door_shares(self, role):
        shares = [
            door.get("share", 1) * (door.get("role", "both") in ("both", role))
            for door in self.tables["doors"]
        ]
        return np.array(shares) / sum(shares)

    def _within(self, cell, table):
        """The mean distance between two places in one cell."""
        length, flow = self.cells[cell]
        if not flow:
            return length / 3
        # Half of all picks lie behind the put-away, a whole lap away.
        ahead, gap = (self.after if flow > 0 else self.before)[cell]
        return (gap + table[ahead, cell]) / 2

    def _activity(self, single, space):
        storage = self.tables.get("storage", {})
        policy = storage.get("policy", "random")
        if policy == "random":
            return space
        # Equally near places share a rank, and so are equally busy.
        order, rank = np.argsort(single), np.zeros(len(single), dtype=int)
        rank[order[1:]] = np.cumsum(np.diff(single[order]) > TOUCH)
        tied = np.bincount(rank, space)
        filled = np.concatenate([[0], np.cumsum(tied)])
        if policy == "classes":
            classes = [(c["space"], c["activity"]) for c in storage.get("classes", CLASSES)]
            moves = np.interp(filled, *np.cumsum([(0, 0), *classes], axis=0).T)
        else:
            skew = storage.get("skew", CLASSES[0])
            x, y = skew["space"], skew["activity"]
            shape = x * (1 - y) / (y - x)
            moves = (1 + shape) * filled / (shape + filled)
        return space * (np.diff(moves) / tied)[rank]
