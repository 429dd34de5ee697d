"""Leaves out totals, group headings and footers."""

import re
from dataclasses import replace

import numpy as np

from designer.files.table import wording
from designer.files.table.cells import is_nothing, is_numeric
from designer.files.table.records import Cells, Mask, Records
from designer.files.table.totals import Evidence, Labels, Rows, starred_sums, sums_of_rows_above
from designer.model.errors import quoted
from designer.model.progress import Progress

_MOST_FOOTER_ROWS = 10
HEADING = "heading or note"
_TOTAL = "total"
_FOOTER = "footer"


def leave_out_what_is_not_data(records: Records, evidence: Evidence, progress: Progress) -> None:
    usual = int(np.percentile(evidence.filled, 75, method="higher"))
    is_lone = (evidence.filled == 1) & (usual > 1)
    for role, column in records.cells.items():
        if role.is_numeric:  # A lone number is a row with something missing, not a heading.
            is_lone &= ~np.array(list(map(is_numeric, column.texts)))[column.codes]
    key = next((role for role in records.columns if role.holds == "code"), None)
    if key is None:
        found = {_TOTAL: evidence.starts_as_total | starred_sums(evidence), HEADING: is_lone}
    else:
        found = _by_label(records, records.cells[key], evidence, is_lone, usual, progress)
    kept = np.ones(len(records.lines), dtype=bool)
    for reason, rows in found.items():
        records.leave_out(rows[kept], reason)
        kept &= ~rows


def _by_label(
    records: Records,
    column: Cells,
    evidence: Evidence,
    is_lone: Mask,
    usual: int,
    progress: Progress,
) -> dict[str, Mask]:
    texts, codes = column.texts, column.codes
    labels = _labels(column)

    def where(flags: list[bool] | Mask) -> Mask:
        return np.array(flags, dtype=bool)[codes]

    is_unlabelled = where(list(map(is_nothing, texts)))
    has_gaps = evidence.filled < usual
    totals = where(list(map(wording.is_plainly_total, texts)))
    # "Total" in another column may be a customer, unless the row is otherwise unlike data.
    is_last = np.arange(len(codes)) == len(codes) - 1
    totals |= evidence.starts_as_total & (has_gaps | is_unlabelled | is_last)
    totals |= starred_sums(evidence)
    is_elsewhere = np.bincount(codes[~is_lone], minlength=len(texts)) > 0
    is_title = where(labels.is_suspect & ~is_elsewhere) | (codes == 0)
    headings = is_lone & (is_title | (usual > 2)) & ~(is_unlabelled & (usual == 2))
    _add_rows_that_quote_a_neighbour(column, labels, totals, headings)
    footers = where(list(map(wording.is_plainly_footer, texts)))
    for row in range(len(codes) - 1, max(len(codes) - _MOST_FOOTER_ROWS, 0), -1):
        if not (totals[row] or headings[row] or footers[row] or is_unlabelled[row]):
            is_remark = texts[codes[row]].endswith(":") or (
                labels.is_odd[codes[row]] and np.isnan(evidence.amounts[row]).any()
            )
            if not is_remark:
                break
            footers[row] = True
    known = totals | headings | footers | (codes == 0)
    rows = Rows(codes, evidence.amounts, has_gaps, is_unlabelled, known)
    if evidence.amounts.size:
        summed = sums_of_rows_above(rows, labels, True, progress)
        turned = replace(rows, out=known | summed).upside_down()
        if (leading := sums_of_rows_above(turned, labels, False, progress)[::-1]).any():
            rows = replace(rows, out=known | summed | leading)
            summed |= leading | sums_of_rows_above(rows, labels, True, progress)
        totals |= summed
        _warn_of_doubts(records, column, evidence, summed, ~(known | summed))
    return {_TOTAL: totals, _FOOTER: footers, HEADING: headings}


def _labels(column: Cells) -> Labels:
    texts = column.texts
    words = ["" if is_nothing(text) else wording.longest_word(text) for text in texts]
    is_wordy = np.array(list(map(bool, words)))
    # Subtotals can be every other row, so words may be just over half and still be the odd ones.
    are_codes = is_wordy[column.codes].mean() < 0.62
    has_space = np.array([" " in text for text in texts])
    return Labels(texts, words, is_wordy & are_codes, is_wordy | has_space)


def _add_rows_that_quote_a_neighbour(
    column: Cells, labels: Labels, totals: Mask, headings: Mask
) -> None:
    """Marks `A100 Total` beside rows of A100 as a total, and `A100 (3)` above as a heading."""
    texts, codes = column.texts, column.codes
    is_telling = [
        suspect and (text.endswith(")") or wording.has_total_word(text))
        for text, suspect in zip(texts, labels.is_suspect, strict=True)
    ]
    for row in np.flatnonzero(np.array(is_telling)[codes]).tolist():
        label = texts[codes[row]]
        before = wording.around(label, texts[codes[row - 1]]) if row else None
        after = wording.around(label, texts[codes[row + 1]]) if row + 1 < len(codes) else None
        if any(
            wording.is_plainly_total((added or "").strip(" -–:()")) for added in (before, after)
        ):
            totals[row] = True
        elif after and (size := re.fullmatch(r"\((\d{1,7})\)", after)):
            group = codes[row + 1 : row + 2 + int(size[1])] == codes[row + 1]
            headings[row] |= group[: int(size[1])].all() and group.sum() == int(size[1])


def _warn_of_doubts(
    records: Records, column: Cells, evidence: Evidence, summed: Mask, kept: Mask
) -> None:
    def named(row: int) -> str:
        return f"Row {records.lines[row]}, {quoted(column.texts[column.codes[row]])},"

    for row in np.flatnonzero(summed).tolist():
        if not wording.has_total_word(column.texts[column.codes[row]]):
            records.warnings.append(f"{named(row)} adds up the rows beside it, so it is left out.")
            break
    if len(data := np.flatnonzero(kept)) > 3:
        last = evidence.amounts[data[-1]]
        rest = np.nansum(evidence.amounts[data[:-1]], axis=0)
        if ((last == rest) & (last != 0)).any():
            records.warnings.append(
                f"{named(data[-1])} equals the sum of the rows above it, but is counted. If it is "
                "a total, delete it."
            )
