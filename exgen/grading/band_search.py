"""Which variants' bands hold a set of answers: a k-d tree, which all the queries descend together."""

from dataclasses import dataclass

import numpy as np

from exgen.mechanics.arrays import Flags, Floats, Integers

_LEAF = 24


@dataclass(frozen=True)
class Queries:
    """Shapes: (queries, parts) for `answers` and `failing`, (queries,) for the rest. A blank is NaN.

    A variant other than the query's `own` matches if every failing answer fits it, and at least `needed` answers
    other than zero do. The search ends for a query when it has the matches `wanted`.
    """

    answers: Floats
    failing: Flags
    own: Integers
    needed: Integers
    wanted: Integers


def search(low: Floats, high: Floats, queries: Queries) -> list[list[int]]:
    """The matches of each query. The bands have the shape (variants, parts)."""
    matches: list[list[int]] = [[] for _ in queries.own]
    wanted = queries.wanted.copy()

    def descend(variants: Integers, asked: Integers, depth: int) -> None:
        asked = asked[wanted[asked] > 0]
        hull = low[variants].min(axis=0, keepdims=True), high[variants].max(axis=0, keepdims=True)
        asked = asked[_fit(queries, asked, *hull)[:, 0]]
        if len(asked) and len(variants) > _LEAF:
            order = variants[np.argsort(low[variants, depth % low.shape[1]], kind="stable")]
            for half in np.array_split(order, 2):
                descend(half, asked, depth + 1)
        elif len(asked):
            fits = _fit(queries, asked, low[variants], high[variants]) & (queries.own[asked, None] != variants)
            rows, columns = np.nonzero(fits & (fits.cumsum(axis=1) <= wanted[asked, None]))
            for query, variant in zip(asked[rows].tolist(), variants[columns].tolist(), strict=True):
                matches[query].append(variant)
            wanted[asked] -= fits.sum(axis=1)

    descend(np.arange(len(low)), np.arange(len(wanted)), 0)
    return matches


def _fit(queries: Queries, asked: Integers, low: Floats, high: Floats) -> Flags:
    """Shape: (asked, boxes)."""
    answers = queries.answers[asked, None]
    inside = (low <= answers) & (answers <= high)
    enough = (inside & (answers != 0)).sum(axis=2) >= queries.needed[asked, None]
    return np.asarray((inside | ~queries.failing[asked, None]).all(axis=2) & enough)
