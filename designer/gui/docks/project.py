"""Who the work is for, as title blocks and the report's cover show it."""

from functools import lru_cache, partial
from pathlib import Path

from designer.files.logo import read_logo
from designer.gui.docks.section import Section
from designer.gui.document.file_keeper import choose_file
from designer.gui.document.state import Document
from designer.gui.widgets.basics import Label, button
from designer.model import edits
from designer.model.annotations import Project
from designer.model.describe import PROJECT_LABELS
from designer.model.layout import Layout

_PICTURES = "Pictures (*.png *.jpg *.jpeg *.tif *.tiff *.pdf)"


def project_section(document: Document) -> Section:
    section = Section(document, "Project", unfolded=False)
    for name, label in PROJECT_LABELS.items():
        key = f"project.{name}"
        tip = "Shown in title blocks and on the report's cover."
        section.text(key, label, tip, partial(edits.value_of, key=key), partial(_with_text, key))

    @lru_cache(maxsize=1)  # The section refreshes on every frame of a drag.
    def about(logo: str) -> str:
        return read_logo(Project(logo=logo)).problem or Path(logo).name or "No logo"

    def set_logo(step: str, logo: str) -> None:
        about.cache_clear()
        document.set_values(step, {"project.logo": logo})
        section.refresh()

    def choose() -> None:
        if path := choose_file(section, "Choose Logo", _PICTURES):
            set_logo("Choose Logo", str(path))

    remove = button("Remove", partial(set_logo, "Remove Logo", ""))
    note = Label("", "muted", 11, wrap=True)
    section.extra("project.logo", button("Choose logo…", choose), remove)
    section.extra("project.logo_note", (note, 1))
    section.follow(lambda layout: note.setText(about(layout.project.logo)))
    section.follow(lambda layout: remove.setEnabled(bool(layout.project.logo)))
    return section


def _with_text(key: str, layout: Layout, text: str) -> Layout:
    return edits.changed(layout, {key: text.strip()})
