"""A scenario's TOML to its typed keys, with messages that say how to mend it."""

import tomllib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from vrpcoop.errors import InputError
from vrpcoop.inputs.spec import ScenarioSpec, Section
from vrpcoop.inputs.text import read_text
from vrpcoop.model.validation import suggestion

MAX_SCENARIO_BYTES = 4 * 2**20


def read_spec(path: Path) -> ScenarioSpec:
    text = read_text(path, limit=MAX_SCENARIO_BYTES)
    try:
        document = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not a TOML scenario: {error}.") from None
    try:
        return ScenarioSpec.model_validate(document)
    except ValidationError as error:
        raise InputError(*(f"{path}: {_explain(details)}" for details in error.errors())) from None


def _explain(details: ErrorDetails) -> str:
    location = details["loc"]
    key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in location).lstrip(".")
    if details["type"] == "missing":
        return f"the key {key} is missing. Add it."
    if details["type"] == "extra_forbidden":
        return f"unknown key {key}. {suggestion(str(location[-1]), _section_at(location[:-1]).model_fields)}"
    reason = "Input should be a table" if details["type"] == "model_type" else details["msg"]
    reason = reason.removeprefix("Value error, ").replace("Input should", "It should")
    return f"{key} is {details['input']!r:.80}. {reason.rstrip('.')}."


def _section_at(location: Sequence[int | str]) -> type[Section]:
    section: type[Section] = ScenarioSpec
    for part in location:
        if isinstance(part, str):
            section = next(_sections_in(section.model_fields[part].annotation))
    return section


def _sections_in(annotation: Any) -> Iterator[type[Section]]:
    if arguments := get_args(annotation):
        for argument in arguments:
            yield from _sections_in(argument)
    elif isinstance(annotation, type) and issubclass(annotation, Section):
        yield annotation
