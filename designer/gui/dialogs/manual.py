"""The pages under docs/, read from the disk."""

import posixpath
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QImage,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from designer.assets import MANUAL
from designer.gui.widgets.basics import resize_within_screen, row
from designer.gui.widgets.theme import ui_font

PAGES = (
    "guides/tutorial",
    "guides/window",
    "reference/editing",
    "reference/sites",
    "reference/tracing",
    "reference/importing",
    "reference/racks-and-trucks",
    "reference/demand",
    "reference/history",
    "reference/work",
    "reference/fleet",
    "reference/verdict",
    "reference/search",
    "reference/advice",
    "reference/rules",
    "reference/changes",
    "reference/exports",
    "reference/training",
    "reference/model",
    "reference/layouts",
    "reference/validation",
    "reference/speed",
    "reference/file-format",
    "commands",
    "guides/installing",
    "architecture",
)
_PICTURE_WIDTH = 760
# The list of pages, the margins and a scroll bar.
_BESIDE_PICTURES = 290


class _Reader(QTextBrowser):
    page = ""

    def target_of(self, link: QUrl | str) -> str:
        return posixpath.normpath(posixpath.join(posixpath.dirname(self.page), QUrl(link).path()))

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
        document = self.document()
        self.setMarkdown(_text_of(page))
        document.setDocumentMargin(16)
        # Left alone, Qt sets Markdown with no air round headings, code or table cells.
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


def _text_of(page: str) -> str:
    return (MANUAL / f"{page}.md").read_text("utf-8")


class ManualDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Manual")
        self.contents = QListWidget()
        self.contents.setAccessibleName("Pages")
        self.reader = _Reader(openLinks=False)
        self.reader.setAccessibleName("Page")
        self.contents.addItems([_text_of(page).partition("\n")[0].lstrip("# ") for page in PAGES])
        self.contents.setFixedWidth(210)
        self.contents.setSpacing(2)
        self.reader.setFont(ui_font(14))
        self.setLayout(row(self.contents, (self.reader, 1), margin=8))
        resize_within_screen(self, 1060, 660)
        self.contents.currentRowChanged.connect(lambda number: self.reader.open_page(PAGES[number]))
        self.reader.anchorClicked.connect(
            lambda link: self.turn_to(self.reader.target_of(link).removesuffix(".md"))
        )

    def turn_to(self, page: str) -> None:
        self.contents.setCurrentRow(PAGES.index(page))


def show_manual(window: QWidget, page: str = PAGES[0]) -> None:
    """The manual stays open beside the window, so that the tutorial can be followed."""
    manual = window.findChild(ManualDialog) or ManualDialog(window)
    manual.turn_to(page)
    manual.show()
    manual.raise_()
    manual.activateWindow()
