"""SUMO's programs and XML files, as all parts of the bridge use them."""

import gzip
import subprocess
import zlib
from collections.abc import Iterator
from math import isfinite
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import sumo
from sumolib.miscutils import parseTime

from fuzzy_agents.errors import InputError

_SIGNAL_TAGS = ("tlLogic", "WAUT")


def run_tool(name: str, arguments: list[str], folder: Path) -> subprocess.CompletedProcess[str]:
    """Run a program of the eclipse-sumo wheel in `folder`, whatever SUMO_HOME says."""
    return subprocess.run(
        [str(Path(sumo.SUMO_HOME, "bin", name)), *arguments],
        cwd=folder,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        check=False,
    )


def error_text(output: str) -> str:
    """The errors in SUMO's output, on one line."""
    lines, in_error = [], False
    for line in output.splitlines():
        in_error = "Error:" in line or (in_error and line.startswith(" "))
        if in_error:
            lines.append(line.split("Error:")[-1].strip())
    return " ".join(list(dict.fromkeys(lines))[:6])


def seconds(text: str, where: str) -> float:
    """A SUMO time, written as seconds or as [days:]hours:minutes:seconds."""
    try:
        value = parseTime(text.strip())
    except ValueError:
        value = None
    if value is None or not isfinite(value):
        raise InputError(f"{where}: {text!r} is not a time; write seconds, or h:m:s")
    return float(value)


def _events(path: Path) -> Iterator[tuple[str, Element]]:
    try:
        with path.open("rb") as raw:
            zipped = raw.peek(2)[:2] == b"\x1f\x8b"
            source = gzip.GzipFile(fileobj=raw) if zipped else raw
            yield from ElementTree.iterparse(source, ("start", "end"))
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{path}: cannot be read ({error}); check the path and file") from error
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise InputError(f"{path}: is not valid XML ({error}); mend it there") from error


def root_attributes(path: Path) -> dict[str, str]:
    """The attributes of a plain or gzipped file's root."""
    return next(_events(path))[1].attrib


def top_elements(path: Path) -> Iterator[Element]:
    """What a plain or gzipped file defines, one element at a time to spare memory.

    These are the root's children, or the root itself if it has an id or holds nothing.
    """
    parents: list[Element] = []
    is_list = False
    for event, element in _events(path):
        if event == "start":
            parents.append(element)
            continue
        parents.pop()
        if len(parents) == 1 and "id" not in parents[0].attrib:
            is_list = True
            yield element
            parents[0].remove(element)
        elif not parents and not is_list:
            yield element


def included_elements(path: Path, within: tuple[Path, ...] = ()) -> Iterator[tuple[Path, Element]]:
    """The top elements of a file and of those that it includes, each with its own file.

    SUMO reads an element at any depth, so those that only group others are opened.
    """
    if path.resolve() in within:
        raise InputError(f"{path}: includes itself; remove that <include>")
    for element in top_elements(path):
        yield from _opened(path, element, (*within, path.resolve()))


def _opened(
    path: Path, element: Element, within: tuple[Path, ...]
) -> Iterator[tuple[Path, Element]]:
    if element.tag == "include":
        yield from included_elements(path.parent / element.get("href", ""), within)
    elif element.tag in _SIGNAL_TAGS:
        element[:] = [part for child in element for _, part in _opened(path, child, within)]
        yield path, element
    elif not element.attrib or any(each.tag in _SIGNAL_TAGS for each in element.iter()):
        for child in element:
            yield from _opened(path, child, within)
    else:
        # The element may be copied into a file in another folder.
        for include in element.iter("include"):
            include.set("href", str(path.parent / include.get("href", "")))
        yield path, element


def write_xml(root: Element, path: Path) -> Path:
    """Write an indented UTF-8 file, and return its path."""
    ElementTree.indent(root)
    ElementTree.ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)
    return path
