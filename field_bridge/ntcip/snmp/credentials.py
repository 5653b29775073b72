"""Communities and passwords, read from where the site file says that they are."""

import os
from pathlib import Path
from typing import NamedTuple

from pydantic import SecretBytes

from field_bridge.site import Secret, Snmp
from fuzzy_agents.errors import InputError

COMMUNITY_VARIABLE = "FUZZY_MPC_COMMUNITY"
_LONGEST_BYTES = 255
_SHORTEST_PASSWORD_BYTES = 8


class Credentials(NamedTuple):
    """One controller's secrets. Printing them shows stars."""

    secret: SecretBytes
    """The community, or v3's authentication password."""
    privacy: SecretBytes | None = None


def read_credentials(snmp: Snmp, folder: Path) -> Credentials:
    """The secrets, with files found from `folder`; or InputError, which starts with the key."""
    if snmp.auth_password is not None:
        least = _SHORTEST_PASSWORD_BYTES
        privacy = snmp.privacy_password
        return Credentials(
            _read("auth_password", snmp.auth_password, folder, least),
            None if privacy is None else _read("privacy_password", privacy, folder, least),
        )
    if snmp.community is not None:
        return Credentials(_read("community", snmp.community, folder, 1))
    return Credentials(SecretBytes(os.fsencode(os.environ.get(COMMUNITY_VARIABLE) or "public")))


def _read(key: str, place: Secret, folder: Path, least_bytes: int) -> SecretBytes:
    # No message names the variable or the file: a user may have put the secret in its place.
    if place.env is not None:
        if not os.environ.get(place.env):
            raise InputError(f"{key}.env: that environment variable is not set: export it")
        content = os.fsencode(os.environ[place.env])
    else:
        try:
            with (folder / os.path.expanduser(str(place.file))).open("rb") as file:
                content = file.read(2 * _LONGEST_BYTES)
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", "it is no path")
            raise InputError(f"{key}.file: cannot be read ({reason}): check the path") from None
        content = content.removeprefix(b"\xef\xbb\xbf").rstrip(b"\r\n")
    if not least_bytes <= len(content) <= _LONGEST_BYTES or b"\n" in content:
        raise InputError(
            f"{key}: the secret is not one line of {least_bytes} to {_LONGEST_BYTES} characters: "
            "store it alone"
        )
    return SecretBytes(content)
