"""Finds the rows that add up their neighbours.

A row can equal the sum of those above by chance, as in 1, 1, 2. So a total must also stand out, by
its label or its empty cells, and the other rows that stand out in the same way must be sums too.
"""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cache

import numpy as np

from designer.files.table.records import Mask, Whole
from designer.files.table.wording import around, has_total_word
from designer.model.geometry import Floats
from designer.model.progress import Progress, ignore_progress

_SHARE_THAT_MUST_ADD_UP = 0.8
_SHARE_OF_LONGER_SUMS = 0.2
_MEMBERS_TRIED = 200
_ENOUGH_ROWS_FOR_A_SUM_ALONE = 5


@dataclass(frozen=True)
class Evidence:
    """For each row: its filled cells, whether it starts with "Total", and a few of its numbers.

    `stars` counts the stars that mark it. It is empty if the table has none.
    """

    filled: Whole
    starts_as_total: Mask
    amounts: Floats
    stars: Whole


@dataclass(frozen=True)
class Labels:
    """`words` and `is_odd` go with `texts`. An odd label is words in a column of codes."""

    texts: list[str]
    words: list[str]
    is_odd: Mask
    is_suspect: Mask


@dataclass(frozen=True)
class Rows:
    """A table's rows. `out` marks those known not to be data, which may end a group of rows."""

    codes: Whole
    amounts: Floats
    has_gaps: Mask
    is_unlabelled: Mask
    out: Mask

    def upside_down(self) -> "Rows":
        return Rows(*(each[::-1] for each in vars(self).values()))


def sums_of_rows_above(rows: Rows, labels: Labels, below_data: bool, progress: Progress) -> Mask:
    """Marks the rows that are totals of the rows above them.

    `below_data` is false when the table has been turned upside down to find totals that stand above
    their rows. Its last row is then often just the busiest item, so it is not suspected.
    """
    families = _families(rows, labels, below_data)
    found = np.zeros(len(rows.codes), dtype=bool)
    # A large family is judged by its first members, before all of it is added up.
    for key, members in list(families.items()):
        if len(members) > _MEMBERS_TRIED and not _may_be_sums(rows, labels, members):
            del families[key]
    # A row that adds up by chance spoils the sums after it, so those get a second try without it.
    for _ in range(2):
        runs = _runs(rows, labels, sorted(n for each in families.values() for n in each), progress)
        doubtful = [
            key
            for key, members in families.items()
            if any(n in runs for n in members) and not _convinces(key, members, runs, rows, labels)
        ]
        found[:] = False
        found[list(runs.keys() - {n for key in doubtful for n in families.pop(key)})] = True
        if not doubtful:
            break
    return found


def starred_sums(evidence: Evidence) -> Mask:
    """Marks the starred rows, if they add up the rows above. More stars reach further back."""
    stars = evidence.stars
    if not (stars.any() and evidence.amounts.size):
        return np.zeros(len(evidence.filled), dtype=bool)
    is_starred: Mask = stars > 0
    amounts = np.nan_to_num(evidence.amounts)
    above = np.cumsum(amounts * ~is_starred[:, None], axis=0)
    sums = longer = 0
    for level in np.unique(stars[is_starred]):
        ends = np.flatnonzero(stars >= level)
        own = amounts[ends]
        agrees = (np.abs(np.diff(above[ends], axis=0, prepend=0) - own) < 0.006) & (own != 0)
        is_sum = agrees.any(axis=1) & (stars[ends] == level)
        sums += int(is_sum.sum())
        longer += int((is_sum & (np.diff(ends, prepend=-1) > 2)).sum())
    return is_starred & bool(longer and sums >= _SHARE_THAT_MUST_ADD_UP * is_starred.sum())


def _may_be_sums(rows: Rows, labels: Labels, members: list[int]) -> bool:
    first = members[:_MEMBERS_TRIED]
    top = Rows(*(each[: first[-1] + 1] for each in vars(rows).values()))
    return 2 * len(_runs(top, labels, first, ignore_progress)) > len(first)


def _families(rows: Rows, labels: Labels, below_data: bool) -> dict[tuple[str, str], list[int]]:
    """The rows that might be totals, grouped by the way in which they stand out."""
    families = defaultdict(list)
    is_worded = cache(has_total_word)
    data = np.flatnonzero(~rows.out)
    codes = rows.codes[data]
    for at in np.flatnonzero(labels.is_suspect[codes]).tolist():
        row = int(data[at])
        code = codes[at]
        label = labels.texts[code]
        added = around(label, labels.texts[codes[at - 1]]) if at else None
        if added is not None:
            families["quotes", re.sub(r"\d+", "", added)].append(row)
        elif is_worded(label):
            families["worded", label].append(row)
        elif labels.words[code] and rows.has_gaps[row]:
            is_grand = at == len(data) - 1 and (codes == code).sum() == 1
            families["gaps", label if is_grand else ""].append(row)
        elif labels.is_odd[code]:
            families["odd", labels.words[code]].append(row)
        elif below_data and at == len(data) - 1 and labels.words[code]:
            families["last", ""].append(row)
    return families


def _runs(rows: Rows, labels: Labels, suspects: list[int], progress: Progress) -> dict[int, int]:
    """The suspects that are sums, each with the number of rows that it adds up."""
    if not suspects:
        return {}
    counted = ~rows.out
    values = np.column_stack([counted, np.nan_to_num(rows.amounts) * counted[:, None]])
    if (rows.is_unlabelled & counted).any():  # A total may or may not take these in.
        values = np.column_stack([values, values[:, 1:] * ~rows.is_unlabelled[:, None]])
    above = np.cumsum(values, axis=0) - values
    changes = np.flatnonzero(np.diff(rows.codes, prepend=-1))
    breaks = np.flatnonzero(rows.out).tolist()[::-1]
    runs: dict[int, int] = {}
    taken = np.zeros(values.shape[1])
    starts = [taken]
    last_break = -1
    for count, row in enumerate(suspects):
        if count % 1000 == 0:
            progress(1.0)
        if not values[row, 1:].any():
            continue
        while breaks and breaks[-1] < row:
            last_break = breaks.pop()
            starts.append(above[last_break] - taken)
        # Straight after a total may come one of a higher level, which reaches further back.
        sums = [above[row] - taken - s for s in starts[-50 if last_break == row - 1 else -1 :]]
        sums.append(above[row] - taken)
        if row > last_break + 1 and around(*(labels.texts[rows.codes[n]] for n in (row, row - 1))):
            same_label = changes[np.searchsorted(changes, row - 1, side="right") - 1]
            sums.append(above[row] - above[max(same_label, last_break + 1)])
        table = np.array(sums)
        own = values[row, 1:]
        agrees = ((np.abs(table[:, 1:] - own) < 0.006) & (own != 0)).any(axis=1)
        if agrees.any():
            runs[row] = int(table[agrees, 0].max())
            last_break = row
            starts.append(above[row] - taken)
            taken = taken + values[row]
    return runs


def _convinces(
    key: tuple[str, str], members: list[int], runs: dict[int, int], rows: Rows, labels: Labels
) -> bool:
    lengths = [runs[row] for row in members if row in runs]
    if len(lengths) < _SHARE_THAT_MUST_ADD_UP * len(members):
        return False
    kind = key[0]
    longest = max(lengths)
    if kind == "last":
        return longest >= _ENOUGH_ROWS_FOR_A_SUM_ALONE and longest >= (~rows.out).sum() - len(runs)
    if kind == "worded":
        code = rows.codes[members[0]]
        return longest > 1 or bool(labels.is_odd[code] and rows.has_gaps[members[0]])
    if kind == "quotes" and len(lengths) > 1 and rows.has_gaps[members].all():
        return True
    # An order number or a plant equals the one above it too, so a sum of one row shows little.
    if sum(length > 1 for length in lengths) < _SHARE_OF_LONGER_SUMS * len(members):
        return False
    is_last = bool(rows.out[members[-1] + 1 :].all())
    return kind == "gaps" or len(lengths) > 1 or is_last
