"""Turns keyword arguments into a regp_options."""
from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ._calls import Floats, Handle, call, floats, int32

# Either end may be None, for an open one.
Range = tuple[float | None, float | None]

_Convert = Callable[[Any], tuple[object, ...]]


def ends(ranges: Sequence[Range]) -> Floats:
    """One row for each range."""
    try:
        rows = [
            (-math.inf if lower is None else lower,
             math.inf if upper is None else upper)
            for lower, upper in ranges
        ]
    except (TypeError, ValueError):
        raise ValueError(
            f"A list of (lower, upper) pairs is needed, not {ranges!r}."
        ) from None
    return floats(rows).reshape(len(rows), 2)


def place_in(names: Sequence[str], name: str) -> int:
    if name not in names:
        raise ValueError(f"{name!r} is not one of {', '.join(names)}.")
    return names.index(name)


def _choice(*names: str) -> _Convert:
    return lambda name: (int32(place_in(names, name)),)


def _estimable(value: float | str) -> tuple[object, ...]:
    return (math.nan if value == "estimate" else float(value),)


def _lower_and_upper(ranges: Sequence[Range]) -> tuple[object, ...]:
    lower, upper = ends(ranges).T.copy()
    return lower, upper, len(lower)


def _directions(names: Sequence[str]) -> tuple[object, ...]:
    flags = [place_in(("minimize", "maximize"), name) for name in names]
    return np.array(flags, dtype=np.int32), len(flags)


# The arguments of regp_options_set_<name>. Choices are in the header's order.
_SETTINGS: dict[str, _Convert] = {
    "budget": lambda count: (int32(count),),
    "capacity": lambda count: (int32(count),),
    "constraints": _lower_and_upper,
    "data_bounds": _lower_and_upper,
    "forgetting": _choice("nothing", "least_useful", "oldest"),
    "initial_points": lambda count: (int32(count),),
    "live": lambda flag: (int32(bool(flag)),),
    "maximize": lambda flag: (int32(bool(flag)),),
    "noise_variance": _estimable,
    "nu": _estimable,
    "objectives": _directions,
    "range_of_interest": lambda pair: tuple(ends([pair])[0]),
    "relaxation_range": lambda ranges: (ends(ranges), len(ranges)),
    "risk": lambda chance: (float(chance),),
    "seed": lambda seed: (operator.index(seed),),
    "strategy": _choice(
        "auto", "none", "constant", "concentration", "spatial", "clipped",
        "power",
    ),
}


def options(**settings: object) -> Handle:
    """A setting that is None keeps the library's default."""
    handle = Handle("options", "options_create")
    for name, value in settings.items():
        if value is not None:
            try:
                call(f"options_set_{name}", handle, *_SETTINGS[name](value))
            except (TypeError, ValueError) as error:
                raise type(error)(f"{name}: {error}") from None
    return handle
