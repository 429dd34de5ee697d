"""The parameter dock."""

from collections.abc import Mapping

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from designer.gui.canvas.underlay_layer import UnderlayLayer
from designer.gui.docks import blocks, selected, site
from designer.gui.docks.changes import changes_section
from designer.gui.docks.doors import doors_section
from designer.gui.docks.equipment import racks_section
from designer.gui.docks.fleet import fleet_section
from designer.gui.docks.operations import operations_section
from designer.gui.docks.project import project_section
from designer.gui.docks.rows import rows_section
from designer.gui.docks.section import Section
from designer.gui.docks.storage import storage_section
from designer.gui.docks.trucks import TruckSection
from designer.gui.document.state import Document
from designer.gui.widgets.basics import column
from designer.model import edits
from designer.model.layout import UNTITLED
from designer.model.units import UNIT_NAMES


class Parameters(QWidget):
    """What is selected comes first, and then what holds for the whole site."""

    def __init__(
        self, document: Document, actions: Mapping[str, QAction], underlay: UnderlayLayer
    ) -> None:
        super().__init__()
        self.sections = [
            _design(document),
            selected.block_place(document),
            selected.aisle(document),
            selected.runs(document),
            rows_section(document),
            selected.areas(document),
            selected.notes(document),
            blocks.picking_aisles(document, actions["keep_capacity"]),
            blocks.cross_aisles(document),
            doors_section(document, actions),
            site.building(document),
            site.columns(document),
            storage_section(document, actions),
            racks_section(document, actions),
            TruckSection(document),
            operations_section(document),
            fleet_section(document),
            changes_section(document),
            project_section(document),
            site.underlay(document, actions, underlay),
        ]
        self.controls = {k: c for section in self.sections for k, c in section.controls.items()}
        self.setLayout(column(*self.sections, None, margin=4, gap=0))
        for section in self.sections:
            section.refresh()


def _design(document: Document) -> Section:
    section = Section(document, "Design", applies=lambda: document.is_site_in_focus)
    section.text(
        "name",
        "Name",
        "Shown in the title, in drawings and in reports.",
        lambda layout: layout.name,
        lambda layout, text: edits.changed(layout, {"name": text.strip() or UNTITLED}),
    )
    section.choice(
        "units",
        "Units",
        "Converts every length. The building stays as it is.",
        UNIT_NAMES,
        write=edits.converted,
    )
    return section
