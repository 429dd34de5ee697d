"""The flags that say how a history and its location table are read."""

import math
import os
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, get_args

from designer.cli.output import progress_bar
from designer.cli.tables import table_flags
from designer.files.history.history_table import ReadHistory, read_history
from designer.files.history.questions import Question, Unreadable
from designer.files.history.roles import HISTORY_ROLES, TABLE_ROLES
from designer.files.table import Role
from designer.model.errors import InputError
from designer.model.history_reading import (
    MOST_KINDS,
    DateOrder,
    HistoryReading,
    LocationReading,
    Minus,
    TableUnits,
)
from designer.model.typed import parse_number
from designer.plan.floor_plan import FloorPlan

_VALUE_FLAGS = {
    "picks": "kinds of move that are picks",
    "put_aways": "kinds of move that are put-aways",
    "ignored": "kinds of move to leave out",
    "cancelled": "statuses of lines to leave out",
}
# Where a key of the reading is settled by more flags than its own.
_FLAGS_OF_KEY = {
    "picks": ("picks", "put-aways", "ignored"),
    "units": ("units", "scale", "offset"),
    "x": ("x", "y", "point"),
    "y": ("x", "y"),
    "source": ("source", "destination"),
}


def reading_flags(sub: ArgumentParser) -> None:
    table_flags(sub)
    _place_flags(sub, "", HISTORY_ROLES, "the history's")
    sub.add_argument(
        "--dates", choices=get_args(DateOrder), help="day, month or year first (default: guessed)"
    )
    sub.add_argument(
        "--fill-down", choices=["yes", "no"], help="a blank trip is as above (default: guessed)"
    )
    sub.add_argument(
        "--put-aways-alone",
        choices=["yes", "no"],
        help="put-aways with one order's number are each a trip (default: guessed)",
    )
    sub.add_argument(
        "--minus", choices=get_args(Minus), help="a quantity below zero (default: guessed)"
    )
    for key, text in _VALUE_FLAGS.items():
        sub.add_argument(f"--{key.replace('_', '-')}", nargs="+", metavar="VALUE", help=text)
    sub.add_argument("--locations", type=Path, metavar="TABLE", help="codes with their x and y")
    table_flags(sub, "table-")
    _place_flags(sub, "table-", TABLE_ROLES, "the location table's")


def _place_flags(sub: ArgumentParser, prefix: str, roles: tuple[Role, ...], whose: str) -> None:
    for role in roles:
        text = f"{whose} column of the {role.label}, or none (default: guessed)"
        sub.add_argument(f"--{prefix}{role.key}", metavar="COLUMN", help=text)
    size = sub.add_mutually_exclusive_group()
    size.add_argument(
        f"--{prefix}units",
        type=str.lower,
        choices=get_args(TableUnits),
        help=f"of {whose} coordinates (default: guessed)",
    )
    size.add_argument(
        f"--{prefix}scale", type=_scale, metavar="S", help="or the design's units in one of theirs"
    )
    sub.add_argument(
        f"--{prefix}offset", type=_number, nargs=2, metavar=("X", "Y"), help="added after scaling"
    )


def _number(text: str) -> float:
    try:
        number = parse_number(text)
    except InputError as error:
        raise ArgumentTypeError(str(error)) from None
    if not math.isfinite(number):
        raise ArgumentTypeError("is too large")
    return number


def _scale(text: str) -> float:
    if (scale := _number(text)) <= 0:
        raise ArgumentTypeError("must be above zero")
    return scale


def reading_of(options: Namespace, start: HistoryReading | None = None) -> HistoryReading:
    """The `start`, or an empty reading, with whatever the flags say."""
    reading = start or HistoryReading()
    changes = table_changes(options, "", HISTORY_ROLES)
    changes |= {key: value for key in ("dates", "minus") if (value := getattr(options, key))}
    changes |= {key: each[:MOST_KINDS] for key in _VALUE_FLAGS if (each := getattr(options, key))}
    for key in ("fill_down", "put_aways_alone"):
        if answer := getattr(options, key):
            changes[key] = answer == "yes"
    of_table = table_changes(options, "table_", TABLE_ROLES)
    if options.locations:
        of_table["file"] = str(options.locations)
    elif of_table and not reading.locations:
        raise InputError("the --table- flags are for a location table: give it with --locations")
    if of_table:
        changes["locations"] = table = (reading.locations or LocationReading()).changed(of_table)
        # The design's own codes stand in for a saved table, but not for one that a flag asks for.
        if not os.path.exists(table.file):  # noqa: PTH110
            raise InputError(f"{table.file}: no such file (see --locations)")
    return reading.changed(changes)


def table_changes(options: Namespace, prefix: str, roles: tuple[Role, ...]) -> dict[str, Any]:
    keys = {key: key for key in ("sheet", "header_row", "encoding", "units", "scale")}
    keys |= {f"columns.{role.key}": role.key for role in roles}
    given = {key: getattr(options, prefix + flag) for key, flag in keys.items()}
    changes = {key: value for key, value in given.items() if value is not None}
    if "units" in changes:
        changes["scale"] = None
    if getattr(options, f"{prefix}keep_totals"):
        changes["keep_totals"] = True
    if offset := getattr(options, f"{prefix}offset", None):
        changes["offset_x"], changes["offset_y"] = offset
    return changes


def flags_for(key: str) -> str:
    """The flags that set a key of the reading, like "--table-location"."""
    prefix = "--table-" if key.startswith("locations.") else "--"
    name = key.rpartition(".")[2]
    return ", ".join(prefix + flag for flag in _FLAGS_OF_KEY.get(name, [name.replace("_", "-")]))


def read_as_told(path: Path, plan: FloorPlan, reading: HistoryReading) -> ReadHistory:
    with naming_flags(), progress_bar("Reading") as progress:
        return read_history(path, plan, reading, progress)


@contextmanager
def naming_flags() -> Iterator[None]:
    """Errors in reading a table name the flags that mend them."""
    try:
        yield
    except Unreadable as error:
        hint = f" (see {flags_for(error.key)})" if error.key else ""
        raise type(error)(f"{error}{hint}") from None


def question_texts(questions: Sequence[Question]) -> list[str]:
    return [f"{each.text} Settle it with {flags_for(each.key)}." for each in questions]
