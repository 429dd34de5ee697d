"""A page of shapes, and text fitted into boxes. Pages are measured in dots, y downwards."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from designer.drawing.palette import LIGHT
from designer.drawing.shapes import Lines, Polygons, Shape, Text, line
from designer.export.scales import SHEETS
from designer.model.describe import one_line
from designer.model.geometry import rectangles
from designer.render.painter import Placement, ShapePainter
from designer.render.qt import measured

DOTS_A_MILLIMETRE = 96 / 25.4
LEADING = 1.35


@dataclass(frozen=True)
class Part:
    """Shapes that share one placement on the page."""

    shapes: list[Shape]
    placement: Placement
    clip: QRectF | None = None


@dataclass
class Page:
    width: float
    height: float
    title: str
    parts: list[Part] = field(default_factory=list)

    @staticmethod
    def of(sheet: str, title: str, landscape: bool = False) -> "Page":
        width, height = (side * DOTS_A_MILLIMETRE for side in SHEETS[sheet])
        return Page(height, width, title) if landscape else Page(width, height, title)

    def add(self, shapes: list[Shape], placement: Placement, clip: QRectF | None = None) -> None:
        self.parts.append(Part(shapes, placement, clip))

    def box(self, area: QRectF, fill: str | None = None, stroke: str | None = "ink") -> None:
        outline = rectangles((area.left(), -area.bottom(), area.right(), -area.top()))
        self.add([Polygons(outline, fill, stroke, 0.8)], Placement())

    def rule(self, x: float, y: float, width: float, colour: str = "grid") -> None:
        self.add([Lines(line((0, 0), (width, 0)), colour, 0.8)], Placement(x, y))

    def write(
        self,
        text: str,
        area: QRectF,
        size: float = 11,
        colour: str = "ink",
        bold: bool = False,
        align: float = 0.0,
    ) -> None:
        """Wraps text into an area, shrinking it until it fits. `align` is 0 at left, 1 at right."""
        lines = wrapped(text, area.width(), size, bold)
        while len(lines) * size * LEADING > area.height() + 1e-6 and size > 3:
            size *= 0.94
            lines = wrapped(text, area.width(), size, bold)
        shapes: list[Shape] = [
            Text((0, -(number + 0.5) * size * LEADING), words, size, colour, (align, 0.5), 0, bold)
            for number, words in enumerate(lines)
        ]
        self.add(shapes, Placement(area.left() + align * area.width(), area.top()))

    def paint(self, painter: QPainter, scale: float) -> None:
        """Paints in the light palette, whatever the window's theme."""
        for part in self.parts:
            painter.save()
            painter.scale(scale, scale)
            if part.clip:
                painter.setClipRect(part.clip)
            ShapePainter(painter, LIGHT).paint(part.shapes, part.placement)
            painter.restore()


def side_by_side(area: QRectF, shares: Sequence[float], gap: float = 0.0) -> list[QRectF]:
    """Divides an area into cells from left to right, with widths in proportion to `shares`."""
    cells = []
    left = area.left()
    for share in shares:
        step = (area.width() + gap) * share / sum(shares)
        cells.append(QRectF(left, area.top(), step - gap, area.height()))
        left += step
    return cells


def in_rows(widths: Iterable[float], room: float, row_height: float) -> list[tuple[float, float]]:
    """The (x, y) of each entry of a legend. A new row starts when one is wider than `room`."""
    places = []
    x = y = 0.0
    for width in widths:
        if x and x + width > room:
            x = 0.0
            y += row_height
        places.append((x, y))
        x += width
    return places


def wrapped(text: str, width: float, size: float, bold: bool = False) -> list[str]:
    """Lines break between words, and inside a word only when it is too long for a line."""
    lines: list[str] = []
    for paragraph in text.split("\n"):
        lines.append("")
        for word in one_line(paragraph).split():
            if measured(joined := f"{lines[-1]} {word}".strip(), size, bold) <= width:
                lines[-1] = joined
                continue
            if lines[-1]:
                lines.append("")
            for letter in word:
                if lines[-1] and measured(lines[-1] + letter, size, bold) > width:
                    lines.append("")
                lines[-1] += letter
    return lines
