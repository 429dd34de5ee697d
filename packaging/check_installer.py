"""Tries a Windows installer as a user would, from installing to uninstalling. It moves the mouse.

Arguments: the installer, and optionally an older one for it to replace.
"""

# ruff: noqa: E402 - mypy skips the rest of a file after an assertion about the platform
import ctypes
import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

assert sys.platform == "win32"

import winreg

import windows_desktop as desktop
from check_install import bare_environment, try_commands
from windows_desktop import wait_for

from designer import load
from designer.files.suffixes import DESIGN_SUFFIX
from designer.gui.error_log import home

_LISTING = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\AisleDesigner"
_SHORTCUT = Path(os.environ["APPDATA"], "Microsoft/Windows/Start Menu/Programs/Aisle Designer.lnk")
_NAME = "Łódź"


def _registered(key: str, name: str = "") -> str | None:
    try:
        with winreg.OpenKey(winreg.HKEY_CURRENT_USER, key) as opened:
            return str(winreg.QueryValueEx(opened, name)[0])
    except FileNotFoundError:
        return None


@contextmanager
def _own_file_types_in_force() -> Iterator[None]:
    """Windows reads the user's file types along with the machine's. Wine 8 reads only the
    machine's, so there the installer's two entries are copied to those for a while."""
    file_type = str(_registered(rf"Software\Classes\{DESIGN_SUFFIX}"))
    with ExitStack() as stack:
        for key in (DESIGN_SUFFIX, rf"{file_type}\shell\open\command"):
            if hasattr(ctypes.windll.ntdll, "wine_get_version"):
                value = str(_registered(rf"Software\Classes\{key}"))
                winreg.SetValue(winreg.HKEY_CLASSES_ROOT, key, winreg.REG_SZ, value)
                stack.callback(winreg.DeleteKey, winreg.HKEY_CLASSES_ROOT, key)
        yield


def _contents(folder: Path) -> set[Path]:
    return set(folder.rglob("*"))


class Trial:
    def __init__(self, installer: Path, folder: Path) -> None:
        self.installer, self.folder = installer, folder
        self.programs = folder / "Programmés" / "Aisle Designer"
        self.command = self.programs / "aisle-designer.exe"
        self.window = self.programs / "aisle-designer-window.exe"
        self.design = folder / "Entrepôt" / f"Hall é{DESIGN_SUFFIX}"
        self.environment = bare_environment(folder / "home")
        # Not the trial's own home: an installer could harm only the usual one.
        self.autosave = home() / "autosave" / "kept by the installer.txt"

    def _run(self, *words: object) -> str:
        line = [self.command, *map(str, words)]
        return subprocess.check_output(line, env=self.environment, encoding="utf-8")

    def _set_up(self, installer: Path) -> int:
        # NSIS wants the folder last and with no quotes.
        return subprocess.call(f'"{installer}" /S /D={self.programs}')

    def install(self, older: Path) -> None:
        """Installs silently, and again over that, keeping settings and autosaves"""
        assert self._set_up(older) == 0
        self.autosave.parent.mkdir(parents=True, exist_ok=True)
        self.autosave.touch()
        assert self._set_up(self.installer) == 0
        version = self.installer.name.split("-")[1]
        assert self._run("--version").strip() == _registered(_LISTING, "DisplayVersion") == version
        assert version.encode("utf-16-le") in self.window.read_bytes()
        notices = (self.programs / "THIRD-PARTY-NOTICES.txt").read_text("utf-8")
        assert "GNU LESSER GENERAL PUBLIC LICENSE" in notices and "PYTHON SOFTWARE" in notices
        assert _SHORTCUT.exists() and self.autosave.exists()

    def edit(self) -> None:
        """Opens a design by its suffix, drags and saves. No installer runs while it is open"""
        self.design.parent.mkdir()
        # The cross aisle is wide enough to be under the middle of the window.
        self._run("new", "B", self.design, "--name", _NAME, "--cross-width", 20)
        assert _NAME in self._run("evaluate", self.design.parent / f"*{DESIGN_SUFFIX}")
        before = load(self.design).blocks[0].cross_aisles.positions
        with _own_file_types_in_force(), patch.dict(os.environ, self.environment, clear=True):
            os.startfile(self.design, cwd=self.folder.parent)
        window = wait_for("the window", lambda: desktop.window_titled(_NAME))
        middle = desktop.bring_forward(window)
        desktop.press(desktop.F4)  # The drawing fills the window.
        time.sleep(5)
        desktop.drag_up(*middle, 60)
        wait_for("the drag", lambda: "*" in desktop.title_of(window), 60)
        desktop.press(desktop.CONTROL, desktop.S)
        wait_for("the save", lambda: "*" not in desktop.title_of(window), 60)
        assert load(self.design).blocks[0].cross_aisles.positions > before
        assert _contents(self.design.parent) == {self.design}
        installed = _contents(self.programs)
        assert self._set_up(self.installer) != 0 and _contents(self.programs) == installed
        desktop.close(window)
        wait_for("the window to close", lambda: not desktop.processor_seconds(self.window))
        log = self.folder / "home" / "errors.log"
        assert not log.exists(), log.read_text("utf-8")

    def exchange(self) -> None:
        """Imports a DWG and a history, and exports every format"""
        try_commands(self.programs)

    def search(self) -> None:
        """Shares a search between two cores, with the answer that one core gives"""
        answers = []
        for cores in (1, 2):
            seconds: dict[int, float] = {}
            line = [self.command, "optimize", self.design, "--families", "all", "--json"]
            environment = self.environment | {"AISLE_DESIGNER_CORES": str(cores)}
            with (
                (answer := self.folder / "answer.json").open("wb") as out,
                subprocess.Popen(line, env=environment, stdout=out) as search,
            ):
                while search.poll() is None:
                    seconds |= desktop.processor_seconds(self.command)
                    time.sleep(0.2)
            print(f"  Processor seconds of each process: {sorted(seconds.values())}")
            assert len(seconds) == cores and min(seconds.values()) > max(seconds.values()) / 3
            answers.append(json.loads(answer.read_bytes()))
        assert answers[0] == answers[1] and answers[0]["candidates"]

    def fail_to_start(self) -> None:
        """Says so, and keeps a log, when one of its libraries is missing"""
        (library := self.programs / "_internal" / "PySide6" / "Qt6Widgets.dll").unlink()
        with subprocess.Popen([self.window], env=self.environment):
            desktop.close(wait_for("the message", lambda: desktop.window_titled("Aisle Designer")))
        logged = (self.folder / "home" / "errors.log").read_text("utf-8")
        assert library.stem.removeprefix("Qt6") in logged

    def uninstall(self) -> None:
        """Uninstalls, leaving the user's files, even one among the program's own"""
        (own := self.programs / "_internal" / f"mine{DESIGN_SUFFIX}").touch()
        subprocess.check_call(str(_registered(_LISTING, "QuietUninstallString")))
        wait_for("the uninstaller", lambda: not _registered(_LISTING, "DisplayName"))
        assert _contents(self.programs) == {own, own.parent}, _contents(self.programs)
        assert self.design.exists() and self.autosave.exists()
        assert not _SHORTCUT.exists() and not _registered(rf"Software\Classes\{DESIGN_SUFFIX}")


def check_installer(installer: Path, older: Path | None = None) -> None:
    if _registered(_LISTING, "DisplayName"):
        sys.exit("The installer was not tried, because that would replace your Aisle Designer.")
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        trial = Trial(installer, Path(folder).resolve())
        # The window is to be a real one.
        del trial.environment["QT_QPA_PLATFORM"]
        try:
            trial.install(older or installer)
            print(trial.install.__doc__, flush=True)
            for step in (trial.edit, trial.exchange, trial.search, trial.fail_to_start):
                step()
                print(step.__doc__, flush=True)
            trial.uninstall()
            print(trial.uninstall.__doc__, flush=True)
        finally:
            trial.autosave.unlink(missing_ok=True)
            for number in desktop.processor_seconds(trial.window):
                os.kill(number, 1)
            if command := _registered(_LISTING, "QuietUninstallString"):
                subprocess.call(command)
                wait_for("the uninstaller", lambda: not _registered(_LISTING, "DisplayName"))
    print(f"{installer.name} works.")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    check_installer(*map(Path, sys.argv[1:]))
