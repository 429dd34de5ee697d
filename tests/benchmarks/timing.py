import multiprocessing
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from designer.cores.sharing import use_cores


def seconds(work, repeats=1):
    """The median."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def shown(duration):
    return f"{duration:.2f} s" if duration >= 0.3 else f"{1000 * duration:.1f} ms"


def peak_memory():
    if sys.platform != "linux":
        return "memory not measured"
    status = Path("/proc/self/status").read_text()
    return f"{int(status.split('VmHWM:')[1].split()[0]) / 1024:,.0f} MB"


def _finished(finish, work, *arguments):
    use_cores()
    return finish(work(*arguments))


def in_own_process(finish, work, *arguments):
    """So that its peak memory is its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_finished, finish, work, *arguments).result()
