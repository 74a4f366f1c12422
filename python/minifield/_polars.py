"""The library has a polars of its own, which reads the same environment as the caller's."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

THREAD_COUNTS = ("POLARS_MAX_THREADS", "POLARS_ASYNC_THREAD_COUNT", "POLARS_MAX_BLOCKING_THREAD_COUNT")


@contextmanager
def usable_thread_counts() -> Iterator[None]:
    """Hides any count that polars could not start with, such as 0. Otherwise the environment is not touched."""
    given = {name: os.environ[name] for name in THREAD_COUNTS if name in os.environ}
    unusable = {name: count for name, count in given.items() if not (count.isdecimal() and int(count) > 0)}
    for name in unusable:
        os.environ.pop(name, None)
    try:
        yield
    finally:
        os.environ.update(unusable)
