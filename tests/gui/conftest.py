import gc
import threading

import pytest

from designer.gui.app import create_window
from tests.gui.user import User


@pytest.fixture
def user(qtbot):
    # As in the product, garbage is collected on this thread only.
    gc.disable()
    window = create_window()
    window.resize(1366, 730)
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    user = User(window, qtbot)
    yield user
    user.close()
    assert not [thread for thread in threading.enumerate() if thread.name == "worker"]
    gc.collect(1)
    gc.enable()
