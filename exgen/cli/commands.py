"""The commands and their arguments."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from exgen.api import authoring, catalogue, demonstration, generating, solving
from exgen.cli import output
from exgen.cli.arguments import SetFolder
from exgen.cli.exporting import export
from exgen.cli.grading import grade
from exgen.cli.progress import progress_bar

app = typer.Typer(
    help="Personal statically indeterminate problems for every student: sheets, quizzes and grades. Try `exgen demo`.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

AsJson = Annotated[bool, Option("--json", help="Print JSON.")]


@app.command()
def demo(out: Annotated[Path, Option(metavar="DIR", help="Where to write.")] = Path("exgen-demo")) -> None:
    """Run the whole path for an example class."""
    with progress_bar() as progress:
        result = demonstration.demo(out, progress=progress)
    output.warn(result.generated.warnings)
    output.demonstrated(result)


@app.command("list")
def list_builtins(as_json: AsJson = False) -> None:
    """List the built-in templates and banks."""
    listed = catalogue.catalogue()
    if as_json:
        print(json.dumps(asdict(listed), indent=2))
    else:
        output.catalogue(listed)


@app.command()
def solve(
    file: Annotated[Path, Argument(help="A structure file, or a template's file or name.")],
    as_json: AsJson = False,
    exact: Annotated[bool, Option("--exact", help="Also give closed forms.")] = False,
    steps: Annotated[bool, Option("--steps", help="Work it through, step by step.")] = False,
    figure: Annotated[Path | None, Option(metavar="F.svg", help="Also draw the structure.")] = None,
) -> None:
    """Solve one structure."""
    solution = solving.solve(file, exact=exact, steps=steps, figure=figure)
    output.warn(solution.warnings)
    if as_json:
        extras = {key: value for key in ("givens", "exact", "steps") if (value := getattr(solution, key))}
        print(json.dumps({"degree": solution.degree, "results": solution.results, **extras}, indent=2))
    else:
        output.solved(solution)


@app.command()
def generate(
    bank: Annotated[Path, Argument(help="A built-in name, a bank or template file, or an existing set.")],
    out: Annotated[Path, Option(metavar="SET", help="The folder to make or extend.")],
    roster: Annotated[
        Path | None, Option(metavar="FILE", help="A class list with an id, login or email column.")
    ] = None,
    variants: Annotated[int | None, Option(metavar="N", help="Number N students instead.")] = None,
    seed: Annotated[str | None, Option(metavar="S", help="Makes the draw repeatable. Keep it secret.")] = None,
    no_sheets: Annotated[bool, Option("--no-sheets", help="Write no PDFs.")] = False,
    allow_repeats: Annotated[bool, Option("--allow-repeats", help="Share variants if there are too few.")] = False,
    layout: Annotated[
        Path | None, Option(metavar="FILE", help="Your own, from `exgen new NAME --from layout`.")
    ] = None,
    jobs: Annotated[
        int | None, Option(metavar="N", help="PDFs to make at a time. By default, one for each core.")
    ] = None,
) -> None:
    """Make a set of homework, or add students to one."""
    with progress_bar() as progress:
        result = generating.generate(
            bank,
            out=out,
            roster=roster,
            variants=variants,
            seed=seed,
            sheets=not no_sheets,
            allow_repeats=allow_repeats,
            layout=layout,
            jobs=jobs,
            progress=progress,
        )
    output.warn(result.warnings)
    output.generated(result, sheets=not no_sheets)


@app.command()
def show(folder: SetFolder, variant: Annotated[str, Argument(help="Its id, as on the sheet.")]) -> None:
    """Print a variant as a structure file."""
    print(solving.show(folder, variant), end="")


app.command()(export)
app.command()(grade)


@app.command()
def new(
    name: Annotated[Path, Argument(help="Writes NAME.toml.")],
    based_on: Annotated[
        str | None, Option("--from", metavar="BUILTIN", help="Copy this template or bank, or the PDFs' layout.")
    ] = None,
) -> None:
    """Start a template of your own."""
    path = authoring.new(name, based_on=based_on)
    if based_on == "layout":
        print(f"Wrote {path}. Edit it, then add `--layout {path}` to `exgen generate`.")
    else:
        print(f"Wrote {path}. Edit it, then run `exgen preview {path}` and `exgen check {path}`.")


@app.command()
def check(
    files: Annotated[list[Path], Argument(metavar="FILE...", help="Templates or banks, by file or name.")],
) -> None:
    """Stress-test templates on thousands of variants."""
    with progress_bar() as progress:
        reports = authoring.check(*files, progress=progress)
    output.checked(reports)
    if not all(report.passed for report in reports):
        raise typer.Exit(1)


@app.command()
def preview(
    file: Annotated[Path, Argument(help="A template or bank, by file or name.")],
    out: Annotated[Path | None, Option(metavar="PAGE.html", help="By default NAME-preview.html.")] = None,
) -> None:
    """Write a gallery page of variants and keys."""
    print(f"Open {authoring.preview(file, out=out)} in a browser.")


@app.command()
def schema(kind: Annotated[str, Argument(help="template or bank")]) -> None:
    """Print a JSON Schema for your editor."""
    print(json.dumps(authoring.schema(kind), indent=1))
