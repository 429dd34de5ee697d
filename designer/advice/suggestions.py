"""Changes that would cut dual-command travel, in plain sentences with their measured gain."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from designer.advice.brief import Brief
from designer.advice.capacity import at_its_capacity, with_count_holding
from designer.advice.positions import with_best_positions
from designer.advice.search import search
from designer.advice.setting import setting_of
from designer.advice.tuning import travel_of
from designer.model import block_edits, edits
from designer.model.describe import aisles_text, design_text
from designer.model.errors import LayoutError
from designer.model.layout import Layout
from designer.model.patterns import FANS, fan_of
from designer.model.presets import preset_of
from designer.model.quantities import MOST_CROSS_AISLES
from designer.model.units import percent, travel_text
from designer.patterns.frame import Frame
from designer.plan.build import build_floor
from designer.plan.distances import Progress, ignore_progress
from designer.plan.study import StudyFrame
from designer.travel.labour import yearly_effect
from designer.travel.metrics import Metrics, evaluate
from designer.travel.shortcut import covers

# Less than this would read as 0.0%.
_WORTH_SAYING = 0.0005

Idea = tuple[str, str, Layout]


@dataclass(frozen=True)
class Suggestion:
    """`step` names the undo step; `gain` is the share of dual-command travel saved."""

    step: str
    sentence: str
    layout: Layout
    gain: float
    benefit: str


def suggesting(layout: Layout, progress: Progress = ignore_progress) -> Iterator[list[Suggestion]]:
    """Yields the quick suggestions, and then those with the ones that take a search.

    Best first. Each holds the total picking length, and is measured on its own.
    """
    if not layout.lone_block:
        yield []
        return
    now, found = evaluate(layout, progress), list[Suggestion]()
    for sources in [
        (_cross_aisle_ideas, _count_ideas, _pd_ideas),
        (_direction_ideas, _pattern_ideas),
    ]:
        for source in sources:
            with suppress(LayoutError):  # An obstacle or a limit rules out the rest of its ideas.
                found += filter(
                    None, (_measured(i, layout, now, progress) for i in source(layout, progress))
                )
        yield sorted(found, key=lambda suggestion: -suggestion.gain)


def _measured(idea: Idea, layout: Layout, now: Metrics, progress: Progress) -> Suggestion | None:
    step, sentence, design = idea
    design = edits.adopt(layout, design)
    after = now if design == layout else evaluate(design, progress)
    saved = now.dual_command - after.dual_command
    gain = saved / now.dual_command
    if gain < _WORTH_SAYING or _fits_worse(design, layout):
        return None
    benefit = f"Saves {travel_text(saved, layout.units)} a dual cycle ({percent(gain)})"
    benefit += yearly_effect(now.labour.hours_per_year - after.labour.hours_per_year, layout)
    if (lost := now.pallet_positions - after.pallet_positions) > 0:
        benefit += f" Holds {lost:,} fewer whole pallets."
    if (stranded := after.cut_off_positions - now.cut_off_positions) > 0:
        benefit += f" Obstacles cut off {stranded:,} more positions."
    if after.floor_area > 1.02 * now.floor_area:
        benefit += f" Takes {percent(after.floor_area / now.floor_area - 1, 0)} more floor."
    return Suggestion(step, sentence, design, gain, benefit)


def _on_whole_pallets(design: Layout) -> Layout:
    """A cross aisle between two pallet positions would cost one in every rack."""
    bays = design.blocks[0].aisles.length / design.bay_width(design.blocks[0].racks)
    with suppress(LayoutError):
        return block_edits.with_positions(
            design,
            [round(share * bays) / bays for share in design.blocks[0].cross_aisles.positions],
        )
    return design


def _cross_aisle_ideas(layout: Layout, progress: Progress) -> Iterator[Idea]:
    positions = layout.blocks[0].cross_aisles.positions
    count = len(positions)
    if count == 0:
        if not fan_of(layout.blocks[0]):
            yield (
                "Add Middle Aisle",
                "Add a middle aisle.",
                block_edits.add_cross_aisle(layout, 0.5),
            )
        return
    best = _on_whole_pallets(with_best_positions(layout, count, progress, quick=True))
    if count == 1:
        position = best.blocks[0].cross_aisles.positions[0]
        ways = ("left", "right") if Frame(layout.blocks[0]).turned else ("forward", "back")
        where = f"{ways[position > positions[0]]}, to {percent(position, 0)} of the aisle length"
        yield "Move Cross Aisle", f"Move the middle aisle {where}.", best
        yield (
            "Remove Middle Aisle",
            "Remove the middle aisle.",
            block_edits.remove_cross_aisle(layout, 0),
        )
    else:
        yield "Move Cross Aisles", "Move the cross aisles to their best positions.", best
    for other, step, sentence in [
        (count - 1, "Remove Cross Aisle", "Remove a cross aisle and respace the rest."),
        (count + 1, "Add Cross Aisle", "Add another cross aisle and respace them."),
    ]:
        if 0 < other <= MOST_CROSS_AISLES:
            design = _on_whole_pallets(with_best_positions(layout, other, progress, quick=True))
            if travel_of(design, progress).dual_command < travel_of(best, progress).dual_command:
                yield step, sentence, design


def _count_ideas(layout: Layout, progress: Progress) -> Iterator[Idea]:
    (study, brief), own = at_its_capacity(layout), layout.blocks[0].aisles.count
    best, lowest = layout, travel_of(layout, progress).dual_command
    stride = 1 if covers(layout) else max(own // 15, 1)
    for step in (-stride, stride):
        count, worse = own + step, 0
        while worse < 3:
            with suppress(LayoutError):
                if not any(brief.overrun(design := with_count_holding(study, count, brief))):
                    design = brief.placed(design)
                    if (travel := travel_of(design, progress).dual_command) < lowest:
                        best, lowest, worse = design, travel, -1
            count, worse = count + step, worse + 1
    yield "Change Number of Aisles", f"Use {aisles_text(best.blocks[0], best.units)}.", best


def _fits_worse(design: Layout, layout: Layout) -> bool:
    if setting := setting_of(layout):
        return setting.harm(build_floor(design)) > 0
    return sum(StudyFrame(design).overruns) > sum(StudyFrame(layout).overruns)


def _searched(layout: Layout, families: Iterable[str], progress: Progress) -> list[Layout]:
    """The best design of any of these families, if one fits."""
    brief = Brief(families=tuple(families), dock_aisle=True, quick=True)
    return [candidate.layout for candidate in search(layout, brief, progress).candidates[:1]]


def _direction_ideas(layout: Layout, progress: Progress) -> Iterator[Idea]:
    for design in _searched(
        layout,
        "BC" if fan_of(layout.blocks[0]) else "B" if Frame(layout.blocks[0]).turned else "C",
        progress,
    ):
        way, verb = (
            design.blocks[0].aisles.direction.replace("-", " "),
            "Run" if fan_of(layout.blocks[0]) else "Turn",
        )
        preset, aisles = preset_of(design.lone_block), aisles_text(design.blocks[0], design.units)
        sentence = f"{verb} the aisles {way} (Layout {preset}): {aisles}."
        yield "Turn Aisles", sentence, design


def _pattern_ideas(layout: Layout, progress: Progress) -> Iterator[Idea]:
    for design in _searched(layout, FANS, progress):
        yield "Use Angled Aisles", f"Angle the aisles: {design_text(design)}.", design


def _pd_ideas(layout: Layout, _progress: Progress) -> Iterator[Idea]:
    """Slide the points together along the wall, keeping their spacing."""
    if not (points := layout.pd_points):
        return
    axis = "y" if all(point.x in (0, 1) and 0 < point.y < 1 for point in points) else "x"
    shares = [getattr(point, axis) for point in points]
    shift = 0.5 - (min(shares) + max(shares)) / 2
    moved = [dict(p) | {axis: round(s + shift, 12)} for p, s in zip(points, shares, strict=True)]
    noun = "P&D point" if len(points) == 1 else "P&D points"
    yield "Centre P&D", f"Centre the {noun}.", edits.changed(layout, {"pd_points": moved})
