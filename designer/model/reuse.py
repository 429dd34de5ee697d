"""Remembering a result for as long as an edit leaves its arguments alone."""

import threading
from collections.abc import Callable, Iterable
from functools import wraps
from typing import Generic, ParamSpec, TypeVar

import numpy as np

Arguments = ParamSpec("Arguments")
Item = TypeVar("Item")
Result = TypeVar("Result")


class SameObjects(Generic[Item]):
    """A cache's key that is equal only to one of the very same objects, and so hashes none."""

    def __init__(self, items: Iterable[Item]) -> None:
        self.items = tuple(items)
        self._addresses = tuple(map(id, self.items))

    def __hash__(self) -> int:
        return hash(self._addresses)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SameObjects) and self._addresses == other._addresses


def reused(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Gives the last result again if the arguments are equal. Nobody may change that result.

    Unlike `lru_cache` it takes arrays, and it hashes nothing: hashing a large layout takes longer
    than most of this work. Each thread remembers its own, so a search cannot upset a drag.
    """
    memory = threading.local()

    @wraps(function)
    def reusing(*arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        key = [*map(_comparable, arguments), *named, *map(_comparable, named.values())]
        if getattr(memory, "key", None) != key:
            memory.result = function(*arguments, **named)
            memory.key = key
        result: Result = memory.result
        return result

    return reusing


def _comparable(argument: object) -> object:
    if not isinstance(argument, np.ndarray):
        return argument
    # The bytes of an array of objects are addresses, which new objects can take over.
    content = argument.tolist() if argument.dtype == object else argument.tobytes()
    return argument.shape, argument.dtype, content
