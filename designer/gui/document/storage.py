"""Where settings and autosaves are kept."""

from PySide6.QtCore import QSettings

from designer.gui.error_log import home

__all__ = ["home", "settings"]


def settings() -> QSettings:
    return QSettings(str(home() / "settings.ini"), QSettings.Format.IniFormat)
