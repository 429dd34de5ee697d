"""The stretches of aisle that hold one truck at a time."""

from dataclasses import dataclass

import numpy as np

from designer.model.geometry import Floats, Ints
from designer.model.layout import Layout
from designer.model.trucks import Truck
from designer.model.units import tidy
from designer.patterns.aisles import AisleKind
from designer.plan.build import has_open_floor
from designer.plan.floor_plan import FloorPlan
from designer.plan.network.graph import component_labels

NOT_NARROW = -1
_PASSING_ROOM = 0.9  # metres


def passing_width(layout: Layout, truck: Truck) -> float:
    """The narrowest aisle in which two trucks of this kind can pass."""
    width = layout.width_of(truck)
    return truck.passing_width or tidy(2 * width + _PASSING_ROOM / layout.scale.metres)


@dataclass(frozen=True, eq=False)
class NarrowStretches:
    """Each runs from one junction to the next, along storage aisles too narrow to pass in.

    `of_edge` has the stretch of each edge of the plan's network, or NOT_NARROW.
    """

    of_edge: Ints
    count: int

    @staticmethod
    def of(plan: FloorPlan) -> "NarrowStretches":
        network = plan.network
        edges = np.flatnonzero(network.kind == AisleKind.PICKING)
        # The margin keeps an aisle that is just wide enough so through a change of units.
        is_narrow = plan.aisles.width < _passing_widths(plan) * (1 - 1e-6)
        edges = edges[is_narrow[network.aisle[edges]]]
        label = _joined_between_junctions(plan, edges)
        if has_open_floor(plan.site):  # Past its racks an aisle is part of that floor.
            has_racks = np.isin(label, label[np.isin(edges, plan.stretches.edge)])
            edges, label = edges[has_racks], label[has_racks]
        of_edge = np.full(len(network.length), NOT_NARROW)
        labels, of_edge[edges] = np.unique(label, return_inverse=True)
        return NarrowStretches(of_edge, len(labels))

    @property
    def edges(self) -> Ints:
        return np.flatnonzero(self.of_edge != NOT_NARROW)

    def aisles(self, plan: FloorPlan) -> Ints:
        """Each stretch's aisle, or one of them where it runs through several."""
        aisles = np.zeros(self.count, dtype=np.intp)
        aisles[self.of_edge[self.edges]] = plan.network.aisle[self.edges]
        return aisles


def _passing_widths(plan: FloorPlan) -> Floats:
    """For each aisle, the greatest passing width among the trucks that work its racks."""
    site, racks = plan.site, plan.racks
    of_kind = np.array([passing_width(site, truck) for truck in site.all_trucks])
    widths = np.zeros(len(plan.aisles))
    np.maximum.at(widths, racks.aisle, of_kind[plan.truck_of_run])
    return np.where(widths > 0, widths, of_kind[site.kind_for(site.racks)])


def _joined_between_junctions(plan: FloorPlan, edges: Ints) -> Ints:
    """A label for each of these edges. Two share one if they meet where nothing else does."""
    network = plan.network
    ways = np.bincount(np.append(network.first, network.second), minlength=len(network.nodes))
    is_plain = ways == 2
    doors = plan.doors.spots
    is_plain[np.where(doors.offset, network.second[doors.edge], network.first[doors.edge])] = False
    node = np.append(network.first[edges], network.second[edges])
    order = np.argsort(node, kind="stable")
    node, own = node[order], order % max(len(edges), 1)
    meet = np.flatnonzero((node[:-1] == node[1:]) & is_plain[node[1:]])
    return component_labels(len(edges), own[meet], own[meet + 1])
