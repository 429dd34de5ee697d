"""The lines of PDF pages and pictures, against where they were drawn."""

import numpy as np
import pytest
import shapely
from PIL import Image, ImageDraw, ImageFilter

from designer.files.underlay import pdf, pdf_paths, read_tracing, sheet_lines
from designer.files.underlay.sheet_lines import with_sheet_lines
from designer.model.errors import InputError
from designer.model.geometry import sides_of
from tests.files.plans import stream, write_pdf


@pytest.fixture(autouse=True)
def small_pictures(monkeypatch):
    monkeypatch.setattr(pdf, "LONGEST_SIDE", 1000)


def traced(path):
    return with_sheet_lines(read_tracing(path), path)


def lines_of(path):
    """In points, or in pixels, with y up."""
    tracing = traced(path)
    return tracing.sheet_lines.segments * tracing.size


def listed(lines):
    return sorted(sorted(map(tuple, line)) for line in np.round(lines, 1).tolist())


def misses(found, wanted):
    """For each wanted line, how far the ends of the nearest found line are from its own."""
    both_ways = np.concatenate([found, found[:, ::-1]])
    gaps = np.linalg.norm(np.array(wanted)[:, None] - both_ways, axis=-1)
    return gaps.max(axis=2).min(axis=1)


@pytest.mark.parametrize(
    ("page", "line"),
    [
        ("", [(100, 50), (400, 80)]),
        ("/Rotate 90", [(50, 400), (80, 100)]),
        ("/Rotate 180", [(100, 220), (400, 250)]),
        ("/Rotate 270", [(220, 400), (250, 100)]),
        ("/MediaBox [-20 -30 480 270]", [(120, 80), (420, 110)]),
        ("/CropBox [50 20 300 200]", [(50, 30), (250, 50)]),
        ("/CropBox [50 20 300 200] /Rotate 90", [(30, 200), (50, 0)]),
    ],
)
def test_a_line_lies_where_the_page_shows_it(tmp_path, page, line):
    path = write_pdf(tmp_path / "plan.pdf", "100 50 m 400 80 l S", page)
    assert listed(lines_of(path)) == [line]


def test_forms_in_forms_are_placed_and_clipped(tmp_path):
    form = "/Type /XObject /Subtype /Form"
    outer = f"{form} /BBox [0 0 200 200] /Matrix [1 0 0 1 10 0]"
    path = write_pdf(
        tmp_path / "plan.pdf",
        "q 2 0 0 2 100 20 cm /Outer Do Q q 0 0 500 230 re W n 1 0 0 1 0 200 cm /Outer Do Q",
        "/Resources << /XObject << /Outer 5 0 R /Inner 6 0 R >> >>",
        stream("0 1 -1 0 50 5 cm /Inner Do", outer),
        stream("0 10 m 90 10 l S", f"{form} /BBox [-5 0 40 40] /Matrix [1 0 0 1 3 0]"),
    )
    assert listed(lines_of(path)) == [[(50, 208), (50, 230)], [(200, 36), (200, 116)]]


def test_only_lines_that_show_are_taken(tmp_path):
    letter = "300 200 m 304 210 l 308 200 l 306 200 l 304 206 l 302 200 l f 312 200 1 9 re f"
    drawing = [
        "1 g 20 20 460 260 re f 0 g",
        "50 50 m 150 50 l S 1 g 40 40 120 20 re f 0 g",
        "/OC /Off BDC 50 80 m 150 80 l S EMC",
        "50 110 m 150 110 l n",
        letter,
        "q [6 6] 0 d 50 140 m 150 140 l S Q",
        "q 8 w 50 170 m 150 170 l S Q",
        "50 199.5 100 1 re f",
    ]
    path = write_pdf(
        tmp_path / "plan.pdf",
        "\n".join(drawing),
        "/Resources << /Properties << /Off 5 0 R >> >>",
        "<< /Type /OCG /Name (Furniture) >>",
        catalog="/OCProperties << /OCGs [5 0 R] /D << /OFF [5 0 R] >> >>",
    )
    assert listed(lines_of(path)) == [[(50, y), (150, y)] for y in (140, 170, 200)]


def test_boxes_close_and_curves_are_followed(tmp_path):
    drawing = (
        "50 50 m 150 50 l 150 90 l s 200 50 10 6 re f 400 100 m 400 155.2 355.2 200 300 200 c S"
    )
    tracing = traced(write_pdf(tmp_path / "plan.pdf", drawing))
    shapes = [
        sorted(map(tuple, (s.corners * tracing.size).round(1))) for s in tracing.closed_shapes
    ]
    assert shapes == [
        [(50, 50), (150, 50), (150, 90)],
        [(200, 50), (200, 56), (210, 50), (210, 56)],
    ]
    arc = tracing.sheet_lines.segments[7:] * tracing.size
    assert len(arc) == 8
    assert np.linalg.norm(arc - (300, 100), axis=-1) == pytest.approx(100, abs=0.1)


def test_a_scan_in_a_pdf_is_searched_and_paths_over_it_count_once(tmp_path):
    scan = np.full((150, 250), 255, dtype=np.uint8)
    scan[50, 25:225] = 0
    picture = "/Subtype /Image /Width 250 /Height 150 /ColorSpace /DeviceGray /BitsPerComponent 8"
    path = write_pdf(
        tmp_path / "plan.pdf",
        "q 500 0 0 300 0 0 cm /Scan Do Q 50 50 m 450 50 l S",
        "/Resources << /XObject << /Scan 5 0 R >> >>",
        stream(scan.tobytes().hex() + ">", f"{picture} /Filter /ASCIIHexDecode"),
    )
    found = lines_of(path)
    assert len(found) == 2
    assert (misses(found, [[(50, 50), (450, 50)], [(50, 199), (450, 199)]]) < (0.01, 1.2)).all()


@pytest.mark.parametrize(("module", "limit"), [(pdf_paths, "POINTS"), (sheet_lines, "LINES")])
def test_too_many_lines_are_refused(tmp_path, monkeypatch, module, limit):
    monkeypatch.setattr(module, f"MOST_{limit}", 3)
    with pytest.raises(InputError, match=f"plan.pdf.*limit of 3 {limit.lower()}"):
        traced(write_pdf(tmp_path / "plan.pdf", "50 50 100 100 re S"))
    assert not pdf._PDFIUM.locked()


def test_damaged_drawing_never_crashes_or_leaves_the_page(tmp_path, monkeypatch):
    monkeypatch.setattr(pdf, "LONGEST_SIDE", 100)
    random = np.random.default_rng(3)
    numbers = ["0", "1", "-1", "40", "250", "0.0001", "99999999999999999999999999999999999999"]
    arguments = {"m": 2, "l": 2, "c": 6, "re": 4, "cm": 6} | dict.fromkeys("hSsfBWnqQ", 0)
    total = 0
    for _ in range(25):
        steps = random.choice([*arguments, *"mlllS"], 60)
        words = [
            word for step in steps for word in (*random.choice(numbers, arguments[step]), step)
        ]
        found = traced(write_pdf(tmp_path / "plan.pdf", " ".join(words))).sheet_lines.segments
        assert ((found > -0.1) & (found < 1.1)).all()
        total += len(found)
    assert total > 25


def turned(corners, degrees):
    places = (np.array(corners) @ (1, 1j) - (450 + 300j)) * np.exp(1j * np.radians(degrees))
    return np.column_stack([places.real + 450, places.imag + 300])


def draw(outlines, ink="black", paper="white", fill=None):
    """900 by 600 pixels with y up, drawn larger and shrunk so that edges are soft."""
    image = Image.new("RGB", (2700, 1800), paper)
    pen = ImageDraw.Draw(image)
    for outline in outlines:
        corners = [(3 * x - 0.5, 1800 - 3 * y - 0.5) for x, y in outline]
        if fill:
            pen.polygon(corners, fill)
        else:
            pen.line([*corners, *corners[:2]], ink, 5, joint="curve")
    pen.text((300, 60), "Goods in 12 EHL", ink, font_size=42)
    return image.reduce(3)


HALL = [(100, 100), (800, 100), (800, 330), (640, 500), (100, 500)]
RACK = [(200, 200), (500, 200), (500, 216), (200, 216)]


@pytest.mark.parametrize(
    ("degrees", "colours"),
    [
        (0, {}),
        (1.4, {"ink": "yellow"}),
        (-7, {"ink": "blue", "paper": "black"}),
        (3, {"paper": "tan"}),
    ],
)
def test_a_pictures_lines_are_found_to_a_pixel_without_its_lettering(tmp_path, degrees, colours):
    outlines = [turned(each, degrees) for each in (HALL, RACK, turned(RACK, 160))]
    draw(outlines, **colours).save(tmp_path / "plan.png")
    found = lines_of(tmp_path / "plan.png")
    wanted = np.concatenate([sides_of(outline) for outline in outlines])
    assert misses(found, wanted).max() < 1
    assert len(found) == len(wanted)


def test_a_noisy_unevenly_lit_scan_gives_its_lines(tmp_path):
    outlines = [turned(each, 0.6) for each in (HALL, RACK)]
    grey = np.asarray(draw(outlines).convert("L").filter(ImageFilter.GaussianBlur(0.6)))
    grey = grey * np.linspace(0.6, 0.95, 900) + np.random.default_rng(1).normal(0, 6, grey.shape)
    Image.fromarray(grey.clip(0, 255).astype(np.uint8)).save(tmp_path / "scan.jpg", quality=60)
    found = lines_of(tmp_path / "scan.jpg")
    assert misses(found, np.concatenate([sides_of(each) for each in outlines])).max() < 1
    drawn = shapely.union_all([shapely.LinearRing(each) for each in outlines]).buffer(1.5)
    assert shapely.covers(drawn, shapely.linestrings(found)).all()


def test_a_filled_area_gives_its_edges(tmp_path):
    draw([RACK], fill="steelblue").save(tmp_path / "plan.png")
    assert misses(lines_of(tmp_path / "plan.png"), sides_of(RACK)).max() < 1


@pytest.mark.parametrize("size", [(1, 1), (3, 200), (300, 200)])
def test_a_blank_picture_has_no_lines(tmp_path, size):
    Image.new("RGBA", size).save(tmp_path / "plan.png")
    assert lines_of(tmp_path / "plan.png").shape == (0, 2, 2)


def test_faint_frames_between_heavy_rails_are_all_found(tmp_path):
    grey = np.full((100, 400), 255, dtype=np.uint8)
    grey[40:58, 20:381:20] = 120
    grey[[39, 40, 41, 47, 48, 49, 55, 56, 57], 20:381] = 0
    Image.fromarray(grey).save(tmp_path / "plan.png")
    frames = [[(x + 0.5, 43.5), (x + 0.5, 59.5)] for x in range(20, 381, 20)]
    assert misses(lines_of(tmp_path / "plan.png"), frames).max() < 1
