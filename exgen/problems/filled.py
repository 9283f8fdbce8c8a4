"""One variant as a structure file, with every number filled in."""

import re
from collections.abc import Mapping
from typing import Any

import tomli_w

from exgen.expressions.givens import Givens
from exgen.expressions.tree import Expression
from exgen.mechanics.structure import Components, Piece, Polar, Structure


def structure_file(
    structure: Structure[Expression], givens: Givens, head: Mapping[str, Any], expect: Mapping[str, str]
) -> str:
    """`head` holds the keys that precede the tables."""

    def written(value: Expression) -> str | float:
        quantity = givens.quantity(value)
        return str(quantity) if quantity.unit.text else float(quantity.number)

    filled = structure.map(written)
    loads: dict[str, list[Any]] = {}
    moments: dict[str, list[Any]] = {}
    lines: dict[str, list[Any]] = {}
    for load in filled.loads:
        loads.setdefault(load.node, []).append(vars(load.force))
    for moment in filled.moments:
        moments.setdefault(moment.body, []).append({"value": moment.size})
    for line in filled.line_loads:
        lines.setdefault(line.name, []).append({"nodes": line.nodes, "w": vars(line.start), "w_end": vars(line.end)})
    tables: dict[str, Mapping[str, Any]] = {
        "nodes": {node.name: [node.x, node.y] for node in filled.nodes},
        "supports": {
            s.node: s.kind if s.slope is None else {"type": s.kind, "slope": s.slope} for s in filled.supports
        },
        "bars": {bar.name: _keys(bar) for bar in filled.bars},
        "springs": {spring.name: _keys(spring) for spring in filled.springs},
        "rigid": {body.name: _keys(body) for body in filled.bodies},
        "loads": {node: _short(entries) for node, entries in loads.items()},
        "moments": {body: _short(entries) for body, entries in moments.items()},
        "distributed": {name: _short(entries) for name, entries in lines.items()},
        "settlements": {settlement.node: _short([vars(settlement.shift)]) for settlement in filled.settlements},
        "stops": {stop.name: _keys(stop) | {"direction": _direction(stop.direction)} for stop in filled.stops},
        "expect": expect,
    }
    text = tomli_w.dumps({**head, **{name: table for name, table in tables.items() if table}})
    # The library gives each item of a list a line of its own; a pair of coordinates reads better on one.
    return re.sub(
        r"\[\n((?: +[^\n{]*,\n)+)\]", lambda items: f"[{' '.join(map(str.strip, items[1].split(chr(10))))[:-2]}]", text
    )


def _keys(piece: Piece) -> dict[str, Any]:
    return {key: value for key, value in vars(piece).items() if value is not None and key not in ("name", "material")}


def _short(entries: list[dict[str, Any]]) -> Any:
    if len(entries) > 1:
        return entries
    entry = entries[0]
    return [entry["x"], entry["y"]] if "x" in entry else entry.get("value", entry)


def _direction(vector: Components[str | float] | Polar[str | float]) -> Any:
    return {"angle": vector.angle} if isinstance(vector, Polar) else [vector.x, vector.y]
