"""How the names of designs end. Both kinds of file hold the same TOML."""

from pathlib import PurePath

# Many programs use .toml, so a double click needs a suffix that only this one claims.
DESIGN_SUFFIX = ".aisles"
DESIGN_SUFFIXES = (DESIGN_SUFFIX, ".toml")


def is_design(path: PurePath) -> bool:
    return path.suffix.lower() in DESIGN_SUFFIXES
