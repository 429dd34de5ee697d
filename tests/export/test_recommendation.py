import pytest

from designer.advice.suggestions.idea import IdeaKind
from designer.advice.suggestions.savings import Advice, Suggestion
from designer.export.recommendation import Recommendation
from designer.model.changes import Changes
from designer.model.progress import ignore_progress
from designer.work.measurement import measure
from designer.work.payback import Payback
from designer.work.savings import saving_of
from tests.layouts import layout


def one_aisle(length, dual_share):
    work = {"speed": 2, "handling_time": 0, "moves_per_day": 900, "days_per_year": 200}
    work |= {"minimise": "time"}
    return layout(1, length, (), operations=work | {"dual_share": dual_share})


def hours_by_hand(length, dual_share):
    """The door is 1.5 m from the racks, and two random places are a third of the aisle apart."""
    single = 2 * (1.5 + length / 2)
    dual = single + length / 3
    metres_a_move = (1 - dual_share) * single + dual_share * dual / 2
    return metres_a_move * 900 * 200 / 2 / 3600


def test_the_combined_saving_includes_the_layout_change_and_the_way_of_working():
    now = measure(one_aisle(60, 0.2))

    def suggestion(kind, *design):
        after = measure(one_aisle(*design))
        return Suggestion(kind, "", "", saving_of(now, after), after.layout, after.metrics)

    shorter_aisle = suggestion(IdeaKind.CHANGE_NUMBER_OF_AISLES, 36, 0.2)
    advice = Advice((shorter_aisle, suggestion(IdeaKind.USE_MORE_DUAL_CYCLES, 60, 0.9)))
    found = Recommendation.of(now, advice, ignore_progress)
    assert found.rebuild is shorter_aisle
    assert found.together.metrics.labour.hours_per_year == pytest.approx(hours_by_hand(36, 0.9))
    assert found.saving.hours == pytest.approx(hours_by_hand(60, 0.2) - hours_by_hand(36, 0.9))


@pytest.mark.parametrize(("years", "is_a_step"), [(2.8, True), (3.2, False)])
def test_racks_must_pay_back_from_what_the_free_steps_leave_to_save(years, is_a_step):
    now = measure(one_aisle(60, 0.2))
    adds = 35 * (hours_by_hand(60, 0.9) - hours_by_hand(36, 0.9))

    def suggestion(kind, *design, cost=None):
        after = measure(one_aisle(*design))
        saving = saving_of(now, after)
        payback = cost and Payback(None, Changes(racks_standing=True), saving.money, cost)
        return Suggestion(kind, "", "", saving, after.layout, after.metrics, payback=payback)

    racks = suggestion(IdeaKind.CHANGE_NUMBER_OF_AISLES, 36, 0.2, cost=years * adds)
    assert racks.payback.pays
    pairing = suggestion(IdeaKind.USE_MORE_DUAL_CYCLES, 60, 0.9)
    found = Recommendation.of(now, Advice((racks, pairing)), ignore_progress)
    assert bool(found.rebuild) == is_a_step and pairing in found.steps
    told = found.rebuild or found.unsettled[0]
    assert f"{adds:,.0f} a year more, and takes {years} years to pay back" in told.text
