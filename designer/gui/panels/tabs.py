"""The panels under the canvas, in five tabs. They are folded down to the tabs until wanted."""

from enum import Enum
from functools import partial

from PySide6.QtCore import QPoint, QSize, Signal
from PySide6.QtWidgets import QSizePolicy, QStackedWidget, QWidget

from designer.drawing.chart_groups import BREAKDOWN, CHART_GROUPS, PAIRING
from designer.gui.document.state import Document
from designer.gui.panels.chart_group import ChartGroupPanel
from designer.gui.panels.compare import ComparePanel
from designer.gui.panels.simulation import SimulationPanel
from designer.gui.widgets.basics import column, holder, icon_button, row, rule
from designer.gui.widgets.flat_buttons import Pill
from designer.gui.widgets.theme import icon, ui_font

_LEAST_HEIGHT = 120
_CHART_GROUPS = [*CHART_GROUPS, PAIRING]


class Tab(Enum):
    TRAVEL = "Travel"
    LAYOUTS = "Layouts"
    HISTORY = "History"
    FLEET = "Fleet"
    VERIFY = "Verify"


_TIPS = {
    Tab.TRAVEL: "Where the trucks drive, and what pairing and picking tours would save",
    Tab.LAYOUTS: "This design beside others",
    Tab.HISTORY: "The recorded trips, by day, location and aisle",
    Tab.FLEET: "How many trucks the peak needs",
    Tab.VERIFY: "A check of the figures by simulation",
}


class Panels(QWidget):
    """A tab that has several panels shows their names beside the tabs."""

    menu_wanted = Signal(object, QPoint)
    opened = Signal(bool)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.is_open = False
        self.tabs = {tab: Pill(tab.value, partial(self._press, tab), _TIPS[tab]) for tab in Tab}
        for pill in self.tabs.values():
            pill.setFont(ui_font(12, bold=True))
        self.names: dict[QWidget, Pill] = {}
        self._homes: dict[QWidget, Tab] = {}
        self._last_shown: dict[Tab, QWidget] = {}
        self._lay_out()
        self.compare = ComparePanel(document)
        self.add(self.compare, Tab.LAYOUTS, "Compare")
        self.chart_groups = {
            group.name: ChartGroupPanel(document, group) for group in _CHART_GROUPS
        }
        for group in _CHART_GROUPS:
            panel = self.chart_groups[group.name]
            self.add(
                panel, Tab.TRAVEL if group in (BREAKDOWN, PAIRING) else Tab.LAYOUTS, group.name
            )
            panel.menu_wanted.connect(self.menu_wanted)
        self.simulation = SimulationPanel(document)
        self.add(self.simulation, Tab.VERIFY, "Simulation")
        for view in self.simulation.views:
            view.menu_wanted.connect(self.menu_wanted)
        document.settled.connect(self._refresh)
        self._refresh()

    def _lay_out(self) -> None:
        self._stack = QStackedWidget(self)
        self._stack.setMinimumHeight(_LEAST_HEIGHT)
        self._name_row = row(gap=0)
        self._divider = rule(upright=True)
        self._fold = icon_button(
            "folded", "Show or hide the panels", lambda: self.set_open(not self.is_open)
        )
        self._fold.setAutoRaise(True)
        self._bar = holder(
            row(*self.tabs.values(), self._divider, self._name_row, None, self._fold, gap=0)
        )
        self._bar.setContentsMargins(4, 0, 2, 2)
        # The widest panel must not widen the window, least of all while another is shown.
        self._stack.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._bar.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setLayout(column(self._bar, (self._stack, 1), gap=0))

    def add(self, panel: QWidget, tab: Tab, name: str) -> None:
        self._homes[panel] = tab
        self._stack.addWidget(panel)
        self.names[panel] = pill = Pill(name, partial(self.show_panel, panel))
        pill.setFont(ui_font(11))
        self._name_row.addWidget(pill)
        pill.hide()

    @property
    def current(self) -> QWidget:
        return self._stack.currentWidget() or self.compare

    @property
    def bar_size(self) -> QSize:
        return self._bar.sizeHint()

    def tab_of(self, panel: QWidget) -> Tab:
        return self._homes[panel]

    def applies(self, panel: QWidget) -> bool:
        groups = (group for group in _CHART_GROUPS if self.chart_groups[group.name] is panel)
        return all(group.applies_to(self._document.committed) for group in groups)

    def show_panel(self, panel: QWidget) -> None:
        self._last_shown[self._homes[panel]] = panel
        self._stack.setCurrentWidget(panel)
        self.set_open(True)

    def set_open(self, is_open: bool) -> None:
        was_open, self.is_open = self.is_open, is_open
        self._refresh()
        if is_open != was_open:
            self.opened.emit(is_open)

    def _panels_in(self, tab: Tab) -> list[QWidget]:
        return [each for each, home in self._homes.items() if home is tab and self.applies(each)]

    def _press(self, tab: Tab) -> None:
        if self.tabs[tab].isChecked():
            self.set_open(False)
        else:
            panels, last = self._panels_in(tab), self._last_shown.get(tab)
            self.show_panel(last if last and last in panels else panels[0])

    def _refresh(self) -> None:
        for group in _CHART_GROUPS:
            name = group.name_for(self._document.committed)
            self.names[self.chart_groups[group.name]].setText(name)
        shown_tab = self._homes[self.current]
        siblings = self._panels_in(shown_tab)
        if self.current not in siblings:
            self._stack.setCurrentWidget(siblings[0])
        for tab, pill in self.tabs.items():
            pill.setChecked(self.is_open and tab is shown_tab)
        has_choice = self.is_open and len(siblings) > 1
        self._divider.setVisible(has_choice)
        for panel, pill in self.names.items():
            pill.setVisible(has_choice and panel in siblings)
            pill.setChecked(panel is self.current)
        # Hidden, the panels also stop working out their charts.
        self._stack.setVisible(self.is_open)
        self.setMaximumHeight(
            self._stack.maximumHeight() if self.is_open else self.bar_size.height()
        )
        self._fold.setIcon(icon("unfolded" if self.is_open else "folded"))
