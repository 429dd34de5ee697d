"""The floor that proposals keep clear inside the doors."""

from dataclasses import dataclass

import numpy as np

from designer.model.geometry import HAIR, Floats, box_round, norm, size_of
from designer.model.layout import Layout
from designer.plan.checks.access_checks import floor_kept_at_doors
from designer.plan.floor_plan import FloorPlan

_USUAL_APRON_METRES, _USUAL_APRON_FEET = 12.0, 40.0
_MOST_OF_AN_EMPTY_BUILDING = 1 / 3
# A door that faces an aisle is a little further from the racks than one that faces their ends.
_LEAST_SHARE_KEPT = 0.9


def most_apron(site: Layout) -> float:
    """The user's own figure, or else what is usual at a dock."""
    if site.building.door_apron is not None:
        return site.building.door_apron
    return _USUAL_APRON_FEET if site.units == "ft" else _USUAL_APRON_METRES / site.scale.metres


def least_aprons(plan: FloorPlan) -> Floats:
    """How near any proposal's racks may come to each door: no worse than in this plan."""
    most = most_apron(plan.site)
    if plan.site.building.door_apron is None and not len(plan.racks) + len(plan.cut_off):
        most = min(most, _MOST_OF_AN_EMPTY_BUILDING * min(size_of(box_round(plan.walls))))
    return np.minimum(floor_kept_at_doors(plan), most)


def aprons_for_new_racks(plan: FloorPlan) -> Floats:
    """Racks that are laid out afresh keep the user's figure, even where today's do not."""
    given = plan.site.building.door_apron
    return least_aprons(plan) if given is None else np.full(len(plan.door_places), given)


@dataclass(frozen=True, eq=False)
class Aprons:
    """The floor that is `kept` at the doors, which stand at (D, 2) `places`."""

    places: Floats
    kept: Floats
    is_given: bool

    @staticmethod
    def of(layout: Layout, plan: FloorPlan) -> "Aprons":
        is_given = layout.building.door_apron is not None
        if layout.is_study and not is_given:  # Its racks stand at its P&D points.
            return Aprons(plan.door_places[:0], np.empty(0), is_given)
        return Aprons(plan.door_places, least_aprons(plan), is_given)

    def keeps(self, before: "Aprons") -> bool:
        """No door gets less than the least that any had, or much less than it had itself."""
        if not len(before.kept) or len(self.kept) != len(before.kept):
            return bool(
                self.kept.min(initial=np.inf)
                >= (before.kept.min() if len(before.kept) else 0) - HAIR
            )
        has_stayed = norm(self.places - before.places) < HAIR
        own = before.kept * has_stayed * (1 if before.is_given else _LEAST_SHARE_KEPT)
        return bool((self.kept >= np.maximum(own, before.kept.min()) - HAIR).all())
