"""The advice's last step, on suggestions made by hand so that no search has to run."""

import re

import pytest

from designer.advice.judge.promises import Appraisal
from designer.advice.suggestions import candidates
from designer.advice.suggestions.idea import IdeaKind
from designer.advice.suggestions.savings import Advice, Suggestion, advise
from designer.advice.suggestions.with_fleet import checked_with_fleet
from designer.export.recommendation import Recommendation
from designer.model import edits
from designer.model.progress import ignore_progress
from designer.work.fleet.cycles import Design
from designer.work.fleet.model import FleetModel
from designer.work.fleet.study import study_fleet
from designer.work.fleet.waiting import Baseline, saving_with_fleet
from designer.work.measurement import measure
from designer.work.savings import saving_of
from tests.layouts import layout

WORK = {"moves_per_day": 1500, "hourly": [1, 2, 4, 4, 2, 1, 1, 1], "wait_target": 300}
WORK |= {"cost_per_hour": 31, "dual_share": 0.3}
CLASSES = {"storage.policy": "classes"}


def store(passing_width=3.3, count=24, length=16, positions=(), **work):
    tables = {"operations": WORK | work, "truck": {"passing_width": passing_width}}
    return layout(count, length, positions, pd_points=[{"x": 0, "y": 0}], **tables)


def checked(design, *changes):
    now, ideas = Appraisal.of(design), []
    for each in changes:
        after = Appraisal.of(edits.changed(design, each))
        kind = IdeaKind.USE_STORAGE_CLASSES if each is CLASSES else IdeaKind.REMOVE_CROSS_AISLE
        saving = saving_of(now, after)
        assert saving.money > 0
        ideas.append(Suggestion(kind, "Do it.", "Saves.", saving, after.layout, after.metrics))
    return checked_with_fleet(Advice(tuple(ideas)), now, ignore_progress)


def verdict(design, advice):
    return Recommendation.of(measure(design), advice, ignore_progress)


def test_a_fleet_that_only_just_meets_the_target_is_the_studys_own(monkeypatch):
    monkeypatch.setattr("designer.work.fleet.waiting._EVENTS", 4_000)
    monkeypatch.setattr("designer.work.fleet.model._EVENTS", 30_000)
    now = measure(store(moves_per_day=400))
    brief, full = Baseline(Design.of(now, ignore_progress)), FleetModel.of(now)
    sizes = full.fleet.fewest(300)
    waits = [each.fleet.over_the_day(sizes)[0].wait_95 for each in (brief.model, full)]
    now = measure(store(moves_per_day=400, wait_target=sum(waits) / 2))
    brief = Baseline(Design.of(now, ignore_progress))
    assert brief.fleet_for(brief.now) != brief.trucks == study_fleet(FleetModel.of(now)).peak


def test_a_suggestion_says_what_waiting_leaves_of_its_saving(monkeypatch):
    monkeypatch.setattr(candidates, "sources", lambda *_: [candidates._storing_by_class])
    design = store()
    (classes,) = advise(design).suggestions
    left = re.search(
        r"takes \d+% of the saving and leaves about \$([\d,]+) a year", classes.benefit
    )

    def waiting(each):
        """By a longer run with another seed."""
        fleet = FleetModel.of(measure(each), seed=9, days=40).fleet
        return fleet.over_the_day((classes.with_fleet.trucks,))[0].blocked.mean() * 250 / 3600

    lost = 31 * (waiting(classes.layout) - waiting(design))
    assert classes.saving.money - int(left[1].replace(",", "")) == pytest.approx(lost, rel=0.15)


def test_where_trucks_pass_the_saving_stands_and_page_one_says_so():
    advice = checked(design := store(passing_width=3), CLASSES)
    assert (advice.suggestions[0].benefit, advice.notes) == ("Saves.", ())
    assert "no waiting eats into the saving" in verdict(design, advice).fleet_text


def test_a_saving_that_waiting_undoes_is_no_step_on_page_one():
    """Single cycles are shorter with no middle aisle, but each then holds a whole aisle."""
    design = store(count=5, length=60, positions=(0.5,), dual_share=0.0, moves_per_day=800)
    advice = checked(design, {"blocks.0.cross_aisles.positions": ()})
    assert "so in all it loses about $" in advice.suggestions[0].benefit
    found = verdict(design, advice)
    assert not found.steps and "pays only if trucks can pass" in found.unsettled[0].assumption


def test_long_waits_get_a_note_with_the_remedies_that_were_simulated():
    (note,) = checked(store(count=6, length=60, moves_per_day=800)).notes
    waiting, passing, split, level = (
        int(re.search(rf"{words} about ([\d,]+) truck hours", note)[1].replace(",", ""))
        for words in ("adds", r"\(3.3 m\) would save", "cross aisle would save", "day would save")
    )
    assert waiting == passing > max(split, level) and min(split, level) > waiting / 10
    assert "Tried, and no help here: one-way aisles." in note
    assert checked(store(moves_per_day=300)).notes == ()


def test_a_very_large_day_is_not_checked_and_says_so():
    advice = checked(store(moves_per_day=26_000), CLASSES)
    assert advice.suggestions[0].with_fleet is None and "leave out waiting" in advice.notes[0]


def test_jammed_aisles_are_priced_with_a_fleet_that_someone_would_run():
    design = store(count=2, length=40, moves_per_day=900)
    before, after = measure(design), measure(edits.changed(design, {"truck.passing_width": 3}))
    found, hours = saving_with_fleet(before, after), before.figures.labour.hours_per_year
    assert 2 < found.trucks < 8 and found.waiting_after == 0
    assert 0 < found.kept <= min(found.trucks * 8 * 250 - hours, hours)
    (note,) = checked(design).notes
    assert f"fleet of {found.trucks} trucks" in note and "fewer at the peak" not in note


def test_less_waiting_saves_nothing_from_a_fleet_with_no_hours_to_spare():
    design = store(count=2, length=40, moves_per_day=2600)
    wide = edits.changed(design, {"truck.passing_width": 3})
    found = saving_with_fleet(measure(design), measure(wide))
    assert found.waiting_before > 1000 and found.kept == 0
    assert "would cut the waiting by about 100%" in checked(design).notes[0]


def test_a_remedy_that_still_misses_the_target_gets_credit_for_shorter_waits():
    (note,) = checked(store(count=2, length=40, moves_per_day=1200)).notes
    even = note.split("Spreading the work evenly over the day would")[1].split(". ")[0]
    assert "start 95% of moves within" in even
