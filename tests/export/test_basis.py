"""What page one says that its figures rest on."""

from designer.export.report_basis import judging_text, lifting_text
from designer.model import edits
from designer.plan.build import unzoned_plan
from tests.editing.sites import site


def test_designs_are_judged_by_cost_only_once_the_cost_is_the_sites_own():
    assert judging_text(site()).endswith("by the time per move.")
    priced = edits.changed(
        site(), {"operations.moves_per_day": 730, "operations.cost_per_hour": 31}
    )
    assert judging_text(priced).endswith("by the yearly cost.")


def test_high_racks_with_no_lifting_speeds_are_owned_up_to():
    def text(changes):
        return lifting_text(unzoned_plan(edits.changed(site(), changes)))

    high = {"racks.levels": 4, "racks.level_height": 1.7}
    assert text(high).startswith("Lifting is not counted")
    assert text({"racks.levels": 1}) == text(high | {"truck.lift_loaded": 0.3}) == ""
