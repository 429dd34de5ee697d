"""Keeps the C library from handing scratch memory back to the system between steps."""

import numpy as np

_BYTES = 8_000_000


def keep_scratch_memory() -> None:
    """Arrays above 128 kB otherwise get fresh pages each time, and a fault for every page.

    Once glibc has freed a large block, it serves all smaller ones from a heap that it keeps. This
    block is never written, so it costs nothing, there or with any other allocator.
    """
    np.empty(_BYTES, dtype=np.uint8)
