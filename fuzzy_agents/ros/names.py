"""Valid ROS names for subsystems, whatever their ids hold."""

import hashlib
import re

_MAX_READABLE = 40
_DIGEST_DIGITS = 12
_PREFIX = "id_"
_WORD = "[A-Za-z0-9]+"
_PLAIN = re.compile(f"{_WORD}(_{_WORD})*")
_LOOKS_MAPPED = re.compile(f"{_PREFIX}.*|.*_[0-9a-f]{{{_DIGEST_DIGITS}}}")


def ros_name(subsystem: str) -> str:
    """The ROS name of a subsystem. It depends on that id alone, and no other id shares it.

    A valid id is kept, and one that only starts with a digit gets a prefix. Any other keeps
    its first letters and digits, followed by a digest of the whole id.
    """
    if (
        len(subsystem) <= _MAX_READABLE
        and _PLAIN.fullmatch(subsystem)
        and not _LOOKS_MAPPED.fullmatch(subsystem)
    ):
        name = subsystem
    else:
        words = re.findall(_WORD, subsystem[:_MAX_READABLE])
        digest = hashlib.sha256(subsystem.encode(errors="surrogatepass")).hexdigest()
        name = "_".join([*(words or ["id"]), digest[:_DIGEST_DIGITS]])
    return _PREFIX + name if name[0].isdigit() else name


def topic_name(subsystem: str, kind: str) -> str:
    """`/<subsystem>/<kind>`. A boundary is under its region's name."""
    return f"/{ros_name(subsystem)}/{kind}"


def region_name(region: int) -> str:
    """The namespace of a region's coordinator and boundary."""
    return f"region_{region}"
