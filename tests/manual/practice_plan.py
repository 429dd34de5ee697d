"""Draws the L-shaped plan that the tutorial traces, as a client's PDF at 1:400."""

from PySide6.QtCore import QLineF, QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPageLayout, QPageSize, QPainter, QPdfWriter, QPen

from designer.gui.widgets.theme import ui_font
from designer.render.qt import prepare_qt

WALLS = [(0, 0), (100, 0), (100, 40), (54, 40), (54, 70), (0, 70)]
RESERVE, WING, OFFICE = (0, 10, 54, 70), (54, 13, 100, 40), (84, 0, 100, 8)
DOORS = [14 + 4.5 * number for number in range(8)]
SHEET = (-34, -20, 134, 98.8)  # The edges of the A3 page, in the plan's metres.
_DOTS_A_METRE = 25


def _at(x, y):
    return QPointF(x - SHEET[0], SHEET[3] - y) * _DOTS_A_METRE


def _box(left, front, right, back):
    return QRectF(_at(left, back), _at(right, front))


def write_plan(path):
    prepare_qt()
    pdf = QPdfWriter(str(path))
    pdf.setResolution(254)
    a3 = QPageSize(QPageSize.PageSizeId.A3)
    pdf.setPageLayout(QPageLayout(a3, QPageLayout.Orientation.Landscape, QMarginsF()))
    with QPainter(pdf) as painter:
        painter.setFont(ui_font(62))
        painter.setPen(QPen(QColor("black"), 4))
        painter.drawRect(_box(-30, -16, 130, 94.8))
        for side in (0, 4.2):
            for x in (RESERVE[0] + side + 5.4 * aisle for aisle in range(10)):
                painter.drawRect(_box(x, RESERVE[1] + 3.5, x + 1.2, RESERVE[3] - 3.5))
            for y in (WING[1] + side + 5.4 * aisle for aisle in range(5)):
                painter.drawRect(_box(WING[0] + 3.5, y, WING[2] - 3.5, y + 1.2))
        for x in DOORS:
            painter.drawRect(_box(x - 1.5, -1.5, x + 1.5, 0))
        painter.drawRect(_box(*OFFICE))
        painter.drawLines([QLineF(_at(x, -2), _at(x, -10)) for x in (0, 100)])
        painter.drawLine(_at(0, -9), _at(100, -9))
        for text, box in [
            ("Office", OFFICE),
            ("Docks 1 to 8", (14, -6, 46, -2)),
            ("100 m", (40, -9, 70, -5)),
            ("North depot, ground floor\n1:400 at A3", (70, 60, 125, 85)),
        ]:
            painter.drawText(_box(*box), Qt.AlignmentFlag.AlignCenter, text)
        painter.setPen(QPen(QColor("black"), 10))
        painter.drawPolygon([_at(*corner) for corner in WALLS])
