"""The pages under docs/, read from the disk and listed as docs/README.md lists them."""

import posixpath
import re
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QImage,
    QKeySequence,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QDialog, QListWidget, QListWidgetItem, QTextBrowser, QWidget

from designer.assets import MANUAL
from designer.gui.widgets.basics import button, column, resize_within_screen, row
from designer.gui.widgets.theme import ui_font

INDEX = "README"
_PAGE = Qt.ItemDataRole.UserRole
_PICTURE_WIDTH = 900
_LIST_WIDTH = 250
# The list of pages, the margins and a scroll bar.
_BESIDE_PICTURES = _LIST_WIDTH + 80


def text_of(page: str) -> str:
    """A page is named by its path under docs/, with no suffix."""
    return (MANUAL / f"{page}.md").read_text("utf-8")


def chapters() -> dict[str, dict[str, str]]:
    """For each heading of the index, the title of each page that is listed under it."""
    found = {}
    for part in text_of(INDEX).split("\n## ")[1:]:
        links = re.findall(r"^- \[(.+?)]\((.+?)\.md\)", part, re.MULTILINE)
        found[part.partition("\n")[0]] = {page: title for title, page in links}
    return found


def anchor_of(heading: str) -> str:
    """What follows the # in a link to that heading, by GitHub's rule."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


class _Reader(QTextBrowser):
    page = ""

    def target_of(self, link: QUrl | str) -> str:
        """Where a link on the open page leads, as a path under docs/."""
        path = QUrl(link).path()
        if not path:
            return self.page
        return posixpath.normpath(posixpath.join(posixpath.dirname(self.page), path))

    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        ratio = self.devicePixelRatioF()
        picture = QImage(str(MANUAL / self.target_of(name)))
        room = self.window().width() - _BESIDE_PICTURES
        width = round(min(picture.width(), _PICTURE_WIDTH, room) * ratio)
        picture = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(ratio)
        return picture

    def open_page(self, page: str) -> None:
        self.page = page
        self.setMarkdown(text_of(page))
        self.document().setDocumentMargin(16)
        self._mark_headings()
        self._space_out()
        # Asking for the size lays the whole page out, so that it can be scrolled at once.
        self.document().size()
        self.verticalScrollBar().setValue(0)

    def _mark_headings(self) -> None:
        block = self.document().begin()
        while block.isValid():
            if block.blockFormat().headingLevel():
                anchor = QTextCharFormat()
                anchor.setAnchor(True)
                anchor.setAnchorNames([anchor_of(block.text())])
                cursor = QTextCursor(block)
                cursor.movePosition(cursor.MoveOperation.EndOfBlock, cursor.MoveMode.KeepAnchor)
                cursor.mergeCharFormat(anchor)
            block = block.next()

    def _space_out(self) -> None:
        """Left alone, Qt sets Markdown with no air round headings, code or table cells."""
        document = self.document()
        block = document.begin()
        while block.isValid():
            look = block.blockFormat()
            cursor = QTextCursor(block)
            if look.headingLevel():
                look.setTopMargin(18)
                look.setBottomMargin(6)
            elif look.hasProperty(QTextFormat.Property.BlockCodeFence):
                look.setBackground(self.palette().window())
            elif not cursor.currentTable():
                look.setTopMargin(3 if block.textList() else 10)
            cursor.setBlockFormat(look)
            block = block.next()
        for table in document.rootFrame().childFrames():
            if isinstance(table, QTextTable):
                grid = table.format()
                grid.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
                grid.setBorderBrush(self.palette().mid())
                grid.setCellPadding(5)
                grid.setTopMargin(6)
                grid.setBottomMargin(10)
                table.setFormat(grid)


class ManualDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Manual")
        self.contents = QListWidget()
        self.contents.setAccessibleName("Pages")
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents.setFixedWidth(_LIST_WIDTH)
        self.contents.setSpacing(2)
        self._items: dict[str, QListWidgetItem] = {}
        self._list_pages()
        self.reader = _Reader(openLinks=False)
        self.reader.setAccessibleName("Page")
        self.reader.setFont(ui_font(14))
        # The pages left behind, each with how far it was scrolled.
        self._trail: list[tuple[str, int]] = []
        self.back_button = button("Back", self._go_back, "Return to where you were reading")
        self.back_button.setShortcut(QKeySequence.StandardKey.Back)
        self.back_button.setEnabled(False)
        pages = column(self.back_button, (self.contents, 1))
        self.setLayout(row(pages, (self.reader, 1), margin=8))
        resize_within_screen(self, 1160, 700)
        self.contents.currentItemChanged.connect(self._follow_list)
        self.reader.anchorClicked.connect(self._follow_link)

    def _list_pages(self) -> None:
        self._add_page(INDEX, "Contents")
        for heading, titles in chapters().items():
            item = QListWidgetItem(heading, self.contents)
            item.setFlags(Qt.ItemFlag.NoItemFlags)
            item.setFont(ui_font(13, bold=True))
            item.setForeground(self.palette().text())
            for page, title in titles.items():
                self._add_page(page, f"    {title}")

    def _add_page(self, page: str, title: str) -> None:
        self._items[page] = QListWidgetItem(title, self.contents)
        self._items[page].setData(_PAGE, page)

    def _follow_list(self, item: QListWidgetItem | None) -> None:
        if item and item.data(_PAGE) not in (None, self.reader.page):
            self.turn_to(item.data(_PAGE))

    def _follow_link(self, link: QUrl) -> None:
        self.turn_to(self.reader.target_of(link).removesuffix(".md"), link.fragment())

    def turn_to(self, page: str, section: str = "") -> None:
        if page == self.reader.page and not section:
            return
        if self.reader.page:
            self._trail.append((self.reader.page, self.reader.verticalScrollBar().value()))
        self._show(page)
        self.reader.scrollToAnchor(section)

    def _go_back(self) -> None:
        page, scrolled = self._trail.pop()
        self._show(page)
        self.reader.verticalScrollBar().setValue(scrolled)

    def _show(self, page: str) -> None:
        self.reader.open_page(page)
        self.contents.setCurrentItem(self._items[page])
        self.back_button.setEnabled(bool(self._trail))


def show_manual(window: QWidget, page: str = "guides/tutorial") -> None:
    """The manual stays open beside the window, so that the tutorial can be followed."""
    manual = window.findChild(ManualDialog) or ManualDialog(window)
    manual.turn_to(page)
    manual.show()
    manual.raise_()
    manual.activateWindow()
