"""Windows' own windows, mouse, keys and processes, for trying an installed program from outside."""

import ctypes
import sys
import time
from collections.abc import Callable
from ctypes import wintypes
from pathlib import Path
from typing import TypeVar

assert sys.platform == "win32"

Found = TypeVar("Found")
CONTROL, F4, S = 0x11, 0x73, ord("S")
_KEY_UP, _LEFT_DOWN, _LEFT_UP, _CLOSE, _MAY_QUERY = 0x2, 0x2, 0x4, 0x10, 0x1000
_user, _kernel = ctypes.windll.user32, ctypes.windll.kernel32


def wait_for(what: str, look: Callable[[], Found | None], seconds: float = 300) -> Found:
    deadline = time.monotonic() + seconds
    while not (found := look()):
        if time.monotonic() > deadline:
            sys.exit(f"Gave up waiting for {what}.")
        time.sleep(0.2)
    return found


def title_of(window: int) -> str:
    _user.GetWindowTextW(window, text := ctypes.create_unicode_buffer(500), len(text))
    return text.value


def window_titled(start: str) -> int | None:
    window = None
    while window := _user.FindWindowExW(None, window, None, None):
        if _user.IsWindowVisible(window) and title_of(window).startswith(start):
            return int(window)
    return None


def bring_forward(window: int) -> tuple[int, int]:
    """Returns the window's middle."""
    _user.SetForegroundWindow(window)
    _user.GetWindowRect(window, ctypes.byref(box := wintypes.RECT()))
    return (box.left + box.right) // 2, (box.top + box.bottom) // 2


def close(window: int) -> None:
    _user.PostMessageW(window, _CLOSE, 0, 0)


def press(*keys: int) -> None:
    for key in keys:
        _user.keybd_event(key, 0, 0, 0)
    time.sleep(1)
    for key in reversed(keys):
        _user.keybd_event(key, 0, _KEY_UP, 0)


def drag_up(x: int, y: int, pixels: int) -> None:
    _user.SetCursorPos(x, y)
    time.sleep(0.5)
    _user.mouse_event(_LEFT_DOWN, 0, 0, 0, 0)
    for step in range(1, 11):
        time.sleep(0.1)
        _user.SetCursorPos(x, y - pixels * step // 10)
    time.sleep(0.5)
    _user.mouse_event(_LEFT_UP, 0, 0, 0, 0)


def processor_seconds(program: Path) -> dict[int, float]:
    """Of each process that is running the program, by its number."""
    numbers, size = (wintypes.DWORD * 4096)(), wintypes.DWORD()
    _kernel.K32EnumProcesses(numbers, ctypes.sizeof(numbers), ctypes.byref(size))
    seconds = {}
    for number in numbers[: size.value // ctypes.sizeof(wintypes.DWORD)]:
        if not (process := _kernel.OpenProcess(_MAY_QUERY, False, number)):
            continue
        name = ctypes.create_unicode_buffer(1000)
        _kernel.QueryFullProcessImageNameW(process, 0, name, ctypes.byref(wintypes.DWORD(1000)))
        times = [ctypes.c_uint64() for _ in ("began", "ended", "system", "user")]
        _kernel.GetProcessTimes(process, *map(ctypes.byref, times))
        _kernel.CloseHandle(process)
        if Path(name.value) == program:
            seconds[number] = (times[2].value + times[3].value) / 1e7
    return seconds
