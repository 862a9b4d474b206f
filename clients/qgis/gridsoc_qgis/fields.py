"""One key of the run file's schema as a parameter, and the parameter's value as that key's."""

import re
from typing import Any, Optional

from qgis.core import (
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFile,
    QgsProcessingParameterString,
)

from . import toml
from .toml import Verbatim

Schema = dict[str, Any]
NUMBER = re.compile(r"-?\d+(\.\d+)?([eE][-+]?\d+)?")


def advanced(parameter: Any, is_advanced: bool = True) -> Any:
    if is_advanced:
        parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.FlagAdvanced)
    return parameter


def choices_of(key: Schema) -> Optional[list[str]]:
    return ["true", "false"] if key.get("type") == "boolean" else key.get("enum")


def list_parameter(name: str, label: str, choices: list[str]) -> Any:
    return QgsProcessingParameterEnum(name, label, choices, optional=True, usesStaticStrings=True)


def parameter_of(name: str, label: str, key: Schema) -> Any:
    """An empty field leaves the key out, so that the program's default holds."""
    choices = choices_of(key)
    if choices:
        parameter = list_parameter(name, label, choices)
    elif key.get("x-path"):
        parameter = QgsProcessingParameterFile(name, label, optional=True)
    else:
        parameter = QgsProcessingParameterString(name, label, optional=True)
    parameter.setHelp(key.get("description", ""))
    return parameter


def value_of(text: str, key: Schema) -> Any:
    if key.get("type") == "string":
        return text
    if text.startswith(("[", "{")):
        return Verbatim(text)
    if "anyOf" in key and "," in text:
        return [value_of(item.strip(), key["anyOf"][0]) for item in text.split(",")]
    if "anyOf" in key:
        return value_of(text, key["anyOf"][0])
    return Verbatim(text) if NUMBER.fullmatch(text) or text in ("true", "false") else text


def text_of(value: Any) -> str:
    """QGIS would give an empty list's first choice, so a parameter's value is read as it came."""
    if isinstance(value, bool):
        return toml.value_of(value)
    if isinstance(value, (list, tuple)):
        return toml.value_of(value) if value else ""
    is_empty = value is None or (hasattr(value, "isNull") and value.isNull())
    return "" if is_empty else str(value).strip()


def lists_of(entry: Schema) -> dict[str, list[str]]:
    """The keys of an input that have a list of their own in the dialog."""
    keys = entry["properties"]
    units = keys.get("unit", {}).get("examples", [])
    lists = {"unit": units if len(units) > 1 else None, "preset": keys.get("preset", {}).get("enum")}
    return {key: choices for key, choices in lists.items() if choices}
