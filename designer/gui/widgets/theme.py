"""Light and dark looks, and icons that follow them."""

from functools import cache

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QIcon, QIconEngine, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from designer.assets import RESOURCES
from designer.drawing.palette import DARK, LIGHT, Palette
from designer.render.qt import FAMILY, prepare_qt

THEMES = {"system": "Follow the &System", "light": "&Light", "dark": "&Dark"}
_Role = QPalette.ColorRole


def colours() -> Palette:
    return DARK if QApplication.palette().window().color().lightness() < 128 else LIGHT


def prepare_look() -> None:
    prepare_qt()
    QApplication.setStyle("Fusion")
    QApplication.setFont(ui_font())


def ui_font(size: int = 12, bold: bool = False) -> QFont:
    font = QFont(FAMILY)
    font.setPixelSize(size)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def apply_theme(name: str) -> None:
    system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    dark = name == "dark" or (name != "light" and system_is_dark)
    shades = DARK if dark else LIGHT
    window, button = ("#262D34", "#353E47") if dark else ("#F1F3F5", "#FAFBFC")
    palette = QPalette(QColor(button), QColor(window))
    for roles, colour in [
        ((_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText), shades["ink"]),
        ((_Role.Base, _Role.ToolTipBase, _Role.HighlightedText), shades["paper"]),
        ((_Role.Highlight, _Role.Link, _Role.Accent), shades["accent"]),
        ((_Role.AlternateBase,), shades["floor"]),
        ((_Role.Midlight,), "#414B55" if dark else "#D3D9DF"),
        ((_Role.PlaceholderText,), shades["muted"]),
        # Two roles that Fusion leaves alone carry the colours of good and bad news.
        ((_Role.LinkVisited,), shades["best"]),
        ((_Role.BrightText,), shades["worse"]),
    ]:
        for role in roles:
            palette.setColor(role, QColor(colour))
    for role in (_Role.WindowText, _Role.Text, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#858F99"))
    if palette != QApplication.palette():
        QApplication.setPalette(palette)
        # Fusion outlines a tick box in a darker shade of the window, which in the dark is none.
        outlined = QPalette(palette)
        outlined.setColor(_Role.Window, QColor("#C4CDD6" if dark else window))
        for kind in ("QCheckBox", "QTreeWidget", "QListWidget"):
            QApplication.setPalette(outlined, kind)  # type: ignore[arg-type]


class _ThemedIcon(QIconEngine):
    def __init__(self, svg: str) -> None:
        super().__init__()
        self._svg = svg

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        colour = "#858F99" if mode == QIcon.Mode.Disabled else colours()["ink"]
        QSvgRenderer(self._svg.replace("currentColor", colour).encode()).render(
            painter, QRectF(rect)
        )

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        pixmap = QPixmap(size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            self.paint(painter, pixmap.rect(), mode, state)
        return pixmap

    def clone(self) -> QIconEngine:
        return _ThemedIcon(self._svg)


@cache
def _svg(name: str) -> str:
    return (RESOURCES / "icons" / f"{name}.svg").read_text("utf-8")


def icon(name: str) -> QIcon:
    return QIcon(_ThemedIcon(_svg(name)))
