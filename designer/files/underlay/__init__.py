"""A picture or a DXF drawing to trace over."""

import io
import logging
import warnings
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import BinaryIO

import numpy as np

from designer.files.text import naming, opened
from designer.model.errors import InputError
from designer.model.geometry import Floats, Point
from designer.plan.distances import Progress, ignore_progress

MOST_MEGABYTES, MOST_SEGMENTS, MOST_MEGAPIXELS = 50, 200_000, 80
_LONGEST_SIDE = 4096


@dataclass(frozen=True, eq=False)
class Tracing:
    """Either a PNG, or segments scaled into the unit square. `size` is in the file's own units."""

    size: Point
    png: bytes | None = None
    segments: Floats | None = None


def read_tracing(path: Path, progress: Progress = ignore_progress) -> Tracing:
    with naming(path), opened(path, MOST_MEGABYTES) as file:
        return _drawing(path, file, progress) if path.suffix.lower() == ".dxf" else _picture(file)


def _picture(file: BinaryIO) -> Tracing:
    from PIL import Image, ImageOps

    too_large = f"is larger than the limit of {MOST_MEGAPIXELS} megapixels"
    try:
        with warnings.catch_warnings(action="ignore"):
            image: Image.Image = Image.open(file, formats=["PNG", "JPEG"])
        if image.width * image.height > MOST_MEGAPIXELS * 1e6:
            raise InputError(too_large)
        if image.mode.startswith("I"):  # Sixteen-bit grey would clip to white.
            image = Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
        image = (ImageOps.exif_transpose(image) or image).convert("RGBA")
    except Image.DecompressionBombError:
        raise InputError(too_large) from None
    except (OSError, SyntaxError):
        raise InputError("is not a PNG, JPEG or DXF file that can be read") from None
    size, stream = image.size, io.BytesIO()
    image.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    image.save(stream, "PNG", compress_level=1)
    return Tracing(size, png=stream.getvalue())


def _drawing(path: Path, file: BinaryIO, progress: Progress) -> Tracing:
    """Lines and curves, blocks included. The units in the header are too often wrong to use."""
    from ezdxf import disassemble, filemanagement, recover
    from ezdxf.lldxf.const import DXFError

    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)
    is_binary = file.read(18) == b"AutoCAD Binary DXF"
    file.seek(0)
    segments: list[tuple[float, float, float, float]] = []
    try:
        document = filemanagement.readfile(path) if is_binary else recover.read(file)[0]
        hidden = {
            layer.dxf.name.lower()
            for layer in document.layers
            if layer.is_off() or layer.is_frozen()
        }
        for count, entity in enumerate(disassemble.recursive_decompose(document.modelspace())):
            progress(0.0)
            if max(count, len(segments)) > MOST_SEGMENTS:
                raise InputError(f"has more than the limit of {MOST_SEGMENTS:,} lines")
            outline = disassemble.make_primitive(entity).path
            if outline is None or "TEXT" in entity.dxftype() or entity.dxftype() == "ATTRIB":
                continue
            for part in outline.sub_paths() if entity.dxf.layer.lower() not in hidden else ():
                points = part.flattening(distance=1e12, segments=6)
                segments += [(a.x, a.y, b.x, b.y) for a, b in pairwise(points)]
    except (
        DXFError,
        ArithmeticError,
        LookupError,
        RecursionError,
        StopIteration,
        TypeError,
    ) as error:
        raise InputError(f"is not a DXF file that can be read ({str(error)[:80]})") from None
    ends = np.reshape(segments, (-1, 2, 2))
    ends = ends[np.isfinite(ends).all(axis=(1, 2))]
    if not len(ends) or not (size := np.ptp(ends, axis=(0, 1))).all():
        raise InputError("has no lines to trace in its model space")
    return Tracing((float(size[0]), float(size[1])), segments=(ends - ends.min(axis=(0, 1))) / size)
