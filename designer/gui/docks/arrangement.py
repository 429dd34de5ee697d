"""The window's four docks, and how they share its room."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QApplication, QDockWidget, QMainWindow, QWidget

from designer.gui.docks.plot_and_advice import PlotAndAdvice
from designer.gui.docks.results import Results
from designer.gui.panels.tabs import Panels
from designer.gui.widgets.basics import height_wanted, scrolling
from designer.gui.widgets.dock_title import DockTitle

_Area = Qt.DockWidgetArea
_AREAS = {
    "Parameters": _Area.LeftDockWidgetArea,
    "Results": _Area.RightDockWidgetArea,
    "Plot and Advice": _Area.RightDockWidgetArea,
    "Panels": _Area.BottomDockWidgetArea,
}
_LARGE_WINDOW = 1600
_WIDTHS, _LARGE_WIDTHS = (252, 286), (290, 370)
# The panels need this width. Where the canvas has less, they run on under the parameters.
_PANELS_WIDTH = 780
_PANELS_SHARE, _PANELS_HEIGHTS = 0.36, (284, 400)
_LEAST_FOR_PLOT = 190
# In a lower column, the results leave out their small print while advice comes first.
_ROOM_FOR_ADVICE_AND_SMALL_PRINT = 600


class Docks(dict[str, QDockWidget]):
    """By name. The results take the height that they need, and leave the rest to the plot."""

    def __init__(
        self, window: QMainWindow, results: Results, lower: PlotAndAdvice, panels: Panels
    ) -> None:
        super().__init__({name: QDockWidget(name, window) for name in _AREAS})
        self._window, self._results, self._panels = window, results, panels
        self._hidden: list[QDockWidget] = []
        self._fitted_to: object = None
        self._favours_advice = False
        for name, dock in self.items():
            dock.setObjectName(name)
            heading = lower.heading if name == "Plot and Advice" else None
            dock.setTitleBarWidget(QWidget() if name == "Panels" else DockTitle(dock, heading))
        self["Results"].setWidget(scrolling(results, 276))
        self["Plot and Advice"].setWidget(lower)
        self["Panels"].setWidget(panels)
        window.setCorner(Qt.Corner.BottomRightCorner, _Area.RightDockWidgetArea)
        panels.opened.connect(self._fit_panels)
        self._watch = _Watch(window, results)
        self._watch.timeout.connect(self._follow_sizes)

    def reset(self) -> None:
        window = self._window
        self._panels.set_open(False)
        for name, dock in self.items():
            dock.setFloating(False)
            window.addDockWidget(_AREAS[name], dock)
            dock.show()
        left, right = _LARGE_WIDTHS if window.width() >= _LARGE_WINDOW else _WIDTHS
        for name, width in [("Parameters", left), ("Results", right), ("Plot and Advice", right)]:
            window.resizeDocks([self[name]], [width], Qt.Orientation.Horizontal)
        self._place_corner()
        self._fitted_to = None
        self._watch.start()

    def toggle(self) -> None:
        shown = [dock for dock in self.values() if not dock.isHidden()]
        for dock in shown or self._hidden or self.values():
            dock.setVisible(not shown)
        self._hidden = shown

    def favour_advice(self, is_favoured: bool) -> None:
        self._favours_advice = is_favoured
        self.fit_results()

    def _follow_sizes(self) -> None:
        if QApplication.mouseButtons() != Qt.MouseButton.NoButton:  # Nothing jumps in mid-drag.
            self._watch.start(100)
            return
        self._watch.setInterval(0)
        self._place_corner()
        self.fit_results()

    def fit_results(self) -> None:
        """Only when their contents or the room change, so that a dragged divider stays put."""
        upper, lower = self["Results"], self["Plot and Advice"]
        share_a_column = upper.isVisible() and lower.isVisible() and upper.x() == lower.x()
        room = upper.height() + lower.height()
        is_cramped = share_a_column and room < _ROOM_FOR_ADVICE_AND_SMALL_PRINT
        self._results.basis.setHidden(self._favours_advice and is_cramped)
        if not share_a_column:
            return
        wanted = height_wanted(self._results, upper.width()) + upper.titleBarWidget().height()
        if (wanted, room) != self._fitted_to:
            self._fitted_to = wanted, room
            height = min(wanted, room - _LEAST_FOR_PLOT)
            self._window.resizeDocks(
                [upper, lower], [height, room - height], Qt.Orientation.Vertical
            )

    def _place_corner(self) -> None:
        sides = sum(self[name].width() for name in ("Parameters", "Results"))
        is_cramped = self._panels.is_open and self._window.width() - sides < _PANELS_WIDTH
        owner = _Area.BottomDockWidgetArea if is_cramped else _Area.LeftDockWidgetArea
        if self._window.corner(Qt.Corner.BottomLeftCorner) != owner:
            self._window.setCorner(Qt.Corner.BottomLeftCorner, owner)

    def _fit_panels(self, is_open: bool) -> None:
        self._place_corner()
        least, most = _PANELS_HEIGHTS
        opened = min(max(round(_PANELS_SHARE * self._window.height()), least), most)
        height = opened if is_open else self._panels.bar_size.height()
        resize = partial(
            self._window.resizeDocks, [self["Panels"]], [height], Qt.Orientation.Vertical
        )
        resize()
        QTimer.singleShot(0, self._window, resize)  # Again, once others have made room.


class _Watch(QTimer):
    """Times out once, soon after a widget is resized or its contents need another size."""

    def __init__(self, window: QWidget, results: QWidget) -> None:
        super().__init__(window, singleShot=True, interval=0)
        results.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.LayoutRequest, QEvent.Type.Resize):
            self.start()
        return False
