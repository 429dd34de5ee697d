"""Why more trucks stop helping before the wait target is met."""

from dataclasses import dataclass

import numpy as np

from designer.work.fleet.model import FleetModel
from designer.work.fleet.study import FleetStudy, KindStudy


@dataclass(frozen=True)
class Limit:
    """The aisles manage `most` of this kind's moves an hour, and its busiest hour has `peak`."""

    kind: KindStudy
    most: float
    peak: float
    is_from_bursts: bool


def limits_of(study: FleetStudy) -> list[Limit]:
    """One for each kind of truck that has one."""
    model, limits = study.model, []
    is_bursty = model.day.profile.together >= 2 * model.fleet.jobs.moves.mean()
    for kind in study.kinds:
        if kind.is_limited:
            peak = _peak_rate(model) * kind.moves_per_hour / study.whole.moves_per_hour
            useful, most = (t.flat_out.most_moves_per_hour for t in (kind.to_run, kind.at_peak))
            # Recorded moves may come in a rush without sharing a time.
            is_from_bursts = bool(useful > peak and (is_bursty or model.dates))
            limits.append(Limit(kind, max(most, useful), peak, is_from_bursts))
    return limits


def _peak_rate(model: FleetModel) -> float:
    """Recorded days differ, and it is the busiest hour of any that tries the aisles."""
    if not model.dates:
        return float(model.day.moves_an_hour.max())
    moves = model.fleet.jobs.moves
    return max(
        float(np.bincount((day.arrivals // 3600).astype(np.intp), moves[day.jobs], 1).max())
        for day in model.fleet.days
    )
