"""The structure as a student sees it who overlooks or misreads one thing; None if it has no such thing."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from exgen.mechanics import shortcuts
from exgen.mechanics.arrays import Floats
from exgen.mechanics.equations import Equations
from exgen.mechanics.kinematics import components
from exgen.mechanics.shortcuts import Shortcut, exchanged
from exgen.mechanics.structure import Bar, Components, Polar, Spring, Structure

Member = Bar[Floats] | Spring[Floats]
# A gap of this many metres never closes.
_FAR = 100.0


def without_heat(structure: Structure[Floats]) -> Structure[Floats] | None:
    if all(bar.dT is None for bar in structure.bars):
        return None
    return replace(structure, bars=tuple(replace(bar, dT=None) for bar in structure.bars))


def without_misfit(structure: Structure[Floats]) -> Structure[Floats] | None:
    if all(member.misfit is None for member in structure.members):
        return None
    return replace(
        structure,
        bars=tuple(replace(bar, misfit=None) for bar in structure.bars),
        springs=tuple(replace(spring, misfit=None) for spring in structure.springs),
    )


def without_settlement(structure: Structure[Floats]) -> Structure[Floats] | None:
    return replace(structure, settlements=()) if structure.settlements else None


def with_equal_stiffness(structure: Structure[Floats]) -> Structure[Floats] | None:
    """Every bar has the first one's EA, though its own area for stresses."""
    if len(structure.bars) < 2:
        return None
    first = structure.bars[0]
    return replace(structure, bars=tuple(replace(bar, E=first.E * first.A / bar.A) for bar in structure.bars))


# Screening uses these, so they decide what a seed gives.
OVERLOOKED: dict[str, Callable[[Structure[Floats]], Structure[Floats] | None]] = {
    "heat": without_heat,
    "misfit": without_misfit,
    "settlement": without_settlement,
    "stiffness": with_equal_stiffness,
}


def heat_reversed(structure: Structure[Floats]) -> Structure[Floats] | None:
    return _changed(structure, lambda m: {"dT": -m.dT} if isinstance(m, Bar) and m.dT is not None else {})


def misfit_times(structure: Structure[Floats], factor: float) -> Structure[Floats] | None:
    return _with_misfits(structure, lambda misfit: factor * misfit, gaps=False)


def settlement_reversed(structure: Structure[Floats]) -> Structure[Floats] | None:
    opposite = tuple(replace(s, shift=Components(*-components(s.shift).T)) for s in structure.settlements)
    return replace(structure, settlements=opposite) if opposite else None


def with_gaps_of(structure: Structure[Floats], width: float) -> Structure[Floats] | None:
    widths = np.full_like(structure.nodes[0].x, width)
    posts = _with_misfits(structure, lambda _: -widths, gaps=True)
    stops = tuple(replace(stop, gap=widths) for stop in structure.stops)
    return replace(posts or structure, stops=stops) if stops else posts


def gaps_held_closed(structure: Structure[Floats]) -> Structure[Floats] | None:
    """A second stop, facing the first, lets the contact pull."""
    posts = _changed(structure, lambda m: {"only": None} if m.only == "compression" else {})
    facing = tuple(replace(s, direction=Components(*-components(s.direction).T), gap=-s.gap) for s in structure.stops)
    return replace(posts or structure, stops=structure.stops + facing) if facing else posts


def cables_that_push(structure: Structure[Floats]) -> Structure[Floats] | None:
    return _changed(structure, lambda m: {"only": None} if m.only == "tension" else {})


def slopes_exchanged(structure: Structure[Floats]) -> Structure[Floats] | None:
    """Sine for cosine in what is not a member: a load at an angle, a sloping roller, a rigid link to the ground."""

    def angle(given: Floats) -> Floats:
        cos, sin = exchanged(np.stack([np.cos(given), np.sin(given)], axis=1)).T
        return np.asarray(np.arctan2(sin, cos))

    nodes = {node.name: node for node in structure.nodes}
    pins = {support.node for support in structure.supports if support.kind == "pin"}
    pins -= {node for member in structure.members for node in member.nodes}
    ends = [node for body in structure.bodies for node in body.nodes]
    links = [sorted(b.nodes, key=pins.__contains__) for b in structure.bodies if len(b.nodes) == 2]
    links = [link for link in links if link[1] in pins and ends.count(link[1]) == 1]
    for joint, pin in ([nodes[name] for name in link] for link in links):
        x, y = exchanged(np.stack([pin.x - joint.x, pin.y - joint.y], axis=1)).T
        nodes[pin.name] = replace(pin, x=joint.x + x, y=joint.y + y)
    loads = tuple(
        replace(load, force=Polar(load.force.size, angle(load.force.angle))) if isinstance(load.force, Polar) else load
        for load in structure.loads
    )
    supports = tuple(s if s.slope is None else replace(s, slope=angle(s.slope)) for s in structure.supports)
    if not (links or any(s.slope is not None for s in supports) or any(isinstance(p.force, Polar) for p in loads)):
        return None
    return replace(structure, nodes=tuple(nodes.values()), loads=loads, supports=supports)


def _with_misfits(
    structure: Structure[Floats], change: Callable[[Floats], Floats], *, gaps: bool
) -> Structure[Floats] | None:
    """A member that only pushes and is too short leaves a gap. Either those change, or the other misfits do."""

    def changes(member: Member) -> dict[str, Any]:
        if member.misfit is None:
            return {}
        chosen = ((member.misfit < 0) & (member.only == "compression")) == gaps
        return {"misfit": np.where(chosen, change(member.misfit), member.misfit)} if chosen.any() else {}

    return _changed(structure, changes)


def _changed(structure: Structure[Floats], changes: Callable[[Member], dict[str, Any]]) -> Structure[Floats] | None:
    if not any(map(changes, structure.members)):
        return None
    return replace(
        structure,
        bars=tuple(replace(bar, **changes(bar)) for bar in structure.bars),
        springs=tuple(replace(spring, **changes(spring)) for spring in structure.springs),
    )


@dataclass(frozen=True)
class Misconception:
    """One way to make the mistake named `code`. `work` gives the structure as it is seen, or else the forces found.

    A `rare` way is never read into a single number: each way that is adds to the chance of a false match.
    """

    code: str
    work: Callable[[Equations], Structure[Floats] | Shortcut | None]
    rare: bool = False


def _seen(code: str, alter: Callable[[Structure[Floats]], Structure[Floats] | None]) -> Misconception:
    return Misconception(code, lambda equations: alter(equations.structure))


SINE_FOR_COSINE = "sine-for-cosine"
MISCONCEPTIONS = (
    _seen("heat-ignored", without_heat),
    _seen("heat-reversed", heat_reversed),
    _seen("misfit-ignored", partial(misfit_times, factor=0)),
    _seen("misfit-reversed", partial(misfit_times, factor=-1)),
    _seen("settlement-ignored", without_settlement),
    _seen("settlement-reversed", settlement_reversed),
    _seen("gap-ignored", partial(with_gaps_of, width=0)),
    _seen("gap-assumed-open", partial(with_gaps_of, width=_FAR)),
    _seen("gap-assumed-closed", gaps_held_closed),
    _seen("cable-in-compression", cables_that_push),
    Misconception("equal-shares", shortcuts.equal_shares),
    Misconception("equal-shares", partial(shortcuts.equal_shares, by_count=True), rare=True),
    Misconception("area-shares", shortcuts.area_shares),
    Misconception("area-shares", partial(shortcuts.area_shares, by_count=True), rare=True),
    Misconception("area-shares", shortcuts.area_for_stiffness),
    Misconception("area-shares", partial(shortcuts.area_for_stiffness, length=True), rare=True),
    Misconception("area-shares", partial(shortcuts.area_for_stiffness, modulus=True), rare=True),
    Misconception("equal-elongations", shortcuts.equal_elongations),
    Misconception("equal-elongations", partial(shortcuts.two_equal_elongations, first=0), rare=True),
    Misconception("equal-elongations", partial(shortcuts.two_equal_elongations, first=1), rare=True),
    Misconception("beam-level", shortcuts.level_beam),
    Misconception("beam-level", shortcuts.level_hinged_beam),
    _seen(SINE_FOR_COSINE, slopes_exchanged),
    Misconception(SINE_FOR_COSINE, shortcuts.sine_for_cosine),
    Misconception(SINE_FOR_COSINE, partial(shortcuts.sine_for_cosine, compatibility=False), rare=True),
    Misconception(SINE_FOR_COSINE, partial(shortcuts.sine_for_cosine, equilibrium=False), rare=True),
)
