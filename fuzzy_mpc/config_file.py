"""Settings from defaults, then a YAML file, then flags, with one clear message for a mistake."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from difflib import get_close_matches
from pathlib import Path
from types import UnionType
from typing import Any, Generic, TypeVar, Union, get_args, get_origin

import yaml
from pydantic import BaseModel, ValidationError

from field_bridge.site import Site
from fuzzy_agents.errors import InputError
from fuzzy_mpc.settings import FORMAT_VERSION, RULED, Settings
from fuzzy_mpc.storage.files import check_version, read_typed_text
from fuzzy_mpc.terminal.status import warn

Key = tuple[str | int, ...]

FLAGS = {
    "controller": "controller",
    "rules": "rules",
    "timing": "traffic.timing",
    "membership": "agent.membership",
    "transport": "transport",
    "namespace": "namespace",
    "seed": "seed",
    "delay": "delay_s",
    "loss": "loss",
    "noise": "simulation.noise.level",
    "record": "record",
    "realtime": "realtime",
    "gui": "gui",
    "agents": "agents_file",
    "model": "model_files",
    "events": "simulation.event_log",
    "attach": "simulation.attach_port",
}
"""The key that each command-line flag sets."""

_LARGEST_MIB, _LARGEST_SITE_MIB = 2, 10
"""Room for the 2,000 signals of the largest run. YAML takes seconds a megabyte to read."""
_MOST_VALUES = 1_000_000
_STORED_NAME = "settings-used.yaml"
_SHOWN_BY_THE_NETWORK = re.compile(
    r"signals(:|\.controlled|\.overrides)|simulation\.(sensors_by_signal|detector_faults)"
    r"|traffic\.people\."
)
_Model = TypeVar("_Model", bound=BaseModel)


def load_settings(
    path: Path | str | None = None, flags: Mapping[str, Any] | None = None
) -> Settings:
    """Read `path`, if any, then apply `flags`: names in FLAGS, with None for one not given."""
    settings = _loaded(path, flags)
    _check_noise(path, settings)
    return settings


def on_top(base: Settings, path: Path) -> Settings:
    """A file's keys replace the base's. Its seed does not, since the seeds are paired."""
    own = _loaded(path, None)
    given = own.model_dump(exclude_unset=True, exclude={"seed"})
    if not given["model_files"]:
        del given["model_files"]
    if "rules" in given:
        base = changed_settings(base, {"rules": given["rules"]}, str(path))
    values = base.model_dump(exclude_unset=True)
    merged = {key: _merged(values.get(key), value) for key, value in given.items()}
    settings = changed_settings(base, merged, str(path))
    if own.has("simulation.noise"):
        _check_noise(path, settings)
    return settings


def _merged(below: Any, above: Any) -> Any:
    if not (isinstance(below, dict) and isinstance(above, dict)):
        return above
    return below | {key: _merged(below.get(key), value) for key, value in above.items()}


@contextmanager
def naming(source: Path | str | None) -> Iterator[None]:
    """Add the file's name to a mistake in the settings that only the network could show."""
    try:
        yield
    except InputError as error:
        if not source or not _SHOWN_BY_THE_NETWORK.match(str(error)):
            raise
        raise InputError(f"{source}: {error}") from error


def _loaded(path: Path | str | None, flags: Mapping[str, Any] | None) -> Settings:
    settings = Settings() if path is None else _read_file(Path(path))
    for flag, value in (flags or {}).items():
        if value is not None:
            try:
                settings = settings.changed({FLAGS[flag]: value})
            except ValidationError as error:
                raise InputError(f"--{flag}: {_explain(error.errors()[0])}") from error
    if settings.rules != "free":
        _check_rules(path, settings, is_new=(flags or {}).get("rules") is not None)
    return with_absolute_paths(settings)


def _check_rules(path: Path | str | None, settings: Settings, is_new: bool) -> None:
    """A file that only seems to set the rules, such as an edited default.yaml, gets a warning."""
    if unbound := [key for key, values in RULED.items() if settings.value(key) == values["free"]]:
        warn(f"{path}: rules: {settings.rules} gives way to {', '.join(unbound)} in this file")
    if is_new and (fault := settings.simulation.empty_ranges().get(("peers",))):
        raise InputError(f"{path}: simulation.peers: with --rules {settings.rules}, {fault}")


def _check_noise(path: Path | str | None, settings: Settings) -> None:
    """A file that shapes errors which do not occur only seems to make detection err."""
    errors, usual = settings.simulation.noise.errors, Settings().simulation.noise
    for key, rate in (
        ("never_seen_share", "missed_share"),
        ("dropout_s", "missed_share"),
        ("ghost_s", "ghosts_per_lane_h"),
    ):
        if getattr(errors, key) != getattr(usual, key) and not getattr(errors, rate):
            warn(
                f"{path}: simulation.noise.{key} has no effect while {rate} is 0: "
                "set that, or `level: typical`"
            )


def with_absolute_paths(settings: Settings, folder: Path = Path()) -> Settings:
    """A copy in which the files that are named relative to `folder` can be found from anywhere."""
    folder = folder.absolute()
    if settings.agents_file is not None:
        settings = settings.changed({"agents_file": str(folder / settings.agents_file)})
    return settings.changed({"model_files": [str(folder / each) for each in settings.model_files]})


def changed_settings(settings: Settings, changes: Mapping[str, Any], source: str) -> Settings:
    """A copy with new values, by keys such as `agent.membership`. A message names `source`."""
    recorded = settings.simulation.empty_ranges()
    for key, value in changes.items():
        try:
            settings = settings.changed({key: value})
        except ValidationError as error:
            raise InputError(f"{source}: {key}: {_explain(error.errors()[0])}") from error
        except (TypeError, AttributeError) as error:
            raise InputError(f"{source}: {key}: is no setting: see docs/settings.md") from error
    for place, fault in settings.simulation.empty_ranges().items():
        if place not in recorded:
            raise InputError(f"{source}: simulation.{'.'.join(place)}: {fault}")
    return settings


def _read_file(path: Path) -> Settings:
    document = _Document(path, Settings)
    settings = document.validated(FORMAT_VERSION)
    for key, fault in settings.simulation.empty_ranges().items():
        message = f"{document.place(('simulation', *key))}: {fault}"
        if path.name != _STORED_NAME:
            raise InputError(message)
        # The first release ran with such values, and its runs must stay repeatable.
        warn(message)
    return with_absolute_paths(settings, path.parent)


def read_model_file(path: Path, model: type[_Model], newest_version: int) -> _Model:
    """Read a user's YAML file, or raise InputError with the line, the key and the mend."""
    return _Document(path, model).validated(newest_version)


class _Document(Generic[_Model]):
    """A YAML file with every scalar kept as text, and the line of each key.

    The models know each value's type. YAML's guesses would turn the signal id 007 into 7
    and `off` into false, yet leave 1e3 as text.
    """

    def __init__(self, path: Path, model: type[_Model]) -> None:
        self._path, self._model = path, model
        self._lines: dict[Key, int] = {}
        self._count = 0
        largest_mib = _LARGEST_SITE_MIB if model is Site else _LARGEST_MIB
        # Text pasted from a web page has no-break spaces, which YAML takes for letters.
        text = read_typed_text(path, largest_mib).replace("\xa0", " ")
        try:
            root = yaml.compose(text, yaml.SafeLoader)
            values = None if root is None else self._convert(root, ())
        except yaml.MarkedYAMLError as error:
            mark = error.problem_mark or error.context_mark
            line = f", line {mark.line + 1}" if mark else ""
            cause = " ".join(filter(None, (error.context, error.problem)))
            raise InputError(
                f"{path}{line}: is not valid YAML ({cause}): "
                "write one `key: value` a line, indented with spaces"
            ) from error
        except yaml.YAMLError as error:
            raise InputError(f"{path}: holds a control character: save it as plain text") from error
        except RecursionError as error:
            raise InputError(f"{path}: is nested without end: write the values out") from error
        self._values: Any = {} if values is None else values

    def validated(self, newest_version: int) -> _Model:
        """The checked content."""
        path, model, values = self._path, self._model, self._values
        if not isinstance(values, dict):
            raise InputError(f"{path}: holds no settings: write them as lines of `key: value`")
        check_version(path, values.get("format_version"), newest_version)
        try:
            return model.model_validate(values)
        except ValidationError as error:
            # A misspelt key is the likely cause of whatever else is wrong.
            first = min(error.errors(), key=lambda each: each["type"] != "extra_forbidden")
            raise InputError(f"{self.place(first['loc'])}: {_explain(first, model)}") from error

    def place(self, key: Key) -> str:
        """The file, line and key, as a message starts."""
        # pydantic appends the names of a union's members to a key.
        known = next((key[:n] for n in range(len(key), 0, -1) if key[:n] in self._lines), ())
        if not known:
            return str(self._path)
        return f"{self._path}, line {self._lines[known]}: {'.'.join(map(str, known))}"

    def _convert(self, node: yaml.Node, key: Key) -> Any:
        self._count += 1
        if self._count > _MOST_VALUES:
            raise InputError(f"{self._path}: its aliases expand too far: write the values out")
        if isinstance(node, yaml.SequenceNode):
            return [self._convert(item, (*key, index)) for index, item in enumerate(node.value)]
        if isinstance(node, yaml.MappingNode):
            return self._convert_mapping(node, key)
        if not node.tag.endswith(":null"):
            return node.value
        # A section whose keys are all commented out is empty, not null.
        kind = _type_at(self._model, key)
        return {} if _is_model(kind) or get_origin(kind) is dict else None

    def _convert_mapping(self, node: yaml.MappingNode, key: Key) -> dict[str, Any]:
        self._check_braces(node)
        merged: dict[str, Any] = {}
        own: dict[str, Any] = {}
        for name_node, value_node in node.value:
            name, line = name_node.value, name_node.start_mark.line + 1
            if name_node.tag.endswith(":merge"):
                many = isinstance(value_node, yaml.SequenceNode)
                for source in value_node.value if many else [value_node]:
                    if not isinstance(source, yaml.MappingNode):
                        raise InputError(f"{self._path}, line {line}: <<: give it a mapping")
                    merged = self._convert(source, key) | merged
            elif not isinstance(name, str):
                raise InputError(f"{self._path}, line {line}: a key is not text: put it in quotes")
            elif name in own:
                raise InputError(
                    f"{self.place((*key, name))}: is given again on line {line}: keep one of them"
                )
            else:
                self._lines[(*key, name)] = line
                own[name] = self._convert(value_node, (*key, name))
        return merged | own

    def _check_braces(self, node: yaml.MappingNode) -> None:
        """In braces, YAML takes a word without a value for a key: the 2 of `{car: 1,2}`."""
        before = ""
        for name_node, value_node in node.value:
            word, place = name_node.value, f"{self._path}, line {name_node.start_mark.line + 1}"
            if isinstance(word, str) and name_node.end_mark.index == value_node.end_mark.index:
                if word.isdigit() and before[-1:].isdigit():
                    raise InputError(f"{place}: {before},{word}: write it with a decimal point")
                if ":" in word:
                    raise InputError(f"{place}: {word!r:.60} has no value: put a space after `:`")
            before = value_node.value if isinstance(value_node, yaml.ScalarNode) else ""


def _is_model(kind: Any) -> bool:
    return get_origin(kind) is None and isinstance(kind, type) and issubclass(kind, BaseModel)


def _type_at(kind: Any, key: Key) -> Any:
    """The type of the value at `key` below the type `kind`, or None."""
    for name in key:
        kind = _given(kind)
        if _is_model(kind) and name in kind.model_fields:
            kind = kind.model_fields[name].annotation
        elif get_origin(kind) is dict:
            kind = get_args(kind)[1]
        elif get_origin(kind) in (tuple, list):
            kind = get_args(kind)[0]
        else:
            return None
    return kind


def _given(kind: Any) -> Any:
    """`Model` for `Model | None`."""
    return get_args(kind)[0] if get_origin(kind) in (Union, UnionType) else kind


def _all_keys(model: Any, above: tuple[str, ...] = ()) -> Iterator[tuple[str, ...]]:
    for name, field in model.model_fields.items():
        yield (*above, name)
        kind = _given(field.annotation)
        kind = get_args(kind)[0] if get_origin(kind) in (tuple, list) else kind
        if _is_model(kind):
            yield from _all_keys(kind, (*above, name))


def _suggest(model: type[BaseModel], key: Key) -> str:
    """The mend for an unknown key: a like one beside it, or in another section."""
    name, section = str(key[-1]).lower(), _given(_type_at(model, key[:-1]))
    beside: Sequence[str] = list(section.model_fields) if _is_model(section) else []
    anywhere = {each[-1]: each for each in _all_keys(model)}
    last = name.rpartition(".")[2]
    for match in (
        *get_close_matches(name, beside, 1, 0.8),
        *get_close_matches(last, anywhere, 1, 0.8),
        *get_close_matches(name, beside, 1, 0.6),
    ):
        if match in beside:
            return f"did you mean `{match}`?"
        above = anywhere[match][:-1]
        where = f"under `{'.'.join(above)}:`" if above else "at the top level"
        return f"did you mean `{match}`, {where}?"
    return f"remove it, or use one of {', '.join(beside)}" if beside else "remove it"


def _explain(error: Any, model: type[BaseModel] = Settings) -> str:
    """One of pydantic's errors as a cause and a mend."""
    if error["type"] == "extra_forbidden":
        return f"unknown key: {_suggest(model, error['loc'])}"
    if error["type"] == "missing":
        return f"`{error['loc'][-1]}` is missing: add it"
    if error["type"] in ("too_short", "string_too_short"):
        unit = "entries" if error["type"] == "too_short" else "characters"
        least = error["ctx"]["min_length"]
        return (
            "is empty: fill it in" if least == 1 else f"is too short: give {least} {unit} or more"
        )
    if error["type"] == "string_pattern_mismatch":
        return f"{error['input']!r:.60} is not allowed: give text like {error['ctx']['pattern']}"
    message = error["msg"].removeprefix("Value error, ")
    if not message.startswith("Input should be "):
        return message[0].lower() + message[1:]
    wanted = {
        "model_type": "a section of indented `key: value` lines",
        "dict_type": "a section of indented `key: value` lines",
        "tuple_type": "a list, as in [a, b]",
        "float_parsing": "a number, with a decimal point and no unit",
        "int_parsing": "a whole number",
        "bool_parsing": "true or false",
    }.get(error["type"], message.removeprefix("Input should be "))
    if not wanted.startswith(("a ", "'", "true")):
        wanted = f"a value {wanted}"
    given = "an empty value" if error["input"] is None else f"{error['input']!r:.60}"
    return f"{given} is not allowed: give {wanted}"
