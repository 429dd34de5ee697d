"""The way in to the window. It loads no library until it knows that one is needed."""

import ctypes
import gc
import os
import sys
import traceback
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from designer.cores.sharing import use_cores
from designer.gui.error_log import log_error, take_crash_trace, tracing_crashes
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
        _stop_pyside_reading_sources()
        from designer.gui.shell.app import create_window

        return create_window(layout, path)
    except InputError:
        gc.enable()
        raise


def _stop_pyside_reading_sources() -> None:
    """PySide6 reads the source of each imported module, for a `__feature__` that we never use.

    That takes a twentieth of the start. A PySide6 that works otherwise is left as it is.
    """
    import_module("PySide6")
    if feature := sys.modules.get("shibokensupport.feature"):
        vars(feature)["_mod_uses_pyside"] = lambda _module: False


def run(window: "MainWindow") -> int:
    from designer.gui.shell.app import run_window

    return run_window(window)


def main() -> int:
    """From a desktop icon. With no terminal to read, whatever goes wrong is told in a dialog."""
    if trace := take_crash_trace():
        _tell(f"Aisle Designer crashed the last time that it started.\n\n{log_error(trace)}")
    try:
        with tracing_crashes():
            use_cores()
            window = opened_window()
            if len(sys.argv) > 1:
                window.files.open(Path(sys.argv[1]))
        return run(window)
    except InputError as error:
        _tell(f"Aisle Designer cannot start: {error}")
    except Exception as error:
        whereabouts = log_error(traceback.format_exc())
        cause = traceback.format_exception_only(error)[-1].strip()[:300]
        _tell(f"Aisle Designer could not start.\n\n{cause}\n\n{whereabouts}")
    return 1


def _tell(text: str) -> None:
    """By every means that is left, since Qt itself may be what failed."""
    if sys.stderr:
        print(text, file=sys.stderr)
    if sys.platform == "win32" and "QT_QPA_PLATFORM" not in os.environ:
        error_icon = 0x10
        ctypes.windll.user32.MessageBoxW(None, text, "Aisle Designer", error_icon)
    elif not window_problem():
        with suppress(Exception):
            from designer.gui.application import application
            from designer.gui.widgets.basics import ask

            application()
            ask(None, text)
