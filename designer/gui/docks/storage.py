"""Parameters of the storage policy."""

from collections.abc import Mapping, Sequence
from functools import partial
from string import ascii_uppercase

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSizePolicy

from designer.gui.docks.section import Read, Section, Write
from designer.gui.document.state import Document
from designer.gui.widgets.basics import Choice, Label, button
from designer.model import edits
from designer.model.layout import Layout
from designer.model.quantities import MOST_CLASSES

_POLICIES = {"random": "Random", "classes": "Classes (ABC)", "turnover": "Turnover"}
_WITH_HISTORY = {
    "today": (
        "Stock stands where the history found it. If the racks change, what was nearest to the "
        "doors stays nearest."
    ),
    "random": "The history's trips, with its stock put anywhere.",
    "classes": "The history gives each class's share of the moves.",
    "turnover": "The history says which stock is busiest.",
}
_RANKED = ("classes", "turnover")
_SHARES = {"space": "Space", "activity": "Moves"}


def storage_section(document: Document, actions: Mapping[str, QAction]) -> Section:
    section = Section(document, "Storage policy", unfolded=False)
    tip = "Classes and turnover put the busiest pallets nearest to the doors."
    section.choice("storage.policy", "Policy", tip, _POLICIES)
    policy = section.controls["storage.policy"]
    assert isinstance(policy, Choice)

    def offer_policies(layout: Layout) -> None:
        policy.offer(_policies_for(layout))
        policy.choose(layout.storage.policy)

    section.follow(offer_policies)
    tip = (
        "By time, fast movers go low as well as near. The plan then shows each bay's busiest level."
    )
    section.choice("storage.rank", "Rank by", tip, {"distance": "Distance", "time": "Time"})
    section.show_when(
        lambda layout: layout.storage.policy in _RANKED and layout.is_timed, "storage.rank"
    )
    headings = [Label(heading, "muted") for heading in _SHARES.values()]
    section.extra("share_headings", _row_name(""), *((heading, 1) for heading in headings))
    section.show_when(lambda layout: _has_class(0, layout) or _has_skew(layout), "share_headings")
    for index in range(MOST_CLASSES):
        accessors = [
            (partial(_share, index, share), partial(_with_share, index, share)) for share in _SHARES
        ]
        _share_row(section, "storage.classes", f"Class {ascii_uppercase[index]}", accessors)
        section.show_when(partial(_has_class, index), f"Class {ascii_uppercase[index]}")
    _share_row(section, "storage.skew", "Busiest", [(None, None)] * 2)
    section.show_when(_has_skew, "Busiest")
    of_moves = [
        headings[-1],
        *(c for key, c in section.controls.items() if key.endswith(".activity")),
    ]

    def hide_recorded_shares(layout: Layout) -> None:
        for widget in of_moves:
            if widget.isHidden() != bool(layout.history):
                widget.setVisible(not layout.history)

    section.follow(hide_recorded_shares)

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
    section.show_when(lambda layout: not layout.history, "demand")
    note = Label(tone="muted", size=11, wrap=True)
    section.extra("history_note", note)
    section.show_when(lambda layout: layout.history, "history_note")
    section.follow(lambda layout: note.say(_WITH_HISTORY[layout.storage.policy]))
    return section


def _policies_for(layout: Layout) -> dict[str, str]:
    if layout.history:
        return {"today": "As recorded", **_POLICIES}
    if layout.storage.today:
        return _POLICIES | {"today": "As it is today"}
    # A file may name it with nothing to go by. Then it is shown, so that the box is not blank.
    return _POLICIES | ({"today": "Today (no data)"} if layout.storage.policy == "today" else {})


def _has_skew(layout: Layout) -> bool:
    return layout.storage.policy == "turnover" and not layout.history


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
