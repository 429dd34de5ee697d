"""The report is read by a client, who enters nothing and knows no column by its number."""

from designer.advice.judge.cost_of_change import payback_between
from designer.advice.judge.promises import Appraisal
from designer.advice.suggestions.assumptions import assumption_of, for_the_client
from designer.advice.suggestions.idea import IdeaKind
from designer.model import edits
from designer.model.progress import ignore_progress
from tests.editing.sites import rows_site


def test_assumptions_say_what_is_not_known():
    site = edits.changed(rows_site(), {"changes.racks_standing": True})
    moved = edits.changed(site, {"rack_rows": site.rack_rows[:-1]})
    pairing = next(kind for kind in IdeaKind if kind.subject == "pairing")
    now, after, payback = Appraisal.of(site), Appraisal.of(moved), payback_between(site, moved, 900)
    text = assumption_of(pairing, now, after, ignore_progress, payback)
    assert text.lower().count("enter ") == for_the_client(text).count("not yet known") == 2
    assert "enter " not in for_the_client(text).lower()
