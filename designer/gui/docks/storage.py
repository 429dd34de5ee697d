"""Parameters of the storage policy."""

from collections.abc import Mapping, Sequence
from functools import partial
from string import ascii_uppercase

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSizePolicy

from designer.gui.docks.section import Read, Section, Write
from designer.gui.document.state import Document
from designer.gui.widgets.basics import Label, button
from designer.model import edits
from designer.model.layout import Layout
from designer.model.quantities import MOST_CLASSES

_POLICIES = {
    "random": "Random",
    "classes": "Classes (ABC)",
    "turnover": "Turnover",
    "today": "As it is today",
}
_RANKED = ("classes", "turnover")
_SHARES = {"space": "ParallelSearch", "activity": "Moves"}


def storage_section(document: Document, actions: Mapping[str, QAction]) -> Section:
    section = Section(document, "Storage policy", unfolded=False)
    tip = "Classes and turnover put the busiest pallets nearest to the P&D points."
    section.choice("storage.policy", "Policy", tip, _POLICIES)
    tip = (
        "By time, fast movers go low as well as near. The plan then shows each bay's busiest level."
    )
    section.choice("storage.rank", "Rank by", tip, {"distance": "Distance", "time": "Time"})
    section.show_when(
        lambda layout: layout.storage.policy in _RANKED and layout.truck.is_timed, "storage.rank"
    )
    section.extra(
        "share_headings", _row_name(""), *((Label(h, "muted"), 1) for h in _SHARES.values())
    )
    section.show_when(lambda layout: layout.storage.policy in _RANKED, "share_headings")
    for index in range(MOST_CLASSES):
        accessors = [
            (partial(_share, index, share), partial(_with_share, index, share)) for share in _SHARES
        ]
        _share_row(section, "storage.classes", f"Class {ascii_uppercase[index]}", accessors)
        section.show_when(partial(_has_class, index), f"Class {ascii_uppercase[index]}")
    _share_row(section, "storage.skew", "Busiest", [(None, None)] * 2)
    section.show_when(lambda layout: layout.storage.policy == "turnover", "Busiest")

    def recount(name: str, added: int) -> None:
        count = max(len(document.committed.storage.classes) + added, 1)
        document.apply(name, partial(edits.with_class_count, count=count))

    section.extra(
        "class_count",
        button("Add class", partial(recount, "Add Class", 1)),
        button("Remove class", partial(recount, "Remove Class", -1)),
    )
    section.show_when(partial(_has_class, 0), "class_count")
    section.extra("demand", button("Import my demand…", actions["demand"].trigger))
    return section


def _row_name(text: str) -> Label:
    label = Label(text)
    label.setFixedWidth(52)
    return label


def _share_row(
    section: Section, table: str, name: str, accessors: Sequence[tuple[Read | None, Write | None]]
) -> None:
    fields = []
    for (share, heading), (read, write) in zip(_SHARES.items(), accessors, strict=True):
        field = section.number_field(
            f"{table}.{share}", f"{name} {heading.lower()}", 0.01, read, write
        )
        section.controls[f"{name}.{share}"] = field
        field.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        fields.append((field, 1))
    section.extra(name, _row_name(name), *fields)


def _has_class(index: int, layout: Layout) -> bool:
    return layout.storage.policy == "classes" and index < len(layout.storage.classes)


def _share(index: int, share: str, layout: Layout) -> float | None:
    return getattr(layout.storage.classes[index], share) if _has_class(index, layout) else None


def _with_share(index: int, share: str, layout: Layout, value: float) -> Layout:
    return edits.with_class_share(layout, index, share, value)
