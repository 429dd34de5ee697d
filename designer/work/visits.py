"""How busy each place is, from a history's lines or from what a design has saved of them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from designer.model import edits
from designer.model.geometry import Ints
from designer.model.history import column
from designer.model.layout import Layout
from designer.model.progress import Progress, ignore_progress
from designer.plan.build import unzoned_plan
from designer.plan.floor_plan import FloorPlan
from designer.plan.locations.code_book import Addresses, CodeBook
from designer.plan.locations.code_scheme import aisle_labels
from designer.plan.locations.pallet_places import nearest_locations
from designer.plan.network.graph import NetworkPoints
from designer.work.matching import Matched
from designer.work.placing_stock import RecordedTrips, placed
from designer.work.records import Lines

# Makes another level farther off than any other bay.
_METRES_A_LEVEL = 1e4


@dataclass(frozen=True, eq=False)
class Visits:
    """The `moves` at each of some `addresses`, which trucks serve from the `spots`."""

    plan: FloorPlan
    addresses: Addresses
    spots: NetworkPoints
    moves: Ints

    @staticmethod
    def of(matched: Matched) -> "Visits":
        return Visits(matched.plan, matched.addresses, matched.spots, matched.moves)

    @staticmethod
    def saved_in(design: Layout, progress: Progress = ignore_progress) -> "Visits":
        """The saved history's moves on the design, where stock keeps its standing."""
        assert design.history
        plan = unzoned_plan(edits.changed(design, {"storage.policy": "today"}), progress=progress)
        if plan.lacks:
            raise plan.lacks
        places = design.history.places
        each = np.arange(len(moves := column(places.moves)))
        stock = Addresses(places.metres, column(places.level), each >= 0)
        trips = RecordedTrips(Lines.of_picks(each, each), stock, np.zeros(len(each)), ())
        _, addresses, spots = placed(trips, plan)
        return Visits(plan, addresses, spots, moves)

    @property
    def busiest_first(self) -> Ints:
        return np.argsort(-self.moves, kind="stable")

    def busiest_aisles(self) -> list[tuple[str, int]]:
        moves = np.bincount(self.plan.network.aisle[self.spots.edge], self.moves).astype(np.intp)
        order = np.argsort(-moves, kind="stable")[: np.count_nonzero(moves)]
        return list(zip(aisle_labels(self.plan, order), moves[order].tolist(), strict=True))

    def codes(self) -> Sequence[str]:
        """Each address's code. One that stands for several bays is "Near" the closest."""
        book, metres = CodeBook(self.plan), self.plan.site.scale.metres
        known = book.addresses[book.in_use]
        centres = (
            nearest_locations(self.plan, known.points)[0].centres if book.listed else known.points
        )
        tree = scipy.spatial.KDTree(np.c_[centres * metres, known.level * _METRES_A_LEVEL])
        own = self.addresses
        gaps, nearest = tree.query(np.c_[own.points * metres, own.level * _METRES_A_LEVEL])
        return [
            f"{'Near ' * (gap > 0.01)}{book.codes[entry]}"
            for gap, entry in zip(np.ravel(gaps).tolist(), np.ravel(nearest).tolist(), strict=True)
        ]
