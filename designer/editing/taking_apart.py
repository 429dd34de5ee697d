"""A study fixed as a site, and a block as the drawn aisles that it stands for."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

from designer.editing.refs import Edited, Ref, check_unlocked, is_locked, line_number
from designer.model import edits
from designer.model.aisles import Block, DrawnAisle, RackRun
from designer.model.geometry import tidy_point
from designer.model.layout import Layout
from designer.model.patterns import fan_of
from designer.model.racks import Racks
from designer.patterns.aisles import LEFT
from designer.patterns.site import block_aisles
from designer.plan.study import as_site


def fixed_in_place(layout: Layout) -> Layout:
    """As a site with the same figures. Its floor is open unless trucks might gain by that."""
    if not layout.is_study:
        return layout
    site = as_site(layout)
    is_plain = not (fan_of(site.blocks[0]) or site.obstacles or site.columns or site.staging)
    return edits.changed(site, {"building.open_floor": is_plain and not site.drawn_aisles})


@lru_cache(maxsize=8)
def _as_drawn(
    block: Block, racks: Racks
) -> tuple[tuple[DrawnAisle, ...], tuple[tuple[int, int], ...]]:
    """The drawn aisles, and for each of the block's runs its aisle and its place in that."""
    aisles, runs = block_aisles(block, racks)
    own: list[list[RackRun]] = [[] for _ in range(len(aisles))]
    places = []
    for run in range(len(runs)):
        aisle = int(runs.aisle[run])
        start = float(runs.start[run])
        length = float(runs.length[run])
        is_tunnel = bool(runs.first_level[run])
        if not is_tunnel:  # A drawn run includes the whole of its end uprights.
            start, length = start - racks.upright / 2, length + racks.upright
        places.append((aisle, len(own[aisle])))
        own[aisle].append(
            RackRun(
                side="left" if runs.side[run] == LEFT else "right",
                offset=max(round(start, 9), 0),
                length=max(round(length, 9), 1e-6),
                depth=round(float(runs.depth[run]), 9),
                tunnel=is_tunnel,
                **dict(block.racks),
            )
        )
    drawn = tuple(
        DrawnAisle(
            start=tidy_point(start),
            end=tidy_point(end),
            width=float(aisles.width[aisle]),
            one_way=bool(aisles.way[aisle]),
            backwards=bool(aisles.way[aisle] < 0),
            racks=tuple(own[aisle]),
            hidden=block.hidden,
        )
        for aisle, (start, end) in enumerate(aisles.lines)
    )
    return drawn, tuple(places)


def _drawn_of(
    layout: Layout, block: int
) -> tuple[tuple[DrawnAisle, ...], tuple[tuple[int, int], ...]]:
    return _as_drawn(layout.blocks[block], layout.racks_of(layout.blocks[block].racks))


def part_of(layout: Layout, ref: Ref) -> Any:
    """A block's aisle or run is given as it would be if the block were taken apart."""
    if ref.whole.kind != "blocks" or ref == ref.whole:
        return edits.value_of(layout, ref.key)
    aisles, places = _drawn_of(layout, ref.parent)
    if ref.kind != "block_run":
        return aisles[line_number(layout, ref)]
    aisle, run = places[ref.index]
    return aisles[aisle].racks[run]


def taken_apart(layout: Layout, blocks: Collection[int], refs: Iterable[Ref] = ()) -> Edited:
    """Their aisles go before the other drawn ones. The selection is `refs`, renamed to suit."""
    site = fixed_in_place(layout)
    first = {}
    aisles: list[DrawnAisle] = []
    for block in sorted(blocks):
        first[block] = len(aisles)
        aisles += _drawn_of(site, block)[0]

    def renamed(ref: Ref) -> list[Ref]:
        if ref.kind == "pd_points":
            return [Ref("doors", ref.index)]
        if ref.whole.kind == "drawn_aisles":
            return [_with_whole_index(ref, ref.whole.index + len(aisles))]
        if ref.whole.kind != "blocks":
            return [ref]
        if (block := ref.whole.index) not in first:
            return [_with_whole_index(ref, block - sum(other < block for other in first))]
        own, places = _drawn_of(site, block)
        if ref.kind == "block_run":
            aisle, run = places[ref.index]
            return [Ref("run", run, first[block] + aisle)]
        numbers = range(len(own)) if ref == ref.whole else [line_number(site, ref)]
        return [Ref("drawn_aisles", first[block] + number) for number in numbers]

    kept = [block for number, block in enumerate(site.blocks) if number not in first]
    loose = edits.changed(site, {"blocks": kept, "drawn_aisles": [*aisles, *site.drawn_aisles]})
    return Edited(loose, [new for ref in refs for new in renamed(ref)])


def _with_whole_index(ref: Ref, index: int) -> Ref:
    return replace(ref, index=index) if ref == ref.whole else replace(ref, parent=index)


def loosened(layout: Layout, refs: Iterable[Ref]) -> Edited:
    """With blocks taken apart, and a study fixed, as far as editing these things calls for.

    The selection leaves out what is locked, and the parts of what is selected whole.
    """
    chosen = dict.fromkeys(refs)
    free = [
        ref
        for ref in chosen
        if not is_locked(layout, ref) and (ref == ref.whole or ref.whole not in chosen)
    ]
    if chosen and not free:
        check_unlocked(layout, next(iter(chosen)).whole)
    blocks = {ref.parent for ref in free if ref.kind.startswith("block_")}
    needs_a_site = layout.is_study and any(ref.kind in ("blocks", "pd_points") for ref in free)
    return taken_apart(layout, blocks, free) if blocks or needs_a_site else Edited(layout, free)


def with_values(
    layout: Layout, refs: Iterable[Ref], values: Callable[[Any], Mapping[str, Any]]
) -> Edited:
    """Each thing with the values that `values` gives for it."""
    layout, loose = loosened(layout, refs)
    parts = {ref.key: part_of(layout, ref) for ref in loose}
    changes = {key: dict(part) | dict(values(part)) for key, part in parts.items()}
    return Edited(edits.changed(layout, changes), loose)
