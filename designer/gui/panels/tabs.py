"""The row of live panels."""

from PySide6.QtCore import QPoint, Signal
from PySide6.QtWidgets import QTabWidget

from designer.drawing.studies import PAIRING, STUDIES
from designer.gui.document import Document
from designer.gui.panels.compare import ComparePanel
from designer.gui.panels.position import PositionPanel
from designer.gui.panels.simulation import SimulationPanel
from designer.gui.panels.study import StudyPanel
from designer.gui.position_guide import PositionGuide


class Panels(QTabWidget):
    menu_wanted = Signal(object, QPoint)

    def __init__(self, document: Document, guide: PositionGuide) -> None:
        super().__init__()
        self.setDocumentMode(True)
        self.position = PositionPanel(document, guide)
        self.studies = {study.name: StudyPanel(document, study) for study in [*STUDIES, PAIRING]}
        self.simulation, self.compare = SimulationPanel(document), ComparePanel(document)
        self.addTab(self.position, "Cross aisle")
        for name, panel in self.studies.items():
            self.addTab(panel, name)
            panel.menu_wanted.connect(self.menu_wanted)
        self.insertTab(self.count() - 1, self.simulation, "Simulation")
        self.addTab(self.compare, "Compare")
        for view in (self.position.view, *self.simulation.views):
            view.menu_wanted.connect(self.menu_wanted)
