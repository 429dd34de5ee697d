"""The user's own notes and dimensions, and the plan that they trace over."""

import math
from dataclasses import replace

import numpy as np

from designer.drawing.shapes import Dimension, Faded, Lines, Shape, Text
from designer.files.underlay.tracing import Tracing
from designer.model.annotations import Underlay
from designer.model.describe import one_line
from designer.model.geometry import Floats
from designer.model.layout import Layout
from designer.model.units import size_text

NOTE_SIZE = 12.0


def annotations(layout: Layout, with_hidden: bool = True) -> list[Shape]:
    shapes: list[Shape] = []
    for each in layout.dimensions:
        if with_hidden or not each.hidden:
            text = size_text(math.dist(each.start, each.end), layout.units)
            shapes.append(Dimension(each.start, each.end, each.offset, text, reaches=True))
    for note in layout.notes:
        if with_hidden or not note.hidden:
            words = Text((note.x, note.y), one_line(note.text), NOTE_SIZE, anchor=(0, 0.5))
            shapes.append(replace(words, backing="paper", layer="NOTES"))
    return shapes


def underlay_lines(underlay: Underlay, tracing: Tracing) -> Floats:
    """Its (N, 2, 2) lines in the site: a sheet's, or a drawing's on the layers switched on."""
    if tracing.sheet_lines:
        return underlay.to_site(tracing.sheet_lines.segments)
    if tracing.segments is None or tracing.layer_of_segment is None:
        return np.empty((0, 2, 2))
    is_on = np.array([name not in underlay.hidden_layers for name in tracing.layers], dtype=bool)
    return underlay.to_site(tracing.segments[is_on[tracing.layer_of_segment]])


def underlay_shape(underlay: Underlay, tracing: Tracing) -> Faded:
    box = (underlay.x, underlay.y, underlay.x + underlay.width, underlay.y + underlay.depth)
    # Lines found on a sheet are drawn over it, as its own fade away when the view is zoomed out.
    found = underlay_lines(underlay, tracing)
    lines = Lines(found, "tracing", 0.99, layer="UNDERLAY")
    if tracing.png is None:
        return Faded(box, underlay.opacity, lines=lines)
    over = lines if len(found) else None
    return Faded(box, underlay.opacity, tracing.png, lines=over, rotation=underlay.rotation)
