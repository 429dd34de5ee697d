"""The door that an import gives a site when its source shows none."""

from designer.model.geometry import Point, box_round, nearest_on_outline, tidy_point
from designer.model.layout import Layout


def middle_of_front(walls: tuple[Point, ...]) -> Point:
    """Where a site that has no doors is given one."""
    left, front, right, _ = box_round(walls)
    return tidy_point(nearest_on_outline(walls, ((left + right) / 2, front)))


def has_guessed_door(layout: Layout) -> bool:
    """Whether the only door is as an import left it. Moving it or naming it settles it."""
    walls = layout.building.outline
    if not walls or len(layout.doors) != 1 or not layout.changes.racks_standing:
        return False
    return not layout.doors[0].name and layout.doors[0].place == middle_of_front(walls)
