"""Aisle Designer's Python API. Importing it does not import Qt."""

from designer.files.layout_file import load
from designer.model.errors import InputError
from designer.travel.metrics import evaluate

__all__ = ["InputError", "evaluate", "load"]
