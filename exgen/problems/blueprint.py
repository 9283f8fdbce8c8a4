"""From the entries of a file whose conditions hold to a structure of expressions."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import TypeVar

from exgen.errors import ExgenError, located, suggest
from exgen.expressions.tree import ZERO, Expression, is_zero, total
from exgen.mechanics import structure as model
from exgen.mechanics.structure import Components, Polar, Structure
from exgen.problems import schema
from exgen.units.quantity import Quantity

E = TypeVar("E", bound=schema.Entry)
P = TypeVar("P")
Holds = Callable[[Expression | None], bool]


def build_structure(file: schema.TemplateFile, holds: Holds) -> Structure[Expression]:
    return _Builder(file, holds).structure()


class _Builder:
    def __init__(self, file: schema.TemplateFile, holds: Holds) -> None:
        self.file = file
        self.holds = holds
        self.nodes = dict(self.each("[nodes] {}", file.nodes, lambda name, entry: (name, model.Node(name, *entry.at))))
        self.materials = dict(self.each("[materials.{}]", file.materials, lambda name, entry: (name, entry)))
        self.bodies = {body.name: body for body in self.each("[rigid.{}]", file.rigid, self.body)}
        self.supports = {held.node: held for held in self.each("[supports] {}", file.supports, self.support)}

    def each(
        self, place: str, table: Mapping[str, Sequence[E]], build: Callable[[str, E], P], *, add_up: bool = False
    ) -> Iterator[P]:
        for name, entries in table.items():
            with located(place=place.format(name)):
                active = [entry for entry in entries if self.holds(entry.when)]
                if len(active) > 1 and not add_up:
                    raise ExgenError("several alternatives hold at once", "Make their `when` exclude each other.")
                pieces = [build(name, entry) for entry in active]
            yield from pieces

    def structure(self) -> Structure[Expression]:
        file = self.file
        structure = Structure(
            nodes=tuple(self.nodes.values()),
            supports=tuple(self.supports.values()),
            bars=tuple(self.each("[bars.{}]", file.bars, self.bar)),
            springs=tuple(self.each("[springs.{}]", file.springs, self.spring)),
            bodies=tuple(self.bodies.values()),
            loads=tuple(self.each("[loads] {}", file.loads, self.load, add_up=True)),
            moments=tuple(self.each("[moments] {}", file.moments, self.moment, add_up=True)),
            line_loads=tuple(self.each("[distributed.{}]", file.distributed, self.line_load, add_up=True)),
            settlements=tuple(self.each("[settlements] {}", file.settlements, self.settlement)),
            stops=tuple(self.each("[stops.{}]", file.stops, self.stop)),
        )
        return _without_loose_nodes(structure, self.connectable())

    def connectable(self) -> set[str]:
        """The nodes that some variant joins to the structure."""
        file = self.file
        tables: list[Sequence[schema.BarEntry | schema.SpringEntry | schema.RigidEntry]]
        tables = [*file.bars.values(), *file.springs.values(), *file.rigid.values()]
        return {node for entries in tables for entry in entries for node in entry.nodes}

    def node(self, name: str) -> str:
        return _known("node", name, self.nodes, self.file.nodes)

    def ends(self, names: list[str]) -> tuple[str, str]:
        if names[0] == names[1]:
            raise ExgenError(f"both ends are at node {names[0]}", "Name two different nodes.")
        return self.node(names[0]), self.node(names[1])

    def total(
        self, entries: Sequence[schema.HeatEntry | schema.MisfitEntry | schema.AxialLoadEntry]
    ) -> Expression | None:
        value = total(entry.value for entry in entries if self.holds(entry.when))
        return None if value == ZERO else value

    def body(self, name: str, entry: schema.RigidEntry) -> model.RigidBody:
        if len(set(entry.nodes)) < max(2, len(entry.nodes)):
            raise ExgenError("a rigid body needs two or more different nodes", "List each of its nodes once.")
        return model.RigidBody(name, tuple(map(self.node, entry.nodes)))

    def support(self, node: str, entry: schema.SupportEntry) -> model.Support[Expression]:
        if (entry.type == "roller") != (entry.slope is not None):
            raise ExgenError(
                'a "slope" goes with the type "roller", and only with it',
                'Write { type = "roller", slope = "30 deg" }, or "x" or "y" for the one direction held.',
            )
        return model.Support(self.node(node), entry.type, entry.slope)

    def bar(self, name: str, entry: schema.BarEntry) -> model.Bar[Expression]:
        layers: list[schema.MaterialEntry] = [entry]
        if entry.material is not None:
            layers.append(self.materials[_known("material", entry.material, self.materials, self.file.materials)])

        def inherited(*keys: str) -> Expression | None:
            return next((value for layer in layers for key in keys if (value := getattr(layer, key))), None)

        modulus, alpha, heat, load = inherited("E"), inherited("alpha"), self.total(entry.dT), self.total(entry.q)
        if modulus is None:
            raise ExgenError('"E" is missing', 'Add the modulus, as in E = "205 GPa", or name a material that has one.')
        if heat is not None and alpha is None:
            raise ExgenError('"dT" has no effect without "alpha"', 'Add it, as in alpha = "12e-6 1/K".')
        if load is not None and entry.only:
            raise ExgenError('a bar with "q" cannot have "only"', "Remove one: part of the bar might go slack.")
        return model.Bar(
            name=name,
            nodes=self.ends(entry.nodes),
            E=modulus,
            A=entry.A,
            alpha=alpha if heat is not None else None,
            dT=heat,
            misfit=self.total(entry.misfit),
            q=load,
            only=entry.only,
            material=entry.material,
            allowable_tension=inherited("allowable_tension", "allowable"),
            allowable_compression=inherited("allowable_compression", "allowable"),
        )

    def spring(self, name: str, entry: schema.SpringEntry) -> model.Spring[Expression]:
        if any(self.holds(bar.when) for bar in self.file.bars.get(name, ())):
            raise ExgenError(f"a bar is named {name} too, so N.{name} would mean both", "Rename the spring.")
        return model.Spring(name, self.ends(entry.nodes), entry.k, self.total(entry.misfit), entry.only)

    def load(self, node: str, entry: schema.ForceEntry) -> model.Load[Expression]:
        return model.Load(self.node(node), _vector(entry.x, entry.y, entry.size, entry.angle))

    def moment(self, body: str, entry: schema.MomentEntry) -> model.Moment[Expression]:
        return model.Moment(_known("rigid body", body, self.bodies, self.file.rigid), entry.value)

    def line_load(self, name: str, entry: schema.DistributedEntry) -> model.LineLoad[Expression]:
        ends = self.ends(entry.nodes)
        if not any(set(ends) <= set(body.nodes) for body in self.bodies.values()):
            raise ExgenError(
                f"{ends[0]} and {ends[1]} are not on one rigid body", 'Add them to one, or give a bar an axial "q".'
            )
        start, end = (_vector(w.x, w.y, w.size, w.angle) for w in (entry.w, entry.w_end or entry.w))
        return model.LineLoad(name, ends, start, end)

    def settlement(self, node: str, entry: schema.ShiftEntry) -> model.Settlement[Expression]:
        support = self.supports.get(self.node(node))
        if support is None:
            raise ExgenError(f"node {node} has no support that could settle", "Add it under [supports].")
        loose = {"x": entry.y, "y": entry.x}.get(support.kind)
        if loose is not None and not is_zero(loose):
            raise ExgenError(f'the support holds only "{support.kind}"', "Write 0 for the other direction.")
        return model.Settlement(node, _vector(entry.x, entry.y, entry.size, entry.angle))

    def stop(self, name: str, entry: schema.StopEntry) -> model.Stop[Expression]:
        way = entry.direction
        size = Quantity(Decimal(1)) if way.angle is not None else None
        return model.Stop(name, self.node(entry.node), _vector(way.x, way.y, size, way.angle), entry.gap)


def _known(what: str, name: str, present: Collection[str], declared: Collection[str]) -> str:
    if name in present:
        return name
    if name in declared:
        raise ExgenError(f"{what} {name} is absent from some variants that use it", "Give both the same `when`.")
    raise ExgenError(f'there is no {what} "{name}"', suggest(name, declared))


def _vector(
    x: Expression | None, y: Expression | None, size: Expression | None, angle: Expression | None
) -> Components[Expression] | Polar[Expression]:
    if size is None and angle is None and (x is not None or y is not None):
        return Components(x or ZERO, y or ZERO)
    if size is not None and angle is not None and x is None and y is None:
        return Polar(size, angle)
    raise ExgenError("this needs either components or a size with an angle", "Write [x, y] or { size = …, angle = … }.")


def _without_loose_nodes(structure: Structure[Expression], connectable: set[str]) -> Structure[Expression]:
    """A node whose only bar is absent from this variant goes with it; one that nothing ever reaches is a slip."""
    if not structure.members:
        raise ExgenError("the structure has no bar or spring", "Add one, as in [bars.1].", place="[bars]")
    for node in structure.nodes:
        if node.name not in connectable:
            raise ExgenError(
                "no bar, spring or rigid body reaches this node",
                "Connect it or remove it.",
                place=f"[nodes] {node.name}",
            )
    kept = {node for member in structure.members for node in member.nodes}
    kept |= {node for body in structure.bodies for node in body.nodes}
    kept |= {load.node for load in structure.loads}
    return replace(
        structure,
        nodes=tuple(node for node in structure.nodes if node.name in kept),
        supports=tuple(support for support in structure.supports if support.node in kept),
        settlements=tuple(settlement for settlement in structure.settlements if settlement.node in kept),
        stops=tuple(stop for stop in structure.stops if stop.node in kept),
    )
