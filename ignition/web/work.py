"""Long work, done a job at a time on one thread: the only one that draws, since Matplotlib is not thread-safe."""

import secrets
import time
from collections.abc import Callable, Hashable
from concurrent.futures import Future, wait
from contextlib import AbstractContextManager
from queue import SimpleQueue
from threading import Lock, Thread
from typing import Any, TypeVar

from ignition.common.errors import IgnitionError
from ignition.common.numerics.progress import Progress

Result = TypeVar("Result")
PATIENCE = 0.4  # seconds that a request waits before it shows that the work is running
_KEPT = 24  # finished jobs
_CANCELLED = "The work was cancelled, so there is no answer. Ask again, or reload the page, to start it afresh."


class CancelledError(IgnitionError):
    """The work was cancelled, so it has no result."""


class _Stop(BaseException):
    """Unwinds cancelled work. No computation catches it."""


class Job:
    """A piece of work, and how far it has got."""

    def __init__(self, title: str, work: Callable[[Progress], Any]) -> None:
        self.id = secrets.token_hex(8)
        self.title = title
        self.is_cancelled = False
        self.outcome: Future[Any] = Future()
        self.done = self.total = 0
        self._work = work
        self._asked = time.monotonic()

    @property
    def seconds(self) -> int:
        """Tell how long ago it was asked for."""
        return round(time.monotonic() - self._asked)

    @property
    def taken(self) -> str:
        """Tell the time so far, and whether it has begun."""
        return f"{self.seconds} s" + ("" if self.outcome.running() else ", waiting for earlier work")

    def _progress(self, done: int, total: int) -> None:
        if self.is_cancelled:
            raise _Stop
        self.done, self.total = done, total

    def run(self) -> None:
        """Do the work, and keep its result or its error."""
        self.outcome.set_running_or_notify_cancel()
        try:
            self._progress(0, 0)
            self.outcome.set_result(self._work(self._progress))
        except _Stop:
            self.outcome.set_exception(CancelledError(_CANCELLED))
        except Exception as error:
            self.outcome.set_exception(error)


class StillRunning(Exception):
    """The `job` has no result yet. The page says so, and asks again."""

    def __init__(self, job: Job) -> None:
        self.job = job


class Worker:
    """Runs each job inside `setting`, and keeps the latest results."""

    def __init__(self, setting: Callable[[], AbstractContextManager[None]]) -> None:
        self._setting = setting
        self._jobs: dict[Hashable, Job] = {}  # the one last asked for comes last
        self._queue: SimpleQueue[Job] = SimpleQueue()
        self._lock = Lock()
        Thread(target=self._run, daemon=True).start()  # so that Ctrl+C does not wait for a long job

    def _run(self) -> None:
        with self._setting():
            while True:
                self._queue.get().run()

    def _job(self, key: Hashable, title: str, work: Callable[[Progress], Any]) -> Job:
        with self._lock:
            job = self._jobs.pop(key, None)
            if job and job.is_cancelled:  # it is told once, and the next request starts afresh
                raise CancelledError(_CANCELLED)
            if job is None:
                job = Job(title, work)
                self._queue.put(job)
            finished = [other for other, one in self._jobs.items() if one.outcome.done()]
            for old in finished[:-_KEPT]:
                del self._jobs[old]
            self._jobs[key] = job
        return job

    def unfinished(self, job_id: str) -> Job | None:
        """Find a job that is running or waiting, and is still wanted."""
        with self._lock:
            wanted = (job for job in self._jobs.values() if not (job.outcome.done() or job.is_cancelled))
            return next((job for job in wanted if job.id == job_id), None)

    def result(
        self, key: Hashable, title: str, work: Callable[[Progress], Result], patience: float = PATIENCE
    ) -> Result:
        """Return the result of `work`, or raise its error or `StillRunning`. The `key` holds all that it depends on."""
        job = self._job(key, title, work)
        if not wait([job.outcome], patience).done:
            raise StillRunning(job)
        result: Result = job.outcome.result()
        return result
