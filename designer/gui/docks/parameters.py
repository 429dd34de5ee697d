"""The parameter dock."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from designer.editing.refs import Kind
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
from designer.gui.docks.steps import Step
from designer.gui.docks.storage import storage_section
from designer.gui.docks.trucks import TruckSection
from designer.gui.document.state import Document
from designer.gui.widgets.basics import column
from designer.model import edits
from designer.model.layout import UNTITLED
from designer.model.units import UNIT_NAMES

# The sections of each step. On a small screen, the first are the ones to be unfolded.
# A section that is in no step is for the selection alone.
_SECTIONS = {
    Step.BUILDING: ("Building", "Design", "Doors and P&D points", "Underlay", "Columns"),
    Step.RACKS: ("Picking aisles", "Cross aisles", "Racks"),
    Step.WORK: ("Operations", "Truck", "Storage policy", "Fleet"),
    Step.IMPROVE: ("Cost of change", "Cross aisles", "Storage policy"),
    Step.PRESENT: ("Design", "Project"),
}
# Selecting such a thing shows these in any step, until a step is chosen again.
_OF_SELECTED = {
    "Picking aisles": Kind.BLOCK,
    "Cross aisles": Kind.BLOCK,
    "Doors and P&D points": Kind.DOOR,
}


class Parameters(QWidget):
    """What is selected comes first, and then what the step sets for the whole site."""

    def __init__(
        self, document: Document, actions: Mapping[str, QAction], underlay: UnderlayLayer
    ) -> None:
        super().__init__()
        self._document = document
        self._step = Step.RACKS
        self._is_selection_newer = True  # Than the choice of the step.
        document.selected.connect(self._note_selection)  # Before the sections hear of it.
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
            site.underlay(document, actions, underlay),
            racks_section(document, actions),
            changes_section(document),
            operations_section(document),
            TruckSection(document),
            storage_section(document, actions),
            fleet_section(document),
            project_section(document),
        ]
        self.controls = {k: c for section in self.sections for k, c in section.controls.items()}
        self.setLayout(column(*self.sections, None, gap=0))
        self.setContentsMargins(4, 0, 4, 0)
        for section in self.sections:
            section.is_offered = partial(self._offers, section)

    def section_of(self, key: str) -> Section:
        return next(section for section in self.sections if key in section.controls)

    def steps_of(self, section: Section) -> tuple[Step, ...]:
        return tuple(step for step, titles in _SECTIONS.items() if section.title in titles)

    def step_sections(self) -> list[Section]:
        """Those in view that are there for the step and not the selection, the chief first."""
        titled = {section.title: section for section in self.sections}
        own = [titled[title] for title in _SECTIONS[self._step]]
        return [each for each in own if not (each.isHidden() or self._is_selected(each))]

    def show_step(self, step: Step) -> None:
        self._step, self._is_selection_newer = step, False
        for section in self.sections:
            section.refresh()

    def _note_selection(self) -> None:
        self._is_selection_newer = True

    def unfold_selected(self) -> None:
        for section in filter(self._is_selected, self.sections):
            if section.chosen is None and not section.is_unfolded:
                section.unfold(True)

    def _is_selected(self, section: Section) -> bool:
        kind = _OF_SELECTED.get(section.title) if self._is_selection_newer else None
        return bool(kind) and any(item.ref.whole.kind is kind for item in self._document.items)

    def _offers(self, section: Section) -> bool:
        steps = self.steps_of(section)
        return not steps or self._step in steps or self._is_selected(section)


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
