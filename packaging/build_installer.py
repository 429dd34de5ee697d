"""Wraps a Windows bundle in an installer, with NSIS. NSIS itself runs on Windows or on Linux."""

import os
import shutil
import subprocess
import sys
from pathlib import Path, PureWindowsPath


def find_nsis() -> str:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", "."), "NSIS")
    if program := shutil.which("makensis") or shutil.which("makensis", path=usual):
        return program
    sys.exit("The installer is made with NSIS 3. Install it with: winget install NSIS.NSIS")


def removals(bundle: Path) -> str:
    """The uninstaller's commands: each folder comes after all that is in it."""
    lines = []
    for path in sorted(bundle.rglob("*"), reverse=True):
        name = str(PureWindowsPath(path.relative_to(bundle))).replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"\n')
    return "".join(lines)


def build_installer(project: Path, folder: Path) -> Path:
    """`project` is where build_bundle.py has run. The installer is written in `folder`."""
    bundle, build = project / "dist" / "aisle-designer", project / "build"
    (build / "removals.nsh").write_text(removals(bundle), "utf-8")
    version = (build / "version.txt").read_text("utf-8")
    folder.mkdir(exist_ok=True)
    installer = folder / f"AisleDesigner-{version}-setup.exe"
    names = {
        "VERSION": version,
        "BUNDLE": bundle / "*",
        "ICON": build / "aisle-designer.ico",
        "REMOVALS": build / "removals.nsh",
        "OUT": installer,
    }
    script = project / "packaging" / "bundle" / "installer.nsi"
    defined = [f"-D{name}={value}" for name, value in names.items()]
    subprocess.run([find_nsis(), "-V2", *defined, str(script)], check=True)
    print(f"Built {installer}, of {installer.stat().st_size / 1e6:.0f} MB", flush=True)
    return installer


if __name__ == "__main__" and sys.platform == "win32":
    import build_bundle
    from check_install import ROOT
    from check_installer import check_installer

    find_nsis()  # Before the minutes that the bundle takes.
    build_bundle.build()
    check_installer(build_installer(ROOT, ROOT / "dist"))
