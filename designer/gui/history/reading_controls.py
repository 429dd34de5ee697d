"""The controls for how a history or a location table is read. Each reports changes of a reading."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from PySide6.QtWidgets import QDialog, QGridLayout, QWidget

from designer.files.history.coordinates import UNIT_NAMES
from designer.files.history.guess import columns_named, name_of_column
from designer.files.history.kinds import MEANINGS, Kind
from designer.files.history.roles import DESTINATION, LOCATION, SOURCE
from designer.files.table import Role, Table
from designer.gui.dialogs.table_parts import column_names, labelled_grid
from designer.gui.widgets.basics import Choice, Label, button, column, holder, row, scrolling
from designer.gui.widgets.fields import Field
from designer.model.describe import one_line
from designer.model.errors import InputError
from designer.model.history_reading import MOST_KINDS, NO_COLUMN, HistoryReading, TableReading
from designer.model.typed import parse_number
from designer.model.units import SYMBOLS, Units, counted

Change = Callable[[Mapping[str, Any]], None]
# Where a role's own label is not the shortest plain name for it.
_NAMES = {
    "source": "From",
    "destination": "To",
    "x": "x",
    "y": "y",
    "point": "x and y",
    "time": "Time",
}
_WITHOUT = {"trip": "Each row is a trip"}
_SEVERAL = "several"
_MOST_PARTS = 6
_MOST_KINDS_SHOWN = 60
# Choosing a column for one of these takes the place of the others.
_EXCLUDED = {
    "location": ("source", "destination"),
    "source": ("location",),
    "destination": ("location",),
    "level": ("height",),
    "height": ("level",),
    "point": ("x", "y"),
    "x": ("point",),
    "y": ("point",),
}


def _name_of(role: Role) -> str:
    return _NAMES.get(role.key, role.label[0].upper() + role.label[1:])


class ColumnChoices:
    """A list of the table's columns for each role. Its values are tuples of column numbers."""

    def __init__(self, roles: Sequence[Role], change: Change) -> None:
        self._change = change
        self._table: Table | None = None
        self._places: dict[Role, tuple[int, ...]] = {}
        self.choices = {role: Choice({(): "None"}, _name_of(role)) for role in roles}
        for role, choice in self.choices.items():
            choice.activated.connect(partial(self._take_choice, role))

    @property
    def uses(self) -> dict[int, str]:
        """What each column is read as."""
        return {n: f"→ {_name_of(role)}" for role, places in self._places.items() for n in places}

    def show_reading(self, table: Table, reading: TableReading) -> None:
        self._table, self._places = table, {}
        names = column_names(table)
        for role, choice in self.choices.items():
            options: dict[object, str] = {(): _WITHOUT.get(role.key, "None")}
            options |= {(place,): name for place, name in enumerate(names)}
            try:
                places = columns_named(table, reading.named_columns.get(role.key, NO_COLUMN))
            except InputError:  # The reading is another export's, and the dialog says so.
                choice.offer(options)
                choice.choose(None)
                continue
            self._places[role] = places
            if len(places) > 1:
                options[places] = " + ".join(one_line(table.headings[n])[:20] for n in places)
            if role in (LOCATION, SOURCE, DESTINATION):
                options[_SEVERAL] = "Several columns…"
            choice.offer(options)
            choice.choose(places)

    def _take_choice(self, role: Role, _index: int) -> None:
        choice = self.choices[role]
        if choice.value != _SEVERAL:
            self._give(role, choice.value)
        elif self._table:
            now = self._places.get(role, ())
            choice.choose(now)
            dialog = PartsDialog(column_names(self._table), now, choice.window())
            dialog.accepted.connect(lambda: self._give(role, dialog.places))
            dialog.finished.connect(dialog.deleteLater)
            dialog.open()

    def _give(self, role: Role, places: tuple[int, ...]) -> None:
        if not (table := self._table):
            return
        # A role that loses its column looks for another.
        changes: dict[str, str | None] = {
            other.key: None for other, own in self._places.items() if set(own) & set(places)
        }
        keys = {other.key for other in self.choices}
        changes |= {key: NO_COLUMN for key in _EXCLUDED.get(role.key, ()) if places and key in keys}
        names = [name_of_column(table, place, len(places) > 1) for place in places]
        changes[role.key] = "+".join(names) or NO_COLUMN
        self._change({f"columns.{key}": name for key, name in changes.items()})


class PartsDialog(QDialog):
    def __init__(self, names: Sequence[str], places: Sequence[int], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("A Code in Several Columns")
        options = {None: "None"} | dict(enumerate(names))
        self.parts = [Choice(options, f"Part {n + 1}") for n in range(_MOST_PARTS)]
        for part, place in zip(self.parts, places, strict=False):
            part.choose(place)
        self.join_button = button("Join", self.accept)
        self.join_button.setDefault(True)
        closing = row(None, self.join_button, button("Cancel", self.reject))
        hint = Label("Choose the columns in the order of the site's codes.")
        self.setLayout(column(hint, labelled_grid(self.parts, 1), closing, margin=12, gap=10))

    @property
    def places(self) -> tuple[int, ...]:
        return tuple(dict.fromkeys(part.value for part in self.parts if part.value is not None))


class ScaleControls:
    """The units or the scale of a table's coordinates, and their offset."""

    def __init__(self, units: Units, change: Change, refuse: Callable[[str], None]) -> None:
        self._change, self._refuse = change, refuse
        names = {key: name.capitalize() for key, name in UNIT_NAMES.items()}
        self.units = Choice({None: "Work out", **names}, "Units")
        self.units.activated.connect(lambda: change({"units": self.units.value, "scale": None}))
        symbol = SYMBOLS[units]
        self.fields = {
            "scale": Field("Or scale", False, f"{symbol} in one unit"),
            "offset_x": Field(f"Offset x ({symbol})", False),
            "offset_y": Field(f"Offset y ({symbol})", False),
        }
        for key, field in self.fields.items():
            field.typed.connect(partial(self._take_typed, key))
        self.controls: list[QWidget] = [self.units, *self.fields.values()]

    def show_reading(self, reading: TableReading) -> None:
        self.units.choose("by scale" if reading.scale else reading.units)
        for key, field in self.fields.items():
            field.show_text("" if (value := getattr(reading, key)) is None else f"{value:.10g}")

    def _take_typed(self, key: str, text: str) -> None:
        name = "scale" if key == "scale" else "offset"
        try:
            number = parse_number(text) if text.strip() else None
        except InputError as error:
            self._refuse(f"The {name} {error}.")
            return
        if key == "scale" and number is not None and number <= 0:
            self._refuse("The scale must be above zero.")
        else:
            self._change({key: number if key == "scale" else number or 0.0})


class KindChoices:
    """What each value of the kind column means."""

    def __init__(self, change: Change) -> None:
        self._change = change
        self.area = scrolling(QWidget(), 200)
        self.choices: dict[str, Choice] = {}
        self._counts: dict[str, Label] = {}
        self._reading = HistoryReading()
        self._lay_out([])

    def show_kinds(self, kinds: Sequence[Kind], reading: HistoryReading) -> None:
        self._reading = reading
        kinds = kinds[:_MOST_KINDS_SHOWN]
        if (values := [kind.value for kind in kinds]) != list(self.choices):
            self._lay_out(values)
        for kind in kinds:
            undecided: dict[str | None, str] = {} if kind.meaning else {None: "Row by row"}
            self.choices[kind.value].offer(dict([*undecided.items(), *MEANINGS.items()]))
            self.choices[kind.value].choose(kind.meaning)
            self._counts[kind.value].say(counted(kind.rows, "row"))

    def _lay_out(self, values: Sequence[str]) -> None:
        grid = QGridLayout()
        self.choices = {value: Choice(MEANINGS, value) for value in values}
        self._counts = {value: Label(tone="muted") for value in values}
        for line, value in enumerate(values):
            grid.addWidget(Label(one_line(value)[:36]), line, 0)
            grid.addWidget(self._counts[value], line, 1)
            grid.addWidget(self.choices[value], line, 2)
            self.choices[value].activated.connect(partial(self._take_choice, value))
        if not values:
            grid.addWidget(Label("No column gives the kind of move.", "muted"), 0, 0)
        self.area.setWidget(holder(column(grid, None)))

    def _take_choice(self, value: str, _index: int) -> None:
        lists: dict[str, list[str]] = {
            key: [
                each for each in getattr(self._reading, key) if each.casefold() != value.casefold()
            ]
            for key in MEANINGS
        }
        if meaning := self.choices[value].value:
            lists[meaning] = [value, *lists[meaning]][:MOST_KINDS]
        self._change(lists)
