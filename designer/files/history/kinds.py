"""Which rows were driven, and whether each is a pick or a put-away."""

import re
from dataclasses import dataclass, field

import numpy as np

from designer.files.history.names import names_in, some_of
from designer.files.history.questions import Answer, Question
from designer.files.history.roles import KIND, QUANTITY, RECEIVED, STATUS
from designer.files.history.words import Meaning, is_done, meaning_of, statuses_not_driven
from designer.files.table import Records, Role
from designer.model.errors import quoted
from designer.model.geometry import Floats, Ints
from designer.model.history_reading import MOST_KINDS, HistoryReading, Minus
from designer.model.units import counted
from designer.work.records import NONE

# A row's direction.
PICK, UNSAID, PUT_AWAY, IGNORED = -1, 0, 1, 2
MEANINGS: dict[Meaning, str] = {"picks": "Picks", "put_aways": "Put-aways", "ignored": "Left out"}
MINUS_NAMES: dict[Minus, str] = {"pick": "A pick", "put-away": "A put-away", "nothing": "Nothing"}
_DIRECTIONS: dict[Meaning | None, int] = {
    "picks": PICK,
    "put_aways": PUT_AWAY,
    "ignored": IGNORED,
    None: UNSAID,
}
# Fewer quantities below zero than this may be corrections in a list of picks.
_SHARE_IN_A_LEDGER = 1 / 3


@dataclass(frozen=True)
class Kind:
    """A value of the kind column. With no `meaning`, each row's places or quantity decide."""

    value: str
    rows: int
    meaning: Meaning | None

    @property
    def is_other_move(self) -> bool:
        """Left out, though its words do not say that nothing was driven, as a count's do."""
        return self.meaning == "ignored" and meaning_of(self.value) != "ignored"


@dataclass(eq=False)
class Directions:
    """`of_rows` holds each row's direction. `reading` has gained what was settled on the way."""

    of_rows: Ints
    reading: HistoryReading
    kinds: list[Kind] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)


def leave_out_undriven(records: Records, reading: HistoryReading) -> HistoryReading:
    """Leaves out cancelled lines and those of no quantity. Returns the reading with the former."""
    status, values = names_in(records, STATUS)
    is_flag = STATUS.rank(records.heading(STATUS) or "") == 0
    given = {value.casefold() for value in reading.cancelled}
    by_words = set(statuses_not_driven(values, is_flag))
    is_out = np.array([*(v in by_words or v.casefold() in given for v in values), False])
    if found := [values[each] for each in np.flatnonzero(is_out)]:
        records.warnings.append(
            f"Lines with {some_of(found)} under {quoted(records.heading(STATUS))} were not driven, "
            "and are left out."
        )
        records.leave_out(is_out[status], "cancelled")
    elif len(values) > 1 and not (given or any(map(is_done, values))):
        records.warnings.append(
            f"{quoted(records.heading(STATUS))} has {some_of(values)}. None of them says "
            "cancelled, so all lines count."
        )
    signs = np.column_stack([_signs(records, role) for role in (QUANTITY, RECEIVED)])
    is_nil = (signs == 0).any(axis=1) & ~np.nan_to_num(signs).any(axis=1)
    # A lone column of receipts, or one that is never filled in, says nothing about the picks.
    if QUANTITY in records.columns and is_nil.any() and not is_nil.all():
        records.warnings.append(
            f"Nothing was moved in {counted(int(is_nil.sum()), 'row')}, by "
            f"{quoted(records.heading(QUANTITY))}. Such rows are left out."
        )
        records.leave_out(is_nil, "no quantity")
    cancelled = tuple(dict.fromkeys([*reading.cancelled, *found]))[:MOST_KINDS]
    return reading.changed({"cancelled": cancelled})


def _signs(records: Records, role: Role) -> Floats:
    """-1, 0 or 1 for each row, and NaN where there is no number. "3 EA" and "3-" are numbers."""

    def sign(text: str) -> float:
        if not re.search(r"\d", text):
            return np.nan
        if not re.search(r"[1-9]", text):
            return 0
        return -1 if re.search(r"^[-−–(]|\d ?-(?!\w)", text) else 1

    which, texts = names_in(records, role)
    signs: Floats = np.array([*map(sign, texts), np.nan])[which]
    return signs


def directions_of(records: Records, reading: HistoryReading, by_places: Ints | None) -> Directions:
    """`by_places` is the direction that each row's source and destination show, if it has them.

    That comes first, then the kind's words, and then the quantity's sign.
    """
    which, values = names_in(records, KIND)
    given = {value.casefold(): key for key in MEANINGS for value in getattr(reading, key)}
    meanings = [given.get(value.casefold()) or meaning_of(value) for value in values]

    def by_words() -> Ints:
        words: Ints = np.array([*(_DIRECTIONS[each] for each in meanings), UNSAID])[which]
        return words

    found = Directions(by_words(), reading)
    if by_places is not None:
        is_shown = (by_places != UNSAID) & (found.of_rows != IGNORED)
        found.of_rows = np.where(is_shown, by_places, found.of_rows)
    else:
        if (
            is_open := (found.of_rows == UNSAID) & ((which == NONE) | ("picks" not in meanings))
        ).any():
            found.of_rows[is_open] = _by_quantity(records, found)[is_open]
        is_unsaid = found.of_rows == UNSAID
        if unknown := np.unique(which[is_unsaid & (which != NONE)]).tolist():
            taken: Meaning = "ignored" if "picks" in meanings else "picks"
            found.questions.append(
                _about_kinds(records, reading, [values[n] for n in unknown], taken)
            )
            for each in unknown:
                meanings[each] = taken
            found.of_rows[is_unsaid] = by_words()[is_unsaid]
    counts = np.bincount(which[which != NONE], minlength=len(values)).tolist()
    found.kinds = sorted(map(Kind, values, counts, meanings), key=lambda kind: -kind.rows)
    for key in MEANINGS:
        own = [kind.value for kind in found.kinds if kind.meaning == key]
        listed = tuple(dict.fromkeys([*getattr(reading, key), *own]))[:MOST_KINDS]
        found.reading = found.reading.changed({key: listed})
    asked = {
        value
        for question in found.questions
        for value in question.answers[0].changes.get("ignored", ())
    }
    if others := [k.value for k in found.kinds if k.meaning == "ignored" and k.value not in asked]:
        records.warnings.append(
            f"Moves that are neither picks nor put-aways are left out: {some_of(others)}."
        )
    return found


def _about_kinds(
    records: Records, reading: HistoryReading, values: list[str], taken: Meaning
) -> Question:
    heading = quoted(records.heading(KIND))
    text = (
        f"No row of {heading} says pick, so these are taken as picks: {some_of(values)}."
        if taken == "picks"
        else f"These values of {heading} say neither pick nor put-away, so their rows are left "
        f"out: {some_of(values)}."
    )
    answers = [
        Answer(MEANINGS[key], {key: (*getattr(reading, key), *values)[:MOST_KINDS]})
        for key in sorted(MEANINGS, key=lambda key: key != taken)
    ]
    return Question("picks", text, answers)


def _by_quantity(records: Records, found: Directions) -> Ints:
    """A stock ledger has two columns of quantities, or one with signs."""
    signs = np.nan_to_num(_signs(records, QUANTITY)).astype(np.intp)
    received = np.nan_to_num(_signs(records, RECEIVED)) != 0
    if QUANTITY in records.columns and (received & (signs == 0)).any():
        return np.where(signs != 0, PICK, np.where(received, PUT_AWAY, UNSAID))
    minus = found.reading.minus
    if minus is None and (signs < 0).any() and (signs > 0).any():
        heading = quoted(records.heading(QUANTITY))
        if (signs < 0).mean() >= _SHARE_IN_A_LEDGER:
            minus = "pick"
            records.warnings.append(
                f"{heading} has both signs. Rows below zero are taken as picks, and the others as "
                "put-aways."
            )
        else:
            minus = "nothing"
            text = (
                f"{heading} has both signs, but is below zero in only "
                f"{counted(int((signs < 0).sum()), 'row')}. The sign was taken to mean nothing."
            )
            answers = [
                Answer("It means nothing", {"minus": "nothing"}),
                Answer("Minus is a pick", {"minus": "pick"}),
                Answer("Minus is a put-away", {"minus": "put-away"}),
            ]
            found.questions.append(Question("minus", text, answers))
        found.reading = found.reading.changed({"minus": minus})
    return signs * {"pick": 1, "put-away": -1, "nothing": 0}[minus or "nothing"]
