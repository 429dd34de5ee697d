"""Parameters of the racks and of the truck. A preset only fills them in."""

import math
from collections.abc import Iterable, Mapping
from functools import partial
from operator import attrgetter
from typing import Any

from PySide6.QtGui import QAction

from designer.editing.refitting import kept_within_walls, refilled, refitting_text
from designer.gui.docks.section import Section
from designer.gui.document import commands
from designer.gui.document.state import Document
from designer.gui.widgets.basics import button
from designer.model import block_edits, edits
from designer.model.equipment import (
    PALLETS,
    TRUCKS,
    most_levels,
    pallet_of,
    with_rack_system,
    with_truck,
)
from designer.model.errors import InputError
from designer.model.layout import Layout
from designer.model.patterns import fan_of
from designer.model.rack_systems import SYSTEMS, RackSystem
from designer.model.racks import OwnRacks

DRIVE_IN_TIP = "For block stacks and drive-in racks: the truck drives in to each pallet."
SYSTEM_NAMES = {key: system.name for key, system in SYSTEMS.items()}
_OWN = "Your own"
_NOT_GIVEN = "not given"
# The key, label, tip and step of each number that only a truck with its own speeds has.
_TIMED_TRUCK = [
    ("working_aisle", "Working aisle", "The clear width that it needs to turn and stack.", 0.05),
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


def _with_room(key: str, layout: Layout, value: Any) -> Layout:
    roomy = block_edits.with_room_for_rows(layout, edits.changed(layout, {key: value}))
    return kept_within_walls(layout, roomy)


def in_whole_bays(layout: Layout, blocks: Iterable[int]) -> Layout:
    """Shortens these blocks' aisles to a whole number of bays."""
    for block in blocks:
        if not fan_of(own := layout.blocks[block]):
            bays = math.floor(block_edits.bays_along(layout, own.aisles.length, block) + 1e-6)
            runs = len(own.cross_aisles.positions) + 1
            layout = block_edits.with_bays(layout, max(bays, runs), block)
    return layout


def racks_section(document: Document, actions: Mapping[str, QAction]) -> Section:
    section = Section(document, "Racks", unfolded=False)
    section.remark = refitting_text
    _add_presets(section)
    _add_levels_and_depth(section, document)
    _add_bay_sizes(section)
    _add_heights(section)
    section.extra(
        "views",
        button("Section…", actions["section"].trigger),
        button("3D view…", actions["three_d"].trigger),
    )
    section.extra("systems", button("Compare storage systems…", actions["systems"].trigger))
    return section


def _add_presets(section: Section) -> None:
    def with_system(layout: Layout, system: RackSystem | None, pallet: str = "") -> Layout:
        if not system:
            return edits.changed(layout, {"racks.system": None})
        following = [
            n for n, block in enumerate(layout.blocks) if not (block.racks.system or block.locked)
        ]
        pallet = pallet or pallet_of(layout)
        equipped = in_whole_bays(with_rack_system(layout, system, pallet), following)
        return refilled(layout, kept_within_walls(layout, equipped))

    def with_pallet(layout: Layout, pallet: str) -> Layout:
        return with_system(layout, layout.racks.system, pallet)

    tip = "Fills in typical values, all of which can be changed. The pitch follows."
    section.choice("racks.system", "System", tip, {None: _OWN} | SYSTEM_NAMES, write=with_system)
    pallets = {key: pallet.name for key, pallet in PALLETS.items()}
    section.choice("pallet", "Pallet", tip, pallets, pallet_of, with_pallet)
    section.show_when(
        lambda layout: bool(layout.racks.system) and layout.racks.kind.holds_pallets, "pallet"
    )


def _add_levels_and_depth(section: Section, document: Document) -> None:
    section.number("racks.levels", "Levels", "Pallets above each other, the floor included.")

    def tallest(layout: Layout) -> Layout:
        if not (levels := most_levels(layout, OwnRacks())):
            raise InputError(
                "Give a load height, and the building's clear height or the truck's top lift."
            )
        return edits.changed(layout, {"racks.levels": levels})

    def has_lanes(layout: Layout) -> bool:
        return any(layout.racks_of(own).deep > 1 for own in [OwnRacks(), *layout.own_racks])

    tip = "As many levels as the clear height and the truck allow"
    fill = partial(document.apply, "Fill the Height", tallest)
    section.extra("most_levels", button("Fill the height", fill, tip))
    tip = "The racks deepen to make room."
    section.number("racks.deep", "Pallets deep", tip, write=partial(_with_room, "racks.deep"))
    section.check("racks.drive_in", "Drive-in lanes", DRIVE_IN_TIP)
    tip = "Pallets of one product, for honeycombing."
    section.number("racks.lot_size", "Lot size", tip, 5, blank=_NOT_GIVEN)
    section.show_when(has_lanes, "racks.lot_size")


def _add_bay_sizes(section: Section) -> None:
    tip = "One pallet, with its share of the gaps and uprights."
    section.number("racks.pallet_width", "Position width", tip, 0.05)
    tip = "With it, racks come in whole bays."
    section.number("racks.beam_length", "Beam length", tip, 0.1, blank="no beams")
    tip = "Side by side on one beam."
    section.number("racks.pallets_per_bay", "Pallets a bay", tip, blank="as many as fit")
    section.number("racks.upright_width", "Upright width", "Between one bay and the next.", 0.01)
    section.show_when(
        lambda layout: layout.racks.beam_length, "racks.pallets_per_bay", "racks.upright_width"
    )
    tip = "With it, the pitch follows."
    depths = {"racks.pallet_depth": "Pallet depth", "racks.frame_depth": "Frame depth"}
    for key, label in depths.items():
        section.number(key, label, tip, 0.05, write=partial(_with_room, key), blank=_NOT_GIVEN)
    tip = "Between loads that stand back to back."
    section.number("racks.flue", "Flue", tip, 0.025, write=partial(_with_room, "racks.flue"))
    section.show_when(lambda layout: layout.racks.load_depth, "racks.flue")


def _add_heights(section: Section) -> None:
    section.number("racks.load_height", "Load height", "With its pallet.", 0.05, blank=_NOT_GIVEN)
    section.number("racks.beam_depth", "Beam depth", "From its top to its underside.", 0.01)
    tip = "From one beam to the next."
    section.number("racks.level_height", "Level height", tip, 0.05, blank="from the load")
    tip = "With it, upper levels run on over cross aisles."
    section.number("racks.tunnel_height", "Tunnel height", tip, 0.1, blank="no tunnels")


def truck_section(document: Document) -> Section:
    section = Section(document, "Truck", unfolded=False)
    names = {key: truck["name"] for key, truck in TRUCKS.items()}

    def kind(layout: Layout) -> str | None:
        found = next((key for key, name in names.items() if name == layout.truck.name), "own")
        return found if layout.truck.is_timed else None

    def chosen(layout: Layout, key: str | None) -> Layout:
        if key in names:
            return with_truck(layout, key)
        kept = layout.truck.model_dump(include={"width", "needs_whole_aisle"})
        speed = layout.truck.speed_loaded or layout.operations.speed
        own = dict(layout.truck) | {"name": "", "speed_loaded": speed}
        return edits.changed(layout, {"truck": own if key else kept})

    def suited(layout: Layout, block: int) -> Layout:
        after = block_edits.with_clear_width(layout, layout.truck.working_aisle or 0, block)
        return kept_within_walls(layout, after)

    def size_aisles() -> None:
        document.apply("Size Aisles for Truck", commands.each_block(document, suited))

    tip = "Fills in typical values. Overwrite them from your own data sheet."
    kinds = {None: "One steady speed"} | names | {"own": _OWN}
    section.choice("truck", "Kind", tip, kinds, kind, chosen)
    tip = "An aisle stays open while a truck this wide can pass what stands in it."
    section.number("truck.width", "Width", tip, 0.1, attrgetter("truck_width"))
    tip = "Then anything that reaches into an aisle closes it."
    section.check("truck.needs_whole_aisle", "Needs the whole aisle", tip)
    for key, label, tip, step in _TIMED_TRUCK:
        section.number(f"truck.{key}", label, tip, step, blank=_NOT_GIVEN)
    tip = "As narrow-aisle trucks and cranes do."
    section.check("truck.lifts_while_driving", "Lifts while driving in an aisle", tip)
    tip = "Gives the selected block, or the only one, the truck's working aisle"
    section.extra("suit_truck", button("Size the aisles for it", size_aisles, tip))
    timed = (f"truck.{key}" for key, *_ in _TIMED_TRUCK)
    section.show_when(attrgetter("truck.is_timed"), *timed, "truck.lifts_while_driving")
    section.show_when(lambda layout: layout.truck.working_aisle and layout.blocks, "suit_truck")
    return section
