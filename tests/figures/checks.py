"""Geometric checks that share no code with the layout."""

import cmath
from itertools import combinations, pairwise

import numpy as np
import pytest

from exgen.figures.facts import Facts
from exgen.figures.measures import choose_measures
from exgen.figures.scene import Scene
from exgen.figures.shapes import Disc


def segments(stroke):
    if stroke.hatching:
        return list(zip(stroke.points[::2], stroke.points[1::2], strict=True))
    return list(pairwise(stroke.points + stroke.points[:1] if stroke.fill else stroke.points))


def ink(drawing):
    """Points at most 1 pt apart along every line, and how far the ink reaches around each."""
    lines = [
        line
        for shape in drawing.shapes
        for line in (
            [(shape.centre, shape.centre, shape.radius)]
            if isinstance(shape, Disc)
            else [(start, end, shape.width / 2) for start, end in segments(shape)]
        )
    ]
    start, end, radius = np.array(lines).T
    counts = 2 + np.abs(end - start).astype(int)
    line = np.repeat(np.arange(len(lines)), counts)
    share = (np.arange(len(line)) - (np.cumsum(counts) - counts)[line]) / (counts[line] - 1)
    return start[line] + (end - start)[line] * share, radius.real[line]


def check_is_legible(drawing):
    """No label touches a line or another label, and nothing comes within 1 pt of the edge."""
    points, radii = ink(drawing)
    left, bottom, right, top = drawing.box
    assert left + 1 < (points.real - radii).min() <= (points.real + radii).max() < right - 1
    assert bottom + 1 < (points.imag - radii).min() <= (points.imag + radii).max() < top - 1
    for label in drawing.labels:
        (low, high), offset, half = label.box.corners, points - label.centre, label.half
        assert left + 1 < low.real < high.real < right - 1
        assert bottom + 1 < low.imag < high.imag < top - 1
        # A leader ends on the ring of a member's number.
        corner, allowed = (half.imag, -0.3) if label.ringed else (0, 0)
        outside = np.maximum(abs(offset.real) - half.real + corner, 0) + 1j * np.maximum(
            abs(offset.imag) - half.imag + corner, 0
        )
        assert (abs(outside) - corner - radii).min() > allowed, label
    for one, other in combinations(drawing.labels, 2):
        apart, reach = one.centre - other.centre, one.half + other.half
        assert abs(apart.real) > reach.real or abs(apart.imag) > reach.imag, (one, other)


def check_geometry_is_determined(variant):
    """Rebuild a disturbed copy of the nodes from the printed measures and from what is level or in line."""
    structure, givens = variant.structure, variant.givens
    names = [node.name for node in structure.nodes]
    true = np.array([complex(givens.value(node.x), givens.value(node.y)) for node in structure.nodes])
    scene = Scene(structure, Facts(givens), ".")
    measures = choose_measures(givens, structure, scene.edges, variant.hints.dimensions)[0]
    pairs = list(combinations(range(len(names)), 2))
    edges = [{names.index(node) for node in edge} for edge in scene.edges]
    triples = [sorted(one | other) for one, other in combinations(edges, 2) if len(one | other) == 3]

    def seen(z):
        areas = [((z[b] - z[a]).conjugate() * (z[c] - z[a])).imag for a, b, c in triples]
        return np.array([*((z[a] - z[b]).real for a, b in pairs), *((z[a] - z[b]).imag for a, b in pairs), *areas])

    plain = np.abs(seen(true)) < 1e-9

    def misses(flat):
        z = flat.view(complex)
        found = [(z[0] - true[0]).real, (z[0] - true[0]).imag, *seen(z)[plain]]
        for measure in measures:
            way = z[names.index(measure.nodes[1])] - z[names.index(measure.nodes[0])]
            size = {"x": abs(way.real), "y": abs(way.imag), "length": abs(way)}.get(measure.kind)
            printed = givens.value(measure.naming.expression)
            found.append((abs(cmath.phase(way / measure.reference)) if size is None else size) - printed)
        return np.array(found)

    flat = true.view(float) + 1e-4 * np.sin(np.arange(2 * len(names)) ** 2)
    for _ in range(4):
        slopes = np.array([(misses(flat + step) - misses(flat)) / 1e-8 for step in 1e-8 * np.eye(len(flat))]).T
        flat = flat - np.linalg.lstsq(slopes, misses(flat), rcond=1e-6)[0]
    assert flat.view(complex) == pytest.approx(true, abs=1e-6)
