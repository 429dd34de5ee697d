"""Which columns give a move's trip, date, kind and the rest, judged by how their values behave."""

import re
from collections import Counter
from itertools import pairwise

from designer.files.history.date_columns import choose_date_and_time
from designer.files.history.guess import Guess
from designer.files.history.questions import Answer, Question
from designer.files.history.roles import (
    DATE,
    DOOR,
    KIND,
    LOCATION,
    QUANTITY,
    RECEIVED,
    SKU,
    STATUS,
    TIME,
    TRIP,
)
from designer.files.history.trip_columns import choose_trip
from designer.files.history.words import is_about_something_else, is_cancelled, is_done, meaning_of
from designer.files.table import Role, likely_columns
from designer.files.table.cells import mostly_numeric
from designer.files.table.roles import plain_heading
from designer.model.errors import quoted

_MOST_WORDS = 40
_LONGEST_CODE = 4
_COUNT = re.compile(
    r"(.* )?(picks|put ?aways|moves|hits|visits|lines|frequency|(pick|line|move) count)( .*)?|count"
)
# So many moves would hardly all be at different places.
_MANY_PLACES = 200
_WAREHOUSE = re.compile(r"(warehouse|whse?|wh|plant|site|facility|lgnum|werks)( (id|no|code))?")


def choose_move_columns(guess: Guess) -> None:
    _choose_status(guess)
    _choose_kind(guess)
    for role in (QUANTITY, RECEIVED):
        numeric = [place for place in guess.headed(role) if mostly_numeric(guess.cells[place])]
        guess.take(role, numeric[:1])
    guess.take(DOOR, guess.best_headed(DOOR, guess.headed(DOOR)))
    _choose_sku(guess)
    choose_date_and_time(guess)
    choose_trip(guess)
    _note_counts(guess)
    for place in guess.free():
        is_warehouse = _WAREHOUSE.fullmatch(plain_heading(guess.headings[place]))
        if is_warehouse and len(set(guess.values(place))) > 1:
            guess.notes.append(
                f"{quoted(guess.headings[place])} has several values, and all their rows were "
                "read. Export one warehouse at a time."
            )


def _note_counts(guess: Guess) -> None:
    """A table of counts has no trips. A heading says so, or no place comes twice."""
    if TRIP in guess.chosen:
        return
    places = guess.cells_of(LOCATION)
    is_list = DATE not in guess.chosen and len(set(places)) == len(places) >= _MANY_PLACES
    for place in [*guess.free(), *guess.chosen.get(QUANTITY, ())]:
        values, heading = guess.values(place), guess.headings[place]
        is_headed = _COUNT.fullmatch(plain_heading(heading))
        is_varied = 1 < len(set(values)) < len(values)
        is_count = (is_headed and set(values) - {"0", "1"}) or (is_list and is_varied)
        if is_count and mostly_numeric(values):
            guess.notes.append(
                f"This looks like a table of counts, and not a history. {quoted(heading)} was "
                "not used: each row counts as one move, so the figures do not show how busy a "
                "location is. Export a row for each move, or import the counts as demand."
            )
            return


def _few_words(guess: Guess, place: int) -> Counter[str]:
    """The column's values with their counts, or none if they are too many to be a vocabulary."""
    counts = Counter(guess.values(place))
    return counts if len(counts) <= _MOST_WORDS else Counter()


def _choose_status(guess: Guess) -> None:
    def has_statuses(place: int) -> bool:
        words = _few_words(guess, place)
        is_headed = guess.rank(STATUS, place) < len(STATUS.names)
        others = [word for word in words if not is_cancelled(word)]
        return len(others) < len(words) and (is_headed or not others or any(map(is_done, others)))

    telling = list(filter(has_statuses, guess.unclaimed(STATUS)))
    guess.take(STATUS, (telling or guess.headed(STATUS))[:1])


def _choose_kind(guess: Guess) -> None:
    """The column that says pick and put-away most plainly, whatever it is called."""

    def merit(place: int) -> tuple[bool, float, int]:
        words = _few_words(guess, place)
        meanings = {word: meaning_of(word, is_headed=False) for word in words}
        share = sum(count for word, count in words.items() if meanings[word]) / (words.total() or 1)
        has_both = {"picks", "put_aways"} <= set(meanings.values())
        return has_both, round(share, 1), -guess.rank(KIND, place)

    headed = guess.headed(KIND)
    others = [n for n in guess.unclaimed() if not is_about_something_else(guess.headings[n])]
    merits = {place: merit(place) for place in [*headed, *others]}
    merits = {place: each for place, each in merits.items() if place in headed or each[1] > 0.5}
    guess.take(KIND, [place for place in merits if merits[place] == max(merits.values())])
    if guess.is_open(KIND):
        _ask_about_coded_kinds(guess, others)


def _ask_about_coded_kinds(guess: Guess, places: list[int]) -> None:
    """Codes like 101 and 601, or GR and GI, may be something else under an unknown heading."""
    for place in places:
        codes = _few_words(guess, place).elements()
        meanings = Counter(
            meaning_of(each) if len(each) <= _LONGEST_CODE else None for each in codes
        )
        if meanings["picks"] and meanings["put_aways"] and meanings[None] < meanings.total() / 2:
            guess.take(KIND, [place])
            name = quoted(guess.headings[place])
            text = f"{name} has the usual codes for picks and put-aways, and was taken as the kind."
            guess.ask(KIND, text, [(place,), ()])
            return


def roles_to_fill_down(guess: Guess, fill_down: bool | None) -> list[Role]:
    """Some exports write an order's own fields on its first line only. The trip leads the rest."""
    parents = [role for role in (TRIP, DATE, TIME, KIND, DOOR, STATUS) if role in guess.chosen]
    if fill_down is not None or not parents or parents[0] not in (TRIP, DATE):
        return parents if fill_down else []
    cells = guess.cells_of(parents[0])
    # Rows that are blank throughout are totals and notes.
    places = [n for role, each in guess.chosen.items() if role not in parents for n in each]
    is_line = [bool(text) for text in guess.joined([n for n in places if _says_where(guess, n)])]
    is_line = is_line or [True] * len(cells)  # A table of times alone says nothing more.
    blanks = [row for row, cell in enumerate(cells) if not cell and is_line[row]]
    if not blanks or not any(cells[: blanks[0]]) or any(a and a == b for a, b in pairwise(cells)):
        return []
    others = (guess.cells_of(role) for role in parents[1:])
    is_shared = any(any(other) and not any(other[row] for row in blanks) for other in others)
    name = quoted(guess.headings[guess.chosen[parents[0]][0]])
    if is_shared or len(blanks) >= sum(is_line) / 4:
        guess.notes.append(f"Where {name} is blank, it was taken from the row above.")
        return parents
    answers = [
        Answer("They stand alone", {"fill_down": False}),
        Answer("Same as the row above", {"fill_down": True}),
    ]
    text = f"A blank {name} could mean the same as the row above. It was not read so."
    guess.questions.append(Question("fill_down", text, answers))
    return []


def _choose_sku(guess: Guess) -> None:
    """An "Item" may be the line's number in its order, which has far fewer values than a SKU."""
    places = [n for n in likely_columns(guess.table, SKU) if n in guess.headed(SKU)]
    values = {place: set(guess.values(place)) for place in places}
    most = max(map(len, values.values()), default=0)

    def is_line_number(place: int) -> bool:
        return 4 * len(values[place]) <= most and all(map(str.isdigit, values[place]))

    guess.take(SKU, sorted(places, key=is_line_number))


def _says_where(guess: Guess, place: int) -> bool:
    return all(place not in guess.chosen.get(role, ()) for role in (SKU, QUANTITY, RECEIVED))
