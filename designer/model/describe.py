"""A layout in a line of words."""

from designer.model.layout import Layout
from designer.model.patterns import PATTERN_NAMES
from designer.model.presets import preset_of
from designer.model.units import counted, percent, plain, size_text

ROLE_NAMES = {"both": "In and out", "inbound": "Inbound", "outbound": "Outbound"}


def _area_text(layout: Layout) -> str:
    aisles = layout.aisles
    depth = size_text(aisles.length + 2 * layout.cross_aisles.width, layout.units)
    return f"{plain(aisles.count * aisles.pitch, 2)} × {depth}"


def aisles_text(layout: Layout) -> str:
    if layout.fan:
        return f"a storage area of {_area_text(layout)}"
    length = size_text(layout.aisles.length, layout.units)
    return f"{counted(layout.aisles.count, 'aisle')} of {length}"


def cross_aisles_text(layout: Layout) -> str:
    positions = layout.cross_aisles.positions
    if not positions:
        return "no middle aisle"
    if len(positions) > 4:
        return f"{len(positions)} inserted cross aisles"
    places = ", ".join(percent(position, 0) for position in positions)
    return f"{'middle aisle' if len(positions) == 1 else 'cross aisles'} at {places}"


def short_name(layout: Layout) -> str:
    if layout.fan:
        return f"{PATTERN_NAMES[layout.aisles.pattern]}, {_area_text(layout)}"
    preset, count = preset_of(layout), len(layout.cross_aisles.positions)
    kind = f"Layout {preset}" if preset else counted(count, "inserted cross aisle")
    return f"{kind}, {counted(layout.aisles.count, 'aisle')}"


def design_text(layout: Layout) -> str:
    if fan := layout.fan:
        pair = f", fan at {plain(fan.pair, 1)}°" if fan.pair else ""
        angles = " and ".join(f"{plain(angle, 1)}°" for angle in fan.angles)
        return f"{short_name(layout)}{pair}, aisles at {angles}"
    direction = layout.aisles.direction.replace("-", " ") + ", one-way" * layout.aisles.one_way
    return f"{aisles_text(layout)}, {direction}, {cross_aisles_text(layout)}"


def storage_text(layout: Layout) -> str:
    storage = layout.storage
    shares = {"random": (), "classes": storage.classes, "turnover": (storage.skew,)}[storage.policy]
    parts = [f"{percent(s.space)} of space makes {percent(s.activity)} of moves" for s in shares]
    return storage.policy + f": {'; '.join(parts)}" * bool(parts)


def widths_text(layout: Layout) -> str:
    sizes = (layout.aisles.width, layout.aisles.pitch, layout.cross_aisles.width)
    aisle, pitch, cross = (size_text(size, layout.units) for size in sizes)
    text = f"Aisles {aisle} clear at {pitch} pitch, cross aisles {cross} clear."
    if layout.units == "pallet":
        text += f" One pallet is {size_text(layout.racks.pallet_width, 'm')}."
    return text


def one_line(text: str) -> str:
    """A user's text without characters that would steer a terminal or break a file."""
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())
