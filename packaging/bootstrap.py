"""Set Aisle Designer up on first use, then run it. Needs Python 3.11 or later and nothing else.

python packaging/bootstrap.py run [ARGS]        open the window, or run a command
python packaging/bootstrap.py test [ARGS]       run the tests; ARGS go to pytest
python packaging/bootstrap.py check             run ruff, mypy and the import contracts
python packaging/bootstrap.py bench [GROUP]     print the speed table
python packaging/bootstrap.py findings [NAME]   print the manual's other measured tables
python packaging/bootstrap.py pictures          retake the manual's pictures
python packaging/bootstrap.py installs [KIND]   try a clean install: wheel, sdist or git
python packaging/bootstrap.py bundle            build a folder that runs with no Python
python packaging/bootstrap.py installer         build the Windows installer; on Linux, under Wine
python packaging/bootstrap.py wine [ARGS]       run the tests on a Windows Python, under Wine
python packaging/bootstrap.py lowest [ARGS]     run the tests on the lowest versions allowed
python packaging/bootstrap.py libraries         as root, install only the system libraries for Qt
"""

import hashlib
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(PROGRAMS / ("python.exe" if os.name == "nt" else "python"))
CONSTRAINTS = ROOT / "packaging" / "constraints.txt"
STAMP = ENVIRONMENT / "installed.txt"


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def succeeds(*command: str) -> bool:
    """Set-up talks on standard error, so that `run ... --json` prints JSON alone."""
    return subprocess.call(command, stdout=sys.stderr, cwd=ROOT) == 0


def is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def install_system_packages(command: "list[str]") -> bool:
    if command[0] == "apt-get":
        os.environ["DEBIAN_FRONTEND"] = "noninteractive"
        succeeds("apt-get", "update", "-qq")
    return succeeds(*command)


def provide_qt_libraries(needed: bool) -> None:
    """As root, install them. Otherwise the product names them when it comes to need them."""
    preflight = runpy.run_path(str(ROOT / "designer" / "gui" / "preflight.py"))
    missing = preflight["missing_libraries"](for_x11=True)
    if missing and is_root() and (command := preflight["install_command"](missing)):
        say(f"Installing system libraries for Qt: {', '.join(missing)}")
        install_system_packages(command)
    if needed and (problem := preflight["library_problem"](for_x11=False)):
        sys.exit(problem)


def make_environment() -> None:
    create = (sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT))
    if succeeds(*create):
        return
    # Debian and Ubuntu ship Python without the part that makes environments.
    package = f"python3.{sys.version_info.minor}-venv"
    may_install = is_root() and shutil.which("apt-get")
    if not (may_install and install_system_packages(["apt-get", "install", "-y", package])):
        sys.exit(
            f"Cannot create {ENVIRONMENT}. On Debian or Ubuntu: sudo apt-get install {package}"
        )
    if not succeeds(*create):
        sys.exit(f"Cannot create {ENVIRONMENT}.")


def make_paths_relative(environment: Path, root: Path) -> None:
    """pip writes the checkout's path in UTF-8, but Python before 3.12.4 reads it in the system's
    code page, which garbles a folder like José. A relative path has no such letters."""
    for packages in ("Lib/site-packages", "lib/*/site-packages"):
        for file in environment.glob(f"{packages}/*aisle_designer*.pth"):
            relative = os.path.relpath(root, file.parent).encode() + b"\n"
            if file.read_bytes() != relative:
                file.write_bytes(relative)


def provide_packages(for_development: bool) -> None:
    """Install once, and again only when the dependencies change or the folder moves."""
    wanted = (ROOT / "pyproject.toml").read_bytes() + CONSTRAINTS.read_bytes() + bytes(ROOT)
    digest = hashlib.sha256(wanted).hexdigest()
    stamp = STAMP.read_text().split() if STAMP.exists() and Path(PYTHON).exists() else []
    if digest in stamp and ("dev" in stamp or not for_development):
        return
    say("Setting up. This needs the network once and takes a minute or two.")
    if digest in stamp:
        make_paths_relative(ENVIRONMENT, ROOT)
    else:
        make_environment()
    install = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    install += ["--only-binary=numpy,scipy", "--editable", ".[dev]" if for_development else "."]
    if not succeeds(*install, "--constraint", str(CONSTRAINTS)):
        say("The pinned versions did not install on this Python. Trying the newest that do.")
        if not succeeds(*install):
            sys.exit("Set-up failed: see pip's message above.")
    STAMP.write_text(f"{digest} {'dev' if for_development else ''}")


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this script is how older Pythons find out
        sys.exit(
            f"Aisle Designer needs Python 3.11 or later, and this is {sys.version.split()[0]}."
        )
    action, rest = (arguments or [""])[0], arguments[1:]
    if action == "libraries":
        provide_qt_libraries(needed=True)
        return 0
    if action == "wine" or (action == "installer" and os.name != "nt"):
        under_wine = [sys.executable, str(ROOT / "packaging" / "wine.py")]
        return subprocess.call([*under_wine, "test" if action == "wine" else action, *rest])
    on_every_core = ["--numprocesses", "auto", "--maxprocesses", "4", "--dist", "worksteal"]
    steps = {
        "run": [[PYTHON, "-P", "-m", "designer", *rest]],
        "test": [[PYTHON, "-m", "pytest", *(rest or on_every_core)]],
        "bench": [[PYTHON, "-m", "tests.benchmarks", *rest]],
        "findings": [[PYTHON, "-m", "tests.manual.findings", *rest]],
        "pictures": [[PYTHON, "-m", "pytest", "tests/manual", "--retake-pictures"]],
        "installs": [[PYTHON, "packaging/check_install.py", *rest]],
        "bundle": [[PYTHON, "packaging/build_bundle.py"]],
        "installer": [[PYTHON, "packaging/build_installer.py"]],
        "lowest": [[PYTHON, "packaging/lowest_versions.py", *(rest or on_every_core)]],
        "check": [
            [PYTHON, "-m", "ruff", "check", "."],
            [PYTHON, "-m", "ruff", "format", "--check", "."],
            [PYTHON, "-m", "mypy"],
            [str(PROGRAMS / "lint-imports")],
        ],
    }.get(action)
    if not steps:
        say(__doc__)
        return 0 if action in ("-h", "--help") else 2
    provide_qt_libraries(needed=action not in ("run", "check"))
    provide_packages(for_development=action != "run")
    make_paths_relative(ENVIRONMENT, ROOT)
    for step in steps:
        if status := subprocess.call(step, cwd=None if action == "run" else ROOT):
            return status
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
