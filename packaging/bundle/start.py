"""The script behind both of the bundle's programs. Its own name says which one is running."""

import sys
from multiprocessing import freeze_support
from pathlib import Path

freeze_support()
# Each branch imports for itself, so that the launcher can report a library that fails to load.
if Path(sys.executable).stem.endswith("-window") and not "".join(sys.argv[1:2]).startswith("--"):
    from designer.gui import launcher

    sys.exit(launcher.main())

from designer import cli  # noqa: E402
from designer.files.underlay import dwg_converter  # noqa: E402

if sys.argv[1:2] == [dwg_converter.FLAG]:
    sys.exit(dwg_converter.convert(*sys.argv[2:]))
sys.exit(cli.main())
