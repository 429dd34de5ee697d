"""One box that finds any command, panel, parameter or location code."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent, QPalette
from PySide6.QtWidgets import QHeaderView, QLineEdit, QMenu, QTreeWidget, QTreeWidgetItem, QWidget

from designer.gui.widgets.theme import icon

_MOST_SHOWN = 12
_LIST_WIDTH = 520


@dataclass(frozen=True)
class Found:
    """`place` says where it lives. `words` and `other_names` are searched too, and not shown."""

    name: str
    place: str
    go: Callable[[], object]
    words: str = ""
    is_available: bool = True
    other_names: Sequence[str] = ()
    shortcut: str = ""

    def rank(self, query: str) -> int | None:
        """Lower is better, and None is no match. Each word typed must start one of its words."""
        name, wanted = self.name.casefold().rstrip("…"), _words(query)
        if name.startswith(query.casefold()):
            return int(name != query.casefold())
        if query.casefold() == self.shortcut.casefold():
            return 1
        if _starts_words(wanted, known := _words(name)):
            return 2
        if any(_starts_words(wanted, _words(other)) for other in self.other_names):
            return 3
        for rank, text in enumerate((self.place, self.words), 4):
            known += _words(text)
            if _starts_words(wanted, known):
                return rank
        return None


def _starts_words(starts: list[str], words: list[str]) -> bool:
    return bool(starts) and all(any(word.startswith(start) for word in words) for start in starts)


def _words(text: str) -> list[str]:
    return "".join(each if each.isalnum() else " " for each in text.casefold()).split()


def plain(text: str) -> str:
    """A menu's text without the mark of its access key."""
    return "&".join(part.replace("&", "") for part in text.split("&&"))


def commands_in(menu: QMenu, above: str = "") -> Iterator[Found]:
    menu.aboutToShow.emit()  # Some menus are filled only then.
    path = f"{above} › {plain(menu.title())}" if above else plain(menu.title())
    for action in menu.actions():
        if isinstance(inner := action.menu(), QMenu):
            yield from commands_in(inner, path)
        elif action.text() and action.data() != "placeholder":
            keys = action.shortcut().toString()
            name, tip = plain(action.text()), action.toolTip()
            yield Found(name, path, action.trigger, tip, action.isEnabled(), shortcut=keys)


class SearchBox(QLineEdit):
    """`catalogue` is asked once for each search, and `locations` for each text typed."""

    def __init__(
        self,
        window: QWidget,
        catalogue: Callable[[], Sequence[Found]],
        locations: Callable[[str], Sequence[Found]],
        leave: Callable[[], None],
    ) -> None:
        super().__init__(placeholderText="Find a command, parameter or location")
        self._catalogue, self._locations, self._leave = catalogue, locations, leave
        self._known: Sequence[Found] = ()
        self.found: list[Found] = []
        self.setAccessibleName(self.placeholderText())
        self.setToolTip("Type a few letters, choose with the arrow keys, and press Enter (Ctrl+K)")
        self.setFixedWidth(272)
        self.setMaxLength(80)
        self.addAction(icon("search"), QLineEdit.ActionPosition.LeadingPosition)
        self.list = QTreeWidget(window, columnCount=2)
        self.list.setHeaderHidden(True)
        self.list.setRootIsDecorated(False)
        self.list.setAccessibleName("What was found")
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.list.setFocusProxy(self)
        self.list.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.header().setStretchLastSection(False)
        self.list.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.list.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.list.hide()
        self.list.itemClicked.connect(lambda item: self._go(self.list.indexOfTopLevelItem(item)))
        self.textChanged.connect(self._search)

    def begin(self) -> None:
        self.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def _search(self) -> None:
        if not (query := self.text().strip()):
            self.found, self._known = [], ()
            self.list.hide()
            return
        self._known = self._known or self._catalogue()
        candidates = [*self._known, *self._locations(query)]
        ranked = [(rank, each) for each in candidates if (rank := each.rank(query)) is not None]
        # Whoever looks for a group of choices wants one of them, and seldom "None".
        ranked.sort(key=lambda pair: (not pair[1].is_available, pair[0], pair[1].name == "None"))
        self.found = [each for _, each in ranked[:_MOST_SHOWN]]
        self._show_list(self.found or [Found("Nothing has that name.", "", self.clear, "", False)])

    def _show_list(self, found: Sequence[Found]) -> None:
        self.list.clear()
        for each in found:
            item = QTreeWidgetItem(
                self.list, [each.name, f"{each.place}   {each.shortcut}".strip()]
            )
            item.setSizeHint(0, self.sizeHint())
            item.setForeground(1, self.palette().brush(QPalette.ColorRole.PlaceholderText))
            item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            item.setDisabled(not each.is_available)
        if found[0].is_available:
            self.list.setCurrentIndex(self.list.model().index(0, 0))
        corner = self.mapTo(self.window(), QPoint(self.width(), self.height() + 2))
        height = len(found) * self.list.sizeHintForRow(0) + 2 * self.list.frameWidth()
        self.list.setGeometry(corner.x() - _LIST_WIDTH, corner.y(), _LIST_WIDTH, height)
        self.list.show()
        self.list.raise_()

    def _go(self, number: int) -> None:
        if 0 <= number < len(self.found) and (chosen := self.found[number]).is_available:
            self.clear()
            self._leave()
            chosen.go()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self.list.keyPressEvent(event)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._go(self.list.currentIndex().row())
        elif event.key() == Qt.Key.Key_Escape:
            self.clear()
            self._leave()
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self.clear()
