"""Changes that would cut dual-command travel, in plain sentences with their measured gain."""

from collections.abc import Iterator
from dataclasses import dataclass

from designer.advice.brief import Brief
from designer.advice.positions import with_best_positions
from designer.advice.search import search
from designer.model import edits
from designer.model.describe import aisles_text
from designer.model.errors import LayoutError
from designer.model.layout import Layout
from designer.model.presets import preset_of
from designer.model.quantities import MOST_AISLES, MOST_CROSS_AISLES
from designer.model.units import percent, travel_text
from designer.plan.distances import Progress, ignore_progress
from designer.plan.frame import Frame
from designer.travel.labour import labour_for, yearly_effect
from designer.travel.shortcut import quick_travel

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


def suggest(layout: Layout, progress: Progress = ignore_progress) -> list[Suggestion]:
    """Best first. Each holds the total picking length, and is measured on its own."""
    now, found = quick_travel(layout), []
    for source in (_cross_aisle_ideas, _count_ideas, _direction_ideas, _pd_ideas):
        for step, sentence, design in source(layout, progress):
            progress(0.0)
            after = quick_travel(design)
            saved = now.dual_command - after.dual_command
            if (gain := saved / now.dual_command) < _WORTH_SAYING:
                continue
            hours = (
                labour_for(layout, now).hours_per_year - labour_for(design, after).hours_per_year
            )
            benefit = f"Saves {travel_text(saved, layout.units)} a dual cycle ({percent(gain)})"
            found.append(
                Suggestion(step, sentence, design, gain, benefit + yearly_effect(hours, layout))
            )
    return sorted(found, key=lambda suggestion: -suggestion.gain)


def _cross_aisle_ideas(layout: Layout, progress: Progress) -> Iterator[Idea]:
    positions = layout.cross_aisles.positions
    count = len(positions)
    if count == 0:
        yield "Add Middle Aisle", "Add a middle aisle.", edits.add_cross_aisle(layout, 0.5)
        return
    best = with_best_positions(layout)
    if count == 1:
        position = best.cross_aisles.positions[0]
        ways = ("left", "right") if Frame(layout).turned else ("forward", "back")
        where = f"{ways[position > positions[0]]}, to {percent(position, 0)} of the aisle length"
        yield "Move Cross Aisle", f"Move the middle aisle {where}.", best
        yield "Remove Middle Aisle", "Remove the middle aisle.", edits.remove_cross_aisle(layout, 0)
    else:
        yield "Move Cross Aisles", "Move the cross aisles to their best positions.", best
        fewer = with_best_positions(layout, count - 1)
        if quick_travel(fewer).dual_command < quick_travel(best).dual_command:
            yield "Remove Cross Aisle", "Remove a cross aisle and respace the rest.", fewer
    progress(0.0)
    if count < MOST_CROSS_AISLES:
        more = with_best_positions(layout, count + 1)
        if quick_travel(more).dual_command < quick_travel(best).dual_command:
            yield "Add Cross Aisle", "Add another cross aisle and respace them.", more


def _count_ideas(layout: Layout, progress: Progress) -> Iterator[Idea]:
    best, lowest = layout, quick_travel(layout).dual_command
    for step in (-1, 1):
        count, worse = layout.aisles.count + step, 0
        while 1 <= count <= MOST_AISLES and worse < 3:
            progress(0.0)
            try:
                design = edits.with_count(layout, count, keep_capacity=True)
            except LayoutError:
                break
            travel, count, worse = quick_travel(design).dual_command, count + step, worse + 1
            if travel < lowest:
                best, lowest, worse = design, travel, 0
    yield "Change Number of Aisles", f"Use {aisles_text(best)}.", best


def _direction_ideas(layout: Layout, progress: Progress) -> Iterator[Idea]:
    family, way = ("B", "front to back") if Frame(layout).turned else ("C", "side to side")
    for candidate in search(layout, Brief(families=(family,)), progress).candidates:
        design = edits.adopt(layout, candidate.layout)
        sentence = f"Turn the aisles {way} (Layout {preset_of(design)}): {aisles_text(design)}."
        yield "Turn Aisles", sentence, design


def _pd_ideas(layout: Layout, _progress: Progress) -> Iterator[Idea]:
    """Slide the points together along the wall, keeping their spacing."""
    points = layout.pd_points
    axis = "y" if all(point.x in (0, 1) and 0 < point.y < 1 for point in points) else "x"
    shares = [getattr(point, axis) for point in points]
    shift = 0.5 - (min(shares) + max(shares)) / 2
    moved = [dict(p) | {axis: round(s + shift, 12)} for p, s in zip(points, shares, strict=True)]
    noun = "P&D point" if len(points) == 1 else "P&D points"
    yield "Centre P&D", f"Centre the {noun}.", edits.changed(layout, {"pd_points": moved})
