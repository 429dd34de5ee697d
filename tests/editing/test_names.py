from designer import evaluate
from designer.drawing.aisle_tags import aisle_numbers
from designer.drawing.label_space import LabelSpace
from designer.editing.arranging import deleted
from designer.editing.keeping import finished
from designer.editing.refs import Kind, label_of, refs_of
from designer.export.inputs import inputs_of
from designer.plan.build import unzoned_plan
from tests.editing.sites import boxes, site


def racked(x, **keys):
    run = {"side": "left", "offset": 4, "length": 20, "depth": 1.2}
    return {"start": (x, 10), "end": (x, 40), "width": 3, "racks": [run]} | keys


def test_an_aisle_has_one_name_on_the_plan_in_objects_in_checks_and_in_reports():
    cross = {"start": (60, 10), "end": (70, 10), "width": 3}
    design = site(
        drawn_aisles=[racked(60), cross, racked(70, name="Cold lane")],
        locations={"first_aisle": 15},
        obstacles=boxes((58, 20, 4, 2)),
    )
    names = ["Aisle 21", "Drawn cross aisle 1", "Cold lane (aisle 22)"]
    assert [label_of(design, ref) for ref in refs_of(design, Kind.AISLE)] == names
    assert set(names) <= {each.label for each in inputs_of(design)}
    assert "aisle 21" in " ".join(evaluate(design).warnings)
    plan = unzoned_plan(design)
    texts = {tag.text for tag in aisle_numbers(plan, LabelSpace(0.05), 6)}
    assert texts == set(map(str, range(15, 23)))


def test_obstacles_with_no_names_are_told_apart():
    design = site(obstacles=boxes((11, 20, 3, 2), (21, 20, 3, 2)))
    closers = [text.partition(" closes")[0] for text in evaluate(design).warnings]
    assert closers[:2] == ["Obstacle", "Obstacle 2"]
    after = finished(design, deleted(design, refs_of(design, Kind.OBSTACLE)[:1]).layout)
    assert label_of(after, *refs_of(after, Kind.OBSTACLE)) == "Obstacle 2"
