"""The aisles and racks that a floor is filled with."""

from dataclasses import dataclass, field, replace

from designer.model.layout import Layout
from designer.model.racks import OwnRacks
from designer.model.units import tidy


@dataclass(frozen=True)
class Filling:
    """If `middle_aisles` is None, long aisles get one."""

    pitch: float
    width: float
    cross_width: float
    sideways: bool = False
    racks: OwnRacks = field(default_factory=OwnRacks)
    middle_aisles: int | None = None
    one_way: bool = False

    @property
    def depth(self) -> float:
        """Of the racks on one side of an aisle, with their half of the flue."""
        return (self.pitch - self.width) / 2

    def fit_for_truck(self, site: Layout) -> "Filling":
        """With aisles and cross aisles as wide as the racks' truck needs, or wider."""
        truck = site.truck_for(self.racks)
        width = max(self.width, truck.working_aisle or 0)
        cross_width = max(self.cross_width, truck.turning or 0)
        return replace(
            self, pitch=tidy(width + 2 * self.depth), width=width, cross_width=cross_width
        )
