"""The parameter dock."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCheckBox, QWidget

from designer.gui import commands
from designer.gui.docks import site
from designer.gui.docks.section import Section
from designer.gui.docks.storage import storage_section
from designer.gui.document import Document
from designer.gui.items.aisles import CrossAisle
from designer.gui.items.base import length_text
from designer.gui.items.doors import Door, place_pd_point
from designer.gui.widgets import Label, button, column
from designer.model import edits
from designer.model.describe import ROLE_NAMES
from designer.model.layout import Layout
from designer.model.patterns import PATTERN_NAMES
from designer.model.quantities import QUANTITIES
from designer.model.units import UNIT_NAMES, plain
from designer.patterns.frame import Frame
from designer.travel.labour import LEFT_OUT


class Parameters(QWidget):
    def __init__(self, document: Document, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self.sections = [
            _design(document),
            _aisles(document, actions["keep_capacity"]),
            _cross_aisles(document),
            _pd_points(document, actions),
            site.building(document),
            site.obstacles(document),
            storage_section(document, actions),
            _racks(document),
            _operations(document),
            site.underlay(document, actions),
        ]
        self.controls = {k: c for section in self.sections for k, c in section.controls.items()}
        self.setLayout(column(*self.sections, None, margin=4, gap=0))
        for section in self.sections:
            section.refresh()


def _design(document: Document) -> Section:
    section = Section(document, "Design")
    section.text(
        "name",
        "Name",
        "Shown in the title, in drawings and in reports.",
        lambda layout: layout.name,
        lambda layout, text: edits.changed(layout, {"name": text.strip() or "Untitled"}),
    )
    section.choice(
        "units", "Units", "Converts every length. The building stays as it is.", UNIT_NAMES
    )
    return section


def _aisles(document: Document, keep_capacity: QAction) -> Section:
    section = Section(document, "Picking aisles")
    section.choice(
        "aisles.pattern", "Pattern", "Angled patterns keep the storage area.", PATTERN_NAMES
    )
    _angles(section)
    section.choice(
        "aisles.direction",
        "Direction",
        "The way that the picking aisles run. The front wall is at the bottom.",
        {"front-to-back": "Front to back", "side-to-side": "Side to side"},
    )
    section.number("aisles.count", "Number (n)", "How many picking aisles there are.")
    section.number("aisles.length", "Length (L)", "Racks along one aisle, less cross aisles.", None)
    section.number("aisles.pitch", "Pitch (a)", "From one aisle's centre to the next one's.", 0.1)
    section.number("aisles.width", "Clear width", "From rack face to rack face.", 0.1)
    keep = QCheckBox("Keep capacity")
    keep.setToolTip(keep_capacity.toolTip())
    keep.toggled.connect(keep_capacity.setChecked)
    keep_capacity.toggled.connect(keep.setChecked)
    section.controls["keep_capacity"] = keep
    section.add(keep)
    section.check(
        "aisles.one_way", "One-way aisles", "Aisles alternate, the first running back or right."
    )
    section.extra("angled_limits", Label(edits.ANGLED_LIMITS, "muted", 11, wrap=True))
    section.enable_when(lambda layout: not layout.fan, "aisles.direction", "aisles.one_way")
    section.show_when(lambda layout: layout.fan, "angled_limits")
    return section


def _angles(section: Section) -> None:
    def pair(layout: Layout) -> float | None:
        return round(fan.pair, 2) if (fan := layout.fan) and fan.pair else None

    def angle(sector: int, layout: Layout) -> float | None:
        return (*(layout.fan.angles if layout.fan else ()), None, None)[sector]

    def turned(sector: int, layout: Layout, degrees: float) -> Layout:
        return edits.with_sector_angle(layout, sector, degrees)

    field = section.number_field("aisles.fan_angle", "Fan angle", 1, pair, blank="usual")
    tip = "Of the fanning cross aisles, from the front wall. Empty it for the pattern's own."
    section.labelled("aisles.fan_angle", "Fan angle", tip, field)
    section.show_when(pair, "aisles.fan_angle")
    for sector, label in enumerate(["Outer aisles", "Inner aisles"]):
        read, key = partial(angle, sector), f"aisles.angles.{sector}"
        field = section.number_field("aisles.angles", label, 1, read, partial(turned, sector))
        section.labelled(key, label, "Angle of this sector's aisles, from the front wall.", field)
        section.show_when(partial(lambda n, layout: angle(n, layout) is not None, sector), key)


def _cross_aisles(document: Document) -> Section:
    section, key = Section(document, "Cross aisles"), "cross_aisles.positions"
    section.number("cross_aisles.width", "Width (2v)", "Clear width of every cross aisle.", 0.1)

    def names(layout: Layout) -> list[str]:
        count = len(layout.cross_aisles.positions)
        return ["Middle aisle"] if count == 1 else [f"Cross aisle {n + 1}" for n in range(count)]

    index = section.picker(CrossAisle, names, commands.add_cross_aisle)

    def share(layout: Layout) -> str:
        positions = layout.cross_aisles.positions
        return f"{plain(100 * positions[index(layout)], 2)} %" if positions else ""

    def typed_share(layout: Layout, text: str) -> Layout:
        position = QUANTITIES[key].parse(key, text.rstrip("% ") + "%", layout.scale)
        # Nobody wants a cross aisle under 1% of the way along: 0.7 is the paper's α.
        position *= 100 if position < 0.01 and "%" not in text else 1
        return edits.move_cross_aisle(layout, index(layout), position)

    section.text(key, "Position (α)", "Share of the racks that lie before it.", share, typed_share)
    section.text(
        "racks_before",
        "Racks before it",
        "Length of racks between the start of the aisles and this cross aisle.",
        lambda layout: CrossAisle(index(layout)).entry(layout)[1] if names(layout) else "",
        lambda layout, text: CrossAisle(index(layout)).typed(layout, text, False),
    )
    section.extra(
        "spacing",
        button("Space evenly", partial(commands.space_evenly, document)),
        button("Move to best", partial(commands.move_to_best, document)),
    )
    section.enable_when(lambda layout: not layout.fan, CrossAisle.noun)
    section.show_when(names, key, "racks_before", "spacing")
    return section


def _pd_points(document: Document, actions: Mapping[str, QAction]) -> Section:
    section = Section(document, "P&D points")
    section.header.setToolTip("Pickup and deposit points, where trips start and end.")
    index = section.picker(
        Door,
        lambda layout: [
            f"D{n + 1} of {len(layout.pd_points)}" for n in range(len(layout.pd_points))
        ],
        commands.add_pd_point,
    )

    def place(axis: str, layout: Layout) -> str:
        frame, share = Frame(layout), getattr(layout.pd_points[index(layout)], axis)
        return length_text(layout, share * (frame.width if axis == "x" else frame.depth))

    def typed_place(axis: str, layout: Layout, text: str) -> Layout:
        return place_pd_point(layout, index(layout), axis, text)

    for axis, label in [("x", "From the left"), ("y", "From the front")]:
        tip = "A length or a percentage. The point sits on the nearest cross aisle."
        section.text(
            f"pd_points.{axis}", label, tip, partial(place, axis), partial(typed_place, axis)
        )
    section.choice(
        "pd_points.role",
        "Role",
        "Whether pallets arrive here, leave here, or both.",
        ROLE_NAMES,
        lambda layout: layout.pd_points[index(layout)].role,
        lambda layout, role: edits.change_entry(layout, "pd_points", index(layout), role=role),
    )
    section.number(
        "pd_points.share",
        "Traffic weight",
        "A point of weight 2 gets twice the pallets of one of weight 1.",
        1,
        lambda layout: layout.pd_points[index(layout)].share,
        lambda layout, share: edits.change_entry(layout, "pd_points", index(layout), share=share),
    )
    section.show_when(lambda layout: len(layout.pd_points) > 1, "pd_points.share")
    section.extra("door_row", button("Add a row of dock doors…", actions["door_row"].trigger))
    return section


def _racks(document: Document) -> Section:
    section = Section(document, "Racks", unfolded=False)
    section.number("racks.pallet_width", "Pallet width", "One position, with its clearance.", 0.05)
    section.number("racks.levels", "Levels", "Pallets above each other, the floor included.")
    depths = {"single": "Single deep", "double": "Double deep"}
    section.choice("racks.deep", "Depth", "Double deep widens the pitch to make room.", depths)
    return section


def _operations(document: Document) -> Section:
    section = Section(document, "Operations", unfolded=False)
    for key, label, tip, step in [
        ("speed", "Truck speed", "Average driving speed. 7 km/h and 5 mph work too.", 0.1),
        ("handling_time", "Handling time", "Picking up and setting down one pallet.", 5),
        ("moves_per_day", "Moves a day", "Put-aways and picks together.", 50),
        ("dual_share", "In dual cycles", "Share of the moves that are paired.", 0.05),
        ("hours_per_day", "Hours a day", "Working hours of one truck.", 1),
        ("days_per_year", "Days a year", "Working days.", 5),
        ("cost_per_hour", "Cost an hour", "One truck with its driver.", 1),
    ]:
        section.number(f"operations.{key}", label, tip, step)
    section.text(
        "operations.currency",
        "Currency",
        "A sign or code to show with costs, such as € or USD.",
        lambda layout: layout.operations.currency,
        lambda layout, text: edits.changed(layout, {"operations.currency": text.strip()}),
    )
    section.add(Label(LEFT_OUT, "muted", 11, wrap=True))
    return section
