# PyInstaller's recipe. build_bundle.py draws the icon first, and then runs this.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_dynamic_libs, copy_metadata

root = Path(SPECPATH).parent.parent
icon = str(root / "build" / "aisle-designer.png")
analysis = Analysis(
    ["start.py"],
    pathex=[str(root)],
    # The DWG reader is loaded by its path. Where it is not installed, this finds nothing.
    binaries=collect_dynamic_libs("acadsharp_native", search_patterns=["*.so", "*.dylib", "*.dll"]),
    datas=[
        (str(root / "resources"), "designer/resources"),
        (str(root / "docs"), "designer/docs"),
        *copy_metadata("aisle-designer"),
    ],
    # Other Qt bindings, development tools that libraries import if they can, and GPL readline.
    excludes=[
        *("PyQt5", "PyQt6", "PySide2", "tkinter", "matplotlib", "readline"),
        *("hypothesis", "mypy", "pytest", "setuptools"),
    ],
)
code = PYZ(analysis.pure)
programs = [
    EXE(code, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon)
    for name, console in [("aisle-designer-window", False), ("aisle-designer", True)]
]
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="aisle-designer")
if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="Aisle Designer.app",
        icon=icon,
        info_plist={"CFBundleExecutable": "aisle-designer-window", "LSBackgroundOnly": False},
    )
