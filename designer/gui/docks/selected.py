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
from designer.gui.document import selection_commands
from designer.gui.document.commands import each_block
from designer.gui.document.state import Document
from designer.gui.items.aisles import with_aisle_length
from designer.gui.widgets.basics import button
from designer.model import block_edits
from designer.model.aisle_edits import with_line
from designer.model.aisles import DrawnAisle, Side
from designer.model.equipment import pallet_of, with_rack_system
from designer.model.geometry import box_round, size_of
from designer.model.layout import Layout
from designer.model.quantities import quantity_key
from designer.model.rack_systems import RackSystem
from designer.model.racks import OwnRacks
from designer.model.site import Area

Values = Callable[[Any, Any], Mapping[str, Any]]


class SelectionSection(Section):
    """Shown while something of these `kinds` is selected."""

    def __init__(self, document: Document, title: str, *kinds: Kind) -> None:
        self._kinds = kinds
        super().__init__(document, title, applies=self.refs)

    def refs(self) -> list[Ref]:
        return [ref for ref in self.document.refs if ref.kind in self._kinds]

    def reader(self, get: Callable[[Any], Any]) -> Read:
        return lambda layout: shared_value(get(part_of(layout, ref)) for ref in self.refs())

    def writer(self, values: Values) -> Write:
        def write(layout: Layout, value: Any) -> Layout | Edited:
            after = with_values(layout, self.refs(), lambda part: values(part, value))
            # The selection stays as it is, unless a block had to be taken apart.
            return after.layout if len(after.layout.blocks) == len(layout.blocks) else after

        return write

    def plain(self, name: str) -> tuple[Read, Write]:
        return self.reader(attrgetter(name)), self.writer(lambda _part, value: {name: value})

    def quantity(
        self, key: str, label: str, tip: str, step: float | None, read: Read, write: Write
    ) -> None:
        """A number whose key may go on past its quantity's, like `drawn_aisles.start.0`."""
        self.labelled(
            key, label, tip, self.number_field(quantity_key(key), label, step, read, write)
        )

    def name(self, key: str) -> None:
        write = self.writer(lambda _part, text: {"name": text.strip()})
        self.text(
            key,
            "Name",
            "Shown in lists, checks and drawings.",
            self.reader(attrgetter("name")),
            write,
        )


def block_place(document: Document) -> Section:
    section = SelectionSection(document, "Block", Kind.BLOCK)
    section.name("blocks.name")
    for name, label, step in [("x", "x", None), ("y", "y", None), ("rotation", "Rotation", 15)]:
        tip = "The block turns anticlockwise about its front left corner, which is at (x, y)."
        section.quantity(f"blocks.{name}", label, tip, step, *section.plain(name))
    _own_racks(
        section,
        "blocks",
        attrgetter("racks"),
        lambda block, new: {"racks": dict(block.racks) | new},
    )

    def with_system(layout: Layout, system: RackSystem | None) -> Layout:
        def edit(old: Layout, block: int) -> Layout:
            if system:
                return in_whole_bays(with_rack_system(old, system, pallet_of(old), block), [block])
            own = {"levels": old.blocks[block].racks.levels}
            return block_edits.with_room_for_rows(
                old, block_edits.changed(old, {"racks": own}, block)
            )

        return kept_within_walls(layout, each_block(document, edit)(layout))

    tip = "Racks for this block alone."
    read = section.reader(attrgetter("racks.system"))
    section.choice(
        "blocks.racks.system",
        "System",
        tip,
        {None: "As the site"} | SYSTEM_NAMES,
        read,
        with_system,
    )
    tip = "Turns it into single aisles, each of which can be changed. No figure changes."
    section.extra(
        "take_apart", button("Take apart", partial(selection_commands.take_apart, document), tip)
    )
    return section


def _own_racks(
    section: SelectionSection, table: str, racks: Callable[[Any], OwnRacks], values: Values
) -> None:
    """Adds fields for a block's or run's own racks. An empty field follows the site's racks."""

    def write(name: str, layout: Layout, value: Any) -> Layout | Edited:
        loose = loosened(layout, section.refs())
        after = with_values(*loose, lambda part: values(part, {name: value}))
        roomy = block_edits.with_room_for_rows(loose.layout, after.layout)
        roomy = kept_within_walls(loose.layout, roomy)
        return roomy if len(roomy.blocks) == len(layout.blocks) else after._replace(layout=roomy)

    for name, label, step in [
        ("levels", "Levels", 1),
        ("deep", "Pallets deep", 1),
        ("pallet_width", "Position width", 0.05),
    ]:
        read = section.reader(partial(lambda key, part: getattr(racks(part), key), name))
        field = section.number_field(
            f"racks.{name}", label, step, read, partial(write, name), "as the site"
        )
        section.labelled(
            f"{table}.racks.{name}", label, "Left empty, it is as under Racks below.", field
        )
    drive_in = section.reader(
        lambda part: section.document.layout.racks.overridden_by(racks(part)).drive_in
    )
    section.check(
        f"{table}.racks.drive_in",
        "Drive-in lanes",
        DRIVE_IN_TIP,
        drive_in,
        partial(write, "drive_in"),
    )


def aisle(document: Document) -> Section:
    section = SelectionSection(document, "Aisle", Kind.AISLE, Kind.BLOCK_AISLE)
    section.name("drawn_aisles.name")

    # By id: an aisle before its ends were first typed, and after they were last typed. Each
    # coordinate applies to the former, so that the shapes on the way there cost no racks.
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
        section.quantity(
            f"drawn_aisles.{name}.{axis}",
            f"{name.title()} {letter}",
            "Of its centre line.",
            None,
            read,
            write,
        )
    length = section.reader(lambda own: round(own.length, 6))
    field = section.number_field(
        "aisles.length",
        "Length",
        None,
        length,
        lambda old, new: with_aisle_length(old, section.refs(), new),
    )
    section.labelled("drawn_aisles.length", "Length", "Its start stays where it is.", field)
    section.quantity(
        "drawn_aisles.width",
        "Clear width",
        "From rack face to rack face.",
        0.1,
        *section.plain("width"),
    )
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

    section.extra(
        "aisle_buttons",
        button(
            "Racks left", partial(add_run, "left"), "Add racks on its left, seen from its start"
        ),
        button(
            "Racks right", partial(add_run, "right"), "Add racks on its right, seen from its start"
        ),
        button(
            "Swap ends",
            lambda: section.edit(
                "Swap Ends", lambda old: with_values(old, section.refs(), _with_ends_swapped)
            ),
            "Number its bays from the other end. Its racks and its traffic stay as they are",
        ),
    )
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
        section.quantity(f"racks.{name}", label, tip, step, *section.plain(name))
    _own_racks(section, "run", lambda run: run, lambda _run, new: new)
    return section


def areas(document: Document) -> Section:
    section = SelectionSection(document, "Obstacle or staging", Kind.OBSTACLE, Kind.STAGING)
    section.name("obstacles.name")

    def measure(number: int, area: Area) -> float:
        box = box_round(area.corners)
        return round((*box[:2], *size_of(box))[number], 9)

    def resized(number: int, area: Area, value: float) -> dict[str, Any]:
        if area.outline is None:
            return {("x", "y", "width", "depth")[number]: value}
        corners = area.corners
        axis = number % 2
        start = measure(axis, area)
        offsets = corners[:, axis] - measure(axis, area)
        corners[:, axis] = (
            value + offsets if number < 2 else start + offsets * value / measure(number, area)
        )
        return area_values(corners)

    for number, (name, label) in enumerate(
        [("x", "x"), ("y", "y"), ("width", "Width"), ("depth", "Depth")]
    ):
        read = section.reader(partial(measure, number))
        write = section.writer(partial(resized, number))
        section.quantity(
            f"obstacles.{name}", label, "Its front left corner is at (x, y).", None, read, write
        )
    return section


def notes(document: Document) -> Section:
    section = SelectionSection(document, "Note", Kind.NOTE)
    section.text(
        "notes.text", "Words", "Shown on the drawing, and in exports.", *section.plain("text")
    )
    return section
