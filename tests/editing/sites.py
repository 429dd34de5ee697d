"""Small sites to edit."""

from designer.editing.refs import Kind, ref_to
from designer.model.validation import validated

_WALLS = [(0, 0), (100, 0), (100, 60), (0, 60)]


def site(**tables):
    """100 m by 60 m, with one door and one block of six aisles from (10, 10) to (40, 46)."""
    block = {
        "x": 10,
        "y": 10,
        "aisles": {"count": 6, "length": 30, "pitch": 5, "width": 3},
        "cross_aisles": {"width": 3},
    }
    usual = {"building": {"outline": _WALLS}, "doors": [{"x": 50, "y": 0}], "blocks": [block]}
    return validated({"units": "m"} | usual | tables)


def block_of(design, index=0):
    return ref_to(design, Kind.BLOCK, index)


def boxes(*sides):
    return [dict(zip(("x", "y", "width", "depth"), each, strict=True)) for each in sides]


def drawn_site():
    """Three aisles of deep lanes from side to side, joined by a cross aisle at x = 40."""
    runs = [
        {"side": side, "offset": offset, "length": length, "depth": 6, "deep": 5, "drive_in": True}
        for side in ("left", "right")
        for offset, length in [(4, 34), (42, 54)]
    ]
    aisles = [{"start": (0, y), "end": (100, y), "width": 4, "racks": runs} for y in (14, 30, 46)]
    cross = [{"start": (x, 14), "end": (x, 46), "width": 4} for x in (40, 2)]
    return site(blocks=[], drawn_aisles=aisles + cross, doors=[{"x": 0, "y": 30}])


def two_blocks():
    """Two blocks in an L, with their own direction, widths and levels, joined by drawn aisles."""
    reserve = {
        "name": "Reserve",
        "x": 1,
        "y": 10,
        "aisles": {"count": 10, "length": 44, "pitch": 5, "width": 2.8},
        "cross_aisles": {"width": 3, "positions": [0.5]},
        "racks": {"levels": 5},
    }
    narrow = {
        "name": "Narrow aisles",
        "x": 98,
        "y": 13,
        "rotation": 90,
        "aisles": {"count": 8, "length": 34, "pitch": 4, "width": 1.8},
        "cross_aisles": {"width": 4},
        "racks": {"levels": 8},
    }
    links = [
        ((51, 11.5), (96, 11.5), 3),
        ((58, 11.5), (58, 13), 4),
        ((96, 11.5), (96, 13), 4),
        ((51, 36.5), (58, 36.5), 3),
    ]
    outline = [(0, 0), (104, 0), (104, 46), (54, 46), (54, 64), (0, 64)]
    return site(
        building={"outline": outline, "open_floor": False},
        doors=[
            {"x": 14, "y": 0, "role": "inbound"},
            {"x": 22, "y": 0, "role": "inbound", "share": 2},
            {"x": 46, "y": 0},
            {"x": 104, "y": 30, "role": "outbound"},
        ],
        blocks=[reserve, narrow],
        drawn_aisles=[{"start": a, "end": b, "width": width} for a, b, width in links],
    )


def row(x, front=10, back=40, **keys):
    """From front to back, and 2 m deep unless it is single."""
    depth = 2 if keys.get("faces", "both") == "both" else 1
    return {"start": (x, front), "end": (x, back), "depth": depth} | keys


def rows_site(**tables):
    """Three aisles 3 m wide, at x = 12.5, 17.5 and 22.5, between four rows from y = 10 to 40."""
    rows = [row(10.5, faces="right"), row(15), row(20), row(24.5, faces="left")]
    return site(**{"blocks": [], "rack_rows": rows} | tables)


def row_of(design, index=0):
    return ref_to(design, Kind.ROW, index)
