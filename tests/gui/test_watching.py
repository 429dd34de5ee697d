"""The fleet on the canvas."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest

from designer.drawing.palette import LIGHT
from designer.editing.new_things import empty_site
from designer.simulation.fleet.playback import Doing
from designer.work.fleet.model import FleetModel
from designer.work.measurement import measure
from tests.gui.user import LEFT, NONE
from tests.truck_kinds import mixed_site

SITE = mixed_site(operations={"moves_per_day": 600, "hours_per_day": 3})


def watching(user, sizes=(3, 4, 6)):
    """Paused, on a model of a few days, which is quicker to make."""
    user.document.open(SITE)
    user.window.watch.open(FleetModel.of(measure(SITE), days=2), sizes)
    player = user.window.watch.player
    user.wait(lambda: player.showing)
    user.push(player.bar.play)
    return player


def dots_of(user, colour):
    image = user.canvas.grab().toImage()
    pixels = np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), -1)
    return np.count_nonzero(pixels[45:] == QColor(LIGHT[colour]).rgb())  # Below the key.


def test_the_key_plays_the_fleet_for_the_peak_and_puts_it_away(user):
    user.document.open(mixed_site("Reach", operations={"moves_per_day": 40}))
    user.press("F7", "F9")
    player = user.window.watch.player
    user.wait(lambda: player.second > 1)
    assert not user.window.truck.drive and user.window.commands["watch"].isChecked()
    assert player.showing.sizes == (1,) and dots_of(user, "truck0")
    user.press("F9")
    assert not (player.bar.isVisible() or player.is_playing or dots_of(user, "truck0"))


def test_the_clock_is_dragged_and_stepped_and_stops_at_the_end_of_the_day(user):
    player = watching(user)
    bar, playback = player.bar, player.showing.playback
    assert not player.is_playing
    user.wait(lambda: bar.timeline.width() > 200)
    start, end = (QPoint(6 + round(x * (bar.timeline.width() - 12)), 9) for x in (0.1, 0.7))
    user.mouse(QTest.mousePress, start, LEFT, NONE, widget=bar.timeline)
    user.hover(end, bar.timeline)
    user.mouse(QTest.mouseRelease, end, LEFT, NONE, widget=bar.timeline)
    assert player.second == pytest.approx(0.7 * playback.seconds, rel=0.01)
    player.go_to(3 * 1800 + 17)
    QTest.keyClick(bar.timeline, Qt.Key.Key_Right)
    assert bar.clock.text() == "1:30:27"
    done = playback.run.pool.moves[playback.run.day.jobs][playback.run.ends <= 5427].sum()
    assert bar.moves.text().startswith(f"{done} moves done")
    player.go_to(playback.seconds - 3)
    user.choose(bar.pace, "300×")
    user.push(bar.play)
    user.wait(lambda: not player.is_playing)
    assert player.second == playback.seconds
    user.push(bar.play)
    assert player.second < 100


def test_waiting_trucks_stand_out_and_each_kind_has_its_colour(user):
    player = watching(user)
    playback = player.showing.playback
    seconds = np.arange(600, 9000, 7)
    waiting = [np.count_nonzero(playback.at(each).doing == Doing.WAITING) for each in seconds]
    player.go_to(seconds[np.argmin(waiting)])
    assert (player.bar.waiting.text(), dots_of(user, "waiting")) == ("0 waiting", 0)
    player.go_to(seconds[np.argmax(waiting)])
    assert player.bar.waiting.text() == f"{max(waiting)} waiting" and max(waiting) > 1
    assert dots_of(user, "waiting") > 20
    assert all(dots_of(user, f"truck{kind}") for kind in range(3))
    strip = player.showing.waiting.mean() * 13 * playback.seconds
    assert strip == pytest.approx(playback.run.blocked.sum())


def test_more_trucks_and_edits_carry_on_from_the_same_time(user):
    player = watching(user)
    player.go_to(4000)
    user.choose(player.bar.kind, "VNA")
    user.type(player.bar.trucks, "9")
    user.wait(lambda: player.showing.sizes == (3, 4, 9))
    user.type("operations.handling_time", "33")
    assert not player.showing
    user.wait(lambda: player.showing)
    assert player.showing.model.layout.operations.handling_time == 33
    assert (player.showing.sizes, player.second) == ((3, 4, 9), 4000)
    user.document.open(empty_site("m"))
    assert not (player.bar.isVisible() or user.window.commands["watch"].isEnabled())


def test_too_much_work_is_refused_with_the_reason(user):
    user.document.open(mixed_site(operations={"moves_per_day": 9_000_000}))
    with user.qtbot.waitSignal(user.document.refused, timeout=60_000) as refusal:
        user.press("F9")
    assert "9,000,000 moves is too many" in refusal.args[0]
    assert not user.window.commands["watch"].isChecked()
