"""Set the location codes to match the site's WMS, and see them on the canvas meanwhile."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from designer.editing.aisle_numbers import renumbered
from designer.gui.dialogs.previewing import PreviewingDialog
from designer.gui.document.state import Document
from designer.gui.history.codes import CodeLayer
from designer.gui.widgets.basics import Choice, Label
from designer.model import edits
from designer.model.errors import InputError, quoted
from designer.model.layout import Layout
from designer.model.quantities import QUANTITIES
from designer.model.units import counted
from designer.plan.locations.code_book import UNKNOWN
from designer.work.records import History

_HELP = (
    "Use {aisle}, {bay}, {side} and {level}. {name} is a drawn aisle's name, and {slot} a place "
    "on a beam. {bay:3} pads to three digits, and {level:A} counts in letters."
)
_CHOICES = {
    "direction": (
        "Bays count",
        {
            "from-start": "From the aisle's start",
            "from-end": "From its far end",
            "alternating": "Up one aisle, down the next",
        },
    ),
    "sides": (
        "Sides",
        {
            "same": "Share their numbers",
            "odd-left": "Odd on the left",
            "odd-right": "Odd on the right",
        },
    ),
}
_NUMBERS = ("first_aisle", "aisle_step", "first_bay", "first_level")


class SchemeDialog(PreviewingDialog):
    """`change` makes the accepted edit. `history` gives lines to try it on, once they are read."""

    def __init__(
        self,
        document: Document,
        codes: CodeLayer,
        history: Callable[[], History | None],
        change: Callable[[str, Callable[[Layout], Layout]], None],
        parent: QWidget,
    ) -> None:
        super().__init__(document, parent, "Location Codes", "Change Location Codes", "Apply")
        self._codes = codes
        self._history, self._change = history, change
        scheme = document.committed.locations
        self.pattern = self._text("Pattern", scheme.code_pattern)
        self.form.addRow(Label(_HELP, "muted", 11, wrap=True))
        self.aisle_names = self._text("Aisle names", ", ".join(scheme.aisle_names), "AA, AB, AC…")
        self.numbers = {
            key: self.entry(QUANTITIES[f"locations.{key}"], str(getattr(scheme, key)))
            for key in _NUMBERS
        }
        self.choices = {key: Choice(options, label) for key, (label, options) in _CHOICES.items()}
        for key, choice in self.choices.items():
            choice.choose(getattr(scheme, key))
            choice.activated.connect(self.preview)
            self.form.addRow(choice.accessibleName(), choice)
        self.side_names = self._text("Left, right", ", ".join(scheme.side_names))
        listed = counted(len(scheme.table.code) if scheme.table else 0, "imported code")
        self.keep_table = QCheckBox(f"Go by the {listed} first")
        self.keep_table.setChecked(True)
        self.renumber = QCheckBox("Number the aisles afresh, from the first")
        is_renumbered = renumbered(document.committed) != document.committed
        for box, applies in ((self.keep_table, scheme.table), (self.renumber, is_renumbered)):
            box.clicked.connect(self.preview)
            if applies:
                self.form.addRow(box)
        self.sample = Label(wrap=True)
        self.sample.setMinimumHeight(50)
        self.form.addRow(self.sample)
        self.setFixedWidth(318)
        self.finished.connect(lambda: codes.preview(False))
        codes.preview(True)
        self.begin(self.pattern)

    def _text(self, label: str, text: str, blank: str = "") -> QLineEdit:
        entry = QLineEdit(text, placeholderText=blank)
        entry.setAccessibleName(label)
        entry.textChanged.connect(self.preview)
        self.form.addRow(label, entry)
        return entry

    def edited(self, layout: Layout) -> Layout:
        return self._edit()(layout)

    def make_edit(self, step: str) -> None:
        self.document.cancel()
        self._change(step, self._edit())

    def _edit(self) -> Callable[[Layout], Layout]:
        """It holds what is in the fields now, so it outlasts the dialog."""
        scheme: dict[str, Any] = {
            "code_pattern": self.pattern.text().strip(),
            "aisle_names": _names(self.aisle_names.text()),
            "side_names": _names(self.side_names.text()),
            **{key: choice.value for key, choice in self.choices.items()},
            **{k: self.read(QUANTITIES[f"locations.{k}"], e) for k, e in self.numbers.items()},
        }
        keeps_table, renumbers = self.keep_table.isChecked(), self.renumber.isChecked()

        def edit(layout: Layout) -> Layout:
            table = layout.locations.table if keeps_table else None
            kept = {"table": table, "guessed_places": layout.locations.guessed_places}
            layout = edits.changed(layout, {"locations": scheme | kept})
            return renumbered(layout) if renumbers else layout

        return edit

    def preview_if_open(self) -> None:
        if self.isVisible():
            self.preview()

    def preview(self) -> None:
        super().preview()
        if not self.add_button.isEnabled():
            return
        try:
            book = self._codes.book
        except InputError as error:
            self.status.say(f"This site {error}.")
            return
        used = [book.codes[entry] for entry in book.in_use[[0, -1]]] if book.codes else []
        sentences = [f"From {quoted(used[0])} to {quoted(used[1])}."] if used else []
        if (history := self._history()) and any(history.codes):
            is_known = book.find(history.codes) != UNKNOWN
            lines = int(np.count_nonzero(is_known[history.lines.place]))
            sentences.append(f"They match {lines:,} of {counted(len(history.lines), 'line')}.")
            if missing := next(
                (c for c, k in zip(history.codes, is_known, strict=True) if c and not k), ""
            ):
                sentences.append(f"{quoted(missing)} matches none.")
        self.sample.say(" ".join(sentences))
        if code := book.shared_code():
            self.status.say(
                f"Two positions share {quoted(code)}. Add {{side}}, or odd and even sides."
            )


def _names(text: str) -> list[str]:
    return [name.strip() for name in re.split(r"[,;\t\n]", text) if name.strip()]
