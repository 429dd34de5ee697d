"""The child process that turns a DWG into a DXF with ACadSharp. Its arguments are the two paths.

It runs as a script, so it imports nothing of ours.
"""

import os
import sys

# A bundle has no Python to run a script with. Its programs do this job when given this flag.
FLAG = "--convert-dwg"
CANNOT_LOAD = 78


def convert(dwg: str, dxf: str) -> int:
    """The exit status. Nothing is raised, as a bundle's window program would show it in a box."""
    # Otherwise .NET aborts on a Linux that lacks the ICU libraries.
    os.environ["DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"] = "1"
    try:
        from acadsharp.native import load
        from acadsharp_native import library_path

        library = load(library_path())
    except Exception:
        return CANNOT_LOAD
    try:
        reader = library.type("ACadSharp.IO.DwgReader")(dwg, None)
        # Otherwise it skips what it cannot read, and racks would go missing without a word.
        reader.Configuration.Failsafe = False
        library.write(reader.Read(), dxf)
    except Exception:
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(convert(*sys.argv[1:]))
