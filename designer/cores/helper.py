"""A process that runs one job at a time for this one."""

import os
import signal
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from multiprocessing import get_context
from multiprocessing.connection import Connection
from typing import TypeVar

from designer.model.progress import Progress

Result = TypeVar("Result")
# To reach a helper, a job must pickle: use `partial` on a function at the top of a module.
Job = Callable[[Progress], Result]
_SECONDS_BETWEEN_LOOKS = 0.05
_INTERRUPT = None


class NotDone(Exception):
    """The helper gave no result. If the job failed, running it in the caller shows why."""


class _Interrupted(BaseException):
    pass


class Helper:
    """A helper process, for one thread at a time. It ends whenever the main process does."""

    def __init__(self, module: str) -> None:
        """`module` is imported ahead of the first job."""
        # A fork would copy the locks that other threads hold.
        context = get_context("spawn")
        jobs, self._jobs = context.Pipe(duplex=False)
        self._answers, answers = context.Pipe(duplex=False)
        self._is_ready = False
        self.is_gone = False
        with jobs, answers:
            context.Process(target=_serve, args=(jobs, answers, module), daemon=True).start()

    def is_ready(self, wait: bool = False) -> bool:
        """Whether it has loaded its libraries, which takes about half a second."""
        try:
            if not self._is_ready and (wait or self._answers.poll()):
                self._is_ready = self._answers.recv()
        except (EOFError, OSError):
            self.is_gone = True
        return self._is_ready and not self.is_gone

    def run(self, job: Job[Result], is_unwanted: Callable[[], bool] = lambda: False) -> Result:
        """Raises `NotDone` if the job fails, becomes unwanted or loses its process."""
        try:
            self._jobs.send(job)
            while not self._answers.poll(_SECONDS_BETWEEN_LOOKS):
                if is_unwanted():
                    self._jobs.send(_INTERRUPT)
                    break
            answer: tuple[Result] | None = self._answers.recv()
        except (EOFError, OSError) as error:
            self.is_gone = True
            raise NotDone from error
        if answer is None:
            raise NotDone
        return answer[0]

    def close(self) -> None:
        self._jobs.close()
        self._answers.close()


def _serve(jobs: Connection, answers: Connection, module: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):  # Where cores are few, the window comes first.
        os.nice(5)
    import_module(module)
    import_module("scipy.sparse.csgraph")  # Otherwise the first job would wait for it.

    def progress(_share: float) -> None:
        if jobs.poll():
            raise _Interrupted

    with suppress(EOFError, OSError):
        answers.send(True)
        while True:
            if (job := jobs.recv()) is not _INTERRUPT:
                answer = None
                with suppress(Exception, _Interrupted):
                    answer = (job(progress),)
                answers.send(answer)
