"""A limit on the time that a piece of pure Python may take."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

from exgen.errors import ExgenError


class _Overdue(BaseException):
    """Not an Exception, which the interrupted library might catch."""


@contextmanager
def deadline(seconds: float, error: ExgenError) -> Iterator[None]:
    """The clock is read as functions are called: an alarm signal would serve neither Windows nor other threads."""
    end, calls, earlier = time.thread_time() + seconds, count(), sys.gettrace()

    def on_call(*_: object) -> None:
        if not next(calls) % 4096 and time.thread_time() > end:
            raise _Overdue

    sys.settrace(on_call)
    try:
        yield
    except _Overdue:
        raise error from None
    finally:
        sys.settrace(earlier)
