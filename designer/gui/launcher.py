"""The way in from a desktop icon. With no terminal to read, a bad file is told in a dialog."""

import sys
from pathlib import Path

from designer.gui.preflight import window_problem


def main() -> int:
    if problem := window_problem():
        sys.exit(f"aisle-designer: {problem}")
    from designer.gui.app import create_window, run_window

    window = create_window()
    if len(sys.argv) > 1:
        window.files.open(Path(sys.argv[1]))
    return run_window(window)
