"""Checking a file's content against a model, with errors that name the place as the file spells it."""

import re
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationError, model_validator
from pydantic_core import ErrorDetails, PydanticCustomError

from exgen.errors import ExgenError, suggest

M = TypeVar("M", bound=BaseModel)


def refusal(cause: str, fix: str, *below: str) -> PydanticCustomError:
    """For validators to raise. `below` leads from the value being checked to the fault."""
    return PydanticCustomError("exgen", "{cause}", {"cause": cause, "fix": fix, "below": below})


def _printable(text: str) -> str:
    if found := re.search("[\0-\x08\x0b-\x1f\x7f\ue000\ue001\ufffe\uffff]|\t(?=heta|au|imes|ext|an)", text):
        raise refusal(
            f"the text holds the control character {found[0]!r}, as happens to LaTeX between double quotes",
            "Put text with backslashes between three single quotes: '''…'''.",
        )
    return text


Text = Annotated[str, AfterValidator(_printable)]


class Model(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, defer_build=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in data if isinstance(data, dict) else ():
            if key not in known:
                raise refusal(f'"{key}" is not a known key here', suggest(key, known), key)
        return data


def validate(model: type[M], data: Mapping[str, Any], context: object = None) -> M:
    try:
        return model.model_validate(data, context=context)
    except ValidationError as failure:
        raise _translated(failure.errors()[0], data) from None


_EXPECTED = {
    "string_type": "text in quotes",
    "list_type": "a list in square brackets",
    "dict_type": "a table",
    "model_type": "a table",
    "float_type": "a number without quotes",
    "int_type": "a whole number without quotes",
    "bool_type": "true or false",
}


def _translated(error: ErrorDetails, data: Mapping[str, Any]) -> ExgenError:
    context = error.get("ctx", {})
    place = _place([*error["loc"], *context.get("below", ())], data)
    match error["type"]:
        case "exgen":
            return ExgenError(context["cause"], context["fix"], place=place)
        case "missing":
            return ExgenError(f'"{error["loc"][-1]}" is missing', "Add it.", place=place)
        case "literal_error":
            return ExgenError(f"{error['input']!r} is not allowed here", f"Use {context['expected']}.", place=place)
        case kind if kind in _EXPECTED:
            return ExgenError(f"{str(error['input'])[:60]} does not fit here", f"Write {_EXPECTED[kind]}.", place=place)
    return ExgenError("this value does not fit here", error["msg"] + ".", place=place)


def _place(path: Sequence[str | int], data: Any) -> str:
    """Such as "[bars.1] A". Steps that a shorthand left out of the file are left out here."""
    steps: list[str] = []
    for step in path:
        if isinstance(data, list) and step in ("x", "y") and len(data) == 2:
            return f"{_spelled(steps)}, {step}"
        if isinstance(data, dict) and step in data:
            steps.append(str(step))
        elif isinstance(data, list) and isinstance(step, int) and step < len(data):
            if not isinstance(data[step], dict):
                continue
            steps[-1] += f" no. {step + 1}"
        else:
            continue
        data = data[step]
    return _spelled(steps)


def _spelled(steps: list[str]) -> str:
    return f"[{'.'.join(steps[:-1])}] {steps[-1]}" if len(steps) > 1 else "".join(steps)
