"""The main window: the workspace with its menus, toolbar, parameters and saved settings."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QPoint, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMenu, QWidget

from designer.gui.docks.gaps import Gap, gaps_of, next_file
from designer.gui.docks.parameter_dock import ParameterDock
from designer.gui.docks.steps import Step
from designer.gui.fleet.feature import FleetFeature
from designer.gui.history.feature import HistoryFeature
from designer.gui.items.blocks import CrossAisle, WholeBlock
from designer.gui.shell.catalogue import catalogue, locations
from designer.gui.shell.menus import keep_former_letters, menu_bar
from designer.gui.shell.search import SearchBox
from designer.gui.shell.settings import restore_settings, save_settings
from designer.gui.shell.toolbar import Toolbar, tool_button
from designer.gui.starting.feature import Starting
from designer.gui.widgets.basics import APP_NAME, column, holder, row
from designer.gui.widgets.theme import icon
from designer.gui.workers import stop_workers, workers_giving_way
from designer.gui.workspace import Workspace
from designer.model.layout import UNTITLED, Layout
from designer.model.presets import new_layout


class MainWindow(Workspace):
    def __init__(self, layout: Layout | None = None, path: Path | None = None) -> None:
        super().__init__(layout or new_layout(), path)
        self.history = HistoryFeature(self)
        self.fleet_feature = FleetFeature(self)
        self.starting = Starting(self, self.history)
        self.search = SearchBox(
            self,
            lambda: catalogue(self, self.parameters, self.edit_parameter),
            partial(locations, self.history.codes),
            self.canvas.setFocus,
        )
        for menu in menu_bar(self):
            self.menuBar().addMenu(self.commands.menu(menu))
        keep_former_letters(self.menuBar())
        # The toolbar and the parameters have buttons that run the menus' commands.
        self._add_toolbar()
        self.left = ParameterDock(self.document, self.commands, self.underlay)
        self.parameters, self.objects = self.left.parameters, self.left.objects
        self.parameters.section_of("changes.racks_standing").add(self.advice.move_doors)
        self.docks["Parameters"].setWidget(self.left)
        self.setCentralWidget(holder(column(self.starting.strip, (self.watch.frame, 1), gap=0)))
        self.starting.strip.setVisible(layout is None)
        self._foldables = [
            self.left.object_section,
            *self.parameters.sections,
            *self.results.sections,
        ]
        self._tool_in_hand = "select"
        self._gaps: dict[Step, list[Gap]] = {}
        self._connect()
        self.setAcceptDrops(True)
        self.setWindowIcon(icon("aisle-designer"))
        restore_settings(self, self._foldables)
        self.files.remember()
        self._refresh()
        self._begin_design()
        self.canvas.use_tool("select")

    def _add_toolbar(self) -> None:
        self.toolbar = Toolbar(self.commands, self)
        self.addToolBar(self.toolbar)
        common = [
            tool_button(self.commands[key]) for key in ("open", "save", "undo", "redo", "fit")
        ]
        for each in common:
            each.setIconSize(QSize(16, 16))
        self._corner = holder(row(*common, self.search, gap=2))
        self._corner.setContentsMargins(0, 0, 6, 0)
        if self.menuBar().isNativeMenuBar():  # As on macOS, where the menus are not in the window.
            self.toolbar.addWidget(self._corner)
        else:
            self.menuBar().setCornerWidget(self._corner)

    def _connect(self) -> None:
        document = self.document
        for signal in (document.settled, document.selected, document.refused):
            signal.connect(self._refresh)
        document.stepped.connect(self._refresh)
        document.clean_changed.connect(self._refresh)
        document.settled.connect(self._show_gaps)
        document.opened.connect(self._begin_design)
        self.step_chosen.connect(self._show_step)
        self.left.checklist.chosen.connect(self._mend)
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
        if document.path and name != document.path.stem:  # So that Save holds no surprise.
            name += f" ({document.path.name})"
        # Qt would take "[*]" in a name for its own placeholder.
        name = " ".join(name.split()).replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] – {APP_NAME}")
        self.setWindowModified(document.is_modified)
        self.commands.refresh()

    def _begin_design(self) -> None:
        """At the first step that lacks something, or else at the racks."""
        self._show_gaps()
        lacking = (step for step, gaps in self._gaps.items() if any(g.is_missing for g in gaps))
        self.go_to(next(lacking, Step.RACKS))

    def _show_gaps(self) -> None:
        self._gaps = gaps_of(self.document.committed, self.document.committed_plan)
        self.toolbar.show_gaps(self._gaps)
        self._show_checklist()
        self._show_tools()

    def _show_step(self) -> None:
        self.commands[self.step.command].setChecked(True)
        self._show_checklist()
        self.left.show_step(self.step)
        self._show_tools()
        self.docks.favour_advice(self.step is Step.IMPROVE)
        self.plot_and_advice.put_advice_first(self.step is Step.IMPROVE)

    def _show_checklist(self) -> None:
        own, following = self._gaps[self.step], next_file(self._gaps, self.step)
        self.left.checklist.show_gaps([*own, following] if following else own)

    def _mend(self, gap: Gap) -> None:
        if gap.command:
            self.commands[gap.command].trigger()
        else:
            self.edit_parameter(gap.parameter)

    def _show_tool(self, name: str) -> None:
        self._tool_in_hand = "select" if name == "paste" else name
        self.commands[self._tool_in_hand].setChecked(True)
        self._show_tools()

    def _show_tools(self) -> None:
        self.toolbar.strip.show_tools(self.step, self._tool_in_hand, self.document.committed)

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
            ["to_best", "to_optimum", "even"] if isinstance(item, CrossAisle) else [],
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
        section = self.parameters.section_of(key)
        if not section.applies():  # The design's own sections give way to a selection.
            self.document.select()
        if not section.is_offered():
            self.go_to(self.parameters.steps_of(section)[0])
        return self.left.reveal(key)

    def focus_next_area(self) -> None:
        areas = [
            self.canvas,
            self.left,
            self.results,
            self.plot_and_advice,
            self.panels,
            self.toolbar,
            self.starting.strip,
        ]
        areas = [area for area in areas if area.isVisible()]
        focus = self.focusWidget()
        here = next((n for n, area in enumerate(areas) if focus and area.isAncestorOf(focus)), -1)
        area = areas[(here + 1) % len(areas)]
        candidates = [area, *area.findChildren(QWidget)]
        takes_tab = (w for w in candidates if w.focusPolicy().value & Qt.FocusPolicy.TabFocus.value)
        next((w for w in takes_tab if w.isVisible()), area).setFocus(Qt.FocusReason.TabFocusReason)

    def event(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.UpdateRequest:
            return super().event(event)
        with workers_giving_way():
            return super().event(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        urls = event.mimeData().urls()
        event.acceptProposedAction()
        # They are read later, so that a question does not freeze the program dragged from.
        self.starting.dropped.take([Path(url.toLocalFile()) for url in urls if url.isLocalFile()])

    def closeEvent(self, event: QCloseEvent) -> None:
        if not (self.exporter.may_stop() and self.files.may_discard()):
            event.ignore()
            return
        save_settings(self, self._foldables)
        self.truck.remove()
        self.watch.close()
        stop_workers(self)
        self.files.autosave.discard()
