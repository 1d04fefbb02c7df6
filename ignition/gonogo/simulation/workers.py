"""Tasks run in order on threads or on any executor. Tasks never depend on the workers, so neither do results."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from itertools import count
from typing import TypeVar

from ignition.common.numerics.arrays import whole
from ignition.common.numerics.progress import Progress

Task = TypeVar("Task")
Result = TypeVar("Result")

Workers = int | Executor | None

_IN_FLIGHT = 64


def counter(progress: Progress, total: int) -> Callable[[], None]:
    """A function to call after each of `total` pieces of work."""
    done = count(1)
    return lambda: progress(next(done), total)


def in_order(function: Callable[[Task], Result], tasks: Iterable[Task], workers: Workers) -> Iterator[Result]:
    """`map` with few tasks under way at once. `workers` is a thread count, an executor, or None for every core."""
    if not isinstance(workers, Executor):
        threads = min(os.cpu_count() or 1, 8) if workers is None else whole("workers", workers, 1, 1024)
        if threads == 1:
            yield from map(function, tasks)
            return
        with ThreadPoolExecutor(threads) as pool:
            yield from in_order(function, tasks, pool)
        return
    pending: deque[Future[Result]] = deque()
    try:
        for task in tasks:
            pending.append(workers.submit(function, task))
            if len(pending) >= _IN_FLIGHT:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()
