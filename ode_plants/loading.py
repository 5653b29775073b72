"""Finding a plant by name, so that each process of a run can load it for itself."""

import hashlib
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from types import ModuleType
from uuid import uuid4

from fuzzy_agents.errors import InputError
from fuzzy_agents.settings import Strict
from ode_plants.checks import Mistake, check_description
from ode_plants.description import Plant
from ode_plants.values import cause, failing_place, suggest

BUILT_IN_PLANTS = {"tanks": "ode_plants.tanks"}
_IN_FILE = re.compile(r"(.+\.py)(?::(\w+))?", re.DOTALL | re.IGNORECASE)
_IN_MODULE = re.compile(r"([^\W\d]\w*(?:\.\w+)*):(\w+)")

_loaded: dict[str, Plant] = {}
_importing: list[str] = []


class PlantSource(Strict):
    """A variable of a Python file, or of a module. With neither, only its own process has it."""

    key: str
    """New for each run, so that a process loads the plant once, but afresh for the next run."""
    variable: str
    file: Path | None = None
    module: str | None = None
    root: Path | None = None
    """The folder in which `module` is found."""

    def __str__(self) -> str:
        return f"{self.module}:{self.variable}" if self.module else str(self.file or self.variable)

    @property
    def is_importable(self) -> bool:
        """Whether another process can load the plant."""
        return bool(self.file or self.module)


def names_a_plant(text: str) -> bool:
    """Whether a scenario is `tanks`, `FILE.py`, `FILE.py:NAME` or `package.module:NAME`."""
    in_module = _IN_MODULE.fullmatch(text) and not os.path.exists(text)
    return bool(text in BUILT_IN_PLANTS or _IN_FILE.fullmatch(text) or in_module)


def find_plant(text: str) -> PlantSource:
    """Load and check the plant that a scenario names, or raise InputError."""
    key = uuid4().hex
    if text in BUILT_IN_PLANTS:
        source = PlantSource(key=key, variable="PLANT", module=BUILT_IN_PLANTS[text])
    elif match := _IN_FILE.fullmatch(text):
        file = Path(match[1]).expanduser().absolute()
        source = PlantSource(key=key, variable=match[2] or "", file=file)
    else:
        module, _, variable = text.partition(":")
        source = PlantSource(key=key, variable=variable, module=module, root=Path.cwd())
    load_plant(source)
    return source


def hold_plant(plant: Plant) -> PlantSource:
    """Check a plant that this process has made, and look for a module that holds it."""
    source = PlantSource(key=uuid4().hex, variable=f"Plant({plant.name!r:.60})")
    for name, module in list(sys.modules.items()):
        values = vars(module) if type(module) is ModuleType else {}
        variable = next((key for key, value in values.items() if value is plant), None)
        if variable and str(values.get("__file__")).endswith(".py"):
            file = Path(values["__file__"]).absolute()
            if values.get("__package__") and name != "__main__":
                root = file.parents[values["__package__"].count(".") + 1]
                source = PlantSource(key=source.key, variable=variable, module=name, root=root)
            else:
                source = PlantSource(key=source.key, variable=variable, file=file)
            break
    _loaded[source.key] = _checked(source, plant)
    return source


def load_plant(source: PlantSource) -> Plant:
    """The checked plant. Loading it runs its file."""
    if source.key not in _loaded:
        _loaded[source.key] = _checked(source, _pick(source, _import(source)))
    return _loaded[source.key]


def forget_plant(source: PlantSource) -> None:
    """Let go of a plant whose run is over."""
    _loaded.pop(source.key, None)


def refuse_while_importing() -> None:
    """Keep a plant's file from starting a run of its own in each process that loads it."""
    if _importing:
        raise InputError(
            f"{_importing[-1]}: starts a run when it is imported: "
            'put that call under `if __name__ == "__main__":`'
        )


def code_digest(source: PlantSource) -> str:
    """Of the plant's own file, and of the modules that are loaded from below its folder."""
    own = source.file or Path(str(sys.modules[str(source.module)].__file__))
    paths = (Path(str(getattr(each, "__file__", ""))) for each in list(sys.modules.values()))
    files = {
        path
        for path in paths
        if path.is_relative_to(own.parent) and not path.is_relative_to(sys.prefix)
    }
    contents = [path.read_bytes() for path in sorted({own, *files}) if path.is_file()]
    return hashlib.sha256(b"\0".join([source.variable.encode(), *contents])).hexdigest()


def _import(source: PlantSource) -> ModuleType:
    if source.module is not None:
        with _running_users_code(source, source.root):
            return import_module(source.module)
    if source.file is None:
        raise InputError(f"{source}: was made in another Python process: define it in a file")
    try:
        code = source.file.read_bytes()
    except OSError as error:
        raise InputError(f"{source}: cannot be read ({error.strerror}): check the path") from error
    module = ModuleType(f"_plant_{hashlib.sha256(os.fsencode(source.file)).hexdigest()[:16]}")
    module.__file__ = str(source.file)
    sys.modules[module.__name__] = module
    with _running_users_code(source, source.file.parent):
        exec(compile(code, source.file, "exec"), vars(module))
    return module


@contextmanager
def _running_users_code(source: PlantSource, folder: Path | None) -> Iterator[None]:
    # Last, so that a file beside the plant's cannot hide a library.
    if folder is not None and str(folder) not in sys.path:
        sys.path.append(str(folder))
    _importing.append(str(source))
    try:
        yield
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        where = failing_place(error, source.file or folder) or source
        raise InputError(f"{where}: cannot be loaded ({cause(error)}): mend it there") from error
    finally:
        _importing.pop()


def _pick(source: PlantSource, module: ModuleType) -> Plant:
    plants = {name: value for name, value in vars(module).items() if isinstance(value, Plant)}
    if not plants:
        raise InputError(f"{source}: defines no plant: add `PLANT = fuzzy_mpc.Plant(...)`")
    name = source.variable or (next(iter(plants)) if len(plants) == 1 else "PLANT")
    if name in plants:
        return plants[name]
    if source.variable:
        raise InputError(f"{source}: {name}: is no fuzzy_mpc.Plant: {suggest(name, plants)}")
    raise InputError(f"{source}: defines several plants: name one, as in {source}:{min(plants)}")


def _checked(source: PlantSource, plant: Plant) -> Plant:
    try:
        check_description(plant)
    except Mistake as error:
        raise InputError(f"{source}: {error}") from error
    return plant
