"""A site worked by three kinds of truck, and the sites that each would have to itself."""

from designer.model.validation import validated

TRUCKS = {
    "Counterbalance": {"speed_loaded": 3.1, "speed_empty": 3.6, "lift_loaded": 0.43},
    "Reach": {"speed_loaded": 2.2, "acceleration": 0.8, "lift_loaded": 0.38, "lift_empty": 0.64},
    "VNA": {
        "speed_loaded": 1.4,
        "acceleration": 0.5,
        "lift_loaded": 0.29,
        "lifts_while_driving": True,
    },
}
LANES = {"levels": 2, "deep": 3, "drive_in": True, "depth": 3.6}
# Each aisle's x, and the truck and racks of its left and right. Two kinds share the second.
AISLES = [
    (4, ("VNA", {"levels": 7}), ("VNA", {"levels": 7})),
    (10, ("VNA", {"levels": 5}), ("Reach", {"levels": 5})),
    (16, ("Reach", {"levels": 4}), ("Reach", {"levels": 3})),
    (29, ("Counterbalance", LANES), ("Counterbalance", LANES)),
]


def mixed_site(only=None, trucks=TRUCKS, one_way=False, **tables):
    """With `only`, the same aisles hold just that kind's racks, and it is the site's one truck."""
    aisles = [
        {
            "start": (x, 6),
            "end": (x, 48),
            "width": 3,
            "one_way": one_way and x == 10,
            "racks": [
                {"side": side, "offset": 3, "length": 36, "depth": 1.3}
                | racks
                | ({} if only else {"truck": truck})
                for side, (truck, racks) in zip(("left", "right"), sides, strict=True)
                if only in (None, truck)
            ],
        }
        for x, *sides in AISLES
    ]
    aisles += [{"start": (4, y), "end": (29, y), "width": 3} for y in (6, 48)]
    kinds = [{"name": name} | keys for name, keys in trucks.items() if only in (None, name)]
    usual = {
        "units": "m",
        "building": {"outline": [(0, 0), (37, 0), (37, 52), (0, 52)], "open_floor": False},
        "doors": [{"x": 7, "y": 0, "role": "inbound"}, {"x": 24, "y": 0, "role": "outbound"}],
        "drawn_aisles": aisles,
        "racks": {"pallet_width": 0.9, "level_height": 1.7},
        "truck": kinds[0],
        "trucks": kinds[1:],
        "operations": {"handling_time": 21, "moves_per_day": 640, "dual_share": 0.7},
    }
    return validated(usual | tables)
