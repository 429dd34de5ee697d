"""The `aisle-designer` command."""

import errno
import os
import sys
from collections.abc import Sequence
from difflib import get_close_matches
from pathlib import Path

from designer.cli.streams import complain, drop_unwritten_text, is_closed_pipe, prepare_streams
from designer.cli.wildcards import expand_wildcards, only_match
from designer.cores.sharing import use_cores
from designer.gui.launcher import opened_window, run
from designer.model.errors import InputError

COMMANDS = (
    *("new", "evaluate", "simulate", "fleet", "optimize", "advise", "systems"),
    *("distances", "demand", "replay", "import", "export", "report", "figures"),
)


def main(arguments: Sequence[str] | None = None) -> int:
    is_own_program = arguments is None  # Not when called from a user's script.
    prepare_streams(is_own_program)
    try:
        if is_own_program:
            use_cores()
        return _run(list(sys.argv[1:] if arguments is None else arguments))
    except InputError as error:
        complain(str(error))
        return 2
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        if is_closed_pipe(error):
            return 0
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        complain(f"the output cannot be written: {error.strerror}")
        return 2
    finally:
        drop_unwritten_text()


def _run(words: list[str]) -> int:
    if not words or (words[0] not in COMMANDS and not words[0].startswith("-")):
        return _open_window(words)
    from designer.cli.arguments import build_parser  # The window needs none of the commands.

    options = build_parser().parse_args(words)
    expand_wildcards(options)
    options.run(options)
    if sys.stdout:
        sys.stdout.flush()
    return 0


def _open_window(words: list[str]) -> int:
    path = only_match(Path(words[0])) if words else None
    if path and not path.suffix and not os.path.exists(path):  # noqa: PTH110 - it never raises
        nearest = get_close_matches(words[0].lower(), COMMANDS, n=1)
        hint = f'did you mean "{nearest[0]}"?' if nearest else "see --help"
        raise InputError(f"{words[0]} is neither a command nor a file: {hint}")
    if len(words) > 1:
        raise InputError("the window opens one file at a time: see --help for the commands")
    return run(opened_window(path))
