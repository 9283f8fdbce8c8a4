"""A limit on the time that a piece of pure Python may take."""

import ctypes
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from exgen.errors import ExgenError


class _Overdue(BaseException):
    """Not an Exception, which the interrupted library might catch."""


@contextmanager
def deadline(seconds: float, error: ExgenError) -> Iterator[None]:
    """A timer raises in this thread. An alarm signal would serve neither Windows nor other threads."""
    thread = ctypes.c_ulong(threading.get_ident())
    timer = threading.Timer(seconds, ctypes.pythonapi.PyThreadState_SetAsyncExc, (thread, ctypes.py_object(_Overdue)))
    try:
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()
    except _Overdue:
        raise error from None
