"""Reading the files that users hand in, and writing ours whole or not at all."""

import codecs
import json
import os
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from fuzzy_agents.errors import InputError

_Model = TypeVar("_Model", bound=BaseModel)

LARGEST_INPUT_MIB = 256
# UTF-32 comes first, as its little-endian mark starts with that of UTF-16.
_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
)


def read_text(path: Path) -> str:
    """A user's text file, in UTF-8 or in the encoding that its byte-order mark gives."""
    return _decoded(path, _read_bytes(path, LARGEST_INPUT_MIB))


def read_typed_text(path: Path, largest_mib: int) -> str:
    """As `read_text`, for a file that people type or export: a line may also be in Windows-1252.

    Lines are judged one by one, since a file that two editors have saved can hold both.
    """
    content = _read_bytes(path, largest_mib)
    if not (_is_utf8(content) or any(content.startswith(marks) for marks, _ in _MARKS)):
        content = b"".join(map(_as_utf8, content.splitlines(keepends=True)))
    return _decoded(path, content)


def first_bytes(path: Path, most: int) -> bytes:
    """The start of a user's file."""
    try:
        with path.open("rb") as stream:
            return stream.read(most)
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}): check the path") from error


def _read_bytes(path: Path, largest_mib: int) -> bytes:
    content = first_bytes(path, largest_mib * 2**20 + 1)
    if len(content) > largest_mib * 2**20:
        raise InputError(
            f"{path}: is larger than {largest_mib} MiB: check that it is the right file"
        )
    return content


def _is_utf8(content: bytes) -> bool:
    try:
        content.decode()
    except UnicodeDecodeError:
        return False
    return True


def _as_utf8(line: bytes) -> bytes:
    if _is_utf8(line):
        return line
    return line.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace").encode()


def _decoded(path: Path, content: bytes) -> str:
    encoding = next((name for marks, name in _MARKS if content.startswith(marks)), "utf-8-sig")
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: is not UTF-8 text: save it as UTF-8") from error
    if "\0" in text:
        raise InputError(f"{path}: is not UTF-8 text: save it as UTF-8")
    return text


def read_saved(path: Path, model: type[_Model], main_key: str, newest: int, mend: str) -> _Model:
    """A JSON file that we once wrote. `main_key` tells it from our other files."""
    text = read_text(path)
    try:
        content = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: is not JSON ({error}): {mend}") from error
    if not isinstance(content, dict) or main_key not in content:
        raise InputError(f"{path}: {main_key}: the key is missing: {mend}")
    check_version(path, content.get("format_version"), newest)
    try:
        return model.model_validate(content)
    except ValidationError as error:
        first = error.errors()[0]
        key = ".".join(map(str, first["loc"])) or main_key
        raise InputError(f"{path}: {key}: {first['msg'].lower()}: {mend}") from error


def write_text(path: Path, text: str) -> None:
    """Replace `path` in one step, so that no reader ever sees half of it."""
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        draft.write_text(text, encoding="utf-8", errors="backslashreplace")
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_json(path: Path, content: Any, indent: int | None = 2) -> None:
    """Write strict JSON: a NaN or an infinity is an error."""
    write_text(path, json.dumps(content, indent=indent, allow_nan=False) + "\n")


def check_version(path: Path, version: Any, newest: int) -> None:
    """Refuse a file from a later release before its unknown keys cause confusing errors."""
    if str(version).isdecimal() and float(version) > newest:
        raise InputError(
            f"{path}: format_version: {version} is newer than this release reads ({newest}): "
            "upgrade fuzzy_mpc"
        )
