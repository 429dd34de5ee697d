"""Cross aisles that run in line through all of a room's patches, and the whole bays between."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from designer.advice.filling.filling import Filling
from designer.advice.filling.free_floor import FreeFloor
from designer.advice.filling.lining_up import FEWEST_BAYS, rows_touched
from designer.advice.filling.patches import Patch, size_of_patch
from designer.model.geometry import HAIR
from designer.model.layout import Layout
from designer.model.racks import Racks

# In metres. Longer aisles get a middle aisle, unless a number is asked for.
_LONGEST_UNBROKEN = 50.0
# A post may stand in a cross aisle at the racks' ends if it leaves this share of the width.
_LEFT_BY_A_POST = 0.65
# A middle aisle moves by up to this share of its section, to be in line with a block's end.
_WORTH_LINING_UP = 0.45
_BUSY_DOORS = 0.2
_STEPS_PAST_A_POST = 24

Section = tuple[float, float]


class Bank(NamedTuple):
    """So many aisles from x = `left`. Cross aisles lie between their `sections` of racks."""

    left: float
    aisles: int
    sections: tuple[Section, ...]


@dataclass(frozen=True, eq=False)
class Planner:
    """Turns patches into banks. A cross aisle is known by the y at which it starts."""

    site: Layout
    floor: FreeFloor
    filling: Filling
    racks: Racks

    def banks(self, patches: Sequence[Patch]) -> list[Bank]:
        if not patches:
            return []
        main, way = self._main_aisle(patches)
        lines = [main, *self.floor.gateways, *self._before_doors(patches)]
        lines += self._middle_aisles(patches, main, way)
        found = []
        for patch in patches:
            own = [*lines, *self._ways_out(patch, patches, way)]
            if sections := self._sections(patch, own, way):
                found.append(Bank(patch.left, patch.aisles, sections))
        return self._joined(found)

    def _joined(self, banks: Sequence[Bank]) -> list[Bank]:
        """Neighbours that came out alike are one bank."""
        joined: list[Bank] = []
        for bank in banks:
            for number, other in enumerate(joined):
                is_next = abs(other.left + other.aisles * self.filling.pitch - bank.left) < HAIR
                is_alike = len(other.sections) == len(bank.sections)
                if is_next and is_alike and np.allclose(other.sections, bank.sections, 0, HAIR):
                    joined[number] = other._replace(aisles=other.aisles + bank.aisles)
                    break
            else:
                joined.append(bank)
        return joined

    def behind_docks(self, patches: Sequence[Patch]) -> list[Patch]:
        """Without the parts that reach past the doors' cross aisles, into pockets beside them."""
        cross = self.filling.cross_width
        middle = np.average(
            [(each.front + each.back) / 2 for each in patches],
            weights=[*map(size_of_patch, patches)],
        )
        lines = [self._main_aisle(patches)[0], *self._before_doors(patches)]
        front = max((each + cross for each in lines if each < middle), default=-math.inf)
        back = min((each for each in lines if each > middle), default=math.inf)
        kept: list[Patch] = []
        for patch in patches:
            patch = patch._replace(front=max(patch.front, front), back=min(patch.back, back))
            if patch.back - patch.front >= self._length(FEWEST_BAYS):
                kept.append(patch)
        return kept

    def positions(self, banks: Sequence[Bank]) -> int:
        """Without tunnels, and without the bays that posts take."""
        racks, posts = self.racks, self.floor.posts
        bays = 0
        for bank in banks:
            centres = bank.left + (np.arange(bank.aisles) + 0.5) * self.filling.pitch
            aisle, side, post = rows_touched(posts, centres, self.filling, racks).nonzero()
            for start, end in bank.sections:
                count = racks.bays_in(end - start)
                # A post at an upright takes the bays on both sides of it.
                ends = posts[post][:, [1, 3]] - start + (HAIR - racks.upright, -HAIR)
                touched = np.floor(ends / racks.bay)
                lost = (2 * aisle + side)[:, None] * count + touched
                bays += 2 * bank.aisles * count - len({*lost[(touched >= 0) & (touched < count)]})
        return bays * racks.per_bay * racks.deep * racks.levels

    def _right(self, patch: Patch) -> float:
        return patch.left + patch.aisles * self.filling.pitch

    def _length(self, bays: int) -> float:
        return bays * self.racks.bay + self.racks.upright

    def _main_aisle(self, patches: Sequence[Patch]) -> tuple[float, int]:
        """The cross aisle at the end nearer the doors that most aisles share, and the way on."""
        cross = self.filling.cross_width
        fronts, backs = Counter[float](), Counter[float]()
        for patch in patches:
            size = round(size_of_patch(patch))
            fronts[round(patch.front, 6)] += size
            backs[round(patch.back, 6)] += size
        front, back = fronts.most_common(1)[0][0], backs.most_common(1)[0][0]
        from_front, from_back = self.floor.remoteness(0.0, np.array([front, back]))
        start, way = (front - cross, 1) if from_front <= from_back + HAIR else (back, -1)
        left, right = patches[0].left, max(map(self._right, patches))
        shifted = start + way * np.linspace(0, cross, _STEPS_PAST_A_POST)
        passable = (y for y in shifted.tolist() if self._is_clear(y, left, right, strictly=False))
        return next(passable, start), way

    def _before_doors(self, patches: Sequence[Patch]) -> list[float]:
        """The end cross aisles that busy doors open on to, such as a second dock's."""
        traffic = defaultdict[float, float](float)
        for (x, y), share in zip(self.floor.entries, self.floor.shares, strict=True):
            facing = [each for each in patches if each.left <= x < self._right(each)]
            starts = [each.front - self.filling.cross_width for each in facing if y < each.front]
            starts += [each.back for each in facing if y > each.back]
            if len(facing) == 1 and starts:
                traffic[round(starts[0], 6)] += share
        return [start for start, share in traffic.items() if share >= _BUSY_DOORS]

    def _middle_aisles(self, patches: Sequence[Patch], main: float, way: int) -> list[float]:
        """Evenly spaced, at whole bays from the last, or in line with a shorter patch's end."""
        cross, racks = self.filling.cross_width, self.racks
        # From here on, distances run away from the main aisle's edge.
        origin = main + cross * (way > 0)
        ends = [way * ((each.back if way > 0 else each.front) - origin) for each in patches]
        sizes = [*map(size_of_patch, patches)]
        far = max(end for end, size in zip(ends, sizes, strict=True) if size >= max(sizes) / 4)
        count = self.filling.middle_aisles
        if count is None:
            count = int(far * self.site.scale.metres > _LONGEST_UNBROKEN)
        left, right = patches[0].left, max(map(self._right, patches))
        lines: list[float] = []
        reached = 0.0

        def start_after(bays: int) -> float:
            return origin + way * (reached + self._length(bays)) - cross * (way < 0)

        count -= sum(cross < way * (each - origin) < far - cross for each in self.floor.gateways)
        for sections in range(count + 1, 1, -1):
            even = ((far - reached + cross) / sections - cross) / racks.bay
            in_line = [racks.bays_in(end - reached) for end in ends]
            in_line = [bays for bays in in_line if abs(bays - even) <= _WORTH_LINING_UP * even]
            near = sorted(range(2, 2 * round(even) - 1), key=lambda bays: abs(bays - even))
            choices = [bays for bays in [*in_line, *near] if bays >= 2]
            clear = (
                bays
                for strictly in (True, False)
                for bays in choices[: len(in_line) + 5]
                if self._is_clear(start_after(bays), left, right, strictly)
            )
            if bays := next(clear, 0):
                lines.append(start_after(bays))
                reached += self._length(bays) + cross
        return lines

    def _ways_out(self, patch: Patch, patches: Sequence[Patch], way: int) -> list[float]:
        """Cross aisles through this patch, for a neighbour whose near end is otherwise shut in."""
        cross, lines = self.filling.cross_width, []
        for other in patches:
            start = other.front - cross if way > 0 else other.back
            beside = [
                each
                for each in patches
                if min(abs(self._right(each) - other.left), abs(each.left - self._right(other)))
                < cross
                and each.front + cross < start < each.back - 2 * cross
            ]
            if len(beside) > 1 and patch == min(beside, key=self._remoteness):
                lines.append(start)
        return lines

    def _remoteness(self, patch: Patch) -> float:
        return float(self.floor.remoteness((patch.left + self._right(patch)) / 2, 0.0))

    def _sections(self, patch: Patch, lines: Sequence[float], way: int) -> tuple[Section, ...]:
        """The racks between the lines. An end that no line fixes is a whole number of bays out."""
        cross, least = self.filling.cross_width, self._length(1)
        kept: list[float] = []
        for line in lines:  # Earlier ones matter more.
            meets = patch.front - cross - HAIR <= line <= patch.back + HAIR
            if meets and all(abs(line - each) >= cross + least - HAIR for each in kept):
                kept.append(line)
        if not kept:
            # In step with the bays beyond the nearest line, so that far ends come out level.
            end = patch.front if way > 0 else patch.back
            behind = [way * (end - line - cross * (way > 0)) for line in lines]
            past = min((each for each in behind if each >= 0), default=0.0)
            start = end + way * (math.ceil(past / self.racks.bay - 1e-6) * self.racks.bay - past)
            return self._outward(patch, start, way, fewest=2)
        kept.sort()
        between = tuple((one + cross, other) for one, other in pairwise(kept))
        return (
            self._outward(patch, kept[0], -1, fewest=FEWEST_BAYS)
            + between
            + self._outward(patch, kept[-1] + cross, 1, fewest=FEWEST_BAYS)
        )

    def _outward(self, patch: Patch, start: float, way: int, fewest: int) -> tuple[Section, ...]:
        """One section from `start`, as long as it can be with a usable cross aisle at its end."""
        cross = self.filling.cross_width
        room = patch.back - start if way > 0 else start - patch.front
        for bays in range(self.racks.bays_in(room), fewest - 1, -1):
            end = start + way * self._length(bays)
            if self._is_clear(end - cross * (way < 0), patch.left, self._right(patch), False):
                return ((min(start, end), max(start, end)),)
        return ()

    def _is_clear(self, start: float, left: float, right: float, strictly: bool) -> bool:
        """Whether a cross aisle has no post in it, or unless `strictly`, room to pass each."""
        cross, site = self.filling.cross_width, self.site
        low, near, high, far = self.floor.posts.T
        in_it = (near < start + cross - HAIR) & (far > start + HAIR) & (low < right) & (high > left)
        if strictly or site.truck.needs_whole_aisle or not in_it.any():
            return not in_it.any()
        room = max(near[in_it].min() - start, start + cross - far[in_it].max())
        return bool(room >= max(_LEFT_BY_A_POST * cross, site.truck_width))
