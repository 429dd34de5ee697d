"""Lessons give the figures of the design's work, and nothing that its history contradicts."""

from pathlib import Path

import pytest

from designer import evaluate
from designer.export.handout import handout_page
from designer.export.slide import Slide
from designer.model import edits
from designer.model.progress import ignore_progress
from designer.training.lesson_site import LessonSite
from designer.training.lessons import LESSONS, lesson_for
from designer.training.wording import Wording
from tests.histories import store, working
from tests.layouts import layout
from tests.pages import text_boxes

SAY = Wording()
pytestmark = pytest.mark.usefixtures("qapp")


def labour(design, **changes):
    keys = {key.replace("__", "."): value for key, value in changes.items()}
    return evaluate(edits.changed(design, keys)).labour


def assert_teaches_the_difference(scene, before, after):
    assert f"saves {1 - after.distance_per_year / before.distance_per_year:.0%}" in scene.heading
    assert f" {before.hours_per_year - after.hours_per_year:,.0f} hours a year" in scene.text
    lengths = [bar.loaded + bar.empty for bar in scene.bars]
    assert lengths[1] / lengths[0] == pytest.approx(after.trip_distance / before.trip_distance)


def test_classes_are_set_against_the_stock_as_recorded():
    design = working("skewed", lines=2000)[0]
    classes = labour(design, storage__policy="classes", storage__rank="time")
    assert_teaches_the_difference(
        lesson_for("fast", design, SAY).scenes[-1], labour(design), classes
    )


def test_a_slotted_site_is_taught_to_keep_its_stock_where_it_is():
    design = working("slotted", lines=2000)[0]
    lesson = lesson_for("fast", design, SAY)
    assert "where they are" in lesson.rule
    anywhere = labour(design, storage__policy="random")
    assert_teaches_the_difference(lesson.scenes[-1], anywhere, labour(design))


@pytest.mark.parametrize("picks", [1, 6])
def test_entered_work_gives_the_results_own_figures(picks):
    design = edits.changed(store(), {"operations.picks_per_trip": picks})
    classes = labour(design, storage__policy="classes")
    assert_teaches_the_difference(
        lesson_for("fast", design, SAY).scenes[-1], labour(design), classes
    )


def test_pairing_every_move_saves_what_the_results_say():
    single, dual = (labour(store(), operations__dual_share=share) for share in (0, 1))
    text = lesson_for("dual", store(), SAY).scenes[-1].text
    assert f" {single.hours_per_year - dual.hours_per_year:,.0f} hours" in text


@pytest.mark.parametrize(
    ("kind", "lines", "examples"),
    [
        ("even", 1500, {"cross", "fast", "nearest", "route"}),
        ("skewed", 95, {"cross", "fast", "nearest", "route"}),
        ("in aisles", 600, {"dual", "cross", "fast", "nearest"}),
    ],
)
def test_what_a_history_does_not_bear_out_uses_the_example(kind, lines, examples):
    design = working(kind, lines=lines)[0]
    lessons = {key: lesson_for(key, design, SAY) for key in LESSONS if key != "middle"}
    assert {key for key, lesson in lessons.items() if lesson.notice} == examples
    assert not any(lessons[key].rule for key in examples)
    for lesson in lessons.values():
        for scene in lesson.scenes:
            assert Slide(scene, SAY, lesson.title).moving(scene.seconds / 2).parts


def test_lessons_on_many_stops_are_about_the_historys_own_trips():
    site = edits.changed(store(), {"blocks.0.cross_aisles.positions": [0.3]})
    design = working("many stops", site, lines=500)[0]
    trip = labour(design).trip_distance
    _, shortest = lesson_for("route", design, SAY).scenes[-1].bars
    assert shortest.loaded + shortest.empty == pytest.approx(trip, rel=0.01)
    scenes = lesson_for("middle", design, SAY).scenes
    _, middle = next(scene.bars for scene in scenes if scene.bars)
    assert middle.loaded + middle.empty == pytest.approx(trip)
    assert f"is {trip:,.2f} m" in next(scene.text for scene in scenes if scene.dragged)
    page = handout_page(design, SAY, ignore_progress)
    words = " ".join(text for text, _, _ in text_boxes(page))
    assert "ordinary trip" in words and "put-away" not in words and "between stops" in words


def test_a_year_of_a_history_has_its_own_moves():
    design = working("even", lines=600, days=3)[0]
    assert LessonSite(design, ignore_progress).yearly(50)["distance"] == f"{200 * 240 // 20:,} km"


@pytest.mark.parametrize("key", LESSONS)
def test_the_wording_of_an_earlier_release_still_gives_every_lesson(key):
    say = Wording(Path(__file__).parents[1] / "frozen" / "wording-1.toml")
    own, built_in = (lesson_for(key, layout(6, 30), each) for each in (say, SAY))
    assert [scene.heading for scene in own.scenes] == [scene.heading for scene in built_in.scenes]
    assert all(scene.text and "{" not in scene.text for scene in own.scenes)
