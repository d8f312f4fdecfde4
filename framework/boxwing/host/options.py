"""A mission's options: declared once, as a model that gives their help and validation."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal, TypeVar

import pydantic

from boxwing.model.base.errors import BoxwingError, quoted, suggest
from boxwing.model.mission.input_models import choices_of, in_own_words, plain


class Options(pydantic.BaseModel):
    """The options that every mission takes. Subclass it to add a mission's own.

    It is a pydantic model. Give each field a default, and a description for
    `boxwing missions MISSION` to show.
    """

    model_config = pydantic.ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True
    )

    values: Path | dict[str, Any] | None = pydantic.Field(
        default=None, description="A YAML file that overrides any of the mission's values."
    )
    propellant_kg: float | None = pydantic.Field(
        default=None,
        description="The propellant on board before the first listed burn. Default: the initial "
        "load.",
    )
    mass_history: Path | None = pydantic.Field(
        default=None,
        description="A mass history to use instead of the mass model: a CSV table, or a mass "
        "file of the International DORIS Service (IDS).",
    )
    mass_history_scale: Literal["TAI", "UTC", "GPS"] = pydantic.Field(
        default="TAI",
        description="The time scale of an IDS mass file, since the format does not state one.",
    )


class FlipOptions(Options):
    """The common options plus `events`, a file of yaw flips.

    Use it for a mission whose law is the built-in sine law, nadir pointing or yaw steering.
    """

    events: Path | None = pydantic.Field(
        default=None,
        description="A CSV file of yaw flips, with the columns time_utc and direction (forward "
        "or backward). Add duration_s and sense for flips that take time.",
    )


OptionsT = TypeVar("OptionsT", bound=Options)


def parse_options(model: type[OptionsT], given: Mapping[str, Any], mission: str) -> OptionsT:
    """Validate options. Their names and words match whatever their case, dashes or spaces."""
    fields = {plain(name): name for name in model.model_fields}
    cleaned = {}
    for spelling, value in given.items():
        name = fields.get(plain(spelling))
        if name is None:
            raise BoxwingError(
                f"{mission} has no option {quoted(spelling)}. {suggest(spelling, fields.values())}"
            )
        cleaned[name] = in_own_words(value, model.model_fields[name])
    try:
        return model.model_validate(cleaned)
    except pydantic.ValidationError as invalid:
        raise BoxwingError(f"{mission}: {_explain(invalid, model)}") from None


def _explain(invalid: pydantic.ValidationError, model: type[Options]) -> str:
    error = invalid.errors()[0]
    cause = error["msg"].removeprefix("Value error, ").rstrip(".")
    if not error["loc"]:
        return f"{cause}."
    name = str(error["loc"][0])
    if error["type"] == "missing":
        return f"option {name} is needed."
    if error["type"] == "literal_error":
        cause = suggest(str(error["input"]), choices_of(model.model_fields[name])).rstrip(".")
    return f"option {name} cannot be {quoted(error['input'])}. {cause}".rstrip(".") + (
        "" if cause.endswith("?") else "."
    )
