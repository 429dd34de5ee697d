"""Cross aisles that slide. Plots and lessons treat a block's and a drawn one alike."""

import math
from dataclasses import dataclass

import numpy as np

from designer.model import block_edits, edits
from designer.model.aisle_edits import slide_aisle, with_gaps_closed
from designer.model.geometry import HAIR, Floats, Point, left_of, point
from designer.model.layout import Layout
from designer.model.racks import OwnRacks
from designer.model.terms import with_symbol
from designer.model.units import SYMBOLS, percent, size_text
from designer.patterns.frame import Frame
from designer.patterns.names import name_of
from designer.patterns.rows.served import with_rows_served
from designer.patterns.site import site_aisles

_MOST_WEIGHED = 12


@dataclass(frozen=True)
class BlockSlider:
    """An inserted cross aisle. Its position is a share of the aisle length."""

    block: int
    index: int

    def position(self, layout: Layout) -> float:
        return layout.blocks[self.block].cross_aisles.positions[self.index]

    def span(self, layout: Layout) -> tuple[float, float]:
        return block_edits.cross_aisle_range(layout, self.index, self.block)

    def moved(self, layout: Layout, position: float) -> Layout:
        return block_edits.move_cross_aisle(layout, self.index, position, self.block)

    def removed(self, layout: Layout) -> Layout:
        return block_edits.remove_cross_aisle(layout, self.index, self.block)

    def stops(self, layout: Layout) -> Floats:
        """The positions between two bays."""
        block = layout.blocks[self.block]
        least, most = self.span(layout)
        racks = layout.racks_of(block.racks)
        length = block.aisles.length
        before = (0.0, *block.cross_aisles.positions)[self.index]
        stops = (
            before + (np.arange(1, racks.bays_in(length) + 1) * racks.bay + racks.upright) / length
        )
        return stops[(stops >= least - 1e-9) & (stops <= most + 1e-9)].round(12)

    def surroundings(self, layout: Layout) -> object:
        """Equal for layouts that differ only in this aisle's position."""
        # Unchecked copies, as this is asked on every move of a drag.
        blocks = list(layout.blocks)
        cross = blocks[self.block].cross_aisles
        others = cross.positions[: self.index] + cross.positions[self.index + 1 :]
        cross = cross.model_copy(update={"positions": others})
        blocks[self.block] = blocks[self.block].model_copy(update={"cross_aisles": cross})
        return layout.model_copy(update={"blocks": tuple(blocks)}).travel_key

    def position_of(self, layout: Layout, place: Point) -> float:
        frame = Frame(layout.blocks[self.block])
        return frame.position_at(self.index, frame.measure(place)[1])

    def line(self, layout: Layout, position: float) -> Floats:
        frame = Frame(layout.blocks[self.block])
        return frame.place(np.array([0, frame.across]), frame.centre_at(self.index, position))

    def width(self, layout: Layout) -> float:
        return layout.blocks[self.block].cross_aisles.width

    def text(self, layout: Layout, position: float) -> str:
        return percent(position)

    def axis(self, layout: Layout) -> tuple[str, float]:
        """A plot's label for the position, and what to multiply it by."""
        return f"{with_symbol('Cross aisle position', 'α').on(layout)} (% of aisle length)", 100


@dataclass(frozen=True)
class DrawnSlider:
    """A drawn aisle. Its position is measured at right angles to it, so it is usually x or y."""

    index: int

    def normal(self, layout: Layout) -> Floats:
        normal = left_of(layout.drawn_aisles[self.index].heading)
        return normal * (1 if normal[np.abs(normal).round(9).argmax()] > 0 else -1)

    def position(self, layout: Layout) -> float:
        return float(self.normal(layout) @ layout.drawn_aisles[self.index].start)

    def span(self, layout: Layout) -> tuple[float, float]:
        """How far it can slide without leaving an aisle that it meets or touching one alongside."""
        own = layout.drawn_aisles[self.index]
        normal = self.normal(layout)
        here = self.position(layout)
        aisles, _ = site_aisles(with_rows_served(layout))
        across = np.sort(aisles.lines @ normal)
        along = np.sort(aisles.lines @ own.heading)
        start, end = own.line @ own.heading
        alongside = (along[:, 0] < end + own.width) & (along[:, 1] > start - own.width)
        is_parallel = across[:, 1] - across[:, 0] < own.width / 100
        is_met = (
            alongside
            & ~is_parallel
            & (across[:, 0] < here + own.width)
            & (across[:, 1] > here - own.width)
        )
        if not is_met.any():
            return here, here
        low = across[is_met, 0].max() + own.width / 2
        high = across[is_met, 1].min() - own.width / 2
        room = (aisles.width + own.width) / 2
        before, after = (
            alongside & is_parallel & (side * (across[:, 0] - here) > HAIR) for side in (-1, 1)
        )
        low = (across[:, 0] + room)[before].max(initial=low)
        high = (across[:, 0] - room)[after].min(initial=high)
        return min(float(low), here), max(float(high), here)

    def moved(self, layout: Layout, position: float) -> Layout:
        shift = self.normal(layout) * (position - self.position(layout))
        return slide_aisle(layout, self.index, point(shift))

    def removed(self, layout: Layout) -> Layout:
        return edits.remove_entry(with_gaps_closed(layout, self.index), "drawn_aisles", self.index)

    def stops(self, layout: Layout) -> Floats:
        """The positions a whole number of bays away. Any other would cost a bay of each run."""
        here = self.position(layout)
        least, most = self.span(layout)
        bay = layout.bay_width(OwnRacks())
        steps = np.arange(math.ceil((least - here) / bay - 1e-6), (most - here) / bay + 1e-6)
        return (here + bay * steps).round(9)

    def surroundings(self, layout: Layout) -> object:
        own = layout.drawn_aisles[self.index]
        lie = [*own.heading, *(own.line @ own.heading), own.width, own.way]
        return self.removed(layout).travel_key, np.round(lie, 6).tolist()

    def position_of(self, layout: Layout, place: Point) -> float:
        """The position nearest to a place that is a whole number of bays away."""
        here = self.position(layout)
        pallet = layout.bay_width(OwnRacks())
        return here + pallet * round((float(self.normal(layout) @ place) - here) / pallet)

    def line(self, layout: Layout, position: float) -> Floats:
        shift = self.normal(layout) * (position - self.position(layout))
        return layout.drawn_aisles[self.index].line + shift

    def width(self, layout: Layout) -> float:
        return layout.drawn_aisles[self.index].width

    def text(self, layout: Layout, position: float) -> str:
        return f"{self._coordinate(layout)} = {size_text(position, layout.units)}"

    def axis(self, layout: Layout) -> tuple[str, float]:
        name = name_of(layout, "drawn_aisles", self.index)
        return f"{name}, {self._coordinate(layout)} ({SYMBOLS[layout.units]})", 1

    def _coordinate(self, layout: Layout) -> str:
        normal = point(self.normal(layout).round(9))
        return {(1.0, 0.0): "x", (0.0, 1.0): "y"}.get(normal, "offset")


Slider = BlockSlider | DrawnSlider


def sliders_of(layout: Layout) -> list[Slider]:
    """The blocks' inserted cross aisles, and then the drawn ones."""
    of_blocks: list[Slider] = [
        BlockSlider(number, index)
        for number, block in enumerate(layout.blocks)
        for index in range(len(block.cross_aisles.positions))
    ]
    own = (
        with_rows_served(layout).drawn_aisles[: len(layout.as_drawn.drawn_aisles)]
        if layout.drawn_aisles
        else ()
    )
    drawn = [DrawnSlider(index) for index, aisle in enumerate(own) if not aisle.racks]
    return of_blocks + drawn


def main_slider(layout: Layout) -> Slider | None:
    """The slider to show until the user picks one: a block's, or the most central drawn one."""
    sliders = sliders_of(layout)
    if not sliders or isinstance(sliders[0], BlockSlider):
        return next(iter(sliders), None)

    def room(slider: Slider) -> float:
        low, high = slider.span(layout)
        here = slider.position(layout)
        return min(here - low, high - here)

    best = max(sliders[:_MOST_WEIGHED], key=room)
    return best if room(best) > best.width(layout) else None
