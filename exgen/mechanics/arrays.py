"""Linear algebra over a leading axis of variants.

Ranks differ between variants but shapes cannot, so a basis keeps its surplus columns as zeros.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Integers = NDArray[np.int64]

# All matrices here hold direction cosines and scaled lever arms, so one absolute threshold finds every rank.
SINGULAR = 1e-9


def times(matrix: Floats, vector: Floats) -> Floats:
    product: Floats = np.einsum("vij,vj->vi", matrix, vector)
    return product


def largest(values: Floats) -> Floats:
    """The greatest size in each variant; 0 where there is nothing."""
    size: Floats = np.abs(values).max(axis=tuple(range(1, values.ndim)), initial=0.0)
    return size


def columns(values: Sequence[Floats], count: int) -> Floats:
    """Arrays of `count` variants side by side, even if there are none."""
    return np.stack(values, axis=1) if values else np.zeros((count, 0))


@dataclass(frozen=True)
class Factors:
    """matrix = left · diag(values) · rightᵀ, with all that lies below the rank set to zero."""

    left: Floats
    values: Floats
    right: Floats

    @classmethod
    def of(cls, matrix: Floats) -> "Factors":
        left, values, right = np.linalg.svd(matrix, full_matrices=False)
        kept = values > SINGULAR
        return cls(left * kept[:, None, :], values * kept, right.mT * kept[:, None, :])

    @property
    def reciprocals(self) -> Floats:
        reciprocals: Floats = np.divide(1, self.values, out=np.zeros_like(self.values), where=self.values > 0)
        return reciprocals

    def solve(self, target: Floats) -> Floats:
        """The shortest x that brings matrix · x closest to the target."""
        return times(self.right, self.reciprocals * times(self.left.mT, target))

    def solve_transposed(self, target: Floats) -> Floats:
        return times(self.left, self.reciprocals * times(self.right.mT, target))

    def null_projector(self) -> Floats:
        """Projects onto the x with matrix · x = 0."""
        return np.eye(self.right.shape[1]) - self.right @ self.right.mT
