import re
import shutil
import subprocess
import sys
import textwrap

from designer import load
from designer.editing.refs import Kind, label_of, ref_to, refs_of
from designer.files.layout_file import save
from designer.files.layout_writer import layout_text
from designer.gui.document import commands, storage
from designer.gui.document.autosave import orphans
from designer.gui.document.file_keeper import examples, recent_files
from designer.gui.shell.app import ErrorReporter
from designer.model import edits
from designer.plan.locations.code_book import CodeBook
from tests.editing.sites import site
from tests.layouts import layout


def running(body):
    """The real program in a process of its own, doing `body` once its window is up."""
    script = (
        "import sys\nfrom PySide6.QtCore import QTimer\nfrom designer.gui.shell import app\n"
        f"def act(window):\n{textwrap.indent(textwrap.dedent(body), '    ')}\n"
        "window = app.create_window()\n"
        "QTimer.singleShot(50, lambda: act(window))\n"
        "sys.exit(app.run_window(window))"
    )
    return subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE)


def test_save_as_then_save(user, tmp_path):
    user.press("+")
    assert user.window.isWindowModified()
    user.will_answer(tmp_path / "site")
    user.press("Ctrl+S")
    user.wait(user.window.isActiveWindow)
    user.press("+")
    autosave = user.window.files.autosave
    assert autosave.write() and autosave.file.exists()
    user.window.files.save()
    assert not autosave.file.exists()
    user.press("+", "-", "Ctrl+S")
    assert load(tmp_path / "site.aisles").blocks[0].aisles.count == 22
    assert not user.window.isWindowModified()
    assert recent_files() == [tmp_path / "site.aisles"]


def test_changes_are_never_dropped_without_asking(user):
    user.press("+")
    user.will_answer("Cancel", "Cancel", "Discard")
    assert not user.window.close()
    user.window.commands["new_B"].trigger()
    assert user.block.aisles.count == 21
    user.window.commands["new_B"].trigger()
    assert (user.block.aisles.count, len(user.asked)) == (20, 3)


def test_a_failed_save_or_open_keeps_the_design(user, tmp_path):
    user.press("+")
    user.document.path = tmp_path / "gone" / "site.toml"
    assert not user.window.files.save()
    (tmp_path / "bad.toml").write_text("format = 1\nunits = ")
    user.window.files.open(tmp_path / "bad.toml")
    assert "cannot be written" in user.asked[0]
    assert "line 2" in user.asked[1]
    assert (user.block.aisles.count, user.window.isWindowModified()) == (21, True)


def test_a_dropped_file_opens(user, tmp_path):
    save(layout(7), path := tmp_path / "dropped.toml")
    user.drop(path)
    user.wait(lambda: user.document.path == path)
    assert user.layout == layout(7)


def test_examples_open_as_copies(user):
    assert len(examples()) >= 6
    for path in examples():
        user.window.files.open(path, as_copy=True)
        user.wait(lambda: user.document.is_measured)
        assert (user.layout, user.document.path) == (load(path), None)
        assert not user.canvas.grab().isNull()


def test_work_comes_back_after_a_kill_but_not_from_a_living_copy(user):
    with running("window.commands['more'].trigger()") as child:
        try:
            user.wait(lambda: list(storage.home().glob("autosave/*.toml")))
            assert not list(orphans())
        finally:
            child.kill()
    user.will_answer("Recover")
    user.window.files.offer_recovery()
    assert (user.block.aisles.count, user.window.isWindowModified()) == (21, True)
    assert list(storage.home().glob("autosave/*.toml")) == [user.window.files.autosave.file]


def test_comments_follow_their_things_through_saves_and_a_recovery(user, tmp_path):
    doors = "".join(f"[[doors]]  # gate {x}\nx = {x}\ny = 0\n" for x in (10, 20, 30, 40))
    (path := tmp_path / "site.toml").write_text(f'format = 2\nunits = "m"\n{doors}')
    files = user.window.files
    files.open(path)

    def drop_first_door_and_move_the_rest(old):
        return edits.changed(old, {"doors": [d.moved_to(d.x - 10, 0) for d in old.doors[1:]]})

    user.document.apply("Edit", drop_first_door_and_move_the_rest)
    files.save()
    user.document.apply("Edit", drop_first_door_and_move_the_rest)
    files.autosave.write()
    shutil.copy(files.autosave.file, files.autosave.file.with_name("left behind.toml"))
    user.will_answer("Recover")
    files.offer_recovery()
    files.save()
    found = re.findall(r"gate (\d+)\n.*\nx = (\d+)", path.read_text())
    assert found == [
        ("30", "10"),
        ("40", "20"),
    ]


def test_things_stay_themselves_through_cuts_pins_undo_and_save_as(user, tmp_path):
    doors = [{"x": x, "y": 0} for x in (10, 20, 30)]
    design = site(
        doors=doors, blocks=[site().blocks[0].model_copy(update={"x": x}) for x in (5, 45)]
    )
    text = layout_text(edits.pin(design, design, "Before"))
    text = text.replace("y = 0 },", "y = 0 },  # west", 1).replace(
        "[[blocks]]", "[[blocks]]  # old", 1
    )
    (path := tmp_path / "site.toml").write_text(text)
    files, document = user.window.files, user.document
    files.open(path)

    def labels():
        refs = refs_of(user.layout, Kind.BLOCK, Kind.DOOR)
        return {ref.value(user.layout).x: label_of(user.layout, ref) for ref in refs}

    def saved():
        files.save()
        return re.findall(
            r"(?:x = (\d+).*# west|# old\n(?:.*\n)?x = (\d+))", document.path.read_text()
        )

    before = labels(), set(CodeBook(document.plan).codes)
    document.select(ref_to(user.layout, Kind.BLOCK), ref_to(user.layout, Kind.DOOR))
    user.press("Ctrl+X")
    assert saved() == []
    user.press("Ctrl+V", "Return")
    assert (labels(), set(CodeBook(document.plan).codes)) == before
    assert user.layout.blocks[1].aisle_numbers == (1, 2, 3, 4, 5, 6)
    assert saved() == [("10", ""), ("", "5")]
    document.set_values("Edit", {"blocks.1.x": 7, "doors.2.x": 12, "blocks.0.locked": True})
    commands.adopt_design(document, user.layout.pinned[0])
    assert (labels(), user.layout.blocks[1].locked) == (before[0], True)
    user.will_answer(tmp_path / "copy")
    files.save_as()
    assert (saved(), document.path.name) == ([("10", ""), ("", "5")], "copy.toml")


def test_closing_during_a_simulation_exits_cleanly():
    body = """
        window.panels.simulation.amount.setText("9000000000")
        window.commands["verify"].trigger()
        window.panels.simulation.worker.produced.connect(window.close)
    """
    with running(body) as child:
        assert child.wait(timeout=120) == 0
    assert not (storage.home() / "errors.log").exists()


def test_an_unexpected_error_is_shown_and_logged_and_the_design_is_kept(user):
    user.press("+")
    ErrorReporter(user.window)(KeyError, KeyError("surprise"), None)
    user.wait(lambda: user.asked)
    assert "errors.log" in user.asked[0]
    assert "surprise" in (storage.home() / "errors.log").read_text()
    assert load(user.window.files.autosave.file) == user.layout


def test_the_title_names_the_file_that_save_would_write(user, tmp_path):
    save(layout(), path := tmp_path / "old hall.aisles")
    user.window.files.open(path)
    assert user.window.windowTitle() == "old hall[*] – Aisle Designer"
    user.document.set_values("Rename", {"name": "Depot"})
    assert user.window.windowTitle() == "Depot (old hall.aisles)[*] – Aisle Designer"


def test_a_theme_is_kept_as_soon_as_it_is_chosen(user):
    user.command("dark")
    assert storage.settings().value("theme") == "dark"
    user.command("light")
