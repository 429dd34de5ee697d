"""Writing a replayed history: in the report, as a workbook, or as a list for the floor."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from designer.advice.search.comparison import measure_together
from designer.export.listings_workbook import listings_workbook
from designer.export.report_pdf import report_pages
from designer.export.writers import pdf_bytes
from designer.files.safe_write import write_atomically
from designer.model.layout import Layout
from designer.model.progress import Progress, part_of
from designer.work import listings
from designer.work.findings import findings_of, with_pinned
from designer.work.listings import Column, Listing
from designer.work.replay import Replay
from designer.work.reslotting import reslotting
from designer.work.routing import ROUTINGS


def export_history(
    done: Replay, layouts: Sequence[Layout], moves: int, path: Path, progress: Progress
) -> None:
    """Writes a workbook, or for .pdf the first layout's report with pages on the history."""
    found = findings_of(done, with_pinned(*layouts), moves, part_of(progress, 0, 2))
    progress = part_of(progress, 1, 2)
    if path.suffix.lower() == ".pdf":
        content = pdf_bytes(report_pages(measure_together(layouts, progress), progress, found))
    else:
        compared = [found.designs, found.routings, found.batches, _with_ticks(found.moves)]
        details = [make(done) for make in (listings.days, listings.locations, listings.aisles)]
        details += [listings.trips(done), listings.unmatched(done.matched)]
        content = listings_workbook([_summary(done), *compared, *details], progress)
    progress(1.0)
    write_atomically(path, content)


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
        *listings.headline(done),
        *(("Warning", text) for text in (matched.unmatched_text(), *matched.warnings) if text),
    ]
    return Listing.of("Summary", [Column("Figure"), Column("Value")], rows)
