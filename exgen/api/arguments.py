"""The kinds of argument that several verbs take."""

import os
from collections.abc import Callable, Iterable, Iterator
from itertools import count
from typing import TypeVar

T = TypeVar("T")
AnyPath = str | os.PathLike[str]
# Called with the name of the stage, the steps done and the steps in all.
Progress = Callable[[str, int, int], None]


def stepper(progress: Progress | None, stage: str, total: int) -> Callable[[], None]:
    """A function to call after each step of a stage."""
    report = progress or (lambda *_: None)
    done = count(1)
    report(stage, 0, total)
    return lambda: report(stage, next(done), total)


def tracked(items: Iterable[T], progress: Progress | None, stage: str, total: int) -> Iterator[T]:
    advance = stepper(progress, stage, total)
    for item in items:
        yield item
        advance()
