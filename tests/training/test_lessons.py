"""The lessons and practice on sites that are not the paper's."""

import re

import numpy as np
import pytest
import shapely

from designer import evaluate
from designer.export.slide import Slide
from designer.model.progress import ignore_progress
from designer.plan.distances.between_spots import Distances
from designer.training.lesson_site import LessonSite
from designer.training.lessons import LESSONS, lesson_for
from designer.training.practice import ROUNDS, Practice
from designer.training.wording import Wording
from designer.travel.drive import loaded_and_empty
from tests.layouts import layout
from tests.sites import SITES

SAY = Wording()
NEED_AN_EXAMPLE = {
    ("uneven aisles", "middle"),  # It has no middle aisle to move.
    # Their inbound and outbound doors are so far apart that a dual cycle saves nothing.
    ("uneven aisles", "dual"),
    ("block stacks", "dual"),
}


@pytest.mark.usefixtures("qapp")
@pytest.mark.parametrize("key", LESSONS)
@pytest.mark.parametrize("name", SITES)
def test_every_lesson_is_about_the_site_itself(name, key):
    site = SITES[name]()
    lesson = lesson_for(key, site, SAY)
    assert bool(lesson.notice) == ((name, key) in NEED_AN_EXAMPLE)
    for scene in lesson.scenes:
        assert "nan" not in (scene.heading + scene.text).split()
        assert Slide(scene, SAY, lesson.title).moving(scene.seconds / 2).parts
        for pane in () if lesson.notice else scene.panes:
            assert pane.plan.site.building.outline == site.building.outline
            assert pane.plan.site.doors == site.doors


def test_lesson_1_paints_no_aisle_through_the_office():
    site = SITES["regional"]()
    office = shapely.Polygon(site.obstacles[0].corners).buffer(-1e-3)
    aisles, cross_aisles, *_ = lesson_for("way", site, SAY).scenes
    for scene in (aisles, cross_aisles):
        (lit,) = scene.panes[0].marks(0.1)
        floors = shapely.polygons(lit.corners)
        assert shapely.area(floors).sum() > 1000
        assert not shapely.intersects(floors, office).any()


@pytest.mark.parametrize("name", SITES)
def test_practice_can_be_driven_to_full_marks(name):
    site = LessonSite(SITES[name](), ignore_progress)
    practice, network = Practice(site, SAY, seed=1), site.plan.network
    distances = Distances(network)
    for _ in range(ROUNDS):
        job, here = practice.driving, site.inbound
        for _ in range(40):
            if job.is_over:
                break
            assert practice.scene().panes
            choices, goal = job.choices(), job.goals[job.reached]
            left = distances.matrix(choices, goal)[:, 0]
            left[(network.points(choices) == site.place(goal)).all(axis=1)] = 0
            total = (distances.matrix(here, choices)[0] + left).round(5)
            here = choices[[np.lexsort((left, total))[0]]]
            job.drive_towards(tuple(site.place(here)))
        assert job.is_over
        assert job.is_right
        practice.advance()
    assert practice.scene().heading == "Your score: 100 out of 100"


def test_the_run_between_doors_counts_as_empty():
    doors = [{"x": 0.25, "y": 0, "role": "inbound"}, {"x": 0.625, "y": 0, "role": "outbound"}]
    design = layout(8, 30, pd_points=doors)
    bar = LessonSite(design, ignore_progress).bar("")
    assert bar.empty == pytest.approx(evaluate(design).travel_between + 15)


def test_in_practice_the_truck_is_empty_only_between_put_away_and_pick():
    site = LessonSite(layout(1, 70, ()), ignore_progress)
    job = Practice(site, SAY, seed=1).driving
    put_away, pick, door = (site.place(goal) for goal in job.goals)
    for place in (put_away, pick, door):
        job.drive_towards(tuple(place))
    loaded = put_away[1] + pick[1] - 2 * door[1]
    assert loaded_and_empty(job.legs) == pytest.approx((loaded, abs(put_away[1] - pick[1])))


def test_the_nearest_pick_saves_only_in_dual_cycles():
    def hours(dual_share):
        lesson = lesson_for("nearest", layout(operations={"dual_share": dual_share}), SAY)
        return float(re.search(r"([\d,]+) hours", lesson.scenes[-1].text)[1].replace(",", ""))

    assert hours(0.9) == pytest.approx(3 * hours(0.3), abs=2)
