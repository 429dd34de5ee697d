"""Parameters of the site's kinds of truck. A preset only fills them in."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QMenu, QSizePolicy

from designer.editing.refitting import kept_within_walls
from designer.editing.refs import Kind
from designer.editing.taking_apart import part_of
from designer.gui.docks.section import Read, Section, Write
from designer.gui.document import commands
from designer.gui.document.state import Document
from designer.gui.widgets.basics import Choice, button, icon_button
from designer.model import block_edits, edits
from designer.model.describe import truck_name
from designer.model.equipment import TRUCKS, preset_named, with_truck, with_truck_added
from designer.model.layout import Layout
from designer.model.truck_kinds import (
    free_name,
    table_of,
    with_kind_added,
    with_kind_changed,
    with_kind_renamed,
    without_kind,
)
from designer.model.trucks import Truck
from designer.simulation.fleet.narrow import passing_width

_PRESETS = {key: truck["name"] for key, truck in TRUCKS.items()}
_WITH_RACKS = (Kind.BLOCK, Kind.BLOCK_RUN, Kind.RUN, Kind.ROW)
_OWN, _OWN_NAME = "own", "Your own"
_TURNING_TIP = (
    "The clear floor that it needs to turn into an aisle, if more than its working aisle."
)
# The key, label, tip and step of each number that only a truck with its own speeds has.
_TIMED_TRUCK = [
    ("working_aisle", "Working aisle", "The clear width that it needs to turn and stack.", 0.05),
    ("turning_aisle", "Turning aisle", _TURNING_TIP, 0.05),
    ("top_lift", "Top lift", "The highest beam that it reaches.", 0.5),
    ("mast_height", "Lowered mast", "Its height for passing under a tunnel.", 0.1),
    ("speed_loaded", "Speed, loaded", "10 km/h and 6 mph work too.", 0.1),
    ("speed_empty", "Speed, empty", "10 km/h and 6 mph work too.", 0.1),
    ("acceleration", "Acceleration", "Braking too.", 0.1),
    ("lift_loaded", "Lift, loaded", "How fast the forks rise.", 0.02),
    ("lift_empty", "Lift, empty", "How fast the forks rise.", 0.02),
    ("lower_loaded", "Lower, loaded", "How fast the forks come down.", 0.02),
    ("lower_empty", "Lower, empty", "How fast the forks come down.", 0.02),
]


def truck_names(layout: Layout) -> dict[int, str]:
    return dict(enumerate(map(truck_name, layout.all_trucks)))


class TruckSection(Section):
    """Shows one kind of truck at a time."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, "Truck", unfolded=False)
        self._shown = 0
        self._followed = document.refs
        self._add_list()
        tip = "Fills in typical values. Overwrite them from your own data sheet."
        presets = {None: "One steady speed"} | _PRESETS | {_OWN: _OWN_NAME}
        self.choice("truck", "Kind", tip, presets, self._preset, self._with_preset)
        self._add_values()
        self._add_button = button("Add another kind of truck…", self._offer_kinds)
        self._add_button.setToolTip("For racks that a different truck works")
        self.extra("add_truck", self._add_button)
        self.show_when(lambda layout: not layout.trucks, "add_truck")
        document.selected.connect(self._follow_selection)

    def _follow_selection(self) -> None:
        """Shows the truck of the selected racks, if they all have the same."""
        layout = self.document.layout
        refs = (
            [ref for ref in self.document.refs if ref.kind in _WITH_RACKS] if layout.trucks else []
        )
        parts = (part_of(layout, ref) for ref in refs)
        kinds = {layout.kind_for(getattr(part, "racks", part)) for part in parts}
        if len(kinds) == 1 and self.document.refs != self._followed:
            self._show(kinds.pop())
        self._followed = self.document.refs

    def _kind(self, layout: Layout) -> int:
        return min(self._shown, len(layout.trucks))  # Undo may have taken it away.

    def _truck(self, layout: Layout) -> Truck:
        return layout.all_trucks[self._kind(layout)]

    def _show(self, kind: int) -> None:
        self._shown = kind
        self.refresh()

    def _add_list(self) -> None:
        kinds = Choice({}, "Truck to edit")
        kinds.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        kinds.activated.connect(lambda: self._show(kinds.value))
        self._plus = icon_button("plus", "Add a kind of truck", self._offer_kinds)
        minus = icon_button("minus", "Delete this kind of truck", self._remove)
        self.extra("trucks", (kinds, 1), self._plus, minus)
        self.add_menu = QMenu(self)
        for key, name in (_PRESETS | {_OWN: _OWN_NAME}).items():
            self.add_menu.addAction(name, partial(self._add, key))

        def update(layout: Layout) -> None:
            kinds.offer(truck_names(layout))
            kinds.choose(self._kind(layout))

        def renamed(layout: Layout, name: str) -> Layout:
            return with_kind_renamed(layout, self._kind(layout), name)

        self.follow(update)
        tip = "Racks choose their truck by this name, and keep it when it is renamed."
        self.text("truck.name", "Name", tip, self._accessors_of("name")[0], renamed)
        self.show_when(lambda layout: layout.trucks, "trucks", "truck.name")

    def _add_values(self) -> None:
        def width(layout: Layout) -> float:
            return layout.width_of(self._truck(layout))

        def passes_in(layout: Layout) -> float:
            return passing_width(layout, self._truck(layout))

        def is_timed(layout: Layout) -> bool:
            # Among several kinds, even one that drives at the steady speed has its own sizes.
            return self._truck(layout).is_timed or bool(layout.trucks)

        tip = "An aisle stays open while a truck this wide can pass what stands in it."
        self.number("truck.width", "Width", tip, 0.1, width, self._accessors_of("width")[1])
        tip = "The narrowest aisle in which two can pass. Left empty, it is two widths and 0.9 m."
        write = self._accessors_of("passing_width")[1]
        self.number("truck.passing_width", "Passing width", tip, 0.1, passes_in, write, "automatic")
        tip = "Then anything that reaches into an aisle closes it."
        self._flag("needs_whole_aisle", "Needs the whole aisle", tip)
        for key, label, tip, step in _TIMED_TRUCK:
            self.number(f"truck.{key}", label, tip, step, *self._accessors_of(key), "not given")
        tip = "As narrow-aisle trucks and cranes do."
        self._flag("lifts_while_driving", "Lifts while driving in an aisle", tip)
        timed = (f"truck.{key}" for key, *_ in _TIMED_TRUCK)
        self.show_when(is_timed, *timed, "truck.lifts_while_driving")
        tip = "Gives the selected block, or the only one, this truck's working aisle"
        self.extra("suit_truck", button("Size the aisles for it", self._size_aisles, tip))
        self.show_when(
            lambda layout: self._truck(layout).working_aisle and layout.blocks, "suit_truck"
        )

    def _flag(self, key: str, label: str, tip: str) -> None:
        self.check(f"truck.{key}", label, tip, *self._accessors_of(key))

    def _accessors_of(self, key: str) -> tuple[Read, Write]:
        def write(layout: Layout, value: Any) -> Layout:
            return edits.changed(layout, {f"{table_of(self._kind(layout))}.{key}": value})

        return lambda layout: getattr(self._truck(layout), key), write

    def _preset(self, layout: Layout) -> str | None:
        truck = self._truck(layout)
        return (preset_named(truck.name) or _OWN) if truck.is_timed else None

    def _with_preset(self, layout: Layout, key: str | None) -> Layout:
        kind, truck = self._kind(layout), self._truck(layout)
        if key in _PRESETS:
            return with_truck(layout, key, kind)
        name = truck.name if layout.trucks else ""
        if preset_named(name):
            name = free_name(layout, "Truck", kind)
        keys = truck.model_dump(
            include=None if key else {"width", "passing_width", "needs_whole_aisle"}
        )
        if key:
            keys["speed_loaded"] = truck.speed_loaded or layout.operations.speed
        return with_kind_changed(layout, kind, keys | {"name": name})

    def _offer_kinds(self) -> None:
        below = self._plus if self._plus.isVisible() else self._add_button
        self.add_menu.popup(below.mapToGlobal(below.rect().bottomLeft()))

    def _add(self, key: str) -> None:
        def added(layout: Layout) -> Layout:
            if key in _PRESETS:
                return with_truck_added(layout, key)
            own = {"name": "New truck", "speed_loaded": layout.operations.speed}
            return with_kind_added(layout, own)

        before = len(self.document.committed.trucks)
        self.edit("Add Truck", added)
        if len(self.document.committed.trucks) > before:
            self._show(before + 1)
            self.document.remarked.emit("Select a block, run or row to give it this truck.")

    def _remove(self) -> None:
        self.edit("Delete Truck", lambda layout: without_kind(layout, self._kind(layout)))

    def _size_aisles(self) -> None:
        def suited(layout: Layout, block: int) -> Layout:
            truck = self._truck(layout)
            sized = block_edits.with_clear_width(layout, truck.working_aisle or 0, block)
            return kept_within_walls(layout, block_edits.with_aisles_for(sized, truck, block))

        self.document.apply("Size Aisles for Truck", commands.each_block(self.document, suited))


def add_truck_choice(
    section: Section, key: str, tip: str, first: dict[Any, str], read: Read, write: Write
) -> None:
    """Adds a list of the site's trucks, after the `first` options. One truck needs no list."""
    section.choice(key, "Truck", tip, lambda layout: first | truck_names(layout), read, write)
    section.show_when(lambda layout: layout.trucks, key)
