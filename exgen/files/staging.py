"""Writes that leave either the old content or the new, never a part."""

import os
import secrets
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from exgen.errors import ExgenError, file_access

_SCRATCH = ".exgen-unfinished-"


@contextmanager
def staged(folder: Path, first: Sequence[str] = (), *, new: bool = False) -> Iterator[Path]:
    """A scratch folder whose files move into `folder` if the block succeeds.

    A new folder appears in one rename; with `new`, nothing else will do. Into an existing one the files `first` move
    in that order before the others.
    """
    with file_access(folder):
        fresh = new or not folder.exists()
        if folder.exists() and not folder.is_dir():
            raise ExgenError("this is a file, but a folder is needed", "Choose another name.", file=folder)
        with _scratch(folder.absolute().parent if fresh else folder) as stage:
            yield stage
            if not fresh:
                _move_in(stage, folder, first)
                return
            try:
                stage.rename(folder)
            except OSError as error:
                if folder.exists():
                    raise ExgenError("another program has just made this folder", "Run again.", file=folder) from error
                raise


@contextmanager
def _scratch(parent: Path) -> Iterator[Path]:
    """The system lifts its lock however the process ends, which tells a killed run's folder from a live one's."""
    parent.mkdir(parents=True, exist_ok=True)
    sweep(parent)
    stage = parent / f"{_SCRATCH}{secrets.token_hex(6)}"
    lock = FileLock(stage.with_name(f"{stage.name}.lock"))
    try:
        # Some network drives have no locks. There a killed run's folder stays.
        with suppress(NotImplementedError, Timeout):
            lock.acquire(timeout=0)
        stage.mkdir()
        yield stage
    finally:
        _clear(stage, lock)


def sweep(parent: Path) -> None:
    """Remove what killed runs have left."""
    for stage in parent.glob(_SCRATCH + "[0-9a-f]" * 12):
        with suppress(OSError, NotImplementedError):
            lock = FileLock(stage.with_name(f"{stage.name}.lock"))
            lock.acquire(timeout=0)
            _clear(stage, lock)


def _clear(stage: Path, lock: FileLock) -> None:
    shutil.rmtree(stage, ignore_errors=True)
    lock.release()
    with suppress(OSError):
        Path(lock.lock_file).unlink()


def _move_in(stage: Path, folder: Path, first: Sequence[str]) -> None:
    ranks = {stage / name: rank for rank, name in enumerate(first)}
    files = sorted((path for path in stage.rglob("*") if path.is_file()), key=lambda path: ranks.get(path, len(first)))
    moves = [(path, folder / path.relative_to(stage)) for path in files]
    for _, target in moves:
        with file_access(target):
            target.parent.mkdir(parents=True, exist_ok=True)
            if target.exists():
                # Windows locks a file that is open in a spreadsheet: find out before anything has moved.
                target.open("ab").close()
    for path, target in moves:
        with file_access(target):
            path.replace(target)


def put(folder: Path, files: Mapping[str, bytes]) -> None:
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("wb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())


def write_file(path: Path, content: bytes) -> None:
    if path.is_dir():
        raise ExgenError("this is a folder, not a file", "Give the name of a file to write.", file=path)
    with staged(path.parent) as stage:
        put(stage, {path.name: content})


def refuse_overwrite(target: Path, *precious: Path) -> None:
    """An output may not replace one of these files, nor land in one of these folders."""
    for path in precious:
        if target.resolve().is_relative_to(path.resolve()):
            raise ExgenError(f"writing here would change {path}", "Choose another name for the output.", file=target)
