"""Writes Python's values as TOML. The QGIS plugin shares this file."""

import json
import numbers
import os
from collections.abc import Mapping
from typing import Any


class Verbatim(str):
    """Text that is TOML already."""


def value_of(value: Any) -> str:
    if isinstance(value, Verbatim):
        return value
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if isinstance(value, (str, os.PathLike)):
        return json.dumps(os.fspath(value), ensure_ascii=False)
    if isinstance(value, Mapping):
        return "{ " + ", ".join(pairs_of(value)) + " }"
    if isinstance(value, (list, tuple)):
        return "[" + ", ".join(value_of(item) for item in value) + "]"
    raise TypeError(f"A run file cannot hold {value!r}. Use text, a path, a number, True, False, a list or a dict.")


def pairs_of(table: Mapping[str, Any]) -> list[str]:
    return [f"{key_of(key)} = {value_of(value)}" for key, value in table.items()]


def key_of(key: str) -> str:
    return key if key.isascii() and key.isidentifier() else value_of(key)


def document_of(config: Mapping[str, Any]) -> str:
    tables = {key: value for key, value in config.items() if isinstance(value, Mapping)}
    lines = pairs_of({key: value for key, value in config.items() if key not in tables})
    for key, table in tables.items():
        lines += ["", f"[{key_of(key)}]", *pairs_of(table)]
    return "\n".join(lines).lstrip() + "\n"
