"""Solved variants of every template, the published cases and random structures, and their figures."""

import random
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from exgen.expressions.givens import Givens
from exgen.expressions.notation import as_text
from exgen.expressions.tree import Name
from exgen.figures.axial_forces import draw_axial_forces
from exgen.figures.displacements import draw_displacements
from exgen.figures.free_bodies import draw_free_body
from exgen.figures.problem import draw_problem
from exgen.mechanics.cuts import Cut, CutForce
from exgen.mechanics.figure_hints import Hints
from exgen.mechanics.structure import Structure
from exgen.problems.batch import Batch, solvable
from exgen.problems.candidates import Examiner
from exgen.problems.template import Template
from exgen.units.vocabulary import parse_unit
from tests.support.files import CASES, ROOT, TEMPLATES
from tests.support.structures import as_file, random_structure, xy

FILES = [ROOT / "templates" / f"{name}.toml" for name in TEMPLATES] + sorted(CASES.glob("*.toml"))


@dataclass(frozen=True)
class Variant:
    structure: Structure
    givens: Givens
    results: dict
    released: tuple
    hints: Hints

    @classmethod
    def solved(cls, template, layout, givens):
        batch = Batch.single(template.parameters, layout, givens)
        results = {name: float(values[0]) for name, values in batch.results.values.items()}
        structure = layout.structure
        released = [member.name for member in structure.members if member.only and not results[f"N.{member.name}"]]
        for stop in structure.map(givens.value).stops:
            way = xy(stop.direction) / abs(xy(stop.direction))
            travel = (complex(results[f"ux.{stop.node}"], results[f"uy.{stop.node}"]) / way).real
            released += [stop.name] if travel < stop.gap * (1 - 1e-9) - 1e-15 else []
        return cls(structure, givens, results, tuple(released), template.figure)

    def place(self, name):
        node = next(node for node in self.structure.nodes if node.name == name)
        return complex(self.givens.value(node.x), self.givens.value(node.y))

    def move(self, node):
        return complex(self.results[f"ux.{node}"], self.results[f"uy.{node}"])

    def cuts(self):
        """Every body, and every joint that is on no body and is not pinned."""
        structure = self.structure
        held = {node for body in structure.bodies for node in body.nodes}
        held |= {support.node for support in structure.supports if support.kind == "pin"}
        parts = [(body.name, body.nodes) for body in structure.bodies]
        parts += [("", (node.name,)) for node in structure.nodes if node.name not in held]
        for body, nodes in parts:
            forces = []
            for member in structure.members:
                for near, far in (member.nodes, member.nodes[::-1]):
                    way = self.place(far) - self.place(near)
                    if near in nodes:
                        forces.append(CutForce(Name(f"N.{member.name}"), near, way / abs(way), member.name))
            for node in nodes:
                kind = next((support.kind for support in structure.supports if support.node == node), "")
                if kind or node in structure.grounded or sum(node in other.nodes for other in structure.bodies) > 1:
                    axes = [
                        (axis, way) for axis, way in (("x", 1), ("y", 1j)) if kind not in ("x", "y") or kind == axis
                    ]
                    forces += [CutForce(Name(f"R{axis}.{node}"), node, complex(way)) for axis, way in axes]
            lines = tuple(line.name for line in structure.line_loads if body and set(line.nodes) <= set(nodes))
            yield Cut(body, nodes[0], nodes, lines, tuple(forces))

    def problem(self):
        return draw_problem(self.structure, self.givens, ".", self.hints)

    def sketch(self):
        return draw_displacements(self.structure, self.givens, self.results, self.released, ".")

    def free_bodies(self):
        return [draw_free_body(self.structure, self.givens, cut, ".") for cut in self.cuts()]

    def diagram(self):
        return draw_axial_forces(self.structure, self.givens, self.results, parse_unit("kN"), ".")

    def figures(self):
        return [figure for figure in (self.problem(), self.sketch(), *self.free_bodies(), self.diagram()) if figure]


def variants(path, most=8):
    examiner = Examiner(Template.read(path), Decimal("0.01"))
    fair = [candidate for candidate in examiner.sample if examiner.fair(candidate)][:most] or [examiner.example()]
    template = examiner.template
    instances = map(examiner.instance, fair)
    return [Variant.solved(template, each.layout, template.givens(each.chosen)) for each in instances]


def example(path):
    return variants(path, 1)[0]


def texts(drawing):
    return [" ".join(as_text(label.spans).split()) for label in drawing.labels]


library_variants = cache(variants)


@cache
def random_variants(count):
    """Those among so many that can be solved."""
    found = []
    for seed in range(count):
        template = Template(as_file(random_structure(random.Random(seed), extremes=False)), "random")
        layout = template.layouts({}, 1)[0]
        if solvable(Batch.single(template.parameters, layout, Givens({})))[0].count:
            found.append(Variant.solved(template, layout, Givens({})))
    return found
