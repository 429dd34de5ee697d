"""The document and its views, which are what a feature's commands act on."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QDialog, QMainWindow, QSizePolicy, QWidget

from designer.gui.canvas.canvas import Canvas
from designer.gui.canvas.change_layer import ChangeLayer
from designer.gui.canvas.heat_layer import HeatLayer
from designer.gui.canvas.truck import Truck
from designer.gui.canvas.underlay_layer import UnderlayLayer
from designer.gui.dialogs.design_chooser import DesignChooser
from designer.gui.dialogs.rack_views import SectionWindow, ThreeDWindow
from designer.gui.docks.advice import AdviceList
from designer.gui.docks.arrangement import Docks
from designer.gui.docks.plot_and_advice import PlotAndAdvice
from designer.gui.docks.results import Results
from designer.gui.docks.steps import Step
from designer.gui.document import storage
from designer.gui.document.exporter import Exporter
from designer.gui.document.file_keeper import TABLE_FILES, FileKeeper, choose_file, finish_typing
from designer.gui.document.fleet_sizer import FleetSizer
from designer.gui.document.position_guide import PositionGuide
from designer.gui.document.state import Document
from designer.gui.panels.position import LivePlot
from designer.gui.panels.tabs import Panels
from designer.gui.watching.feature import FleetWatch
from designer.gui.widgets.actions import Actions
from designer.gui.widgets.basics import StatusLabel
from designer.gui.widgets.theme import THEMES, apply_theme
from designer.gui.workers import stop_workers
from designer.model.layout import Layout

MakeDialog = Callable[[Document, QWidget], QDialog]


class Workspace(QMainWindow):
    """A window with no menus yet. `commands` is filled when the shell adds them."""

    step_chosen = Signal()

    def __init__(self, layout: Layout, path: Path | None) -> None:
        super().__init__()
        self.document = document = Document(layout, self)
        document.path = path.absolute() if path else None
        self.commands = Actions(self)
        self.files = FileKeeper(document, self)
        self.exporter = Exporter(document, self)
        self.guide = PositionGuide(document)
        self.canvas = Canvas(document, self.guide)
        self.fleet = FleetSizer(document)
        self.heat = HeatLayer(self.canvas, self.fleet)
        self.change = ChangeLayer(self.canvas)
        self.truck = Truck(self.canvas)
        self.watch = FleetWatch(self.canvas, self.fleet)
        self.underlay = UnderlayLayer(self.canvas)
        self.panels = Panels(document)
        self.results = Results(document, self.fleet)
        self.plot = LivePlot(document, self.guide)
        self.section = SectionWindow(document, self.exporter, self)
        self.three_d = ThreeDWindow(document, self.exporter, self)
        self.advice = AdviceList(document)
        self.plot_and_advice = PlotAndAdvice(document, self.plot, self.advice)
        self.docks = Docks(self, self.results, self.plot_and_advice, self.panels)
        self.theme = "system"
        self.step = Step.RACKS
        self._add_status_bar()
        self._connect_views()

    def _add_status_bar(self) -> None:
        self.hint, self.report = StatusLabel(tone="muted"), StatusLabel()
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.statusBar().addWidget(self.hint, 1)
        for widget in (self.report, self.exporter.open_link, self.exporter, self.underlay.activity):
            self.statusBar().addPermanentWidget(widget)
        self.exporter.open_link.hide()
        self.statusBar().setContentsMargins(6, 0, 0, 0)

    def say(self, text: str) -> None:
        """In the status bar, until the design changes."""
        self.report.say(text)
        self.exporter.open_link.hide()

    def _connect_views(self) -> None:
        canvas = self.canvas
        canvas.hinted.connect(self.hint.say)
        self.files.saved.connect(self.hint.say)
        self.files.autosave.failed.connect(canvas.banner.say)
        self.exporter.reported.connect(self.say)
        self.truck.reported.connect(self.say)
        self.document.settled.connect(lambda: self.say(""))  # It was about another design.
        self.truck.playing_changed.connect(self._follow_forklift)
        self.watch.changed.connect(self._follow_watch)
        self.panels.menu_wanted.connect(self.exporter.show_chart_menu)
        self.plot.view.menu_wanted.connect(self.exporter.show_chart_menu)
        self.advice.previewed.connect(
            lambda layout: canvas.show_proposal(layout, self.advice.previewed_name)
        )
        self.change.refused.connect(canvas.banner.say)
        self.results.checks.place_wanted.connect(canvas.point_out)
        self.underlay.troubled.connect(self.results.checks.note_trouble)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system_theme)

    def _follow_forklift(self, playing: bool) -> None:
        if playing:  # The one forklift would be taken for part of the fleet.
            self.watch.close()

    def _follow_watch(self) -> None:
        if self.watch.is_open:
            self.truck.remove()
            self.panels.set_open(False)  # The plan needs the room.
        self.commands.refresh()

    def choose_theme(self, name: str) -> None:
        self.theme = name if name in THEMES else "system"
        self.commands[self.theme].setChecked(True)
        apply_theme(self.theme)
        storage.settings().setValue("theme", self.theme)  # At once, in case of a crash.

    def _follow_system_theme(self) -> None:
        apply_theme(self.theme)

    def show_panel(self, panel: QWidget) -> None:
        self.docks["Panels"].show()
        self.panels.show_panel(panel)

    def go_to(self, step: Step) -> None:
        finish_typing()
        self.step = step
        self.step_chosen.emit()

    def open_dialog(self, make: MakeDialog) -> QDialog:
        """The dialog sees the committed design, with any value that was still being typed."""
        finish_typing()
        self.canvas.use_tool("select")
        dialog = make(self.document, self)
        if isinstance(dialog, DesignChooser):
            dialog.previewed.connect(self.canvas.show_proposal)
            dialog.finished.connect(lambda: self.canvas.show_proposal(None))
        dialog.finished.connect(lambda: stop_workers(dialog))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()
        return dialog

    def choose_table(self, title: str) -> Path | None:
        return choose_file(self, title, TABLE_FILES)
