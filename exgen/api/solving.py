"""solve and show."""

from dataclasses import dataclass, field
from pathlib import Path

from exgen.api.arguments import AnyPath
from exgen.documents.description import describe_figure
from exgen.documents.solution import build_solution
from exgen.documents.solution_text import solution_text
from exgen.errors import located
from exgen.figures.problem import draw_problem
from exgen.figures.svg import to_svg
from exgen.files.library import find
from exgen.files.staging import refuse_overwrite, write_file
from exgen.homework.bank import Settings
from exgen.homework.batches import stored_bank
from exgen.homework.issuing import make_variant
from exgen.homework.stored import read_set, restore, set_file
from exgen.mechanics.results import result_names
from exgen.problems.asks import DEGREE, result_kinds
from exgen.problems.batch import Batch
from exgen.problems.candidates import Examiner
from exgen.problems.filled import structure_file
from exgen.problems.key import DEFAULT_TOLERANCE
from exgen.problems.template import Template
from exgen.units.dimensions import Dimension
from exgen.units.quantity import Quantity, plain
from exgen.units.vocabulary import default_unit


@dataclass(frozen=True)
class Solved:
    """`results` and the closed forms in `exact` are in SI base units; `printed` has the results in everyday ones.

    For a template with random parameters, `givens` holds the example that was solved. `steps` is the worked
    solution as text.
    """

    degree: int
    results: dict[str, float]
    printed: dict[str, str]
    givens: dict[str, str]
    contacts: str
    warnings: tuple[str, ...]
    exact: dict[str, str] = field(default_factory=dict)
    steps: str = ""


def solve(file: AnyPath, *, exact: bool = False, steps: bool = False, figure: AnyPath | None = None) -> Solved:
    """Solve a structure file or a built-in template, and draw it as SVG if `figure` names a file."""
    template = Template.read(find(Path(file), "templates"))
    examiner = Examiner(template, DEFAULT_TOLERANCE)
    candidate = examiner.example()
    instance = examiner.instance(candidate)
    structure, givens = instance.layout.structure, template.givens(instance.chosen)
    batch = Batch.single(template.parameters, instance.layout, givens)
    results = {name: float(value[0]) for name, value in batch.named.items() if name != DEGREE}
    forms = {}
    if exact:
        from exgen.problems.formulas import ExactVariant, in_time

        with located(file=template.origin), in_time(90):
            forms = ExactVariant(batch, givens, symbolic=True).closed_forms()
    if figure is not None:
        refuse_overwrite(Path(figure), Path(template.origin))
        write_file(
            Path(figure),
            to_svg(draw_problem(structure, givens, hints=template.figure), describe_figure(structure, givens, ".")),
        )
    return Solved(
        degree=int(batch.solution.degree[0]),
        results=results,
        printed={
            name: str(Quantity.from_si(results[name], default_unit(kind, template.customary), 6))
            for name, kind in result_kinds(structure, template.parameters.unknown).items()
            if name in results and isinstance(kind, Dimension)
        },
        givens={
            name: str(getattr(instance.chosen[name], "text", instance.chosen[name]))
            for name in template.parameters.grids
        },
        contacts=candidate.outcome,
        warnings=tuple(dict.fromkeys([*examiner.warnings(), *candidate.objections])),
        exact=forms,
        steps=solution_text(build_solution(template, make_variant("", examiner, candidate, 1, 1), Settings()))
        if steps
        else "",
    )


def show(folder: AnyPath, variant: str) -> str:
    """One variant of a set as the text of a structure file, with its key under [expect]."""
    stored, path = read_set(Path(folder)), set_file(Path(folder))
    with located(file=path):
        index, found = stored.find_variant(variant)
    template = stored_bank(stored, path).problems[index].template
    layout, givens = restore(template, found)
    known = {*result_names(layout.structure), DEGREE}
    expect = {
        part.quantity: f"{plain(part.value)} {part.unit}".strip() for part in found.parts if part.quantity in known
    }
    head = {"title": template.file.title, "note": f"Variant {found.id} of problem {index + 1}", "ask": [*expect]}
    return structure_file(layout.structure, givens, {key: value for key, value in head.items() if value}, expect)
