"""Putting an export in its place: all of it or none, with nothing stale left and nothing of the teacher's lost."""

import glob
import hashlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from exgen.errors import ExgenError, file_access, listing
from exgen.exporters.quiz import Package
from exgen.files.staging import put, refuse_overwrite, staged

# In an exported folder: a line for each file that exgen wrote there, with its checksum.
RECORD = ".exgen-export"


@dataclass(frozen=True)
class Placed:
    package: Package
    files: tuple[Path, ...]
    warnings: tuple[str, ...]


def part_path(path: Path, number: int | str, count: int | str) -> Path:
    """The name tells a part of this export from one that an earlier export left."""
    return path.with_stem(f"{path.stem}-{number}-of-{count}")


def place_files(path: Path, write: Callable[[Path], Package]) -> Placed:
    """One file, or its parts."""
    if path.is_dir():
        raise ExgenError("this is a folder, not a file", "Give the name of a file to write.", file=path)
    with staged(path.parent) as stage:
        package = write(stage / path.name)
        files = tuple(path.with_name(file.name) for file in sorted(stage.iterdir()))
    parts = path.parent.glob(part_path(Path(glob.escape(path.name)), "[0-9]*", "[0-9]*").name)
    older = sorted(file.name for file in {path, *parts} - set(files) if file.exists())
    warnings = (f"Do not import what an earlier export left: {listing(older)}.",) if older else ()
    return Placed(package, files, warnings)


def place_folder(folder: Path, write: Callable[[Path], Package], precious: Sequence[Path]) -> Placed:
    """Only a file that is still as an earlier export wrote it is replaced or removed."""
    with staged(folder) as stage:
        earlier = _read_record(folder)
        ours = {name for name, checksum in earlier.items() if _checksum(folder / name) == checksum}
        package = write(stage)
        names = sorted(file.relative_to(stage).as_posix() for file in stage.rglob("*") if file.is_file())
        written = {name: _checksum(stage / name) for name in names}
        for name in names:
            refuse_overwrite(folder / name, *precious)
            if name not in ours and _checksum(folder / name) not in ("", written[name]):
                raise ExgenError(
                    "the export would replace this file, which exgen did not write or which was edited since",
                    "Move it away, or export into another folder.",
                    file=folder / name,
                )
        put(stage, {RECORD: "".join(f"{checksum} {name}\n" for name, checksum in written.items()).encode()})
    for name in ours - written.keys():
        _remove(folder, name)
    edited = sorted(name for name in earlier.keys() - written.keys() if (folder / name).exists())
    warnings = (f"Left from an earlier export, because they were edited: {listing(edited)}.",) if edited else ()
    return Placed(package, tuple(folder / name for name in names), warnings)


def _checksum(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest() if file.is_file() else ""


def _read_record(folder: Path) -> dict[str, str]:
    record = folder / RECORD
    lines = record.read_text(encoding="utf-8", errors="replace").splitlines() if record.is_file() else []
    entries = (line.partition(" ") for line in lines if line.isprintable())
    inside = folder.resolve()
    return {name: checksum for checksum, _, name in entries if checksum and inside in (folder / name).resolve().parents}


def _remove(folder: Path, name: str) -> None:
    with file_access(folder / name):
        (folder / name).unlink()
    with suppress(OSError):
        for parent in Path(name).parents[:-1]:
            (folder / parent).rmdir()
