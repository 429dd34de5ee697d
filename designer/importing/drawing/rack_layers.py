"""Which layers hold racks, judged from a sample of each."""

from dataclasses import dataclass

import numpy as np

from designer.importing.drawing.facing import aisle_counts
from designer.importing.drawing.layer_names import hint_of
from designer.importing.drawing.racks import RackSurvey
from designer.importing.drawing.sizes import WIDEST_PALLET, DesignSizes
from designer.importing.drawing.source import DrawingSource
from designer.importing.drawing.stacks import Stack
from designer.model.geometry import Complexes, as_pairs, nearest_on, norm
from designer.model.progress import Progress, holding_at

_SAMPLE = 4000  # Lines.
_MOST_LAYERS_TRIED = 200
_FEWEST_BAYS = 6
# So many bays are racks, whatever else is on their layer or its name says.
_MANY_BAYS = 60


@dataclass(frozen=True)
class RackLayers:
    """`likeness` is from 0, for no racks, to 1 for racks just like the design's."""

    layers: list[int]
    likeness: float


def rack_layers(
    source: DrawingSource,
    metres: float,
    sizes: DesignSizes,
    chosen: list[int] | None,
    progress: Progress,
) -> RackLayers:
    """The layers that seem to hold racks if a unit is so many `metres`, or how the `chosen` do."""
    hints = [hint_of(name) for name in source.layer_names]

    def sampled(layers: list[int], share: float) -> RackSurvey:
        ends = _sample(source.ends[source.on(layers)]) * metres
        return RackSurvey.of(ends, sizes, holding_at(progress, share))

    # Beams and frames may be on layers of their own, which make racks only together.
    named = [layer for layer, hint in enumerate(hints) if hint in ("racks", "tunnels")]
    layers = named if chosen is None else chosen
    stacks = sampled(layers, 0).stacks
    if chosen is not None:
        return RackLayers(chosen, _likeness(stacks, sizes))
    layers = layers if stacks else []

    counts = np.bincount(source.layer, minlength=len(hints))
    others = [n for n in np.argsort(-counts).tolist() if n not in named and counts[n] >= 8]
    others.sort(key=lambda layer: hints[layer] != "none")
    for number, layer in enumerate(others[:_MOST_LAYERS_TRIED]):
        # A name that says otherwise is overruled only if there are no racks elsewhere.
        if layers and hints[layer] != "none":
            break
        survey = sampled([layer], number / len(others))
        if _is_convincing(survey, sizes, is_named_otherwise=hints[layer] != "none"):
            layers, stacks = [*layers, layer], stacks + survey.stacks
    unnamed = [layer for layer, hint in enumerate(hints) if hint == "none"]
    if not layers and len(unnamed) > 1:
        survey = sampled(unnamed, 1)
        if _is_convincing(survey, sizes, is_named_otherwise=True):
            layers, stacks = unnamed, survey.stacks
    return RackLayers(sorted(layers), _likeness(stacks, sizes))


def _sample(ends: Complexes) -> Complexes:
    """The lines nearest to a middling one, which take in whole racks and their neighbours."""
    if len(ends) <= _SAMPLE:
        return ends
    middles = ends.mean(axis=1)
    median = np.median(middles.real) + 1j * np.median(middles.imag)
    centre = as_pairs(middles[[np.abs(middles - median).argmin()]])
    distances = norm(nearest_on(as_pairs(ends), centre) - centre)
    return ends[np.argpartition(distances, _SAMPLE)[:_SAMPLE]]


def _is_convincing(survey: RackSurvey, sizes: DesignSizes, is_named_otherwise: bool) -> bool:
    """Whether it has rows of several bays, with an aisle beside them. Desks and stairs have not."""
    stacks = [stack for stack in survey.stacks if _is_like_a_rack(stack, sizes)]
    if not stacks:
        return False
    served = [stack for stack, n in zip(stacks, aisle_counts(stacks, sizes), strict=True) if n]
    bays = sum(stack.bays.count * stack.deep for stack in served)
    drawn = sum(stack.bays.count * stack.deep for stack in served if stack.bays.is_drawn)
    lengths = np.abs(survey.ends[:, 1] - survey.ends[:, 0])
    share = lengths[survey.is_placed].sum() / lengths.sum()
    if is_named_otherwise:
        is_like_ours = _likeness(served, sizes) > 0.7 and any(stack.deep > 1 for stack in served)
        return bays >= _MANY_BAYS and share >= 0.5 and is_like_ours
    if drawn >= _MANY_BAYS or (drawn >= _FEWEST_BAYS and share >= 0.5):
        return True
    # Many things are long rectangles, so bare outlines must fill their layer and stand in aisles.
    return bays >= _FEWEST_BAYS and share >= 0.7 and len(served) >= 0.7 * len(survey.stacks)


def _is_like_a_rack(stack: Stack, sizes: DesignSizes) -> bool:
    bays = stack.bays
    has_bays = bays.count > 1 and (bays.is_drawn or not bays.spare or stack.deep > 1)
    is_deep_enough = stack.lane_depth >= min(0.4, sizes.frame_depth)
    return has_bays and is_deep_enough and stack.deep <= max(4, 2 * sizes.deep)


def _likeness(stacks: list[Stack], sizes: DesignSizes) -> float:
    if not stacks:
        return 0.0
    ratios = np.array([stack.lane_depth / sizes.load_depth for stack in stacks])
    likeness = np.minimum(ratios, 1 / ratios) ** 2
    likeness *= [0.7 if stack.bays.spare else 1.0 for stack in stacks]
    narrowest = WIDEST_PALLET if sizes.per_bay == 1 else min(WIDEST_PALLET, 0.9 * sizes.bay)
    likeness *= [0.5 if s.bays.is_drawn and s.bays.pitch < narrowest else 1.0 for s in stacks]
    return float(np.average(likeness, weights=[stack.bays.count for stack in stacks]))
