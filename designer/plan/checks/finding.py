"""One finding about a floor plan, with its kind and how serious it is."""

from dataclasses import dataclass
from enum import IntEnum, StrEnum

from designer.model.geometry import Box


class Severity(IntEnum):
    NOTE = 1  # Worth knowing. The figures hold.
    FAULT = 2  # Racks or doors are lost, or the design would not work as it is measured.
    NO_FIGURES = 3  # Nothing can be measured until it is mended.


class CheckKind(StrEnum):
    INCOMPLETE = "lacks"
    CLOSED_AISLE = "closed"
    AISLE_IN_WALL = "in a wall"
    RACKS_CUT_OFF = "cut off"
    RACKS_OUTSIDE = "outside"
    RACKS_IN_AISLE = "in an aisle"
    RACKS_OVERLAP = "overlap"
    RACKS_IN_STAGING = "staging"
    EMPTY_ROW = "empty row"
    SHALLOW_RACKS = "shallow"
    NARROW_AISLE = "narrow"
    NARROW_GAP = "narrow gap"
    TIGHT_TURN = "tight turn"
    THROUGH_TRAFFIC = "through traffic"
    BLOCKED_POSITIONS = "blocked positions"
    RACKS_NEAR_DOOR = "near a door"
    BARRED_OPENING = "barred opening"
    OUT_OF_REACH = "out of reach"
    TOO_TALL = "too tall"
    LOW_TUNNEL = "low tunnel"
    NO_LEVEL_HEIGHT = "no height"
    BLOCKED_DOOR = "blocked door"
    MOVED_DOOR = "moved door"
    DOOR_OFF_WALL = "door off wall"
    DOORS_TOGETHER = "doors together"
    OVERRUN = "overrun"
    UNDERLAY = "underlay"
    DOOR_GONE = "door gone"
    TOO_SMALL = "too small"
    OTHER_ROUTING = "other routing"

    @property
    def severity(self) -> Severity:
        if self is CheckKind.INCOMPLETE:
            return Severity.NO_FIGURES
        return Severity.NOTE if self in _NOTES else Severity.FAULT


_NOTES = {
    CheckKind.AISLE_IN_WALL,
    CheckKind.RACKS_IN_STAGING,
    CheckKind.RACKS_NEAR_DOOR,
    CheckKind.MOVED_DOOR,
    CheckKind.DOOR_OFF_WALL,
    CheckKind.DOORS_TOGETHER,
    CheckKind.UNDERLAY,
}


@dataclass(frozen=True)
class Check:
    """`place` is where to look on the plan.

    `share` measures a finding that can grow. It is usually a share of all pallet positions.
    """

    kind: CheckKind | str
    text: str
    place: Box | None = None
    share: float = 0.0

    @property
    def severity(self) -> Severity:
        return CheckKind(self.kind).severity
