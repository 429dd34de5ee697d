"""Tracing over PDF, TIFF and DXF plans."""

from unittest.mock import patch

import ezdxf
import numpy as np
import pytest
from PIL import Image, ImageDraw
from PySide6.QtCore import QPoint, QTimer
from PySide6.QtWidgets import QApplication

from designer.editing.refs import UNDERLAY
from designer.files.layout_file import load, save
from designer.gui.canvas import overlays
from designer.model.geometry import rectangles, sides_of
from designer.model.validation import validated
from tests.editing.sites import block_of, site
from tests.files.plans import write_pdf

ELL = [(0, 0), (80, 0), (80, 30), (40, 30), (40, 50), (0, 50)]


def choose(user, path, command="underlay"):
    user.will_answer(path)
    user.command(command)
    user.wait(lambda: user.canvas.underlay and not QApplication.activeModalWidget())
    user.wait(lambda: not user.window.underlay.activity.busy)
    user.come_back()


def colour_at(user, place):
    return user.canvas.grab().toImage().pixelColor(user.pixel(place))


@pytest.mark.parametrize("name", ["plan.pdf", "plan.tiff"])
def test_a_page_is_chosen_and_changed(user, tmp_path, name):
    first, second = (Image.new("RGB", (200, 100), colour) for colour in ("red", "blue"))
    first.save(tmp_path / name, save_all=True, append_images=[second])

    def answer():
        if (dialog := QApplication.activeModalWidget()) and dialog.inherits("QInputDialog"):
            dialog.setIntValue(2)
            dialog.accept()

    watch = QTimer(user.window, interval=10)
    watch.timeout.connect(answer)
    watch.start()
    choose(user, tmp_path / name, "new_traced")
    assert (user.layout.underlay.page, colour_at(user, (20, 10)).hue()) == (2, 240)
    user.choose("underlay.page", "1 of 2")
    user.wait(lambda: user.layout.underlay.page == 1)
    assert colour_at(user, (20, 10)).hue() in (0, 359)


def test_an_underlay_is_rotated_and_straightened(user, tmp_path):
    Image.new("RGB", (200, 100), "red").save(tmp_path / "plan.png")
    choose(user, tmp_path / "plan.png")
    user.type("underlay.rotation", "10")
    user.command("straighten")
    for corner in user.layout.underlay.corners[:2]:
        user.click(tuple(corner))
    assert (user.layout.underlay.rotation + 180) % 360 == pytest.approx(180, abs=0.2)


def test_a_white_sheet_neither_fades_the_design_nor_takes_its_clicks(user, tmp_path):
    user.document.open(site())
    user.command("light")
    rack = colour_at(user, (20.5, 30.5))
    Image.new("RGB", (200, 120), "white").save(tmp_path / "plan.png")
    choose(user, tmp_path / "plan.png")
    assert colour_at(user, (20.5, 30.5)) == rack
    user.click((22.5, 30))
    assert user.document.refs == [block_of(user.layout)]
    user.drag((60, 50), (45, 20))
    assert user.step == "Add Underlay"
    user.command("racks")
    assert colour_at(user, (20.5, 30.5)) != rack


def test_a_dxf_is_snapped_to_and_its_shapes_become_walls_and_obstacles(user, tmp_path):
    drawing = ezdxf.new()
    space = drawing.modelspace()
    space.add_lwpolyline(ELL, close=True, dxfattribs={"layer": "Walls"})
    space.add_lwpolyline([(60, 5), (75, 5), (70, 20)], close=True, dxfattribs={"layer": "Plant"})
    drawing.saveas(tmp_path / "plan.dxf")
    choose(user, tmp_path / "plan.dxf", "new_traced")
    for corner in user.layout.underlay.corners[:2]:
        user.click(tuple(corner + 0.2))
    user.wait(user.canvas.popup.isVisible)
    user.enter("80")
    user.press("W")
    user.hover((20, 0.3))
    assert "whole shape" in user.note
    user.click((20, 0.3))
    assert np.array(sorted(user.layout.building.outline)) == pytest.approx(np.array(sorted(ELL)))
    user.press("O")
    user.click((67, 5.3))
    assert sorted(user.layout.obstacles[0].outline) == [(60, 5), (70, 20), (75, 5)]

    user.press("Ctrl+Z", "M")
    user.hover((70.2, 20.2))
    assert user.canvas.snapper.marks[0].name == "Underlay corner"
    layers = user.window.reveal_parameter("underlay.layers").layout().itemAt(0).widget()
    user.settle()
    row = layers.item(user.window.underlay.tracing.layers.index("Plant"))
    user.click(QPoint(10, layers.visualItemRect(row).center().y()), widget=layers.viewport())
    user.hover((70.2, 20.2))
    assert (user.layout.underlay.hidden_layers, user.canvas.snapper.marks) == (("Plant",), [])


def test_a_hidden_underlay_is_not_drawn_or_snapped_to_and_stays_hidden(user, tmp_path):
    user.document.open(site())
    drawing = ezdxf.new()
    drawing.modelspace().add_lwpolyline(ELL, close=True)
    drawing.saveas(tmp_path / "plan.dxf")
    choose(user, tmp_path / "plan.dxf")
    corner = tuple(user.layout.underlay.to_site(np.array([0.5, 0.6])))

    def is_snapped_to():
        user.canvas.setFocus()
        user.press("M")
        user.hover((1, 1))
        user.hover(corner)
        return "Underlay corner" in [mark.name for mark in user.canvas.snapper.marks]

    assert is_snapped_to()
    user.window.reveal_parameter("underlay.hidden").setFocus()
    user.press("Space")
    assert user.canvas.underlay is None and not is_snapped_to()
    assert not user.window.commands["calibrate"].isEnabled()
    save(user.layout, tmp_path / "site.toml")
    assert load(tmp_path / "site.toml").underlay.hidden

    user.push(user.window.left.object_section.header)
    user.settle()
    objects = user.window.objects
    objects.scrollToItem(objects.rows[UNDERLAY])
    box = objects.visualRect(objects.indexFromItem(objects.rows[UNDERLAY], 1))
    user.click(QPoint(box.left() + 10, box.center().y()), widget=objects.viewport())
    assert user.step == "Show Underlay" and user.canvas.underlay and is_snapped_to()


def on_sheet(user, *shares):
    return tuple(user.layout.underlay.to_site(np.array(shares)))


def size_of_sheet(user):
    return user.layout.underlay.width, user.layout.underlay.depth


@pytest.mark.parametrize(
    ("code", "unit", "words"),
    [(4, 1000, "file's own units"), (4, 1 / 0.0254, "seem wrong"), (0, 100, "names none")],
)
def test_a_drawings_units_are_offered(user, tmp_path, code, unit, words):
    drawing = ezdxf.new(units=code)
    drawing.modelspace().add_lwpolyline(np.add(ELL, (3, -2)) * unit, close=True)
    drawing.saveas(tmp_path / "plan.dxf")
    choose(user, tmp_path / "plan.dxf", "new_traced")
    card = user.window.underlay.calibrate_card
    assert words in card.source.text() and card.units.currentText().endswith(": 80 × 50 m")
    user.click(card.use.rect().center(), widget=card.use)
    assert user.layout.underlay.corners[[0, 2]] == pytest.approx(np.array([(3, -2), (83, 48)]))
    assert user.step == "Calibrate Underlay" and not card.isVisible()


def test_a_pdf_takes_a_typed_scale_and_its_outline_becomes_the_walls(user, tmp_path):
    # An A3 sheet, on which 72 points are 5.08 m at 1:200.
    write_pdf(tmp_path / "plan.pdf", "72 72 720 360 re S", "/MediaBox [0 0 1190.55 841.89]")
    choose(user, tmp_path / "plan.pdf", "new_traced")
    card = user.window.underlay.calibrate_card
    assert "A3 sheet" in card.source.text()
    with patch.object(overlays, "note_shapes", wraps=overlays.note_shapes) as noting:
        user.hover(QPoint(200, card.y() - 8))
        user.canvas.repaint()
    assert noting.call_args.args[2].bottom() <= card.y()  # The pointer's note keeps clear of it.
    user.type(card.scale, "big")
    assert "like 1:200" in user.canvas.banner.label.text() and not user.canvas.tool.points
    user.type(card.scale, "1:200")
    assert size_of_sheet(user) == pytest.approx((84, 59.4), abs=0.001)
    user.press("W")
    user.click(on_sheet(user, 0.3, 0.088))
    assert np.ptp(user.layout.building.outline, axis=0) == pytest.approx((50.8, 25.4), abs=0.011)


def test_a_stretched_picture_takes_two_lengths_as_one_step(user, tmp_path):
    picture = Image.new("RGB", (800, 400), "white")
    ImageDraw.Draw(picture).rectangle((99, 99, 700, 300), outline="black", width=2)
    picture.save(tmp_path / "plan.png")
    choose(user, tmp_path / "plan.png", "new_traced")
    before = user.layout
    box = user.window.underlay.calibrate_card.stretched
    user.click(QPoint(8, box.height() // 2), widget=box)
    # Each click is a little off its corner.
    for end, length in [((0.878, 0.247), "30"), ((0.122, 0.754), "45")]:
        user.click(on_sheet(user, 0.128, 0.255))
        user.click(on_sheet(user, *end))
        user.wait(user.canvas.popup.isVisible)
        user.enter(length)
    assert size_of_sheet(user) == pytest.approx((40, 90), abs=0.02)
    assert on_sheet(user, 0.125, 0.25) == pytest.approx((0, 0), abs=0.02)
    user.press("Ctrl+Z")
    assert user.layout == before


def test_a_page_with_too_many_lines_is_still_shown(user, tmp_path, monkeypatch):
    monkeypatch.setattr("designer.files.underlay.pdf_paths.MOST_POINTS", 3)
    choose(user, write_pdf(tmp_path / "plan.pdf", "50 10 200 20 re S", "/CropBox [0 0 500 50]"))
    user.wait(lambda: "not snapped to" in user.checks)
    assert user.canvas.underlay and "limit of 3 points" in user.checks


# Three back-to-back rows of ten bays, and two rows of shelves: x, y, depth, pitch and bays.
PALLET_RACKS = [(x + back, 10, 1.1, 2.8, 10) for x in (10, 15.6, 21.2) for back in (0, 1.3)]
SHELVES = [(x, 10, 0.6, 2.0, 6) for x in (40, 43)]


def rack_plan():
    """Lines by layer, in metres. Grid lines run through the racks."""
    bays = [
        (x, y + pitch * bay, x + depth, y + pitch * (bay + 1))
        for x, y, depth, pitch, count in PALLET_RACKS + SHELVES
        for bay in range(count)
    ]
    return {
        "Walls": sides_of(rectangles((0, 0, 60, 45))[0]),
        "Layer 7": np.concatenate([sides_of(each) for each in rectangles(*bays)]),
        "Grid": np.array([[(0, y), (60, y)] for y in (14, 22.5, 31)] + [[(16.1, 0), (16.1, 45)]]),
    }


def open_rack_plan(user, path):
    """Leaves the plan at its own coordinates, with Find Racks in hand."""
    layers = rack_plan()
    if path.suffix == ".dxf":
        drawing = ezdxf.new(units=6)
        for layer, lines in layers.items():
            for start, end in lines:
                drawing.modelspace().add_line(start, end, dxfattribs={"layer": layer})
        drawing.saveas(path)
    elif path.suffix == ".pdf":
        pens = {"Walls": "2 w 0 G", "Layer 7": "0.3 w 0 G", "Grid": "0.3 w 1 0 0 RG"}
        strokes = [
            "{} {} {} m {} {} l S".format(pens[layer], *(10 * line).ravel())
            for layer, lines in layers.items()
            for line in lines
        ]
        write_pdf(path, "\n".join(strokes), "/MediaBox [0 0 600 450]")
    else:
        picture = Image.new("L", (1200, 900), "white")
        for line in layers["Layer 7"]:
            ImageDraw.Draw(picture).line((line * (20, -20) + (0, 900)).ravel().round().tolist())
        picture.save(path)
    racks = {"pallet_width": 0.9, "beam_length": 2.7, "upright_width": 0.1, "levels": 4}
    building = {"outline": rectangles((0, 0, 60, 45))[0].tolist()}
    doors = [{"x": 30, "y": 0}]
    user.document.open(
        validated({"units": "m", "racks": racks, "building": building, "doors": doors})
    )
    choose(user, path)
    button = user.window.reveal_parameter("underlay_racks").layout().itemAt(0).widget()
    user.push(button)
    return user.window.underlay.rack_card


def click_rack(user, place):
    user.click(place)
    user.wait(lambda: not user.window.underlay.rack_finder.worker.busy)


@pytest.mark.parametrize("name", ["plan.dxf", "plan.pdf", "plan.png"])
def test_a_click_on_one_rack_finds_those_like_it(user, tmp_path, name):
    card = open_rack_plan(user, tmp_path / name)
    before = user.layout
    click_rack(user, (10.5, 19.5))
    assert card.count.text() == "Found 3 rack rows with 720 pallet positions"
    assert user.layout == before
    user.press("Return")
    user.wait(lambda: user.document.is_measured)
    assert user.reads("pallet_positions") == "720" and not card.isVisible()
    middles = np.array([row.line.mean(axis=0) for row in user.layout.rack_rows])
    assert middles == pytest.approx(np.array([(11.2, 24), (16.8, 24), (22.4, 24)]), abs=0.06)
    user.press("Ctrl+Z")
    assert user.layout == before


def test_more_clicks_add_kinds_and_drop_racks(user, tmp_path):
    card = open_rack_plan(user, tmp_path / "plan.dxf")
    click_rack(user, (50, 35))
    assert "No rack" in user.canvas.banner.label.text() and not card.add.isEnabled()
    for place, rows in [((10.5, 19.5), 3), ((40.3, 15), 5), ((22, 30), 4), ((22, 12), 5)]:
        click_rack(user, place)
        assert f"Found {rows} rack rows" in card.count.text()
    user.press("Backspace")
    user.wait(lambda: "Found 4 rack rows" in card.count.text())
    user.click(card.add.rect().center(), widget=card.add)
    xs = [row.start[0] for row in user.layout.rack_rows]
    assert xs == pytest.approx([11.2, 16.8, 40.3, 43.3])

    user.command("find_racks")
    click_rack(user, (10.5, 19.5))
    assert "Found 1 rack row " in card.count.text() and "Left out 2 rows" in card.details.text()
    user.press("Esc")
    assert len(user.layout.rack_rows) == 4 and not card.isVisible()


def test_enter_waits_for_the_racks_and_escape_forgets_them(user, tmp_path):
    open_rack_plan(user, tmp_path / "plan.dxf")
    with user.jobs_held():
        user.click((40.3, 15))
        user.press("Return", "Esc")
        user.command("find_racks")
        user.click((10.5, 19.5))
        user.press("Return")
        assert not user.layout.rack_rows
    user.wait(lambda: user.layout.rack_rows)
    assert len(user.layout.rack_rows) == 3 and user.step == "Add Racks from Underlay"


def test_found_racks_follow_the_design_and_go_with_the_underlay(user, tmp_path):
    card = open_rack_plan(user, tmp_path / "plan.dxf")
    click_rack(user, (10.5, 19.5))
    user.type("racks.levels", "5")
    user.wait(lambda: "900 pallet" in card.count.text())
    user.window.reveal_parameter("underlay.hidden").setFocus()
    user.press("Space")
    assert user.canvas.tool is user.canvas.select_tool and not card.isVisible()


def test_a_click_waits_for_the_lines_of_a_sheet(user, tmp_path):
    open_rack_plan(user, tmp_path / "plan.pdf")
    with user.jobs_held():
        user.press("Ctrl+Z", "Ctrl+Shift+Z")
        user.command("find_racks")
        user.click((10.5, 19.5))
        user.press("Return")
    user.wait(lambda: user.layout.rack_rows)
    assert len(user.layout.rack_rows) == 3


def test_a_stretched_picture_stays_sharp(user, tmp_path):
    stripes = np.full((300, 3000), 219, dtype=np.uint8)  # Too faint to be taken for lines.
    stripes[np.arange(300) % 12 < 6] = 255
    Image.fromarray(stripes).save(tmp_path / "plan.png")
    user.command("light")
    choose(user, tmp_path / "plan.png", "new_traced")
    user.document.set_values("Stretch", {"underlay.width": 10, "underlay.depth": 100})
    light, dark = (on_sheet(user, 0.5, 1 - row / 300) for row in (147, 153))
    assert colour_at(user, light).lightness() - colour_at(user, dark).lightness() > 15
