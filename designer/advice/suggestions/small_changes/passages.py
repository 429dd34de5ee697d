"""Ways through standing racks, made by taking out a few bays in line across neighbouring rows."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter

import numpy as np
import shapely

from designer.advice.judge.storage_areas import SystemKey
from designer.advice.suggestions.small_changes.loose_runs import loosened
from designer.advice.suggestions.small_changes.standing_runs import StandingRuns
from designer.model import edits
from designer.model.aisles import DrawnAisle
from designer.model.geometry import (
    HAIR,
    Floats,
    Ints,
    as_complex,
    as_pairs,
    direction_of,
    strips,
    tidy_point,
)
from designer.model.layout import Layout
from designer.model.rack_sizes import first_level_over_tunnel
from designer.model.racks import Racks
from designer.plan.checks.equipment_checks import OVER_THE_MAST
from designer.plan.network.graph import component_labels
from designer.plan.racks.rows_in_plan import uprights_of

# In metres. No tunnel is proposed whose beams would be longer than this.
_LONGEST_BEAM = 6.0
# In metres. Aisles with more clear floor than this between their racks are not neighbours.
_WIDEST_FLUE = 1.5
# Taking a greater share of the rows' length is no small change.
_MOST_OF_A_ROW = 0.3
# A lone bay is unstable, and needs two frames for itself.
_FEWEST_BAYS = 2
_MOST_PLACES_LOOKED_AT = 80
# As a share of the racks' length, the least distance between two places that are both tried.
_APART = 0.12


@dataclass(frozen=True, eq=False)
class Passage:
    """A cross aisle from the middle of one of the `aisles` to the middle of another.

    It cuts the `runs` between them. Its middle is `along` from their end nearer the doors.
    """

    line: Floats
    width: float
    aisles: Ints
    runs: Ints
    along: float
    promise: float


@dataclass(frozen=True, eq=False)
class Bank:
    """Parallel aisles that stand side by side, with one system of racks, in order across."""

    aisles: Ints
    heading: complex
    system: SystemKey


def banks_of(standing: StandingRuns) -> list[Bank]:
    """The longest first. Lanes that trucks drive into are left whole."""
    runs, lines = standing.runs, standing.plan.aisles
    is_usable = ~runs.drive_in & (runs.first_level == 0)
    aisle, first = np.unique(runs.aisle[is_usable], return_index=True)
    kind = standing.kind[is_usable][first]
    depth = np.zeros(len(lines))
    np.maximum.at(depth, runs.aisle, runs.depth)
    reach = lines.width + 2 * depth + _WIDEST_FLUE / standing.site.scale.metres
    floors = np.asarray(shapely.polygons(strips(lines.lines[aisle], reach[aisle])))
    one, other = shapely.STRtree(floors).query(floors, "intersects")
    heading = lines.axes[1][aisle]
    direction = direction_of(heading**2)
    is_alike = (direction[one] == direction[other]) & (kind[one] == kind[other])
    label = component_labels(len(aisle), one[is_alike], other[is_alike])
    banks = []
    for each in np.unique(label):
        own = aisle[label == each]
        way = complex(lines.axes[1][own[lines.length[own].argmax()]])
        across = (as_complex(lines.lines[own].mean(axis=1)) / way).imag
        system = SystemKey.of(standing.site, runs.spec[is_usable][first[each]])
        banks += [Bank(own[across.argsort()], way, system)] if len(own) > 1 else []
    return sorted(banks, key=lambda bank: -lines.length[bank.aisles].sum())


def best_passages(standing: StandingRuns, bank: Bank, count: int) -> list[Passage]:
    """A few places, well apart, that promise to shorten the most trips between aisles."""
    cutter = _Cutter(standing, bank)
    found = sorted(cutter.passages(), key=lambda each: -each.promise)
    chosen: list[Passage] = []
    apart = _APART * standing.plan.aisles.length[bank.aisles].max()
    for each in found:
        rivals = (other for other in chosen if np.isin(each.aisles, other.aisles).any())
        if len(chosen) < count and all(abs(each.along - r.along) >= apart for r in rivals):
            chosen.append(each)
    return chosen


class _Cutter:
    """Places here are complex numbers: along the bank, and across it."""

    def __init__(self, standing: StandingRuns, bank: Bank) -> None:
        self.standing, self.bank = standing, bank
        plan = standing.plan
        self.run = np.flatnonzero(np.isin(standing.runs.aisle, bank.aisles))
        self.runs = standing.runs[self.run]
        self.lines = as_complex(plan.aisles.lines[bank.aisles]) / bank.heading
        self.middles = as_complex(self.runs.middles) / bank.heading
        self.low, self.high = np.sort(self.middles.real, axis=1).T
        self.bay = self.runs.bay_width * self.runs.per_beam
        self.upright = self.runs.of_spec(attrgetter("upright"))
        self.needed = float(standing.turning_aisle[self.run].max())
        self.doors_along = (standing.middle_of_doors / bank.heading).real
        # The builder takes both bays beside an upright that a passage touches.
        self.margin = 4 * HAIR
        meetings = plan.joined.meetings
        met = as_complex(plan.aisles.places(meetings.aisle, meetings.along)) / bank.heading
        self.ways_across = [
            np.append(met.real[meetings.aisle == aisle], ends.real)
            for aisle, ends in zip(bank.aisles, self.lines, strict=True)
        ]

    def passages(self) -> Iterator[Passage]:
        longest = self.bank.aisles[self.standing.plan.aisles.length[self.bank.aisles].argmax()]
        is_guide = (self.runs.aisle == longest) & (self.runs.first_level == 0)
        guides = self.runs[is_guide]
        run, along = uprights_of(guides)
        first, last = self.middles.real[is_guide][run].T
        uprights = np.unique((first + np.sign(last - first) * along).round(3))
        bay, upright = self.bay[is_guide].max(), self.upright[is_guide].max()
        gap = bay * math.ceil((self.needed + upright + 2 * self.margin) / bay)
        for start in uprights[:: math.ceil(len(uprights) / _MOST_PLACES_LOOKED_AT)].tolist():
            yield from self._passages_at(start + gap / 2)

    def _passages_at(self, centre: float) -> Iterator[Passage]:
        """One for each unbroken series of aisles that can be joined there."""
        half = self.needed / 2
        low, high = np.sort(self.lines.real, axis=1).T
        passing = np.flatnonzero((low < centre - half) & (high > centre + half))
        first, last = self.lines[passing].T
        stops = first + (last - first) * (centre - first.real) / (last - first).real
        if len(stops) < 2:
            return
        links = as_pairs(np.column_stack([stops[:-1], stops[1:]]) * self.bank.heading)
        is_open = ~self.standing.is_in_the_way(strips(links, self.needed), self.run)
        for can_join, group in groupby(range(len(links)), is_open.__getitem__):
            joined = list(group)
            own = slice(joined[0], joined[-1] + 2)
            if can_join and (passage := self._between(stops[own].imag, passing[own], centre)):
                yield passage

    def _between(self, across: Floats, aisles: Ints, centre: float) -> Passage | None:
        """Widened to the uprights that stay, unless that would take in a column."""
        half = self.needed / 2
        aside = self.middles.imag.mean(axis=1)
        is_cut = (aside > across[0]) & (aside < across[-1])
        is_cut &= (self.low < centre + half) & (self.high > centre - half)
        if not is_cut.any():
            return None
        low, bay, face = self.low[is_cut], self.bay[is_cut], self.upright[is_cut] / 2 + self.margin
        before = low + bay * np.floor((centre - half - face - low) / bay)
        after = low + bay * np.ceil((centre + half + face - low) / bay)
        bays_left = np.rint(np.minimum(before - low, self.high[is_cut] - after) / bay)
        if bays_left.max() < _FEWEST_BAYS:
            return None  # It would only shorten the rows, or leave stubs of them.
        start, end = float((before + face).max()), float((after - face).min())
        ends = 1j * across[[0, -1]] + (start + end) / 2
        line, width = as_pairs(ends * self.bank.heading), end - start
        if self.standing.is_in_the_way(strips(line[None], width), self.run)[0]:
            line, width = as_pairs((1j * ends.imag + centre) * self.bank.heading), self.needed
        promise = 0.0
        for aisle in aisles.tolist():
            gaps = self.ways_across[aisle] - centre
            behind, ahead = -gaps[gaps < 0].max(), gaps[gaps >= 0].min()
            promise += behind * ahead  # The trips that gain, times what they gain.
        # Rows that are out of step lose more bays to the same passage.
        promise *= (end - start) / float((after - before).mean())
        own = np.isin(self.runs.aisle, self.bank.aisles[aisles])
        first, last = self.low[own].min(), self.high[own].max()
        if end - start > _MOST_OF_A_ROW * (last - first):
            return None
        along = centre - first if 2 * self.doors_along < first + last else last - centre
        return Passage(line, width, self.bank.aisles[aisles], self.run[is_cut], along, promise)


def with_passage(site: Layout, passage: Passage) -> Layout:
    """The builder takes out the bays that a drawn aisle crosses, so no rack needs editing."""
    start, end = map(tidy_point, passage.line)
    aisle = DrawnAisle(start=start, end=end, width=round(passage.width, 6))
    return edits.add_entry(site, "drawn_aisles", aisle)


def with_tunnel(standing: StandingRuns, passage: Passage) -> Layout | None:
    """A passage under the levels that clear the truck's mast. None where none would stay."""
    site = standing.site
    headroom = np.array([_headroom(site, racks) for racks in standing.runs.spec[passage.runs]])
    if passage.width * site.scale.metres > _LONGEST_BEAM or not headroom.any():
        return None
    runs, headroom = passage.runs[headroom > 0], headroom[headroom > 0]
    things = {standing.things[run] for run in runs.tolist()}
    # A block would bridge its own cross aisles too.
    if any(table == "blocks" and site.blocks[n].cross_aisles.positions for table, n in things):
        standing, runs = loosened(standing, runs)
    keys = (f"{standing.key_of(run)}.tunnel_height" for run in runs.tolist())
    changes = dict(zip(keys, headroom.tolist(), strict=True))
    return with_passage(edits.changed(standing.site, changes), passage)


def _headroom(site: Layout, racks: Racks) -> float:
    """What these racks must be given to bridge a passage. It is 0 if they cannot, or do already."""
    mast = site.truck_for(racks).mast_height
    if racks.tunnel_height or not (mast and racks.kind.has_steel):
        return 0.0
    headroom = round(mast + OVER_THE_MAST / site.scale.metres, 6)
    bridged = racks.model_copy(update={"tunnel_height": headroom})
    return headroom if first_level_over_tunnel(bridged) < racks.levels else 0.0
