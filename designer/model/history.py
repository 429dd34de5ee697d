"""What a design keeps of its history, which is enough to give its figures without the table.

Long columns are held as text, whole numbers with spaces between. A drag copies, compares and sends
the layout many times a second, and text costs nothing for that where a list of numbers would.
"""

import re
from functools import lru_cache
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from designer.model.errors import LayoutError
from designer.model.geometry import Floats, Ints
from designer.model.history_reading import HistoryReading
from designer.model.part import Number, Part, Whole
from designer.model.quantities import MOST_ACTIVE_PLACES, MOST_DOORS

Rule = Literal["s-shape", "return", "midpoint", "largest-gap"]
Routing = Literal["shortest", "listed", Rule]
MOST_SAMPLED_LINES = 20_000
# A share of the space is saved as a whole number of these.
TURNOVER_STEPS = 1000
_WHOLE_NUMBERS = re.compile(r"\s*(-?[0-9]{1,12}(\s+|$))*+")


def column_text(values: ArrayLike) -> str:
    return " ".join(map(str, np.rint(np.asarray(values, dtype=float)).astype(np.int64).tolist()))


@lru_cache(maxsize=32)
def column(text: str) -> Ints:
    """The numbers in a column's text. Nobody may change the result."""
    return np.array(text.split(), dtype=np.intp)


class Places(Part):
    """`x` and `y` are in millimetres, on the site as built. `level` counts from 0."""

    x: str
    y: str
    level: str

    @property
    def metres(self) -> Floats:
        return np.column_stack([column(self.x), column(self.y)]) / 1000


class LocationMoves(Places):
    moves: str


class SampledLines(Places):
    """The lines of a sample of whole trips.

    `put_away` is 1 or 0, and so is `in_rack`, which is 0 for a place known by its coordinates.
    `door` counts from 0 in the history's doors, and is -1 for none.
    `turnover` is how many thousandths of the space have busier stock, judged without hindsight.
    """

    trip: str
    in_rack: str
    put_away: str
    door: str
    turnover: str


class SavedHistory(Part):
    """`trips`, `lines` and `put_aways` count what matched the site, on `days` different dates.

    Where nights run into the next date, those are fewer `working_days`. Otherwise that is 0.
    Of the days worked, `quiet_days` have under a tenth of the usual moves.
    `other_moves`, such as from rack to rack, were left out as neither picks nor put-aways.
    A shift that is not quiet has `shift_lines` on average, or 0 if the dates give that.
    The busiest has `busiest_lines`, or 0 if that is not known, and its own `busiest_hourly`.
    `hourly` has the lines in each hour of the day. `by_turnover` has those that fall in each
    thousandth of the space, busiest stock first. On the site as built, the whole history drives
    `distance_ratio` times as far for each line as the sample, and takes `time_ratio` times as long.
    Its drives from stop to stop add up to `legs_per_line` mean drives between two locations.
    If orders are picked only from the lowest `pick_levels`, stock is ranked and placed apart on
    those and on the reserve levels above. Otherwise that is 0.
    """

    file: str = Field(default="", max_length=4096)
    reading: HistoryReading = HistoryReading()
    routing: Routing = "shortest"
    trips: Whole
    lines: Whole
    put_aways: Whole = 0
    unmatched: Whole = 0
    other_moves: Whole = 0
    days: Whole = 0
    working_days: Whole = 0
    quiet_days: Whole = 0
    first_day: str = Field(default="", max_length=10)
    last_day: str = Field(default="", max_length=10)
    hourly: tuple[Whole, ...] = Field(default=(), max_length=24)
    shift_lines: Number = 0.0
    busiest_lines: Whole = 0
    busiest_hourly: tuple[Whole, ...] = Field(default=(), max_length=24)
    doors: tuple[str, ...] = Field(default=(), max_length=MOST_DOORS)
    distance_ratio: Number = 1.0
    time_ratio: Number = 1.0
    legs_per_line: Number = 0.0
    pick_levels: Whole = 0
    by_turnover: str
    places: LocationMoves
    sample: SampledLines

    @property
    def days_worked(self) -> int:
        """A night shift is in one day, though it spans two dates. 0 if there are no dates."""
        return self.working_days or self.days

    @property
    def lines_a_shift(self) -> float:
        """On a real working day. 0 if the history has no dates."""
        worked = max(self.days_worked - self.quiet_days, 1)
        return self.shift_lines or (self.lines / worked if self.days else 0.0)

    def rescaled(self, factor: float) -> "SavedHistory":
        """For a design whose lengths have been multiplied by this."""
        reading = self.reading.rescaled(factor)
        tables = {"locations": reading.locations and reading.locations.rescaled(factor)}
        return self.model_copy(update={"reading": reading.model_copy(update=tables)})


def check_history(history: SavedHistory) -> None:
    """Raises `LayoutError` if its columns have been damaged."""
    ranges = {
        **dict.fromkeys(("put_away", "in_rack"), (0, 1)),
        "door": (-1, len(history.doors) - 1),
        "turnover": (0, TURNOVER_STEPS - 1),
        "trip": (0, 100_000_000),
        **dict.fromkeys(("level", "moves"), (0, np.inf)),
    }
    tables = {
        "places": (dict(history.places), MOST_ACTIVE_PLACES),
        "sample": (dict(history.sample), MOST_SAMPLED_LINES),
        "by_turnover": ({"moves": history.by_turnover}, TURNOVER_STEPS),
    }
    for table, (texts, most) in tables.items():
        is_sound = all(len(t) < 14 * most and _WHOLE_NUMBERS.fullmatch(t) for t in texts.values())
        columns = {key: column(text) for key, text in texts.items()} if is_sound else {}
        sizes = {len(values) for values in columns.values()}
        is_sound = len(sizes) == 1 and 0 < min(sizes) <= most
        for key in columns.keys() & ranges if is_sound else ():
            least, greatest = ranges[key]
            is_sound &= bool(least <= columns[key].min() and columns[key].max() <= greatest)
        if not is_sound or not columns.get("moves", np.ones(1)).any():
            raise LayoutError(
                f".{table}", "is damaged: delete the [history] tables, and import the history again"
            )
    if not history.put_aways <= history.lines >= history.trips:
        raise LayoutError(".lines", "must be at least as many as the trips, and as the put-aways")
