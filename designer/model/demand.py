"""How unevenly moves fall on the stock: Bender's curve, and a site's own Pareto curve."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from designer.model.work import Share

Curve = NDArray[np.floating[Any]]
BUSIEST = 0.2
_CLASS_LIMITS = (0.0, BUSIEST, 0.5, 1.0)


def bender_shape(skew: Share) -> float:
    return skew.space * (1 - skew.activity) / (skew.activity - skew.space)


def bender_share(space: Curve, shape: float | Curve) -> Curve:
    """The share of the moves made in the busiest `space`."""
    return (1 + shape) * space / (shape + space)


@dataclass(frozen=True, eq=False)
class Demand:
    """`space` and `activity` are running shares from 0 to 1, busiest SKU first."""

    skus: int
    moves: float
    space: Curve
    activity: Curve

    @staticmethod
    def of(moves: Curve, space: Curve) -> "Demand":
        order = np.argsort(-moves / space, kind="stable")
        running = [np.concatenate([[0.0], np.cumsum(values[order])]) for values in (space, moves)]
        return Demand(len(moves), float(moves.sum()), *(totals / totals[-1] for totals in running))

    def share_of(self, space: float) -> float:
        return float(np.interp(space, self.space, self.activity))

    def classes(self) -> list[Share]:
        return [
            Share(
                space=round(high - low, 9),
                activity=round(self.share_of(high) - self.share_of(low), 6),
            )
            for low, high in pairwise(_CLASS_LIMITS)
        ]

    def skew(self) -> Share:
        """Bender's curve nearest to this one by least squares, to a tenth of a percent."""
        shares = np.arange(201, 991) / 1000
        space = np.linspace(0, 1, 201)
        shapes = BUSIEST * (1 - shares) / (shares - BUSIEST)
        errors = bender_share(space, shapes[:, None]) - np.interp(space, self.space, self.activity)
        return Share(space=BUSIEST, activity=float(shares[(errors**2).sum(axis=1).argmin()]))
