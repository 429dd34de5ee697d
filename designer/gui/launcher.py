"""The way in to the window. It loads no library until it knows that one is needed."""

import gc
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from designer.cores.sharing import use_cores
from designer.gui.preflight import window_problem
from designer.model.errors import InputError

if TYPE_CHECKING:
    from designer.gui.shell.window import MainWindow


def opened_window(path: Path | None = None) -> "MainWindow":
    """Raises `InputError` if the file or the display will not do."""
    # Loading makes no garbage, and looking for some would take a tenth of the start.
    gc.disable()
    try:
        from designer.files.layout_file import load

        layout = load(path) if path else None
        if problem := window_problem():
            raise InputError(problem)
        from designer.gui.shell.app import create_window

        return create_window(layout, path)
    except InputError:
        gc.enable()
        raise


def run(window: "MainWindow") -> int:
    from designer.gui.shell.app import run_window

    return run_window(window)


def main() -> int:
    """From a desktop icon. With no terminal to read, a bad file is told in a dialog."""
    try:
        use_cores()
        window = opened_window()
    except InputError as error:
        sys.exit(f"aisle-designer: {error}")
    if len(sys.argv) > 1:
        window.files.open(Path(sys.argv[1]))
    return run(window)
