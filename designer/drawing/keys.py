"""Scale bars and legends. They are laid out in dots, rightwards and up from (0, 0)."""

import numpy as np

from designer.drawing import site
from designer.drawing.change import ChangeDrawing
from designer.drawing.heat import Heat
from designer.drawing.plan_view import DOOR_NAMES, PLAIN_DOOR_NAMES, door_markers
from designer.drawing.route import leg_line
from designer.drawing.shapes import Lines, Polygons, Shape, Text, line, round_step
from designer.model.geometry import Point, rectangles
from designer.model.units import Units, fixed, plain, size_text
from designer.patterns.aisles import AisleKind
from designer.plan.floor_plan import FloorPlan, Zones

HEAT_KEY_SIZE = (238.0, 42.0)


def scale_bar(dot: float, units: Units, least: float = 60) -> list[Shape]:
    """A bar of a round length, from `least` dots to two and a half times as long."""
    length = round_step(least * dot)
    width = length / dot
    return [
        Polygons(rectangles((-4, -3, width + 4, 19)), "paper"),
        Polygons(rectangles((0, 0, width, 4)), "paper", "ink", 0.8),
        Polygons(rectangles((0, 0, width / 2, 4)), "ink"),
        Text((0, 5), "0", 10, anchor=(0, 0)),
        Text((width, 5), size_text(length, units), 10, anchor=(1, 0)),
    ]


def heat_key(heat: Heat) -> list[Shape]:
    edges = np.linspace(14, HEAT_KEY_SIZE[0] - 14, len(heat.limits)).tolist()
    shapes: list[Shape] = [Text((edges[0], 26), heat.title, 10, anchor=(0, 0), bold=True)]
    if not heat.areas:
        return shapes
    for band in range(len(heat.areas)):
        swatch = rectangles((edges[band], 15, edges[band + 1], 24))
        shapes.append(Polygons(swatch, f"heat{band}", "rack_edge", 0.5))
    span = float(heat.limits[-1] - heat.limits[0])
    texts = [
        fixed(limit, 0) if span > 20 else plain(limit, 1 + (span < 1)) for limit in heat.limits
    ]
    step = 1 if len(texts[-1]) < 6 else len(heat.areas)
    labels = zip(edges[::step], texts[::step], strict=True)
    return shapes + [Text((x, 1), text, 9, "muted", (0.5, 0)) for x, text in labels]


def zone_key(zones: Zones) -> tuple[list[Shape], Point]:
    """A key to the zones' colours, and its width and height."""
    shapes: list[Shape] = []
    for level, zone in enumerate(reversed(range(len(zones.space)))):
        y = 9 + 13 * level
        shapes.append(Polygons(rectangles((6, y - 4, 18, y + 4)), site.zone_colour(zones, zone)))
        shapes.append(Text((23, y), site.zone_name(zones, zone), 9, anchor=(0, 0.5)))
    return shapes, (168, 5 + 13 * len(zones.space))


def _has_long_door_runs(plan: FloorPlan) -> bool:
    """Whether any door run can be seen. A short one is hidden under its door's marker."""
    runs = plan.network.length[plan.network.kind == AisleKind.DOOR_RUN]
    return bool(len(runs)) and runs.max() > plan.aisles.width.max()


def legend(
    plan: FloorPlan,
    route: bool = False,
    zoned: bool = True,
    flat: bool = True,
    change: ChangeDrawing | None = None,
) -> list[tuple[str, list[Shape]]]:
    """Each entry's name and shapes: a sample, then the name. `flat` is false for a 3D view."""
    swatch = rectangles((0, -4.5, 15, 4.5))
    stroke = line((0, 0), (16, 0))
    samples: dict[str, Shape] = {
        "Racks": Polygons(swatch, "rack", "rack_edge", 0.7),
        "Cross aisle": Polygons(swatch, "cross_aisle", "rack_edge", 0.4),
    }
    door_names = DOOR_NAMES if plan.is_of_study else PLAIN_DOOR_NAMES
    for role in dict.fromkeys(door.role for door in plan.site.doors):
        (samples[door_names[role]],) = door_markers(np.array([[8.0, 0.0]]), [role], 0.85)
    if _has_long_door_runs(plan):
        samples["Way from a door"] = Lines(stroke, "door", 0.8, "dashed")
    if plan.site.staging:
        samples["Staging"] = Polygons(swatch, "staging", "rack_edge", 0.4)
    if len(plan.solids.columns):
        samples["Column"] = Polygons(rectangles((5, -2.5, 10, 2.5)), "wall")
    if plan.network.has_one_way:
        samples["One way"] = Polygons(site.ARROW[None] * 1.3 + [8, 0], "muted")
    if len(plan.tunnels):
        samples["Tunnel bay"] = Polygons(swatch, "tunnel", "rack_edge", 0.7)
    if len(site.closures_shown(plan)):
        samples["Closed aisle"] = Lines(stroke, "worse", 2.5)
    if len(plan.cut_off):
        samples["Cut off"] = site.crossed_out(swatch)[0]
    if len(site.overruns(plan)):
        samples["Outside the building"] = Polygons(swatch, "overrun", "worse")
    if plan.site.has_beams:
        samples["Upright frame"] = Polygons(rectangles((6.5, -4.5, 8.5, 4.5)), "upright")
    if not flat:
        kept = ["Cross aisle", "Staging", *door_names.values()]
        samples = {"Racks": Polygons(swatch, "load", "load_edge", 0.7)} | {
            name: sample for name, sample in samples.items() if name in kept
        }
    if zoned and not change and (zones := plan.zones):
        del samples["Racks"]
        for zone in range(len(zones.space)):
            colour = site.zone_colour(zones, zone)
            samples[site.zone_name(zones, zone)] = Polygons(swatch, colour, "rack_edge", 0.7)
    if route:
        samples["Loaded"] = leg_line(stroke, loaded=True)
        samples["Empty (1 put-away, 2 pick)"] = leg_line(stroke, loaded=False, weight=2)
    entries = {name: [sample] for name, sample in samples.items()}
    if change:
        of_racks = ("Racks", "Tunnel bay", "Upright frame")
        entries = change.samples() | {k: each for k, each in entries.items() if k not in of_racks}
    return [(name, [*s, Text((20, 0), name, 10, anchor=(0, 0.5))]) for name, s in entries.items()]
