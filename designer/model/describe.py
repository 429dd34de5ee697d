"""A layout in a line of words."""

from collections.abc import Sequence

from designer.model.aisles import Block
from designer.model.layout import Layout
from designer.model.patterns import PATTERN_NAMES, fan_of
from designer.model.presets import preset_of
from designer.model.racks import DEPTH_WORDS, Racks
from designer.model.terms import PRESET_NAMES
from designer.model.trucks import Truck
from designer.model.units import Units, counted, percent, plain, size_text

ROLE_NAMES = {"both": "In and out", "inbound": "Inbound", "outbound": "Outbound"}
PROJECT_LABELS = {"client": "Client", "name": "Project", "author": "Author", "revision": "Revision"}


def storage_text(layout: Layout) -> str:
    storage = layout.storage
    if storage.policy == "today":
        return "as it is today"
    shares = {"random": (), "classes": storage.classes, "turnover": (storage.skew,)}[storage.policy]
    parts = [f"{percent(s.space)} of space makes {percent(s.activity)} of moves" for s in shares]
    return f"{storage.policy}: {'; '.join(parts)}" if parts else storage.policy


def one_line(text: str) -> str:
    """A user's text without characters that would steer a terminal or break a file."""
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def project_facts(layout: Layout) -> list[tuple[str, str]]:
    """Labels and texts, of those that are filled in."""
    texts = {label: one_line(getattr(layout.project, key)) for key, label in PROJECT_LABELS.items()}
    return [(label, text) for label, text in texts.items() if text]


def _area_text(block: Block, units: Units) -> str:
    aisles = block.aisles
    depth = size_text(aisles.length + 2 * block.cross_aisles.width, units)
    return f"{plain(aisles.count * aisles.pitch, 2)} × {depth}"


def aisles_text(block: Block, units: Units) -> str:
    if fan_of(block):
        return f"a storage area of {_area_text(block, units)}"
    return f"{counted(block.aisles.count, 'aisle')} of {size_text(block.aisles.length, units)}"


def _cross_aisles_text(positions: Sequence[float]) -> str:
    if not positions:
        return "no middle aisle"
    if len(positions) > 4:
        return f"{len(positions)} middle aisles"
    places = ", ".join(percent(position, 0) for position in positions)
    return f"{'middle aisle' if len(positions) == 1 else 'cross aisles'} at {places}"


def short_name(layout: Layout) -> str:
    if not (block := layout.lone_block):
        return design_text(layout)
    if fan_of(block):
        return f"{PATTERN_NAMES[block.aisles.pattern]}, {_area_text(block, layout.units)}"
    preset = preset_of(block)
    count = len(block.cross_aisles.positions)
    kind = PRESET_NAMES[preset].on(layout) if preset else counted(count, "middle aisle")
    return f"{kind}, {counted(block.aisles.count, 'aisle')}"


def block_text(block: Block, units: Units) -> str:
    if fan := fan_of(block):
        name = f"{PATTERN_NAMES[block.aisles.pattern]}, {_area_text(block, units)}"
        pair = f", fan at {plain(fan.pair, 1)}°" if fan.pair else ""
        angles = " and ".join(f"{plain(angle, 1)}°" for angle in fan.angles)
        return f"{name}{pair}, aisles at {angles}"
    parts = [aisles_text(block, units), block.aisles.direction.replace("-", " ")]
    if block.rotation:
        parts.append(f"turned {plain(block.rotation, 1)}°")
    if block.aisles.one_way:
        parts.append("one-way")
    if block.back_to_back:
        sides = "both sides" if block.back_to_back == "both" else "one side"
        parts.append(f"back to back at {sides}")
    return ", ".join([*parts, _cross_aisles_text(block.cross_aisles.positions)])


def blocks_text(blocks: Sequence[Block], units: Units) -> str:
    """Like `block_text`, for blocks that belong together."""
    if len(blocks) == 1:
        return block_text(blocks[0], units)
    aisles = counted(sum(block.aisles.count for block in blocks), "aisle")
    ways = listed(list(dict.fromkeys(each.aisles.direction.replace("-", " ") for each in blocks)))
    return f"{aisles} in {counted(len(blocks), 'block')}, {ways}"


def design_text(layout: Layout) -> str:
    if block := layout.lone_block:
        return block_text(block, layout.units)
    layout = layout.as_drawn
    counts = {
        "block": layout.blocks,
        "rack row": layout.rack_rows,
        "drawn aisle": layout.drawn_aisles,
        "door": layout.doors,
    }
    parts = [counted(len(each), noun) for noun, each in counts.items() if each]
    return listed(parts) or "An empty building"


def listed(parts: Sequence[str]) -> str:
    """Like "a, b and c"."""
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def widths_text(layout: Layout) -> str:
    sentences = []
    if block := layout.lone_block:
        sizes = (block.aisles.width, block.aisles.pitch, block.cross_aisles.width)
        aisle, pitch, cross = (size_text(size, layout.units) for size in sizes)
        sentences.append(f"Aisles {aisle} clear at {pitch} pitch, cross aisles {cross} clear.")
    elif widths := aisle_widths(layout):
        narrowest = plain(min(widths), 2)
        widest = size_text(max(widths), layout.units)
        span = widest if min(widths) == max(widths) else f"{narrowest} to {widest}"
        sentences.append(f"Aisles {span} clear.")
    if layout.units == "pallet":
        sentences.append(f"One pallet is {size_text(layout.racks.pallet_width, 'm')}.")
    return " ".join(sentences)


def aisle_widths(layout: Layout) -> list[float]:
    of_blocks = [
        each.width for block in layout.blocks for each in (block.aisles, block.cross_aisles)
    ]
    return of_blocks + [aisle.width for aisle in layout.drawn_aisles]


def racks_text(racks: Racks) -> str:
    word = {deep: word for word, deep in DEPTH_WORDS.items()}.get(racks.deep, racks.deep)
    lanes = "drive-in" if racks.kind.has_steel else "stacked on the floor"
    return f"{word} deep, {lanes}" if racks.drive_in else f"{word} deep"


def truck_name(truck: Truck) -> str:
    """What a truck is called in lists and tables. Only the site's own may lack a name."""
    return one_line(truck.name) or "Site's truck"


def the_truck(truck: Truck) -> str:
    """A truck as it is called within a sentence, such as "the reach truck" or "the VNA"."""
    words = one_line(truck.name)[:40].split() or ["truck"]
    return " ".join(["the", *(word.lower() if word[1:].islower() else word for word in words)])
