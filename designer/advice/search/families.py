"""The best design of one family, for a block that has been lifted out as a study."""

import math
from collections.abc import Mapping

from designer.advice.search.parallel_search import ParallelSearch
from designer.advice.search.spec import SearchSpec
from designer.advice.search.tuning import Trial, best_as_they_are, best_tuned, lowest_score
from designer.model import block_edits
from designer.model.aisles import Direction, Pattern
from designer.model.layout import Layout
from designer.model.patterns import FANS, fan_of
from designer.model.presets import PRESETS
from designer.model.progress import Progress
from designer.model.quantities import MOST_AISLES, MOST_CROSS_AISLES, QUANTITIES
from designer.plan.study import margins, with_needed_dock

DIRECTIONS: tuple[Direction, ...] = ("front-to-back", "side-to-side")
_MOST_TUNED_CROSS_AISLES = 7
_MOST_QUICK_CROSS_AISLES = 3
_MOST_COUNTS_TRIED = 16


def best_of_family(
    study: Layout, spec: SearchSpec, family: str, progress: Progress
) -> Trial | None:
    """For Layout A, B or C, or an angled pattern."""
    for name, (direction, positions) in PRESETS.items():
        if name == family:
            return _ParallelDesigns(study, spec, direction).best(len(positions), math.inf, progress)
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

    `presets` are the best Layouts A, B and C. A design that cannot beat them is left rough.
    """
    designs = _ParallelDesigns(study, spec, direction)
    known = {
        len(positions): presets[name]
        for name, (own_direction, positions) in PRESETS.items()
        if own_direction == direction
    }
    most = MOST_CROSS_AISLES if spec.has_shortcut(study) else _MOST_TUNED_CROSS_AISLES
    found: list[Trial] = []
    for inserted in range(1 + (_MOST_QUICK_CROSS_AISLES if spec.quick else most)):
        to_beat = lowest_score(filter(None, [*found, *presets.values()]))
        trial = known[inserted] if inserted in known else designs.best(inserted, to_beat, progress)
        if trial:
            found.append(trial)
        # A central P&D point favours odd numbers, so one step up proves nothing.
        latest, earlier = found[-3:], found[:-3]
        if earlier and min(each.rank for each in latest) >= min(each.rank for each in earlier):
            break
    return found


class _ParallelDesigns:
    """Those whose aisles run in one direction."""

    def __init__(self, study: Layout, spec: SearchSpec, direction: Direction) -> None:
        self._study = study
        self._spec = spec
        self._direction = direction
        turned = block_edits.with_pattern(study, "parallel", direction=direction)
        self._space = ParallelSearch(with_needed_dock(turned), spec)

    def best(self, inserted: int, to_beat: float, progress: Progress) -> Trial | None:
        """The shortcut's best design, tuned by the general evaluator if the study needs that."""
        if not (found := self._space.best(inserted, progress)):
            overrun = self._space.least_overrun(inserted)
            return Trial(self._study, overrun, math.inf) if any(overrun) else None
        design, score = found
        spec = self._spec
        if spec.has_shortcut(design):
            return Trial(design, (0, 0), score)
        starts = [design]
        if self._is_own_kind(inserted):  # So that the answer is never worse than the user's design.
            starts.append(self._study)
        counts = self._space.counts_that_fit(inserted)
        if spec.setting and not spec.quick and len(counts) <= _MOST_COUNTS_TRIED:
            # Fixed doors and obstacles can make any number of aisles the best.
            others = (block_edits.with_count(design, count, keep_capacity=True) for count in counts)
            if trial := best_as_they_are(others, spec, progress):
                starts.append(trial.design)
        return best_tuned(dict.fromkeys(starts), spec, progress, to_beat=to_beat)

    def _is_own_kind(self, inserted: int) -> bool:
        block = self._study.blocks[0]
        return (
            block.aisles.direction == self._direction
            and len(block.cross_aisles.positions) == inserted
            and not fan_of(block)
        )


def _angled(study: Layout, pattern: Pattern, spec: SearchSpec, progress: Progress) -> Trial | None:
    start = block_edits.with_pattern(study, pattern)
    pitch = study.blocks[0].aisles.pitch
    racks = study.racks_of(study.blocks[0].racks)
    per_length = 2 * racks.deep * racks.levels * racks.per_bay / racks.bay
    total = (spec.pallet_positions or 0) / per_length or spec.total_length or 0
    # Twice as wide as deep, with room for the cross aisles and the corners that they cut.
    width = math.sqrt(2 * total * pitch) + 2 * (study.blocks[0].cross_aisles.width + pitch)
    width = min(width, spec.limits(study)[0] - margins(start)[0])
    count = min(max(math.floor(width / pitch + 1e-9), 3), MOST_AISLES)
    shortest, longest = QUANTITIES["aisles.length"].bounds(study.scale)
    length = min(max(total / count + 2 * pitch, shortest), longest)
    start = block_edits.changed(start, {"aisles.count": count, "aisles.length": length})
    is_own_kind = study.blocks[0].aisles.pattern == pattern
    return best_tuned([start, study] if is_own_kind else [start], spec, progress)
