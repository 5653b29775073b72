"""ROS parameters generated from a pydantic settings model."""

import json
import sys
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Any, Literal, TypeVar, get_args, get_origin

import yaml
from pydantic import BaseModel, ValidationError
from pydantic.fields import FieldInfo
from rcl_interfaces.msg import (
    FloatingPointRange,
    IntegerRange,
    ParameterDescriptor,
    SetParametersResult,
)
from rclpy.exceptions import ParameterException
from rclpy.node import Node
from rclpy.parameter import Parameter

from fuzzy_agents.errors import InputError
from fuzzy_agents.settings import with_changes

Model = TypeVar("Model", bound=BaseModel)

_SCALARS = (bool, int, float, str)
_MAX_INTEGER = 2**63 - 1


def declare_settings(
    node: Node, settings: Model, keys: Collection[str], adjustable: Collection[str] = ()
) -> Model:
    """Declare the fields and sections in `keys` as parameters, and read them back.

    All are read-only but the numbers named in `adjustable`, which `follow_changes` serves.

    `settings` gives the defaults, and the result holds whatever ROS overrides. Sections are
    joined by dots. What ROS has no type for (optional values, lists, maps) is YAML text.
    """
    plain = settings.model_dump(mode="json")
    changes = {}
    for name, field, value in _leaves(settings, plain, keys):
        native = field.annotation in _SCALARS or get_origin(field.annotation) is Literal
        default = value if native else json.dumps(value)
        if field.annotation is float:
            default = float(value)
        descriptor = _describe(field, native)
        descriptor.read_only = name not in adjustable
        try:
            given = node.declare_parameter(name, default, descriptor).value
            if given != default:
                changes[name] = given if native else yaml.safe_load(given)
        except (ParameterException, yaml.YAMLError) as error:
            mend = f"give a value of the same type as {default!r}, within the setting's range"
            raise _refusal(node, name, f"{error}; {mend}") from error
    # ROS ignores an override that nobody declares, which would hide a misspelt name.
    for name in getattr(node, "_parameter_overrides", {}):
        if name.partition(".")[0] in keys and not node.has_parameter(name):
            raise _refusal(node, name, "there is no such setting; correct or remove it")
    return _changed(node, settings, changes) if changes else settings


def follow_changes(
    node: Node, settings: Model, adjustable: Collection[str], adopt: Callable[[Model], None]
) -> None:
    """Hand each checked change of the parameters to `adopt`, which may raise InputError.

    A request with any bad value changes nothing.
    """

    def on_set(parameters: Sequence[Parameter]) -> SetParametersResult:
        nonlocal settings
        changes = {each.name: each.value for each in parameters if each.name in adjustable}
        try:
            if changes:
                changed = _changed(node, settings, changes)
                adopt(changed)
                settings = changed
        except InputError as error:
            return SetParametersResult(successful=False, reason=str(error))
        return SetParametersResult(successful=True)

    node.add_on_set_parameters_callback(on_set)


def _leaves(
    model: BaseModel, plain: dict[str, Any], keys: Collection[str]
) -> Iterator[tuple[str, FieldInfo, Any]]:
    for key in keys:
        section, own = getattr(model, key), type(model).model_fields[key]
        if isinstance(section, BaseModel) and own.json_schema_extra != {"one_parameter": True}:
            for name, field, value in _leaves(section, plain[key], type(section).model_fields):
                yield f"{key}.{name}", field, value
        else:
            yield key, own, plain[key]


def _describe(field: FieldInfo, native: bool) -> ParameterDescriptor:
    descriptor = ParameterDescriptor(description=field.description or "")
    low, high = _bound(field, "ge", "gt"), _bound(field, "le", "lt")
    if not native:
        descriptor.additional_constraints = "YAML text"
    elif get_origin(field.annotation) is Literal:
        choices = ", ".join(map(str, get_args(field.annotation)))
        descriptor.additional_constraints = f"one of {choices}"
    elif low is None and high is None:
        pass
    elif field.annotation is int:
        descriptor.integer_range = [_range(IntegerRange, int, low, high, _MAX_INTEGER)]
    else:
        widest = sys.float_info.max
        descriptor.floating_point_range = [_range(FloatingPointRange, float, low, high, widest)]
    return descriptor


def _bound(field: FieldInfo, *kinds: str) -> float | None:
    bounds = (getattr(rule, kind, None) for rule in field.metadata for kind in kinds)
    return next((bound for bound in bounds if bound is not None), None)


def _range(kind: Any, number: type, low: float | None, high: float | None, widest: float) -> Any:
    """A ROS range includes both its ends; the model itself rejects an end that is open."""
    return kind(
        from_value=number(-widest if low is None else low),
        to_value=number(widest if high is None else high),
    )


def _changed(node: Node, settings: Model, changes: dict[str, Any]) -> Model:
    try:
        return with_changes(settings, changes)
    except ValidationError as error:
        first = error.errors()[0]
        name = ".".join(map(str, first["loc"])) or ", ".join(changes)
        raise _refusal(node, name, first["msg"]) from error


def _refusal(node: Node, name: str, reason: str) -> InputError:
    full_name = f"{node.get_namespace().rstrip('/')}/{node.get_name()}"
    return InputError(f"ROS parameter {name} of node {full_name}: {reason}")
