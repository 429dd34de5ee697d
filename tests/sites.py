"""Whole sites for tests, as format 2's tables."""

from dataclasses import astuple

import numpy as np
import shapely

from designer import evaluate, load
from designer.assets import RESOURCES
from designer.model.validation import validated
from designer.plan.build import drawable_plan
from designer.plan.checks.site_checks import checks_of
from designer.simulation.cycles import Sampler
from designer.travel.routes import Router


def walls(width, depth, **keys):
    return {"outline": [(0, 0), (width, 0), (width, depth), (0, depth)]} | keys


def door(x, y, role="both", **keys):
    return {"x": x, "y": y, "role": role} | keys


def block(x, y, count, length, pitch=5, width=3, cross=3, positions=(), **keys):
    aisles = {"count": count, "length": length, "pitch": pitch, "width": width}
    aisles |= keys.pop("aisles", {})
    cross_aisles = {"width": cross, "positions": positions}
    return {"x": x, "y": y, "aisles": aisles, "cross_aisles": cross_aisles} | keys


def run(side, offset, length, depth=1.1, **keys):
    return {"side": side, "offset": offset, "length": length, "depth": depth} | keys


def both_sides(offset, length, **keys):
    return [run(side, offset, length, **keys) for side in ("left", "right")]


def aisle(start, end, width=3, racks=(), **keys):
    return {"start": start, "end": end, "width": width, "racks": racks} | keys


def rectangle(x, y, width, depth, **keys):
    return {"x": x, "y": y, "width": width, "depth": depth} | keys


def site(**tables):
    return validated({"units": "m"} | tables)


def example(name):
    (path,) = (RESOURCES / "examples").glob(f"*{name}*.toml")
    return load(path)


def open_floor(**tables):
    """One block, 25 m of clear floor behind its door."""
    plain = {"building": walls(60, 70), "doors": [door(12, 0)], "blocks": [block(5, 25, 10, 36)]}
    return site(**plain | tables)


def two_blocks():
    """With their own directions, widths and levels, and joined by drawn aisles."""
    outline = [(0, 0), (104, 0), (104, 46), (54, 46), (54, 64), (0, 64)]
    inbound = [door(14, 0, "inbound"), door(22, 0, "inbound", share=2)]
    return site(
        building={"outline": outline, "open_floor": False},
        doors=[*inbound, door(46, 0), door(104, 30, "outbound")],
        blocks=[
            block(1, 10, 10, 44, width=2.8, positions=[0.5], racks={"levels": 5}),
            block(98, 13, 8, 34, 4, 1.8, 4, rotation=90, racks={"levels": 8}),
        ],
        drawn_aisles=[
            aisle((51, 11.5), (96, 11.5)),
            *(aisle((x, 11.5), (x, 13), 4) for x in (58, 96)),
            aisle((51, 36.5), (58, 36.5)),
        ],
    )


def uneven_aisles():
    """Mixed widths and levels, two one-way aisles, a one-sided aisle, a dead end and a diagonal."""
    mixed = [run("right", 1.5, 12, 2.2, deep=2), run("right", 20.5, 12, levels=6)]
    return site(
        building=walls(70, 48, open_floor=False),
        doors=[door(8, 0, "inbound"), door(36, 0, "outbound")],
        racks={"levels": 3},
        drawn_aisles=[
            aisle((1, 6), (46, 6)),
            aisle((1, 40), (26, 40)),
            aisle((3, 6), (3, 40), 3, both_sides(1.5, 31), one_way=True),
            aisle((8.5, 40), (8.5, 6), 3, both_sides(1.5, 31), one_way=True),
            aisle((15, 6), (15, 40), 4, [run("left", 1.5, 31), *mixed]),
            aisle((24, 6), (24, 40), 2, [run("left", 1.5, 31)]),
            aisle((30, 6), (30, 28), 3, both_sides(1.5, 20)),
            aisle((40, 6), (64, 38), 3, both_sides(5, 34)),
        ],
    )


SITES = {
    "block stacks": lambda: example("block-stacking"),
    "two blocks": two_blocks,
    "open floor": open_floor,
    "uneven aisles": uneven_aisles,
    "L-shaped": lambda: example("l-shaped"),
    "regional": lambda: example("regional"),
}


def figures(layout):
    found = evaluate(layout)
    sizes = found.pallet_positions, found.cut_off_positions, found.total_length
    return (*astuple(found.travel)[:4], *sizes)


def checks(layout):
    return checks_of(layout, drawable_plan(layout))


def routes_through_solids(plan, count=12):
    """Where the legs of some sampled cycles enter an obstacle, a column, a wall or a rack.

    Only a leg's first and last run may be in a drive-in lane.
    """
    standing = plan.whole_racks.on_floor
    solids, racks = plan.solids, shapely.polygons(standing.corners)
    outside = shapely.box(*plan.bounds).buffer(100) - shapely.Polygon(plan.walls)
    fixed = [
        outside,
        *solids.shapes[: solids.outside],
        *shapely.polygons(plan.cut_off.on_floor.corners),
    ]

    def merged(shapes):
        """So that no route slips between racks that stand back to back."""
        return shapely.union_all(shapely.buffer(shapes, 1e-4, join_style="mitre")).buffer(-1e-3)

    always, everything = merged([*fixed, *racks[~standing.drive_in]]), merged([*fixed, *racks])
    cycles, router, hits = Sampler(plan, 1).cycles(count), Router(plan), []
    for number in range(count):
        for leg in router.cycle(cycles.stops_of(number)):
            runs = shapely.linestrings(np.stack([leg.points[:-1], leg.points[1:]], axis=1))
            hits += [each.wkt for each in runs[[0, -1]] if each.intersects(always)]
            hits += [each.wkt for each in runs[1:-1] if each.intersects(everything)]
    return hits
