"""How the window was left, kept for its next start."""

from collections.abc import Sequence

from PySide6.QtCore import QByteArray

from designer.gui.docks.section import Foldable
from designer.gui.document import storage
from designer.gui.features.view import VIEW_OPTIONS
from designer.gui.widgets.basics import resize_within_screen
from designer.gui.workspace import Workspace

# Raised when the docks are rearranged, so that an older saved arrangement is set aside.
_DOCKS_VERSION = 3
_LARGEST_FIRST_SIZE = 1920, 1200


def restore_settings(window: Workspace, sections: Sequence[Foldable]) -> None:
    settings = storage.settings()
    window.choose_theme(str(settings.value("theme", "system")))
    resize_within_screen(window, *_LARGEST_FIRST_SIZE)
    if isinstance(saved := settings.value("geometry"), QByteArray):
        window.restoreGeometry(saved)
    window.docks.reset()
    if isinstance(saved := settings.value("docks"), QByteArray):
        window.restoreState(saved, _DOCKS_VERSION)
    # Racks are hidden only for a while, to trace. A new start shows them.
    for key in VIEW_OPTIONS.keys() - {"racks"}:
        window.commands[key].setChecked(bool(settings.value(key, window.canvas.options[key], bool)))
    for section in sections:
        if settings.contains(key := f"unfolded/{section.title}"):
            section.choose(bool(settings.value(key, False, bool)))


def save_settings(window: Workspace, sections: Sequence[Foldable]) -> None:
    window.panels.set_open(False)  # As they start, so that the docks are saved in those places.
    values: dict[str, object] = {
        "geometry": window.saveGeometry(),
        "docks": window.saveState(_DOCKS_VERSION),
    }
    values |= window.canvas.options
    values |= {
        f"unfolded/{each.title}": each.chosen for each in sections if each.chosen is not None
    }
    settings = storage.settings()
    for key, value in values.items():
        settings.setValue(key, value)
