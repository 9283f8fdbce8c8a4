"""Every printed equation holds for the key, and the printed digits lead into the band."""

from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import assume, given

from exgen.documents.solution import derivation_of
from exgen.errors import ExgenError
from exgen.homework.issuing import make_variant
from exgen.homework.stored import restore
from exgen.mechanics.results import result_names
from exgen.problems.candidates import Examiner
from exgen.problems.template import Template
from tests.support import reader
from tests.support.files import CASES, ROOT, TEMPLATES
from tests.support.structures import CUSTOMARY, SI, as_file, structures

FILES = [ROOT / "templates" / f"{name}.toml" for name in TEMPLATES] + sorted(CASES.glob("*.toml"))


def check(examiner, candidate):
    variant = make_variant("", examiner, candidate, 1, 1)
    layout, givens = restore(examiner.template, variant)
    derivation = derivation_of(layout, givens, variant.parts)
    assert derivation is not None
    assert reader.check_equations(derivation, layout.structure, givens) > 5
    found = reader.follow(derivation, layout.structure, givens)
    for ask, part in zip(layout.asks, variant.parts, strict=True):
        assert Fraction(reader.value(ask.expression, found) / ask.unit.factor) in part.band, part
    sides = [side for one in derivation.sections for line in reader.lines(one) for c in line.chains for side in c.sides]
    assert [side for side in sides if reader.untidy(side)] == []
    return derivation


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_every_template_and_published_case(path):
    examiner = Examiner(Template.read(path), Decimal("0.01"))
    fair = [candidate for candidate in examiner.sample if examiner.fair(candidate)]
    kinds = {(candidate.layout, candidate.outcome): candidate for candidate in fair}
    for candidate in [*fair[:8], *kinds.values()]:
        check(examiner, candidate)


@given(structures(extremes=False))
def test_structures_that_nobody_has_seen(structure):
    data = as_file(structure, CUSTOMARY if len(structure.nodes) % 2 else SI)
    try:
        layout = Template(data, "random").layouts({}, 1)[0]
        examiner = Examiner(
            Template(data | {"ask": ["degree", *result_names(layout.structure)]}, "random"), Decimal("0.01")
        )
    except ExgenError:
        assume(False)
    check(examiner, examiner.example())


def test_a_tighter_tolerance_brings_more_digits():
    template = Template.read(ROOT / "templates" / "hinged-beam.toml")
    loose, tight = (Examiner(template, Decimal(tolerance)) for tolerance in ("0.01", "0.0001"))
    candidate = tight.example()
    digits = [check(examiner, examiner.examine([candidate.draw])[0]).sections[0].digits for examiner in (loose, tight)]
    assert digits[0] <= 5
    assert digits[1] >= digits[0] + 1
