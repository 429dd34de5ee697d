"""What Calibrate offers besides a known length: the file's own scale, or a second length."""

import math

from PySide6.QtCore import QSizeF
from PySide6.QtGui import QPageSize
from PySide6.QtWidgets import QCheckBox, QLineEdit

from designer.editing.calibration import read_scale, with_file_scale
from designer.files.underlay.tracing import Tracing
from designer.gui.canvas.canvas import Canvas
from designer.gui.canvas.measuring_tools import CalibrateTool
from designer.gui.canvas.tool_card import ToolCard
from designer.gui.widgets.basics import Choice, Label, button, column, holder, row
from designer.model.errors import InputError
from designer.model.typed import INCH, METRES_IN
from designer.model.units import plain, size_text

_UNITS = {"mm": "Millimetres", "cm": "Centimetres", "m": "Metres", "in": "Inches", "ft": "Feet"}
_METRES_A_POINT = INCH / 72
_SMALLEST_METRES, _USUAL_METRES, _LARGEST_METRES = 5, 80, 5000  # Of a plan's longer side.


class CalibrateCard(ToolCard):
    def __init__(self, canvas: Canvas, tool: CalibrateTool) -> None:
        super().__init__(canvas, tool)
        self._tracing: Tracing | None = None
        self.source, self.result = Label(), Label(tone="muted")
        self.units = Choice({}, "Units of the drawing")
        self.scale = QLineEdit(placeholderText="like 1:200")
        self.scale.setAccessibleName("Scale of the sheet")
        self.scale.setToolTip("As printed on the sheet, like 1:200 or 1/8\" = 1'")
        self.scale.setFixedWidth(84)
        self.use = button(
            "Use", self.accept, "Size the underlay from this, with no length to click"
        )
        self.stretched = QCheckBox("The plan is stretched")
        self.stretched.setToolTip("Take one length across the sheet and one up it, for two scales")
        self._offer = holder(row(self.source, self.units, self.scale, self.result, None, self.use))
        heading = row(Label("Click both ends of a known length", bold=True), None, self.stretched)
        self.setLayout(column(heading, self._offer, margin=8, gap=4))
        self.scale.textChanged.connect(self._show_result)
        self.stretched.toggled.connect(lambda ticked: setattr(tool, "is_stretched", ticked))
        self.stretched.clicked.connect(canvas.setFocus)

    def offer(self, tracing: Tracing | None) -> None:
        if not (tracing and self._tracing and tracing.size == self._tracing.size):
            self.stretched.setChecked(False)
            self.scale.clear()
        self._tracing = tracing
        self.refresh()

    def refresh(self) -> None:
        tracing = self._tracing
        is_drawing, is_pdf = bool(tracing and tracing.origin), bool(tracing and tracing.is_pdf)
        self._offer.setVisible(is_drawing or is_pdf)
        self.units.setVisible(is_drawing)
        self.scale.setVisible(is_pdf)
        self.result.setVisible(is_pdf)
        if tracing and is_drawing:
            self._offer_units(tracing)
        elif tracing and is_pdf:
            self.source.say(f"Or type the scale of this {_paper_name(tracing)} sheet:")
            self._show_result()
        super().refresh()

    def _offer_units(self, tracing: Tracing) -> None:
        """The file's own are chosen, unless no building could be that size."""
        metres = {unit: max(tracing.size) * METRES_IN[unit] for unit in _UNITS}
        likeliest = min(metres, key=lambda unit: abs(math.log(metres[unit] / _USUAL_METRES)))
        if not (own := tracing.units):
            self.source.say("Or choose units, as the file names none:")
        elif _SMALLEST_METRES <= metres[own] <= _LARGEST_METRES:
            self.source.say("Or take the file's own units:")
            likeliest = own
        else:
            self.source.say(f"Or choose units. The file's {_UNITS[own].lower()} seem wrong:")
        sizes = {unit: self._size_text(tracing, METRES_IN[unit]) for unit in _UNITS}
        self.units.offer({unit: f"{name}: {sizes[unit]}" for unit, name in _UNITS.items()})
        self.units.choose(likeliest)

    def _size_text(self, tracing: Tracing, metres: float) -> str:
        layout = self._canvas.document.committed
        sides = [side * metres / layout.scale.metres for side in tracing.size]
        width, depth = (round(side, 1 if max(sides) > 10 else 2) for side in sides)
        return f"{plain(width, 2)} × {size_text(depth, layout.units)}"

    def _metres_a_unit(self, tracing: Tracing) -> float:
        if tracing.is_pdf:
            return read_scale(self.scale.text()) * _METRES_A_POINT
        return METRES_IN[self.units.value]

    def _show_result(self) -> None:
        if tracing := self._tracing:
            try:
                self.result.say(f"covers {self._size_text(tracing, self._metres_a_unit(tracing))}")
            except InputError:
                self.result.say("")
            self.place()

    def accept(self) -> None:
        if not ((tracing := self._tracing) and self._offer.isVisible()):
            return
        canvas = self._canvas
        design = canvas.document.committed_plan.bounds
        if canvas.document.apply(
            CalibrateTool.step,
            lambda layout: with_file_scale(
                layout, tracing.size, self._metres_a_unit(tracing), tracing.origin, design
            ),
        ):
            canvas.use_tool("select")
            canvas.fit()


def _paper_name(tracing: Tracing) -> str:
    """Like "A1", or else its size."""
    upright = QSizeF(*sorted(tracing.size))
    known = QPageSize.id(upright, QPageSize.Unit.Point, QPageSize.SizeMatchPolicy.FuzzyMatch)
    if known != QPageSize.PageSizeId.Custom:
        return QPageSize.name(known)
    width, height = (round(1000 * side * _METRES_A_POINT) for side in tracing.size)
    return f"{width} × {height} mm"
