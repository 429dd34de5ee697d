"""A history as the open design's work: importing, keeping and changing it."""

import pytest
from PySide6.QtWidgets import QApplication

from designer import evaluate, load
from designer.editing.refs import Kind, ref_to
from designer.files.layout_file import save
from designer.gui.history.import_dialogs import HistoryDialog
from designer.model import edits
from designer.work.keeping_history import with_history
from designer.work.summary import FIGURES
from tests.gui.test_history import click_row, open_dialog, total, view
from tests.histories import made_up, replayed, store, write_table


def table(path, kind="many stops", lines=600, **options):
    return write_table(made_up(store(), kind, lines, **options), path)


def accept_import(user, path):
    dialog = open_dialog(user, "history", path)
    user.wait(dialog.import_button.isEnabled)
    return dialog.import_button


def settled(user):
    feature = user.window.history
    user.wait(lambda: not feature.recorder.is_busy and user.document.is_measured)
    if not QApplication.activeModalWidget():
        user.come_back()
    assert user.document.metrics == evaluate(user.layout)
    return user.layout.history


@pytest.fixture
def panel(user, tmp_path):
    """The store, with may.csv imported."""
    user.document.open(store())
    user.push(accept_import(user, table(tmp_path / "may.csv")))
    settled(user)
    return user.window.history.panel


def reopened(user, path):
    save(user.layout, path)
    user.will_answer("Discard")
    user.window.panels.set_open(False)
    user.window.files.open(path)
    settled(user)


def test_an_import_is_one_step_that_changes_every_figure(user, panel):
    whole = replayed(store(), made_up(store(), "many stops", 600)).totals
    assert (user.step, user.document.history.count()) == ("Import History", 1)
    assert user.reads("labour.trip_distance") == f"{whole.distance / whole.trips:.1f} m"
    assert total(panel, "Distance") == f"{whole.distance:,.1f} m"
    assert not {name.text() for name, _ in panel.figures} & {f.label for f in FIGURES.values()}
    assert not any(change.text() for change in user.window.results.changes.values())
    user.press("Ctrl+Z")
    assert (settled(user), user.layout, panel.import_button.isVisible()) == (None, store(), True)
    user.command("redo")
    user.wait(lambda: total(panel, "Distance") == f"{whole.distance:,.1f} m")
    user.command("history_remove")
    assert (settled(user), user.layout.storage.policy) == (None, "random")
    user.press("Ctrl+Z")
    assert settled(user).lines == 600
    assert user.window.files.autosave.write()
    assert load(user.window.files.autosave.file) == user.layout


@pytest.mark.parametrize("change", [{"operations.cost_per_hour": 50.0}, {"blocks.0.y": 12.0}, "ft"])
def test_an_edit_made_during_an_import_is_kept(user, tmp_path, change):
    def edit(layout):
        return edits.converted(layout, change) if change == "ft" else edits.changed(layout, change)

    user.document.open(store())
    pushed = accept_import(user, table(tmp_path / "may.csv"))
    with user.jobs_held():
        user.push(pushed)
        user.document.apply("Edit", edit)
        assert not user.window.commands["codes"].isEnabled()
    settled(user)
    expected = edit(with_history(store(), replayed(store(), made_up(store(), "many stops", 600))))
    assert user.document.metrics.labour == evaluate(expected).labour
    user.press("Ctrl+Z")
    assert user.layout == edit(store())


def test_an_import_waits_for_a_drag_to_end(user, tmp_path):
    user.document.open(store())
    pushed, recorder = (
        accept_import(user, table(tmp_path / "may.csv")),
        user.window.history.recorder,
    )
    with user.jobs_held():
        user.push(pushed)
        user.come_back()
        user.settle()
        end = user.hold((14, 0), (20, 0))
    user.wait(lambda: not recorder.worker.busy)
    assert (user.document.is_previewing, user.layout.history) == (True, None)
    user.release(end)
    assert settled(user) and user.layout.doors[0].x > user.layout.as_built.doors[0].x == 14


@pytest.mark.parametrize("how", ["cancel", "open"])
def test_an_import_is_dropped_by_cancel_or_by_another_design(user, tmp_path, how):
    user.document.open(store())
    pushed, feature = accept_import(user, table(tmp_path / "may.csv")), user.window.history
    with user.jobs_held():
        user.push(pushed)
        user.settle()
        user.push(feature.activity.stop) if how == "cancel" else user.document.open(store())
    assert (settled(user), user.document.history.count()) == (None, 0)
    assert user.window.commands["history"].isEnabled()


def test_a_reopened_design_reads_its_table_only_for_the_panel(user, panel, tmp_path):
    trip, distance = user.reads("labour.trip_distance"), total(panel, "Distance")
    reopened(user, tmp_path / "site.toml")
    replayer = user.window.history.replayer
    assert user.reads("labour.trip_distance") == trip
    assert not (replayer.table or replayer.worker.busy)
    user.will_answer(tmp_path / "moves.xlsx")
    user.command("history_moves")
    user.wait((tmp_path / "moves.xlsx").exists)
    user.window.show_panel(panel)
    assert len(view(user, panel, "Days")) == 12
    assert (total(panel, "Distance"), user.document.is_modified) == (distance, False)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda path: path.unlink(), "is no longer in"),
        (lambda path: table(path, seed=4), "have changed"),
        (lambda path: path.write_text(path.read_text().replace(",01-", ",02-")), "have changed"),
        (lambda path: path.write_text("a,b\n1,2\n"), "cannot be read as before"),
    ],
)
def test_without_its_table_the_panel_shows_what_is_saved(user, panel, tmp_path, spoil, cause):
    busiest = {name: view(user, panel, name) for name in ("Locations", "Aisles")}
    original = (tmp_path / "may.csv").read_text()
    spoil(tmp_path / "may.csv")
    reopened(user, tmp_path / "site.toml")
    user.window.show_panel(panel)
    assert view(user, panel, "Days")[0][:3] == ["2026-05-04", "2026-05-15", "12"]
    assert (cause in panel.note.text(), total(panel, "Lines")) == (True, "600")
    for name, rows in busiest.items():
        assert sorted(view(user, panel, name)) == sorted(rows)
        user.wait(lambda: user.canvas.heat)
    view(user, panel, "Locations")
    click_row(user, panel.table, 0)
    panel.show_view("Trips")
    assert "needs the table" in panel.note.text()
    assert not (panel.routing.isEnabled() or user.window.commands["history_book"].isEnabled())
    (tmp_path / "may.csv").write_text(original)
    user.push(panel.again)
    user.wait(lambda: panel.table.listing.title == "Trips")


def test_the_next_export_takes_one_step_and_undo_brings_back_the_last(user, panel, tmp_path):
    user.choose(panel.routing, "As listed")
    may = settled(user)
    user.wait(lambda: total(panel, "Distance"))
    distance = total(panel, "Distance")
    user.document.apply("Move", lambda layout: edits.changed(layout, {"blocks.0.y": 12.0}))
    user.will_answer(table(tmp_path / "may.csv", lines=900, seed=8))
    user.command("history_next")
    june = settled(user)
    assert (user.step, june.lines, june.routing) == ("Read Next Export", 900, "listed")
    assert (user.layout.as_built.blocks[0].y, user.window.findChild(HistoryDialog)) == (9, None)
    user.press("Ctrl+Z")
    user.wait(lambda: total(panel, "Distance") == distance)
    assert settled(user) == may


@pytest.mark.parametrize(("old", "new"), [("Location", "Bin"), ("Pick", "Frob"), (",0", ",X")])
def test_a_next_export_that_does_not_fit_opens_the_dialog(user, panel, tmp_path, old, new):
    path = table(tmp_path / "june.csv", "even")
    path.write_text(path.read_text().replace(old, new, 200))
    user.will_answer(path)
    user.command("history_next")
    user.wait(lambda: user.window.findChild(HistoryDialog))
    dialog = user.window.findChild(HistoryDialog)
    assert (dialog.path, dialog.given, user.step) == (
        path,
        user.layout.history.reading,
        "Import History",
    )


def test_the_routing_is_saved_and_undone_with_its_figures(user, panel):
    shortest = user.document.metrics.labour.trip_distance
    user.choose(panel.routing, "As listed")
    assert (settled(user).routing, user.step) == ("listed", "Change Routing")
    assert user.document.metrics.labour.trip_distance > 1.2 * shortest
    user.press("Ctrl+Z")
    assert (settled(user).routing, panel.routing.value) == ("shortest", "shortest")
    user.wait(lambda: user.window.history.replayer.replay)
    assert user.window.history.replayer.replay.routing == "shortest"
    with user.jobs_held():
        user.choose(panel.routing, "As listed")
        user.come_back()
        user.press("Ctrl+Z")
    assert settled(user) is None


def test_new_codes_move_the_history_in_the_same_step(user, panel, tmp_path):
    def count_from_far_end():
        dialog = user.dialog("codes")
        user.choose(dialog.choices["direction"], "From its far end")
        user.push(dialog.add_button)
        return settled(user)

    before = user.layout
    after = count_from_far_end()
    whole = replayed(
        edits.changed(store(), {"locations": user.layout.locations}),
        made_up(store(), "many stops", 600),
    )
    assert user.document.metrics.labour.trip_distance == pytest.approx(
        whole.totals.distance / whole.totals.trips
    )
    assert after.places != before.history.places
    user.press("Ctrl+Z")
    assert user.layout == before
    (tmp_path / "may.csv").unlink()
    reopened(user, tmp_path / "site.toml")
    assert (count_from_far_end(), user.layout.locations.direction) == (before.history, "from-end")
    assert "keeps the places" in user.canvas.banner.label.text()


def test_a_files_comments_outlast_its_history_and_the_clipboard_holds_none(user, panel, tmp_path):
    path = tmp_path / "site.toml"
    save(user.layout, path)
    text = path.read_text().replace("[history]\n", "# From the WMS\n[history]\n")
    path.write_text(text.replace("\n[[blocks]]\n", "\n# Main racks\n[[blocks]]\n"))
    user.will_answer("Discard")
    user.window.files.open(path)
    user.will_answer(table(tmp_path / "june.csv", seed=8))
    user.command("history_next")
    settled(user)
    user.press("Ctrl+S")
    assert ("# From the WMS" in path.read_text(), load(path)) == (True, user.layout)
    user.press("Ctrl+A", "Ctrl+C")
    copied = QApplication.clipboard().mimeData()
    assert 0 < max(len(copied.data(kind)) for kind in copied.formats()) < 2000
    QApplication.clipboard().clear()
    user.command("history_remove")
    user.press("Ctrl+S")
    assert ("# Main racks" in path.read_text(), load(path).history) == (True, None)


def test_moving_imported_rows_under_a_history_asks_whether_that_is_today(user):
    rows = [{"start": (x, 10), "end": (x, 28), "depth": 2.4} for x in (10, 15.4, 20.8)]
    codes = {"code": ["A1", "B1"], "x": [10.6, 21.4], "y": [12.2, 12.2], "level": [0, 0]}
    plain = store(blocks=[], rack_rows=rows, locations={"table": codes})
    design = with_history(plain, replayed(plain, made_up(plain, "even", 40)))
    user.document.open(design)
    user.document.select(ref_to(design, Kind.ROW, 2))
    user.press("Up")
    assert "Take This Design as Today's" in user.canvas.banner.label.text()
