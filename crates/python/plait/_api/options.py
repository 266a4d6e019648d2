"""Options, for one solver or for all that are made later."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace

from .._core.problem import Settings
from .._native import VERSION, Z3Exception

__all__ = [
    "get_full_version", "get_param", "get_version", "get_version_string", "reset_params", "set_option",
    "set_param",
]  # fmt: skip

_OWN_NAMES = {"threads": "jobs", "seed": "random_seed", "soft_timeout": "timeout"}
_NO_TIMEOUT = 2**32 - 1

_for_all: dict[str, object] = {}


def _own_name(name: str) -> str:
    bare = name.lstrip(":").replace("-", "_").lower().rpartition(".")[2]
    return _OWN_NAMES.get(bare, bare)


def options_from(args: Sequence[object], keywords: Mapping[str, object]) -> dict[str, object]:
    """They come as keywords, or as a name and a value in turn."""
    if len(args) % 2 or not all(isinstance(name, str) for name in args[::2]):
        raise Z3Exception("expected a name and a value for each option")
    return {str(name): value for name, value in zip(args[::2], args[1::2], strict=True)} | dict(keywords)


def with_options(settings: Settings, options: Mapping[str, object]) -> Settings:
    """An option that tunes Z3 means nothing here, and is ignored."""
    settings = replace(settings)
    for given, value in options.items():
        name = _own_name(given)
        if name == "priority":
            if value not in ("lex", "box"):
                raise Z3Exception(f"the priority must be lex or box, not {value!r}")
            settings.priority = str(value)
        elif name in ("shortest", "certify"):
            setattr(settings, name, value in (True, "true"))
        elif name in vars(settings):
            number = int(value) if isinstance(value, str) and value.isdecimal() else value
            if not isinstance(number, int | float) or not 0 <= number < 2**63:
                raise Z3Exception(f"the option {given} must be a number that is not negative, not {value!r}")
            setattr(settings, name, 0 if (name, number) == ("timeout", _NO_TIMEOUT) else math.ceil(number))
    return settings


def default_settings() -> Settings:
    return with_options(Settings(), _for_all) if _for_all else Settings()


def set_param(*args: object, **kws: object) -> None:
    options = options_from(args, kws)
    with_options(Settings(), options)
    _for_all.update(options)


set_option = set_param


def get_param(name: str) -> str:
    value = _for_all.get(name, asdict(default_settings()).get(_own_name(name)))
    if value is None:
        raise Z3Exception(f"the option {name} has not been set")
    return str(value).lower() if isinstance(value, bool) else str(value)


def reset_params() -> None:
    _for_all.clear()


def get_version_string() -> str:
    """Plait's."""
    return VERSION


def get_version() -> tuple[int, ...]:
    return (*map(int, VERSION.partition("-")[0].split(".")), 0)


def get_full_version() -> str:
    return f"Plait {VERSION}"
