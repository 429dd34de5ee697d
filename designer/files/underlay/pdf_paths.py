"""The lines that a PDF page draws, without its lettering."""

import ctypes
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pypdfium2 as pdfium
from pypdfium2 import raw

from designer.files.underlay.segments import NO_SEGMENTS, cut_to_boxes
from designer.model.errors import InputError
from designer.model.geometry import Flags, Floats, Ints, norm, rectangles
from designer.model.progress import Progress

MOST_POINTS = 2_000_000
# Sizes on paper, in points.
_LARGEST_LETTER = 18.0
_THICKEST_RULE = 1.5  # Some programs draw a line as a thin, filled rectangle.
_SHORTEST_CURVE = 6.0
_HAIR = 0.01
_CURVE_STEPS = np.linspace(0, 1, 9)[1:, None]
_BEZIER_WEIGHTS = (1, 3, 3, 1) * _CURVE_STEPS ** (0, 1, 2, 3) * (1 - _CURVE_STEPS) ** (3, 2, 1, 0)


@dataclass(frozen=True, eq=False)
class PagePaths:
    """In points from the lower left corner of the page as it is seen: cropped and rotated."""

    segments: Floats  # (S, 2, 2)
    starts_stroke: Flags  # (S,)
    pen: Ints  # (S,): the same number for the same colour, width and dashes.
    picture_boxes: Floats  # (P, 2, 2)


@dataclass(frozen=True, eq=False)
class _Space:
    """Where a page's or a form's contents land. Nothing shows outside the (2, 2) `box`."""

    matrix: Floats  # (3, 2), acting on rows of (x, y, 1).
    box: Floats

    def on_page(self, places: Floats) -> Floats:
        moved: Floats = places @ self.matrix[:2] + self.matrix[2]
        return moved

    def entered(self, thing: Any) -> "_Space":
        """The space of one of its objects, which has its own matrix and clipping."""
        box = self.box
        clip = raw.FPDFPageObj_GetClipPath(thing)
        for path in range(raw.FPDFClipPath_CountPaths(clip) if clip else 0):
            count = raw.FPDFClipPath_CountPathSegments(clip, path)
            steps = [raw.FPDFClipPath_GetPathSegment(clip, path, each) for each in range(count)]
            if steps:
                corners = self.on_page(_places_of(steps))
                box = _overlap(box, corners.min(axis=0) - _HAIR, corners.max(axis=0) + _HAIR)
        own = raw.FS_MATRIX(1, 0, 0, 1, 0, 0)
        raw.FPDFPageObj_GetMatrix(thing, own)
        matrix = np.array([(own.a, own.b, 0), (own.c, own.d, 0), (own.e, own.f, 1)])
        return _Space(matrix @ self.matrix, box)


def page_paths(sheet: pdfium.PdfPage, progress: Progress) -> PagePaths:
    strokes: list[Floats] = []
    boxes, picture_boxes = [], []
    pens: dict[tuple[float, ...], int] = {}
    pen_of_stroke: list[int] = []
    points = 0
    for share, thing, parent in _page_objects(sheet):
        progress(share)
        kind = raw.FPDFPageObj_GetType(thing)
        if kind == raw.FPDF_PAGEOBJ_IMAGE:
            space = parent.entered(thing)
            corners = space.on_page(rectangles((0, 0, 1, 1))[0])
            picture_boxes.append(_overlap(space.box, corners.min(axis=0), corners.max(axis=0)))
        elif kind == raw.FPDF_PAGEOBJ_PATH:
            points += raw.FPDFPath_CountSegments(thing)
            if points > MOST_POINTS:
                raise InputError(
                    f"has more than the limit of {MOST_POINTS:,} points on its page: "
                    "plot it again with fewer layers"
                )
            for stroke, box in _strokes_of(thing, parent):
                strokes.append(stroke)
                boxes.append(box)
            if more := len(strokes) - len(pen_of_stroke):
                pen_of_stroke += [pens.setdefault(_pen_of(thing), len(pens))] * more
    pictures = np.reshape(picture_boxes, (-1, 2, 2))
    if not strokes:
        return PagePaths(NO_SEGMENTS, np.empty(0, dtype=bool), np.empty(0, dtype=int), pictures)
    stroke_of_corner = np.repeat(np.arange(len(strokes)), [len(each) for each in strokes])
    corners = np.concatenate(strokes)
    first = np.flatnonzero(np.diff(stroke_of_corner) == 0)
    whole = np.stack([corners[first], corners[first + 1]], axis=1)
    with np.errstate(all="ignore"):  # A damaged matrix may hold anything.
        segments, is_kept = cut_to_boxes(whole, np.array(boxes)[stroke_of_corner[first]])
        is_kept &= norm(segments[:, 1] - segments[:, 0]) > _HAIR
    kept = stroke_of_corner[first][is_kept]
    starts_stroke = np.diff(kept, prepend=-1) != 0
    return PagePaths(segments[is_kept], starts_stroke, np.array(pen_of_stroke)[kept], pictures)


def _page_objects(sheet: pdfium.PdfPage) -> Iterator[tuple[float, Any, _Space]]:
    """Every object, those in forms too, with the share done and the space that it lies in."""
    page = _page_space(sheet)
    count = raw.FPDFPage_CountObjects(sheet)
    for number in range(count):
        waiting = [(raw.FPDFPage_GetObject(sheet, number), page)]
        while waiting:
            thing, space = waiting.pop()
            yield number / count, thing, space
            if raw.FPDFPageObj_GetType(thing) == raw.FPDF_PAGEOBJ_FORM:
                inner = space.entered(thing)
                parts = reversed(range(raw.FPDFFormObj_CountObjects(thing)))
                waiting += [(raw.FPDFFormObj_GetObject(thing, part), inner) for part in parts]


def _page_space(sheet: pdfium.PdfPage) -> _Space:
    """PDFium says where three corners of the picture lie, which takes in any crop and rotation."""
    width, height = sheet.get_size()
    x, y = ctypes.c_double(), ctypes.c_double()
    in_file = []
    for across, down in [(0, 1), (1, 1), (0, 0)]:
        raw.FPDF_DeviceToPage(sheet, 0, 0, 1, 1, 0, across, down, x, y)
        in_file.append((x.value, y.value, 1))
    matrix = np.linalg.solve(in_file, [(0, 0), (width, 0), (0, height)])
    return _Space(matrix, np.array([(-_HAIR, -_HAIR), (width + _HAIR, height + _HAIR)]))


def _strokes_of(path: Any, parent: _Space) -> Iterator[tuple[Floats, Floats]]:
    """The (N, 2) corners of each part of a path that is not a letter, and the box that clips it."""
    fill, stroke = ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(path, fill, stroke)
    count = raw.FPDFPath_CountSegments(path)
    if count < 2 or not (fill.value or stroke.value):
        return
    space = parent.entered(path)
    steps = [raw.FPDFPath_GetPathSegment(path, number) for number in range(count)]
    places = space.on_page(_places_of(steps))
    kinds = [raw.FPDFPathSegment_GetType(step) for step in steps]
    starts = [0, *(n for n in range(1, count) if kinds[n] == raw.FPDF_SEGMENT_MOVETO)]
    for start, end in zip(starts, [*starts[1:], count], strict=True):
        corners = places[start:end]
        is_curved = raw.FPDF_SEGMENT_BEZIERTO in kinds[start:end]
        if is_curved or not stroke.value:
            is_small = (corners.max(axis=0) - corners.min(axis=0)).max() < _LARGEST_LETTER
            if is_small and (is_curved or not _is_box(corners)):
                continue
        if is_curved:
            corners = _flattened(corners, kinds[start:end])
        if fill.value or raw.FPDFPathSegment_GetClose(steps[end - 1]):
            corners = np.concatenate([corners, corners[:1]])
        yield corners if stroke.value else _rule_or_outline(corners), space.box


def _pen_of(path: Any) -> tuple[float, ...]:
    fill, stroke, width = ctypes.c_int(), ctypes.c_int(), ctypes.c_float()
    colour = [ctypes.c_uint() for _ in "rgba"]
    raw.FPDFPath_GetDrawMode(path, fill, stroke)
    if not stroke.value:
        raw.FPDFPageObj_GetFillColor(path, *colour)
        return tuple(part.value for part in colour)
    raw.FPDFPageObj_GetStrokeColor(path, *colour)
    raw.FPDFPageObj_GetStrokeWidth(path, width)
    return *(part.value for part in colour), width.value, raw.FPDFPageObj_GetDashCount(path)


def _places_of(steps: list[Any]) -> Floats:
    x, y = ctypes.c_float(), ctypes.c_float()
    places = []
    for step in steps:
        raw.FPDFPathSegment_GetPoint(step, x, y)
        places.append((x.value, y.value))
    return np.array(places)


def _overlap(box: Floats, lowest: Floats, highest: Floats) -> Floats:
    return np.array([np.maximum(box[0], lowest), np.minimum(box[1], highest)])


def _has_four_corners(corners: Floats) -> bool:
    """The first corner may be given again at the end."""
    return 4 <= len(corners) <= 6 and bool((np.abs(corners[4:] - corners[0]) < _HAIR).all())


def _is_box(corners: Floats) -> bool:
    """Whether a small filled shape could be a bay or a column, and not an I or a hyphen."""
    if not _has_four_corners(corners):
        return False
    return bool(norm(corners[[1, 2, 3, 0]] - corners[:4]).min() > _THICKEST_RULE)


def _rule_or_outline(corners: Floats) -> Floats:
    """The centre line of a filled shape that is only a thin rectangle, or else its outline."""
    if _has_four_corners(corners):
        following = corners[[1, 2, 3, 0]]
        sides, middles = norm(following - corners[:4]), (following + corners[:4]) / 2
        for ends in ([0, 2], [1, 3]):
            if sides[ends].max() <= _THICKEST_RULE:
                return middles[ends]
    return corners


def _flattened(places: Floats, kinds: list[int]) -> Floats:
    """Each Bézier curve, which has three places after its start, as a few straight lines."""
    corners = [places[:1]]
    number = 1
    while number < len(places):
        is_curve = kinds[number] == raw.FPDF_SEGMENT_BEZIERTO and number + 2 < len(places)
        end = number + 2 if is_curve else number
        if is_curve and norm(places[end] - places[number - 1]) >= _SHORTEST_CURVE:
            corners.append(_BEZIER_WEIGHTS @ places[number - 1 : end + 1])
        else:
            corners.append(places[end : end + 1])
        number = end + 1
    return np.concatenate(corners)
