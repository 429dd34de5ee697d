"""The one search that places cross aisles. Its callers supply the scorer and the steps."""

import math
from collections.abc import Callable
from typing import Generic, TypeVar

import numpy as np

from designer.model.geometry import Floats

Score = TypeVar("Score", float, tuple[float, ...])


class PatternSearch(Generic[Score]):
    """Keeps the trial with the lowest score so far. A trial is a row of numbers, such as positions.

    The scorer is given many rows at once. `nearest_allowed` first rounds or drops moved rows.
    """

    def __init__(
        self,
        scorer: Callable[[Floats], list[Score]],
        starts: Floats,
        nearest_allowed: Callable[[Floats], Floats],
    ) -> None:
        self._scorer: Callable[[Floats], list[Score]] = scorer
        self._nearest_allowed = nearest_allowed
        self.start_scores: list[Score] = scorer(starts)
        self.score: Score = min(self.start_scores)
        self.best: Floats = starts[self.start_scores.index(self.score)]

    def step(self, moves: Floats) -> float:
        """Takes the best of these moves, if it lowers the score. Gives how far it went, or 0."""
        before = self.best
        if not len(trials := self._nearest_allowed(before + moves)):
            return 0.0
        lowest = min(scores := self._scorer(trials))
        is_noise = isinstance(lowest, float) and math.isclose(lowest, self.score, rel_tol=1e-14)
        if lowest < self.score and not is_noise:
            self.best, self.score = trials[scores.index(lowest)], lowest
        return float(np.abs(self.best - before).max())
