"""Background work: what is delivered, what is dropped, and what may move while it arrives."""

import threading
from queue import Queue

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from designer import evaluate
from designer.advice.filling.systems import comparing_systems
from designer.advice.suggestions.savings import Advice, advise
from designer.gui.workers import Worker, wait_for_jobs
from designer.model import edits
from tests.gui.user import LEFT, NONE
from tests.layouts import layout
from tests.sites import block, door, site, walls


@pytest.mark.parametrize(
    ("keys", "name"), [([], "Slow"), (["+"], "Untitled"), (["+", "Ctrl+Z"], "Untitled")]
)
def test_a_slow_edit_is_made_unless_a_newer_edit_cancels_it(user, keys, name):
    started, may_end, ended = (threading.Event() for _ in range(3))

    def slow_edit(design, _progress):
        started.set()
        may_end.wait(60)
        ended.set()
        return edits.changed(design, {"name": "Slow"})

    user.document.apply_later("Slow Edit", slow_edit)
    user.wait(started.is_set)
    user.press(*keys)
    count = user.block.aisles.count
    may_end.set()
    user.wait(lambda: ended.is_set() and wait_for_jobs(0))
    user.settle()
    assert (user.layout.name, user.block.aisles.count) == (name, count)


def test_a_paused_job_stops_at_its_next_report_until_it_is_resumed(user):
    worker, paused, passed = Worker(user.window), threading.Event(), threading.Event()
    worker.start(lambda progress: (paused.wait(60), progress(0.5), passed.set()))
    worker.pause(True)
    paused.set()
    assert not passed.wait(0.2)
    worker.pause(False)
    assert passed.wait(60)


def test_a_job_may_be_left_to_finish_and_only_the_latest_follows_it(user):
    worker, results = Worker(user.window), []
    started, may_end = threading.Event(), threading.Event()
    worker.produced.connect(results.append)
    worker.start(lambda _: (started.set(), may_end.wait(60)) and "first")
    user.wait(started.is_set)
    worker.start(lambda _: "second", after_current=True)
    worker.start(lambda _: "third", after_current=True)
    may_end.set()
    user.wait(lambda: not worker.busy)
    assert results == ["first", "third"]


@pytest.fixture
def arriving(monkeypatch):
    """Replaces a job that yields results by one that yields what the test puts in a queue."""
    queue = Queue()
    monkeypatch.setattr("designer.gui.workers._SECONDS_BETWEEN_REPORTS", 0)

    def replace_job(name):
        monkeypatch.setattr(name, lambda *_, **_options: iter(queue.get, None))
        return queue.put

    yield replace_job
    queue.put(None)


@pytest.mark.parametrize("by", ["pointer", "keyboard"])
def test_advice_keeps_its_place_while_the_user_is_on_it(user, arriving, by):
    design = layout(20, 90, ())
    larger, smaller = advise(design).suggestions[:2]
    advice = user.window.advice
    send = arriving("designer.gui.docks.advice.advising")
    user.document.open(design)
    send(Advice((smaller,)))
    user.wait(lambda: advice.suggestions == [smaller])
    user.settle()
    if by == "pointer":
        user.hover((15, 15))
        user.wait(lambda: user.hover(QPoint(9, 9), advice.buttons[0]) or advice.underMouse())
    else:
        advice.buttons[0].setFocus()
    send(Advice((larger, smaller)))
    user.wait(lambda: len(advice.suggestions) == 2)
    assert advice.cards[0].sentence.text() == smaller.sentence
    user.hover((15, 15))
    user.canvas.setFocus()
    assert advice.cards[0].sentence.text() == larger.sentence


def test_a_double_click_on_apply_takes_only_one_piece_of_advice(user):
    user.document.open(layout(20, 90, ()))
    advice = user.window.advice
    user.wait(lambda: advice.worker.is_current)
    user.push(advice.buttons[0])
    user.wait(lambda: advice.worker.is_current and advice.suggestions)
    QTest.mouseDClick(advice.buttons[0], LEFT)  # On a widget, this is the second press alone.
    QTest.mouseRelease(advice.buttons[0], LEFT, NONE)
    assert user.document.history.count() == 1


@pytest.mark.parametrize("choice", ["none", "kept", "dropped"])
def test_apply_keeps_its_meaning_while_designs_are_ranked_again(user, arriving, choice):
    design = site(building=walls(30, 24), doors=[door(8, 0)], blocks=[block(1, 3, 3, 12)])
    *_, (best, other, *_) = comparing_systems(design)
    user.document.open(design)
    send = arriving("designer.gui.dialogs.systems.comparing_systems")
    dialog = user.dialog("systems")
    send([other])
    user.wait(lambda: dialog.options)
    assert not dialog.apply_button.isEnabled()
    if choice != "none":
        user.click(QPoint(30, 20), widget=dialog.table.viewport())
    send([best] if choice == "dropped" else [best, other])
    send(None)
    user.wait(lambda: not dialog.worker.busy)
    user.push(dialog.apply_button)
    expected = {"none": best.metrics, "kept": other.metrics, "dropped": evaluate(design)}
    assert evaluate(user.layout) == expected[choice]
