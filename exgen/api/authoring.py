"""new, check, preview and schema."""

from importlib.resources import files
from pathlib import Path
from typing import Any

from exgen.api.arguments import AnyPath, Progress, stepper
from exgen.authoring.checking import Report, check_template
from exgen.authoring.gallery import gallery
from exgen.authoring.survey import Survey
from exgen.documents.sheets import DEFAULT_LAYOUT
from exgen.errors import ExgenError, suggest
from exgen.files.library import builtins
from exgen.files.staging import refuse_overwrite, write_file
from exgen.homework.bank import BankFile, read_bank
from exgen.problems.candidates import Examiner
from exgen.problems.schema import TemplateFile


def new(name: AnyPath, *, based_on: str | None = None) -> Path:
    """Write NAME.toml: a commented template, or a copy of a built-in template or bank. From "layout", NAME.typ."""
    library = builtins("templates") | builtins("banks") | {"layout": DEFAULT_LAYOUT}
    if based_on is not None and based_on not in library:
        raise ExgenError(f'"{based_on}" is not a built-in name', suggest(based_on, library), place="--from")
    source = files("exgen.authoring") / "starter.toml" if based_on is None else library[based_on]
    suffix = Path(source.name).suffix
    path = Path(name) if Path(name).suffix == suffix else Path(f"{name}{suffix}")
    if path.exists():
        raise ExgenError("this file exists already", "Choose another name.", file=path)
    write_file(path, source.read_bytes())
    return path


def check(*names: AnyPath, progress: Progress | None = None) -> list[Report]:
    """Stress-test templates, and each problem of banks."""
    banks = [(name, read_bank(Path(name))) for name in names]
    advance = stepper(progress, "Checking", sum(len(bank.problems) for _, bank in banks))
    reports = []
    for name, bank in banks:
        for problem in bank.problems:
            title = str(name) if problem.name == Path(name).stem else f"{name}: {problem.name}"
            reports.append(
                check_template(title, Survey.of(Examiner(problem.template, bank.settings.tolerance)), bank.settings)
            )
            advance()
    return reports


def preview(file: AnyPath, *, out: AnyPath | None = None) -> Path:
    """Write a page of variants with their figures, keys and histograms. It needs no network."""
    bank = read_bank(Path(file))
    path = Path(f"{Path(file).stem}-preview.html" if out is None else out)
    refuse_overwrite(path, Path(file))
    surveys = [(p.name, Survey.of(Examiner(p.template, bank.settings.tolerance))) for p in bank.problems]
    write_file(path, gallery(bank.settings, surveys))
    return path


def schema(kind: str) -> dict[str, Any]:
    """The JSON Schema of a "template" or a "bank" file, for an editor's completion."""
    models: dict[str, type[TemplateFile | BankFile]] = {"template": TemplateFile, "bank": BankFile}
    if kind not in models:
        raise ExgenError(f'there is no schema for "{kind}"', suggest(kind, models))
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **models[kind].model_json_schema()}
