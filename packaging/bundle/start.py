"""The script behind both of the bundle's programs. Its own name says which one is running."""

import sys
from multiprocessing import freeze_support
from pathlib import Path

from designer import cli
from designer.gui import launcher

freeze_support()
sys.exit(launcher.main() if Path(sys.executable).stem.endswith("-window") else cli.main())
