import pytest

from designer.gui.dialogs.best_design import BestDesignDialog
from designer.gui.dialogs.working import WorkingDialog
from designer.gui.workers import wait_for_jobs
from designer.model.patterns import FANS


def study(user, name):
    user.window.show_panel(panel := user.window.panels.chart_groups[name])
    user.wait(lambda: panel.is_current)
    user.settle()
    return panel


def test_every_study_draws_labelled_charts(user):
    for name in user.window.panels.chart_groups:
        for view in study(user, name).views:
            assert view.chart.x_label
            assert view.chart.y_label
            assert len(view.plot.getPlotItem().items) > len(view.chart.series) > 1


def test_hovering_reads_a_point_and_clicking_applies_it(user):
    view = study(user, "Aisles and shape").views[0]
    at, plot = view.pixel_of(12, 161.5463), view.plot.viewport()
    user.hover(at, plot)
    assert view.legend.readout == "C  ·  Number of aisles n: 12  ·  Dual command (m): 161.55"
    user.click(at, widget=plot)
    assert (user.block.aisles.count, user.reads()) == (12, "161.5 m")


def test_a_panel_says_when_it_assumes_more_than_the_design_has(user):
    assert "assumes" not in study(user, "Best count").note.text()
    user.drag((50, 1.5), (20, 1.5))
    assert "assumes one central P&D point" in study(user, "Best count").note.text()


def test_best_design_ranks_and_applies_as_one_step(user):
    user.press("Ctrl+B")
    dialog = user.window.findChild(BestDesignDialog)
    for family in FANS:
        dialog.families[family].setChecked(family == "fishbone")
    user.choose(dialog.capacity_kind, "Total picking length")
    user.type(dialog.capacity, "3000")
    user.wait(lambda: not dialog.worker.busy)
    assert "Fishbone" in dialog.table.item(0, 0).text()
    assert "n* = 31.87" in dialog.table.item(2, 0).text()
    dialog.table.selectRow(2)
    user.push(dialog.apply_button)
    assert (user.reads(), user.document.history.count()) == ("274.7 m", 1)


def test_best_design_can_be_cancelled_and_names_bad_input(user):
    with user.jobs_held():
        dialog = user.dialog("best")
        user.push(dialog.activity.stop)
    assert wait_for_jobs(60, of=dialog.worker)
    user.settle()
    assert (dialog.status.text(), dialog.entries) == ("Search cancelled.", [])
    assert not (dialog.activity.isVisible() or dialog.apply_button.isEnabled())
    user.type(dialog.capacity, "lots")
    assert dialog.status.text().startswith("Pallet positions")


def test_pinned_designs_are_compared_and_can_be_used(user):
    compare = user.window.panels.compare
    user.press("Ctrl+D", "Ctrl+1")
    user.wait(lambda: compare.table.rowCount() == 2 and "171.6" in compare.table.item(0, 1).text())
    assert compare.table.item(1, 1).text() == "162.8 m\n−5.1%"
    compare.table.selectRow(1)
    user.push(compare.buttons["use"])
    assert (user.reads(), len(user.layout.pinned)) == ("162.8 m", 1)


def test_the_working_shows_the_users_numbers(user):
    user.push(user.window.results.explain)
    assert (
        "= 50 + (6 − 4·0.5)·1.5 + 5·20/2" in user.window.findChild(WorkingDialog).page.toPlainText()
    )


@pytest.fixture
def simulation(user):
    return user.window.panels.simulation


def test_verify_agrees_and_an_edit_makes_it_stale(user, simulation):
    user.press("F5")
    user.wait(lambda: "agrees" in simulation.verdict.text())
    assert simulation.cells["dual_command"][1].text() == "162.80"
    assert simulation.result.cycles == 1_000_000
    user.press("Ctrl+1")
    assert simulation.verdict.text().startswith("Out of date")


def test_pause_resume_and_cancel(user, simulation):
    user.window.show_panel(simulation)
    user.type(simulation.amount, "9,000,000,000")
    user.wait(lambda: simulation.result)
    user.push(simulation.start_button)
    paused_at = simulation.result.cycles
    assert (simulation.worker.paused, simulation.start_button.text()) == (True, "Resume")
    user.push(simulation.start_button)
    user.wait(lambda: simulation.result.cycles > paused_at)
    user.push(simulation.cancel_button)
    assert "cancelled" in simulation.verdict.text()


def test_a_rerun_never_shows_the_older_layouts_result(user, simulation):
    simulation.restart.setChecked(True)
    means = []
    simulation.worker.produced.connect(lambda r: means.append(r.estimates["dual_command"].mean))
    with user.jobs_held():
        user.press("F5", "Ctrl+3", "Ctrl+1")
    user.wait(lambda: "agrees" in simulation.verdict.text())
    assert means == pytest.approx([171.6] * len(means), rel=0.01)
