"""The main window: it puts the parts together and keeps its commands in step with the design."""

from functools import partial
from importlib.metadata import version
from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QPoint, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDockWidget,
    QMainWindow,
    QMenu,
    QSizePolicy,
    QWidget,
)

from designer.gui.canvas.canvas import Canvas
from designer.gui.canvas.heat_layer import HeatLayer
from designer.gui.canvas.truck import Truck
from designer.gui.canvas.underlay_layer import UnderlayLayer
from designer.gui.dialogs.export_drawing import ExportDrawingDialog
from designer.gui.dialogs.rack_views import SectionWindow, ThreeDWindow
from designer.gui.docks.objects import ObjectList
from designer.gui.docks.parameters import Parameters
from designer.gui.docks.results import Results
from designer.gui.docks.section import Foldable
from designer.gui.document import storage
from designer.gui.document.exporter import Exporter
from designer.gui.document.file_keeper import FileKeeper, finish_typing
from designer.gui.document.position_guide import PositionGuide
from designer.gui.document.state import Document
from designer.gui.history.feature import HistoryFeature
from designer.gui.items.blocks import CrossAisle, WholeBlock
from designer.gui.panels.position import LivePlot
from designer.gui.panels.tabs import Panels
from designer.gui.shell import menus
from designer.gui.shell.drawing_menus import NEEDS
from designer.gui.shell.toolbar import Toolbar
from designer.gui.widgets.actions import Actions
from designer.gui.widgets.basics import APP_NAME, Label, ask, column, holder, scrolling
from designer.gui.widgets.theme import THEMES, apply_theme, icon
from designer.gui.workers import stop_workers, workers_giving_way
from designer.model.layout import UNTITLED, Layout
from designer.model.patterns import FANS, fan_of
from designer.model.presets import PRESETS, new_layout, preset_of

_Area = Qt.DockWidgetArea
_DOCKS = {
    "Parameters": (_Area.LeftDockWidgetArea, 252),
    "Results": (_Area.RightDockWidgetArea, 286),
    "Live plot": (_Area.RightDockWidgetArea, 286),
    "Panels": (_Area.BottomDockWidgetArea, 0),
}
_PLOT_HEIGHT = 230
# Raised when the docks are rearranged, so that an older saved arrangement is set aside.
_DOCKS_VERSION = 2


class MainWindow(QMainWindow):
    def __init__(self, layout: Layout | None = None, path: Path | None = None) -> None:
        super().__init__()
        self.document = document = Document(layout or new_layout(), self)
        document.path = path.absolute() if path else None
        self.files = FileKeeper(document, self)
        self.exporter = Exporter(document, self)
        self.guide = PositionGuide(document)
        self.canvas = Canvas(document, self.guide)
        self.heat, self.truck = HeatLayer(self.canvas), Truck(self.canvas)
        self.underlay = UnderlayLayer(self.canvas)
        self.panels, self.results = Panels(document), Results(document)
        self.plot, self.objects = LivePlot(document, self.guide), ObjectList(document)
        self._object_section = Foldable("Objects", self.objects, not document.layout.is_study)
        self._hidden_docks: list[QDockWidget] = []
        self.docks = {name: QDockWidget(name, self) for name in _DOCKS}
        self.section, self.three_d = (
            SectionWindow(document, self.exporter, self),
            ThreeDWindow(document, self.exporter, self),
        )
        self.commands = Actions(self)
        self.history = HistoryFeature(self)
        for menu in menus.menus(self):
            self.menuBar().addMenu(self.commands.menu(menu))
        self.parameters = Parameters(document, self.commands, self.underlay)
        self.addToolBar(Toolbar(self.commands, self))
        self._add_docks()
        self._add_status_bar()
        self._connect()
        self.history.connect_up()
        self.setAcceptDrops(True)
        self.setWindowIcon(icon("aisle-designer"))
        self._restore_settings()
        self.files.remember()
        self._refresh()
        self.canvas.use_tool("select")

    def _add_docks(self) -> None:
        self.setCentralWidget(self.canvas)
        self.setCorner(Qt.Corner.BottomLeftCorner, _Area.LeftDockWidgetArea)
        self.setCorner(Qt.Corner.BottomRightCorner, _Area.RightDockWidgetArea)
        for name, dock in self.docks.items():
            dock.setObjectName(name)
        self._parameter_area = scrolling(self.parameters, 248)
        self.docks["Parameters"].setWidget(
            holder(column(self._object_section, (self._parameter_area, 1), gap=0))
        )
        self._object_section.setContentsMargins(4, 2, 4, 0)
        self.docks["Live plot"].setWidget(self.plot)
        self.docks["Panels"].setTitleBarWidget(QWidget())
        self.docks["Results"].setWidget(scrolling(self.results, 276))
        self.docks["Panels"].setWidget(self.panels)
        self.reset_docks()

    def _add_status_bar(self) -> None:
        self.hint, self.report = Label(tone="muted"), Label()
        self.hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.statusBar().addWidget(self.hint, 1)
        self.statusBar().addPermanentWidget(self.report)
        self.statusBar().addPermanentWidget(self.exporter)
        self.exporter.hide()
        is_loading = not self.underlay.activity.isHidden()
        self.statusBar().addPermanentWidget(self.underlay.activity)
        self.underlay.activity.setVisible(is_loading)
        self.statusBar().setContentsMargins(6, 0, 0, 0)

    def _connect(self) -> None:
        document, canvas = self.document, self.canvas
        for signal in (document.settled, document.selected, document.refused):
            signal.connect(self._refresh)
        document.history.indexChanged.connect(self._refresh)
        document.history.cleanChanged.connect(self._refresh)
        canvas.hinted.connect(self.hint.say)
        canvas.tool_changed.connect(self._show_tool)
        canvas.menu_wanted.connect(self._show_canvas_menu)
        self.exporter.reported.connect(self.report.say)
        self.panels.menu_wanted.connect(self.exporter.show_chart_menu)
        self.plot.view.menu_wanted.connect(self.exporter.show_chart_menu)
        self.panels.height_wanted.connect(partial(self._set_height, "Panels"))
        self.results.advice.previewed.connect(canvas.show_proposal)
        self.results.checks.place_wanted.connect(canvas.point_out)
        document.opened.connect(lambda: self._object_section.unfold(not document.layout.is_study))
        document.selected.connect(self._show_selected_parameters)
        self.underlay.troubled.connect(self.results.checks.note_trouble)
        self.underlay.added.connect(self._set_up_underlay)
        self.files.saved.connect(self.hint.say)
        self.files.autosave.failed.connect(canvas.banner.say)
        self.truck.reported.connect(self.report.say)
        self.truck.playing_changed.connect(self._show_playing)
        self.results.explain.clicked.connect(self.commands["working"].trigger)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system_theme)

    def _refresh(self) -> None:
        document, commands = self.document, self.commands
        history, item, layout = document.history, document.selection, document.committed
        # Qt would take "[*]" in a name for its own placeholder.
        blocks = [layout.blocks[block] for block in document.blocks if block < len(layout.blocks)]
        name = document.path.stem if document.path and layout.name == UNTITLED else layout.name
        name = " ".join(name.split()).replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] – {APP_NAME}")
        self.setWindowModified(document.is_modified)
        commands["undo"].setText(f"&Undo {history.undoText()}".strip())
        commands["redo"].setText(f"&Redo {history.redoText()}".strip())
        for key, enabled in {
            "undo": history.canUndo(),
            "redo": history.canRedo(),
            **{key: len(document.refs) >= least for key, least in NEEDS.items()},
            **dict.fromkeys([*PRESETS, *FANS, "more", "fewer", "take_apart"], blocks),
            "delete": item.removable if item else document.refs,
            "type": item and item.entry(document.layout),
            "add_cross": blocks and not any(map(fan_of, blocks)),
            **dict.fromkeys(
                ["calibrate", "straighten"], layout.underlay and not layout.underlay.locked
            ),
            "even": any(block.cross_aisles.positions for block in blocks),
            "to_best": document.slider and not document.plan.lacks,
            "best": not document.plan.lacks,
            "systems": layout.is_study or layout.doors,
        }.items():
            commands[key].setEnabled(bool(enabled))
        kinds = {preset_of(block) or block.aisles.pattern for block in blocks}
        for kind in (*PRESETS, *FANS):
            commands[kind].setChecked(kinds == {kind})

    def _show_tool(self, name: str) -> None:
        self.commands["select" if name == "paste" else name].setChecked(True)

    def _show_selected_parameters(self) -> None:
        if self.document.items and not (
            self.document.layout.is_study
            or self.parameters.isAncestorOf(self.focusWidget() or self)
        ):
            self._parameter_area.verticalScrollBar().setValue(0)

    def _set_up_underlay(self) -> None:
        self.reveal_parameter("underlay.opacity")
        if not (self.document.layout.is_study or self.document.layout.building.outline):
            self.canvas.use_tool("calibrate")

    def _show_playing(self, playing: bool) -> None:
        self.commands["play"].setChecked(playing)
        self.commands["play"].setIcon(icon("pause" if playing else "play"))

    def _show_canvas_menu(self, at: QPoint) -> None:
        item, menu = self.document.selection, QMenu(self)
        groups = [
            ["type", "cut", "copy", "paste", "array", "delete"],
            ["turn_left", "mirror_x", "lock", "hide"],
            ["take_apart"] if isinstance(item, WholeBlock) else [],
            ["to_best", "even"] if isinstance(item, CrossAisle) else [],
            ["more", "add_cross", "add_door"],
            ["fit"],
        ]
        for keys in groups:
            menu.addActions([self.commands[key] for key in keys if self.commands[key].isEnabled()])
            menu.addSeparator()
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(at)

    def edit_parameter(self, key: str) -> None:
        self.reveal_parameter(key).setFocus(Qt.FocusReason.TabFocusReason)

    def reveal_parameter(self, key: str) -> QWidget:
        self.docks["Parameters"].show()
        section = next(s for s in self.parameters.sections if key in s.controls)
        section.unfold(True)
        # Once the section has been laid out.
        QTimer.singleShot(30, self, lambda: self._parameter_area.ensureWidgetVisible(section))
        return section.controls[key]

    def choose_theme(self, name: str) -> None:
        self._theme = name if name in THEMES else "system"
        self.commands[self._theme].setChecked(True)
        apply_theme(self._theme)

    def _follow_system_theme(self) -> None:
        apply_theme(self._theme)

    def show_panel(self, panel: QWidget) -> None:
        self.docks["Panels"].show()
        self.panels.set_open(True)
        self.panels.setCurrentWidget(panel)

    def run_dialog(self, dialog: QDialog) -> None:
        self.canvas.use_tool("select")
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def export_drawing(self, printing: bool = False) -> None:
        finish_typing()
        self.run_dialog(ExportDrawingDialog(self.document.committed, self.exporter, printing))

    def copy_drawing(self) -> None:
        self.exporter.copy_drawing(self.heat.kind)

    def show_about(self) -> None:
        ask(
            self,
            f"{APP_NAME} {version('aisle-designer')}\n\nExact forklift travel in pallet "
            "warehouses, after Pohl, Meller and Gue's analysis of dual-command operations.",
        )

    def focus_next_area(self) -> None:
        areas = [self.canvas, self.parameters, self.results, self.plot, self.panels]
        areas, focus = [area for area in areas if area.isVisible()], self.focusWidget()
        here = next((n for n, area in enumerate(areas) if focus and area.isAncestorOf(focus)), -1)
        area = areas[(here + 1) % len(areas)]
        candidates = [area, *area.findChildren(QWidget)]
        takes_tab = (w for w in candidates if w.focusPolicy().value & Qt.FocusPolicy.TabFocus.value)
        next((w for w in takes_tab if w.isVisible()), area).setFocus(Qt.FocusReason.TabFocusReason)

    def reset_docks(self) -> None:
        for name, (area, size) in _DOCKS.items():
            dock, below = self.docks[name], area == _Area.BottomDockWidgetArea
            dock.setFloating(False)
            self.addDockWidget(area, dock)
            dock.show()
            if not below:
                self.resizeDocks([dock], [size], Qt.Orientation.Horizontal)
        self.resizeDocks(
            [self.docks["Results"], self.docks["Live plot"]],
            [440, _PLOT_HEIGHT],
            Qt.Orientation.Vertical,
        )
        self.panels.set_open(False)

    def _set_height(self, dock: str, height: int) -> None:
        self.resizeDocks([self.docks[dock]], [height], Qt.Orientation.Vertical)

    def toggle_docks(self) -> None:
        shown = [dock for dock in self.docks.values() if not dock.isHidden()]
        for dock in shown or self._hidden_docks or self.docks.values():
            dock.setVisible(not shown)
        self._hidden_docks = shown

    def _restore_settings(self) -> None:
        settings = storage.settings()
        self.choose_theme(str(settings.value("theme", "system")))
        # The allowance is for the frame, which would push the status bar off a small screen.
        self.resize((self.screen().availableSize() - QSize(8, 32)).boundedTo(QSize(1600, 960)))
        if isinstance(saved := settings.value("geometry"), QByteArray):
            self.restoreGeometry(saved)
        if isinstance(saved := settings.value("docks"), QByteArray):
            self.restoreState(saved, _DOCKS_VERSION)
        # Racks are hidden only for a while, to trace. A new start shows them.
        for key in menus.VIEW_OPTIONS.keys() - {"racks"}:
            self.commands[key].setChecked(bool(settings.value(key, self.canvas.options[key], bool)))
        for section in self.parameters.sections + self.results.sections:
            section.unfold(bool(settings.value(f"open/{section.title}", section.is_unfolded, bool)))

    def _save_settings(self) -> None:
        settings = storage.settings()
        sections = self.parameters.sections + self.results.sections
        values = {
            "geometry": self.saveGeometry(),
            "docks": self.saveState(_DOCKS_VERSION),
            "theme": self._theme,
        }
        values |= self.canvas.options | {f"open/{s.title}": s.is_unfolded for s in sections}
        for key, value in values.items():
            settings.setValue(key, value)

    def event(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.UpdateRequest:
            return super().event(event)
        with workers_giving_way():
            return super().event(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        path = next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile())
        event.acceptProposedAction()
        # Later, so that a question about unsaved changes does not freeze the program dragged from.
        QTimer.singleShot(0, self, lambda: self.files.open(path))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not (self.exporter.may_stop() and self.files.may_discard()):
            event.ignore()
            return
        self._save_settings()
        self.truck.remove()
        stop_workers(self)
        self.files.autosave.discard()
        self.document.history.blockSignals(True)
