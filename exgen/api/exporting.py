"""export."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from exgen.api.arguments import AnyPath, Progress, tracked
from exgen.errors import ExgenError, listing, suggest
from exgen.exporters import EXPORTERS
from exgen.exporters.placing import place_files, place_folder
from exgen.exporters.quiz import Format, Options, Package, Piece, batches, rendered
from exgen.files.staging import refuse_overwrite
from exgen.homework.batches import stored_bank
from exgen.homework.listings import issued_paths
from exgen.homework.stored import read_set, set_file


@dataclass(frozen=True)
class Exported:
    """`path` is the file, the first of its parts, or the folder; `files` are all that were written.

    `steps` say how to import them, and `warnings` what their format could not keep.
    """

    path: Path
    questions: int
    steps: tuple[str, ...]
    warnings: tuple[str, ...]
    files: tuple[Path, ...] = ()


def export(
    folder: AnyPath,
    *,
    to: str,
    out: AnyPath,
    max_size: int | str | None = None,
    numerical: bool = False,
    solutions: bool = True,
    practice: bool = False,
    progress: Progress | None = None,
) -> Exported:
    """Write every variant of a set in an LMS's format. `max_size` is in bytes, or a text such as "2 MB"."""
    options = Options(None if max_size is None else _bytes(max_size), numerical, solutions, practice)
    chosen = _format(to, options)
    stored, origin = read_set(Path(folder)), set_file(Path(folder))
    path = Path(out) / chosen.default_name if Path(out).is_dir() else Path(out)
    issued = issued_paths(origin.parent)
    refuse_overwrite(path, *issued)
    total = sum(len(problem.variants) for problem in stored.problems)
    templates = [problem.template for problem in stored_bank(stored, origin).problems]
    losses: dict[str, None] = {}

    def pieces() -> Iterator[Piece]:
        for batch in batches(stored, templates, options):
            for piece in rendered(chosen, batch):
                losses.update(dict.fromkeys(piece.losses))
                yield piece

    def write(target: Path) -> Package:
        counted = tracked(pieces(), progress, "Writing questions", total)
        return chosen.exporter.assemble(stored, counted, options, target)

    placed = place_files(path, write) if chosen.default_name else place_folder(path, write, issued)
    warnings = (*placed.package.losses, *losses, *placed.warnings)
    return Exported(
        placed.files[0] if chosen.default_name else path, total, placed.package.steps, warnings, placed.files
    )


def _format(to: str, options: Options) -> Format:
    if to not in EXPORTERS:
        raise ExgenError(f'exgen cannot export to "{to}"', suggest(to, EXPORTERS), place="--to")
    for flag in options.flags:
        if flag not in EXPORTERS[to].flags:
            fitting = listing((name for name, known in EXPORTERS.items() if flag in known.flags), len(EXPORTERS))
            raise ExgenError(f"this does not apply to {to}", f"Leave it out. It is for: {fitting}.", place=flag)
    return EXPORTERS[to]


def _bytes(size: int | str) -> int:
    """A megabyte is taken as a million bytes, the smaller of its two meanings."""
    match = re.fullmatch(r"([0-9]{1,15}(?:\.[0-9]{1,6})?) ?(?:([kmg])i?)?b?", str(size).strip().lower())
    if match is None:
        raise ExgenError(
            f'"{size}" is not a size', "Write it as the upload form does, such as 2MB.", place="--max-size"
        )
    return int(Decimal(match[1]) * {None: 1, "k": 10**3, "m": 10**6, "g": 10**9}[match[2]])
