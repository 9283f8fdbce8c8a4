"""Linear algebra over a leading axis of variants.

Ranks differ between variants but shapes cannot, so a basis keeps its surplus columns as zeros.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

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
    return largest_in_rows(values.reshape(len(values), math.prod(values.shape[1:])))


def largest_in_rows(values: Floats) -> Floats:
    """The greatest size along the last axis. numpy reduces short rows ten times faster once they are columns."""
    size: Floats = np.abs(values.T, order="C").max(axis=0, initial=0.0).T
    return size


def columns(values: Sequence[Floats], count: int) -> Floats:
    """Arrays of `count` variants side by side, even if there are none."""
    return np.array(values).T if values else np.zeros((count, 0))


def _dot(first: Floats, second: Floats) -> Floats:
    """Of vectors that run down the first axis. The sum's order is the same for any number of variants."""
    total: Floats = reduce(np.add, first * second)
    return total


@dataclass(frozen=True)
class Factors:
    """matrix = left · diag(values) · rightᵀ, with all that lies below the rank set to zero."""

    left: Floats
    values: Floats
    right: Floats

    @classmethod
    def of(cls, matrix: Floats) -> "Factors":
        count, height, width = matrix.shape
        if not matrix.size:
            rank = min(height, width)
            return cls(np.zeros((count, height, rank)), np.zeros((count, rank)), np.zeros((count, width, rank)))
        if height >= width == 2:
            return cls._of_two_columns(matrix)
        left, values, right = np.linalg.svd(matrix, full_matrices=False)
        kept = values > SINGULAR
        return cls(left * kept[:, None, :], values * kept, right.mT * kept[:, None, :])

    @classmethod
    def _of_two_columns(cls, matrix: Floats) -> "Factors":
        """One free joint is the commonest case, and LAPACK is called once for each variant.

        A Jacobi rotation makes two columns orthogonal in all variants at once. Where they were nearly parallel, the
        shorter result is left with the longer's rounding error, so that is projected out.
        """
        first, second = np.ascontiguousarray(matrix.T)
        angle = np.arctan2(2 * _dot(first, second), _dot(first, first) - _dot(second, second)) / 2
        cosine, sine = np.cos(angle), np.sin(angle)
        long, short = cosine * first + sine * second, cosine * second - sine * first
        short -= long * (_dot(long, short) / np.maximum(_dot(long, long), SINGULAR**2))
        values = np.sqrt([_dot(long, long), _dot(short, short)])
        kept = values > SINGULAR
        left = np.array([long, short]) * (kept / np.maximum(values, SINGULAR))[:, None]
        right = np.array([[cosine, sine], [-sine, cosine]]) * kept[:, None]
        return cls(left.T, (values * kept).T, right.T)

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
