"""Telling the kinds of plan apart, and pictures."""

import io
import subprocess
import sys

import numpy as np
import pytest
from PIL import ExifTags, Image, PngImagePlugin

from designer.files.underlay import picture, read_tracing
from designer.model.errors import InputError


@pytest.fixture
def path(tmp_path):
    return tmp_path / "plan.dat"


def half_dark():
    """Dark on the left and white on the right."""
    image = Image.new("L", (40, 20), 255)
    image.paste(0, (0, 0, 20, 20))
    return image


def greys(tracing):
    return np.asarray(Image.open(io.BytesIO(tracing.png)).convert("L"))


@pytest.mark.parametrize(
    ("kind", "mode", "options"),
    [
        ("PNG", "RGB", {}),
        ("PNG", "P", {}),
        ("PNG", "LA", {}),
        ("JPEG", "RGB", {}),
        ("JPEG", "CMYK", {}),
        ("TIFF", "1", {"compression": "group4"}),
        ("TIFF", "CMYK", {"compression": "tiff_lzw"}),
        ("TIFF", "F", {}),
    ],
)
def test_a_picture_is_known_by_its_content(tmp_path, kind, mode, options):
    half_dark().convert(mode).save(tmp_path / "plan.dxf", kind, **options)
    tracing = read_tracing(tmp_path / "plan.dxf")
    assert (tracing.size, tracing.pages, tracing.segments) == ((40, 20), 1, None)
    assert greys(tracing)[10, [5, 35]].tolist() == pytest.approx([0, 255], abs=3)


@pytest.mark.parametrize(("kind", "white"), [("PNG", 65535), ("TIFF", 65535), ("TIFF", 4095)])
def test_deep_grey_keeps_its_shades(path, monkeypatch, kind, white):
    monkeypatch.setattr(picture, "_PIXELS_A_BAND", 2)
    Image.fromarray(np.array([[0], [white // 5], [white]], dtype=np.uint16)).save(path, kind)
    assert greys(read_tracing(path)).ravel().tolist() == [0, 51, 255]


def test_deep_grey_may_count_from_white(path):
    image = Image.fromarray(np.array([[0, 65535]], dtype=np.uint16))
    image.save(path, "TIFF", tiffinfo={ExifTags.Base.PhotometricInterpretation: 0})
    assert greys(read_tracing(path)).tolist() == [[255, 0]]


def test_transparency_is_kept(path):
    half_dark().save(path, "PNG", transparency=255)
    image = Image.open(io.BytesIO(read_tracing(path).png))
    assert [image.getpixel((x, 0))[3] for x in (5, 35)] == [255, 0]


def test_a_page_of_a_tiff_is_chosen(path):
    half_dark().save(path, "TIFF", save_all=True, append_images=[Image.new("RGB", (7, 9))])
    second = read_tracing(path, page=2)
    assert (second.size, second.pages) == ((7, 9), 2)
    for page in (0, 3):
        with pytest.raises(InputError, match=f"no page {page}: choose a page from 1 to 2"):
            read_tracing(path, page=page)


def test_a_fax_is_not_squashed(path):
    half_dark().convert("1").save(path, "TIFF", dpi=(200, 100))
    assert read_tracing(path).size == (40, 40)


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "TIFF"])
def test_a_photograph_is_turned_upright(path, kind):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    half_dark().save(path, kind, exif=exif)
    tracing = read_tracing(path)
    assert tracing.size == (20, 40)
    assert greys(tracing)[[5, 35], 10].tolist() == pytest.approx([0, 255], abs=3)


def test_a_large_scan_shrinks_but_keeps_its_size_and_thin_lines(path):
    image = Image.new("1", (3 * 4096, 30), 1)
    image.paste(0, (300, 0, 301, 30))
    image.save(path, "PNG")
    tracing = read_tracing(path)
    assert (tracing.size, greys(tracing).shape) == ((3 * 4096, 30), (10, 4096))
    assert greys(tracing).min() < 220


def test_long_metadata_is_passed_over(path):
    notes = PngImagePlugin.PngInfo()
    notes.add_text("history", "x" * 3_000_000, zip=True)
    half_dark().save(path, "PNG", pnginfo=notes)
    assert read_tracing(path).size == (40, 20)


def test_too_many_pixels_are_refused(path, monkeypatch):
    monkeypatch.setattr(picture, "MOST_MEGAPIXELS", 0.0007)
    half_dark().convert("1").save(path, "PNG")
    assert read_tracing(path).png
    half_dark().save(path, "PNG")
    with pytest.raises(InputError, match="megapixels"):
        read_tracing(path)


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF"])
def test_half_a_picture_is_refused(path, kind):
    Image.effect_noise((60, 60), 50).save(path, kind)
    path.write_bytes(path.read_bytes()[:1000])
    with pytest.raises(InputError, match=f"plan.dat: is a {kind} file that is damaged"):
        read_tracing(path)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"AC1032\0\0\0", "is a DWG file"),
        (b"PK\x03\x04", "is a ZIP archive"),
        (b"SKU,Moves\n", "is not a PDF, DXF, PNG, JPEG or TIFF"),
    ],
)
def test_other_files_are_refused_with_the_cause(path, content, cause):
    path.write_bytes(content)
    with pytest.raises(InputError, match=cause):
        read_tracing(path)


def test_the_heavy_libraries_wait_until_they_are_needed():
    code = "import sys, designer.files.underlay; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"ezdxf", "PIL", "pypdfium2"} & set(modules)
