import gc
import os

import pytest
from hypothesis import settings

os.environ["QT_QPA_PLATFORM"] = "offscreen"
# Tests run on every core already, so the spare threads of NumPy's algebra would only spin.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
# Money is then in dollars on every machine. LC_ALL would overrule that.
if own_locale := os.environ.pop("LC_ALL", ""):
    os.environ["LC_CTYPE"] = own_locale
os.environ["LC_MONETARY"] = "C"
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--retake-pictures", action="store_true", help="rewrite docs/pictures")
    parser.addoption("--random-steps", type=int, default=70, help="steps in each random run")


@pytest.fixture(autouse=True, scope="session")
def one_application(qapp):
    """An export would otherwise make its own, with no widgets, and spoil the tests after it."""


@pytest.fixture(autouse=True)
def own_home(tmp_path, monkeypatch):
    """No test sees the user's settings or autosaves."""
    monkeypatch.setenv("AISLE_DESIGNER_HOME", str(tmp_path / "home"))


@pytest.fixture(autouse=True)
def short_fleet_runs(request, monkeypatch):
    """Every report and many windows size a fleet, and few tests need its last digit."""
    is_for_the_manual = request.config.getoption("--retake-pictures")
    if "whole_fleet_runs" not in request.fixturenames and not is_for_the_manual:
        monkeypatch.setattr("designer.work.fleet.model._EVENTS", 30_000)
        monkeypatch.setattr("designer.simulation.fleet.fleet._EVENTS_FLAT_OUT", 4000)


@pytest.fixture
def whole_fleet_runs():
    """Ask for this to simulate as long as the product does."""


@pytest.fixture
def no_redesigns(monkeypatch):
    """Advice then tries no new layouts. They take half its time, and many tests need none."""
    for name in ("laying_out_afresh", "reshaping"):
        monkeypatch.setattr(f"designer.advice.suggestions.candidates.{name}", lambda *_: [])


@pytest.fixture
def user(qtbot, monkeypatch):
    from designer.gui.shell.app import create_window
    from designer.gui.workers import wait_for_jobs
    from tests.gui.user import User

    # A message must still be there when a slow machine comes to read it.
    monkeypatch.setattr("designer.gui.canvas.popups._SECONDS_SHOWN", 3600)
    # As in the product, garbage is collected on this thread only.
    gc.disable()
    window = create_window()
    window.resize(1366, 730)
    window.starting.strip.hide()
    window.activateWindow()
    user = User(window, qtbot)
    user.wait(window.isActiveWindow)
    yield user
    user.close()
    # Closing waits only a moment for workers. Cancelled, each must still end by itself.
    assert wait_for_jobs(60)
    gc.collect(1)
    gc.enable()
