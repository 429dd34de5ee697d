"""What the docks and panels show of work that is measured on a sample."""

import pytest

from designer import evaluate
from designer.gui.shell.window import MainWindow
from designer.model import edits
from designer.model.currency import system_currency
from designer.work.objective import headline_figure
from designer.work.workload import basis_text
from tests.histories import store, working

TRIP = "labour.trip_distance"


@pytest.fixture(scope="module")
def recorded():
    return working("many stops", store(truck={}), lines=900)[0]


@pytest.fixture(params=["history", "tours"])
def sampled(request, user, recorded):
    tours = edits.changed(store(truck={}), {"operations.picks_per_trip": 4})
    return opened(user, recorded if request.param == "history" else tours)


def opened(user, design):
    user.document.open(design)
    confirmed(user)
    user.settle()
    return design


def confirmed(user):
    user.wait(lambda: user.document.is_measured)
    assert user.document.metrics == evaluate(user.layout)
    assert user.reads(TRIP) == f"{user.document.metrics.labour.trip_distance:.1f} m"


def shown(user, title):
    section = next(s for s in user.window.parameters.sections if s.title == title)
    user.control(next(iter(section.controls)))
    return {
        key.rpartition("operations.")[2] for key, c in section.controls.items() if c.isVisible()
    }


def test_a_drag_shows_marked_estimates_and_never_greys(user, sampled):
    results, seen = user.window.results, []
    figure = headline_figure(sampled)
    headline = results.values[figure.key]
    black = headline.foregroundRole()
    for signal in (user.document.changed, user.document.measured):
        signal.connect(lambda: seen.append(headline.foregroundRole()))
    end = user.hold((27, 0), (66, 0))
    user.wait(lambda: user.document.is_measured and user.reads(TRIP).startswith("≈"))
    assert headline.text().startswith("≈") and f"{figure.label} ≈" in user.note
    assert not user.reads("dual_command").startswith("≈")
    estimate = user.document.metrics.labour.trip_distance
    with user.jobs_held():
        user.release(end)
        assert (user.reads(TRIP)[0], user.document.is_measured) == ("≈", False)
    confirmed(user)
    assert estimate == pytest.approx(user.document.metrics.labour.trip_distance, rel=0.1)
    assert user.document.baseline.labour == evaluate(sampled).labour
    assert set(seen) == {black} and "≈" not in headline.text()


def test_escape_and_undo_need_no_new_sample(user, sampled):
    before = user.reads(TRIP)
    end = user.hold((27, 0), (66, 0))
    user.wait(lambda: user.document.is_measured)
    with user.jobs_held():
        user.press("Escape")
        assert (user.reads(TRIP), user.document.is_measured) == (before, True)
    user.release(end)
    user.drag((27, 0), (66, 0))
    confirmed(user)
    after = user.reads(TRIP)
    with user.jobs_held():
        user.press("Ctrl+Z")
        assert user.reads(TRIP) == before != after
        user.command("redo")
        assert user.reads(TRIP) == after


def test_a_new_speed_is_measured_and_is_stale_until_then(user, sampled):
    hours = user.document.metrics.labour.hours_per_year
    with user.jobs_held():
        user.type("operations.speed", "1")
        assert not user.document.is_measured
    confirmed(user)
    assert user.document.metrics.labour.hours_per_year > 1.2 * hours


def test_another_design_gets_nothing_from_a_sample_under_way(user, sampled):
    with user.jobs_held():
        user.drag((27, 0), (66, 0))
        user.document.open(store())
    user.wait(lambda: user.document.is_measured and not user.document.is_measuring)
    assert (user.document.metrics, user.document.baseline) == (evaluate(store()), None)
    assert user.window.results.minimise.currentText() == "Time per move"
    assert user.reads() == f"{evaluate(store()).dual_command:.1f} m"


def test_storage_zones_stay_drawn_during_a_drag(user, recorded):
    opened(user, edits.changed(recorded, {"storage.policy": "classes"}))
    user.hold((27, 0), (66, 0))
    assert user.document.is_dragging and user.document.plan.zones


def test_the_results_say_what_they_rest_on_and_lead_to_the_defaults(user, recorded):
    basis = user.window.results.basis
    assert basis.defaults.text().startswith("Still assumed: moves a day, cost an hour")
    opened(user, recorded)
    assert basis.work.text() == basis_text(recorded)
    assert basis.defaults.text() == "Still assumed: truck speed and hours a day."
    user.push(basis.set_button)
    controls = user.window.parameters.controls
    assert controls["operations.speed"].hasFocus()
    controls["operations.confirmed"].click()
    assert user.layout.operations.confirmed and not basis.set_button.isVisible()


def test_operations_show_only_what_matters(user, recorded):
    volumes = {"moves_per_day", "dual_share", "picks_per_trip", "pick_share"}
    assert shown(user, "Operations") & volumes == volumes - {"pick_share"}
    user.type("operations.picks_per_trip", "3")
    assert shown(user, "Operations") & volumes == volumes - {"dual_share"}
    user.type("operations.pick_share", "80")
    assert user.layout.operations.pick_share == 0.8
    user.document.open(recorded)
    assert not shown(user, "Operations") & volumes
    user.document.open(working("even", lines=60, days=0)[0])
    assert shown(user, "Operations") & volumes == {"moves_per_day"}
    currency = user.window.parameters.controls["operations.currency"]
    assert (currency.text(), currency.lineEdit().placeholderText()) == ("", system_currency())


def test_storage_offers_what_the_data_allows(user, recorded):
    policy = user.window.parameters.controls["storage.policy"]
    assert "demand" in shown(user, "Storage policy")
    assert [policy.itemText(n) for n in range(policy.count())] == [
        "Random",
        "Classes (ABC)",
        "Turnover",
    ]
    user.document.open(recorded)
    assert policy.currentText() == "As recorded"
    user.choose(policy, "Classes (ABC)")
    fields = shown(user, "Storage policy")
    assert "Class A.space" in fields and not {"Class A.activity", "demand"} & fields
    user.choose(policy, "Turnover")
    assert "Busiest" not in shown(user, "Storage policy")
    today = {"x": [5.0], "y": [12.0], "level": [0], "moves": [3.0]}
    user.document.open(edits.changed(store(), {"storage.today": today, "storage.policy": "today"}))
    assert policy.currentText() == "As it is today"


def test_the_panels_go_by_the_open_designs_work(user, recorded):
    other = edits.changed(recorded, {"doors.1.x": 66.0})
    opened(user, edits.pin(recorded, other, "Far door"))
    panels = user.window.panels
    user.window.show_panel(panels.compare)
    table = panels.compare.table
    user.wait(table.rowCount)
    cells = [table.item(1, n).text().split("\n")[0] for n in range(table.columnCount())]
    assert f"{system_currency()}{evaluate(other).total_cost_per_year:,.0f}" in cells
    assert "not the history's trips" in panels.simulation.scope.text()
    user.command("tours")
    user.wait(lambda: "made-up orders" in user.window.history.tours.note.text())


def test_a_window_that_starts_with_a_history_fits_a_small_screen(user, recorded):
    window = MainWindow(recorded)
    window.show()
    user.settle()
    assert window.minimumSizeHint().width() <= user.window.minimumSizeHint().width()
    assert not window.results.values["dual_command"].isVisible()
    window.close()


def test_the_working_says_what_is_sampled(user, sampled):
    assert "from a fixed sample" in user.dialog("working").page.toPlainText()
