"""A titled group of controls, each tied to the document both ways."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from itertools import count
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QLayout,
    QPushButton,
    QSizePolicy,
    QToolButton,
    QWidget,
)

from designer.editing.refs import Edited
from designer.gui.document import selection_commands
from designer.gui.document.pacing import Pacer, Turn
from designer.gui.document.state import Document, Edit
from designer.gui.items.base import Item
from designer.gui.widgets.basics import (
    Choice,
    Label,
    Part,
    WrappingRow,
    column,
    holder,
    icon_button,
    row,
)
from designer.gui.widgets.fields import Field
from designer.gui.widgets.theme import icon, ui_font
from designer.model import edits
from designer.model.layout import Layout
from designer.model.quantities import QUANTITIES, Quantity, quantity_key
from designer.model.terms import with_symbol
from designer.model.units import tidy

Read = Callable[[Layout], Any]
Write = Callable[[Layout, Any], Layout | Edited]
# What is read where the selected things differ.
MIXED = object()
_LABEL_WIDTH = 104
_ROW_HEIGHT = 22
_ROOM_IN_A_CHOICE = 78
_MOVES_A_TURN = 8
_places_in_line = count()


def shared_value(values: Iterable[Any]) -> Any:
    """The one value that all have: `MIXED` if they differ, and None if there are none."""
    different = set(values)
    return MIXED if len(different) > 1 else next(iter(different), None)


class Foldable(QWidget):
    """`chosen` is whether the user last unfolded it, or None if they have left it alone."""

    def __init__(self, title: str, body: QWidget, unfolded: bool = True) -> None:
        super().__init__()
        self.title, self.body = title, body
        self.chosen: bool | None = None
        self.header = header = QToolButton()
        header.setText(title.replace("&", "&&"))
        header.setFont(ui_font(12, bold=True))
        header.setAutoRaise(True)
        header.setFixedHeight(_ROW_HEIGHT)
        header.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        header.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        header.clicked.connect(lambda: self.choose(not self.is_unfolded))
        self.setLayout(column(header, body, gap=0))
        Foldable.unfold(self, unfolded)

    @property
    def is_unfolded(self) -> bool:
        return not self.body.isHidden()

    def choose(self, unfolded: bool) -> None:
        self.chosen = unfolded
        self.unfold(unfolded)

    def unfold(self, unfolded: bool) -> None:
        self.body.setVisible(unfolded)
        self.header.setIcon(icon("unfolded" if unfolded else "folded"))


class Section(Foldable):
    """`controls` holds each control by its key, which for plain values is their key in the file."""

    def __init__(
        self,
        document: Document,
        title: str,
        unfolded: bool = True,
        applies: Callable[[], object] = lambda: True,
    ) -> None:
        self.applies = applies
        self.is_offered: Callable[[], object] = lambda: True
        self._form = form = QFormLayout()
        form.setContentsMargins(8, 0, 4, 4)
        form.setVerticalSpacing(2)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        super().__init__(title, holder(form), unfolded)
        self.document = document
        self.controls: dict[str, QWidget] = {}
        self._names: dict[str, Label] = {}
        self._wide_rows: dict[str, QWidget] = {}
        # Given the layouts before and after an edit, says what it did that may be a surprise.
        self.remark: Callable[[Layout, Layout], str] = lambda _before, _after: ""
        self._updates: list[Callable[[Layout], object]] = []
        pacer = Pacer(self, document, self.refresh, Turn(_MOVES_A_TURN, next(_places_in_line)))
        document.changed.connect(pacer.ask)
        document.selected.connect(self.refresh)

    def unfold(self, unfolded: bool) -> None:
        super().unfold(unfolded)
        self.refresh()

    def refresh(self) -> None:
        applies = bool(self.applies() and self.is_offered())
        if self.parent() and self.isHidden() == applies:
            self.setVisible(applies)
        if applies and self.is_unfolded:
            for update in self._updates:
                update(self.document.layout)

    def name_of(self, key: str) -> str:
        """Empty for a note or a row of buttons."""
        control = self.controls[key]
        return control.text() if isinstance(control, QCheckBox) else control.accessibleName()

    def available_keys(self) -> list[str]:
        """Of the controls that this design and selection have, even while it is out of view."""
        if not self.applies():
            return []
        for update in self._updates:
            update(self.document.layout)
        controls = self.controls.items()
        return [key for key, each in controls if each.isVisibleTo(self.body) and each.isEnabled()]

    def follow(self, update: Callable[[Layout], object]) -> None:
        self._updates.append(update)

    def add(self, part: QWidget | QLayout) -> None:
        self._form.addRow(part)

    def show_when(self, shown: Callable[[Layout], object], *keys: str) -> None:
        def update(layout: Layout) -> None:
            for key in keys:
                entry = self._wide_rows.get(key, self.controls[key])
                if self._form.isRowVisible(entry) != bool(shown(layout)):
                    self._form.setRowVisible(entry, bool(shown(layout)))

        self.follow(update)

    def symbols(self, symbols: Mapping[str, str]) -> None:
        """Adds the paper's symbols to the labels with these keys, on the paper's layouts only."""
        terms = {k: with_symbol(self._names[k].text(), f"({s})") for k, s in symbols.items()}

        def update(layout: Layout) -> None:
            for key, term in terms.items():
                self._names[key].say(term.on(layout))

        self.follow(update)

    def enable_when(self, enabled: Callable[[Layout], object], *keys: str) -> None:
        def update(layout: Layout) -> None:
            for key in keys:
                self.controls[key].setEnabled(bool(enabled(layout)))

        self.follow(update)

    def extra(self, key: str, *parts: Part) -> None:
        """A row of buttons or a note, across the whole width."""
        for part in parts:
            if isinstance(part, QPushButton):  # Qt's least width would not let three fit.
                part.setMinimumWidth(part.fontMetrics().horizontalAdvance(part.text()) + 8)
        widgets = [part[0] if isinstance(part, tuple) else part for part in parts]
        wraps = any(isinstance(each, Label) and each.wordWrap() for each in widgets)
        self.controls[key] = (WrappingRow if wraps else holder)(row(*parts, gap=3))
        self.add(self.controls[key])

    def text(
        self, key: str, label: str, tip: str, read: Read, write: Write, blank: str = ""
    ) -> None:
        """`read` gives the text to show and `write` takes the text typed."""
        field = Field(label, steps=False, blank=blank)
        self.labelled(key, label, tip, self._tied(field, key, label, read, write))

    def number(
        self,
        key: str,
        label: str,
        tip: str,
        step: float | None = 1,
        read: Read | None = None,
        write: Write | None = None,
        blank: str = "",
    ) -> None:
        """A labelled `number_field`. Its key may hold list positions: `drawn_aisles.start.0`."""
        field = self.number_field(quantity_key(key), label, step, read, write, blank)
        self.labelled(key, label, tip, field)

    def number_field(
        self,
        key: str,
        label: str,
        step: float | None,
        read: Read | None = None,
        write: Write | None = None,
        blank: str = "",
        quantity: Quantity | None = None,
    ) -> Field:
        """A field that steps by `step`, or by a pallet. With `blank` text it may be left empty.

        A number that is not in the file needs a `quantity` of its own.
        """
        quantity = quantity or QUANTITIES[key]
        read, write = self._accessors(key, read, write)

        def shown(layout: Layout) -> object:
            value = read(layout)
            if value is MIXED:
                return MIXED
            return "" if value is None else quantity.text(value, layout.scale.of(key))

        def typed(layout: Layout, text: str) -> Layout | Edited:
            if blank and not text.strip():
                return write(layout, None)
            # A field that shows a percentage means one, with or without the sign.
            if quantity.kind == "percent" and not text.strip().endswith("%"):
                text += "%"
            return write(layout, quantity.parse(key, text, layout.scale.of(key)))

        def stepped(steps: int, layout: Layout) -> Layout | Edited:
            if (value := read(layout)) is MIXED:
                return layout
            value = (value or 0) + steps * (step or layout.scale.pallet)
            value = round(value) if quantity.kind == "whole" else tidy(round(value, 9))
            return write(layout, value)

        field = self._tied(Field(label, blank=blank), key, label, shown, typed)
        name = self._step_name(key, label)
        field.stepped.connect(lambda steps: self.edit(name, partial(stepped, steps), field))
        return field

    def picker(
        self,
        noun: str,
        options: Callable[[Layout], dict[Item, str]],
        add: Callable[[Document], None],
    ) -> Callable[[Layout], list[Item]]:
        """Adds a list of items with Add and Remove. Returns a function that gives those chosen."""
        document = self.document
        choice = Choice({}, noun)
        choice.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        last: list[Item] = []

        def chosen(layout: Layout) -> list[Item]:
            nonlocal last
            offered = options(layout)
            last = [item for item in document.items if item in offered] or last[:1]
            return [item for item in last if item in offered] or list(offered)[:1]

        def remove() -> None:
            document.select(*chosen(document.committed))
            selection_commands.delete(document)

        def update(layout: Layout) -> None:
            items = chosen(layout)
            several = {None: f"{len(items)} selected"} if len(items) > 1 else {}
            choice.offer(several | options(layout) or {None: "None"})
            choice.choose(items[0] if len(items) == 1 else None)
            for widget in (choice, minus):
                widget.setEnabled(bool(items))

        plus = icon_button("plus", f"Add {noun}", partial(add, document))
        minus = icon_button("minus", f"Delete {noun}", remove)
        choice.activated.connect(lambda: document.select(*filter(None, [choice.value])))
        self.extra(noun, (choice, 1), plus, minus)
        self.follow(update)
        return chosen

    def choice(
        self,
        key: str,
        label: str,
        tip: str,
        options: Mapping[Any, str] | Callable[[Layout], Mapping[Any, str]],
        read: Read | None = None,
        write: Write | None = None,
    ) -> None:
        """The `options` may depend on the layout."""
        choice = Choice({} if callable(options) else options, label)
        if callable(options):
            self.follow(lambda layout: choice.offer(options(layout)))
        read, write = self._accessors(key, read, write)
        choice.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        choice.activated.connect(lambda: self._apply(key, label, write, choice.value))
        self.follow(lambda layout: choice.choose(read(layout)))
        width_of = choice.fontMetrics().horizontalAdvance
        is_wide = callable(options) or any(
            width_of(name) > _ROOM_IN_A_CHOICE for name in options.values()
        )
        self.labelled(key, label, tip, choice, is_wide)

    def check(
        self, key: str, label: str, tip: str, read: Read | None = None, write: Write | None = None
    ) -> None:
        box = QCheckBox(label)
        read, write = self._accessors(key, read, write)
        box.setToolTip(tip)
        box.clicked.connect(lambda checked: self._apply(key, label, write, checked))

        def update(layout: Layout) -> None:
            if (value := read(layout)) is MIXED:
                box.setCheckState(Qt.CheckState.PartiallyChecked)
            else:
                box.setTristate(False)
                box.setChecked(bool(value))

        self.follow(update)
        self.controls[key] = box
        self.add(box)

    def labelled(
        self, key: str, label: str, tip: str, control: QWidget, is_wide: bool = False
    ) -> None:
        """A control that `is_wide` takes the room that its label leaves."""
        self._names[key] = name = Label(label)
        control.setMaximumHeight(_ROW_HEIGHT)
        for widget in (name, control):
            widget.setToolTip(tip)
        if is_wide:
            self._wide_rows[key] = holder(row(name, (control, 1), gap=12))
            self.add(self._wide_rows[key])
        else:
            name.setMinimumWidth(_LABEL_WIDTH)
            self._form.addRow(name, control)
        self.controls[key] = control

    def _tied(self, field: Field, key: str, label: str, read: Read, write: Write) -> Field:
        field.typed.connect(partial(self._apply, key, label, write))
        self.follow(
            lambda layout: field.show_text(None if (text := read(layout)) is MIXED else text)
        )
        return field

    def _accessors(self, key: str, read: Read | None, write: Write | None) -> tuple[Read, Write]:
        def by_key(layout: Layout, value: Any) -> Layout:
            return edits.changed(layout, {key: value})

        return read or partial(edits.value_of, key=key), write or by_key

    def _step_name(self, key: str, label: str) -> str:
        words = (QUANTITIES[key].label if key in QUANTITIES else label).split()
        return " ".join(["Change", *(w if len(w) < 3 else w[0].upper() + w[1:] for w in words)])

    def _apply(self, key: str, label: str, write: Write, value: Any) -> None:
        self.edit(self._step_name(key, label), lambda layout: write(layout, value))
        self.refresh()

    def edit(self, name: str, edit: Edit, series: object = None) -> None:
        """Applies an edit, unless the fields were showing something that a tool only previews."""
        shown = self.document.items
        self.document.cancel()
        before = self.document.committed
        if self.document.items != shown or not self.document.apply(name, edit, series):
            return
        if remark := self.remark(before, self.document.committed):
            self.document.remarked.emit(remark)
