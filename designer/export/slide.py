"""A scene laid out as a slide, for the training screen and for GIFs alike."""

import io

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from designer.drawing.label_space import label_boxes
from designer.drawing.plan_view import View, describe
from designer.drawing.route import route_shapes, stop_marker, truck_shapes
from designer.drawing.shapes import Lines, Polygons, Shape, Text
from designer.export.page import Page, side_by_side
from designer.export.writers import page_image
from designer.model.geometry import boxes_meet, rectangles
from designer.model.progress import Progress, ignore_progress
from designer.model.units import SYMBOLS, fixed
from designer.render.painter import Placement
from designer.render.qt import measured
from designer.training.scene import Bar, Columns, Pane, Scene
from designer.training.wording import Wording
from designer.travel.drive import Pose, loaded_and_empty

WIDTH, HEIGHT = 960.0, 506.0
HOLD_SECONDS = 3.0
_MARGIN = 28.0
_TOP = 104.0
_METER_HEIGHT = 64.0
_CAPTION_HEIGHT = 34.0
_TRAIL_LEGS = 4
_GIF_PIXELS = 960
_GIF_RATE = 12.5


def _room_for_plan(pane: Pane, area: QRectF) -> QRectF:
    below = _CAPTION_HEIGHT if pane.caption else _METER_HEIGHT * pane.metered
    return area.adjusted(18, 46 if pane.title else 20, -18, -22 - below)


def _marked_plan(pane: Pane, dot: float) -> list[Shape]:
    """Without the small labels that a sign among its marks would half cover."""
    shapes, marks = describe(pane.plan, View(dot, dimensions=False)), pane.marks(dot)
    if signs := [each for each in marks if isinstance(each, Text)]:
        taken = label_boxes(signs, dot)
        shapes = [
            each
            for each in shapes
            if not (isinstance(each, Text) and boxes_meet(label_boxes([each], dot), taken).any())
        ]
    return shapes + marks


class Slide:
    """`backdrop` holds what stands still, and `moving` gives the rest at a time."""

    def __init__(self, scene: Scene, say: Wording, caption: str, notice: str = "") -> None:
        self.scene, self._say = scene, say
        self.backdrop = page = Page(WIDTH, HEIGHT, caption)
        inner = WIDTH - 2 * _MARGIN
        page.write(caption, QRectF(_MARGIN, 10, 0.4 * inner, 18), 13, "muted")
        page.write(notice, QRectF(_MARGIN + 0.4 * inner, 10, 0.6 * inner, 18), 13, "worse", True, 1)
        page.write(scene.heading, QRectF(_MARGIN, 30, inner, 40), 28, bold=True)
        page.write(scene.text, QRectF(_MARGIN, 70, inner, 30), 19)
        stage = QRectF(_MARGIN, _TOP, inner, HEIGHT - _TOP - 6)
        self._areas = side_by_side(stage, [1] * len(scene.panes), gap=24)
        rooms = [
            (pane.plan.bounds, _room_for_plan(pane, area))
            for pane, area in zip(scene.panes, self._areas, strict=True)
        ]
        dot = max((Placement.centred(bounds, room).dot for bounds, room in rooms), default=1)
        self.placements = [Placement.centred(bounds, room, dot) for bounds, room in rooms]
        for pane, area, placement in zip(scene.panes, self._areas, self.placements, strict=True):
            title = QRectF(area.left(), area.top() + 2, area.width(), 27)
            page.write(pane.title, title, 19, "accent", bold=True, align=0.5)
            if pane.caption:
                below = QRectF(area.left(), area.bottom() - 30, area.width(), 26)
                page.write(pane.caption, below, 17, bold=True, align=0.5)
            page.add(_marked_plan(pane, dot), placement)

    def moving(self, time: float) -> Page:
        scene = self.scene
        page = Page(WIDTH, HEIGHT, "")
        distance = scene.distance_at(time)
        for pane, area, placement in zip(scene.panes, self._areas, self.placements, strict=True):
            dot = placement.dot
            drive = pane.drive
            along = min(distance, drive.length) if drive else 0.0
            legs = drive.driven(along) if drive else []
            # In a long race, the whole trail would be a tangle.
            shapes = route_shapes(legs[-_TRAIL_LEGS:] if scene.seconds >= 10 else legs, dot)
            shapes += truck_shapes(drive.pose(along), 1.1 * dot) if drive else []
            if clip := pane.clip:
                shapes += clip.picture.shapes(clip.start + clip.seconds * scene.share_at(time), dot)
            for label, place in pane.stops:
                shapes += stop_marker(place, label, dot, 15)
            page.add(shapes, placement)
            if drive and pane.metered:
                has_finished = along >= drive.length * (1 - 1e-9)
                done = self._say("words.done") if has_finished and pane.title else ""
                width = min(area.width(), 560)
                origin = Placement(area.center().x() - width / 2, area.bottom() - 22)
                page.add(self._meter(Bar(done, *loaded_and_empty(legs)), width, 14, 19), origin)
        for number, bar in enumerate(scene.bars):
            total = min(bar.loaded + bar.empty, distance)
            so_far = Bar(bar.label, min(total, bar.loaded), max(total - bar.loaded, 0))
            width = WIDTH - 2 * _MARGIN - 90
            origin = Placement(_MARGIN, 250 + 170 * number)
            page.add(self._meter(so_far, width, 52, 26), origin)
            tip = np.array([width * total / scene.longest + 34, 26])
            page.add(truck_shapes(Pose(tip, np.array([1.0, 0]), total < bar.loaded), 2.6), origin)
        if scene.columns:
            _add_columns(page, scene.columns, scene.share_at(time))
        return page

    def _meter(self, bar: Bar, width: float, height: float, size: float) -> list[Shape]:
        """An odometer above a bar. Its loaded part is solid, and its empty part is striped."""
        unit = SYMBOLS[self.scene.units]
        per_length = width / self.scene.longest
        middle = bar.loaded * per_length
        end = (bar.loaded + bar.empty) * per_length
        stripes = np.arange(middle + 4, end - 1, 7)[:, None, None] * [1, 0] + [[0, 0], [0, height]]
        reading = f"{fixed(bar.loaded + bar.empty, 0)} {unit}"
        small = 0.72 * size
        outline = 1.5 * (end > middle) + 0.01
        shapes: list[Shape] = [
            Polygons(rectangles((0, 0, width, height)), "floor"),
            Polygons(rectangles((0, 0, middle, height)), "loaded"),
            Lines(stripes, "empty", 2),
            Polygons(rectangles((middle, 0, end, height)), None, "empty", outline),
            Text((width, height + 2), reading, size, anchor=(1, 0), bold=True),
        ]
        room = width - measured(reading, size, bold=True) - 20
        fitted = size * min(1, room / max(measured(bar.label, size, bold=True), 1))
        shapes.append(Text((0, height + 2), bar.label, fitted, anchor=(0, 0), bold=True))
        for key, amount, side in [("loaded", bar.loaded, 0), ("empty", bar.empty, 1)]:
            if amount > 1e-3:
                words = f"{self._say(f'words.{key}')[:24]} {fixed(amount, 0)} {unit}"
                shapes.append(Text((side * width, -3), words, small, key, (side, 1), bold=True))
        return shapes


def _add_columns(page: Page, columns: Columns, share: float) -> None:
    """The columns rise one after another, each over its truck and that truck's number."""
    values, count = np.array(columns.values), len(columns.values)
    pitch, tallest = (WIDTH - 2 * _MARGIN) / count, 240.0
    per_move = tallest / max(values.max(), 1e-9)
    risen = (share * count - np.arange(count)).clip(0, 1)
    shapes: list[Shape] = []
    for place, (value, part) in enumerate(zip(values.tolist(), risen.tolist(), strict=True)):
        left, middle, right = (pitch * (place + at) for at in (0.14, 0.5, 0.86))
        is_marked, top = place in columns.marked, value * part * per_move
        shapes += [
            Polygons(
                rectangles((left, 0, right, values[0] * per_move)),
                "wanted" if part == 1 else "floor",
            ),
            Polygons(rectangles((left, 0, right, top)), "loaded" if is_marked else "rack"),
            *truck_shapes(Pose(np.array([middle + 8, -22]), np.array([1.0, 0]), True), 1.2),
            Text((middle - 10, -22), str(place + 1), 17, anchor=(1, 0.5), bold=is_marked),
        ]
        if part == 1:
            size, colour = (26, "loaded") if is_marked else (17, "muted")
            reading = f"+{fixed(value, 0)}"
            shapes.append(Text((middle, tallest + 4), reading, size, colour, (0.5, 0), bold=True))
    page.add(shapes, Placement(_MARGIN, HEIGHT - 56))
    for x, name, colour in [(0.0, columns.name, "loaded"), (0.5, columns.outline_name, "wanted")]:
        left = _MARGIN + 12 + x * (WIDTH - 2 * _MARGIN)
        page.add([Polygons(rectangles((0, 0, 22, 14)), colour)], Placement(left, _TOP + 40))
        page.write(name, QRectF(left + 30, _TOP + 23, 0.42 * WIDTH, 24), 16)


def gif_bytes(slide: Slide, progress: Progress = ignore_progress) -> bytes:
    from PIL import Image

    still = page_image(slide.backdrop, _GIF_PIXELS)

    def frame(time: float) -> Image.Image:
        image = still.copy()
        with QPainter(image) as painter:
            slide.moving(time).paint(painter, _GIF_PIXELS / WIDTH)
        image = image.convertToFormat(QImage.Format.Format_RGB888)
        size = (image.width(), image.height())
        stride = image.bytesPerLine()
        return Image.frombytes("RGB", size, bytes(image.constBits()), "raw", "RGB", stride)

    seconds = slide.scene.seconds
    frames = []
    # One palette for all frames keeps still parts still, and the file small.
    palette = frame(0.9 * seconds).quantize(255, Image.Quantize.FASTOCTREE)
    times = np.linspace(0, seconds, 1 + round(seconds * _GIF_RATE))
    for number, time in enumerate(times):
        progress(number / len(times))
        frames.append(frame(time).quantize(palette=palette, dither=Image.Dither.NONE))
    durations = [round(1000 / _GIF_RATE)] * (len(frames) - 1) + [round(1000 * HOLD_SECONDS)]
    stream = io.BytesIO()
    frames[0].save(
        stream, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0
    )
    return stream.getvalue()
