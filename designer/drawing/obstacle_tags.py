"""Each obstacle's size and place."""

import math
from collections import Counter

import numpy as np
from shapely import LineString, Polygon

from designer.drawing.label_space import LabelSpace, label_box, label_width
from designer.drawing.reading_order import named_details
from designer.drawing.shapes import Dimension, Shape, Text, anticlockwise_sides
from designer.model.geometry import Floats, box_round, norm, point, size_of
from designer.model.units import place_text, plain, size_text
from designer.patterns.names import name_of
from designer.plan.floor_plan import FloorPlan

_SIZE = 8.0
_LONGEST_NAME = 24
_SMALLEST_TO_WRITE_IN = 44  # dots
_THINNEST_WITH_TWO_FACES = 14  # dots
_SMALL_METRES = 2.0


def obstacle_tags(plan: FloorPlan, space: LabelSpace) -> list[Shape]:
    """Writes dimensions inside each obstacle, or a note beside one that is too small for them.

    Small ones that share a name, as columns do, get nothing: their notes would hide the plan.
    """
    namesakes = Counter(obstacle.name for obstacle in plan.site.obstacles if obstacle.name)
    shapes: list[Shape] = []
    dot = space.dot
    for number, obstacle in enumerate(plan.site.obstacles):
        corners = plan.solids.obstacles[number]
        box = box_round(corners)
        width, depth = size_of(box)
        if (
            namesakes[obstacle.name] > 1
            and max(width, depth) < _SMALL_METRES / plan.site.scale.metres
        ):
            continue
        place = f"at {place_text((box[0], box[1]))}"
        centre = point(np.reshape(box, (2, 2)).mean(axis=0))
        is_roomy = min(width, depth) > _SMALLEST_TO_WRITE_IN * dot
        if is_roomy and obstacle.outline and (faces := _faces_of_thin_wall(corners, dot)):
            shapes += _dimensions(faces, space)
            shapes += space.call_out(Text((box[0], box[1]), place, _SIZE), plan.bounds)
            continue
        is_box = math.isclose(Polygon(corners).area, width * depth)
        is_irregular = bool(obstacle.outline) and not is_box
        if is_box:  # An outline may start at any corner.
            corners = np.array(box)[[[0, 1], [2, 1], [2, 3], [0, 3]]]
        sides = _sides(corners, space, is_irregular) if is_roomy else []
        shapes += sides
        text = place
        if len(sides) < (len(corners) if is_irregular else 2):
            name = name_of(plan.site, "obstacles", number)[:_LONGEST_NAME]
            text = named_details(
                name, f"{plain(width, 2)} × {size_text(depth, plan.units)} {place}"
            )
        under_name = Text((centre[0], centre[1] - 11 * dot), text, _SIZE, "muted")
        has_room = label_width(text, _SIZE) * dot < width and depth > 34 * dot
        if has_room and not is_irregular and space.claim(under_name):
            shapes.append(under_name)
        else:
            clear = min(width, depth) / 2 / dot
            shapes += space.call_out(Text(centre, text, _SIZE), plan.bounds, clear)
    return shapes


def _sides(corners: Floats, space: LabelSpace, every_side: bool) -> list[Shape]:
    """Dimensions along an outline's sides. A rectangle needs only its back and its left side."""
    sides = anticlockwise_sides(corners)
    return _dimensions(list(sides if every_side else sides[2:]), space)


def _faces_of_thin_wall(corners: Floats, dot: float) -> list[Floats]:
    """The longer face of each stretch. Empty if the outline is thick enough to dimension both."""
    outline = Polygon(corners)
    reach = _THINNEST_WITH_TWO_FACES * dot
    if not outline.buffer(-reach / 2).is_empty:
        return []
    faces: list[Floats] = []
    for side in sorted(anticlockwise_sides(corners), key=lambda side: -LineString(side).length):
        if not any(LineString(face).buffer(reach).covers(LineString(side)) for face in faces):
            faces.append(side)
    return faces


def _dimensions(sides: list[Floats], space: LabelSpace) -> list[Shape]:
    shapes: list[Shape] = []
    for start, end in sides:
        length = float(norm(end - start))
        # The figure stands above its line, so on these sides it needs room before the edge.
        inset = 14 if (end - start) @ [-1, -1e-6] > 0 else 5
        each = Dimension(point(start), point(end), inset * space.dot, plain(length, 2), size=_SIZE)
        if max(size_of(label_box(each, space.dot))) < length and space.claim(each):
            shapes.append(each)
    return shapes
