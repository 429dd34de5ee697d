"""Parameters of whatever is selected. A value that is typed goes to all of it."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import product
from operator import attrgetter
from typing import Any

from designer.editing.motion import area_values
from designer.editing.new_things import with_run
from designer.editing.refitting import kept_within_walls
from designer.editing.refs import Edited, Kind, Ref, runs_of
from designer.editing.taking_apart import loosened, part_of, with_values
from designer.gui.docks.equipment import DRIVE_IN_TIP, SYSTEM_NAMES, in_whole_bays
from designer.gui.docks.section import Read, Section, Write, shared_value
from designer.gui.docks.trucks import add_truck_choice
from designer.gui.document import selection_commands
from designer.gui.document.commands import each_block
from designer.gui.document.state import Document
from designer.gui.items.aisles import with_aisle_length
from designer.gui.widgets.basics import button
from designer.model import block_edits
from designer.model.aisle_edits import with_line
from designer.model.aisles import Block, DrawnAisle, Side
from designer.model.equipment import pallet_of, with_rack_system
from designer.model.geometry import box_round
from designer.model.layout import Layout
from designer.model.rack_systems import RackSystem
from designer.model.racks import OwnRacks, levels_and_truck
from designer.model.site import Area
from designer.model.truck_kinds import choosing, chosen_kind


class SelectionSection(Section):
    """Shown while something of these `kinds` is selected."""

    def __init__(self, document: Document, title: str, *kinds: Kind) -> None:
        self._kinds = kinds
        super().__init__(document, title, applies=self.refs)

    def refs(self) -> list[Ref]:
        return [ref for ref in self.document.refs if ref.kind in self._kinds]

    def reader(self, get: Callable[[Any], Any]) -> Read:
        return lambda layout: shared_value(get(part_of(layout, ref)) for ref in self.refs())

    def writer(self, values: Callable[[Any, Any], Mapping[str, Any]]) -> Write:
        def write(layout: Layout, value: Any) -> Layout | Edited:
            after = with_values(layout, self.refs(), lambda part: values(part, value))
            # The selection stays as it is, unless a block had to be taken apart.
            return after.layout if len(after.layout.blocks) == len(layout.blocks) else after

        return write

    def plain(self, name: str) -> tuple[Read, Write]:
        return self.reader(attrgetter(name)), self.writer(lambda _part, value: {name: value})

    def name(self, key: str) -> None:
        write = self.writer(lambda _part, text: {"name": text.strip()})
        tip = "Shown in lists, checks and drawings."
        self.text(key, "Name", tip, self.reader(attrgetter("name")), write)


def block_place(document: Document) -> Section:
    section = SelectionSection(document, "Block", Kind.BLOCK)
    section.name("blocks.name")
    for name, label, step in [("x", "x", None), ("y", "y", None), ("rotation", "Rotation", 15)]:
        tip = "The block turns anticlockwise about its front left corner, which is at (x, y)."
        section.number(f"blocks.{name}", label, tip, step, *section.plain(name))
    own_racks(section, "blocks")

    def with_system(layout: Layout, system: RackSystem | None) -> Layout:
        def edit(old: Layout, block: int) -> Layout:
            if system:
                return in_whole_bays(with_rack_system(old, system, pallet_of(old), block), [block])
            own = levels_and_truck(old.blocks[block].racks)
            after = block_edits.changed(old, {"racks": own}, block)
            return block_edits.with_room_for_rows(old, after)

        return kept_within_walls(layout, each_block(document, edit)(layout))

    systems = {None: "As the site"} | SYSTEM_NAMES
    read = section.reader(attrgetter("racks.system"))
    tip = "Racks for this block alone."
    section.choice("blocks.racks.system", "System", tip, systems, read, with_system)
    tip = "Turns it into single aisles, each of which can be changed. No figure changes."
    take_apart = partial(selection_commands.take_apart, document)
    rows_tip = "Turns it into rack rows, which move one by one. Its pallets stay where they are."
    into_rows = button("Into rows", partial(selection_commands.turn_into_rows, document), rows_tip)
    section.extra("take_apart", button("Take apart", take_apart, tip), into_rows)
    return section


def own_racks(section: SelectionSection, table: str) -> None:
    """Adds fields for a block's, run's or row's own racks. An empty field follows the site's."""

    def racks_of(part: Block | OwnRacks) -> OwnRacks:
        return part.racks if isinstance(part, Block) else part

    def own_value(name: str, part: Block | OwnRacks) -> Any:
        return getattr(racks_of(part), name)

    def is_drive_in(part: Block | OwnRacks) -> bool:
        return section.document.layout.racks.overridden_by(racks_of(part)).drive_in

    def write(name: str, layout: Layout, value: Any) -> Layout | Edited:
        def values(part: Block | OwnRacks) -> dict[str, Any]:
            own = dict(racks_of(part)) | {name: value}
            return {"racks": own} if isinstance(part, Block) else own

        loose = loosened(layout, section.refs())
        after = with_values(*loose, values)
        roomy = block_edits.with_room_for_rows(loose.layout, after.layout)
        roomy = kept_within_walls(loose.layout, roomy)
        return roomy if len(roomy.blocks) == len(layout.blocks) else after._replace(layout=roomy)

    tip = "Left empty, it is the site's own, as set in the Racks step."
    for name, label, step in [
        ("levels", "Levels", 1),
        ("deep", "Pallets deep", 1),
        ("pallet_width", "Position width", 0.05),
    ]:
        accessors = section.reader(partial(own_value, name)), partial(write, name)
        field = section.number_field(f"racks.{name}", label, step, *accessors, blank="as the site")
        section.labelled(f"{table}.racks.{name}", label, tip, field)
    accessors = section.reader(is_drive_in), partial(write, "drive_in")
    section.check(f"{table}.racks.drive_in", "Drive-in lanes", DRIVE_IN_TIP, *accessors)

    def with_truck(part: Block | OwnRacks, kind: int | None) -> dict[str, Any]:
        keys = choosing(section.document.committed, racks_of(part), kind)
        return {"racks": dict(part.racks) | keys} if isinstance(part, Block) else keys

    read = section.reader(lambda part: chosen_kind(section.document.layout, racks_of(part)))
    tip = "The kind of truck that makes every move at these racks."
    first = {None: "As the site"}
    add_truck_choice(section, f"{table}.racks.truck", tip, first, read, section.writer(with_truck))


def aisle(document: Document) -> Section:
    section = SelectionSection(document, "Aisle", Kind.AISLE, Kind.BLOCK_AISLE)
    section.name("drawn_aisles.name")

    # For each id: the aisle before any of its ends were typed, and after the latest one. Each typed
    # coordinate is applied to the original, so that a slanting shape in between costs no racks.
    typing: dict[str, tuple[DrawnAisle, DrawnAisle]] = {}

    def with_end(end: int, axis: int, own: DrawnAisle, value: float) -> dict[str, Any]:
        line = own.line
        line[end, axis] = value
        original, latest = typing.get(own.id, (own, own))
        if _placing(latest) != _placing(own):
            original = own
        after = with_line(document.committed, original, line)
        typing[own.id] = original, after
        return {"start": after.start, "end": after.end, "racks": after.racks}

    for (end, name), (axis, letter) in product(enumerate(("start", "end")), enumerate("xy")):
        read = section.reader(partial(lambda place, own: float(own.line[place]), (end, axis)))
        write = section.writer(partial(with_end, end, axis))
        key, label = f"drawn_aisles.{name}.{axis}", f"{name.title()} {letter}"
        section.number(key, label, "Of its centre line.", None, read, write)

    def with_length(layout: Layout, length: float) -> Edited:
        return with_aisle_length(layout, section.refs(), length)

    length = section.reader(lambda own: round(own.length, 6))
    field = section.number_field("aisles.length", "Length", None, length, with_length)
    section.labelled("drawn_aisles.length", "Length", "Its start stays where it is.", field)
    tip = "From rack face to rack face."
    section.number("drawn_aisles.width", "Clear width", tip, 0.1, *section.plain("width"))
    section.check("drawn_aisles.one_way", "One way", "", *section.plain("one_way"))
    tip = "Trucks drive it the other way. Its location codes stay as they are."
    section.check(
        "drawn_aisles.backwards", "From its end to its start", tip, *section.plain("backwards")
    )
    section.show_when(section.reader(attrgetter("one_way")), "drawn_aisles.backwards")

    def add_run(side: Side) -> None:
        def edit(layout: Layout) -> Edited:
            layout, refs = loosened(layout, section.refs())
            for ref in refs:
                layout = with_run(layout, ref, side).layout
            return Edited(layout, refs)

        section.edit("Add Rack Run", edit)

    def swap_ends() -> None:
        section.edit("Swap Ends", lambda old: with_values(old, section.refs(), _with_ends_swapped))

    tip = "Add racks on its {}, seen from its start"
    left = button("Racks left", partial(add_run, "left"), tip.format("left"))
    right = button("Racks right", partial(add_run, "right"), tip.format("right"))
    tip = "Number its bays from the other end. Its racks and its traffic stay as they are"
    section.extra("aisle_buttons", left, right, button("Swap ends", swap_ends, tip))
    return section


def _placing(aisle: DrawnAisle) -> object:
    return aisle.start, aisle.end, [run.model_dump(exclude={"bays_before"}) for run in aisle.racks]


def _with_ends_swapped(own: DrawnAisle) -> dict[str, Any]:
    runs = [
        dict(run)
        | {
            "bays_before": 0,
            "side": "left" if run.side == "right" else "right",
            "offset": max(round(own.length - run.offset - run.length, 9), 0),
        }
        for run in own.racks
    ]
    return {"start": own.end, "end": own.start, "racks": runs, "backwards": own.way > 0}


class _RunsSection(SelectionSection):
    """Selected runs, or all the runs of the selected drawn aisles."""

    def refs(self) -> list[Ref]:
        aisles = [ref for ref in self.document.refs if ref.kind is Kind.AISLE]
        layout = self.document.layout
        return super().refs() + [run for aisle in aisles for run in runs_of(layout, aisle)]


def runs(document: Document) -> Section:
    section = _RunsSection(document, "Rack runs", Kind.RUN, Kind.BLOCK_RUN)
    for name, label, tip, step in [
        ("offset", "Starts at", "How far along its aisle.", None),
        ("length", "Length", "Along the aisle.", None),
        ("depth", "Depth", "From its face to its back.", 0.1),
    ]:
        section.number(f"racks.{name}", label, tip, step, *section.plain(name))
    own_racks(section, "drawn_aisles")
    return section


def areas(document: Document) -> Section:
    section = SelectionSection(document, "Obstacle or staging", Kind.OBSTACLE, Kind.STAGING)
    section.name("obstacles.name")

    def measure(name: str, area: Area) -> float:
        x, y, right, back = box_round(area.corners)
        return round({"x": x, "y": y, "width": right - x, "depth": back - y}[name], 9)

    def resized(name: str, area: Area, value: float) -> dict[str, Any]:
        if area.outline is None:
            return {name: value}
        corners = area.corners
        axis = int(name in ("y", "depth"))
        start = measure("xy"[axis], area)
        offsets = corners[:, axis] - start
        corners[:, axis] = (
            value + offsets if name in ("x", "y") else start + offsets * value / measure(name, area)
        )
        return area_values(corners)

    tip = "Its front left corner is at (x, y)."
    for name, label in [("x", "x"), ("y", "y"), ("width", "Width"), ("depth", "Depth")]:
        read, write = section.reader(partial(measure, name)), section.writer(partial(resized, name))
        section.number(f"obstacles.{name}", label, tip, None, read, write)
    return section


def notes(document: Document) -> Section:
    section = SelectionSection(document, "Note", Kind.NOTE)
    tip = "Shown on the drawing, and in exports."
    section.text("notes.text", "Words", tip, *section.plain("text"))
    return section
