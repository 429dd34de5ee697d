"""Small steps on groups of numbers, which the rest of this folder shares."""

import re
from collections.abc import Sequence

import numpy as np
import scipy

from designer.model.geometry import Floats, Ints


def clusters(values: Floats, gap: float) -> Ints:
    """Numbers the values from the lowest, with a new number after each gap wider than this."""
    order = values.argsort(kind="stable")
    labels = np.zeros(len(values), dtype=np.intp)
    labels[order[1:]] = (np.diff(values[order]) > gap).cumsum()
    return labels


def members(labels: Ints) -> list[Ints]:
    """The indices that have each label, for the labels in use, from the lowest."""
    order = labels.argsort(kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1) if len(labels) else []


def means(labels: Ints, values: Floats) -> Floats:
    """The mean value of each label. Labels count from 0, with none left out."""
    mean: Floats = np.bincount(labels, values) / np.bincount(labels)
    return mean


def combined(*labels: Ints) -> Ints:
    """One label for each combination of these, from 0 and in their order."""
    result = np.zeros(len(labels[0]), dtype=np.intp)
    for each in labels:
        result = np.unique(result * (int(each.max(initial=0)) + 1) + each, return_inverse=True)[1]
    return result


def ranks_within(groups: Ints, labels: Ints) -> Ints:
    """Each label's rank among the distinct labels of its group, from 0."""
    both = combined(groups, labels)
    lowest = np.full(int(groups.max(initial=0)) + 1, len(both))
    np.minimum.at(lowest, groups, both)
    ranks: Ints = both - lowest[groups]
    return ranks


def linked_groups(count: int, first: Ints, second: Ints) -> Ints:
    """Labels for `count` things, such that each linked pair shares one."""
    links = scipy.sparse.coo_matrix((np.ones(len(first), bool), (first, second)), (count, count))
    labels: Ints = scipy.sparse.csgraph.connected_components(links, directed=False)[1]
    return labels.astype(np.intp)


def natural_key(text: str) -> list[tuple[int, str]]:
    """Sorts 2 before 10, and Z before AA."""
    pieces = (piece.lstrip("0") for piece in re.findall(r"\d+|\D+", text.upper()))
    return [(len(piece) + 1000 * piece[:1].isalpha(), piece) for piece in pieces]


def in_natural_order(texts: Sequence[str]) -> tuple[Ints, list[str]]:
    """Each text's number among the distinct texts, and those in order."""
    names = sorted(dict.fromkeys(texts), key=natural_key)
    number = {name: at for at, name in enumerate(names)}
    return np.array([number[text] for text in texts], dtype=np.intp), names
