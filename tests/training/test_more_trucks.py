"""The lesson on waiting says what the simulation finds, on any site."""

import re
from pathlib import Path

import numpy as np
import pytest

from designer import evaluate, load
from designer.assets import RESOURCES
from designer.export.handout import handout_page
from designer.model import edits
from designer.model.progress import ignore_progress
from designer.plan.build import measurable_plan
from designer.simulation.fleet.playback import Doing
from designer.training.lessons import lesson_for
from designer.training.one_way import with_one_way_aisles
from designer.training.wording import Wording
from designer.work.fleet.model import FleetModel
from designer.work.measurement import measure
from tests.layouts import layout
from tests.pages import text_boxes
from tests.sites import SITES
from tests.truck_kinds import mixed_site

SAY = Wording()
FROZEN = Path(__file__).parents[1] / "frozen"
COLD_STORE = load(RESOURCES / "examples" / "6-double-deep-cold-store.toml")


def numbers(text):
    return [float(each.replace(",", "")) for each in re.findall(r"\d[\d,]*\.?\d*", text)]


def flat_out(design, *counts):
    """With another seed than the lesson's."""
    fleet = FleetModel.of(measure(design), seed=5, days=1).fleet
    return [fleet.flat_out((count,))[0].most_moves_per_hour for count in counts]


def test_its_figures_are_those_of_the_fleet_on_each_design():
    *_, race, adds, one_way, spread = lesson_for("fleet", COLD_STORE, SAY).scenes
    one, two, nine, ten = flat_out(COLD_STORE, 1, 2, 9, 10)
    assert one == pytest.approx(evaluate(COLD_STORE).labour.moves_per_truck_hour)
    assert numbers(adds.heading) == pytest.approx([two - one, ten - nine], abs=1.5)
    assert [numbers(pane.caption)[0] for pane in race.panes] == pytest.approx([two, ten], 0.01)
    assert "holds the others up" in adds.text
    (ticked,) = flat_out(edits.changed(COLD_STORE, {"blocks.0.aisles.one_way": True}), 10)
    assert one_way.heading.endswith("less")
    assert numbers(one_way.heading) == pytest.approx([100 - 100 * ticked / ten], abs=1.5)
    # In six aisles, the waiting that classes cause outweighs the driving that they save.
    (classes,) = flat_out(edits.changed(COLD_STORE, {"storage.policy": "classes"}), 10)
    assert spread.heading.endswith("more")
    assert numbers(spread.heading) == pytest.approx([100 * ten / classes - 100], abs=1.5)


def test_where_trucks_can_pass_it_says_so_and_shows_what_that_is_worth():
    wide = edits.changed(COLD_STORE, {"truck.passing_width": 2.5})
    lesson = lesson_for("fleet", wide, SAY)
    passing, blocked, adds, one_way, spread = lesson.scenes
    assert numbers(passing.text) == [round(evaluate(wide).labour.moves_per_truck_hour)]
    as_it_is, narrow = (numbers(pane.caption) for pane in blocked.panes)
    assert as_it_is[1] == 0 and narrow[0] == pytest.approx(flat_out(COLD_STORE, 10)[0], 0.01)
    assert adds.heading.startswith("Then") and numbers(lesson.rule) == [narrow[1]]
    assert all("no waiting to save" in scene.text for scene in (one_way, spread))
    assert spread.heading.endswith("less") and not lesson.notice


def test_with_several_kinds_it_is_about_the_one_that_waits_most_and_its_clips_are_typical():
    passes = {"Counterbalance": {"passing_width": 2.9}, "Reach": {}, "VNA": {}}
    site = mixed_site(trucks=passes)
    lesson = lesson_for("fleet", site, SAY)
    (pane,) = lesson.scenes[0].panes
    name = pane.caption.partition(":")[0]
    assert name in ("Reach", "VNA") and lesson.rule.startswith(f"{name}: ")
    clip, playback = pane.clip, pane.clip.picture.playback
    own = playback.kind == list(passes).index(name)
    moments = np.linspace(clip.start, clip.start + clip.seconds, 300)
    doing = np.array([playback.at(second).doing[own] for second in moments])
    assert own.sum() == 10 and not (doing == Doing.IDLE).any()
    assert 100 * (doing == Doing.WAITING).mean() == pytest.approx(numbers(pane.caption)[1], abs=3)


@pytest.mark.parametrize(
    "design",
    [SITES["regional"](), load(FROZEN / "format-2-rows.toml"), mixed_site()],
    ids=["dead ends", "rows", "drawn aisles"],
)
def test_aisles_are_made_one_way_in_turn_and_no_racks_are_lost(design):
    plan = measurable_plan(with_one_way_aisles(design, ignore_progress))
    assert plan.racks.positions == evaluate(design).pallet_positions
    up_the_plan = (plan.aisles.heading[:, 1] * plan.aisles.way)[plan.aisles.way != 0].round()
    assert abs(up_the_plan.sum()) <= 1 < len(up_the_plan)


def test_a_single_aisle_cannot_be_made_one_way():
    assert with_one_way_aisles(layout(1, 30, ()), ignore_progress) is None


def test_the_handout_has_its_rule_even_with_wording_from_before_the_lesson(qapp, whole_fleet_runs):
    page = handout_page(COLD_STORE, Wording(FROZEN / "wording-1.toml"), ignore_progress)
    words = " ".join(text for text, *_ in text_boxes(page))
    waiting = re.search(r"Ten busy trucks spend (\d+)% of their time waiting", words)[1]
    one, ten = flat_out(COLD_STORE, 1, 10)
    assert int(waiting) == pytest.approx(100 - 10 * ten / one, abs=1.5)
