"""The one judge. It sums up a plan, and lists its objections to one plan replacing another."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import shapely

from designer.advice.judge import rules
from designer.advice.judge.doors import Aprons
from designer.advice.judge.locks import Lock, broken_locks, locks_in
from designer.advice.judge.rules import RULES, Objection
from designer.advice.judge.storage_areas import StorageAreas, keeps_systems, storage_areas
from designer.model.geometry import HAIR, Floats, cross_product
from designer.model.layout import Layout
from designer.model.rack_rows import DRAFTING_NOISE, is_gap
from designer.patterns.aisles import AisleKind, AisleLines
from designer.plan.checks.access_checks import are_clear_of_racks
from designer.plan.checks.finding import Check, CheckKind
from designer.plan.checks.naming import culprit_name
from designer.plan.checks.site_checks import blocking_columns, checks_of
from designer.plan.floor_plan import FloorPlan
from designer.plan.network.graph import component_labels
from designer.plan.openings import openings_of
from designer.plan.racks.flues import WIDEST_COLUMN
from designer.plan.solids import intrusions

# A check that spreads to this much more of the racks is as bad as a new one.
_SAME_SHARE = 0.005


@dataclass(frozen=True, eq=False)
class CheckSummary:
    """What the rules need to know of one plan.

    `shares` measures each kind of check among the `RULES`. `closers` names what closes aisles, and
    `intruders` what takes some of their width. `on_staging` is the area of aisle in staging.
    `narrow_aisles` are the (N, 2, 2) centre lines of those too narrow for their truck. `in_aisles`
    counts the columns in storage aisles, and then all things that block a position.
    """

    shares: Mapping[str, float]
    closers: frozenset[str]
    intruders: frozenset[str]
    unused_doors: frozenset[int]
    cut_off: int
    on_staging: float
    narrow_aisles: Floats
    in_aisles: tuple[int, int]
    aprons: Aprons
    usable_openings: tuple[bool, ...]
    systems: StorageAreas
    locks: tuple[Lock, ...]
    noise: float

    @staticmethod
    def of(layout: Layout, plan: FloorPlan, checks: list[Check] | None = None) -> "CheckSummary":
        """Give the plan's `checks` if they are already known."""
        shares = defaultdict[str, float](float)
        for check in checks_of(layout, plan) if checks is None else checks:
            if check.kind in RULES:
                shares[check.kind] += check.share
        culprits = plan.closures.culprit[~plan.solids.is_column(plan.closures.culprit)]
        closers = {culprit_name(plan, culprit) for culprit in set(culprits.tolist())}
        return CheckSummary(
            shares=dict(shares),
            closers=frozenset(closers | ({"columns"} if len(blocking_columns(plan)) else set())),
            intruders=_reaching_into_aisles(plan),
            unused_doors=frozenset(range(len(plan.site.doors))) - set(plan.doors.index.tolist()),
            cut_off=plan.cut_off.positions,
            on_staging=_aisles_on_staging(plan),
            narrow_aisles=_narrow_aisles(plan),
            in_aisles=(_columns_in_aisles(plan), len(plan.blocked.solids)),
            aprons=Aprons.of(layout, plan),
            usable_openings=_usable_openings(plan),
            systems=storage_areas(plan),
            locks=locks_in(layout, plan),
            noise=DRAFTING_NOISE / layout.scale.metres,
        )

    @property
    def faults(self) -> int:
        """How many different things are wrong, for choosing among the places of one aisle."""
        return len(self.shares) + len(self.closers) + len(self.unused_doors)

    def has(self, kind: CheckKind) -> bool:
        return kind in self.shares

    def objections(self, before: "CheckSummary", is_new_system: bool = False) -> list[Objection]:
        """Why this plan may not replace the one `before`, whatever each holds."""
        found = dict.fromkeys(self._objections(before))
        if not (is_new_system or keeps_systems(before.systems, self.systems)):
            found[rules.OTHER_SYSTEM] = None
        return list(found)

    def _objections(self, before: "CheckSummary") -> Iterator[Objection]:
        for kind, share in self.shares.items():
            if share > before.shares.get(kind, -1) + _SAME_SHARE:
                yield RULES[CheckKind(kind)]
        if not _are_in_line(self.narrow_aisles, before.narrow_aisles, self.noise):
            yield rules.NARROW_AISLES
        if self.closers - before.closers or self.intruders - before.intruders:
            yield rules.CLOSED_AISLES
        if any(now > was for now, was in zip(self.in_aisles, before.in_aisles, strict=True)):
            yield rules.THINGS_IN_AISLES
        if not self.aprons.keeps(before.aprons):
            yield rules.NEAR_DOORS
        if self.unused_doors - before.unused_doors:
            yield rules.LOST_DOOR
        if self.cut_off > before.cut_off:
            yield rules.CUT_OFF
        if self.on_staging > before.on_staging + self.noise:
            yield rules.AISLES_IN_STAGING
        openings = zip(self.usable_openings, before.usable_openings, strict=False)
        if any(was and not now for now, was in openings):
            yield rules.BARRED_OPENING
        if broken_locks(before.locks, self.locks):
            yield rules.LOCKED


def _drawn(plan: FloorPlan) -> AisleLines:
    """The aisles that are marked on the floor, and not those that only join up rows."""
    site, aisles = plan.site, plan.aisles
    is_a_gap = [False] * len(site.blocks) + [
        is_gap(each) and not each.racks for each in site.drawn_aisles
    ]
    return aisles[(aisles.kind != AisleKind.JOINT) & ~np.array(is_a_gap, dtype=bool)[aisles.owner]]


def _reaching_into_aisles(plan: FloorPlan) -> frozenset[str]:
    """Obstacles that are larger than a column, such as an office or an inner wall."""
    shapes = plan.solids.shapes[: len(plan.solids.obstacles)]
    left, front, right, back = shapely.bounds(shapes).reshape(-1, 4).T
    sizes = np.maximum(right - left, back - front) * plan.site.scale.metres
    large, aisles = np.flatnonzero(sizes > WIDEST_COLUMN), _drawn(plan)
    found = intrusions(aisles.lines, aisles.width, shapes[large])
    return frozenset(culprit_name(plan, each) for each in large[found.thing].tolist())


def _aisles_on_staging(plan: FloorPlan) -> float:
    areas = np.array([shapely.Polygon(each.corners) for each in plan.site.staging], dtype=object)
    aisles = _drawn(plan)
    return float(shapely.area(intrusions(aisles.lines, aisles.width, areas).shape).sum())


def _narrow_aisles(plan: FloorPlan) -> Floats:
    racks, site = plan.racks, plan.site
    needed = racks.of_spec(lambda spec: site.truck_for(spec).working_aisle)
    return plan.aisles.lines[np.unique(racks.aisle[plan.aisles.width[racks.aisle] < needed - HAIR])]


def _are_in_line(lines: Floats, others: Floats, noise: float) -> bool:
    """Whether each of (N, 2, 2) lines lies along one of the others, however long either is."""
    runs = others[:, 1] - others[:, 0]
    headings = runs / np.linalg.norm(runs, axis=1, keepdims=True)
    aside = cross_product(headings, lines[:, :, None] - others[:, 0])
    return bool((np.abs(aside).max(axis=1).min(axis=1, initial=np.inf) <= noise).all())


def _columns_in_aisles(plan: FloorPlan) -> int:
    storage = plan.aisles[plan.aisles.kind == AisleKind.PICKING]
    columns = plan.solids.column_tree.geometries
    return len(np.unique(intrusions(storage.lines, storage.width, columns).thing))


def _usable_openings(plan: FloorPlan) -> tuple[bool, ...]:
    """An opening is usable if it is clear, and trucks can go on from it to racks or a door."""
    openings = openings_of(plan.solids, plan.site.scale.metres)
    is_usable = are_clear_of_racks(plan, openings)
    network = plan.network
    if not (len(openings) and len(network.length)):
        return tuple(is_usable.tolist())
    tree = shapely.STRtree(shapely.linestrings(network.lines))
    opening, edge = tree.query(shapely.linestrings(openings.lines), "intersects")
    goals = np.append(network.first[plan.stretches.edge], network.first[plan.doors.spots.edge])
    for number in np.flatnonzero(is_usable).tolist():
        through = edge[opening == number]
        rest = np.delete(np.arange(len(network.length)), through)
        part = component_labels(len(network.nodes), network.first[rest], network.second[rest])
        ends = np.append(network.first[through], network.second[through])
        start, end = openings.lines[number]
        sides = np.sign(cross_product(end - start, network.nodes[ends] - start).round(6))
        is_usable[number] = {-1, 1} <= set(sides[np.isin(part[ends], part[goals])].tolist())
    return tuple(is_usable.tolist())
