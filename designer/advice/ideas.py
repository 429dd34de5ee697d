"""Changes that a consultant would try. Whether each pays is for `suggestions` to measure."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import product

import numpy as np
from shapely import Polygon

from designer.advice.positions import position_curve, with_best_positions
from designer.advice.promises import Appraisal
from designer.advice.search import search
from designer.advice.search_spec import SearchSpec, blocks_by_size
from designer.advice.sliders import BlockSlider, DrawnSlider, sliders_of
from designer.model import block_edits, edits
from designer.model.describe import block_text, listed, name_of
from designer.model.errors import LayoutError
from designer.model.geometry import (
    HAIR,
    heading_of,
    left_of,
    nearest_on,
    norm,
    sides_of,
    tidy_point,
)
from designer.model.layout import Layout
from designer.model.parts import PDPoint
from designer.model.patterns import FANS, fan_of
from designer.model.progress import Progress
from designer.model.quantities import MOST_CROSS_AISLES
from designer.model.units import counted, percent, place_text, size_text
from designer.patterns.frame import Frame
from designer.plan.build import build_plan
from designer.plan.check import few_listed
from designer.travel.shortcut import covers

_MOST_BLOCKS_TRIED, _MOST_DRAWN_TRIED, _MOST_MOVES_TRIED = 3, 4, 24
_MORE_DUAL_CYCLES = 0.25


@dataclass(frozen=True)
class Idea:
    """`step` names its undo step. `block` may be lengthened, if that is what it takes to hold."""

    step: str
    sentence: str
    design: Layout
    block: int | None = None


Source = Callable[[Appraisal, Progress], Iterable[Idea]]


def _blocks(layout: Layout) -> list[int]:
    return blocks_by_size(layout)[:_MOST_BLOCKS_TRIED]


def _of(layout: Layout, block: int) -> str:
    return "" if layout.lone_block else f" of {name_of(layout, 'blocks', block)}"


def ways_of_working(now: Appraisal, _progress: Progress) -> Iterator[Idea]:
    layout, storage = now.layout, now.layout.storage
    rank = "time" if layout.truck.can_lift else storage.rank
    if storage.policy == "random":
        busiest = max(storage.classes, key=lambda each: each.activity / each.space)
        sentence = (
            "Use storage classes, with fast movers nearest. This assumes that "
            f"{percent(busiest.space, 0)} of the space makes "
            f"{percent(busiest.activity, 0)} of the moves."
        )
        yield Idea(
            "Use Storage Classes",
            sentence,
            edits.changed(layout, {"storage.policy": "classes", "storage.rank": rank}),
        )
    elif storage.policy == "today":
        if zones := build_plan(layout).zones:
            shares = zip(zones.space.clip(0.001).tolist(), zones.activity.tolist(), strict=True)
            classes = [{"space": round(s, 6), "activity": round(a, 6)} for s, a in shares]
            changes = {"storage.policy": "classes", "storage.classes": classes}
            yield Idea(
                "Use Storage Classes",
                f"Move today's busiest stock nearest: {percent(zones.space[0], 0)} of the space "
                f"makes {percent(zones.activity[0], 0)} of the moves.",
                edits.changed(layout, changes | {"storage.rank": rank}),
            )
    elif rank != storage.rank:
        yield Idea(
            "Rank by Time",
            "Keep fast movers low as well as near.",
            edits.changed(layout, {"storage.rank": rank}),
        )
    if (share := layout.operations.dual_share) < 1:
        more = min(round(share + _MORE_DUAL_CYCLES, 9), 1.0)
        sentence = (
            f"Pair more put-aways with picks: {percent(more, 0)} of moves in dual cycles, "
            f"up from {percent(share, 0)}."
        )
        yield Idea(
            "Use More Dual Cycles", sentence, edits.changed(layout, {"operations.dual_share": more})
        )


def moving_cross_aisles(now: Appraisal, progress: Progress) -> Iterator[Idea]:
    layout = now.layout
    for block in _blocks(layout):
        if len(positions := layout.blocks[block].cross_aisles.positions) == 1:
            slider = BlockSlider(block, 0)
            best, stops = position_curve(layout, slider, progress).best, slider.stops(layout)
            best = (
                float(stops[np.abs(stops - best).argmin()])
                if len(stops) and covers(layout)
                else best
            )
            where = f"from {percent(positions[0])} to {percent(best)} of the aisle length"
            yield Idea(
                "Move Cross Aisle",
                f"Move the middle aisle{_of(layout, block)} {where}.",
                slider.moved(layout, best),
                block,
            )
        elif positions:
            sentence = f"Move the cross aisles{_of(layout, block)} to their best positions."
            yield Idea(
                "Move Cross Aisles",
                sentence,
                _respaced(layout, block, len(positions), progress),
                block,
            )
    drawn = [
        each
        for each in sliders_of(layout)
        if isinstance(each, DrawnSlider) and not layout.drawn_aisles[each.index].locked
    ]
    for each in sorted(drawn, key=lambda each: -layout.drawn_aisles[each.index].length)[
        :_MOST_DRAWN_TRIED
    ]:
        name, best = (
            name_of(layout, "drawn_aisles", each.index),
            position_curve(layout, each, progress).best,
        )
        yield Idea(
            "Move Cross Aisle",
            f"Move {name} to {each.text(layout, best)}.",
            each.moved(layout, best),
        )
        yield Idea("Remove Cross Aisle", f"Remove {name}.", each.removed(layout))


def _respaced(layout: Layout, block: int, count: int, progress: Progress) -> Layout:
    """Between two bays: anywhere else, a cross aisle would cost one in every run."""
    design = with_best_positions(layout, count, progress, quick=True, block=block)
    bays = block_edits.bays_along(layout, layout.blocks[block].aisles.length, block)
    return block_edits.with_bays(design, max(math.floor(bays + 1e-6), 1), block)


def adding_cross_aisles(now: Appraisal, progress: Progress) -> Iterator[Idea]:
    layout = now.layout
    for block in _blocks(layout):
        count, of = len(layout.blocks[block].cross_aisles.positions), _of(layout, block)
        if count:
            sentence = (
                f"Remove the middle aisle{of}."
                if count == 1
                else f"Remove a cross aisle{of}, and respace the rest."
            )
            yield Idea(
                "Remove Cross Aisle", sentence, _respaced(layout, block, count - 1, progress), block
            )
        if count < MOST_CROSS_AISLES and not fan_of(layout.blocks[block]):
            design, to = (
                _respaced(layout, block, count + 1, progress),
                of.replace(" of ", " to ", 1),
            )
            places = listed(
                [percent(share, 0) for share in design.blocks[block].cross_aisles.positions]
            )
            sentence = (
                f"Add a cross aisle{to}, and put them at {places}."
                if count
                else f"Add a middle aisle{to}, at {places}."
            )
            yield Idea("Add Cross Aisle", sentence, design, block)


def moving_blocks(now: Appraisal, progress: Progress) -> Iterator[Idea]:
    """In steps that halve, each way in turn, while that lowers the cost."""
    for block in () if now.layout.is_study else _blocks(now.layout):
        best, own, tries = now, now.layout.blocks[block], 0
        right = heading_of(own.rotation)
        for pitches, way in product(
            (4, 2, 1, 0.5), (right, -right, left_of(right), -left_of(right))
        ):
            while tries < _MOST_MOVES_TRIED:
                here = best.layout.blocks[block]
                x, y = tidy_point(way * pitches * own.aisles.pitch + (here.x, here.y))
                design = block_edits.changed(best.layout, {"x": x, "y": y}, block)
                if not _is_indoors(design, block):
                    break
                tries += 1
                if not (better := _cheaper(design, best, now, progress)):
                    break
                best = better
        if best is not now:
            there = best.layout.blocks[block]
            distance = size_text(
                round(math.dist((own.x, own.y), (there.x, there.y)), 1), now.layout.units
            )
            name = (
                name_of(now.layout, "blocks", block)
                if own.name or not now.layout.lone_block
                else "the racks"
            )
            yield Idea(
                "Move Block",
                f"Move {name} by {distance}, to {place_text((there.x, there.y))}.",
                best.layout,
            )


def _is_indoors(site: Layout, block: int) -> bool:
    outline = site.building.outline
    return not outline or Polygon(outline).buffer(HAIR).covers(
        Polygon(Frame(site.blocks[block]).corners)
    )


def _cheaper(
    design: Layout, best: Appraisal, now: Appraisal, progress: Progress
) -> Appraisal | None:
    with suppress(LayoutError):
        trial = Appraisal.of(design, progress)
        return trial if trial.may_replace(now) and trial.cost < best.cost * (1 - 1e-6) else None
    return None


def _searched(
    now: Appraisal, families: Iterable[str], block: int | None, progress: Progress
) -> list[Layout]:
    """The best design of any of these families, if one fits."""
    layout = now.layout
    spec = SearchSpec(
        pallet_positions=max(now.metrics.pallet_positions, 1),
        dual_share=layout.operations.dual_share,
        families=tuple(families),
        block=block,
        quick=True,
    )
    return [
        edits.adopt(layout, each.layout) for each in search(layout, spec, progress).candidates[:1]
    ]


def reshaping_blocks(now: Appraisal, progress: Progress) -> Iterator[Idea]:
    layout = now.layout
    for block in _blocks(layout):
        own, of = layout.blocks[block], _of(layout, block)
        ahead, sideways = ("A", "B"), ("C",)
        same, other = (sideways, ahead) if Frame(own).turned else (ahead, sideways)
        for families in [ahead + sideways] if fan_of(own) else [same, other]:
            for design in _searched(now, families, block, progress):
                new = design.blocks[block]
                if Frame(new).turned != Frame(own).turned or fan_of(own):
                    yield Idea(
                        "Turn Aisles",
                        f"Turn the aisles{of}: {block_text(new, layout.units)}.",
                        design,
                    )
                elif new.aisles.count != own.aisles.count:
                    yield Idea(
                        "Change Number of Aisles",
                        f"Reshape the racks{of}: {block_text(new, layout.units)}.",
                        design,
                    )
        for design in _searched(now, FANS, block, progress) if block == _blocks(layout)[0] else ():
            yield Idea(
                "Use Angled Aisles",
                f"Angle the aisles{of}: {block_text(design.blocks[block], layout.units)}.",
                design,
            )


def starting_again(now: Appraisal, progress: Progress) -> Iterator[Idea]:
    for design in _searched(now, ["fill"], None, progress) if not now.layout.lone_block else ():
        aisles = counted(sum(block.aisles.count for block in design.blocks), "aisle")
        sentence = (
            f"Lay the building out afresh: {aisles} in {counted(len(design.blocks), 'block')}."
        )
        yield Idea("Lay Out Afresh", sentence, design)


def changing_doors(now: Appraisal, progress: Progress) -> Iterator[Idea]:
    layout = now.layout
    table = "pd_points" if layout.is_study else "doors"
    doors: Sequence[PDPoint] = getattr(layout, table)
    if any(door.locked for door in doors):
        return
    if any(door.role != "both" for door in doors):
        shared = edits.changed(layout, {table: [dict(door) | {"role": "both"} for door in doors]})
        yield Idea(
            "Share Doors", "Change the doors' roles, so that each takes pallets in and out.", shared
        )
    if not layout.is_study:
        yield from _sliding_doors(now, progress)
        return
    axis = "y" if all(door.x in (0, 1) and 0 < door.y < 1 for door in doors) else "x"
    shares = [getattr(door, axis) for door in doors]
    shift = 0.5 - (min(shares) + max(shares)) / 2
    moved = [
        dict(door) | {axis: round(share + shift, 12)}
        for door, share in zip(doors, shares, strict=True)
    ]
    noun = "P&D point" if len(doors) == 1 else "P&D points"
    yield Idea(
        "Centre P&D",
        f"Move the {noun} to the middle of the wall.",
        edits.changed(layout, {table: moved}),
    )


def _sliding_doors(now: Appraisal, progress: Progress) -> Iterator[Idea]:
    """Each wall's doors together, keeping their spacing."""
    layout = now.layout
    if not layout.building.outline:
        return
    places, sides = (
        np.array([(door.x, door.y) for door in layout.doors]),
        sides_of(layout.building.outline),
    )
    wall_of = norm(nearest_on(sides, places[:, None]) - places[:, None]).argmin(axis=1)
    wall_of[[door.inside for door in layout.doors]] = -1
    for wall in np.unique(wall_of[wall_of >= 0]):
        row, (start, end), best, moved_by = np.flatnonzero(wall_of == wall), sides[wall], now, 0.0
        heading, margin = (end - start) / math.dist(start, end), 2 / layout.scale.metres
        along = (places[row] - start) @ heading
        shifts = np.linspace(
            margin - along.min(), math.dist(start, end) - margin - along.max(), 13
        ).round(1)
        for shift in shifts if shifts[0] < shifts[-1] else ():
            changes = {
                f"doors.{door}": dict(layout.doors[door])
                | {"x": x, "y": y, "moved_from": None, "runs_to": None}
                for door in row
                for x, y in [tidy_point(places[door] + shift * heading)]
            }
            if better := _cheaper(edits.changed(layout, changes), best, now, progress):
                best, moved_by = better, abs(shift)
        if best is not now:
            names = few_listed([name_of(layout, "doors", int(door)) for door in row])
            noun, distance = "door" if len(row) == 1 else "doors", size_text(moved_by, layout.units)
            yield Idea("Move Doors", f"Move {noun} {names} {distance} along the wall.", best.layout)
