"""What a wanted column is for, and the headings that it goes by."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal


@dataclass(frozen=True)
class Role:
    """`key` also names its flag. `names` are patterns for `plain_heading`, most telling first.

    A *code* says what a row is about, so a row without one is not data. A *count* is whole and
    adds up. A *number* is measured. *Text* is taken as it comes.

    A value that `spans_groups`, as a date does, may be written once above several groups of rows.
    `described_by` is a pattern for the heading of a column that says the same in words.
    """

    key: str
    label: str
    holds: Literal["code", "count", "number", "text"]
    names: tuple[str, ...] = ()
    required: bool = False
    spans_groups: bool = False
    described_by: str = ""

    @property
    def is_numeric(self) -> bool:
        return self.holds in ("count", "number")

    def rank(self, heading: str) -> int | None:
        """The index of the first pattern in `names` that matches the heading, or None."""
        plain = plain_heading(heading)
        return next((n for n, name in enumerate(self.names) if re.fullmatch(name, plain)), None)


@lru_cache(maxsize=4096)
def plain_heading(cell: str) -> str:
    """`Item_No. (text)` and `ItemNo` both become `item no`. Accents go too."""
    letters = unicodedata.normalize("NFKD", cell[:120])
    bare = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))
    bare = re.sub(r"(?<=\S)\s*[(\[].*", "", bare, flags=re.DOTALL)
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", bare)
    return " ".join(re.sub(r"[\W_]+", " ", spaced).casefold().split())
