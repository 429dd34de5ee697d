"""The row of panels under the canvas. It is folded down to its tabs until one is wanted."""

from PySide6.QtCore import QPoint, Signal
from PySide6.QtWidgets import QStyle, QStyleOptionTab, QTabBar, QTabWidget

from designer.drawing.chart_groups import CHART_GROUPS, PAIRING
from designer.gui.document.state import Document
from designer.gui.panels.chart_group import ChartGroupPanel
from designer.gui.panels.compare import ComparePanel
from designer.gui.panels.simulation import SimulationPanel
from designer.gui.widgets.basics import icon_button
from designer.gui.widgets.theme import icon, ui_font

_OPEN_HEIGHT = 238
_CHART_GROUPS = [*CHART_GROUPS, PAIRING]


class _Bar(QTabBar):
    """While the panels are folded away, no tab looks chosen."""

    is_folded = False

    def initStyleOption(self, option: QStyleOptionTab, tabIndex: int) -> None:
        super().initStyleOption(option, tabIndex)
        if self.is_folded:
            option.state &= ~QStyle.StateFlag.State_Selected
            option.selectedPosition = QStyleOptionTab.SelectedPosition.NotAdjacent


class Panels(QTabWidget):
    menu_wanted = Signal(object, QPoint)
    height_wanted = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.is_open = True
        self._bar = _Bar()
        self.setTabBar(self._bar)
        self.setDocumentMode(True)
        self.tabBar().setFont(ui_font(10))  # All the tabs then fit a laptop's screen.
        self.chart_groups = {
            group.name: ChartGroupPanel(document, group) for group in _CHART_GROUPS
        }
        self.simulation = SimulationPanel(document)
        self.compare = ComparePanel(document)
        for name, panel in self.chart_groups.items():
            self.addTab(panel, name)
            panel.menu_wanted.connect(self.menu_wanted)
        self.insertTab(self.count() - 1, self.simulation, "Simulation")
        self.addTab(self.compare, "Compare")
        for view in self.simulation.views:
            view.menu_wanted.connect(self.menu_wanted)
        tip = "Show or hide the panels"
        self._fold = icon_button("unfolded", tip, lambda: self.set_open(not self.is_open))
        self._fold.setAutoRaise(True)
        self.setCornerWidget(self._fold)
        self.tabBarClicked.connect(
            lambda tab: self.set_open(not self.is_open or tab != self.currentIndex())
        )
        document.settled.connect(self._hide_what_does_not_apply)
        self._hide_what_does_not_apply()
        self.set_open(False)

    def set_open(self, is_open: bool) -> None:
        if is_open == self.is_open:
            return
        self.is_open = is_open
        bar = self.tabBar().sizeHint().height()
        # Hidden, the panels also stop working out their charts.
        self.simulation.parentWidget().setVisible(is_open)  # type: ignore[union-attr]
        self.setMinimumHeight(0 if is_open else bar)
        self.setMaximumHeight(16_777_215 if is_open else bar)
        self._fold.setIcon(icon("unfolded" if is_open else "folded"))
        self._bar.is_folded = not is_open
        self._bar.update()
        self.height_wanted.emit(_OPEN_HEIGHT if is_open else bar)

    def _hide_what_does_not_apply(self) -> None:
        for group in _CHART_GROUPS:
            tab = self.indexOf(self.chart_groups[group.name])
            applies = group.applies_to(self._document.committed)
            if self.tabText(tab) != (name := group.name_for(self._document.committed)):
                self.setTabText(tab, name)
            if self.isTabVisible(tab) != applies:
                self.setTabVisible(tab, applies)
