"""The saving in a report's headline. Each percentage says what it is a share of."""

from designer.advice.suggestions.wording import gain_text, is_in_money, share_text, whole_text
from designer.model.units import fixed
from designer.work.measurement import Measurement
from designer.work.objective import Objective
from designer.work.savings import Saving


def shows_money(now: Measurement) -> bool:
    """Money means little while the volume or the rate is a default."""
    metrics = now.known_metrics
    return metrics.work.is_priced and metrics.total_cost_per_year > 0


def shows_hours(now: Measurement) -> bool:
    return "moves_per_day" not in now.known_metrics.work.assumed


def headline_text(saving: Saving, now: Measurement) -> str:
    """Like "$8,200 a year (5.1% of the total cost)", or "5.1% of the truck hours"."""
    gain = gain_text(saving, now.layout, now.known_metrics)
    if not is_in_money(saving, now.known_metrics):
        return gain
    return f"{gain} ({share_text(saving.share)} of the {whole_text(saving, now.layout)})"


def hours_text(saving: Saving, now: Measurement) -> str:
    """A sentence on the hours, or nothing where `headline_text` has said it all."""
    if abs(saving.hours) < 0.5 or (saving.objective is Objective.TIME and not shows_hours(now)):
        return ""
    way, share = "fall" if saving.hours > 0 else "rise", share_text(abs(saving.hours_share))
    if not shows_hours(now):
        return f"Truck hours {way} by {share}."
    return f"Truck hours {way} by {fixed(abs(saving.hours), 0)} a year ({share} of the hours)."
