"""The manual's pages, as the window lists them."""

import re

from designer.gui.dialogs.manual import chapters, text_of

TITLES = {page: title for chapter in chapters().values() for page, title in chapter.items()}
# Installing has no window to show.
GUIDES = [page for page in TITLES if page.startswith("guides/") and page != "guides/installing"]


def prose_of(page):
    """On one line, and without its examples of code."""
    return " ".join(re.sub(r"```.*?```", "", text_of(page), flags=re.DOTALL).split())
