"""The parts of the libraries that the program never loads, and that a bundle leaves out."""

import os
import re
import subprocess
import sys
from pathlib import Path, PurePath

_MODULES = (
    # Other Qt bindings, development tools that libraries import if they can, and GPL readline.
    *("PyQt5", "PyQt6", "PySide2", "tkinter", "matplotlib", "readline"),
    *("hypothesis", "mypy", "pytest", "setuptools", "cryptography"),
    # The program uses no network, no database and no AVIF pictures.
    *("PySide6.QtNetwork", "ssl", "_ssl", "sqlite3", "PIL._avif"),
)
_FILES = re.compile(
    r"""
      opengl32sw\.dll                             # Nothing is drawn with OpenGL.
    | /translations/                              # The program is in English.
    | /plugins/(tls|networkinformation|generic|egldeviceintegrations)/
    | /plugins/platforms/(lib)?q(direct2d|minimal|vnc|eglfs|linuxfb|vkkhrdisplay)
    | /imageformats/(lib)?q(pdf|tga|wbmp|tiff|webp)  # Pillow reads the users' pictures.
    | virtualkeyboard
    | Qt6?(Network|Qml|Quick|Pdf|EglFS)
    | (^|/)(ucrtbase|api-ms-win-[^/]*)\.dll       # Windows 10 has these, and ignores any copy.
    """,
    re.VERBOSE | re.IGNORECASE,
)
_LIST_SCIPY = """
import importlib, pkgutil, sys, scipy
for name in sys.argv[1:]:
    importlib.import_module(f"scipy.{name}")
names = [f"scipy.{part.name}" for part in pkgutil.iter_modules(scipy.__path__) if part.ispkg]
print(*(name for name in names if name not in sys.modules and "._" not in name))
"""


def unused_modules(source: Path) -> list[str]:
    """Of SciPy, every package that is not loaded along with those that the source names."""
    import scipy

    text = "\n".join(file.read_text("utf-8") for file in source.rglob("*.py"))
    mentions = " ".join(re.findall(r"scipy(?:\.| import )(\([^)]*|\w+(?:, \w+)*)", text))
    named = set(re.findall(r"\w+", mentions)) & set(scipy.submodules)
    unloaded = subprocess.check_output([sys.executable, "-c", _LIST_SCIPY, *named], text=True)
    return [*_MODULES, *unloaded.split()]


def is_unused(name: str, source: str) -> bool:
    """Of a file that PyInstaller has collected: its name in the bundle, and where it came from."""
    # Libraries of Windows itself stay behind, and so do Wine's stand-ins for them.
    system = os.environ.get("SYSTEMROOT")
    is_of_windows = system and PurePath(source).is_relative_to(system)
    is_runtime = PurePath(name).name.lower().startswith(("vcruntime", "msvcp"))
    return bool(_FILES.search(PurePath(name).as_posix()) or (is_of_windows and not is_runtime))
