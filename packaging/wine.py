"""Builds and tests for Windows from Linux, on a Windows Python under Wine.

python packaging/wine.py test [ARGS]    run the tests; ARGS go to pytest
python packaging/wine.py installer      build the installer into dist, and try it
python packaging/wine.py python [ARGS]  run the Windows Python in the copy of the project

It needs Python 3.11 or later with pip, micromamba, and the Debian packages that it names.
Everything goes in build/wine, or in the folder that AISLE_DESIGNER_WINE names.
"""

import hashlib
import os
import re
import runpy
import shutil
import signal
import subprocess
import sys
import tomllib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from bootstrap import CONSTRAINTS, ROOT, install_system_packages, is_root, say
from wine_libraries import STAND_INS, add_missing_libraries

HOME = Path(os.environ.get("AISLE_DESIGNER_WINE") or ROOT / "build" / "wine").absolute()
PYTHON, PREFIX, PROJECT = HOME / "python", HOME / "prefix", HOME / "project"
PACKAGES = PYTHON / "Lib" / "site-packages"
_PYTHON_VERSION = "3.11"
_DEBIAN_PACKAGES = {
    "git": ["git"],
    "wine": ["wine", "wine64"],
    "x86_64-w64-mingw32-ld": ["binutils-mingw-w64-x86-64"],
    "makensis": ["nsis"],
    "Xvfb": ["xvfb"],
    "openbox": ["openbox"],
}
# pip judges markers by the system that it runs on, so it would leave these out.
_ONLY_ON_WINDOWS = ["colorama", "pefile", "pywin32-ctypes"]
_NOT_NEEDED = {"build", "import-linter", "mypy", "ruff", "scipy-stubs"}


def _run(*command: object) -> None:
    subprocess.run(list(map(str, command)), check=True, stdin=subprocess.DEVNULL)


def _as_windows_path(path: Path) -> str:
    return "Z:" + str(path).replace("/", "\\")


def _provide_programs() -> None:
    absent = [program for program in _DEBIAN_PACKAGES if not shutil.which(program)]
    missing = [package for program in absent for package in _DEBIAN_PACKAGES[program]]
    install = ["apt-get", "install", "-y", "--no-install-recommends", *missing]
    if missing and not (is_root() and shutil.which("apt-get") and install_system_packages(install)):
        sys.exit(f"Some programs are missing. On Debian or Ubuntu: sudo {' '.join(install)}")


def _from_conda_forge(folder: Path, *wanted: str) -> None:
    if not shutil.which("micromamba"):
        sys.exit("Install micromamba first. It fetches the Windows Python from conda-forge.")
    source = ("--platform", "win-64", "--override-channels", "--channel", "conda-forge")
    _run("micromamba", "create", "--quiet", "--yes", "--prefix", folder, *source, *wanted)


def _requirements() -> list[str]:
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    project = settings["project"]
    tools = [name for name in project["optional-dependencies"]["dev"] if name not in _NOT_NEEDED]
    needed = [re.sub(";.*", "", line) for line in project["dependencies"]]
    return [*needed, *tools, *settings["build-system"]["requires"], *_ONLY_ON_WINDOWS, "pip"]


def _provide_python() -> None:
    """Sets up once, and again only when the dependencies change."""
    requirements = _requirements()
    digest = hashlib.sha256(str(requirements).encode() + CONSTRAINTS.read_bytes()).hexdigest()
    stamp = PYTHON / "installed.txt"
    if stamp.exists() and stamp.read_text() == digest:
        return
    say("Setting up a Windows Python. This needs the network once and takes a few minutes.")
    shutil.rmtree(PYTHON, ignore_errors=True)
    (PREFIX / "installed.txt").unlink(missing_ok=True)  # Its stand-ins were made for the old Qt.
    _from_conda_forge(PYTHON, f"python={_PYTHON_VERSION}")
    # micromamba puts some packages where Linux would. Windows cannot tell that folder from Lib.
    shutil.rmtree(PYTHON / "lib", ignore_errors=True)
    _run(
        *(sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"),
        *("--platform", "win_amd64", "--python-version", _PYTHON_VERSION, "--only-binary=:all:"),
        "--no-warn-conflicts",  # With the packages of this Python, which do not matter.
        *("--no-compile", "--target", PACKAGES, "--constraint", CONSTRAINTS, *requirements),
    )
    stamp.write_text(digest)


def _provide_prefix() -> None:
    stamp = PREFIX / "installed.txt"
    if stamp.exists():
        return
    _run("wine", "winecfg", "-v", "win10")
    with TemporaryDirectory(dir=HOME) as folder:
        _from_conda_forge(Path(folder, "icu"), "--no-deps", "icu")
        add_missing_libraries(PREFIX, PYTHON, Path(folder, "icu"))
    stamp.touch()


def _copy_project() -> None:
    """A copy, so that the checkout may be edited while a long run goes on."""
    shutil.rmtree(PROJECT, ignore_errors=True)
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    for name in subprocess.check_output(listing, cwd=ROOT, text=True).split("\0"):
        if (ROOT / name).is_file():
            (PROJECT / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(ROOT / name, PROJECT / name)
    # The copy has no history to count, so it is given its version as an sdist would be.
    version = runpy.run_path(str(ROOT / "designer" / "version.py"))["version"]()
    about = f"Metadata-Version: 2.2\nName: aisle-designer\nVersion: {version}\n"
    (PROJECT / "PKG-INFO").write_text(about)
    offline = ("--no-index", "--no-deps", "--no-build-isolation", "--disable-pip-version-check")
    install = ("install", "--quiet", "--no-compile", "--no-warn-script-location", *offline, ".")
    if _windows_python("-m", "pip", *install):
        sys.exit("The project did not install under Wine: see pip's message above.")


@contextmanager
def _wine_running() -> Iterator[None]:
    """Wine on a screen of its own, where tests can move the mouse. Everything ends afterwards."""
    PREFIX.mkdir(parents=True, exist_ok=True)
    quietly = {"stdin": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with ExitStack() as stack:

        def start(*command: str) -> "subprocess.Popen[str]":
            process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **quietly)  # type: ignore[call-overload]
            stack.enter_context(process)
            stack.callback(process.terminate)
            return process  # type: ignore[no-any-return]

        if not (display := os.environ.get("AISLE_DESIGNER_WINE_DISPLAY")):
            screen = start("Xvfb", "-displayfd", "1", "-screen", "0", "1600x900x24", "-noreset")
            assert screen.stdout
            display = f":{screen.stdout.readline().strip()}"
        os.environ.update(_wine_settings(), DISPLAY=display)
        start("openbox")
        # Started apart, or Wine's services would inherit a pipe of ours and hold it open.
        for command in (["wineserver", "--persistent"], ["wine", "wineboot"]):
            subprocess.call(command, stdout=subprocess.DEVNULL, **quietly)  # type: ignore[arg-type]
        stack.callback(subprocess.call, ["wineserver", "--kill"])
        yield


def _wine_settings() -> dict[str, str]:
    unwanted = "mscoree,mshtml,winemenubuilder.exe,winedbg.exe="
    return {
        "WINEPREFIX": str(PREFIX),
        "WINEARCH": "win64",
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": f"{unwanted};{','.join(STAND_INS)}=native,builtin",
        "LC_ALL": "C.UTF-8",
    }


def _windows_python(*arguments: str) -> int:
    own = {key: v for key, v in os.environ.items() if not key.startswith(("PIP_", "PYTHON"))}
    # conda's Python keeps its own libraries in Library/bin, and PyInstaller looks for them by PATH.
    own["WINEPATH"] = ";".join(map(_as_windows_path, [PYTHON, PYTHON / "Library" / "bin"]))
    own |= {"PIP_CONFIG_FILE": "nul", "PYTHONUNBUFFERED": "1"}
    command = ["wine", str(PYTHON / "python.exe"), *arguments]
    # Python under Wine can use a pipe for its streams, but not a file.
    with subprocess.Popen(
        command,
        cwd=PROJECT,
        env=own,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    ) as process:
        assert process.stdout
        while chunk := os.read(process.stdout.fileno(), 65536):
            sys.stdout.buffer.write(chunk)
            sys.stdout.flush()
    return process.returncode


def _build_installer() -> int:
    from build_installer import build_installer

    if status := _windows_python("packaging/build_bundle.py", "--untried"):
        return status
    installer = build_installer(PROJECT, ROOT / "dist")
    return _windows_python("packaging/check_installer.py", _as_windows_path(installer))


def main(arguments: list[str]) -> int:
    action, rest = (arguments or [""])[0], arguments[1:]
    if action not in ("test", "installer", "python") or sys.platform != "linux":
        say(__doc__)
        return 0 if action in ("-h", "--help") else 2
    _provide_programs()
    _provide_python()
    with _wine_running():
        _provide_prefix()
        _copy_project()
        if action == "installer":
            return _build_installer()
        if action == "test":
            return _windows_python("-m", "pytest", *(rest or ["-n", "2", "--dist", "worksteal"]))
        return _windows_python(*rest)


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # Wine is then shut down too.
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
