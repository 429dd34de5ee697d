"""When the moves in a table were made. It needs no locations, so it needs no site."""

from dataclasses import dataclass
from pathlib import Path

from designer.files.history import kinds
from designer.files.history.guess import Guess
from designer.files.history.move_columns import choose_move_columns, roles_to_fill_down
from designer.files.history.questions import Question, Unreadable
from designer.files.history.roles import HISTORY_ROLES
from designer.files.history.trips import moments_of
from designer.files.table import Records
from designer.files.text import naming
from designer.model.errors import quoted
from designer.model.history_reading import HistoryReading
from designer.model.progress import Progress, ignore_progress
from designer.work.fleet.day import Timetable

_NO_CHOICES = HistoryReading()


@dataclass(frozen=True, eq=False)
class ReadTimes:
    """Each row is one move. Warnings are in `records`."""

    times: Timetable
    records: Records
    questions: list[Question]


def read_times(
    path: Path, reading: HistoryReading = _NO_CHOICES, progress: Progress = ignore_progress
) -> ReadTimes:
    """Raises `InputError` with the file's name, or `Unreadable` if another choice may mend it."""
    with naming(path):
        guess = Guess(path, HISTORY_ROLES, reading, progress)
    with guess.explaining(path):
        guess.take_named()
        choose_move_columns(guess)
        times = None
        if guess.chosen:
            records = guess.records(progress, roles_to_fill_down(guess, reading.fill_down))
            found = kinds.directions_of(records, kinds.leave_out_undriven(records, reading), None)
            records.leave_out(found.of_rows == kinds.IGNORED, "another kind of move")
            moments = moments_of(records, reading.dates)
            times = Timetable.of(moments.day, moments.second)
        if not times:
            known = ", ".join(map(quoted, guess.headings[:30]))
            problem = f"has no moves with a date and a time of day: its columns are {known}"
            raise Unreadable(problem, "columns.date")
    records.warnings += times.warnings
    return ReadTimes(times, records, [*guess.questions, *found.questions, *moments.questions])
