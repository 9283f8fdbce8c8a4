"""Writes that leave either the old content or the new, never a part."""

import os
import secrets
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from exgen.errors import ExgenError, file_access


@contextmanager
def staged(folder: Path, first: str = "") -> Iterator[Path]:
    """A scratch folder whose files move into `folder` if the block succeeds.

    A new folder appears in one rename. Into an existing one the file `first` moves before the others.
    """
    with file_access(folder):
        fresh = not folder.exists()
        if not fresh and not folder.is_dir():
            raise ExgenError("this is a file, but a folder is needed", "Choose another name.", file=folder)
        stage = (folder.absolute().parent if fresh else folder) / f".exgen-unfinished-{secrets.token_hex(4)}"
        stage.mkdir(parents=True)
        try:
            yield stage
            if fresh:
                stage.rename(folder)
            else:
                _move_in(stage, folder, first)
        finally:
            shutil.rmtree(stage, ignore_errors=True)


def _move_in(stage: Path, folder: Path, first: str) -> None:
    files = sorted((path for path in stage.rglob("*") if path.is_file()), key=lambda path: path != stage / first)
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
