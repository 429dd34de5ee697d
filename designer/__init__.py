"""Aisle Designer's Python API. Importing it does not import Qt."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from designer.files.layout_file import load
    from designer.model.errors import InputError
    from designer.work.measurement import evaluate

__all__ = ["InputError", "evaluate", "load"]
_MODULES = {
    "InputError": "model.errors",
    "evaluate": "work.measurement",
    "load": "files.layout_file",
}


def __getattr__(name: str) -> object:
    """Loaded on first use, so that the program's entry point decides how its libraries load."""
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
