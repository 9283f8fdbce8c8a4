"""Issued variants as batches that can be solved again, each beside its stored key."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from exgen.errors import ExgenError, located
from exgen.expressions.tree import Word
from exgen.homework.bank import Bank, Problem
from exgen.homework.stored import StoredSet, Variant, stored_given
from exgen.mechanics.arrays import Floats
from exgen.problems.batch import Batch
from exgen.problems.template import Layout, Template
from exgen.problems.validity import flaws
from exgen.units.quantity import Quantity


@dataclass(frozen=True)
class Issued:
    """`places` say which of the variants that were handed in these are.

    Keys and half-widths are the stored ones, in the units asked for, whose sizes in SI are `units`.
    Shapes: (variants, parts).
    """

    places: list[int]
    batch: Batch
    keys: Floats
    half_widths: Floats
    tolerances: Floats
    units: Floats


def stored_bank(stored: StoredSet, origin: Path) -> Bank:
    """The bank as it was when the set was made. Every variant must be one that its template could have given."""
    problems = []
    for problem in stored.problems:
        template, variants = Template(problem.template, f"{origin} ({problem.name})"), list(problem.variants.values())
        parameters = template.parameters
        free = {*parameters.grids, parameters.unknown}
        for name, text in {given for variant in variants for given in variant.givens.items()}:
            written = parameters.definitions.get(name)
            if name not in free and text != (written.text if isinstance(written, Word) else str(written)):
                raise _damaged(template, f"the given {name}")
        for issued in batches(template, variants):
            if found := flaws(issued.batch.structure):
                raise _damaged(template, f"a given of {variants[issued.places[found[0].variants.argmax()]].id}")
        problems.append(Problem(problem.name, template, problem.bank_points))
    return Bank(stored.settings, tuple(problems))


def batches(template: Template, variants: Sequence[Variant]) -> Iterator[Issued]:
    if not variants:
        return
    parameters = template.parameters
    free = [*parameters.grids, *([parameters.unknown] if parameters.unknown else [])]
    values = parameters.completed({name: _given(template, name, variants) for name in free}, len(variants))
    groups: dict[Layout, list[int]] = defaultdict(list)
    for place, (variant, layout) in enumerate(zip(variants, template.layouts(values, len(variants)), strict=True)):
        if [(ask.quantity, ask.unit.text) for ask in layout.asks] != [(p.quantity, p.unit) for p in variant.parts]:
            raise _damaged(template, f"the key of {variant.id}")
        groups[layout].append(place)
    for layout, group in groups.items():
        size = max(1, 10**6 // (2 * len(layout.structure.nodes) + len(layout.structure.members)) ** 2)
        for places in (group[start : start + size] for start in range(0, len(group), size)):
            table = [[(p.value, p.high - p.value, p.tolerance) for p in variants[place].parts] for place in places]
            keys, half_widths, tolerances = np.moveaxis(np.array(table, dtype=np.float64), 2, 0)
            batch = Batch(parameters, layout, values, len(variants)).take(np.array(places))
            yield Issued(places, batch, keys, half_widths, tolerances, np.array([a.unit.factor for a in layout.asks]))


def _given(template: Template, name: str, variants: Sequence[Variant]) -> Floats:
    texts = [variant.givens.get(name, "") for variant in variants]
    if isinstance(template.parameters.definitions[name], Word):
        return np.array(texts)
    known: dict[str, float] = {}
    with located(file=template.origin):
        for variant, text in zip(variants, texts, strict=True):
            if text not in known:
                value = text and stored_given(text)
                if not isinstance(value, Quantity) or value.unit.dimension != template.parameters.kinds[name]:
                    raise _damaged(template, f"the given {name} of {variant.id}")
                known[text] = value.si
    return np.array([known[text] for text in texts])


def _damaged(template: Template, what: str) -> ExgenError:
    return ExgenError(f"{what} is damaged", "Restore set.json from a backup.", file=template.origin)
