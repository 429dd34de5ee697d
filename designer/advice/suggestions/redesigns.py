"""Changes that the search finds: other shapes for a block, and areas laid out afresh."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from designer.advice.filling.areas import RackArea, areas_of
from designer.advice.judge.promises import Appraisal
from designer.advice.search.best_designs import search
from designer.advice.search.spec import Candidate, SearchSpec
from designer.advice.suggestions.idea import Idea, IdeaKind, Source
from designer.advice.suggestions.wording import of_block
from designer.model import edits
from designer.model.aisles import Block
from designer.model.describe import block_text, blocks_text
from designer.model.layout import Layout
from designer.model.patterns import FANS, fan_of
from designer.model.progress import Progress
from designer.patterns.frame import Frame
from designer.plan.build import unzoned_plan
from designer.work.objective import objective_of

_MOST_AREAS_TRIED = 3


def _areas(layout: Layout) -> list[RackArea]:
    is_walled = layout.building.outline and not layout.is_study
    return areas_of(unzoned_plan(layout, draft=True)) if is_walled else []


def laying_out_afresh(layout: Layout) -> list[Source]:
    """The whole site, and each of its largest areas alone."""
    areas = _areas(layout)
    alone = areas[:_MOST_AREAS_TRIED] if len(areas) > 1 else []
    return [partial(_afresh, area) for area in [*alone, *[None] * bool(areas)]]


def reshaping(layout: Layout, blocks: Sequence[int]) -> list[Source]:
    """These blocks, the largest first. With no block, the largest area of rows or aisles."""
    if not blocks:
        return [partial(_angling_area, area) for area in _areas(layout)[:1]]
    angled: list[Source] = [partial(_reshaping_block, blocks[0], FANS)]
    return angled + [
        partial(_reshaping_block, block, families)
        for block in blocks
        for families in _parallel_families(layout.blocks[block])
    ]


def _best_found(now: Appraisal, spec: SearchSpec, progress: Progress) -> list[Candidate]:
    """The best design of the spec's families, if one fits."""
    positions = max(now.metrics.pallet_positions, 1)
    spec = replace(spec, pallet_positions=positions, quick=True)
    spec = spec.minimising(objective_of(now.layout))
    best = search(now.layout, spec, progress).candidates[:1]
    return [replace(each, layout=edits.adopt(now.layout, each.layout)) for each in best]


def _parallel_families(block: Block) -> list[tuple[str, ...]]:
    """Each group gives one idea: the block's own direction first, and then the other."""
    ahead, sideways = ("A", "B"), ("C",)
    if fan_of(block):
        return [ahead + sideways]
    return [sideways, ahead] if Frame(block).turned else [ahead, sideways]


def _reshaping_block(
    block: int, families: Iterable[str], now: Appraisal, progress: Progress
) -> Iterator[Idea]:
    layout = now.layout
    own = layout.blocks[block]
    for found in _best_found(now, SearchSpec(families=tuple(families), block=block), progress):
        design, new = found.layout, found.layout.blocks[block]
        change = f"{of_block(layout, block)}: {block_text(new, layout.units)}."
        if fan_of(new):
            yield Idea(IdeaKind.USE_ANGLED_AISLES, f"Angle the aisles{change}", design)
        elif Frame(new).turned != Frame(own).turned or fan_of(own):
            yield Idea(IdeaKind.TURN_AISLES, f"Turn the aisles{change}", design)
        elif new.aisles.count != own.aisles.count:
            yield Idea(IdeaKind.CHANGE_NUMBER_OF_AISLES, f"Reshape the racks{change}", design)


def _angling_area(area: RackArea, now: Appraisal, progress: Progress) -> Iterator[Idea]:
    for found in _best_found(now, SearchSpec(families=tuple(FANS), area=area.ids), progress):
        new = block_text(found.layout.blocks[found.block], now.layout.units)
        is_all = area.positions == now.metrics.pallet_positions
        sentence = f"Angle the aisles{'' if is_all else f' of {area.name}'}: {new}."
        yield Idea(IdeaKind.USE_ANGLED_AISLES, sentence, found.layout)


def _afresh(area: RackArea | None, now: Appraisal, progress: Progress) -> Iterator[Idea]:
    spec = SearchSpec(families=("fill",), area=area.ids if area else None)
    for found in _best_found(now, spec, progress):
        if not (new := [each for each in found.layout.blocks if each not in now.layout.blocks]):
            continue
        what = area.name if area else "the building"
        sentence = (
            f"Lay {what} out afresh, with the same racks: {blocks_text(new, now.layout.units)}."
        )
        yield Idea(IdeaKind.LAY_OUT_AFRESH, sentence, found.layout)
