"""Long work, done a job at a time. Only a job draws, since Matplotlib is not thread-safe."""

import ctypes
import secrets
import sys
import time
from collections.abc import Callable, Hashable
from contextlib import AbstractContextManager, suppress
from queue import SimpleQueue
from threading import Event, RLock, Thread
from traceback import walk_stack
from typing import Any, TypeVar

from ignition.common.errors import IgnitionError, InputError
from ignition.common.numerics.progress import Progress
from ignition.web.limits import MOST_JOBS

Result = TypeVar("Result")
Setting = Callable[[], AbstractContextManager[None]]
PATIENCE = 0.4  # seconds that a request waits before it shows that the work is running
_PAUSE = 0.2  # seconds between two looks at whether a job has been cancelled
_KEPT = 24  # finished jobs


class CancelledError(IgnitionError):
    """The work was cancelled, so it has no result."""

    def __init__(self) -> None:
        super().__init__(
            "The work was cancelled, so there is no answer. Ask again, or reload the page, to start afresh."
        )


def _interrupt(thread: Thread) -> None:
    """End a thread at its next line of Python, as Ctrl+C would. An import is spared: half of one breaks later work."""
    frame = sys._current_frames().get(thread.ident or 0)  # noqa: SLF001  it is documented, despite its name
    if frame and not any("importlib._bootstrap" in one.f_code.co_filename for one, _ in walk_stack(frame)):
        ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread.ident or 0), ctypes.py_object(SystemExit))


class Job:
    """A piece of work, and how far it has got. The work must write no file, since it can be ended at any line."""

    def __init__(self, title: str, work: Callable[[Progress], Any]) -> None:
        self.id = secrets.token_hex(8)
        self.title = title
        self.is_cancelled = False
        self.over = Event()
        self.done = self.total = 0
        self._work = work
        self._asked = time.monotonic()
        self._has_begun = False
        self._result: Any = None
        self._error: Exception | None = None

    @property
    def taken(self) -> str:
        """Tell the time so far, and whether it has begun."""
        seconds = round(time.monotonic() - self._asked)
        return f"{seconds} s" if self._has_begun else f"{seconds} s, waiting for earlier work"

    def _progress(self, done: int, total: int) -> None:
        self.done, self.total = done, total

    def _attempt(self, setting: Setting) -> None:
        try:
            with setting(), suppress(SystemExit):
                self._result = self._work(self._progress)
        except Exception as error:
            self._error = error

    def run(self, setting: Setting) -> None:
        """Do the work on a thread of its own, and end that thread if the job is cancelled."""
        if not self.is_cancelled:
            self._has_begun = True
            thread = Thread(target=self._attempt, args=(setting,), daemon=True)
            thread.start()
            while thread.is_alive():
                if self.is_cancelled:
                    _interrupt(thread)
                thread.join(_PAUSE)
        self.over.set()

    def result(self) -> Any:
        """Return the result of a job that is over, or raise its error. Work that was cut into is never trusted."""
        if self.is_cancelled:
            raise CancelledError
        if self._error:
            raise self._error
        return self._result


class StillRunning(Exception):
    """The `job` has no result yet. The page says so, and asks again."""

    def __init__(self, job: Job) -> None:
        self.job = job


class Worker:
    """Runs each job inside `setting`, and keeps the latest results."""

    def __init__(self, setting: Setting) -> None:
        self._jobs: dict[Hashable, Job] = {}  # the one last asked for comes last
        self._queue: SimpleQueue[Job] = SimpleQueue()
        self._lock = RLock()
        Thread(target=self._run, args=(setting,), daemon=True).start()  # so that Ctrl+C does not wait for a long job

    def _run(self, setting: Setting) -> None:
        while True:
            self._queue.get().run(setting)

    def unfinished(self) -> dict[str, Job]:
        """Return the jobs that are running or waiting, and are still wanted, by their ids."""
        with self._lock:
            return {job.id: job for job in self._jobs.values() if not (job.over.is_set() or job.is_cancelled)}

    def _queued(self, title: str, work: Callable[[Progress], Any]) -> Job:
        if len(self.unfinished()) >= MOST_JOBS:
            raise InputError(f"{MOST_JOBS} jobs are under way, which is the limit. Wait, or cancel some under “Files”.")
        job = Job(title, work)
        self._queue.put(job)
        return job

    def _job(self, key: Hashable, title: str, work: Callable[[Progress], Any]) -> Job:
        with self._lock:
            job = self._jobs.pop(key, None) or self._queued(title, work)
            if job.is_cancelled:  # it is told once, and the next request starts afresh
                raise CancelledError
            finished = [other for other, one in self._jobs.items() if one.over.is_set()]
            for old in finished[:-_KEPT]:
                del self._jobs[old]
            self._jobs[key] = job
        return job

    def result(
        self, key: Hashable, title: str, work: Callable[[Progress], Result], patience: float = PATIENCE
    ) -> Result:
        """Return the result of `work`, or raise its error or `StillRunning`. The `key` holds all that it depends on."""
        job = self._job(key, title, work)
        if not job.over.wait(patience):
            raise StillRunning(job)
        result: Result = job.result()
        return result
