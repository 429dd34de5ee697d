"""The script behind both of the bundle's programs. Its own name says which one is running."""

import sys
from pathlib import Path

from designer import cli
from designer.gui import launcher

sys.exit(launcher.main() if Path(sys.executable).stem.endswith("-window") else cli.main())
