"""A listing in a table that stays quick with a million rows."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from designer.work.listings import Listing

_Role, _Align = Qt.ItemDataRole, Qt.AlignmentFlag
_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_ROWS_MEASURED = 60


class _Model(QAbstractTableModel):
    listing = Listing.of("", [], [])

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else self.listing.count

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return len(self.listing.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.listing.columns):
            return None
        column = self.listing.columns[section]
        if role == _Role.TextAlignmentRole:
            return _aligned(column.digits is None)
        return f" {column.heading}" if role == _Role.DisplayRole else None

    def data(self, index: _Index, role: int = 0) -> Any:
        if role not in (_Role.DisplayRole, _Role.TextAlignmentRole):
            return None
        cell = (*self.listing.row(index.row()), *[""] * 9)[index.column()]
        if role == _Role.TextAlignmentRole:
            return _aligned(isinstance(cell, str))
        text = self.listing.columns[index.column()].text(cell)
        # Text keeps clear of the numbers on its left.
        return f" {text}" if isinstance(cell, str) else text


def _aligned(is_text: bool) -> int:
    return (_Align.AlignVCenter | (_Align.AlignLeft if is_text else _Align.AlignRight)).value


class ListingView(QTableView):
    chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._model = _Model(self)
        self.setModel(self._model)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(16)
        self.verticalHeader().setDefaultSectionSize(19)
        self.horizontalHeader().setHighlightSections(False)
        self.selectionModel().selectionChanged.connect(self._tell)

    @property
    def listing(self) -> Listing:
        return self._model.listing

    def show_listing(self, listing: Listing | None) -> None:
        self.clearSpans()
        self._model.beginResetModel()
        self._model.listing = listing = listing or _Model.listing
        self._model.endResetModel()
        self.setAccessibleName(listing.title)
        rows = list(listing.texts(_ROWS_MEASURED))
        count = len(listing.columns)
        for number, row in enumerate(rows):
            if len(row) < count - 1:
                self.setSpan(number, len(row) - 1, 1, count - len(row) + 1)
        header = self.horizontalHeader()
        width_of = self.fontMetrics().horizontalAdvance
        header.setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        for place, column in enumerate(listing.columns):
            texts = [column.heading, *(row[place] for row in rows if len(row) == count)]
            self.setColumnWidth(
                place, min(max(map(width_of, texts)) + (12 if count > 5 else 30), 230)
            )
        # A remark may need more room than the columns that it spans.
        header.setStretchLastSection(any(len(row) < count for row in rows))

    def _tell(self) -> None:
        if rows := self.selectionModel().selectedRows():
            self.chosen.emit(rows[0].row())
