"""The saving in a report's headline. Each percentage says what it is a share of."""

from designer.advice.suggestions.wording import share_text
from designer.model.units import fixed
from designer.work.labour import money_text
from designer.work.measurement import Measurement
from designer.work.savings import Saving
from designer.work.summary import ALL_COSTS


def shows_money(now: Measurement) -> bool:
    """Money means little while the volume or the rate is a default."""
    metrics = now.known_metrics
    return metrics.work.is_priced and metrics.total_cost_per_year > 0


def shows_hours(now: Measurement) -> bool:
    return "moves_per_day" not in now.known_metrics.work.assumed


def headline_text(saving: Saving, now: Measurement) -> str:
    """Like "$8,200 a year (5.1% of the total cost)", or "5.1% of the truck hours"."""
    share = f"{share_text(saving.share)} of the {_whole(now)}"
    return f"{money_text(saving.money, now.layout)} a year ({share})" if shows_money(now) else share


def hours_text(saving: Saving, now: Measurement) -> str:
    """A sentence on the hours, or nothing where `headline_text` has said it all."""
    if abs(saving.hours) < 0.5 or (_whole(now) == "truck hours" and not shows_hours(now)):
        return ""
    way, share = "fall" if saving.hours > 0 else "rise", share_text(abs(saving.hours_share))
    if not shows_hours(now):
        return f"Truck hours {way} by {share}."
    return f"Truck hours {way} by {fixed(abs(saving.hours), 0)} a year ({share} of the hours)."


def interval_text(saving: Saving, now: Measurement) -> str:
    """A sentence for a saving that comes from a sample, and otherwise nothing."""
    if not saving.share_margin:
        return ""
    if shows_money(now):
        ends = [money_text(saving.money + s * saving.money_margin, now.layout) for s in (-1, 1)]
    else:
        ends = [share_text(saving.share + sign * saving.share_margin) for sign in (-1, 1)]
    return f"The 95% interval is {ends[0]} to {ends[1]}."


def _whole(now: Measurement) -> str:
    if ALL_COSTS.applies(now.known_metrics, now.layout):
        return "total cost"
    return "labour cost" if shows_money(now) else "truck hours"
