"""Dividing a lane into bays."""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from designer.importing.drawing.lanes import Lane
from designer.importing.drawing.sizes import (
    NARROWEST_BAY,
    WIDEST_BAY,
    WIDEST_JOINT,
    WIDEST_PALLET,
    WIDEST_TUNNEL,
    DesignSizes,
)
from designer.model.geometry import Complexes, Flags, Floats, Ints

# A bare outline any shallower is more likely a wall or a conveyor.
_SHALLOWEST_OUTLINE = 0.58
_SAME_BAY = 0.07
_DRIFT = 0.025  # How far a frame may be from where equal bays would put it.
# Common beams, in Europe and then in North America (96, 108, 120 and 144 in).
_USUAL_BEAMS = (2.7, 3.6, 3.3, 1.8, 2.25, 2.4384, 2.7432, 3.048, 3.6576)
_USUAL_UPRIGHTS = (0.1, 0.09, 0.08, 0.12, 0.0762)


@dataclass(frozen=True, eq=False)
class Frames:
    """A lane's frames, by their distances along it, and what marks each space between two.

    `has_diagonal` is for a line from corner to corner, and `on_tunnel_layer` for any line there.
    """

    lane: Lane
    places: Floats
    pallets: Ints
    has_diagonal: Flags
    on_tunnel_layer: Flags


@dataclass(frozen=True)
class Bays:
    """Equal bays in a lane, from the middle of their first frame.

    `pallets` is the most that are drawn in one of them, and `spare` is length left over.
    """

    lane: Lane
    start: float
    count: int
    pitch: float
    pallets: int = 0
    is_drawn: bool = True
    is_tunnel: bool = False
    spare: float = 0.0

    @property
    def end(self) -> float:
        return self.start + self.count * self.pitch


def frames_of(lane: Lane, ends: Complexes, is_tunnel: Flags, sizes: DesignSizes) -> Frames | None:
    """None if the lane is no rack, such as a stair. `ends` are the (S, 2) segments near it."""
    first = np.flatnonzero(np.diff(lane.rungs, prepend=-np.inf) > WIDEST_JOINT + 0.02)
    last = np.append(first[1:], len(lane.rungs)) - 1
    low, high = lane.rungs[first], lane.rungs[last]
    if len(first) < 2 or (high - low).max() > 2.2 * WIDEST_JOINT:
        return None
    places = (lane.rungs[(first + last) // 2] + lane.rungs[(first + last + 1) // 2]) / 2
    if np.median(np.diff(places)) < min(NARROWEST_BAY, 0.9 * sizes.bay):
        return None
    if len(places) == 2 and lane.depth < min(_SHALLOWEST_OUTLINE, 0.9 * sizes.frame_depth):
        return None

    diagonals, tunnel_lines = _spans(lane, ends, is_tunnel, places)
    line_counts = last - first + 1
    is_end, is_inside = np.zeros((2, len(places)), dtype=bool)
    # One diagonal marks one bay, however it is divided into pallet places.
    for start, end in {*diagonals, *tunnel_lines}:
        widest = WIDEST_TUNNEL if (start, end) in tunnel_lines else WIDEST_BAY
        is_pallets = np.diff(places[start : end + 1]).max() < WIDEST_PALLET
        if is_pallets and WIDEST_PALLET < places[end] - places[start] <= widest:
            is_inside[start + 1 : end] = is_end[[start, end]] = True
    is_frame = is_end.copy()
    is_frame[~is_inside] |= _are_frames(places[~is_inside], line_counts[~is_inside], sizes)

    def marked(spans: set[tuple[int, int]]) -> Flags:
        is_marked = np.zeros(len(places), dtype=bool)
        for start, end in spans:
            is_marked[start:end] = True
        return is_marked[is_frame][:-1]

    pallets = _pallets_drawn(lane, places, is_frame, sizes)
    return Frames(lane, places[is_frame], pallets, marked(diagonals), marked(tunnel_lines))


def _spans(
    lane: Lane, ends: Complexes, is_tunnel: Flags, joints: Floats
) -> tuple[set[tuple[int, int]], set[tuple[int, int]]]:
    """The pairs of joints that are linked by a diagonal, and by a line of a tunnel layer."""
    turned = ends * lane.heading.conjugate()
    aside = np.sort(turned.imag - lane.at, axis=1).clip(-lane.depth / 2 - 0.1, lane.depth / 2 + 0.1)
    is_diagonal = aside[:, 1] - aside[:, 0] > 0.75 * lane.depth
    is_tunnel = is_tunnel & (np.abs(aside.mean(axis=1)) < lane.depth / 2 + 0.06)
    is_marking = is_diagonal | is_tunnel
    ahead = np.sort(turned.real[is_marking], axis=1)
    nearest = np.searchsorted((joints[1:] + joints[:-1]) / 2, ahead)
    links = (np.abs(joints[nearest] - ahead) < 0.2).all(axis=1) & (nearest[:, 0] < nearest[:, 1])
    diagonals, tunnels = (
        {(start, end) for start, end in nearest[links & kind[is_marking]].tolist()}
        for kind in (is_diagonal, is_tunnel)
    )
    return diagonals, tunnels


def _are_frames(joints: Floats, line_counts: Ints, sizes: DesignSizes) -> Flags:
    """Which joints are frames. The others only divide a bay into pallet places."""
    widths = np.diff(joints)
    every = np.ones(len(joints), dtype=bool)
    is_narrow = widths < WIDEST_PALLET
    is_divider = np.concatenate([[False], is_narrow[1:] & is_narrow[:-1], [False]])
    if not is_divider.any():
        return every
    # An upright adds lines to its joint.
    is_frame: Flags = ~is_divider | (line_counts > line_counts[is_divider].min())
    has_uprights = (is_frame & is_divider).any() or (
        line_counts[[0, -1]].min() > line_counts[1:-1].max()
    )
    bays = np.diff(joints[is_frame])
    if has_uprights and bays.max() <= WIDEST_TUNNEL and np.median(bays) > WIDEST_PALLET:
        return is_frame
    # Or else the places may add up to the design's own bays.
    is_frame = every
    for first, last in pairwise(np.flatnonzero(~is_divider).tolist()):
        bays = np.diff(joints[first : last + 1 : sizes.per_bay])
        if (last - first) % sizes.per_bay == 0 and np.abs(bays - sizes.bay).max() < 2 * _SAME_BAY:
            is_frame[first:last] = np.arange(last - first) % sizes.per_bay == 0
    return is_frame


def _pallets_drawn(lane: Lane, joints: Floats, is_frame: Flags, sizes: DesignSizes) -> Ints:
    """For each bay, its overhanging pallets, or else its whole pallet places, or else 0."""
    frames = np.flatnonzero(is_frame)
    pallets: Ints = np.diff(np.searchsorted(lane.pallet_sides, joints[frames])) // 2
    for bay in np.flatnonzero((pallets == 0) & (np.diff(frames) > 1)).tolist():
        places = sorted(np.diff(joints[frames[bay] : frames[bay + 1] + 1]).tolist())
        whole = min(places[len(places) // 2], sizes.bay / sizes.per_bay)
        pallets[bay] = sum(place >= 0.9 * whole for place in places)
    return pallets


def bays_of(
    frames: Frames, is_tunnel: Flags, pitches: list[float], sizes: DesignSizes
) -> list[Bays]:
    """The lane's stretches of equal bays. A bare outline takes the first of `pitches` that fits."""
    lane, places = frames.lane, frames.places
    widths = np.diff(places).tolist()
    # A lane's end may be drawn at the middle of its frame, or at either side of it.
    leeway = np.full(len(places), _DRIFT)
    leeway[[0, -1]] = max(sizes.upright, 0.1) / 2 + 0.03
    vague = (leeway[1:] + leeway[:-1] - 2 * _DRIFT).tolist()
    cuts = [0]
    for bay in range(1, len(widths)):
        model = cuts[-1] if cuts[-1] or bay == 1 else 1
        differs = abs(widths[bay] - widths[model]) > _SAME_BAY + vague[bay] + vague[model]
        if differs or is_tunnel[bay] or is_tunnel[bay - 1] or widths[bay] > WIDEST_BAY:
            cuts.append(bay)

    stretches = []
    for first, last in pairwise([*cuts, len(widths)]):
        own, count = places[first : last + 1], last - first
        length, pallets = float(own[-1] - own[0]), int(frames.pallets[first:last].max())
        if is_tunnel[first]:
            stretches.append(Bays(lane, float(own[0]), 1, length, pallets, is_tunnel=True))
        elif count == 1 and (
            length > WIDEST_BAY or (len(widths) == 1 and fits(length, sizes.bay, sizes))
        ):
            stretches.append(_filled(lane, float(own[0]), length, pitches, sizes))
        else:
            is_sure = leeway[first : last + 1] == _DRIFT
            if abs(length - count * sizes.bay) <= leeway[first] + leeway[last]:
                pitch = sizes.bay
            else:
                sure = own[is_sure] if is_sure.sum() > 1 else own
                pitch = _rounded(float(sure[-1] - sure[0]) / (len(sure) - 1), count)
            starts = own - pitch * np.arange(count + 1)
            start = starts[is_sure].mean() if is_sure.any() else starts.mean()
            stretches.append(Bays(lane, float(start), count, pitch, pallets))
    return [bays for bays in stretches if bays.count]


def _rounded(pitch: float, count: int) -> float:
    """To the centimetre, unless that would move the last frame."""
    return round(pitch, 2) if abs(round(pitch, 2) - pitch) * count < 0.012 else round(pitch, 4)


def fits(length: float, pitch: float, sizes: DesignSizes) -> bool:
    """Whether an outline is whole bays long, with or without its last upright."""
    over = length - max(round(length / pitch), 1) * pitch
    return -0.04 <= over <= max(sizes.upright, 0.12) + 0.04


def _filled(
    lane: Lane, start: float, length: float, pitches: list[float], sizes: DesignSizes
) -> Bays:
    pitch = next((pitch for pitch in pitches if fits(length, pitch, sizes)), None)
    count = round(length / pitch) if pitch else int((length - sizes.upright) / sizes.bay)
    bays = Bays(lane, start, count, pitch or sizes.bay, is_drawn=False)
    over = length - count * bays.pitch
    return replace(bays, start=start + over / 2, spare=0.0 if pitch else over - sizes.upright)


def likely_pitches(all_frames: list[Frames], sizes: DesignSizes) -> list[float]:
    """The bays that bare outlines may hold, the likeliest first.

    They are the design's own and the one most drawn. Where neither suits most outlines, a common
    beam is taken if it suits three or more different lengths, which is seldom chance.
    """
    widths = np.concatenate([[], *(np.diff(frames.places) for frames in all_frames)])
    drawn = Counter(widths[widths <= WIDEST_BAY].round(2).tolist()).most_common(1)
    pitches = [sizes.bay, *(pitch for pitch, count in drawn if count > 3)]
    lengths = set(widths[widths > WIDEST_BAY].round(2).tolist())

    def share(pitch: float) -> float:
        return sum(fits(length, pitch, sizes) for length in lengths) / max(len(lengths), 1)

    if len({round(length) for length in lengths}) >= 3 and max(map(share, pitches)) < 0.5:
        uprights = (sizes.upright,) if sizes.upright else _USUAL_UPRIGHTS
        pitches += [max((b + u for u in uprights for b in _USUAL_BEAMS), key=share)]
        if share(pitches[-1]) < 0.9:
            pitches.pop()
    return sorted(pitches, key=lambda pitch: -round(share(pitch), 1))
