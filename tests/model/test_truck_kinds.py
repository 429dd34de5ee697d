from pathlib import Path

import pytest

from designer.files.layout_reader import parse_layout
from designer.files.layout_writer import layout_text
from designer.model import edits
from designer.model.errors import LayoutError
from designer.model.quantities import QUANTITIES

TEXT = (Path(__file__).parents[1] / "frozen" / "format-2-trucks.toml").read_text("utf-8")
SITE = parse_layout(TEXT)
TRUCK_NUMBERS = [key.removeprefix("truck.") for key in QUANTITIES if key.startswith("truck.")]


def trucks_of(layout):
    return [layout.truck_for(own).name for own in layout.own_racks]


def test_racks_have_the_truck_that_they_name_or_else_the_sites():
    assert trucks_of(SITE) == ["VNA", "Reach truck", "Counterbalance", "Counterbalance"]
    assert [SITE.truck_for(SITE.racks_of(own)).name for own in SITE.own_racks] == trucks_of(SITE)
    assert trucks_of(edits.changed(SITE, {"racks.truck": None}))[1] == "Counterbalance"
    assert [truck.name for truck in SITE.all_trucks] == ["Counterbalance", "Reach truck", "VNA"]


def test_kinds_survive_a_save_and_are_not_written_where_there_are_none():
    assert parse_layout(layout_text(SITE)) == SITE
    study = parse_layout(
        'format = 1\nunits = "m"\naisles = { count = 3, length = 20, pitch = 5, width = 3 }\n'
        "cross_aisles = { width = 3 }"
    )
    assert "truck" not in layout_text(study)
    study = edits.add_entry(study, "trucks", {"name": "VNA"})
    assert parse_layout(layout_text(study)).trucks == study.trucks


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('truck = "VNA"', 'truck = "VNB"', r'blocks\[1\].racks.truck "VNB" is not.*mean "VNA"'),
        ('truck = "Counterbalance"', 'truck = ""', r"drawn_aisles\[1\].racks\[1\].truck .*use one"),
        ('without = ["truck"]', 'truck = "Crane"', r'rack_rows\[1\].truck "Crane" is not a known'),
        ('truck = "Reach truck"', "truck = 2", "racks.truck must be text"),
        ('name = "VNA"', 'name = "reach  Truck"', r"trucks\[2\].name .* is used twice"),
        ('name = "VNA"', 'name = "Counterbalance"', r"trucks\[2\].name .* is used twice"),
        ('name = "VNA"', "", r"trucks\[2\].name is missing"),
        ("top_lift", "top_lfit", r'trucks\[2\].top_lfit .* did you mean "top_lift"'),
    ],
)
def test_a_wrong_name_gets_an_error_that_says_where(old, new, message):
    with pytest.raises(LayoutError, match=message):
        parse_layout(TEXT.replace(old, new))


@pytest.mark.parametrize("key", TRUCK_NUMBERS)
def test_every_number_of_a_further_kind_has_a_range_and_units(key):
    with pytest.raises(LayoutError, match=rf"trucks\[2\].{key} must be from"):
        edits.changed(SITE, {f"trucks.1.{key}": -1.0})
    layout = edits.changed(SITE, {f"trucks.1.{key}": 1.524})
    assert getattr(edits.converted(layout, "ft").trucks[1], key) == pytest.approx(5)
    wider = edits.changed(edits.converted(layout, "pallet"), {"racks.pallet_width": 1.2})
    assert getattr(wider.trucks[1], key) == pytest.approx(1.27)


def test_a_kinds_numbers_can_be_typed_with_units():
    layout = parse_layout(TEXT.replace("speed_loaded = 1.9", 'speed_loaded = "9 km/h"'))
    assert layout.trucks[1].speed_loaded == pytest.approx(2.5)
