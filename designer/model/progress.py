"""How long work reports, and how it is paused or cancelled."""

from collections.abc import Callable

# Long work calls this with the share done so far. It pauses the work by waiting, and cancels it by
# raising.
Progress = Callable[[float], None]


def ignore_progress(_share: float) -> None:
    pass


def holding_at(progress: Progress, share: float) -> Progress:
    """A progress callback that stays at one share, for a step whose length is not known."""
    return lambda _share_of_step: progress(share)


def part_of(progress: Progress, number: float, count: float) -> Progress:
    """A progress callback for one of several equal parts of some work."""
    return lambda share: progress((number + share) / count)
