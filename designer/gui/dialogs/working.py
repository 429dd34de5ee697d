"""How is this computed? The paper's equations with the design's own numbers."""

from html import escape

from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from designer.advice.curves.equations import working_for
from designer.gui.document.state import Document
from designer.gui.widgets.basics import button, column, resize_within_screen, row
from designer.model.describe import storage_text
from designer.model.layout import Layout
from designer.model.terms import DUAL_COMMAND, SINGLE_COMMAND
from designer.model.units import SYMBOLS, plain, size_text
from designer.work.objective import headline_figure, objective_of
from designer.work.workload import Work, basis_text

_METHOD = (
    "Each cycle is an exact average over all pairs of locations, along the shortest route on "
    "the aisles' centre lines. No cycle is sampled."
)


def _headline_html(layout: Layout) -> str:
    if not objective_of(layout).is_of_work:
        return ""
    figure = headline_figure(layout)
    basis = "" if Work.of(layout).is_sampled else escape(basis_text(layout))
    return f"<p><b>{figure.label}.</b> {figure.meaning} {basis}</p>"


def _sample_html(layout: Layout) -> str:
    if not Work.of(layout).is_sampled:
        return ""
    trips = "the history's own trips" if layout.history else "picking tours"
    return (
        f"<p>{escape(basis_text(layout))}</p><p><b>Average trip</b>, and the hours and costs, come "
        f"from a fixed sample of {trips}, routed on this design. During a drag they are estimated "
        "from the single and dual cycles, and marked ≈.</p>"
    )


def _site_html(layout: Layout) -> str:
    floor = (
        "They cross clear floor in straight lines, and go round racks, obstacles and walls."
        if layout.building.open_floor
        else "Open floor is switched off, so they leave the aisles only to reach a door."
    )
    truck = size_text(layout.truck_width, layout.units)
    closing = (
        "Anything that reaches into an aisle closes it."
        if all(each.needs_whole_aisle for each in layout.working_trucks)
        else f"An aisle stays open while a truck {truck} wide can pass what stands in it."
    )
    parts = {
        "Routes": f"Trucks keep to the centre lines of aisles. {floor} {closing} Racks that no "
        "truck can reach are left out, and listed under Checks.",
        "Doors": "A put-away starts at an inbound door and a pick ends at an outbound one, each "
        "chosen in proportion to its traffic weight.",
        "Locations": f"Storage is {escape(storage_text(layout))}.",
        SINGLE_COMMAND.plain: "From a door to one location, and back.",
        DUAL_COMMAND.plain: "From an inbound door to a location, empty to a second location, on to "
        "an outbound door, and back to an inbound one.",
    }
    if len(layout.working_trucks) > 1:
        parts["Kinds of truck"] = (
            "Both locations of a dual cycle belong to one kind. Each figure is the mean of the "
            "kinds, by their shares of the moves."
        )
    return (
        "<p>Each cycle is an exact average over all doors and all pairs of locations, along the "
        "shortest route. No cycle is sampled.</p>"
        + "".join(f"<p><b>{title}.</b> {text}</p>" for title, text in parts.items())
        + "<p>A site has no short equation. Press Verify to check its numbers by simulation.</p>"
    )


def working_html(layout: Layout) -> str:
    if not layout.is_study:
        return _site_html(layout)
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
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("How Is This Computed?")
        self.page = QTextBrowser()
        self.page.setAccessibleName("The working")
        self.page.document().setDocumentMargin(14)
        layout = document.committed
        self.page.setHtml(_headline_html(layout) + _sample_html(layout) + working_html(layout))
        self.setLayout(column(self.page, row(None, button("Close", self.reject)), margin=10))
        resize_within_screen(self, 720, 500)
