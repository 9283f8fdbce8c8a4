"""The whole derivation, in the order in which it is taught. It ends on the key, or it is not given at all."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from exgen.derivation import contact, deformation, statics
from exgen.derivation.allowable import allowable, limits
from exgen.derivation.case import Case, Underivable
from exgen.derivation.checks import checks
from exgen.derivation.frame import Frame
from exgen.derivation.material import material
from exgen.derivation.outcome import needed, results
from exgen.derivation.precision import Asked, answer_values, digits_for
from exgen.derivation.steps import Block, Derivation, ForceDiagram, Section, Sketch, remark
from exgen.derivation.writer import Writer
from exgen.expressions.evaluation import evaluate
from exgen.expressions.givens import Givens
from exgen.expressions.tree import Expression, names_in
from exgen.mechanics.results import result_names
from exgen.mechanics.results import results as named_results
from exgen.mechanics.solver import solve
from exgen.mechanics.structure import Structure
from exgen.units.dimensions import FORCE

# Past this many members or nodes nobody works by hand.
LARGEST = 40


def derive(structure: Structure[Expression], givens: Givens, asked: Sequence[Asked]) -> Derivation | None:
    """None for a structure that is too large, or too near a mechanism, to be worked by hand."""
    if max(len(structure.members), len(structure.nodes)) > LARGEST:
        return None
    frame = Frame(structure, givens)
    # Only contacts, and free motions that are asked about, need the numeric solver.
    case = None if structure.contacts else _agreeing(frame, frozenset(), {}, asked)
    case = case or _agreeing(frame, *_settled(frame), asked)
    return _written(case, asked) if case else None


def _settled(frame: Frame) -> tuple[frozenset[str], dict[str, float]]:
    """Which contacts carry nothing, and where the structure comes to rest."""
    numeric = frame.structure.map(lambda value: np.array([frame.givens.value(value)]))
    solution = solve(numeric)
    states = zip(frame.structure.contacts, solution.engaged[0], strict=True)
    resting = {name: float(value[0]) for name, value in named_results(numeric, solution).values.items()}
    return frozenset(contact.key_of(one) for one, engaged in states if not engaged), resting


def _case(frame: Frame, released: frozenset[str], resting: dict[str, float]) -> Case | None:
    try:
        return Case(frame, released, resting)
    except (Underivable, np.linalg.LinAlgError):
        return None


def _agreeing(frame: Frame, released: frozenset[str], resting: dict[str, float], asked: Sequence[Asked]) -> Case | None:
    case = _case(frame, released, resting)
    if case is None or not case.stands or not all(test.holds(case) for test in contact.tests(case)):
        return None
    for ask in asked:
        # The key has six digits.
        slack = 0.01 * ask.half_width + 6e-6 * abs(ask.key)
        if not abs(evaluate(ask.expression, answer_values(case, ask)) - ask.key) <= slack:
            return None
    largest = min((limit.load for limit in limits(case)), default=0)
    return case if not case.load or abs(largest / case.value(case.load) - 1) < 1e-6 else None


def _written(case: Case, asked: Sequence[Asked]) -> Derivation:
    structure = case.frame.structure
    wanted = (name for name in names_in(*(ask.expression for ask in asked)) if "." in name and name[:8] != "largest.")
    shown = needed(case, [*case.elongations, *case.motion.parameters, *wanted, *contact.measured(contact.tests(case))])
    found = limits(case)
    governing = min(found, key=lambda limit: limit.load).growing if found else {}
    writer = Writer(case.frame, (ask.unit for ask in asked), digits_for(case, shown, asked, governing))
    values = {name: case.value(name) for name in result_names(structure) if not name.startswith(("R", "stress"))}
    released = tuple(one.name for one in structure.contacts if contact.key_of(one) in case.released)
    opening, preface = _opening(case, asked)
    chapters: dict[str, Iterable[Block]] = {
        "degree": (*preface, *statics.degree(case)),
        "displacements": deformation.displacements(case, writer, Sketch(values, released)),
        "compatibility": deformation.compatibility(case, writer),
        "equilibrium": statics.equilibrium(case, writer),
        "material": material(case, writer),
        "system": statics.system(case, writer),
        "allowable": allowable(case, writer, found) if found else (),
        "results": results(case, writer, shown, asked, ForceDiagram(values, writer.units[FORCE])),
        "checks": checks(case, writer),
    }
    sections = (Section(key, tuple(blocks), case.released, writer.digits) for key, blocks in chapters.items())
    return Derivation((*opening, *(section for section in sections if section.blocks)))


def _opening(case: Case, asked: Sequence[Asked]) -> tuple[list[Section], list[Block]]:
    """The first assumption worked through, if it fails; and the words that bring in the one that holds."""
    frame = case.frame
    if not frame.structure.contacts:
        return [], []
    guess, states = contact.first_guess(frame), contact.assumption(frame, case.released)
    tried = _case(frame, guess, {}) if guess != case.released and not case.load else None
    if tried and not tried.stands:
        return [], [
            remark("cannot_stand", states=contact.assumption(frame, guess)),
            remark("assume_instead", states=states),
        ]
    if not tried or all(test.holds(tried) for test in contact.tests(tried)):
        return [], [remark("assume", states=states)]
    digits = digits_for(tried, needed(tried, contact.measured(contact.tests(tried))), (), {})
    blocks: Iterator[Block] = contact.trial(tried, Writer(frame, (ask.unit for ask in asked), digits))
    return [Section("trial", tuple(blocks), guess, digits)], [remark("assume_instead", states=states)]
