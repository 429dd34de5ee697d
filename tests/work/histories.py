"""Histories made in memory."""

from dataclasses import replace

import numpy as np

from designer.plan.build import measurable_plan
from designer.work.matching import match
from designer.work.records import History, Lines
from designer.work.replay import replay


def history(trips, points=None, codes=None, **columns):
    """A line for each point or code. Equal ones are one place."""
    keys = np.array(points if codes is None else codes)
    distinct, place = np.unique(keys, axis=0, return_inverse=True)
    count, trips = len(distinct), np.array(trips)
    columns = {key: np.array(values) for key, values in columns.items()}
    return History(
        replace(Lines.of_picks(trips, place.ravel()), **columns),
        trips=[str(trip) for trip in range(trips.max() + 1)],
        codes=[""] * count if codes is None else distinct.tolist(),
        points=distinct.astype(float) if codes is None else np.full((count, 2), np.nan),
        levels=np.zeros(count, dtype=int),
        skus=[f"S{sku}" for sku in range(columns.get("sku", np.array([-1])).max() + 1)],
    )


def replayed(layout, recorded, routing="shortest"):
    return replay(match(recorded, measurable_plan(layout)), routing)
