"""What to say under a table of designs about the work that they were measured on."""

from designer.advice.judge.instructions import ENTER_THE_PRICES
from designer.model.describe import listed
from designer.model.guesses import guesses
from designer.model.layout import Layout
from designer.work.workload import Work, basis_text, too_short_text

_PRICES = {"moves_per_day": "moves a day", "cost_per_hour": "cost an hour"}


def missing_prices(work: Work) -> str:
    """Like "moves a day and cost an hour", for work that is not priced."""
    return listed([words for key, words in _PRICES.items() if key in work.assumed])


def caveats(layout: Layout) -> list[str]:
    work = Work.of(layout)
    notes = [basis_text(layout)] if work.is_sampled else []
    if layout.history and work.is_too_short:
        notes.append(too_short_text(layout.history))
    if not work.is_priced:
        notes.append(f"Costs use the default {missing_prices(work)}. {ENTER_THE_PRICES}")
    return [*notes, *guesses(layout)]
