"""Writing a replayed history: in the report, as a workbook, or as a list for the floor."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from designer.export.designs import compared_designs
from designer.export.listings_workbook import listings_workbook
from designer.export.report_pdf import report_pages
from designer.export.writers import pdf_bytes
from designer.files.safe_write import write_atomically
from designer.model.layout import Layout
from designer.model.progress import Progress, holding_at, part_of
from designer.work import listings
from designer.work.findings import findings_of, with_pinned
from designer.work.keeping_history import todays_site, with_history
from designer.work.listings import Column, Listing
from designer.work.replay import Replay
from designer.work.reslotting import reslotting
from designer.work.routing import ROUTINGS


def export_history(
    done: Replay, layouts: Sequence[Layout], moves: int, path: Path, progress: Progress
) -> None:
    """Writes a workbook, or for .pdf the first layout's report with this history as its work.

    `done` is the history replayed on the site where it was recorded.
    """
    write = _report if path.suffix.lower() == ".pdf" else _workbook
    content = write(done, layouts, moves, progress)
    progress(1.0)
    write_atomically(path, content)


def _report(done: Replay, layouts: Sequence[Layout], moves: int, progress: Progress) -> bytes:
    first, *others = layouts
    working = with_history(first, done, done.matched.plan.site, progress=holding_at(progress, 0.0))
    designs = with_pinned(working, *others)
    if working.storage.policy == "today" and todays_site(working) == working:
        del designs[0]  # It is the row "Today".
    found = findings_of(done, designs, moves, part_of(progress, 0, 2))
    progress = part_of(progress, 1, 2)
    return pdf_bytes(report_pages(compared_designs([working, *others], progress), progress, found))


def _workbook(done: Replay, layouts: Sequence[Layout], moves: int, progress: Progress) -> bytes:
    found = findings_of(done, with_pinned(*layouts), moves, part_of(progress, 0, 2))
    compared = [found.designs, found.routings, found.batches, _with_ticks(found.moves)]
    details = [make(done) for make in (listings.days, listings.locations, listings.aisles)]
    details += [listings.trips(done), listings.unmatched(done.matched)]
    return listings_workbook([_summary(done), *compared, *details], part_of(progress, 1, 2))


def export_moves(done: Replay, count: int, path: Path, progress: Progress) -> None:
    moves = listings.moves(done, reslotting(done, count, progress))
    write_atomically(path, listings_workbook([_with_ticks(moves)], progress))


def _with_ticks(moves: Listing) -> Listing:
    columns = [*moves.columns, Column("Done")]
    return replace(moves, columns=columns, row=lambda number: (*moves.row(number), "☐"))


def _summary(done: Replay) -> Listing:
    matched = done.matched
    rows = [
        ("History", matched.history.name),
        ("Site", matched.plan.site.name),
        ("Routing", f"{ROUTINGS[done.routing]}. {done.proof_text}".strip()),
        ("Totals", "For the recorded period, from a full replay. They are not for a year."),
        *listings.headline(done),
        *(("Warning", text) for text in (matched.unmatched_text(), *matched.warnings) if text),
    ]
    return Listing.of("Summary", [Column("Figure"), Column("Value")], rows)
