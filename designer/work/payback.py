"""What a change of racks costs, and whether its saving pays for it in time."""

from dataclasses import dataclass

from designer.model.changes import Changes
from designer.model.describe import listed
from designer.model.layout import Layout
from designer.model.units import counted, fixed, plain
from designer.plan.racks.change import RackChange
from designer.work.labour import money_text

# A payback that is longer than this says only that there is none.
_LONGEST_YEARS = 100


@dataclass(frozen=True)
class Payback:
    """`cost` is None for racks on paper, and where a cost that the change needs is not entered."""

    change: RackChange
    changes: Changes
    saving_per_year: float
    cost: float | None

    @property
    def years(self) -> float | None:
        """None if the cost is not known, or if nothing is saved."""
        if self.cost is None or self.saving_per_year <= 0:
            return None
        return self.cost / self.saving_per_year

    @property
    def left_per_year(self) -> float:
        """The saving, less any known cost spread over the years allowed."""
        return self.saving_per_year - (self.cost or 0.0) / self.changes.payback_years

    @property
    def pays(self) -> bool:
        """Whether it pays back in time. A saving whose cost is not known is taken to."""
        return self.saving_per_year > 0 and self.left_per_year >= -1e-9 * self.saving_per_year

    @property
    def break_even_cost(self) -> float | None:
        """The cost of each position moved, new or removed at which it would just pay back."""
        if not (paid_for := sum(_paid_for(self.change))) or self.saving_per_year <= 0:
            return None
        return self.saving_per_year * self.changes.payback_years / paid_for

    def keys(self) -> dict[str, float | None]:
        """For JSON. Racks on paper have none."""
        if not self.changes.racks_standing:
            return {}
        return {
            "positions_kept": self.change.kept,
            "positions_moved": self.change.moved,
            "positions_new": self.change.new,
            "positions_removed": self.change.removed,
            "change_cost": self.cost,
            "payback_years": self.years,
            "break_even_cost": self.break_even_cost,
        }


def payback_of(change: RackChange, changes: Changes, saving_per_year: float) -> Payback:
    return Payback(change, changes, saving_per_year, cost_of(change, changes))


def _paid_for(change: RackChange) -> tuple[int, int, int]:
    """Positions moved, new and removed. A block stack has no steel to buy or to take down."""
    return change.moved, change.new - change.new_on_floor, change.removed - change.removed_on_floor


def cost_of(change: RackChange, changes: Changes) -> float | None:
    entered = changes.move_cost, changes.new_cost, changes.remove_cost
    if not changes.racks_standing or entered == (None, None, None):
        return None
    total = 0.0
    for count, own in zip(_paid_for(change), entered, strict=True):
        each = changes.move_cost if own is None else own
        if count and each is None:
            return None
        total += count * (each or 0.0)
    return total


def change_text(change: RackChange) -> str:
    """A sentence like "Keeps 4,200 positions, moves 180 and adds 12"."""
    if not change.touched:
        return "No racks change."
    counts = {"keeps": change.kept, "moves": change.moved}
    counts |= {"adds": change.new, "removes": change.removed}
    (verb, first), *others = [(verb, count) for verb, count in counts.items() if count]
    parts = [f"{verb.capitalize()} {counted(first, 'position')}"]
    return f"{listed(parts + [f'{verb} {count:,}' for verb, count in others])}."


def payback_text(payback: Payback, layout: Layout) -> str:
    """What changes and whether it pays, in the layout's currency. Empty for racks on paper."""
    if not payback.changes.racks_standing:
        return ""
    if not payback.change.touched:
        return change_text(payback.change)
    return f"{change_text(payback.change)} {_verdict(payback, layout)}"


def _verdict(payback: Payback, layout: Layout) -> str:
    allowed = allowed_text(payback.changes)
    if payback.cost is None:
        if (most := payback.break_even_cost) is None:
            return "It saves nothing to pay for that."
        price = position_price_text(most, layout)
        return f"It pays back within {allowed} if that work costs up to {price} a position."
    if not payback.cost:
        return "That costs nothing."
    cost = f"That costs {money_text(payback.cost, layout)}"
    if payback.years is None:
        return f"{cost}, and never pays back."
    if payback.years > _LONGEST_YEARS:
        return f"{cost}, and takes over {_LONGEST_YEARS} years to pay back."
    if payback.pays:
        return f"{cost}, and pays back in {years_text(payback.years)}."
    return f"{cost}, and takes {years_text(payback.years)} to pay back, where you allow {allowed}."


def position_price_text(price: float, layout: Layout) -> str:
    return money_text(price, layout, 2 if price < 10 else 0)


def allowed_text(changes: Changes) -> str:
    return "1 year" if changes.payback_years == 1 else f"{plain(changes.payback_years, 2)} years"


def years_text(years: float) -> str:
    """Like "8 months" or "2.4 years"."""
    if (months := max(round(12 * years), 1)) < 12:
        return counted(months, "month")
    return f"{fixed(years, 1 if years < 10 else 0)} years"


def cost_and_years(payback: Payback, layout: Layout) -> tuple[str, str]:
    """Two short texts for a table. With no costs entered, the second is the most it may cost."""
    if not payback.change.touched:
        return "None", "–"
    cost = "Not given" if payback.cost is None else money_text(payback.cost, layout)
    if payback.saving_per_year <= 0:
        return cost, "Never"
    if payback.years is not None:
        return cost, years_text(payback.years)
    return cost, f"At up to {position_price_text(payback.break_even_cost or 0, layout)} each"
