"""The angled patterns, as presets of one family: cross aisles that fan out from the front.

Angles are in degrees from the front wall, and mirrored left and right.
"""

import math
from dataclasses import dataclass, replace

from designer.model.aisles import Block, Pattern

PATTERN_NAMES: dict[Pattern, str] = {
    "parallel": "Parallel",
    "flying-v": "Flying-V",
    "fishbone": "Fishbone",
    "chevron": "Chevron",
    "leaf": "Leaf",
    "butterfly": "Butterfly",
}
FLATTEST_FAN = 5.0
STEEPEST_FAN = 85.0


@dataclass(frozen=True)
class Fan:
    """`pair` is the angle of the two fanning cross aisles, and `spine` one more at 90°.

    `angles` are the picking aisles', outer sector first. With no spine, the sector in the
    middle is its own mirror image, so its aisles stay at 90° and are not listed.
    """

    pair: float | None
    spine: bool
    angles: tuple[float, ...]

    @property
    def sectors(self) -> list[tuple[float, float, float]]:
        """From the right wall round to the left: where each starts and ends, and its aisles."""
        rays = [0.0]
        if self.pair is not None:
            rays.append(self.pair)
        if self.spine:
            rays.append(90.0)
        right = [(rays[n], rays[n + 1], angle) for n, angle in enumerate(self.angles)]
        middle = [] if self.spine else [(right[-1][1], 180 - right[-1][1], 90.0)]
        return [*right, *middle, *((180 - b, 180 - a, 180 - c) for a, b, c in reversed(right))]


FANS: dict[Pattern, Fan] = {
    "flying-v": Fan(33.0, False, (90.0,)),
    "fishbone": Fan(45.0, False, (0.0,)),
    "chevron": Fan(None, True, (45.0,)),
    "leaf": Fan(57.67, False, (32.33,)),
    "butterfly": Fan(45.0, True, (24.47, 65.53)),
}


def fan_of(block: Block) -> Fan | None:
    aisles = block.aisles
    cross_width = block.cross_aisles.width
    if not (fan := FANS.get(aisles.pattern)):
        return None
    if aisles.pattern == "fishbone":
        half_width = (aisles.count * aisles.pitch - cross_width) / 2
        to_corner = math.degrees(math.atan2(aisles.length + cross_width, half_width))
        fan = replace(fan, pair=min(max(to_corner, FLATTEST_FAN), STEEPEST_FAN))
    return Fan(aisles.fan_angle or fan.pair, fan.spine, aisles.angles or fan.angles)
