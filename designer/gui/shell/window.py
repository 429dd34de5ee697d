"""The main window: the workspace with its menus, toolbar, parameters and saved settings."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QPoint, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from designer.gui.docks.objects import ObjectList
from designer.gui.docks.parameters import Parameters
from designer.gui.docks.section import Foldable
from designer.gui.document import storage
from designer.gui.features.view import VIEW_OPTIONS
from designer.gui.fleet.feature import FleetFeature
from designer.gui.history.feature import HistoryFeature
from designer.gui.items.blocks import CrossAisle, WholeBlock
from designer.gui.shell.menus import menu_bar
from designer.gui.shell.toolbar import Toolbar
from designer.gui.widgets.basics import APP_NAME, column, holder, scrolling
from designer.gui.widgets.theme import icon
from designer.gui.workers import stop_workers, workers_giving_way
from designer.gui.workspace import Workspace
from designer.model.layout import UNTITLED, Layout
from designer.model.presets import new_layout

# Raised when the docks are rearranged, so that an older saved arrangement is set aside.
_DOCKS_VERSION = 2


class MainWindow(Workspace):
    def __init__(self, layout: Layout | None = None, path: Path | None = None) -> None:
        super().__init__(layout or new_layout(), path)
        self.history = HistoryFeature(self)
        self.fleet_feature = FleetFeature(self)
        features = self.history, self.fleet_feature
        for menu in menu_bar(self, *features, self.edit_parameter, self.focus_next_area):
            self.menuBar().addMenu(self.commands.menu(menu))
        self.addToolBar(Toolbar(self.commands, self))
        self._add_parameters()
        self.reset_docks()
        self._connect()
        self.setAcceptDrops(True)
        self.setWindowIcon(icon("aisle-designer"))
        self._restore_settings()
        self.files.remember()
        self._refresh()
        self.canvas.use_tool("select")

    def _add_parameters(self) -> None:
        """Call it after the menus are made, since buttons in the dock run their commands."""
        self.objects = ObjectList(self.document)
        self._object_section = Foldable("Objects", self.objects, not self.document.layout.is_study)
        self._object_section.setContentsMargins(4, 2, 4, 0)
        self.parameters = Parameters(self.document, self.commands, self.underlay)
        self._parameter_area = scrolling(self.parameters, 248)
        self.docks["Parameters"].setWidget(
            holder(column(self._object_section, (self._parameter_area, 1), gap=0))
        )

    def _connect(self) -> None:
        document = self.document
        for signal in (document.settled, document.selected, document.refused):
            signal.connect(self._refresh)
        document.history.indexChanged.connect(self._refresh)
        document.history.cleanChanged.connect(self._refresh)
        document.opened.connect(lambda: self._object_section.unfold(not document.layout.is_study))
        document.selected.connect(self._show_selected_parameters)
        self.canvas.tool_changed.connect(self._show_tool)
        self.canvas.menu_wanted.connect(self._show_canvas_menu)
        self.underlay.added.connect(self._set_up_underlay)
        self.truck.playing_changed.connect(self._show_playing)
        self.results.basis.parameter_wanted.connect(self.edit_parameter)
        self.results.explain.clicked.connect(self.commands["working"].trigger)

    def _refresh(self) -> None:
        document = self.document
        layout = document.committed
        name = document.path.stem if document.path and layout.name == UNTITLED else layout.name
        # Qt would take "[*]" in a name for its own placeholder.
        name = " ".join(name.split()).replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] – {APP_NAME}")
        self.setWindowModified(document.is_modified)
        self.commands.refresh()

    def _show_tool(self, name: str) -> None:
        self.commands["select" if name == "paste" else name].setChecked(True)

    def _show_selected_parameters(self) -> None:
        is_typing = self.parameters.isAncestorOf(self.focusWidget() or self)
        if not (self.document.is_site_in_focus or is_typing):
            self._parameter_area.verticalScrollBar().setValue(0)

    def _set_up_underlay(self) -> None:
        self.reveal_parameter("underlay.opacity")
        if not self.document.layout.has_walls:
            self.canvas.use_tool("calibrate")

    def _show_playing(self, playing: bool) -> None:
        self.commands["play"].setChecked(playing)
        self.commands["play"].setIcon(icon("pause" if playing else "play"))

    def _show_canvas_menu(self, at: QPoint) -> None:
        item = self.document.selection
        menu = QMenu(self)
        groups = [
            ["type", "cut", "copy", "paste", "array", "delete"],
            ["turn_left", "mirror_x", "lock", "hide"],
            ["take_apart", "into_rows"] if isinstance(item, WholeBlock) else [],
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
        # The section can be scrolled to only when each widget round it has been laid out.
        widget: QWidget | None = section.controls[key]
        while widget:
            QApplication.sendPostedEvents(widget, QEvent.Type.LayoutRequest)
            widget = widget.parentWidget()
        self._parameter_area.ensureWidgetVisible(section)
        return section.controls[key]

    def focus_next_area(self) -> None:
        areas = [self.canvas, self.parameters, self.results, self.plot, self.panels]
        areas = [area for area in areas if area.isVisible()]
        focus = self.focusWidget()
        here = next((n for n, area in enumerate(areas) if focus and area.isAncestorOf(focus)), -1)
        area = areas[(here + 1) % len(areas)]
        candidates = [area, *area.findChildren(QWidget)]
        takes_tab = (w for w in candidates if w.focusPolicy().value & Qt.FocusPolicy.TabFocus.value)
        next((w for w in takes_tab if w.isVisible()), area).setFocus(Qt.FocusReason.TabFocusReason)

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
        for key in VIEW_OPTIONS.keys() - {"racks"}:
            self.commands[key].setChecked(bool(settings.value(key, self.canvas.options[key], bool)))
        for section in self.parameters.sections + self.results.sections:
            section.unfold(bool(settings.value(f"open/{section.title}", section.is_unfolded, bool)))

    def _save_settings(self) -> None:
        settings = storage.settings()
        sections = self.parameters.sections + self.results.sections
        values = {
            "geometry": self.saveGeometry(),
            "docks": self.saveState(_DOCKS_VERSION),
            "theme": self.theme,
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
        self.watch.close()
        stop_workers(self)
        self.files.autosave.discard()
        self.document.history.blockSignals(True)
