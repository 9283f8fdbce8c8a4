"""The [figure] table of a template."""

from exgen.errors import ExgenError, located, suggest
from exgen.mechanics.figure_hints import Hints, WishedDimension
from exgen.problems.schema import TemplateFile

_WAYS = {"left": -1 + 0j, "right": 1 + 0j, "above": 1j, "below": -1j}
_GROUNDS = {"x": ("left", "right"), "y": ("above", "below")}


def read_hints(file: TemplateFile) -> Hints:
    table = file.figure
    for node, side in table.ground.items():
        with located(place=f"[figure.ground] {node}"):
            _check_node(node, file)
            _check_ground(node, side, file)
    for node in table.names:
        with located(place=f"[figure.names] {node}"):
            _check_node(node, file)
    for number, entry in enumerate(table.dimensions, start=1):
        with located(place=f"[figure] dimensions no. {number}"):
            for node in entry.nodes:
                _check_node(node, file)
            if entry.nodes[0] == entry.nodes[1]:
                raise ExgenError(f"both ends are at node {entry.nodes[0]}", "Name two different nodes.")
    return Hints(
        size=table.size,
        axes=table.axes,
        ground=tuple((node, _way(side)) for node, side in table.ground.items()),
        names=tuple((node, _way(side)) for node, side in table.names.items()),
        dimensions=tuple(WishedDimension((entry.nodes[0], entry.nodes[1]), entry.along) for entry in table.dimensions),
    )


def _way(side: str) -> complex:
    way = sum((_WAYS[word] for word in side.split()), 0j)
    return way / abs(way)


def _check_node(node: str, file: TemplateFile) -> None:
    if node not in file.nodes:
        raise ExgenError(f'there is no node "{node}"', suggest(node, file.nodes))


def _check_ground(node: str, side: str, file: TemplateFile) -> None:
    kinds = [entry.type for entry in file.supports.get(node, ())]
    if not kinds:
        raise ExgenError(f"node {node} has no support", "Add one under [supports], or remove this hint.")
    if not any(side in _GROUNDS.get(kind, _WAYS) for kind in kinds):
        first, second = _GROUNDS[kinds[0]]
        raise ExgenError(
            f'a support that holds only "{kinds[0]}" cannot have its ground "{side}"', f'Use "{first}" or "{second}".'
        )
