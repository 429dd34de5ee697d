"""Whether the racks already stand, and what it costs to change them."""

from designer.gui.docks.section import Section
from designer.gui.document.state import Document
from designer.gui.widgets.basics import Label

# Each cost's label, tip and the words for it when it is not given.
_COSTS = {
    "move_cost": ("Cost to move", "To take it down and put it up elsewhere.", "not given"),
    "new_cost": ("Cost to add", "To buy it and put it up.", "same as moving"),
    "remove_cost": ("Cost to remove", "To take it down for good.", "same as moving"),
}


def changes_section(document: Document) -> Section:
    section = Section(document, "Cost of change", unfolded=False)
    section.check(
        "changes.racks_standing",
        "The racks already stand",
        "Every proposal must then pay for the racks that it moves. On paper, moving them is free.",
    )
    for key, (label, tip, blank) in _COSTS.items():
        section.number(f"changes.{key}", label, f"For one pallet position. {tip}", 5, blank=blank)
    section.extra("each", (Label("Each cost is for one pallet position.", "muted", 11), 1))
    tip = "A change that takes longer to pay for itself is not suggested."
    section.number("changes.payback_years", "Pay back within", tip, 0.5)
    keys = [f"changes.{key}" for key in (*_COSTS, "payback_years")]
    section.show_when(lambda layout: layout.changes.racks_standing, "each", *keys)
    return section
