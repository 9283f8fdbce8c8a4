"""The stress test of one template."""

from dataclasses import dataclass

from exgen.authoring.survey import Survey
from exgen.authoring.verification import EXACT_AGREEMENT, exact_deviation, influential, unmet_expectations, unseen
from exgen.documents.question import build_question
from exgen.errors import ExgenError, counted, listing
from exgen.expressions.givens import needed
from exgen.expressions.notation import as_text, notation
from exgen.expressions.tree import names_in
from exgen.homework.bank import Settings
from exgen.homework.issuing import make_variant
from exgen.problems.asks import DEGREE
from exgen.problems.batch import Batch

# With fewer fair draws than this, the ranges do not describe the problem that students get.
LEAST_ACCEPTANCE = 0.02


@dataclass(frozen=True)
class Report:
    """What a check found in one template. It has passed if there are no `failures`."""

    name: str
    findings: tuple[str, ...]
    warnings: tuple[str, ...]
    failures: tuple[str, ...]

    @property
    def passed(self) -> bool:
        return not self.failures


def check_template(name: str, survey: Survey, settings: Settings) -> Report:
    findings, failures = _verify(survey, settings)
    if survey.acceptance < LEAST_ACCEPTANCE:
        failures.append(f"fewer than {LEAST_ACCEPTANCE:.0%} of the draws are fair: change the ranges")
    return Report(name, (*_describe(survey), *findings), tuple(_warnings(survey)), tuple(dict.fromkeys(failures)))


def _describe(survey: Survey) -> list[str]:
    if survey.examiner.template.is_fixed:
        keys = (
            f"{quantity} = {values[0]:.6g} {unit.text}".strip() for (quantity, unit), values in survey.answers.items()
        )
        return ["a fixed problem, the same for every student", *keys]
    about = "" if survey.is_complete else "about "
    return [
        f"{survey.acceptance:.1%} of {counted(len(survey.draws), 'draw')} are accepted",
        *(f"{share:.1%} rejected: {reason}" for reason, share in survey.rejections.items()),
        f"serves {about}{counted(survey.capacity, 'student')} with different givens, "
        f"and at least {survey.apart:,} with answers that do not pass for each other",
        *(f"outcome in {share:.0%}: {outcome}" for outcome, share in survey.outcomes.items()),
        *(
            f"{quantity} from {keys[0]:.4g} to {keys[-1]:.4g} {unit.text}".strip()
            + f", median {keys[len(keys) // 2]:.4g}"
            for (quantity, unit), keys in survey.answers.items()
        ),
    ]


def _warnings(survey: Survey) -> list[str]:
    template = survey.examiner.template
    warnings = survey.examiner.warnings()
    if template.is_fixed or not survey.fair:
        return warnings
    if survey.outcomes and max(survey.outcomes.values()) > 0.98:
        warnings.append(f"nearly every variant ends with {next(iter(survey.outcomes))}, so that can be guessed")
    for (quantity, _), keys in survey.answers.items():
        if quantity != DEGREE and len(keys) > 1 and keys[-1] - keys[0] <= 0.02 * abs(keys[0]):
            warnings.append(f"{quantity} is about the same in every variant, so it can be copied")
    warnings += [f"the condition {as_text(notation(idle))} never holds" for idle in template.idle_conditions()]
    used = {name for candidate in survey.fair if candidate.layout for name in candidate.layout.drawn}
    used.update(needed(names_in(*template.conditions), template.parameters.definitions))
    used.update(template.stated_in_vain())
    if unused := [name for name in template.parameters.grids if name not in used]:
        warnings.append(f"drawn at random, but not used by the structure: {listing(unused)}")
    return warnings


def _verify(survey: Survey, settings: Settings) -> tuple[list[str], list[str]]:
    examiner, template = survey.examiner, survey.examiner.template
    deviations, hidden = [], []
    declined: list[str] = []
    unmet: list[str] = []
    for candidate in survey.specimens:
        instance = examiner.instance(candidate)
        givens = template.givens(instance.chosen)
        batch = Batch.single(template.parameters, instance.layout, givens)
        question = build_question(template, make_variant("", examiner, candidate, 1, 1), 1, settings)
        hidden += unseen(question, influential(batch, givens), settings.decimal_mark)
        unmet += unmet_expectations(template, batch)
        try:
            deviations += [] if declined else [exact_deviation(batch, givens)]
        except ExgenError as error:
            declined.append(f"not compared with the exact solver: {error.cause}")

    findings = declined[:1]
    failures = [*unmet[:8], *(f"the student never sees {name}, on which an answer depends" for name in hidden)]
    if deviations and max(deviations) <= EXACT_AGREEMENT:
        findings.append(f"the exact solver agrees on {counted(len(deviations), 'variant')}, to {max(deviations):.0e}")
    elif deviations:
        failures.append(f"the exact solver disagrees, by {max(deviations):.1e} of the largest result")
    if survey.specimens and template.file.expect and not unmet:
        findings.append(f"[expect] agrees: {counted(len(template.file.expect), 'value')}")
    if survey.specimens and not hidden:
        findings.append("every given that an answer depends on reaches the student")
    return findings, failures
