"""The folder of marks from one run to the next: the teacher's overrides stay, and what is out of date goes."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from pydantic import BaseModel, ConfigDict, ValidationError

from exgen.errors import ExgenError, counted, file_access, listing
from exgen.files.staging import put, staged
from exgen.files.text import read_bytes
from exgen.grading.feedback import FEEDBACK
from exgen.grading.overrides import NO_OVERRIDES, OVERRIDES_FILE, has_rows

LAST_RUN = "last-run.json"


class LastRun(BaseModel):
    """`overrides` is their file, from the folder. `overridden` has the answer under each, by "student part".

    `options` are those that changed the marking rules, as they are typed.
    """

    model_config = ConfigDict(frozen=True, defer_build=True)

    tag: str = ""
    written: tuple[str, ...] = ()
    overrides: str = OVERRIDES_FILE
    overridden: dict[str, str] = {}
    options: dict[str, str] = {}


def read_last_run(out: Path) -> LastRun:
    path = out / LAST_RUN
    if not path.is_file():
        return LastRun()
    try:
        return LastRun.model_validate_json(read_bytes(path, most_megabytes=100))
    except ValidationError as error:
        raise ExgenError(
            "the record of the last run is damaged", f"Delete it and the folder {FEEDBACK}, and grade again.", file=path
        ) from error


def overrides_file(out: Path, named: Path | None, last: LastRun, tag: str) -> Path:
    """The one named, else the one that the last run used. It need not exist yet if it is the folder's own."""
    own = out / OVERRIDES_FILE
    if named is None and last.tag not in ("", tag):
        if last.overridden or (own.is_file() and has_rows(own)):
            raise ExgenError("this folder holds another set's marks and overrides", "Choose another --out.", file=out)
        return own
    path = named or Path(os.path.normpath(out.resolve() / last.overrides))
    if path.resolve() == own.resolve():
        return own
    if named is None and not path.is_file():
        raise ExgenError(
            "the last run took its overrides from this file, which is gone",
            f"Put it back, or say where they are now with --overrides. For none: --overrides {own}",
            file=path,
        )
    if own.is_file() and has_rows(own):
        raise ExgenError(f"there are overrides both here and in {path}", "Move them all into one file.", file=own)
    return path


def from_folder(out: Path, path: Path) -> str:
    try:
        return Path(os.path.relpath(path.resolve(), out.resolve())).as_posix()
    except ValueError:
        # On Windows there is no way from one drive to another.
        return path.resolve().as_posix()


def regrading_warnings(last: LastRun, now: LastRun) -> list[str]:
    warnings = []
    if last.tag == now.tag and (left_out := [key for key in last.options if key not in now.options]):
        typed = " ".join(f"{key} {last.options[key]}" for key in left_out)
        warnings.append(f"the last run had {typed} and this one does not, so marks may have changed")
    if dropped := [key for key in last.overridden if key not in now.overridden and last.tag == now.tag]:
        warnings.append(
            f"the last run had {counted(len(dropped), 'override')} that this one lacks: {listing(dropped, 30)}"
        )
    if changed := [key for key, answer in now.overridden.items() if last.overridden.get(key, answer) != answer]:
        warnings.append(f"the answer has changed, but your override still counts: {listing(changed, 30)}")
    return warnings


def stale_files(out: Path, last: LastRun, names: Iterable[str], inputs: Sequence[Path]) -> list[Path]:
    """What the last run wrote and this one does not. The record may have been edited, so it only picks among files."""
    gone = set(last.written) - set(names)
    found = (*out.glob("gradebook-filled.*"), *(out / FEEDBACK).glob("*.html")) if gone else ()
    kept = {path.resolve() for path in inputs}
    return [path for path in found if path.relative_to(out).as_posix() in gone and path.resolve() not in kept]


def write_marks(
    out: Path, files: Mapping[str, bytes], pages: Iterable[tuple[str, bytes]], stale: Sequence[Path]
) -> None:
    with staged(out) as stage:
        put(stage, files)
        if not (out / OVERRIDES_FILE).exists():
            put(stage, {OVERRIDES_FILE: NO_OVERRIDES})
        (stage / FEEDBACK).mkdir()
        # Pages can be made again, so a thousand of them are not each waited for until they reach the disk.
        for name, content in pages:
            (stage / name).write_bytes(content)
        # Before the new ones move in: where case does not count, an old name may be a new file's too.
        for path in stale:
            with file_access(path):
                path.unlink()
