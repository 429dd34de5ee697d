"""Draws racks as CAD users do, in several styles and as carelessly as asked."""

import cmath
import math
import random
from itertools import pairwise

import ezdxf
import numpy as np

from designer.plan.build import drawable_plan
from tests.sites import block, door, site

STYLES = ("outlines", "blocks", "lines")
METRES_IN = {"mm": 0.001, "cm": 0.01, "m": 1.0, "in": 0.0254, "ft": 0.3048}
UNIT_CODES = {None: 0, "in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6}
RACKS = {
    "pallet_width": 0.9,
    "beam_length": 2.7,
    "pallets_per_bay": 3,
    "upright_width": 0.1,
    "pallet_depth": 1.2,
    "frame_depth": 1.1,
    "flue": 0.2,
    "load_height": 1.5,
    "beam_depth": 0.12,
    "levels": 4,
}


def empty_site(**tables):
    return site(**{"racks": RACKS, "truck": {"width": 1.3, "working_aisle": 3}} | tables)


def ring(corners):
    return [(corners[n - 1], corners[n]) for n in range(len(corners))]


def box(left, front, right, back):
    return ring(
        [complex(left, front), complex(right, front), complex(right, back), left + back * 1j]
    )


def ladder(frames, front, depth=1.1):
    """A rack along x, with a line across it at each frame."""
    rails = [(complex(frames[0], y), complex(frames[-1], y)) for y in (front, front + depth)]
    return rails + [(complex(x, front), complex(x, front + depth)) for x in frames]


def frames(count, pitch=2.8, start=0.0):
    return [start + pitch * n for n in range(count + 1)]


def segments(lines, turn=0.0):
    ends = np.array(lines, dtype=complex).reshape(-1, 2) * cmath.rect(1, math.radians(turn))
    return np.stack([ends.real, ends.imag], axis=-1)


def write_dxf(path, layers, units="m", stated="same"):
    """`layers` has the lines of each layer, in metres."""
    document = ezdxf.new(units=UNIT_CODES[units if stated == "same" else stated])
    for layer, lines in layers.items():
        for start, end in segments(lines) / METRES_IN[units]:
            document.modelspace().add_line(start, end, dxfattribs={"layer": layer})
    document.saveas(path)
    return path


def roughened(lines, rng):
    """Split, doubled, reversed and shuffled, with gaps and overshoots of up to 2 cm."""
    rough = []
    for start, end in lines:
        cuts = [0, rng.uniform(0.3, 0.7), 1] if rng.random() < 0.25 else [0, 1]
        heading = (end - start) / abs(end - start)
        for first, last in pairwise(cuts):
            for _ in range(1 + (rng.random() < 0.15)):
                ends = [
                    start
                    + (end - start) * share
                    + heading * complex(rng.uniform(-0.02, 0.02), rng.uniform(-0.004, 0.004))
                    for share in (first, last)
                ]
                rough.append(tuple(rng.sample(ends, 2)))
    rough += rng.sample(rough, len(rough) // 10)
    rng.shuffle(rough)
    return rough


def random_racked_site(seed, tunnels=False):
    """One or two blocks, in a building at any angle, and the same site without them."""
    rng = random.Random(seed)
    beam, per_bay = rng.choice([(2.7, 3), (3.6, 4), (1.8, 2), (2.3, 2)])
    aisle, deep = rng.choice([2.6, 3.0, 3.4]), rng.choice([1, 1, 1, 2])
    racks = RACKS | {"beam_length": beam, "pallets_per_bay": per_bay, "deep": deep}
    racks |= {"levels": rng.randint(4, 6)} | ({"tunnel_height": 4.0} if tunnels else {})
    turn = rng.choice([0, rng.uniform(0, 360), rng.uniform(0, 360)])

    def at(x, y):
        place = complex(x, y) * cmath.rect(1, math.radians(turn))
        return place.real, place.imag

    blocks = []
    for x, angle in [(10, 0), (125, rng.choice([0, 90, rng.uniform(10, 80)]))][: rng.randint(1, 2)]:
        sections = [rng.randint(2, 5) * (beam + 0.1) + 0.1001 for _ in range(rng.randint(1, 2))]
        positions = [sections[0] / sum(sections)] * (len(sections) - 1)
        pitch = aisle + 2 * (1.4 * deep - 0.1)
        own = block(*at(x, 14), rng.randint(2, 4), sum(sections), pitch, aisle, aisle, positions)
        blocks.append(own | {"rotation": turn + angle})
    tables = {
        "racks": racks,
        "truck": {"width": 1.3, "working_aisle": aisle},
        "building": {"outline": [at(0, 0), at(175, 0), at(175, 90), at(0, 90)]},
        "doors": [door(*at(rng.uniform(10, 160), 0), role) for role in ("inbound", "outbound")],
    }
    return site(**tables, blocks=blocks), site(**tables)


def bay_lines(racks, details):
    """One bay from the middle of its first frame, about its centre line."""
    pitch, half = racks.bay, racks.frame_depth / 2
    lines = box(0, -half, pitch, half)
    if "uprights" in details:
        lines += box(-0.05, -half, 0.05, half) + box(pitch - 0.05, -half, pitch + 0.05, half)
    if "pallets" in details:
        gap = (racks.beam_length - 0.8 * racks.per_bay) / (racks.per_bay + 1)
        for number in range(racks.per_bay):
            left = 0.05 + gap + number * (0.8 + gap)
            lines += box(left, -0.6, left + 0.8, 0.6)
    if "diagonals" in details:
        lines += [(-half * 1j, pitch + half * 1j), (half * 1j, pitch - half * 1j)]
    if "labels" in details:
        lines += box(pitch / 2 - 0.35, -0.15, pitch / 2 + 0.35, 0.15)
    return lines


def lanes_of(layout):
    """For each line of frames: where its centre line starts, its heading, and its bays."""
    runs, racks = drawable_plan(layout).racks, layout.racks
    for corners, bays in zip(runs.corners @ (1, 1j), runs.bays // runs.per_beam, strict=True):
        heading, inward = ((corners[n] - corners[0]) / abs(corners[n] - corners[0]) for n in (1, 3))
        for row in range(racks.deep):
            behind = racks.pallet_depth / 2 + row * (racks.pallet_depth + racks.flue)
            yield corners[0] + inward * behind, heading, int(bays)


def draft(layout, path, style, seed, layer="Layer 7"):
    """The layout's racks and walls as a DXF, with details, units and noise chosen by the seed."""
    rng, racks = random.Random(seed), layout.racks
    details = [
        each for each in ("uprights", "pallets", "diagonals", "labels") if rng.random() < 0.5
    ]
    units = rng.choice(list(METRES_IN))
    document = ezdxf.new(units=UNIT_CODES[units])
    space, bay = document.modelspace(), bay_lines(racks, details)

    def drawn(place):
        return place.real / METRES_IN[units], place.imag / METRES_IN[units]

    lines, inserts = [], []
    for start, heading, bays in lanes_of(layout):
        if style == "outlines":
            own = box(-0.05, -0.55, bays * racks.bay + 0.05, 0.55)
            lines += [(start + heading * first, start + heading * last) for first, last in own]
        for corner in start + heading * racks.bay * np.arange(bays):
            if style == "lines":
                lines += [
                    (corner + heading * first, corner + heading * last) for first, last in bay
                ]
            elif style == "blocks":
                inserts += [(corner, heading)] * (1 + (rng.random() < 0.1))
    for first, last in roughened(lines, rng):
        space.add_line(drawn(first), drawn(last), dxfattribs={"layer": layer})
    definition = document.blocks.new("B1")
    for first, last in bay:
        definition.add_line(drawn(complex(first)), drawn(complex(last)))
    rng.shuffle(inserts)
    for corner, heading in inserts:
        is_mirrored = rng.random() < 0.3
        slip = complex(rng.uniform(-0.004, 0.004), rng.uniform(-0.004, 0.004))
        style = {"rotation": math.degrees(cmath.phase(heading)), "xscale": 1 - 2 * is_mirrored}
        place = corner + slip + heading * racks.bay * is_mirrored
        space.add_blockref("B1", drawn(place), dxfattribs=style | {"layer": layer})
    outline = [drawn(complex(*corner)) for corner in layout.building.outline]
    space.add_lwpolyline(outline, close=True, dxfattribs={"layer": "Layer 2"})
    document.saveas(path)
    return details
