"""Tables, JSON and progress bars."""

import json
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from designer.model.progress import Progress, ignore_progress


def print_json(value: Any) -> None:
    print(json.dumps(value, allow_nan=False))


def print_written(options: Namespace, about: str = "", warnings: Sequence[str] = ()) -> None:
    if options.json:
        print_json({"file": str(options.out)} | ({"warnings": warnings} if warnings else {}))
    else:
        print(f"Wrote {options.out}{about}", *warnings, sep="\n")


def print_table(rows: Sequence[Sequence[str]], left: Sequence[int] = (0,)) -> None:
    """Columns in `left` are text; the rest are numbers, set to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.ljust(width) if column in left else cell.rjust(width)
            for column, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        print("  ".join(cells).rstrip())


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """A bar on standard error, only when that is a terminal."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield ignore_progress
        return
    from rich.console import Console
    from rich.progress import Progress as Bar

    with Bar(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(label, total=1)
        yield lambda share: bar.update(task, completed=share)
