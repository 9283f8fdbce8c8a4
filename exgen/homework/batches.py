"""Issued variants as batches that can be solved again, each beside its stored key."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from exgen.errors import ExgenError, located
from exgen.expressions.parser import parse
from exgen.expressions.tree import Word
from exgen.homework.stored import Variant
from exgen.mechanics.arrays import Floats
from exgen.problems.batch import Batch
from exgen.problems.template import Layout, Template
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


def batches(template: Template, variants: Sequence[Variant]) -> Iterator[Issued]:
    if not variants:
        return
    parameters = template.parameters
    free = [*parameters.grids, *([parameters.unknown] if parameters.unknown else [])]
    values = parameters.completed({name: _given(template, name, variants) for name in free}, len(variants))
    groups: dict[Layout, list[int]] = defaultdict(list)
    for place, (variant, layout) in enumerate(zip(variants, template.layouts(values, len(variants)), strict=True)):
        if [ask.quantity for ask in layout.asks] != [part.quantity for part in variant.parts]:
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
                if not isinstance(value := text and parse(text), Quantity):
                    raise _damaged(template, f"the given {name} of {variant.id}")
                known[text] = value.si
    return np.array([known[text] for text in texts])


def _damaged(template: Template, what: str) -> ExgenError:
    return ExgenError(f"{what} is damaged", "Restore set.json from a backup.", file=template.origin)
