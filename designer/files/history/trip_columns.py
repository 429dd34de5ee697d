"""Which column says what was carried on one trip. An order may be more than a trip, or less."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from designer.files.history.date_columns import sample_days, sample_moments
from designer.files.history.guess import Guess
from designer.files.history.roles import CODE_PARTS, DATE, KIND, SKU, TRIP
from designer.files.history.words import is_about_something_else
from designer.files.table.roles import plain_heading
from designer.model.errors import quoted

_VALUES_TRIED = 30
# Only its heading tells a pallet's number from a row's, unless it has the 18 digits of an SSCC.
_PLATE = re.compile(r"\b(lpn?|licen[cs]e|plate|pall?ett?e?|sscc|hu|handling unit|lenum)\b")
# Seconds between an order's lines: enough to go to the door and back, and too long for a tour.
ROUND_TRIP, _LONG_PAUSE = 120, 300
FEWEST_PAIRS = 10
_MOST_LINES_ON_A_CART = 60
_LONGEST_TOUR = 3600
_ALONE = "Each line is a trip"


def choose_trip(guess: Guess) -> None:
    """A trip's rows are close together, on one day. A lot's are scattered, and of one SKU."""
    if not guess.is_open(TRIP):
        return
    days = sample_days(guess, guess.chosen[DATE][0]) if DATE in guess.chosen else []
    skus = guess.cells_of(SKU)

    def is_like_a_lot(place: int) -> bool:
        cells = guess.cells[place]
        is_scattered = _share_in_one_run(cells) < 0.5
        of_one_sku = bool(skus) and _share_varying(cells, skus) < 0.1 and len(set(skus)) > 1
        is_batch = "batch" in plain_heading(guess.headings[place])
        has_repeats = len(set(guess.values(place))) < len(guess.values(place))
        is_stock = (is_scattered and _share_varying(cells, days) > 0.5) or of_one_sku
        return has_repeats and is_stock and (is_scattered or is_batch)

    def is_like_a_trip(place: int) -> bool:
        cells = guess.cells[place]
        values = guess.values(place)
        return (
            1 < len(set(values)) < 0.8 * len(cells)
            and all(re.search(r"\d", value) for value in values[:_VALUES_TRIED])
            and max(map(len, values)) > 2
            and _share_in_one_run(cells) > 0.9
            and _share_varying(cells, days) < 0.1
            and not is_like_a_lot(place)
            and not is_about_something_else(guess.headings[place])
            and all(role.rank(guess.headings[place]) is None for role in CODE_PARTS.values())
        )

    headed = guess.headed(TRIP)
    headed = [place for place in headed if any(guess.cells[place])] or headed
    # A heading that says trip or order is believed: its numbers may start again each day.
    fitting = [n for n in headed if guess.rank(TRIP, n) < 2 or not is_like_a_lot(n)]
    if fitting:
        varied = [place for place in fitting if len(set(guess.values(place))) > 1]
        best = guess.best_headed(TRIP, varied or fitting)
        groups = {place: _grouping(guess.cells[place]) for place in best}
        guess.take(TRIP, [best[0], *(n for n in best[1:] if groups[n] != groups[best[0]])])
        if not guess.is_asked(TRIP):
            _ask_about_pallets(guess, best[0], days)
        if not guess.is_asked(TRIP) and guess.rank(TRIP, best[0]) > 0:
            _ask_about_carts(guess, best[0], days)
    elif found := list(filter(is_like_a_trip, guess.unclaimed(*[SKU] * bool(skus)))):
        # The finest grouping, since a trip lies within a wave or a shift.
        found.sort(key=lambda place: -len(set(guess.cells[place])))
        guess.chosen[TRIP] = (found[0],)
        text = f"{quoted(guess.headings[found[0]])} groups the rows as trips do, so it was taken."
        guess.ask(TRIP, text, [*((place,) for place in [*found, *headed][:3]), ()])
    elif headed:
        text = f"{quoted(guess.headings[headed[0]])} looks like a lot of stock, and not a trip."
        guess.ask(TRIP, text, [(), (headed[0],)])


def _grouping(cells: Sequence[str]) -> list[int]:
    numbers: dict[str, int] = {}
    return [numbers.setdefault(cell, len(numbers)) for cell in cells]


def _share_in_one_run(cells: Sequence[str]) -> float:
    """Of the rows that repeat an earlier value, the share that follow it directly."""
    values = list(filter(None, cells))
    repeats = len(values) - len(set(values))
    return sum(a == b for a, b in pairwise(values)) / repeats if repeats else 1.0


def _share_varying(cells: Sequence[str], others: Sequence[object]) -> float:
    """Of the values in several rows, the share whose rows differ in the other column."""
    groups = defaultdict(list)
    for cell, other in zip(cells, others, strict=False):
        if cell and other:
            groups[cell].append(other)
    varying = [len(set(group)) > 1 for group in groups.values() if len(group) > 1]
    return sum(varying) / len(varying) if varying else 0.0


def _ask_about_pallets(guess: Guess, order: int, days: Sequence[int | None]) -> None:
    """Whole pallets go one at a time, however many an order has."""
    cells, moments = guess.cells[order], sample_moments(guess)
    # A put-away and a pick under one number are a dual cycle, and no sign of anything.
    kinds = guess.cells_of(KIND) or [""] * len(cells)
    keys = zip(cells, kinds, days or [None] * len(cells), strict=True)
    groups = _rows_by([cell and f"{cell} {kind} {day}" for cell, kind, day in keys])
    if sum(len(rows) - 1 for rows in groups) < FEWEST_PAIRS:
        return
    gaps = [b - a for rows in groups for a, b in pairwise(_times_of(rows, moments))]
    gap = median(gaps or [0])

    def has_plates(place: int) -> bool:
        values = guess.values(place)
        is_named = _PLATE.search(plain_heading(guess.headings[place]))
        is_sscc = all(re.fullmatch(r"(00)?\d{18}", value) for value in values)
        # A pallet may come twice, when it is put away and when it is picked.
        moves = {pair for pair in zip(guess.cells[place], kinds, strict=True) if pair[0]}
        return bool(is_named or is_sscc) and len(moves) > 0.95 * len(cells)

    plates = list(filter(has_plates, guess.unclaimed()))
    signs = [f"each have their own {quoted(guess.headings[place])}" for place in plates[:1]]
    if gap >= ROUND_TRIP and (plates or guess.rank(TRIP, order) > 0):
        signs.append(f"lie about {gap / 60:.0f} minutes apart")
    if not signs:
        return
    text = (
        f"The lines of one {quoted(guess.headings[order])} {' and '.join(signs)}, as whole "
        "pallets do."
    )
    if gap >= _LONG_PAUSE or (plates and not 0 < gap < ROUND_TRIP / 2):
        del guess.chosen[TRIP]
        guess.ask(TRIP, f"{text} Each was taken as a trip of its own.", [(), (order,)], _ALONE)
    else:
        guess.ask(TRIP, f"{text} They were still taken as one trip.", [(order,), ()], _ALONE)


def _ask_about_carts(guess: Guess, order: int, days: Sequence[int | None]) -> None:
    """A cart takes a few whole orders round together."""
    orders, moments = guess.cells[order], sample_moments(guess)

    def is_like_a_cart(place: int) -> bool:
        cells, values = guess.cells[place], guess.values(place)
        groups = _rows_by(cells)
        if not (
            2 < len(groups) < 0.9 * len(set(orders))
            and len(cells) / 2 < len(values) <= _MOST_LINES_ON_A_CART * len(groups)
            and all(re.search(r"\d", v) and ":" not in v for v in values[:_VALUES_TRIED])
            and _share_varying(orders, cells) < 0.05
            and _share_varying(cells, days) < 0.1
            and not is_about_something_else(guess.headings[place])
            and all(role.rank(guess.headings[place]) is None for role in CODE_PARTS.values())
        ):
            return False
        spans = [times[-1] - times[0] for rows in groups if (times := _times_of(rows, moments))]
        return median(spans) <= _LONGEST_TOUR if spans else _share_in_one_run(cells) > 0.9

    if not (carts := list(filter(is_like_a_cart, guess.unclaimed(TRIP)))):
        return
    cart = max(carts, key=lambda place: len(set(guess.cells[place])))
    # Orders whose lines are mixed within a cart's were picked together.
    is_mixed = _share_in_one_run(orders) < 0.9 < _share_in_one_run(guess.cells[cart])
    options = [(cart,), (order,)] if is_mixed else [(order,), (cart,)]
    guess.chosen[TRIP] = options[0]
    names = [quoted(guess.headings[place]) for place in (cart, order, *options[0])]
    text = (
        f"Each {names[0]} holds several whole orders by {names[1]}, so either could be the trip. "
        f"{names[2]} was taken."
    )
    guess.ask(TRIP, text, options)


def _rows_by(cells: Sequence[str]) -> list[list[int]]:
    rows = defaultdict(list)
    for row, cell in enumerate(cells):
        if cell:
            rows[cell].append(row)
    return list(rows.values())


def _times_of(rows: Sequence[int], moments: Sequence[int | None]) -> list[int]:
    return sorted(time for row in rows if moments and (time := moments[row]) is not None)
