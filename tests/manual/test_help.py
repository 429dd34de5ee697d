"""The manual in the window."""

from PySide6.QtCore import QPoint, QUrl
from PySide6.QtGui import QTextDocument

from designer.gui.dialogs.manual import ManualDialog
from tests.manual.pages import TITLES


def top_line(manual):
    return manual.reader.cursorForPosition(QPoint(30, 8)).block().text()


def title(manual):
    return manual.reader.toPlainText().partition("\n")[0]


def test_help_lists_the_pages_shows_pictures_and_follows_links_there_and_back(user):
    user.press("F1")
    manual = user.window.findChild(ManualDialog)
    reader, contents = manual.reader, manual.contents
    listed = {contents.item(row).text().strip(): row for row in range(contents.count())}
    assert listed["1. Building"] < listed["Trace a plan"] < listed["2. Racks"] < listed["Reference"]
    assert set(TITLES.values()) < set(listed)
    assert (title(manual), manual.back_button.isEnabled()) == ("Tutorial", False)
    image = QTextDocument.ResourceType.ImageResource.value
    assert 0 < reader.loadResource(image, QUrl("../pictures/window.png")).width() < reader.width()

    reader.verticalScrollBar().setValue(700)
    reader.anchorClicked.emit(QUrl("../reference/fleet.md#the-day"))
    assert (contents.currentItem().text().strip(), top_line(manual)) == ("The fleet", "The day")
    reader.anchorClicked.emit(QUrl("#the-charts"))
    assert (title(manual), top_line(manual)) == ("The fleet", "The charts")
    user.push(manual.back_button)
    user.push(manual.back_button)
    assert (title(manual), reader.verticalScrollBar().value()) == ("Tutorial", 700)

    for name in ("Glossary", "Start"):  # A heading in the list is no page.
        contents.scrollToItem(contents.item(listed[name]))
        at = contents.visualItemRect(contents.item(listed[name])).center()
        user.click(at, widget=contents.viewport())
        assert (title(manual), reader.verticalScrollBar().value()) == ("Glossary", 0)
    user.command("keys")
    assert title(manual) == "Tools, mouse and keys"
