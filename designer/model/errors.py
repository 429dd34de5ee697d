"""Errors whose text is fit to show to the user."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """Something the user typed or opened cannot be used."""


class LayoutError(InputError):
    """One value of a layout is wrong. `key` is its place in the file, like `aisles.pitch`."""

    def __init__(self, key: str, problem: str) -> None:
        super().__init__(f"{key} {problem}")
        self.key = key
        self.problem = problem

    def __reduce__(self) -> tuple[type["LayoutError"], tuple[str, str]]:
        # A plan that lacks something carries one of these from one process to another.
        return LayoutError, (self.key, self.problem)


def quoted(value: object) -> str:
    """The user's value, short enough for a message."""
    text = " ".join(str(value).split())
    return f'"{text[:40]}..."' if len(text) > 40 else f'"{text}"'


def suggestion(word: str, known: Iterable[str]) -> str:
    """The nearest known word, or all of them when none is near."""
    known = list(known)
    nearest = get_close_matches(word[:40], known, n=1)
    return f'did you mean "{nearest[0]}"?' if nearest else f"use one of: {', '.join(known)}"


@contextmanager
def inside_key(key: str) -> Iterator[None]:
    """Errors raised within get this key in front of their own."""
    try:
        yield
    except LayoutError as error:
        raise LayoutError(f"{key}.{error.key}".lstrip("."), error.problem) from None
