"""Parameters of the work. Only those that matter to it are shown."""

from designer.gui.docks.section import Section
from designer.gui.document.state import Document
from designer.model import edits
from designer.model.currency import system_currency
from designer.model.layout import Layout

# Each number's label, tip and step.
NUMBERS = {
    "speed": ("Truck speed", "Average driving speed. 7 km/h and 5 mph work too.", 0.1),
    "handling_time": ("Handling time", "Picking up and setting down one pallet.", 5),
    "moves_per_day": ("Moves a day", "Put-aways and picks together.", 50),
    "dual_share": ("In dual cycles", "Share of the moves that are paired.", 0.05),
    "picks_per_trip": ("Picks per trip", "Above 1, picks are made in tours of this many.", 1),
    "pick_share": ("Share of picks", "Of all moves. The rest are single put-aways.", 0.05),
    "hours_per_day": ("Hours a day", "Working hours of one truck.", 1),
    "days_per_year": ("Days a year", "Working days.", 5),
    "cost_per_hour": ("Cost an hour", "One truck with its driver.", 1),
}


def operations_section(document: Document) -> Section:
    section = Section(document, "Operations", unfolded=False)
    for key, (label, tip, step) in NUMBERS.items():
        section.number(f"operations.{key}", label, tip, step)
    section.text(
        "operations.currency",
        "Currency",
        "A sign or code to show with costs, such as € or USD. Left empty, it is the system's.",
        lambda layout: layout.operations.currency,
        lambda layout, text: edits.changed(layout, {"operations.currency": text.strip()}),
        blank=system_currency(),
    )
    tip = "Rent or upkeep of a square metre, or in a layout in feet a square foot, for a year."
    section.number("operations.floor_cost", "Floor cost", tip, 5)
    section.number("racks.cost", "Rack cost", "Of one pallet position, for a year.", 1)
    section.check(
        "operations.confirmed",
        "These are the site's own values",
        "Even those that equal the defaults. Savings are then given in money.",
    )
    for key, matters in {
        "speed": lambda layout: layout.uses_plain_speed,
        "moves_per_day": lambda layout: not (layout.history and layout.history.days),
        "dual_share": lambda layout: not (layout.history or _has_tours(layout)),
        "picks_per_trip": lambda layout: not layout.history,
        "pick_share": _has_tours,
    }.items():
        section.show_when(matters, f"operations.{key}")
    return section


def _has_tours(layout: Layout) -> bool:
    return not layout.history and layout.operations.picks_per_trip > 1
