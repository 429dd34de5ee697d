"""A PNG, a JPEG or a page of a TIFF."""

import io
import struct
import warnings
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from PIL import ExifTags, Image, ImageOps, TiffImagePlugin

from designer.files.underlay.tracing import LONGEST_SIDE, Tracing, check_page
from designer.model.errors import InputError
from designer.model.progress import Progress

# Black and white takes less memory, and an A0 sheet scanned at 300 dpi has 140 megapixels.
MOST_MEGAPIXELS, MOST_BLACK_AND_WHITE_MEGAPIXELS = 80, 160
_TOO_LARGE = (
    f"is larger than the limit of {MOST_MEGAPIXELS} megapixels "
    f"({MOST_BLACK_AND_WHITE_MEGAPIXELS} in black and white): save it at a lower resolution"
)
_DAMAGE = (
    ArithmeticError,
    EOFError,
    LookupError,
    OSError,
    SyntaxError,
    TypeError,
    ValueError,
    struct.error,
)
_WHITE_IS_ZERO = 0
_PIXELS_A_BAND = 1_000_000


def read_picture(content: bytes, kind: str, page: int, progress: Progress) -> Tracing:
    """`kind` is "PNG", "JPEG" or "TIFF"."""
    try:
        with warnings.catch_warnings(action="ignore"):
            image, pages, pixel_height = _decoded(
                _without_long_metadata(content) if kind == "PNG" else content, kind, page
            )
    except InputError:
        raise
    except Image.DecompressionBombError:
        raise InputError(_TOO_LARGE) from None
    except _DAMAGE:
        raise InputError(
            f"is a {kind} file that is damaged or of an unusual kind: "
            "save it again as a PNG, or ask for a new copy"
        ) from None
    progress(0.5)
    size = (image.width, image.height * pixel_height)
    scale = min(1.0, LONGEST_SIDE / max(size))
    width, height = (max(1, round(side * scale)) for side in size)
    image = image.resize((width, height))
    progress(0.8)
    stream = io.BytesIO()
    image.convert("RGBA").save(stream, "PNG", compress_level=1, icc_profile=None)
    return Tracing(size, png=stream.getvalue(), pages=pages)


def _decoded(content: bytes, kind: str, page: int) -> tuple[Image.Image, int, float]:
    """The upright page, the number of pages, and a pixel's height over width."""
    image: Image.Image = Image.open(io.BytesIO(content), formats=[kind])
    pages = image.n_frames if isinstance(image, TiffImagePlugin.TiffImageFile) else 1
    check_page(page, pages)
    image.seek(page - 1)
    most = MOST_BLACK_AND_WHITE_MEGAPIXELS if image.mode == "1" else MOST_MEGAPIXELS
    if image.width * image.height > most * 1e6:
        raise InputError(_TOO_LARGE)
    pixel_height = _pixel_height(image)
    ImageOps.exif_transpose(image, in_place=True)
    if image.mode.startswith(("I", "F")):
        return _eight_bit_grey(image), pages, pixel_height
    # Even a conversion to the same mode makes a copy, of up to 320 MB.
    mode = _mode_to_shrink_in(image)
    return image if image.mode == mode else image.convert(mode), pages, pixel_height


def _mode_to_shrink_in(image: Image.Image) -> str:
    """A grey or colour mode. Pillow shrinks the others by skipping pixels, which loses lines."""
    if image.has_transparency_data:
        return "RGBA"
    if image.mode in ("1", "L"):
        return "L"
    return "CMYK" if image.mode == "CMYK" else "RGB"


def _pixel_height(image: Image.Image) -> float:
    """A pixel's height over its width. In a fax, for example, it is 2."""
    if not isinstance(image, TiffImagePlugin.TiffImageFile):
        return 1
    across = float(image.tag_v2.get(ExifTags.Base.XResolution, 0))
    down = float(image.tag_v2.get(ExifTags.Base.YResolution, 0))
    if not (down > 0 and 0.2 < across / down < 5):
        return 1
    is_on_its_side = image.tag_v2.get(ExifTags.Base.Orientation) in (5, 6, 7, 8)
    return down / across if is_on_its_side else across / down


def _eight_bit_grey(image: Image.Image) -> Image.Image:
    """Converts 16-bit and floating-point grey, which Pillow's own conversion clips to white."""
    is_tiff, is_negative = False, False
    if isinstance(image, TiffImagePlugin.TiffImageFile):
        is_tiff = True
        is_negative = image.tag_v2.get(ExifTags.Base.PhotometricInterpretation) == _WHITE_IS_ZERO
    # A TIFF may hold 12 or 32 bits, or fractions, so its highest value stands for the full range.
    highest = max(band.max() for band in _bands(image)) if is_tiff else 0xFFFF
    grey = np.concatenate(
        [(band * (255 / (highest or 1))).round().astype(np.uint8) for band in _bands(image)]
    )
    return Image.fromarray(np.invert(grey, out=grey) if is_negative else grey)


def _bands(image: Image.Image) -> Iterator[NDArray[np.float32]]:
    """Yields the grey levels a few rows at a time. A whole scan as floats would take a gigabyte."""
    rows = max(1, _PIXELS_A_BAND // image.width)
    for top in range(0, image.height, rows):
        band = image.crop((0, top, image.width, min(top + rows, image.height)))
        yield np.nan_to_num(np.asarray(band).astype(np.float32), posinf=0).clip(min=0)


def _without_long_metadata(png: bytes) -> bytes:
    """Drops notes and colour profiles that could unpack to over 1 MB, which Pillow refuses."""
    kept = [png[:8]]
    start = 8
    while start + 8 <= len(png):
        length, name = struct.unpack_from(">I4s", png, start)
        chunk = png[start : start + length + 12]
        # Deflate packs at most 1,032 bytes into one. Plain XMP stays: it may turn the picture.
        is_plain_xmp = chunk.startswith(b"XML:com.adobe.xmp\0\0", 8)
        if name not in (b"iTXt", b"zTXt", b"iCCP") or length < 1000 or is_plain_xmp:
            kept.append(chunk)
        if name == b"IEND" or not name.isalpha():
            break
        start += length + 12
    return b"".join(kept)
