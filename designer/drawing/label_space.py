"""The room that labels have taken on a drawing, so that the next one keeps clear of them."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from designer.drawing.shapes import Dimension, Lines, Shape, Text, line
from designer.model.geometry import Box, Floats, Point, box_round, heading_of, left_of, rectangles

_RINGS = (12, 24, 40, 60, 90)  # dots
_DIRECTIONS = (0, 180, 90, 270, 45, 135, 315, 225)


def label_width(text: str, size: float) -> float:
    """In dots. Unlike `text_width`, it allows for the wide letters that a user may type."""
    return size * sum(map(_letter_width, text))


def _letter_width(letter: str) -> float:
    if letter in " .,()":
        return 0.36
    return 1.05 if letter in "MWmw@%…" or ord(letter) > 0x3FF else 0.66 + 0.12 * letter.isupper()


def label_box(label: Text | Dimension, dot: float) -> Box:
    """The upright box round a label's text, in drawing units."""
    text = label.label if isinstance(label, Dimension) else label
    size = np.array([label_width(text.text, text.size), 1.05 * text.size]) * dot
    low = -size * text.anchor
    right = heading_of(text.angle)
    corners = rectangles((*low, *(low + size)))[0] @ np.stack([right, left_of(right)])
    return box_round(corners + text.at)


def label_boxes(shapes: Iterable[Shape], dot: float) -> Floats:
    """(N, 4), one for each text and dimension."""
    boxes = [label_box(each, dot) for each in shapes if isinstance(each, Text | Dimension)]
    return np.array(boxes, dtype=float).reshape(-1, 4)


class LabelSpace:
    def __init__(self, dot: float, drawn: Iterable[Shape] = ()) -> None:
        self.dot = dot
        self._taken = label_boxes(drawn, dot)

    def block(self, boxes: Floats) -> None:
        """Keep labels out of these (N, 4) boxes."""
        self._taken = np.vstack([self._taken, boxes])

    def claim(self, *labels: Text | Dimension) -> bool:
        """Reserves room for all these labels. If any would overlap another, reserves none."""
        boxes = label_boxes(labels, self.dot)
        taken = self._taken
        meets = (boxes[:, None, :2] < taken[:, 2:]) & (boxes[:, None, 2:] > taken[:, :2])
        if meets.all(axis=2).any():
            return False
        self.block(boxes)
        return True

    def call_out(self, text: Text, within: Box, clear: float = 0.0) -> list[Shape]:
        """Moves the text to the nearest free room, and draws a leader back to its place.

        The leader stops `clear` dots short. The text is left out if there is no room at all.
        """
        for ring in _RINGS:
            for angle in _DIRECTIONS:
                x, y = heading_of(angle).round(6).tolist()
                reach = (ring + clear) * self.dot
                at: Point = (text.at[0] + x * reach, text.at[1] + y * reach)
                anchor = ((1 - np.sign(x)) / 2, 0.5 if x else (1 - math.copysign(1, y)) / 2)
                moved = replace(text, at=at, anchor=anchor, backing="paper")
                box = np.array(label_box(moved, self.dot))
                is_inside = (box[:2] >= within[:2]).all() and (box[2:] <= within[2:]).all()
                if is_inside and self.claim(moved):
                    tip = (text.at[0] + x * clear * self.dot, text.at[1] + y * clear * self.dot)
                    return [Lines(line(tip, at), text.colour, 0.5, layer="TEXT"), moved]
        return []
