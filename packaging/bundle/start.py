"""The script behind both of the bundle's programs. Its own name says which one is running."""

import sys
from multiprocessing import freeze_support
from pathlib import Path

try:
    freeze_support()
except (EOFError, OSError):
    # A helper whose window ended while it was starting. The bundle would show the error in a box.
    sys.exit(1)
# Each branch imports for itself, so that the launcher can report a library that fails to load.
if Path(sys.executable).stem.endswith("-window") and not "".join(sys.argv[1:2]).startswith("--"):
    from designer.gui import launcher

    sys.exit(launcher.main())

from designer import cli
from designer.files.underlay import dwg_converter

if sys.argv[1:2] == [dwg_converter.FLAG]:
    sys.exit(dwg_converter.convert(*sys.argv[2:]))
sys.exit(cli.main())
