"""A history's table: read at an import, and read again for what the design does not keep."""

from dataclasses import dataclass
from pathlib import Path

from designer.model.codes import CodeTable
from designer.model.describe import one_line
from designer.model.errors import InputError
from designer.model.history_reading import HistoryReading
from designer.model.layout import Layout
from designer.model.progress import Progress
from designer.model.quantities import in_screen_words
from designer.plan.build import unzoned_plan
from designer.plan.floor_plan import FloorPlan
from designer.work.keeping_history import built_site, is_record_of
from designer.work.matching import Matched, match
from designer.work.records import History

# If this much more of a new export is unmatched, last time's choices are in doubt.
_MOST_MORE_UNMATCHED = 0.05


class TableChanged(InputError):
    """The table is gone, or no longer holds the history that was saved."""


@dataclass(frozen=True, eq=False)
class ReadTable:
    """All the lines of a `file`. `stamp` is its size and time when they were read.

    `codes` are those of a location table that came with it.
    """

    history: History
    file: Path
    reading: HistoryReading
    stamp: tuple[int, int] | None
    codes: CodeTable | None = None


def stamp_of(file: Path) -> tuple[int, int] | None:
    try:
        status = file.stat()
    except (OSError, ValueError):
        return None
    return status.st_size, status.st_mtime_ns


def usable_plan(site: Layout, progress: Progress) -> FloorPlan:
    if (plan := unzoned_plan(site, progress=progress)).lacks:
        raise InputError(in_screen_words(plan.lacks))
    return plan


def read_again(
    file: Path, reading: HistoryReading, plan: FloorPlan, progress: Progress
) -> tuple[ReadTable, Matched]:
    """By the plan's own codes, since a design keeps those of a location table."""
    from designer.files.history.history_table import read_history

    stamp = stamp_of(file)
    matched = read_history(file, plan, reading.changed({"locations": None}), progress).matched
    return ReadTable(matched.history, file, reading, stamp), matched


def saved_table(
    design: Layout, known: ReadTable | None, progress: Progress
) -> tuple[ReadTable, Matched]:
    """The lines of a design's history, matched to today's site. Raises `TableChanged`."""
    saved = design.history
    assert saved
    plan = usable_plan(built_site(design), progress)
    file = Path(saved.file)
    name = one_line(file.name) or "The table"
    if known:
        table, matched = known, match(known.history, plan)
    elif not stamp_of(file):
        raise TableChanged(f"{name} is no longer in {one_line(str(file.parent))}.")
    else:
        try:
            table, matched = read_again(file, saved.reading, plan, progress)
        except InputError as error:
            cause = str(error).removeprefix(f"{file}: ").rstrip(".")
            raise TableChanged(f"{name} cannot be read as before: it {cause}.") from None
    if not is_record_of(saved, matched):
        raise TableChanged(f"{name} or the site's codes have changed since the import.")
    return table, matched


def next_export(design: Layout, file: Path, progress: Progress) -> ReadTable | None:
    """A new table read like the design's history. None if those choices need another look."""
    from designer.files.history.history_table import read_history

    saved = design.history
    assert saved
    plan, stamp = usable_plan(built_site(design), progress), stamp_of(file)
    try:
        read = read_history(file, plan, saved.reading, progress)
    except InputError:
        return None
    matched = read.matched
    unmatched = matched.unmatched_lines / len(matched.history.lines)
    usual = saved.unmatched / (saved.lines + saved.unmatched)
    if read.questions or not len(matched.lines) or unmatched > usual + _MOST_MORE_UNMATCHED:
        return None
    codes = read.locations.codes if read.locations else None
    return ReadTable(matched.history, file, read.reading, stamp, codes)
