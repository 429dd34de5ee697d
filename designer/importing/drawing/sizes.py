"""The sizes by which racks are told from other lines, in metres."""

from dataclasses import dataclass

from designer.model.layout import Layout

SHALLOWEST_RACK = 0.28
NARROWEST_BAY = 0.55
WIDEST_BAY = 4.7
WIDEST_TUNNEL = 6.5
WIDEST_PALLET = 1.65
# A wider gap between two racks is an aisle.
WIDEST_FLUE = 0.72
# Lines across a rack that are this close belong to one frame, or to the gap between two pallets.
WIDEST_JOINT = 0.3
_ORDINARY_PALLET_DEPTH, _ORDINARY_FLUE, _ORDINARY_AISLE = 1.2, 0.1, 3.0


@dataclass(frozen=True)
class Slack:
    """How far apart lines may be drawn and still count as one: side by side, and end to end."""

    aside: float
    ahead: float


# The first keeps a pallet's edge apart from its beam. The second reads rougher drawings.
NEAT, ROUGH = Slack(0.015, 0.045), Slack(0.035, 0.13)
# For pallet places that are drawn as separate boxes, with no beam to join them.
APART = Slack(0.015, WIDEST_JOINT)


@dataclass(frozen=True)
class DesignSizes:
    """What the design's own racks and truck lead us to expect."""

    bay: float
    upright: float
    per_bay: int
    deep: int
    frame_depth: float
    load_depth: float
    flue: float
    aisle: float
    is_blurred: bool = False  # The lines were found in a picture.

    @classmethod
    def of(cls, layout: Layout) -> "DesignSizes":
        racks, metres = layout.racks, layout.scale.metres
        load = (racks.load_depth or 0) * metres or _ORDINARY_PALLET_DEPTH
        return cls(
            bay=racks.bay * metres if racks.beam_length else layout.scale.pallet * metres,
            upright=racks.upright * metres,
            per_bay=racks.per_bay,
            deep=racks.deep,
            frame_depth=(racks.frame_depth or 0) * metres or load,
            load_depth=load,
            flue=racks.flue * metres if racks.load_depth else _ORDINARY_FLUE,
            aisle=(layout.usual_truck.working_aisle or 0) * metres or _ORDINARY_AISLE,
        )

    @property
    def shortest_rack(self) -> float:
        return min(1.5, 0.95 * self.bay) if self.per_bay > 1 else 1.5

    @property
    def deepest_outline(self) -> float:
        return max(3.2, 2 * self.deep * (self.load_depth + self.flue) + 0.3)

    def pallets_deep(self, depth: float) -> int:
        return max(1, int(depth / (self.load_depth + self.flue) + 0.6))
