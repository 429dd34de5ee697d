"""What each storage system's racks cost, when systems are compared."""

from designer.model.describe import listed
from designer.model.layout import Layout
from designer.model.rack_systems import SYSTEMS, RackSystem
from designer.work.labour import money_text


def rack_costs_of(layout: Layout) -> dict[RackSystem, float]:
    """For one position, a year. Racks with no known cost are charged as the site's are."""
    return dict.fromkeys(SYSTEMS, _usual_cost(layout)) | _known_costs(layout)


def _known_costs(layout: Layout) -> dict[RackSystem, float]:
    """As entered, or else as the site's racks of that system cost. Without steel it is nothing."""
    costs = {key: 0.0 for key, system in SYSTEMS.items() if not system.has_steel}
    for racks in (layout.racks, *map(layout.racks_of, layout.own_racks)):
        costs[racks.system or "selective"] = racks.cost
    entered = {system: layout.rack_costs.of(system) for system in SYSTEMS}
    return costs | {system: cost for system, cost in entered.items() if cost is not None}


def _usual_cost(layout: Layout) -> float:
    return layout.racks.cost if layout.racks.kind.has_steel else 0.0


def guessed_costs_text(layout: Layout) -> str:
    """Empty if every system's cost is known."""
    known = _known_costs(layout)
    names = [
        system.name.lower()
        for key, system in SYSTEMS.items()
        if system.holds_pallets and key not in known
    ]
    if not names:
        return ""
    cost = _usual_cost(layout)
    charged = (
        f"are charged as yours are, {money_text(cost, layout, 2)} a position"
        if cost
        else "cost nothing here"
    )
    return f"With no cost entered, {listed(names)} racks {charged}."
