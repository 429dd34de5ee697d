"""The `aisle-designer` command."""

import errno
import io
import os
import sys
from collections.abc import Sequence
from difflib import get_close_matches
from pathlib import Path

from designer.cores.sharing import use_cores
from designer.gui.launcher import opened_window, run
from designer.model.errors import InputError

COMMANDS = (
    *("new", "evaluate", "simulate", "fleet", "optimize", "advise", "systems"),
    *("distances", "demand", "replay", "import", "export", "report", "figures"),
)


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        if arguments is None:  # Not when called from a user's script.
            use_cores()
        if not words or (words[0] not in COMMANDS and not words[0].startswith("-")):
            return _open_window(words)
        from designer.cli.arguments import build_parser  # The window needs none of the commands.

        options = build_parser().parse_args(words)
        options.run(options)
        if sys.stdout:
            sys.stdout.flush()
    except InputError as error:
        print(f"aisle-designer: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader, such as `head`, has stopped. Redirect, or Python's last flush fails too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        print(f"aisle-designer: the output cannot be written: {error.strerror}", file=sys.stderr)
        return 2
    return 0


def _open_window(words: list[str]) -> int:
    path = Path(words[0]) if words else None
    if path and not path.suffix and not os.path.exists(path):  # noqa: PTH110 - it never raises
        nearest = get_close_matches(words[0].lower(), COMMANDS, n=1)
        hint = f'did you mean "{nearest[0]}"?' if nearest else "see --help"
        raise InputError(f"{words[0]} is neither a command nor a file: {hint}")
    if len(words) > 1:
        raise InputError("the window opens one file at a time: see --help for the commands")
    return run(opened_window(path))
