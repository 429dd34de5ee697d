"""The command that replays a history, and its flags."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from designer.cli.history_flags import question_texts, read_as_told, reading_flags, reading_of
from designer.cli.output import print_json, print_table, progress_bar
from designer.files.history.history_table import ReadHistory
from designer.files.history.roles import HISTORY_ROLES, LOCATION, SOURCE, TABLE_ROLES
from designer.files.layout_file import load, save
from designer.files.safe_write import check_writable
from designer.files.text import naming
from designer.gui.preflight import library_problem
from designer.model import edits
from designer.model.describe import one_line
from designer.model.errors import InputError, quoted
from designer.model.layout import Layout
from designer.plan.build import unzoned_plan
from designer.work import listings
from designer.work import replay as replaying
from designer.work.alternatives import alternatives
from designer.work.batching import batching
from designer.work.findings import with_pinned
from designer.work.keeping_history import replayed_on, todays_site, with_history, without_history
from designer.work.listings import Listing
from designer.work.matching import Matched, activity_of, require_lines
from designer.work.replay import Replay, Totals
from designer.work.reslotting import LIST_LENGTHS, MOST_MOVES, reslotting
from designer.work.routing import ROUTINGS

_ROWS_PRINTED = 20
_MOVED_STOCK = (
    "This design has changed since its history was recorded. Codes were looked up on the site as "
    "it was, and the stock then placed in this one. If it has been rebuilt, use --afresh."
)


def replay_flags(sub: ArgumentParser) -> None:
    sub.add_argument("history", type=Path, metavar="HISTORY", help="a CSV or Excel file")
    sub.add_argument("--routing", type=str.lower, choices=list(ROUTINGS))
    sub.add_argument("--rules", action="store_true", help="compare all the routings")
    sub.add_argument("--batching", action="store_true", help="try several orders a trip")
    sub.add_argument(
        "--compare",
        type=Path,
        nargs="*",
        metavar="DESIGN",
        help="replay on FILE's own policy, its pinned designs and these",
    )
    sub.add_argument("--reslot", type=int, metavar="N", help="list the best N moves of SKUs")
    sub.add_argument("--out", type=Path, help="write all of that as .xlsx, or in a .pdf report")
    sub.add_argument("--save", type=Path, metavar="OUT", help="write FILE with this as its work")
    sub.add_argument(
        "--afresh", action="store_true", help="ignore the history that FILE already has"
    )
    sub.add_argument(
        "--save-today", type=Path, metavar="OUT", help='write FILE with the policy "today"'
    )
    reading_flags(sub)


def replay(options: Namespace) -> None:
    """Route every trip of a history of picks and put-aways on a design."""
    if options.reslot is not None and not 0 < options.reslot <= MOST_MOVES:
        raise InputError(f"--reslot must be from 1 to {MOST_MOVES:,}, not {options.reslot}")
    if options.out and options.out.suffix.lower() not in (".xlsx", ".pdf"):
        raise InputError(f"{options.out}: unknown kind of file: end its name in .xlsx or .pdf")
    for path in filter(None, (options.out, options.save, options.save_today)):
        check_writable(path)
    layout = load(options.file)
    layout = without_history(layout) if options.afresh else layout
    others = list(map(load, options.compare or ()))
    with naming(options.file):
        today = todays_site(layout)
        if (plan := unzoned_plan(today)).lacks:
            raise plan.lacks
    saved = layout.history
    read = read_as_told(
        options.history, plan, reading_of(options, saved.reading if saved else None)
    )
    if read.locations:
        codes = {"locations.table": read.locations.codes}
        layout, today = (edits.changed(each, codes) for each in (layout, today))
    records, history = read.records, read.matched.history
    routing = options.routing or (saved.routing if saved else "shortest")
    with naming(options.history):
        with progress_bar("Replaying") as progress:
            done = recorded = replaying.replay(matched_or_explained(read), routing, progress)
            working = layout
            if saved or options.save:
                working = with_history(layout, recorded, today, options.history, read.reading)
            if saved and layout != today:
                done = replayed_on(working, recorded, progress)
        extras = _extras(recorded, [layout, *others], options)
    notes = [*done.matched.warnings, *([_MOVED_STOCK] if done is not recorded else [])]
    if options.save:
        save(working, options.save)
    written = _write(recorded, [layout, *others], options)
    if options.json:
        figures = _figures(done) | {key: value for key, (value, _) in extras.items()}
        figures["as_recorded"] = asdict(recorded.totals)
        table = read.locations and read.locations.records.report(TABLE_ROLES)
        how = {"reading": read.reading.model_dump(exclude_none=True), "location_table": table}
        print_json(figures | records.report(HISTORY_ROLES) | how | {"warnings": notes})
        return
    print(f"{one_line(history.name)} on {one_line(layout.name)}: {ROUTINGS[done.routing]}\n")
    print_table(
        [*listings.headline(recorded), ("Unmatched lines", f"{done.matched.unmatched_lines:,}")]
    )
    if done is not recorded:
        print()
        print_table(
            [(f"{label}, on this design", text) for label, text in listings.headline(done)[2:]]
        )
    for listing in (listings.days(recorded), listings.unmatched(done.matched)):
        if listing.count:
            _print(listing, _ROWS_PRINTED)
    for _, listing in extras.values():
        _print(listing)
    proof = "" if options.rules else done.proof_text  # The table of rules ends with it.
    closing = [proof, records.source_text(), records.left_out_text()]
    if read.locations:
        name = one_line(Path(read.locations.reading.file).name)
        closing.append(f"{name}: {read.locations.records.source_text()}")
    closing += [*notes, *written]
    print("", *filter(None, closing), sep="\n")


def matched_or_explained(read: ReadHistory, last_hint: str = "") -> Matched:
    """With the open questions among its warnings. If nothing matched, it says what was tried."""
    matched = read.matched
    try:
        require_lines(matched)
    except InputError as error:
        hints = [*question_texts(read.questions), *matched.warnings]
        if heading := read.records.heading(LOCATION) or read.records.heading(SOURCE):
            hints.append(f"The history's codes came from {quoted(heading)} (see --location).")
        if read.locations:
            heading = read.locations.records.heading(LOCATION)
            hints.append(f"The table's came from {quoted(heading)} (see --table-location).")
        raise InputError(" ".join([f"{error}.", *hints, last_hint]).strip()) from None
    return replace(matched, warnings=[*question_texts(read.questions), *matched.warnings])


def _figures(done: Replay) -> dict[str, Any]:
    matched = done.matched
    put_aways = int(matched.history.lines.is_put_away.sum())
    return asdict(done.totals) | {
        "units": matched.plan.units,
        "routing": done.routing,
        "trips": len(matched.history.trips),
        "lines": len(matched.history.lines),
        "picks": len(matched.history.lines) - put_aways,
        "put_aways": put_aways,
        "unmatched": matched.unmatched_lines,
        "unmatched_codes": matched.unmatched,
        "unproved_trips": int(done.routed.is_unproved.sum()),
        "days": [{"day": d and d.isoformat()} | asdict(t) for d, t in done.by_day.items()],
        "busiest_locations": done.busiest_places(_ROWS_PRINTED),
        "busiest_aisles": done.busiest_aisles(),
        "trip_distances": done.trip_distances.tolist(),
    }


def _extras(
    done: Replay, layouts: list[Layout], options: Namespace
) -> dict[str, tuple[Any, Listing]]:
    """What the flags ask for, as plain data and as a table."""

    def plain(totals: Totals | str) -> dict[str, Any]:
        return {"problem": totals} if isinstance(totals, str) else asdict(totals)

    extras: dict[str, tuple[Any, Listing]] = {}
    with progress_bar("Comparing") as progress:
        if options.rules:
            results = replaying.by_routing(done, progress)
            data = {routing: plain(totals) for routing, totals in results.items()}
            extras["routings"] = data, listings.routings(done, results)
        if options.batching:
            batched = batching(done, progress)
            extras["batching"] = asdict(batched), listings.batches(batched)
        if options.compare is not None:
            others = alternatives(done, with_pinned(*layouts), progress)
            rows = [{"name": o.name, "policy": o.policy} | plain(o.totals) for o in others]
            extras["designs"] = rows, listings.designs(done, others)
        if options.reslot:
            found = reslotting(done, options.reslot, progress)
            moves = [asdict(move) | {"points": move.points.tolist()} for move in found.moves]
            parts = {"earlier": asdict(found.earlier), "later": asdict(found.later)}
            extras["reslotting"] = parts | {"moves": moves}, listings.moves(done, found)
    return extras


def _write(done: Replay, layouts: list[Layout], options: Namespace) -> list[str]:
    if options.save_today:
        today = {"storage.today": activity_of(done.matched), "storage.policy": "today"}
        save(edits.changed(without_history(layouts[0]), today), options.save_today)
    if options.out:
        if problem := library_problem(for_x11=False):
            raise InputError(problem)
        from designer.export.history import export_history

        with progress_bar("Writing") as progress:
            export_history(done, layouts, options.reslot or LIST_LENGTHS[0], options.out, progress)
    return [f"Wrote {path}" for path in (options.save, options.save_today, options.out) if path]


def _print(listing: Listing, most: int | None = None) -> None:
    columns = listing.columns
    rows = list(listing.texts(most))
    whole = [row for row in rows if len(row) == len(columns)]
    left = [place for place, column in enumerate(columns) if column.digits is None]
    print()
    print_table([[column.heading for column in columns], *whole], left)
    remarks = [f"{row[0]}: {row[-1]}" for row in rows if len(row) < len(columns)]
    more = [f"... and {listing.count - len(rows):,} more"] if listing.count > len(rows) else []
    for text in filter(None, [*remarks, *more, listing.note]):
        print(text)
