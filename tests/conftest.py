import gc
import os
import threading

import pytest
from hypothesis import settings

os.environ["QT_QPA_PLATFORM"] = "offscreen"
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--retake-pictures", action="store_true", help="rewrite docs/pictures")
    parser.addoption("--random-steps", type=int, default=120, help="steps in each random run")


@pytest.fixture(autouse=True)
def own_home(tmp_path, monkeypatch):
    """No test sees the user's settings or autosaves."""
    monkeypatch.setenv("AISLE_DESIGNER_HOME", str(tmp_path / "home"))


@pytest.fixture
def user(qtbot):
    from designer.gui.shell.app import create_window
    from tests.gui.user import User

    # As in the product, garbage is collected on this thread only.
    gc.disable()
    window = create_window()
    window.resize(1366, 730)
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    user = User(window, qtbot)
    yield user
    user.close()
    # Closing waits only a moment for workers. Cancelled, each must still end by itself.
    for thread in threading.enumerate():
        if thread.name == "worker":
            thread.join(30)
            assert not thread.is_alive()
    gc.collect(1)
    gc.enable()
