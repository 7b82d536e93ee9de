"""Reading TOML files, laying an agency's over the shipped ones, and checking their keys."""

import codecs
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from stormdesk.model.errors import Refusal

Tables = dict[str, Any]
T = TypeVar("T")


def read_toml(path: Path) -> Tables:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise Refusal(f"Cannot read {path}: {error.strerror}.") from None
    try:
        return tomllib.loads(_text(data))
    except (tomllib.TOMLDecodeError, UnicodeDecodeError, RecursionError) as error:
        raise Refusal(f"{path} is not valid TOML: {error}") from None


def _text(data: bytes) -> str:
    """TOML is UTF-8, but Notepad also saves UTF-16 and Windows-1252."""
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return data.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252")


def merged(base: Tables, changes: Tables) -> Tables:
    """Tables merge by key; anything else is replaced."""
    result = dict(base)
    for key, value in changes.items():
        old = result.get(key)
        if isinstance(old, dict) and isinstance(value, dict):
            result[key] = merged(old, value)
        else:
            result[key] = value
    return result


def typed(tables: Tables, kind: type[T], source: object) -> T:
    """`tables` as a struct. A misspelled key would silently do nothing, so it is refused like a wrong value."""
    shape = msgspec.inspect.type_info(kind)
    try:
        value = msgspec.convert(tables, kind)
    except msgspec.ValidationError as error:
        raise Refusal(f"{source}: {_first_fault(tables, shape) or error}") from None
    fault = _first_fault(tables, shape)
    if fault:
        raise Refusal(f"{source}: {fault}")
    return value


def _first_fault(tables: Tables, shape: msgspec.inspect.Type) -> str:
    return next(_faults(tables, shape, path=""), "")


def _faults(value: Any, shape: msgspec.inspect.Type, path: str) -> Iterator[str]:
    """What is wrong with a value, deepest first. Each names the whole key, which msgspec's own message leaves out."""
    if isinstance(shape, msgspec.inspect.DictType) and isinstance(value, dict):
        for key, item in value.items():
            yield from _faults(item, shape.value_type, f"{path}{key}.")
    elif isinstance(shape, msgspec.inspect.StructType) and not isinstance(value, dict):
        yield f"{path.rstrip('.')} must be a table, with keys such as {path}{shape.fields[0].encode_name}."
    elif isinstance(shape, msgspec.inspect.StructType):
        fields = {field.encode_name: field.type for field in shape.fields}
        for key, item in value.items():
            if key not in fields:
                yield f"{path}{key} is not a key. The keys here are: {', '.join(fields)}."
            else:
                yield from _faults(item, fields[key], f"{path}{key}.")
        try:
            msgspec.convert(value, shape.cls)
        except msgspec.ValidationError as error:
            cause, _, where = str(error).partition(" - at `$.")
            yield f"{(path + where).rstrip('`.')}: {cause}."
