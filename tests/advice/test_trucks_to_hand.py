"""A saving in hours that needs another truck of one kind says so."""

import pytest

from designer.advice.judge.promises import Appraisal
from designer.advice.suggestions.assumptions import assumption_of
from designer.advice.suggestions.idea import IdeaKind
from designer.model import edits
from designer.model.progress import ignore_progress
from tests.histories import store


@pytest.mark.parametrize(("levels", "needs_another"), [(4, False), (9, True)])
def test_work_that_moves_to_one_kind_of_truck_may_need_another(levels, needs_another):
    block = {"y": 6, "aisles": {"count": 2, "length": 9, "pitch": 5.3, "width": 3}}
    block |= {"cross_aisles": {"width": 3}}
    # Driving takes no time to speak of. So 72 moves of 10 minutes are 12 hours in a day of 8,
    # and the reach truck's part is 6 hours at first, 6.9 with four levels and 9 with nine.
    now = store(
        blocks=[block | {"x": 2}, block | {"x": 42, "racks": {"truck": "Reach"}}],
        truck={"speed_loaded": 9},
        trucks=[{"name": "Reach", "speed_loaded": 9}],
        operations={"moves_per_day": 72, "handling_time": 600, "dual_share": 0},
    )
    after = edits.changed(now, {"blocks.1.racks.levels": levels})
    designs = map(Appraisal.of, (now, after))
    text = assumption_of(IdeaKind.LAY_OUT_AFRESH, *designs, ignore_progress)
    assert ("needs 2 × Reach in place of 1" in text) == needs_another
