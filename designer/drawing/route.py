"""Routes and the truck that drives them. Loaded legs are solid and empty ones dashed."""

from collections.abc import Sequence

import numpy as np

from designer.drawing.shapes import TEXT_SIZE, Lines, Polygons, Shape, Text, placed, regular
from designer.model.geometry import Floats, point, rectangles
from designer.plan.floor_plan import FloorPlan
from designer.plan.network.graph import NetworkPoints
from designer.simulation.cycles import Sampler
from designer.travel.drive import Pose
from designer.travel.routes import Leg, Router

_ARROW = [(5, 0), (-4, 4.5), (-4, -4.5)]
_BODY = [(-11, -4), (-9, -6), (3, -6), (3, 6), (-9, 6), (-11, 4)]


def leg_line(points: Floats, loaded: bool, weight: float = 2.5) -> Lines:
    """Lines through (N, P, 2) points: solid with a load, and dashed without."""
    if loaded:
        return Lines(points, "loaded", weight, layer="ROUTE")
    return Lines(points, "empty", weight, "dashed", layer="ROUTE")


def route_shapes(legs: Sequence[Leg], dot: float) -> list[Shape]:
    shapes: list[Shape] = []
    for leg in legs:
        steps = np.diff(leg.points, axis=0)
        lengths = np.hypot(*steps.T)
        heading = steps / lengths[:, None]
        # Keeping a little to the right shows both directions where a route doubles back.
        aside = heading[:, ::-1] * [1, -1] * 2.5 * dot
        before, after = np.vstack([aside[:1], aside]), np.vstack([aside, aside[-1:]])
        cosine = (before * after).sum(axis=1, keepdims=True) / (2.5 * dot) ** 2
        points = leg.points + (before + after) / np.maximum(1 + cosine, 0.5)
        stroke = leg_line(points[None], leg.loaded)
        long = lengths > 26 * dot
        middles = (points[:-1] + points[1:])[long] / 2
        arrows = placed(np.multiply(_ARROW, dot), middles, heading[long])
        shapes += [stroke, Polygons(arrows, stroke.stroke, layer="ROUTE")]
    return shapes


def stop_marker(place: Floats, label: str, dot: float, size: float = TEXT_SIZE) -> list[Shape]:
    return [
        Polygons(regular(place, 0.77 * size * dot), "ink", "paper", 1.5, layer="ROUTE"),
        Text(point(place), label, size, "paper", bold=True, layer="ROUTE"),
    ]


def truck_shapes(pose: Pose, dot: float) -> list[Shape]:
    """A truck from above, with a pallet on its forks when it is loaded."""

    def part(outlines: Floats, fill: str, stroke: str | None = None) -> Polygons:
        return Polygons(placed(outlines * dot, pose.place, pose.heading), fill, stroke)

    shapes: list[Shape] = [
        part(rectangles((3, 2, 14, 4), (3, -4, 14, -2)), "ink"),
        part(np.array([_BODY]), "ink", "paper"),
        part(rectangles((-6, -3.5, 0, 3.5)), "paper"),
    ]
    if pose.loaded:
        shapes.append(part(rectangles((4, -6, 16, 6)), "pallet", "ink"))
    return shapes


def cycle_shapes(
    plan: FloorPlan, stops: NetworkPoints, legs: Sequence[Leg], dot: float
) -> list[Shape]:
    """A dual cycle's legs, with its put-away marked 1 and its pick marked 2."""
    put_away, pick = plan.network.points(stops[1:3])
    return route_shapes(legs, dot) + stop_marker(put_away, "1", dot) + stop_marker(pick, "2", dot)


def example_cycle(plan: FloorPlan) -> NetworkPoints:
    """The stops of a sampled cycle whose three legs are all long enough to see."""
    cycles = Sampler(plan, seed=1).cycles(15)
    places = np.array([plan.network.points(stop) for stop in cycles.stops[:4]])
    return cycles.stops_of(int(np.abs(np.diff(places, axis=0)).prod(axis=2).min(axis=0).argmax()))


def sample_route(plan: FloorPlan, dot: float) -> list[Shape]:
    stops = example_cycle(plan)
    return cycle_shapes(plan, stops, Router(plan).cycle(stops), dot)
