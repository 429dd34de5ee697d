"""The Qt application and the shipped font, with or without a display."""

import os
import threading
from functools import cache

from PySide6.QtGui import QFont, QFontDatabase, QFontMetricsF, QGuiApplication

from designer.assets import RESOURCES

FAMILY = "Inter"
# Text is set this large and scaled down, so that its width is the same on every device.
EM = 100
_local = threading.local()


@cache  # Qt needs one application, kept alive, and each font registered once.
def prepare_qt() -> QGuiApplication:
    application = QGuiApplication.instance()
    if not isinstance(application, QGuiApplication):
        # Windows and macOS always have a display, and only their own plugins find system fonts.
        headless = os.name == "posix" and os.uname().sysname != "Darwin"
        options = ["-platform", "offscreen"] if headless else []
        application = QGuiApplication(["aisle-designer", *options])
    for file in sorted((RESOURCES / "fonts").glob("*.otf")):
        QFontDatabase.addApplicationFont(str(file))
    return application


def drawing_font(bold: bool) -> tuple[QFont, QFontMetricsF]:
    """Each thread has its own, because Qt's fonts are not safe to share."""
    fonts: dict[bool, tuple[QFont, QFontMetricsF]] = vars(_local).setdefault("fonts", {})
    if bold not in fonts:
        fonts[bold] = _new_font(bold)
    return fonts[bold]


def _new_font(bold: bool) -> tuple[QFont, QFontMetricsF]:
    prepare_qt()
    font = QFont(FAMILY)
    font.setPixelSize(EM)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # Substituted glyphs have no character of their own, so a PDF could not be searched for them.
    for feature in ("calt", "liga"):
        font.setFeature(QFont.Tag(feature), 0)
    return font, QFontMetricsF(font)


def measured(text: str, size: float, bold: bool = False) -> float:
    """The width of a line of text, in dots."""
    return drawing_font(bold)[1].horizontalAdvance(text) * size / EM
