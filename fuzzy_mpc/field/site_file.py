"""Reading and writing site files."""

from pathlib import Path

import yaml
from pydantic import ValidationError

from field_bridge.site import FORMAT_VERSION, Site
from fuzzy_agents.errors import InputError
from fuzzy_mpc.config_file import _Document, _explain
from fuzzy_mpc.files import check_version, write_text


def read_site(path: Path | str) -> Site:
    """A checked site, or InputError."""
    path = Path(path)
    document = _Document(path)
    if not isinstance(document.values, dict):
        raise InputError(f"{path}: holds no site: write it as lines of `key: value`")
    check_version(path, document.values.get("format_version"), FORMAT_VERSION)
    try:
        return Site.model_validate(document.values)
    except ValidationError as error:
        first = min(error.errors(), key=lambda each: each["type"] != "extra_forbidden")
        raise InputError(f"{document.place(first['loc'])}: {_explain(first)}") from None


def write_site(path: Path | str, site: Site, heading: str = "") -> None:
    """Write the values that were set, below `heading` as a comment."""
    values = {
        "format_version": site.format_version,
        **site.model_dump(mode="json", exclude_unset=True, exclude_none=True),
    }
    text = yaml.safe_dump(
        values, sort_keys=False, allow_unicode=True, default_flow_style=None, width=120
    )
    write_text(Path(path), "".join(f"# {line}\n" for line in heading.splitlines()) + text)
