"""Jobs that a helper process can import."""

import os
import time


def wait_for(path, progress=lambda _share: None):
    deadline = time.monotonic() + 60
    while not path.exists():
        assert time.monotonic() < deadline, f"{path.name} never came"
        progress(0.0)
        time.sleep(0.005)


def meeting(folder, own, other, progress):
    """Ends only if another process is running the other job at the same time."""
    (folder / own).touch()
    wait_for(folder / other, progress)
    return own, os.getpid()


def dying_in_a_helper(folder, caller, _progress):
    if os.getpid() != caller:
        (folder / "helper").touch()
        os._exit(1)
    return "done by the caller"


def failing(folder, _progress):
    (folder / "helper").touch()
    raise ZeroDivisionError("no racks")


def endless(folder, progress):
    (folder / "helper").touch()
    try:
        wait_for(folder / "never", progress)
    except BaseException as error:
        if not isinstance(error, AssertionError):
            (folder / "stopped").touch()
        raise
