"""What a proposal would cost to build, where the racks already stand."""

from designer.model.layout import Layout
from designer.plan.build import unzoned_plan
from designer.plan.racks.change import change_between
from designer.work.payback import Payback, cost_and_years, payback_of


def payback_between(before: Layout, after: Layout, saving_per_year: float) -> Payback | None:
    """None for a design on paper, where moving racks is free."""
    if not before.changes.racks_standing:
        return None
    plans = (unzoned_plan(each, draft=True) for each in (before, after))
    return payback_of(change_between(*plans), before.changes, saving_per_year)


def payback_cells(payback: Payback | None, layout: Layout) -> list[str]:
    """For a table, under the `payback_headings`. The open design has no payback."""
    if not layout.changes.racks_standing:
        return []
    if not payback:
        return ["", ""]
    change = payback.change
    return [f"{change.touched:,}\n{change.kept:,} kept", "\n".join(cost_and_years(payback, layout))]


def payback_headings(layout: Layout) -> list[str]:
    return ["To change", "Payback"] if layout.changes.racks_standing else []
