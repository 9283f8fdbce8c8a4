"""The short cut for two columns gives what LAPACK gives."""

import numpy as np
import pytest

from exgen.mechanics.arrays import SINGULAR, Factors


@pytest.mark.parametrize("rows", [2, 3, 7])
@pytest.mark.parametrize("spread", [1, 1e-3, 1e-7, 1e-13, 0])
def test_bars_at_one_joint_however_nearly_in_line(rows, spread):
    chance = np.random.default_rng(1)
    angles = chance.integers(0, 48, (2000, 1)) * np.pi / 24 + spread * chance.uniform(-3, 3, (2000, rows))
    matrix = np.stack([np.cos(angles), np.sin(angles)], axis=2)
    matrix[:10] = 0
    matrix[10:20, :, 0] = 0
    factors = Factors.of(matrix)

    expected = np.linalg.svd(matrix, compute_uv=False)
    np.testing.assert_allclose(factors.values, expected * (expected > SINGULAR), rtol=0, atol=1e-14)
    rebuilt = (factors.left * factors.values[:, None]) @ factors.right.mT
    np.testing.assert_allclose(rebuilt, matrix, rtol=0, atol=SINGULAR)
    for basis in (factors.left, factors.right):
        np.testing.assert_allclose(basis.mT @ basis, np.eye(2) * (factors.values > 0)[:, None], rtol=0, atol=1e-14)
