"""Whether a saving rests on a value that nobody has entered, and what would settle it."""

import shapely

from designer.advice.judge.caveats import missing_prices
from designer.advice.judge.instructions import DRAW_THE_WALLS, ENTER_THE_COSTS, ENTER_THE_SHARE
from designer.advice.judge.promises import Appraisal
from designer.advice.suggestions.idea import IdeaKind, score_of
from designer.model import edits
from designer.model.describe import listed, one_line
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.model.rack_rows import DRAFTING_NOISE
from designer.model.units import counted, percent
from designer.model.work import Share, Storage
from designer.plan.build import unzoned_plan
from designer.plan.racks.bill_of_materials import BEAM, TUNNEL_BEAM, bill_of_materials
from designer.work.metrics import Metrics
from designer.work.objective import Objective, objective_of
from designer.work.payback import Payback


def assumption_of(
    kind: IdeaKind,
    now: Appraisal,
    after: Appraisal,
    progress: Progress,
    payback: Payback | None = None,
) -> str:
    """Empty if the change pays whatever the missing values turn out to be."""
    found = [_about_demand(kind, now, after, progress), _about_dual_cycles(kind, now, after)]
    found.append(_about_trucks(now.metrics, after.metrics))
    if payback and payback.change.touched:
        found.append(ENTER_THE_COSTS if payback.cost is None else "")
        if not (work := now.metrics.work).is_priced:
            found.append(f"The payback rests on the default {missing_prices(work)}.")
        found.append(_about_walls(now.layout, after.layout))
        found.append(about_tunnel_beams(now.layout, after.layout))
    return " ".join(filter(None, found))


def _about_trucks(now: Metrics, after: Metrics) -> str:
    """Fewer hours in all may still be more than one kind's trucks can work."""
    if (
        "moves_per_day" in now.work.assumed
        or after.labour.trucks_needed <= now.labour.trucks_needed
    ):
        return ""
    had = {kind.name: kind.trucks_needed for kind in now.labour.kinds}
    more = [
        f"{kind.trucks_needed} × {one_line(kind.name)} in place of {had[kind.name]}"
        for kind in after.labour.kinds
        if kind.trucks_needed > had.get(kind.name, kind.trucks_needed)
    ]
    if not more:
        return ""
    return (
        f"It moves work between the kinds of truck, so an average day needs {listed(more)}. "
        "It pays only if those trucks are to hand."
    )


def _about_walls(now: Layout, after: Layout) -> str:
    """Between guessed walls, only the floor where racks stand today is known to exist."""
    if not now.building.is_a_guess:
        return ""
    old, new = (
        shapely.multipoints(unzoned_plan(each, draft=True).racks.corners.reshape(-1, 2))
        for each in (now, after)
    )
    if old.convex_hull.buffer(DRAFTING_NOISE / now.scale.metres).covers(new):
        return ""
    return (
        f"It puts racks on floor that may not exist, since the walls are a guess. {DRAW_THE_WALLS}"
    )


def about_tunnel_beams(now: Layout, after: Layout) -> str:
    """Levels over a wide tunnel are priced as moved, but today's beams are too short for them."""
    if not len((plan := unzoned_plan(after, draft=True)).tunnels):
        return ""
    owned = bill_of_materials(unzoned_plan(now, draft=True))
    longest = max((each.length for each in owned if each.item == BEAM), default=0.0)
    had = {each.length: each.count for each in owned if each.item == TUNNEL_BEAM}
    over_one_bay = 1.5 * longest
    new = [
        f"{counted(more, 'new beam')} of {each.size_text(now.units)}"
        for each in bill_of_materials(plan)
        if each.item == TUNNEL_BEAM
        and each.length > over_one_bay
        and (more := each.count - had.get(each.length, 0)) > 0
    ]
    return f"The tunnel needs {listed(new)}, which its cost leaves out." if new else ""


def guessed_demand(layout: Layout) -> Share | None:
    """The busiest stock's share, if the policy goes by the built-in one."""
    storage, usual = layout.storage, Storage()
    if layout.history:
        return None
    if storage.policy == "classes" and storage.classes == usual.classes:
        return usual.classes[0]
    return usual.skew if storage.policy == "turnover" and storage.skew == usual.skew else None


def _about_demand(kind: IdeaKind, now: Appraisal, after: Appraisal, progress: Progress) -> str:
    if not (busiest := guessed_demand(after.layout)) or kind.subject == "pairing":
        return ""
    if kind.subject != "storage":
        even = (edits.changed(each.layout, {"storage.policy": "random"}) for each in (now, after))
        old, new = (score_of(Appraisal.of(each, progress)) for each in even)
        if new < old:
            return ""
    return (
        f"This assumes that {percent(busiest.space, 0)} of the space makes "
        f"{percent(busiest.activity, 0)} of the moves. A history of picks, or a table of each "
        "SKU's demand, would settle it."
    )


def _about_dual_cycles(kind: IdeaKind, now: Appraisal, after: Appraisal) -> str:
    objective = objective_of(now.layout)
    if "dual_share" not in now.metrics.work.assumed or not objective.is_of_work:
        return ""
    share = percent(now.layout.operations.dual_share, 0)
    if kind.subject == "pairing":
        return f"This assumes that {share} of moves are in dual cycles now. {ENTER_THE_SHARE}"
    with_none, with_all = (
        _score_at(now, objective, each) - _score_at(after, objective, each) for each in (0, 1)
    )
    if min(with_none, with_all) >= -1e-9 * score_of(now):
        return ""
    limit = percent(with_none / (with_none - with_all), 0)
    return (
        f"This assumes that {share} of moves are in dual cycles, and pays only "
        f"{'above' if with_none < 0 else 'below'} {limit}. {ENTER_THE_SHARE}"
    )


def _score_at(design: Appraisal, objective: Objective, dual_share: float) -> float:
    """What is minimised, with another share of the moves in dual cycles."""
    metrics, labour = design.metrics, design.metrics.labour
    if objective is Objective.DISTANCE:
        return metrics.travel.per_two_moves(dual_share) / 2
    seconds = (1 - dual_share) * labour.single_cycle_seconds
    seconds += dual_share * labour.dual_cycle_seconds / 2
    if objective is Objective.TIME:
        return seconds
    factor = seconds / labour.move_seconds
    return metrics.total_cost_per_year + (factor - 1) * labour.cost_per_year
