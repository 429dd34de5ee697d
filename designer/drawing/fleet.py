"""A whole fleet at one moment of its recorded day."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from designer.drawing.fleet_parking import parked_at_doors, queues
from designer.drawing.label_space import label_width
from designer.drawing.palette import TRUCK_COLOURS
from designer.drawing.shapes import TEXT_SIZE, Polygons, Shape, Text, placed, regular
from designer.model.geometry import (
    Flags,
    Floats,
    Ints,
    Point,
    point,
    rectangles,
)
from designer.simulation.fleet.jobs import RoutedJobs
from designer.simulation.fleet.playback import Doing, Playback, Poses

# A truck from above, facing along x, in lengths of its own.
_BODY = np.array([(-50, -16), (-42, -25), (10, -25), (10, 25), (-42, 25), (-50, 16)]) / 100
_FORKS = rectangles((0.1, 0.08, 0.5, 0.17), (0.1, -0.17, 0.5, -0.08))
_PALLET = rectangles((0.13, -0.22, 0.55, 0.22))
_TRUCK_METRES = 2.8
_LEAST_DOTS = 20


def _truck_colour(kind: int) -> str:
    return f"truck{kind % TRUCK_COLOURS}"


class FleetPicture:
    """Each kind has a colour. A waiting truck is ringed, and the aisle that it wants is tinted.

    A number counts those that wait at one junction. With a `main_kind`, other kinds are pale.
    """

    def __init__(
        self, routed: RoutedJobs, playback: Playback, main_kind: int | None = None
    ) -> None:
        self._main_kind = main_kind
        self.plan, self.playback = routed.plan, playback
        network, edges = self.plan.network, routed.narrow.edges
        self._stretch_of_floor = routed.narrow.of_edge[edges]
        start = network.start[edges]
        self._floors = self.plan.aisles.pieces(
            network.aisle[edges], start, start + network.length[edges]
        )

    def shapes(self, second: float, dot: float) -> list[Shape]:
        length = max(_TRUCK_METRES / self.plan.site.scale.metres, _LEAST_DOTS * dot)
        poses = parked_at_doors(self.playback.at(second), self.plan, length)
        heads, counts = queues(poses, length)
        is_drawn = poses.doing != Doing.WAITING
        is_drawn[heads] = True
        holdups = self.playback.holdups
        wanted = holdups.stretch[(holdups.start <= second) & (second < holdups.end)]
        areas = [
            Polygons(self._floors[np.isin(self._stretch_of_floor, wanted)], "wanted"),
            Polygons(regular(poses.places[heads], 0.68 * length, 16), "waiting_glow", "waiting", 2),
            *self._trucks(poses[is_drawn], self.playback.kind[is_drawn], length),
        ]
        corners = poses.places[heads] - (0, 0.68 * length)
        numbers = [
            Text(
                point(at),
                f" {count} ",
                TEXT_SIZE,
                "paper",
                (0.5, 0.7),
                bold=True,
                backing="waiting",
            )
            for at, count in zip(corners, counts.tolist(), strict=True)
            if count > 1
        ]
        return [*(each for each in areas if len(each.corners)), *numbers]

    def _trucks(self, poses: Poses, kinds: Ints, length: float) -> Iterator[Polygons]:
        def part(outline: Floats, which: Flags | slice) -> Floats:
            return placed(outline * length, poses.places[which], poses.headings[which])

        yield Polygons(np.concatenate([part(fork, slice(None)) for fork in _FORKS]), "ink")
        is_idle = poses.doing == Doing.IDLE
        for kind in np.unique(kinds).tolist():
            colour = _truck_colour(kind)
            if self._main_kind is not None:
                colour = _truck_colour(0) if kind == self._main_kind else "rack"
            yield Polygons(part(_BODY, (kinds == kind) & is_idle), "paper", colour, 1.3)
            yield Polygons(part(_BODY, (kinds == kind) & ~is_idle), colour, "paper", 0.9)
        yield Polygons(part(_PALLET, poses.is_loaded), "pallet", "ink", 0.9)


def fleet_key(names: Sequence[str], corner: Point, width: float, dot: float) -> list[Shape]:
    """The kinds' names and what the marks mean, in lines of `width` dots from the top left."""
    body = (_BODY[None] + (0.2, 0)) * _LEAST_DOTS
    samples = [(name, Polygons(body, _truck_colour(kind))) for kind, name in enumerate(names)]
    samples.append(("No job", Polygons(body, "paper", "muted", 1.3)))
    samples.append(("Waiting", Polygons(regular((0, 0), 6.5), "waiting_glow", "waiting", 2)))
    shapes: list[Shape] = []
    x = y = 0.0
    for name, sample in samples:
        needs = label_width(name, 0.85 * TEXT_SIZE) + 30
        if x and x + needs > width:
            x, y = 0.0, y - 18
        at = np.add(corner, np.multiply((x + 8, y), dot))
        shapes += [
            Polygons(at + dot * rectangles((-12, -9, needs - 12, 9)), "paper"),
            replace(sample, corners=at + dot * sample.corners),
            Text(point(at + dot * np.array([11, 0])), name, anchor=(0, 0.5)),
        ]
        x += needs
    return shapes
