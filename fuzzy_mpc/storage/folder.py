"""An output folder that never loses an earlier result or a user's own file."""

import fcntl
import os
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from fuzzy_agents.errors import InputError
from fuzzy_mpc.storage.files import write_json

EARLIER = "earlier"


def make_folder(folder: Path) -> None:
    """Create `folder` if need be, and check that files can be written in it."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        reason = "it is a file" if folder.is_file() else error.strerror
        raise InputError(
            f"{folder}: --out: cannot be written ({reason}): name a folder that you may write to"
        ) from error


@contextmanager
def reserved(folder: Path) -> Iterator[None]:
    """Keep other commands out of `folder`. If it was made here and stays empty, it goes again."""
    made = [path for path in (folder, *folder.parents) if not os.path.lexists(path)]
    make_folder(folder)
    handle = os.open(folder, os.O_RDONLY)
    try:
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            made = []
            raise InputError(
                f"{folder}: --out: another fuzzy-mpc is writing here: wait, or name another folder"
            ) from None
        except OSError:
            pass  # Some network file systems have no locks.
        yield
    finally:
        os.close(handle)
        with suppress(OSError):
            for path in made:
                path.rmdir()


def check_ours(folder: Path, names: Sequence[str], marker: str) -> list[str]:
    """Which of `names` exist. They are ours only if `marker` is there; otherwise refuse."""
    present = [name for name in names if os.path.lexists(folder / name)]
    if present and not _is_marker(folder / marker):
        raise InputError(
            f"{folder}: --out: holds {present[0]!r}, which this command did not write and would "
            "overwrite: name another folder, or move that away"
        )
    return present


def _is_marker(path: Path) -> bool:
    """Whether a file starts as our JSON files do; a user's own may have the same name."""
    try:
        with path.open("rb") as stream:
            return b"".join(stream.read(40).split()).startswith(b'{"format_version":')
    except OSError:
        return False


def set_aside(folder: Path, names: Sequence[str]) -> str | None:
    """Move those of `names` that exist to the first free `earlier/N`, and return that place."""
    names = [name for name in names if os.path.lexists(folder / name)]
    if not names:
        return None
    make_folder(folder / EARLIER)
    places = (f"{EARLIER}/{number}" for number in count(1))
    place = next(place for place in places if not os.path.lexists(folder / place))
    (folder / place).mkdir()
    for name in names:
        (folder / name).rename(folder / place / name)
    return place


@contextmanager
def replacing(folder: Path, names: Sequence[str], marker: str) -> Iterator[str | None]:
    """Set our `names` aside and yield their place. On any failure they are put back."""
    place = set_aside(folder, check_ours(folder, names, marker))
    try:
        yield place
    except BaseException:
        put_back(folder, names, place)
        raise


@contextmanager
def continuing(folder: Path, names: Sequence[str], marker: str, mark: object) -> Iterator[None]:
    """Keep our `names`, or write the `mark` of a new folder. Bad input undoes the latter."""
    if is_new := not check_ours(folder, names, marker):
        write_json(folder / marker, mark)
    try:
        yield
    except InputError:
        if is_new:
            put_back(folder, names, None)
        raise


def put_back(folder: Path, names: Sequence[str], place: str | None) -> None:
    """Undo a run that never got going: delete its `names`, and return what was set aside."""
    for name in names:
        if (folder / name).is_dir():
            shutil.rmtree(folder / name)
        else:
            (folder / name).unlink(missing_ok=True)
    if place is not None:
        for path in list((folder / place).iterdir()):
            path.rename(folder / path.name)
        (folder / place).rmdir()
        with suppress(OSError):
            (folder / EARLIER).rmdir()
