"""Between the plain messages and the bytes that ROS sends, through message definitions."""

from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from rosbags.typesys import Stores, get_types_from_idl, get_types_from_msg, get_typestore
from rosbags.typesys.store import Typestore

from fuzzy_agents.arrays import Array
from fuzzy_agents.errors import InputError
from fuzzy_agents.ros.twins import twin_fields
from fuzzy_mpc.bag.topics import type_name

_SEPARATOR = "=" * 80 + "\n"
# In a source tree, and below the prefix of an installation, with or without ROS.
_DEFINITION_FOLDERS = ("interfaces/msg", "share/fuzzy_mpc_msgs/msg", "share/fuzzy_mpc/msg")


@cache
def _own_texts() -> dict[str, str]:
    places = (above / name for above in Path(__file__).parents for name in _DEFINITION_FOLDERS)
    folder = next((place for place in places if (place / "Measurement.msg").is_file()), None)
    if folder is None:
        raise InputError(f"{_DEFINITION_FOLDERS[-1]}: is missing: install fuzzy_mpc again")
    return {
        f"fuzzy_mpc_msgs/msg/{path.stem}": path.read_text(encoding="utf-8")
        for path in sorted(folder.glob("*.msg"))
    }


@cache
def own_types() -> Typestore:
    """This release's messages, beside ROS's standard ones."""
    store = get_typestore(Stores.ROS2_HUMBLE)
    for name, text in _own_texts().items():
        store.register(get_types_from_msg(text, name))
    return store


def definition(name: str) -> str:
    """A type's definition followed by those that it uses, as a bag embeds them."""
    generated, *used = own_types().generate_msgdef(name, ros_version=2)[0].split(_SEPARATOR)
    # Our own file has the comments that explain the fields.
    return _SEPARATOR.join([_own_texts().get(name, generated), *used])


def encode(name: str, time_ns: int, plain: Any, **further: Any) -> bytes:
    """The CDR bytes of type `name`, with the fields of `plain` and `further`."""
    store = own_types()
    stamp = store.types["builtin_interfaces/msg/Time"](*divmod(time_ns, 10**9))
    header = store.types["std_msgs/msg/Header"](stamp, "")
    own = {} if plain is None else twin_fields(plain, _flat, _nested)
    given = {"header": header, "clock": stamp, **further, **own}
    twin = store.types[name](*(given[field] for field, _ in store.fielddefs[name][1]))
    return bytes(store.serialize_cdr(twin, name))


def _flat(values: Array) -> Array:
    return np.ascontiguousarray(values, dtype=np.float64).ravel()


def _nested(kind: type, plain: Any) -> Any:
    return own_types().types[type_name(kind)](**twin_fields(plain, _flat, _nested))


@cache
def decoder(name: str, encoding: str, text: str) -> Callable[[bytes], Any]:
    """Reads type `name` as a bag defines it; without a definition, as this release does."""
    if not text or encoding not in ("ros2msg", "ros2idl"):
        store = own_types()
    else:
        store = get_typestore(Stores.EMPTY)
        for types in _parsed(name, encoding, text):
            store.register(types)
    return lambda data: store.deserialize_cdr(data, name)


def _parsed(name: str, encoding: str, text: str) -> Iterator[Any]:
    if encoding == "ros2msg":
        yield get_types_from_msg(text, name)
        return
    for part in filter(str.strip, text.split(_SEPARATOR)):
        yield get_types_from_idl(part.partition("\n")[2] if part.startswith("IDL: ") else part)
