"""The tables and keys of a template file."""

from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from exgen.files.models import Model, Text, refusal
from exgen.mechanics.structure import Sense
from exgen.problems.fields import (
    Angle,
    Area,
    Condition,
    Expansion,
    Force,
    ForcePerLength,
    Label,
    Length,
    Number,
    Requirement,
    Share,
    Stress,
    Temperature,
    Tolerance,
    Torque,
    Written,
    alternatives,
    pair,
    shorthand,
)

Scalar = str | float


def _components(data: Any) -> dict[str, Any]:
    if not isinstance(data, list) or len(data) != 2:
        raise refusal("this needs two components", 'Write [x, y], or { size = "…", angle = "…" }.')
    return {"x": data[0], "y": data[1]}


def _wrapped(key: str) -> Any:
    return lambda data: {key: data}


class Entry(Model):
    when: Condition | None = None


class NodeEntry(Entry):
    at: Annotated[list[Length], pair("coordinates")]


def _dotted(table: Any) -> Any:
    """TOML reads N.1 without quotes as the key 1 of a table N."""
    if not isinstance(table, dict):
        return table
    flat = {key: value for key, value in table.items() if not isinstance(value, dict)}
    for kind, inner in table.items():
        for name, value in inner.items() if isinstance(inner, dict) else ():
            if f"{kind}.{name}" in flat:
                raise refusal(f"{kind}.{name} is given twice", "Remove one of them.")
            flat[f"{kind}.{name}"] = value
    return flat


def _no_clamp(word: Any) -> Any:
    if str(word).casefold() in ("fixed", "wall", "clamped", "hinge"):
        raise refusal(f'"{word}" is not a kind of support', 'Write "pin": it holds a node both ways, as a wall does.')
    return word


class SupportEntry(Entry):
    type: Annotated[Literal["pin", "x", "y", "roller"], BeforeValidator(_no_clamp)]
    slope: Angle | None = None


class HeatEntry(Entry):
    value: Temperature


class MisfitEntry(Entry):
    value: Length


class AxialLoadEntry(Entry):
    value: ForcePerLength


class MomentEntry(Entry):
    value: Torque


class ForceEntry(Entry):
    x: Force | None = None
    y: Force | None = None
    size: Force | None = None
    angle: Angle | None = None


class ShiftEntry(Entry):
    x: Length | None = None
    y: Length | None = None
    size: Length | None = None
    angle: Angle | None = None


class Intensity(Model):
    x: ForcePerLength | None = None
    y: ForcePerLength | None = None
    size: ForcePerLength | None = None
    angle: Angle | None = None


class Direction(Model):
    x: Number | None = None
    y: Number | None = None
    angle: Angle | None = None


_HEAT = Annotated[HeatEntry, shorthand(_wrapped("value"), Scalar | HeatEntry)]
_MISFIT = Annotated[MisfitEntry, shorthand(_wrapped("value"), Scalar | MisfitEntry)]
_AXIAL = Annotated[AxialLoadEntry, shorthand(_wrapped("value"), Scalar | AxialLoadEntry)]
_MOMENT = Annotated[MomentEntry, shorthand(_wrapped("value"), Scalar | MomentEntry)]
_NODE = Annotated[NodeEntry, shorthand(_wrapped("at"), list[Scalar] | NodeEntry)]
_SUPPORT = Annotated[SupportEntry, shorthand(_wrapped("type"), Literal["pin", "x", "y"] | SupportEntry)]
_FORCE = Annotated[ForceEntry, shorthand(_components, list[Scalar] | ForceEntry)]
_SHIFT = Annotated[ShiftEntry, shorthand(_components, list[Scalar] | ShiftEntry)]
_INTENSITY = Annotated[Intensity, shorthand(_components, list[Scalar] | Intensity)]
_EXPECTED = Annotated[dict[str, Written], BeforeValidator(_dotted, dict[str, Scalar | dict[str, Scalar]])]
_ENDS = Annotated[list[Label], pair("nodes")]


class MaterialEntry(Entry):
    E: Stress | None = None
    alpha: Expansion | None = None
    allowable: Stress | None = None
    allowable_tension: Stress | None = None
    allowable_compression: Stress | None = None


class BarEntry(MaterialEntry):
    nodes: _ENDS
    A: Area
    material: Label | None = None
    dT: Annotated[list[_HEAT], alternatives(_HEAT)] = Field(default_factory=list)
    misfit: Annotated[list[_MISFIT], alternatives(_MISFIT)] = Field(default_factory=list)
    q: Annotated[list[_AXIAL], alternatives(_AXIAL)] = Field(default_factory=list)
    only: Sense | None = None


class SpringEntry(Entry):
    nodes: _ENDS
    k: ForcePerLength
    misfit: Annotated[list[_MISFIT], alternatives(_MISFIT)] = Field(default_factory=list)
    only: Sense | None = None


class RigidEntry(Entry):
    nodes: list[Label]


class DistributedEntry(Entry):
    nodes: _ENDS
    w: _INTENSITY
    w_end: _INTENSITY | None = None


class StopEntry(Entry):
    node: Label
    direction: Annotated[Direction, shorthand(_components, list[Scalar] | Direction)]
    gap: Length


class AskEntry(Entry):
    quantity: Text
    text: Text = ""
    unit: Text | None = None
    points: Annotated[float, Field(ge=0.01, le=1000)] = 1
    tolerance: Tolerance | None = None


class Limits(Model):
    """What screening takes for realistic. The stresses default to 1 MPa and 500 MPa."""

    least_stress: Stress | None = None
    stress: Stress | None = None
    strain: Share = Decimal("0.004")
    displacement: Share = Decimal("0.02")


class DimensionEntry(Model):
    nodes: _ENDS
    along: Literal["x", "y", "line"] = "line"


_Side = Literal["left", "right", "above", "below"]


class FigureTable(Model):
    """Hints for the figure, which needs none."""

    size: Annotated[float, Field(ge=0.6, le=1.6)] = 1
    axes: bool = True
    ground: dict[Label, _Side] = Field(default_factory=dict)
    names: dict[Label, Literal[_Side, "above left", "above right", "below left", "below right"]] = Field(
        default_factory=dict
    )
    dimensions: list[Annotated[DimensionEntry, shorthand(_wrapped("nodes"), list[str | int] | DimensionEntry)]] = Field(
        default_factory=list, max_length=40
    )


class ParameterEntry(Model):
    value: Written | None = None
    start: Written | None = Field(None, alias="from")
    to: Written | None = None
    step: Written | None = None
    choices: list[Written] | None = None
    find: Literal["largest"] | None = None


Parameter = Annotated[ParameterEntry, shorthand(_wrapped("value"), Scalar | ParameterEntry)]


class ParameterTable(Model):
    """Read first, because every other value is checked against the parameters."""

    parameters: dict[str, Parameter] = Field(default_factory=dict)


class TemplateFile(ParameterTable):
    """An exgen template: a structure whose values may be expressions over random parameters."""

    title: Text = ""
    statement: Text = ""
    topic: Text = ""
    difficulty: Literal["easy", "medium", "hard"] | None = None
    source: Text = ""
    note: Text = ""
    ask: (
        Annotated[
            list[Annotated[AskEntry, shorthand(_wrapped("quantity"), str | AskEntry)]],
            Field(min_length=1, max_length=200),
        ]
        | None
    ) = None
    require: list[Requirement] = Field(default_factory=list)
    about: list[Literal["heat", "misfit", "settlement", "stiffness"]] | None = None
    limits: Limits = Field(default_factory=Limits)
    nodes: Annotated[dict[Label, Annotated[list[_NODE], alternatives(_NODE)]], Field(max_length=200)]
    supports: dict[Label, Annotated[list[_SUPPORT], alternatives(_SUPPORT)]] = Field(default_factory=dict)
    materials: dict[Label, Annotated[list[MaterialEntry], alternatives(MaterialEntry)]] = Field(default_factory=dict)
    bars: dict[Label, Annotated[list[BarEntry], alternatives(BarEntry)]] = Field(default_factory=dict, max_length=600)
    springs: dict[Label, Annotated[list[SpringEntry], alternatives(SpringEntry)]] = Field(
        default_factory=dict, max_length=600
    )
    rigid: dict[Label, Annotated[list[RigidEntry], alternatives(RigidEntry)]] = Field(
        default_factory=dict, max_length=200
    )
    loads: dict[Label, Annotated[list[_FORCE], alternatives(_FORCE)]] = Field(default_factory=dict)
    moments: dict[Label, Annotated[list[_MOMENT], alternatives(_MOMENT)]] = Field(default_factory=dict)
    distributed: dict[Label, Annotated[list[DistributedEntry], alternatives(DistributedEntry)]] = Field(
        default_factory=dict
    )
    settlements: dict[Label, Annotated[list[_SHIFT], alternatives(_SHIFT)]] = Field(default_factory=dict)
    stops: dict[Label, Annotated[list[StopEntry], alternatives(StopEntry)]] = Field(
        default_factory=dict, max_length=200
    )
    figure: FigureTable = Field(default_factory=FigureTable)
    expect: _EXPECTED = Field(default_factory=dict)
