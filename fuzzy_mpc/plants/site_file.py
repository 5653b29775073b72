"""Reading and writing site files."""

from pathlib import Path

import yaml

from field_bridge.site import FORMAT_VERSION, Site
from fuzzy_mpc.config_file import read_model_file
from fuzzy_mpc.storage.files import write_text


def read_site(path: Path | str) -> Site:
    """A checked site, or InputError."""
    return read_model_file(Path(path), Site, FORMAT_VERSION)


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
