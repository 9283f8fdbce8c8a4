"""export."""

from dataclasses import dataclass
from pathlib import Path

from exgen.api.arguments import AnyPath, Progress, tracked
from exgen.documents.question import all_questions
from exgen.errors import ExgenError, suggest
from exgen.exporters import EXPORTERS
from exgen.files.staging import refuse_overwrite, write_file
from exgen.homework.listings import issued_paths
from exgen.homework.stored import read_set, set_file


@dataclass(frozen=True)
class Exported:
    """`steps` say how to import the file, and `warnings` what its format could not keep."""

    path: Path
    questions: int
    steps: tuple[str, ...]
    warnings: tuple[str, ...]


def export(folder: AnyPath, *, to: str, out: AnyPath, progress: Progress | None = None) -> Exported:
    """Write every variant of a set in an LMS's format."""
    if to not in EXPORTERS:
        raise ExgenError(f'exgen cannot export to "{to}"', suggest(to, EXPORTERS), place="--to")
    stored, origin = read_set(Path(folder)), set_file(Path(folder))
    path = Path(out) / EXPORTERS[to].default_name if Path(out).is_dir() else Path(out)
    refuse_overwrite(path, *issued_paths(origin.parent))
    total = sum(len(problem.variants) for problem in stored.problems)
    questions = all_questions(stored, [problem.template for problem in stored.bank(origin).problems])
    package = EXPORTERS[to].write(stored, tracked(questions, progress, "Writing questions", total))
    write_file(path, package.content)
    return Exported(path, total, package.steps, package.losses)
