"""How busy each line's stock is, judged without hindsight."""

from itertools import product

import numpy as np

from designer.model.geometry import Floats, Ints
from designer.work.pick_levels import locations_below_and_above, pick_levels
from designer.work.records import NONE, Lines
from designer.work.replay import Replay


def turnover_shares(done: Replay) -> Floats:
    """For each line, the share of the site's positions that hold busier stock than its own.

    Lines of the later half of the history are judged by the earlier half, and the reverse. Where
    pallets go to any empty place, a pick only foretells the put-away that refills its hole. So
    picks are judged by picks alone, and put-aways by put-aways. Pick levels and the reserve
    above them are each judged apart, as a share of their own positions.
    """
    matched = done.matched
    lines = matched.lines
    is_later = done.halves.is_later[np.searchsorted(done.routed.trip, lines.trip)]
    low_levels = pick_levels(matched)
    is_high = matched.addresses.level >= low_levels
    room = locations_below_and_above(matched.plan, low_levels)
    shares = np.empty(len(lines))
    random = np.random.default_rng(1)
    for high, is_late, is_put_away in product((True, False), repeat=3):
        if not len(places := np.flatnonzero(is_high == high)):
            continue
        alike = (is_high[lines.place] == high) & (lines.is_put_away == is_put_away)
        half, other = alike & (is_later == is_late), lines[alike & (is_later != is_late)]
        turnover = _turnover(other, len(matched.addresses))[places]
        locations = max(int(room[int(high)]), len(places))
        turnover = np.append(turnover, np.zeros(locations - len(turnover)))
        _, tied, sizes = np.unique(-turnover, return_inverse=True, return_counts=True)
        # Equally busy stock is in no order, so each line falls anywhere among its equals.
        group = tied[np.searchsorted(places, lines.place[half])]
        before = np.cumsum(sizes) - sizes
        shares[half] = (before[group] + sizes[group] * random.random(len(group))) / locations
    return shares


def _turnover(lines: Lines, places: int) -> Floats:
    """For each place, the moves of the SKU that moved last there, over that SKU's places."""
    sku: Ints = np.where(lines.sku == NONE, lines.sku.max(initial=0) + 1 + lines.place, lines.sku)
    holdings = np.unique(sku * places + lines.place)
    held = np.bincount(holdings // places)
    turnover = np.zeros(places)
    turnover[lines.place] = np.bincount(sku)[sku] / held[sku]
    return turnover
