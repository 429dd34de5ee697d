"""Lessons speak of the site as its staff know it."""

from pathlib import Path

import numpy as np

from designer import load
from designer.assets import RESOURCES
from designer.drawing.labels import aisle_numbers
from designer.model import edits
from designer.model.progress import ignore_progress
from designer.plan.build import measurable_plan
from designer.plan.locations.pallet_places import all_locations
from designer.training.lesson_site import LessonSite
from designer.training.lessons import lesson_for
from designer.training.practice import Practice
from designer.training.wording import Wording
from tests.histories import store, working

SAY = Wording()
L_SHAPE = RESOURCES / "examples" / "9-l-shaped-site.toml"


def with_listed_codes(site, spell):
    places = all_locations(measurable_plan(site))
    rows = [(n, level) for n in range(len(places)) for level in range(2)]
    x, y = places.centres[[n for n, _ in rows]].T.tolist()
    codes = [spell(places.aisle[n], places.on_left[n], places.bay[n], up) for n, up in rows]
    table = {"code": codes, "x": x, "y": y, "level": [level for _, level in rows]}
    return edits.changed(site, {"locations.table": table})


def code_scene(site):
    """The code, the words on it, the label of the aisle that is lit, and that aisle's sign."""
    scene = lesson_for("way", site, SAY).scenes[-1]
    (pane,) = scene.panes
    *_, pallet, sign = pane.marks(0.05)
    labels = aisle_numbers(pane.plan, 0.05)
    label = min(labels, key=lambda text: abs(text.at[0] - pallet.corners[0, :, 0].mean()))
    assert sign.text == label.text
    return scene.heading.removeprefix("Location "), scene.text, label.text


def test_a_listed_code_is_explained_and_its_aisle_is_labelled_as_the_code_has_it():
    def spell(aisle, on_left, bay, level):
        return f"{'HJKMNPQRSTUVWXYZ'[aisle]}-{2 * bay + on_left}-{level + 1}1"

    code, words, label = code_scene(with_listed_codes(store(), spell))
    aisle, bay, level = code.split("-")
    assert label == aisle
    assert words == f"{aisle} is the aisle, {bay} is the bay, {level} is the level."


def test_an_aisle_between_two_named_racks_has_both_names():
    def spell(aisle, on_left, bay, level):
        return f"W1.{2 * aisle + 10 + (not on_left)}.{bay}{'AB'[level]}"

    code, words, label = code_scene(with_listed_codes(store(), spell))
    rack = int(code.split(".")[1])
    assert label == f"{rack // 2 * 2}/{rack // 2 * 2 + 1}"
    assert f"{rack} is the rack" in words and words.endswith("A is the level.")


def test_where_an_aisle_changes_its_letter_the_code_shown_agrees_with_the_label():
    def spell(aisle, on_left, bay, level):
        letter = "HJKMNPQRSTUVWXYZ"[aisle + (bay > 13)]
        return f"{letter}-{bay // 2}-{level + 1}{1 + bay % 2}"

    halves = {"blocks.0.aisles.length": 26, "blocks.0.cross_aisles.positions": [0.5]}
    site = edits.changed(store(), halves | {"racks": {"pallet_width": 1, "levels": 2}})
    names = list("JKMNPQRSTUVWXYZ")[: site.blocks[0].aisles.count]
    site = edits.changed(with_listed_codes(site, spell), {"locations.aisle_names": names})
    code, words, label = code_scene(site)
    assert words.startswith(f"{label} is the aisle") and code.startswith(label)
    assert words.endswith("is the level and the place on it.")


def test_codes_that_follow_no_aisle_are_not_guessed_at():
    def spell(aisle, on_left, bay, level):
        return f"{bay}-{(7 * aisle + 3 * bay + on_left) % 97}-{level}"

    _, words, label = code_scene(with_listed_codes(store(), spell))
    assert words.startswith(f"It is in aisle {label}.")


def test_a_scheme_s_code_is_explained_part_by_part():
    scheme = {"code_pattern": "{aisle:A}{bay:2}{side}", "first_aisle": 7, "side_names": ["X", "Y"]}
    code, words, label = code_scene(edits.changed(store(), {"locations": scheme}))
    side = {"X": "left", "Y": "right"}[code[3]]
    assert words == f"{label} is the aisle, {code[1:3]} is the bay, {code[3]} is the {side} side."
    assert label == code[0] >= "G"


def test_a_site_has_doors_unless_an_older_wording_file_says_otherwise(tmp_path):
    assert lesson_for("way", store(), SAY).scenes[2].heading.endswith("at a door")
    (tmp_path / "own.toml").write_text('format = 1\n[way]\ndoors.heading = "Die Tore"\n')
    assert (
        lesson_for("way", store(), Wording(tmp_path / "own.toml")).scenes[2].heading == "Die Tore"
    )
    old = Wording(Path(__file__).parents[1] / "frozen" / "wording-1.toml")
    assert "{" not in lesson_for("way", store(), old).scenes[0].text


def test_practice_has_a_few_rings_apart_and_the_shortest_way_is_among_them():
    practice = Practice(LessonSite(load(L_SHAPE), ignore_progress), SAY, seed=3)
    job, dot = practice.driving, 0.2
    assert len(job.choices()) > 12
    for _ in range(30):
        if job.is_over:
            break
        (rings,) = practice.scene().panes[0].marks(dot)
        centres = rings.corners.mean(axis=1)
        gaps = np.linalg.norm(centres[:, None] - centres, axis=2) + 1e9 * np.eye(len(centres))
        assert len(centres) <= 5 and gaps.min() > 2 * np.ptp(rings.corners[0, :, 0])
        job.drive_towards(tuple(centres[0]))
    assert job.is_over and job.is_right


def test_with_a_history_the_jobs_shown_are_real_and_busy():
    site = LessonSite(working("many stops", store(), lines=1200)[0], ignore_progress)
    lines, points = site.trips.lines, site.plan.network.points
    stops = points(site.trips.router.spots[lines.place])
    visits = np.bincount(lines.place)[lines.place]
    goals = Practice(site, SAY, seed=1).driving.goals[:2]
    for job in (goals, [site.put_aways[[site.clear_job]], site.picks[[site.clear_job]]]):
        first, second = (np.isclose(stops, points(end)).all(axis=1) for end in job)
        assert set(lines.trip[first]) & set(lines.trip[second])
        assert visits[first].max() + visits[second].max() > 2 * np.median(visits)
