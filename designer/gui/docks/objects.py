"""A list of the site's objects, which selects, renames, hides and locks them."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QHeaderView,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from designer.editing.refs import UNDERLAY, Kind, Ref, all_refs, is_hidden, is_locked, label_of
from designer.gui.document.state import Document
from designer.gui.items.finding import item_for

_GROUPS = {
    Kind.BLOCK: "Blocks",
    Kind.AISLE: "Aisles",
    Kind.ROW: "Rack rows",
    Kind.DOOR: "Doors",
    Kind.STAGING: "Staging",
    Kind.OBSTACLE: "Obstacles",
    Kind.DIMENSION: "Dimensions",
    Kind.NOTE: "Notes",
}
_NAME, _SHOWN, _LOCKED = range(3)
_MOST_UNFOLDED = 3
_TICKS = {True: Qt.CheckState.Checked, False: Qt.CheckState.Unchecked}


class ObjectList(QTreeWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.rows: dict[Ref, QTreeWidgetItem] = {}
        self._groups: dict[Kind, QTreeWidgetItem] = {}
        self.setAccessibleName("Objects")
        self.setHeaderLabels(["Name", "Show", "Lock"])
        self.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.setEditTriggers(QTreeWidget.EditTrigger.NoEditTriggers)
        self.setUniformRowHeights(True)
        self.setIndentation(12)
        self.setFixedHeight(150)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(_NAME, QHeaderView.ResizeMode.Stretch)
        for column in (_SHOWN, _LOCKED):
            self.setColumnWidth(column, 40)
        self.itemSelectionChanged.connect(self._select)
        self.itemDoubleClicked.connect(self._rename)
        self.itemChanged.connect(self._edit)
        document.settled.connect(self._follow)
        document.selected.connect(self._follow_selection)
        self._follow()

    def _follow(self) -> None:
        layout = self._document.committed
        refs = all_refs(layout) + ([UNDERLAY] if layout.underlay else [])
        with QSignalBlocker(self):
            if refs != list(self.rows):
                self._rebuild(refs)
            for kind, group in self._groups.items():
                title = "P&D points" if kind.table(layout) == "pd_points" else _GROUPS[kind]
                group.setText(_NAME, f"{title} ({group.childCount()})")
            for ref, row in self.rows.items():
                row.setText(_NAME, label_of(layout, ref))
                row.setCheckState(_LOCKED, _TICKS[is_locked(layout, ref)])
                if ref.kind in _GROUPS or ref == UNDERLAY:
                    row.setCheckState(_SHOWN, _TICKS[not is_hidden(layout, ref)])
        self._follow_selection()

    def _rebuild(self, refs: Sequence[Ref]) -> None:
        unfolded = {kind: group.isExpanded() for kind, group in self._groups.items()}
        self.clear()
        self.rows = {}
        self._groups = {}
        for ref in refs:
            if ref.kind in _GROUPS and ref.kind not in self._groups:
                self._groups[ref.kind] = QTreeWidgetItem(self)
            parent = self._groups.get(ref.kind, self.invisibleRootItem())
            self.rows[ref] = row = QTreeWidgetItem(parent)
            row.setFlags(row.flags() | Qt.ItemFlag.ItemIsEditable)
        for kind, group in self._groups.items():
            group.setExpanded(unfolded.get(kind, group.childCount() <= _MOST_UNFOLDED))

    def _follow_selection(self) -> None:
        if self._document.is_previewing:
            return
        wholes = {item.ref.whole for item in self._document.items}
        with QSignalBlocker(self):
            for ref, row in self.rows.items():
                row.setSelected(ref in wholes)
            for kind, group in self._groups.items():
                is_whole = all(ref in wholes for ref in self.rows if ref.kind == kind)
                group.setSelected(group.isSelected() and is_whole)
        if len(wholes) == 1 and not self.hasFocus() and (shown := self.rows.get(wholes.pop())):
            # Scrolling to a row would unfold its group, which may be long.
            above = shown.parent()
            self.scrollToItem(above if above and not above.isExpanded() else shown)

    def _select(self) -> None:
        """A group's row stands for all that is in it."""
        groups = {kind for kind, group in self._groups.items() if group.isSelected()}
        refs = [ref for ref, row in self.rows.items() if row.isSelected() or ref.kind in groups]
        self._document.select(*refs)

    def _ref_of(self, row: QTreeWidgetItem) -> Ref | None:
        return next((ref for ref, each in self.rows.items() if each is row), None)

    def _rename(self, row: QTreeWidgetItem, column: int = _NAME) -> None:
        if (ref := self._ref_of(row)) and ref != UNDERLAY and column == _NAME:
            thing = ref.value(self._document.committed)
            if thing.name and ref.kind is Kind.AISLE:  # Without the number that follows it.
                with QSignalBlocker(self):
                    row.setText(_NAME, thing.name)
            self.editItem(row, _NAME)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        self._follow()

    def _edit(self, row: QTreeWidgetItem, column: int) -> None:
        if not (ref := self._ref_of(row)):
            return
        is_checked = row.checkState(column) == Qt.CheckState.Checked
        layout = self._document.committed
        noun = item_for(layout, ref).noun
        verb, key, value = {
            _NAME: ("Rename", "text" if ref.kind is Kind.NOTE else "name", row.text(_NAME).strip()),
            _SHOWN: ("Show" if is_checked else "Hide", "hidden", not is_checked),
            _LOCKED: ("Lock" if is_checked else "Unlock", "locked", is_checked),
        }[column]
        self._document.set_values(f"{verb} {noun}", {f"{ref.key(layout)}.{key}": value})
        self._follow()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_F2:
            event.accept()
            if event.type() == QEvent.Type.KeyPress and (row := self.currentItem()):
                self._rename(row)
            return True
        return super().event(event)
