"""Which pallet positions a change of design keeps, moves, adds and removes.

Only where the positions really are counts, and not whether a block, a row or an aisle put them
there. A position is kept if nobody need touch it: it has the same place, level and facing, in the
same system of racks, between the same two uprights.
"""

from dataclasses import dataclass
from operator import attrgetter

import numpy as np
import scipy

from designer.model.columnar import Columnar
from designer.model.geometry import Flags, Floats, Ints, as_complex, counted_off, dot_product
from designer.model.rack_rows import DRAFTING_NOISE
from designer.model.rack_systems import SYSTEMS
from designer.model.racks import Racks
from designer.patterns.aisles import NO_ROW, RackRuns
from designer.plan.floor_plan import FloorPlan
from designer.plan.racks.rows_in_plan import holes_in

# In metres. A rack that is this near to where it stood has not moved.
SAME_PLACE = 0.025
# In metres. One more level can add to the clearance over each load, which is no new level height.
_SAME_LEVEL_HEIGHT = 0.06
_SAME_FACING = 0.1  # radians
_SYSTEM_NUMBERS = {system: number for number, system in enumerate(SYSTEMS.values())}


@dataclass(frozen=True)
class RackChange:
    """Counts of pallet positions.

    Those that leave one place and appear in another are `moved`, and only the net difference is
    `new` or `removed`. That is worked out for each system, since the steel of one is not another's.
    Of those, some are `new_on_floor` or `removed_on_floor`: block stacks, which have no steel.
    """

    kept: int
    moved: int = 0
    new: int = 0
    removed: int = 0
    new_on_floor: int = 0
    removed_on_floor: int = 0

    @property
    def by_name(self) -> dict[str, int]:
        """The four counts that are shown."""
        return {"kept": self.kept, "moved": self.moved, "new": self.new, "removed": self.removed}

    @property
    def touched(self) -> int:
        return self.moved + self.new + self.removed


@dataclass(frozen=True, eq=False)
class Stacks(Columnar):
    """The positions above one another on each pallet's worth of floor.

    A stack is pallet `place` along its `run`, and `deep` pallets in. Bit k of `levels` is set if
    level k holds a pallet. Two stacks are the same if no number of their `marks` differs by over 1.
    """

    run: Ints
    place: Ints
    deep: Ints
    levels: Ints
    steel: Ints
    marks: Floats


@dataclass(frozen=True, eq=False)
class ChangedRacks:
    """One design's racks, with the levels that the other design has in each stack's place."""

    runs: RackRuns
    stacks: Stacks
    other_levels: Ints

    @property
    def kept_levels(self) -> Ints:
        return self.stacks.levels & self.other_levels

    @property
    def kept(self) -> Ints:
        """How many positions of each stack are kept."""
        return _bits_in(self.kept_levels)

    @property
    def is_altered(self) -> Flags:
        """Whether each stack keeps some of its levels, but gains or loses others."""
        tree = _tree_of(self.stacks)
        differs: Flags = _levels_at(tree, tree, self.stacks) != self.other_levels
        return differs & (self.kept > 0)


def change_between(before: FloorPlan, after: FloorPlan) -> RackChange:
    """Racks that no truck can reach count too, since they stand all the same."""
    return change_of(*changed_racks(before, after))


def change_of(old: ChangedRacks, new: ChangedRacks) -> RackChange:
    def by_steel(racks: ChangedRacks, counts: Ints) -> Ints:
        return np.bincount(racks.stacks.steel, counts, 2 * len(SYSTEMS)).astype(np.intp)

    # Where racks were drawn twice over, two positions of one design match one of the other.
    kept = np.minimum(by_steel(old, old.kept), by_steel(new, new.kept))
    gone, come = (by_steel(each, _bits_in(each.stacks.levels)) - kept for each in (old, new))
    moved = np.minimum(gone, come)
    on_floor = np.repeat([not system.has_steel for system in SYSTEMS.values()], 2)
    counts = kept, moved, come - moved, gone - moved
    return RackChange(*(int(each.sum()) for each in (*counts, *(c[on_floor] for c in counts[2:]))))


def changed_racks(before: FloorPlan, after: FloorPlan) -> tuple[ChangedRacks, ChangedRacks]:
    """The racks of each design, and what they have in common."""
    (old_runs, old), (new_runs, new) = _stacks_of(before), _stacks_of(after)
    old_tree, new_tree = _tree_of(old), _tree_of(new)
    return (
        ChangedRacks(old_runs, old, _levels_at(old_tree, new_tree, new)),
        ChangedRacks(new_runs, new, _levels_at(new_tree, old_tree, old)),
    )


def _tree_of(stacks: Stacks) -> "scipy.spatial.cKDTree":
    return scipy.spatial.cKDTree(stacks.marks, balanced_tree=False)


def _levels_at(
    asked: "scipy.spatial.cKDTree", tree: "scipy.spatial.cKDTree", stacks: Stacks
) -> Ints:
    """The levels that the `stacks` in the `tree` have in the place of each that is `asked`."""
    pairs = asked.sparse_distance_matrix(tree, 1.0, p=np.inf, output_type="ndarray")
    levels = np.zeros(asked.n, dtype=np.int64)
    np.bitwise_or.at(levels, pairs["i"], stacks.levels[pairs["j"]])
    return levels


def _stacks_of(plan: FloorPlan) -> tuple[RackRuns, Stacks]:
    runs = RackRuns.joined(plan.whole_racks, plan.cut_off)
    metres = plan.site.scale.metres
    first = runs.first_level.astype(np.int64)
    run, place = counted_off(runs.bays)
    levels = (((np.int64(1) << runs.levels) - 1) << first)[run]
    if any(runs.missing.tolist()):
        holed, bay, level = holes_in(runs)
        at = (runs.bays.cumsum() - runs.bays)[holed] + bay
        np.bitwise_and.at(levels, at, ~(np.int64(1) << level))
    which, deep = counted_off(runs.rows[run])
    run, place, levels = run[which], place[which], levels[which]

    corners = as_complex(runs.corners)
    along = (corners[:, 1] - corners[:, 0]) / runs.length
    inward = corners[:, 3] - corners[:, 0]
    start = corners[:, 0] + along * _spare_at_start(plan, runs)
    step = (along * runs.bay_width)[run]
    centre = start[run] + step * (place + 0.5) + (inward / runs.rows)[run] * (deep + 0.5)
    # A tunnel's pallets share one beam, however many bays stood there.
    is_one_beam = runs.is_tunnel & (runs.of_spec(attrgetter("beam_length")) > 0)
    per_beam = np.where(is_one_beam, runs.bays, runs.per_beam)[run]
    mid_beam = centre + step * ((per_beam - 1) / 2 - place % per_beam)
    facing = (inward / runs.depth)[run] / _SAME_FACING
    steel = runs.of_spec(_steel_number).astype(np.intp)[run]
    places = np.array([centre, mid_beam]) * (metres / SAME_PLACE)
    level_height = runs.level_height[run] * (metres / _SAME_LEVEL_HEIGHT)
    marks = [*places.real, *places.imag, facing.real, facing.imag, level_height]
    marks += [2 * steel, 2 * per_beam]
    return runs, Stacks(run, place, deep, levels, steel, np.column_stack(marks))


def _steel_number(racks: Racks) -> int:
    return 2 * _SYSTEM_NUMBERS[racks.kind] + racks.drive_in


def _spare_at_start(plan: FloorPlan, runs: RackRuns) -> Floats:
    """A row with no beams has its spare length at its end, whichever way its aisle runs."""
    spare = np.zeros(len(runs))
    noise = DRAFTING_NOISE / plan.site.scale.metres
    has_no_beams = (runs.row != NO_ROW) & (runs.of_spec(attrgetter("beam_length")) == 0)
    for run in np.flatnonzero(has_no_beams).tolist():
        row = plan.site.rack_rows[runs.row[run]]
        if dot_product(row.heading, runs.corners[run, 1] - runs.corners[run, 0]) < 0:
            spare[run] = max((row.length + noise) % runs.bay_width[run] - noise, 0)
    return spare


def _bits_in(numbers: Ints) -> Ints:
    counts: Ints = np.bitwise_count(numbers).astype(np.intp)
    return counts
