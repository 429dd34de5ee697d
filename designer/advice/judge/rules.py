"""The rules that every proposal must meet, or break no worse than the open design does."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from designer.model.describe import listed
from designer.plan.checks.finding import CheckKind


class Rule(StrEnum):
    AISLES = "aisles"
    TURNING = "turning"
    COLUMNS = "columns"
    DOORS = "doors"
    FLOOR = "floor"
    SYSTEMS = "systems"
    LOCKS = "locks"
    EQUIPMENT = "equipment"
    WORK = "work"
    CAPACITY = "capacity"


@dataclass(frozen=True)
class Objection:
    """The `reason` ends the sentence "It would…"."""

    rule: Rule
    reason: str


NARROW_AISLES = Objection(Rule.AISLES, "put racks in aisles too narrow for the truck")
CLOSED_AISLES = Objection(Rule.AISLES, "run an aisle into a wall, an obstacle or a column")
THINGS_IN_AISLES = Objection(Rule.COLUMNS, "have more columns or obstacles in its aisles")
NEAR_DOORS = Objection(Rule.DOORS, "bring racks too near the doors")
LOST_DOOR = Objection(Rule.DOORS, "put a door out of use")
CUT_OFF = Objection(Rule.FLOOR, "cut racks off")
AISLES_IN_STAGING = Objection(Rule.FLOOR, "run an aisle through a staging area")
BARRED_OPENING = Objection(Rule.FLOOR, "bar an opening in an inner wall")
OTHER_SYSTEM = Objection(Rule.SYSTEMS, "change an area's storage system")
LOCKED = Objection(Rule.LOCKS, "change something that is locked")
TOO_FEW = Objection(Rule.CAPACITY, "hold too few pallets")
_OUTSIDE = Objection(Rule.FLOOR, "reach beyond the walls")
_MISPLACED_DOOR = Objection(Rule.DOORS, "move a door from its place")
_ON_ONE_ANOTHER = Objection(Rule.FLOOR, "stand racks on other racks or in their aisles")
_UNSUITED = Objection(Rule.EQUIPMENT, "have racks that do not suit the truck, pallets or roof")

# No proposal may add or spread these checks. Any other check is only for the user's attention.
RULES = {
    CheckKind.NARROW_AISLE: NARROW_AISLES,
    CheckKind.AISLE_IN_WALL: CLOSED_AISLES,
    CheckKind.TIGHT_TURN: Objection(Rule.TURNING, "leave the truck too little room to turn"),
    CheckKind.THROUGH_TRAFFIC: Objection(
        Rule.AISLES, "send a truck through aisles too narrow for it"
    ),
    CheckKind.BLOCKED_DOOR: LOST_DOOR,
    CheckKind.MOVED_DOOR: _MISPLACED_DOOR,
    CheckKind.DOOR_OFF_WALL: _MISPLACED_DOOR,
    CheckKind.DOORS_TOGETHER: _MISPLACED_DOOR,
    CheckKind.INCOMPLETE: CUT_OFF,
    CheckKind.RACKS_CUT_OFF: CUT_OFF,
    CheckKind.RACKS_OUTSIDE: _OUTSIDE,
    CheckKind.OVERRUN: _OUTSIDE,
    CheckKind.RACKS_IN_AISLE: _ON_ONE_ANOTHER,
    CheckKind.RACKS_OVERLAP: _ON_ONE_ANOTHER,
    CheckKind.RACKS_IN_STAGING: Objection(Rule.FLOOR, "stand racks in a staging area"),
    CheckKind.EMPTY_ROW: _UNSUITED,
    CheckKind.SHALLOW_RACKS: _UNSUITED,
    CheckKind.OUT_OF_REACH: _UNSUITED,
    CheckKind.TOO_TALL: _UNSUITED,
    CheckKind.LOW_TUNNEL: _UNSUITED,
    CheckKind.NO_LEVEL_HEIGHT: _UNSUITED,
    CheckKind.OTHER_ROUTING: Objection(Rule.WORK, "stop the history's picking rule from applying"),
}


def reasons_text(objections: Iterable[Objection]) -> str:
    """Like "it would cut racks off and bring racks too near the doors"."""
    return f"it would {listed(list(dict.fromkeys(each.reason for each in objections)))}"
