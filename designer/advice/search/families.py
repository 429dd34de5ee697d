"""The best design of one family, for a block that has been lifted out as a study."""

import math
from collections.abc import Mapping

from designer.advice.search.parallel_search import ParallelSearch
from designer.advice.search.spec import SearchSpec
from designer.advice.search.tuning import Trial, best_tuned, lowest_score
from designer.model import block_edits
from designer.model.aisles import Direction, Pattern
from designer.model.layout import Layout
from designer.model.patterns import FANS
from designer.model.presets import PRESETS
from designer.model.progress import Progress
from designer.model.quantities import MOST_AISLES, QUANTITIES
from designer.plan.study import margins

DIRECTIONS: tuple[Direction, ...] = ("front-to-back", "side-to-side")


def best_of_family(
    study: Layout, spec: SearchSpec, family: str, progress: Progress
) -> Trial | None:
    """For Layout A, B or C, or an angled pattern."""
    for name, (direction, positions) in PRESETS.items():
        if name == family:
            return ParallelSearch(study, spec, direction).best(len(positions), math.inf, progress)
    pattern = next(pattern for pattern in FANS if pattern == family)
    return _angled(study, pattern, spec, progress)


def best_of_direction(
    study: Layout,
    spec: SearchSpec,
    direction: Direction,
    presets: Mapping[str, Trial | None],
    progress: Progress,
) -> list[Trial]:
    """The best design with no inserted cross aisle, with one, and so on while more of them pay.

    `presets` are the best Layouts A, B and C. Tuning stops early on a design that cannot beat them.
    """
    designs = ParallelSearch(study, spec, direction)
    known = {
        len(positions): presets[name]
        for name, (own_direction, positions) in PRESETS.items()
        if own_direction == direction
    }
    found: list[Trial] = []
    for inserted in range(1 + designs.most_cross_aisles):
        to_beat = lowest_score(filter(None, [*found, *presets.values()]))
        trial = known[inserted] if inserted in known else designs.best(inserted, to_beat, progress)
        if trial:
            found.append(trial)
        # A central P&D point favours odd numbers, so one step up proves nothing.
        latest, earlier = found[-3:], found[:-3]
        if earlier and min(each.rank for each in latest) >= min(each.rank for each in earlier):
            break
    return found


def _angled(study: Layout, pattern: Pattern, spec: SearchSpec, progress: Progress) -> Trial | None:
    start = block_edits.with_pattern(study, pattern)
    pitch = study.blocks[0].aisles.pitch
    racks = study.racks_of(study.blocks[0].racks)
    per_length = 2 * racks.deep * racks.levels * racks.per_bay / racks.bay
    total = (spec.pallet_positions or 0) / per_length or spec.total_length or 0
    # Twice as wide as deep, with room for the cross aisles and the corners that they cut.
    width = math.sqrt(2 * total * pitch) + 2 * (study.blocks[0].cross_aisles.width + pitch)
    (most_width, _), (side_margins, _) = spec.limits(study), margins(start)
    width = min(width, most_width - side_margins)
    count = min(max(math.floor(width / pitch + 1e-9), 3), MOST_AISLES)
    shortest, longest = QUANTITIES["aisles.length"].bounds(study.scale)
    length = min(max(total / count + 2 * pitch, shortest), longest)
    start = block_edits.changed(start, {"aisles.count": count, "aisles.length": length})
    is_own_kind = study.blocks[0].aisles.pattern == pattern
    return best_tuned([start, study] if is_own_kind else [start], spec, progress)
