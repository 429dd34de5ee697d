"""The script behind both of the bundle's programs. Its own name says which one is running."""

import sys
from multiprocessing import freeze_support
from pathlib import Path

from designer import cli
from designer.files.underlay import dwg_converter
from designer.gui import launcher

freeze_support()
if sys.argv[1:2] == [dwg_converter.FLAG]:
    sys.exit(dwg_converter.convert(*sys.argv[2:]))
sys.exit(launcher.main() if Path(sys.executable).stem.endswith("-window") else cli.main())
