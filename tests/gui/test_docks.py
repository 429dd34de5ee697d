import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from designer import evaluate
from designer.gui.shell.app import create_window
from designer.gui.widgets.theme import colours
from tests.layouts import layout


def test_preset_buttons(user):
    for key, expected in [("Ctrl+1", "171.6 m"), ("Ctrl+3", "184.8 m"), ("Ctrl+2", "162.8 m")]:
        user.press(key)
        assert user.reads() == expected


@pytest.mark.parametrize(("text", "width"), [("2,7", 2.7), ("2.7", 2.7), ("10'6\"", 3.2004)])
def test_a_typed_value_is_one_named_step(user, text, width):
    user.type("aisles.width", text)
    assert user.block.aisles.width == width
    assert user.document.history.undoText() == "Change Aisle Width"
    user.press("Ctrl+Z")
    assert user.window.parameters.controls["aisles.width"].text() == "3 m"


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("aisles.count", "0", "Number of aisles"),
        ("aisles.pitch", "2", "Aisle pitch"),
        ("aisles.length", "nan", "Aisle length"),
        ("cross_aisles.positions", "120", "Cross aisle position"),
    ],
)
def test_a_bad_value_names_its_field_and_the_layout_stays(user, key, text, words):
    shown = user.window.parameters.controls[key].text()
    user.type(key, text)
    assert user.canvas.banner.isVisible()
    assert user.canvas.banner.label.text().startswith(words)
    assert (user.layout, user.window.parameters.controls[key].text()) == (layout(), shown)


def test_tabbing_through_rounded_values_changes_nothing(user):
    user.choose("units", "Feet")
    assert user.reads() == "534.1 ft"
    user.window.parameters.controls["name"].setFocus()
    user.press(*["Tab"] * 25)
    user.choose("units", "Metres")
    assert user.layout == layout()


def test_racks_and_operations_reach_the_results(user):
    user.type("racks.levels", "5")
    user.type("operations.dual_share", "100")
    user.type("operations.currency", "$")
    assert user.reads("pallet_positions") == "10,000"
    assert user.reads("labour.cost_per_year") == f"${250_000 * (162.8 / 4 + 45) / 3600 * 35:,.0f}"


def test_advice_applies_as_one_step(user):
    user.document.open(layout(20, 90, ()))
    advice = user.window.advice
    user.wait(lambda: advice.worker.is_current)
    number = [each.step for each in advice.suggestions].index("Add Cross Aisle")
    promised = advice.suggestions[number].metrics.dual_command
    user.push(advice.buttons[number])
    assert user.layout.blocks[0].cross_aisles.positions
    assert (user.reads(), user.step) == (f"{promised:.1f} m", "Add Cross Aisle")


@pytest.mark.parametrize("obstacles", [[], [{"x": 0, "y": 10, "width": 5, "depth": 5}]])
def test_a_large_site_is_measured_and_the_latest_edit_wins(user, obstacles):
    user.document.open(layout(150, 100, (0.2, 0.4, 0.6), obstacles=obstacles))
    user.press("+", "+", "-")
    user.wait(lambda: user.document.is_measured)
    expected = evaluate(layout(151, 100, (0.2, 0.4, 0.6), obstacles=obstacles))
    for key in ("single_command", "travel_between", "door_to_door", "dual_command"):
        found = getattr(user.document.metrics, key)
        assert found == pytest.approx(getattr(expected, key), abs=1e-9)
    assert user.document.metrics.pallet_positions == expected.pallet_positions


def test_users_text_is_never_markup(user):
    user.type("name", "<b>Bold</b> & [*]")
    assert user.window.windowHandle().title() == "<b>Bold</b> & [*]* – Aisle Designer"
    labels = user.window.results.findChildren(QLabel) + user.canvas.findChildren(QLabel)
    assert {label.textFormat() for label in labels} == {Qt.TextFormat.PlainText}


def test_it_fits_a_small_screen_in_both_themes(user):
    for theme, paper in [("dark", "#1a1f24"), ("light", "#ffffff")]:
        user.window.commands[theme].trigger()
        assert colours()["paper"].lower() == paper
        assert user.canvas.grab().toImage().pixelColor(40, 40).name() == paper
    assert (user.window.width(), user.window.height()) == (1366, 730)
    assert user.canvas.width() > 780
    assert user.canvas.height() > 400


def test_docks_are_remembered_and_can_be_reset(user):
    user.window.docks["Results"].close()
    user.window.close()
    second = create_window()
    assert second.docks["Results"].isHidden()
    second.commands["reset_docks"].trigger()
    assert second.docks["Results"].isVisible()
    second.close()
    second.deleteLater()
