"""Checks made before Qt loads, because Qt aborts when it finds no display or misses a library.

Standard library only: packaging/bootstrap.py loads this file before anything is installed.
"""

import ctypes
import os
import shlex
import shutil
import sys
from pathlib import Path

# Library: its package under (apt-get, dnf, pacman).
_ALWAYS = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd-glx", "libglvnd"),
    "libX11.so.6": ("libx11-6", "libX11", "libx11"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig", "fontconfig"),
    "libfreetype.so.6": ("libfreetype6", "freetype", "freetype2"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon", "libxkbcommon"),
    "libzstd.so.1": ("libzstd1", "libzstd", "zstd"),
}
_FOR_X11 = {
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb", "libx11"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
    **{
        f"libxcb-{name}.so.{number}": (f"libxcb-{name}{number}", package, package)
        for name, number, package in [
            ("cursor", 0, "xcb-util-cursor"),
            ("icccm", 4, "xcb-util-wm"),
            ("image", 0, "xcb-util-image"),
            ("keysyms", 1, "xcb-util-keysyms"),
            ("randr", 0, "libxcb"),
            ("render", 0, "libxcb"),
            ("render-util", 0, "xcb-util-renderutil"),
            ("shape", 0, "libxcb"),
            ("shm", 0, "libxcb"),
            ("sync", 1, "libxcb"),
            ("util", 1, "xcb-util"),
            ("xfixes", 0, "libxcb"),
            ("xkb", 1, "libxcb"),
        ]
    },
}
_INSTALLERS = (
    ["apt-get", "install", "-y"],
    ["dnf", "install", "-y"],
    ["pacman", "-S", "--needed", "--noconfirm"],
)
NO_DISPLAY = (
    "there is no display to open the window on. "
    "The commands need none: try `aisle-designer evaluate FILE`, or see --help"
)


def missing_libraries(for_x11: bool) -> list[str]:
    if not sys.platform.startswith("linux"):
        return []
    return [name for name in _ALWAYS | (_FOR_X11 if for_x11 else {}) if not _loads(name)]


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install_command(libraries: list[str]) -> list[str] | None:
    packages = _ALWAYS | _FOR_X11
    for column, command in enumerate(_INSTALLERS):
        if shutil.which(command[0]):
            return [*command, *sorted({packages[name][column] for name in libraries})]
    return None


def library_problem(for_x11: bool) -> str | None:
    if not (missing := missing_libraries(for_x11)):
        return None
    command = install_command(missing)
    remedy = f"with: sudo {shlex.join(command)}" if command else "with your package manager"
    return (
        f"Qt needs system libraries that are missing ({', '.join(missing)}). Install them {remedy}"
    )


def window_problem() -> str | None:
    """Why the window cannot open, if it cannot."""
    if not sys.platform.startswith("linux"):
        return None
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    if platform and not platform.startswith(("xcb", "wayland")):
        return library_problem(for_x11=False)
    socket = os.environ.get("WAYLAND_DISPLAY")
    wayland = socket and Path(os.environ.get("XDG_RUNTIME_DIR", ""), socket).exists()
    if wayland and not platform.startswith("xcb"):
        return library_problem(for_x11=False)
    if not os.environ.get("DISPLAY"):
        return NO_DISPLAY
    return library_problem(for_x11=True) or (None if _x_server_answers() else NO_DISPLAY)


def _x_server_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    # Left open: a server started with -terminate, or one that resets, would drop Qt otherwise.
    return not xcb.xcb_connection_has_error(connection)
