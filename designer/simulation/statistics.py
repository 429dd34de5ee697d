"""Means, intervals and distributions, in memory that does not grow with the run."""

import math
from dataclasses import dataclass

import numpy as np

from designer.model.geometry import Floats


@dataclass(frozen=True)
class Estimate:
    mean: float
    standard_error: float
    degrees_of_freedom: int

    def margin(self, confidence: float = 0.95) -> float:
        from scipy.special import stdtrit  # Slow to import, and the window opens without it.

        return self.standard_error * float(stdtrit(self.degrees_of_freedom, (1 + confidence) / 2))

    @property
    def ci95(self) -> tuple[float, float]:
        margin = self.margin()
        return self.mean - margin, self.mean + margin


class IndependentMean:
    """The running mean of values that are independent of each other."""

    def __init__(self) -> None:
        self._count = 0
        self._mean = 0.0
        self._squares = 0.0

    def add(self, values: Floats) -> None:
        mean = float(values.mean())
        count = self._count + len(values)
        shift = mean - self._mean
        self._squares += len(values) * (float(values.var()) + shift**2 * self._count / count)
        self._mean += shift * len(values) / count
        self._count = count

    def estimate(self) -> Estimate:
        freedom = self._count - 1
        return Estimate(self._mean, math.sqrt(self._squares / freedom / self._count), freedom)


class BatchMeans:
    """The running mean of values that depend on earlier ones. Each truck's run is one batch.

    Trucks share nothing, so batches are independent however long the correlation lasts.
    """

    def __init__(self, trucks: int) -> None:
        self._sums = np.zeros(trucks)
        self._counts = np.zeros(trucks)
        self._added = 0

    def add(self, values: Floats) -> None:
        trucks = len(self._sums)
        truck = (self._added + np.arange(len(values))) % trucks
        self._sums += np.bincount(truck, values.astype(float, copy=False), trucks)
        self._counts += np.bincount(truck, minlength=trucks)
        self._added += len(values)

    def estimate(self) -> Estimate:
        mean = float(self._sums.sum()) / self._added
        batches = np.count_nonzero(self._counts)
        squares = float(((self._sums - mean * self._counts) ** 2).sum())
        error = math.sqrt(squares * batches / (batches - 1)) / self._added
        return Estimate(mean, error, int(batches) - 1)


class Histogram:
    """Counts in fine bins from zero. The bins double in width when a value passes the last."""

    BINS = 4096

    def __init__(self, top: float) -> None:
        self.top = top
        self.counts = np.zeros(self.BINS)

    def add(self, values: Floats) -> None:
        while values.max() >= self.top * (1 - 1e-12):
            merged = self.counts.reshape(-1, 2).sum(axis=1)
            self.top = 2 * self.top
            self.counts = np.concatenate([merged, np.zeros_like(merged)])
        bins = (values * (self.BINS / self.top)).astype(np.intp)
        self.counts += np.bincount(bins, minlength=self.BINS)

    def distribution(self) -> "Distribution":
        cumulative = np.concatenate([[0.0], np.cumsum(self.counts)]) / self.counts.sum()
        return Distribution(np.linspace(0, self.top, self.BINS + 1), cumulative)


@dataclass(frozen=True, eq=False)
class Distribution:
    """The share of cycles shorter than each of `lengths`."""

    lengths: Floats
    cumulative: Floats

    def quantile(self, share: float) -> float:
        return float(np.interp(share, self.cumulative, self.lengths))

    def bars(self, count: int) -> tuple[Floats, Floats]:
        """Edges of `count` equal bars up to the longest cycle, and the share in each."""
        edges = np.linspace(0, self.lengths[np.argmax(self.cumulative >= 1)], count + 1)
        return edges, np.diff(np.interp(edges, self.lengths, self.cumulative))
