"""How is this computed? The paper's equations with the design's own numbers."""

from html import escape

from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from designer.advice.equations import working_for
from designer.gui.widgets import button, column, row
from designer.model.layout import Layout
from designer.model.units import SYMBOLS, plain

_METHOD = (
    "Every result is an exact average over all pairs of locations, along the shortest route on "
    "the aisles' centre lines. Nothing is sampled."
)


def working_html(layout: Layout) -> str:
    working = working_for(layout)
    if not working:
        return (
            f"<p>{_METHOD}</p><p>Short equations exist only for the three layouts of Pohl, Meller "
            "and Gue, with one central P&amp;D point and random storage. This design is not one of "
            "them. Press Verify to check its numbers by simulation.</p>"
        )
    unit = SYMBOLS[layout.units]
    symbols = "".join(
        f"<tr><td><b>{symbol}</b> = {plain(value, 4)} {unit * (symbol in 'Lav')}&nbsp;&nbsp;</td>"
        f"<td>{meaning}</td></tr>"
        for symbol, meaning, value in working.symbols
    )
    equations = "".join(
        f"<h4>{equation.name}</h4><p style='margin-left:16px'>{escape(equation.symbols)}<br>"
        f"= {escape(equation.numbers)}<br>= <b>{plain(equation.result)} {unit}</b></p>"
        for equation in working.equations
    )
    return (
        f"<p>{_METHOD} This design is Layout {working.preset} of Pohl, Meller and Gue, so the "
        f"average can be written out.</p><table cellpadding=1>{symbols}</table>{equations}"
    )


class WorkingDialog(QDialog):
    def __init__(self, layout: Layout, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("How Is This Computed?")
        self.page = QTextBrowser()
        self.page.document().setDocumentMargin(14)
        self.page.setHtml(working_html(layout))
        self.setLayout(column(self.page, row(None, button("Close", self.reject)), margin=10))
        self.resize(720, 500)
