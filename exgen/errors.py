"""What a user is told when their input cannot be used."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from os import PathLike


class ExgenError(Exception):
    """Bad input: the file, the place in it, the cause and the fix."""

    def __init__(self, cause: str, fix: str = "", *, file: str | PathLike[str] = "", place: str = "") -> None:
        super().__init__(cause)
        self.cause = cause
        self.fix = fix
        self.file = str(file)
        self.place = place

    def __str__(self) -> str:
        message = ": ".join(part for part in (self.file, self.place, self.cause) if part)
        return f"{message}\n  Fix: {self.fix}" if self.fix else message


@contextmanager
def located(*, file: str | PathLike[str] = "", place: str = "") -> Iterator[None]:
    """Give errors from the block a file and a place, unless they already know better."""
    try:
        yield
    except ExgenError as error:
        if not error.file:
            error.place = error.place or place
            error.file = str(file)
        raise


@contextmanager
def file_access(path: str | PathLike[str]) -> Iterator[None]:
    """Put the operating system's refusals into the user's words."""
    try:
        yield
    except FileNotFoundError as error:
        raise ExgenError("there is no such file", "Check the spelling and the folder.", file=path) from error
    except IsADirectoryError as error:
        raise ExgenError("this is a folder, not a file", "Give the name of a file.", file=path) from error
    except OSError as error:
        raise ExgenError(
            f"cannot be read or written ({error.strerror or error})",
            "Check the path, its permissions and the free space, and close any program that has it open.",
            file=path,
        ) from error


def suggest(wrong: str, known: Iterable[str]) -> str:
    """The fix for a name that is not among the known ones."""
    names = list(known)
    if not names:
        return "Define it first."
    close = [name for name in names if name.casefold() == wrong.casefold()] or get_close_matches(wrong, names, n=1)
    return f'Did you mean "{close[0]}"?' if close else f"Use one of: {listing(names, 24)}."


def listing(items: Iterable[str], most: int = 8) -> str:
    names = list(items)
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")
