"""Whether a site's racks already stand, and what it costs to change them."""

from designer.model.part import Number, Part


class Changes(Part):
    """Each cost is for one pallet position. `new_cost` and `remove_cost` default to `move_cost`.

    Unless the racks are standing, the design is on paper and moving them is free.
    """

    racks_standing: bool = False
    move_cost: Number | None = None
    new_cost: Number | None = None
    remove_cost: Number | None = None
    payback_years: Number = 3.0
