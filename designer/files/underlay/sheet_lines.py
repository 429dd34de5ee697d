"""The lines of a PDF page or a picture. They are slow to find, and only tracing needs them."""

import io
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely
from PIL import Image, ImageChops

from designer.files.text import naming, opened
from designer.files.underlay import MOST_MEGABYTES
from designer.files.underlay.closed_shapes import closed_shapes
from designer.files.underlay.lines import Linework
from designer.files.underlay.pdf import opened_page
from designer.files.underlay.pdf_paths import PagePaths, page_paths
from designer.files.underlay.picture_lines import Grey, picture_lines
from designer.files.underlay.segments import places_along
from designer.files.underlay.tracing import ClosedShape, SheetLines, Tracing
from designer.model.errors import InputError
from designer.model.geometry import Flags, Floats, norm
from designer.model.progress import Progress, ignore_progress, part_of

MOST_LINES = 200_000
_LEAST_SCAN_SHARE = 0.1  # Of the page. Less is a logo or a photograph.
_LEAST_CONTRAST = 6  # grey levels
# Unevenly spaced, so that they cannot all fall in the gaps of a dashed line.
_SAMPLES = np.array([0.11, 0.23, 0.37, 0.5, 0.59, 0.73, 0.89])


def with_sheet_lines(
    tracing: Tracing, path: Path, page: int = 1, progress: Progress = ignore_progress
) -> Tracing:
    """Adds `sheet_lines` to the tracing of that page. A DXF has its lines already."""
    if tracing.png is None:
        return tracing
    grey = _grey(tracing.png)
    if not tracing.is_pdf:
        lines = picture_lines(grey, progress) / grey.shape[::-1]
        return replace(tracing, sheet_lines=SheetLines(lines, np.full(len(lines), -1)))
    with naming(path):
        with opened(path, MOST_MEGABYTES) as file:
            content = file.read()
        with opened_page(content, page, progress) as (sheet, _):
            paths = page_paths(sheet, part_of(progress, 0, 2))
        is_seen = _is_seen(paths.segments / tracing.size, grey)
        if np.count_nonzero(is_seen) > MOST_LINES:
            raise InputError(
                f"has more than the limit of {MOST_LINES:,} lines: plot it again with fewer layers"
            )
    drawn = paths.segments[is_seen] / tracing.size
    found = SheetLines(drawn, paths.pen[is_seen])
    sides = np.diff(paths.picture_boxes / tracing.size, axis=1).clip(min=0)
    if not len(drawn) or sides.prod(axis=-1).sum() >= _LEAST_SCAN_SHARE:
        scanned = picture_lines(grey, part_of(progress, 1, 2))
        scanned = scanned[~_is_drawn(scanned, drawn * grey.shape[::-1])] / grey.shape[::-1]
        pens = np.concatenate([found.pen, np.full(len(scanned), -1)])
        found = SheetLines(np.concatenate([drawn, scanned]), pens)
    shapes = _closed_shapes(paths, is_seen, tracing, progress)
    return replace(tracing, sheet_lines=found, closed_shapes=shapes)


def _grey(png: bytes) -> Grey:
    """On white paper. A colour is as far from the paper as its farthest channel: yellow is dark."""
    image: Image.Image = Image.open(io.BytesIO(png))
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image)
    red, green, blue = image.split()[:3]
    is_dark = np.median(np.asarray(green)[::8, ::8]) < 100
    farthest = ImageChops.lighter if is_dark else ImageChops.darker
    return np.asarray(farthest(farthest(red, green), blue))


def _is_seen(segments: Floats, grey: Grey) -> Flags:
    """Whether each line shows in the picture. It may be white, covered, or on a hidden layer."""
    height, width = grey.shape
    pixels = segments * (width, -height) + (0, height)
    runs = pixels[:, 1] - pixels[:, 0]
    sideways = runs[:, None, ::-1] * (1, -1) / norm(runs)[:, None, None]
    samples = places_along(pixels, _SAMPLES)

    def level(offset: float) -> Grey:
        x, y = np.moveaxis(samples + offset * sideways, -1, 0).astype(int)
        levels: Grey = grey[y.clip(0, height - 1), x.clip(0, width - 1)]
        return levels

    # The middle of a thick stroke is flat, so the farthest look well to each side.
    levels = np.array([level(offset) for offset in (-2, -1, 0, 1, 2)])
    beside = np.array([level(offset) for offset in (-16, -8, -4, 4, 8, 16)])
    is_paper = np.abs(levels[2] - np.median(grey[::8, ::8])) < _LEAST_CONTRAST
    differs = np.ptp(np.concatenate([levels, beside]), axis=0) >= _LEAST_CONTRAST
    shows = (np.ptp(levels, axis=0) >= _LEAST_CONTRAST) | (differs & ~is_paper)
    is_seen: Flags = shows.sum(axis=1) >= 2
    return is_seen


def _is_drawn(scanned: Floats, drawn: Floats) -> Flags:
    """Whether each line found in the picture is only the picture of a path. Both are in pixels."""
    samples = shapely.points(places_along(scanned, _SAMPLES).reshape(-1, 2))
    is_near = np.zeros(len(samples), dtype=bool)
    is_near[shapely.STRtree(shapely.linestrings(drawn)).query(samples, "dwithin", 2)[0]] = True
    is_drawn: Flags = is_near.reshape(-1, len(_SAMPLES)).mean(axis=1) > 0.8
    return is_drawn


def _closed_shapes(
    paths: PagePaths, is_seen: Flags, tracing: Tracing, progress: Progress
) -> tuple[ClosedShape, ...]:
    longer = max(tracing.size)
    everywhere = np.ones(len(is_seen), dtype=bool)
    layer = np.zeros(len(is_seen), dtype=int)
    lines = Linework(paths.segments / longer, layer, paths.starts_stroke, everywhere, ~everywhere)
    shapes = closed_shapes(lines[is_seen], progress)
    return tuple(ClosedShape("", corners * longer / tracing.size) for _, corners in shapes)
