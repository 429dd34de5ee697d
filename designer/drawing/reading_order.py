"""Text that mixes a name in Arabic or Hebrew with the product's own words and sizes.

Numbers that follow such a name are laid out from right to left with it, so 5 × 6 reads as 6 × 5.
"""

import re

_RIGHT_TO_LEFT = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
_HAS_NAME = re.compile(f"[{_RIGHT_TO_LEFT}]")
_HAS_OWN_WORDS = re.compile(r"[A-Za-z×]|\d, -?\d")
_END_OF_NAME = re.compile(f"(?<=[{_RIGHT_TO_LEFT}])(?=[^{_RIGHT_TO_LEFT}]*(?:$|[A-Za-z×(]))(?=.)")
_LEFT_TO_RIGHT_MARK = "\u200e"


def in_reading_order(text: str) -> str:
    """With invisible marks that keep it left to right. A user's text alone is left as it is."""
    if text.isascii() or not (_HAS_NAME.search(text) and _HAS_OWN_WORDS.search(text)):
        return text
    return _LEFT_TO_RIGHT_MARK + _END_OF_NAME.sub(_LEFT_TO_RIGHT_MARK, text)


def named_details(name: str, details: str) -> str:
    """A name and its size or place. A right-to-left name goes last, since CAD ignores the marks."""
    if not _HAS_NAME.search(name):
        return f"{name} {details}".strip()
    return f"{'at ' * details.startswith('(')}{details}: {name}"
