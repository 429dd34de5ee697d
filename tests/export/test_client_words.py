"""The report is read by a client, who enters nothing and knows no column by its number."""

import re

from designer.advice.judge.cost_of_change import payback_between
from designer.advice.judge.instructions import for_the_client
from designer.advice.judge.promises import Appraisal
from designer.advice.suggestions.assumptions import assumption_of
from designer.advice.suggestions.idea import IdeaKind
from designer.advice.suggestions.savings import advise
from designer.drawing.label_space import LabelSpace
from designer.drawing.obstacle_tags import obstacle_tags
from designer.editing.new_things import empty_site
from designer.export.brief_inputs import brief_inputs
from designer.model import edits
from designer.model.progress import ignore_progress
from designer.plan.build import drawable_plan
from tests.editing.sites import rows_site
from tests.export.test_one_work import texts


def test_assumptions_say_what_is_not_known():
    site = edits.changed(rows_site(), {"changes.racks_standing": True})
    moved = edits.changed(site, {"rack_rows": site.rack_rows[:-1]})
    pairing = next(kind for kind in IdeaKind if kind.subject == "pairing")
    now, after, payback = Appraisal.of(site), Appraisal.of(moved), payback_between(site, moved, 900)
    text = assumption_of(pairing, now, after, ignore_progress, payback)
    assert text.lower().count("enter ") == for_the_client(text).count("not yet known") == 2
    assert "enter " not in for_the_client(text).lower()


def test_small_obstacles_that_share_a_name_are_counted_and_not_labelled():
    posts = [
        {"name": name, "x": 50 + 6 * n, "y": 30, "width": 0.3, "depth": 0.3}
        for n, name in enumerate(["Post"] * 5 + ["Drain"])
    ]
    site = edits.changed(rows_site(), {"obstacles": posts})
    tags = obstacle_tags(drawable_plan(site), LabelSpace(0.1))
    assert [tag.text.split()[0] for tag in tags if hasattr(tag, "text")] == ["Drain"]
    assert "5 × Post and Drain" in dict(brief_inputs(site)["Building"])


def test_no_page_tells_the_client_what_to_enter_and_a_smaller_apron_is_named():
    site = rows_site(
        rack_rows=[{"start": [x, 15], "end": [x, 40], "depth": 2} for x in (5, 10, 15)],
        building={"outline": [[0, 0], [20, 0], [20, 44], [0, 44]]},
        doors=[{"x": 10, "y": 0}],
    )
    advice = advise(site)
    told = " ".join([*advice.notes, *(each.text for each in advice.suggestions)])
    assert "Enter yours in the Work step" in told and "Clear floor at doors" in told
    pages = " ".join(" ".join(texts(site)).split())
    assert re.search(r"within 12(\.\d)? m of a door, where they kept 15 m away", pages)
    assert "Savings in hours and money need the site's own" in pages
    assert not re.findall(r"[Ee]nter (?:your|that)|Choose a|(?:Building|Work|Improve) step", pages)


def test_a_thin_wall_has_one_dimension_for_each_stretch():
    outline = [(20, 0), (20.2, 0), (20.2, 7.8), (32, 7.8), (32, 8), (20, 8)]
    design = edits.changed(empty_site("m"), {"obstacles": [{"name": "Wall", "outline": outline}]})
    tags = obstacle_tags(drawable_plan(design), LabelSpace(0.1))
    assert [each.text for each in tags if hasattr(each, "text")] == ["12", "8", "at (20, 0)"]


def test_a_rectangle_is_dimensioned_alike_whether_or_not_it_is_an_outline():
    def texts(**room):
        design = edits.changed(empty_site("m"), {"obstacles": [{"name": "Room", **room}]})
        tags = obstacle_tags(drawable_plan(design), LabelSpace(0.1))
        return [getattr(each, "text", None) for each in tags]

    outlined = texts(outline=[(32, 9), (32, 1), (20, 1), (20, 9)])
    assert outlined == texts(x=20, y=1, width=12, depth=8) == ["12", "8", "at (20, 1)"]
