"""What it would cost to change the first of several designs into each of the others."""

from collections.abc import Sequence

from designer.advice.search.comparison import Entry
from designer.export.designs import has_same_work, stock_problem
from designer.model.describe import one_line
from designer.plan.build import unzoned_plan
from designer.plan.racks.change import change_between
from designer.work.labour import currency_of
from designer.work.payback import Payback, payback_of

_COUNTS = ("Positions kept", "Positions moved", "Positions new", "Positions removed")


def paybacks(entries: Sequence[Entry]) -> list[Payback]:
    """One for each entry after the first. There are none unless the first one's racks stand.

    A design that does other work, or cannot hold the stock, saves nothing that could pay for it.
    """
    today, *others = entries
    if not today.layout.changes.racks_standing:
        return []
    before = unzoned_plan(today.layout)

    def payback(entry: Entry) -> Payback:
        saving = today.metrics.total_cost_per_year - entry.metrics.total_cost_per_year
        is_fair = has_same_work(today, entry) and not stock_problem(entry)
        change = change_between(before, unzoned_plan(entry.layout, draft=True))
        return payback_of(change, today.layout.changes, saving if is_fair else 0.0)

    return [payback(entry) for entry in others]


def change_rows(entries: Sequence[Entry]) -> list[list[float | str]]:
    """Unrounded, under a row of headings. Empty if no change has a cost."""
    if not (found := paybacks(entries)):
        return []
    currency = currency_of(entries[0].layout)
    headings = [f"Cost of the change ({currency})", "Years to pay back"]
    rows: list[list[float | str]] = [
        ["Design", *_COUNTS, *headings, f"Break-even cost a position ({currency})"]
    ]
    for entry, payback in zip(entries[1:], found, strict=True):
        values = ("" if value is None else value for value in payback.keys().values())
        rows.append([one_line(entry.name), *values])
    return rows
