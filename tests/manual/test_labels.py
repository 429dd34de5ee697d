"""What the manual writes in bold is what the window says."""

import re

from PySide6.QtWidgets import QLabel

from designer.assets import MANUAL, RESOURCES
from tests.manual.pages import GUIDES, TITLES, prose_of

USERS_PAGES = [
    *GUIDES,
    *(page for page in TITLES if page.startswith("reference/") and page != "reference/speed"),
]


def plain(label):
    """Without the marks that menus and buttons add."""
    return label.replace("&", "").strip().rstrip("…:")


def bold_in(page):
    """Bold that ends in a full stop leads a paragraph, and is no label."""
    return {each for each in re.findall(r"\*\*(.+?)\*\*", prose_of(page)) if each[-1] != "."}


def paths_in(menu, above=()):
    for action in menu.actions():
        path = (*above, plain(action.text()))
        yield " > ".join(path)
        if action.menu():
            yield from paths_in(action.menu(), path)


def test_every_menu_path_is_in_the_menus(user):
    named = {label for page in USERS_PAGES for label in bold_in(page) if " > " in label}
    assert len(named) > 20 and named - set(paths_in(user.window.menuBar())) == set()


def test_every_other_label_is_a_text_in_the_program(user):
    """Many are in dialogs that would be slow to open, so this also reads the source."""
    sources = [*(MANUAL.parent / "designer").rglob("*.py"), RESOURCES / "lessons" / "english.toml"]
    quoted = re.findall(r'"([^"\n]+)"', "".join(each.read_text("utf-8") for each in sources))
    texts = {*map(plain, quoted), *(each.text() for each in user.window.findChildren(QLabel))}
    named = {(page, label) for page in USERS_PAGES for label in bold_in(page) if " > " not in label}
    assert len(named) > 200
    assert {(page, label) for page, label in named if label not in texts} == set()
