import pdfplumber
import pytest
from PIL import Image
from PySide6.QtTest import QTest

from designer.export.exporting import export_gif
from designer.gui.training.classroom import Classroom
from designer.training.lessons import LESSONS
from designer.travel.drive import loaded_and_empty
from tests.gui.user import LEFT, NONE
from tests.layouts import layout, preset
from tests.pages import assert_text_is_clear

SITES = {
    "A": (preset("A"), set()),
    "B": (preset("B"), set()),
    "C": (preset("C", 12, 84), set()),
    "fishbone": (layout(positions=(), aisles={"pattern": "fishbone"}), {"middle"}),
    "obstacles": (
        layout(
            12,
            obstacles=[{"name": "Office", "x": 0, "y": 40, "width": 10, "depth": 19}],
            pd_points=[{"x": 0.45, "y": 0}, {"x": 0.55, "y": 0}],
            building={"staging_depth": 5},
        ),
        set(),
    ),
    "one short aisle": (layout(1, 4, ()), {"cross"}),
}


def enter(user, topic):
    user.settle()
    user.window.commands[f"learn_{topic}"].trigger()
    room = user.window.findChild(Classroom)
    room.activateWindow()
    user.wait(lambda: room.scene and room.isActiveWindow())
    return room


def click(user, room, place):
    user.click(room.stage.pixel_of(tuple(place)).toPoint(), widget=room.stage)


@pytest.mark.parametrize("name", SITES)
def test_a_clicker_plays_every_lesson_to_its_end(user, name):
    design, need_example = SITES[name]
    user.document.open(design)
    room, examples, seen = enter(user, "way"), set(), []
    while not (room.practice and room.practice.is_scored):
        seen.append(room.topic)
        examples |= {room.topic} if room.lesson and room.lesson.notice else set()
        room.stage.started_at -= room.scene.seconds
        assert not room.stage.grab().isNull()
        page = room.stage.slide.moving(room.scene.seconds)
        page.parts = room.stage.slide.backdrop.parts + [
            p for p in page.parts if p.placement not in room.stage.slide.placements
        ]
        assert_text_is_clear(page)
        if len(room.scene.bars) == 2:
            worse, better = (bar.loaded + bar.empty for bar in room.scene.bars)
            # With a single aisle, a middle aisle only adds length, and the lesson says so.
            assert (better < worse) != ((name, room.topic) == ("one short aisle", "middle"))
        user.press("PgDown")
        user.wait(lambda: room.scene)
    assert (list(dict.fromkeys(seen)), examples) == ([*LESSONS, "practice"], need_example)
    user.press("Esc")
    assert (user.layout, user.document.history.count()) == (design, 0)


def test_numbers_come_from_the_design(user):
    user.press("Ctrl+1")
    room = enter(user, "dual")
    user.press("Right", "Right", "Right")
    assert room.scene.heading == "Pairing saves 17% of the driving"
    assert [bar.loaded + bar.empty for bar in room.scene.bars] == pytest.approx([206, 171.6])
    assert "4,300 km" in room.scene.text


def test_the_learner_drags_the_middle_aisle(user):
    room = enter(user, "middle")
    user.press("Space", "Space")
    start, end = (room.stage.pixel_of((30, y)).toPoint() for y in (29.5, 39.5))
    user.mouse(QTest.mousePress, start, LEFT, NONE, widget=room.stage)
    user.hover(end, room.stage)
    user.mouse(QTest.mouseRelease, end, LEFT, NONE, widget=room.stage)
    assert room.scene.text == "At 70% of the way back, the average trip is 163.49 m."
    user.press("Down")
    assert "68%" in room.scene.text
    assert user.layout == layout()


@pytest.mark.parametrize("name", list(SITES)[:5])
def test_practice_scores_right_and_wrong_routes(user, name, monkeypatch):
    monkeypatch.setattr("time.time_ns", lambda: 1)
    user.document.open(SITES[name][0])
    room = enter(user, "practice")
    for number in range(5):
        job = room.practice.driving
        if number == 0:
            start, choices = (
                job.shortest[0].points[0],
                user.document.plan.network.points(job.choices()),
            )
            astray = max(choices, key=lambda p: abs(p - job.shortest[0].points[-1]).sum())
            click(user, room, astray)
            user.press("Backspace")
            assert not job.legs
            click(user, room, astray)
            click(user, room, start)
        for leg in job.shortest:
            for corner in leg.points[1:]:
                room.stage.pressed.emit(tuple(corner)) if number else click(user, room, corner)
        assert job.is_over
        if number == 0:
            assert job.extra == pytest.approx(2 * abs(complex(*(astray - start))))
            assert "longer than the shortest" in room.scene.heading
            length = sum(loaded_and_empty(job.shortest))
            expected = min(round(80 + 20 * length / (length + job.extra)), 99)
        else:
            assert room.scene.heading.startswith("Right")
        user.press("Return")
    assert room.scene.heading == f"Your score: {expected} out of 100"
    assert "4 of 5" in room.scene.text


def test_a_gif_and_a_handout(user, tmp_path):
    user.will_answer(tmp_path / "handout")
    user.window.commands["handout"].trigger()
    user.wait((tmp_path / "handout.pdf").exists)
    with pdfplumber.open(tmp_path / "handout.pdf") as pdf:
        assert len(pdf.pages) == 1
        assert "It saves 23% of the driving" in pdf.pages[0].extract_text().replace("\n", " ")
    room = enter(user, "nearest")
    export_gif(room.stage.slide, tmp_path / "lesson.gif")
    with Image.open(tmp_path / "lesson.gif") as gif:
        assert gif.width == 960
        assert gif.n_frames > 30


def test_a_trainers_wording_is_used_and_a_broken_one_refused(user, tmp_path):
    (tmp_path / "bad.toml").write_text("format = 1\n[way]\ntitle = {\n")
    (tmp_path / "own.toml").write_text('format = 1\n[way]\naisles.heading = "<b>Allées"\n', "utf-8")
    for name in ("bad.toml", "own.toml"):
        user.will_answer(tmp_path / name)
        user.window.commands["own_wording"].trigger()
    assert "line 3" in user.asked[0]
    assert enter(user, "way").scene.heading == "<b>Allées"


def test_giving_up_scores_nothing_and_says_so(user):
    room = enter(user, "practice")
    user.press(*["Space"] * 10)
    assert (room.scene.heading, room.scene.bars) == ("Your score: 0 out of 100", [])
    assert "You gave up on 5" in room.scene.text
    assert not room.grab().isNull()
