"""Variables, and points as the user writes them."""
from __future__ import annotations

import math
import operator
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ._calls import Floats, Handle, call, floats
from ._options import ends, place_in

# In the order of the REGP_VARIABLE_ values.
_KINDS = (
    "continuous", "log", "integer", "log_integer", "category", "stepped",
    "listed",
)


@dataclass(frozen=True)
class Variable:
    """One input of an objective. Both bounds are included.

    The kind is "continuous", "log", "integer" or "log_integer". The methods
    make the other kinds.
    """

    lower: float
    upper: float
    kind: str = "continuous"
    step: float | None = None
    values: tuple[Any, ...] = ()
    parent: int | str | None = None
    parent_values: tuple[Any, ...] = ()

    @classmethod
    def in_steps(cls, lower: float, upper: float, step: float) -> Variable:
        """The lower bound plus a whole number of steps."""
        return cls(lower, upper, "stepped", step=step)

    @classmethod
    def one_of(cls, values: Iterable[float]) -> Variable:
        """One of some numbers, which keep their order."""
        listed = _distinct(sorted(values))
        return cls(listed[0], listed[-1], "listed", values=listed)

    @classmethod
    def category(cls, choices: Iterable[Any]) -> Variable:
        """One of some objects that have no order, such as names."""
        if isinstance(choices, str):
            raise TypeError("A category needs a list of choices, not a str.")
        listed = _distinct(list(choices))
        return cls(0, len(listed) - 1, "category", values=listed)

    def when(self, parent: int | str, *values: Any) -> Variable:
        """This variable, existing only for some values of an earlier one.

        Elsewhere a point that is a dict leaves it out, and an array has NaN.
        """
        return replace(self, parent=parent, parent_values=values)

    @property
    def _has_choices(self) -> bool:
        return self.kind == "category" and bool(self.values)

    def _encode(self, value: Any) -> float:
        if not self._has_choices:
            return float(value)
        if value not in self.values:
            raise ValueError(f"{value!r} is not one of {self.values}.")
        return self.values.index(value)

    def _decode(self, number: float) -> Any:
        if math.isnan(number):
            return math.nan
        if self._has_choices:
            return self.values[int(number)]
        if self.kind in ("integer", "log_integer", "category"):
            return int(number)
        if number in self.values:
            return self.values[self.values.index(number)]
        return float(number)


def _distinct(values: list[Any]) -> tuple[Any, ...]:
    if not values or any(v in values[:i] for i, v in enumerate(values)):
        raise ValueError(f"The values must differ, and exist: {values!r}.")
    return tuple(values)


# Stands for the value of a variable that a point leaves out.
_LEFT_OUT: Any = object()

_Entry = Variable | tuple[float, float]
Variables = Sequence[_Entry] | Mapping[str, _Entry]


class Space:
    """Named variables have points that are dicts, and others arrays."""

    def __init__(self, variables: Variables) -> None:
        self.names: list[str] | None = None
        if isinstance(variables, Mapping):
            self.names = list(variables)
            variables = list(variables.values())
        self.variables = [_variable(entry) for entry in variables]

    def __len__(self) -> int:
        return len(self.variables)

    def start(self, options: Handle) -> Handle:
        """A new optimizer."""
        for j, each in enumerate(self.variables):
            if each.step is not None:
                call("options_set_step", options, j, float(each.step))
            elif each.kind == "listed":
                values = floats(each.values)
                call("options_set_values", options, j, values, len(values))
            if each.parent is not None:
                parent, values = self._condition(each.parent, each)
                call(
                    "options_set_condition", options, j, parent, values,
                    len(values),
                )
        lower = floats([each.lower for each in self.variables])
        upper = floats([each.upper for each in self.variables])
        kinds = [place_in(_KINDS, each.kind) for each in self.variables]
        return Handle(
            "design", "optimizer_create", options, lower, upper,
            np.array(kinds, dtype=np.int32), len(self),
        )

    def in_order(self, entries: Any, default: object = None) -> list[Any]:
        """One entry for each variable, from a list or by name."""
        if isinstance(entries, Mapping) and self.names is not None:
            unknown = set(entries) - set(self.names)
            missing = set(self.names) - set(entries)
            if unknown or (missing and default is None):
                raise ValueError(
                    f"The names must be {self.names}, not {list(entries)}."
                )
            return [entries.get(name, default) for name in self.names]
        if len(entries) != len(self):
            raise ValueError(
                f"There are {len(self)} variables, not {len(entries)}."
            )
        return list(entries)

    def place_of(self, variable: int | str) -> int:
        """That of a variable which is given by its name, or by its place."""
        if isinstance(variable, str):
            return place_in(self.names or ["a place, from 0"], variable)
        if not 0 <= operator.index(variable) < len(self):
            raise ValueError(
                f"There is no variable {variable}: "
                f"they count from 0 to {len(self) - 1}."
            )
        return operator.index(variable)

    def encode_one(self, place: int, value: Any) -> float:
        return self.variables[place]._encode(value)

    def encode(self, point: Any) -> Floats:
        """The value of an absent variable is ignored, and may be left out."""
        if isinstance(point, Mapping) and self.names is not None:
            pairs = zip(self.names, self.variables)
            optional = [name for name, v in pairs if v.parent is not None]
            point = {**dict.fromkeys(optional, _LEFT_OUT), **point}
        numbers: list[float] = []
        for each, value in zip(self.variables, self.in_order(point)):
            has_value = value is not _LEFT_OUT and self._exists(each, numbers)
            numbers.append(each._encode(value) if has_value else math.nan)
        return floats(numbers)

    def decode(self, numbers: Floats) -> Any:
        has_choices = any(each._has_choices for each in self.variables)
        if self.names is None and not has_choices:
            return numbers.copy()
        values = [v._decode(x) for v, x in zip(self.variables, numbers)]
        if self.names is not None:
            rows = zip(self.names, values, np.isnan(numbers))
            return {name: value for name, value, absent in rows if not absent}
        point = np.empty(len(self), dtype=object)
        for j, value in enumerate(values):
            point[j] = value
        return point

    def decode_all(self, numbers: Floats) -> list[Any]:
        return [self.decode(row) for row in numbers.reshape(-1, len(self))]

    def _condition(
        self, parent: int | str, child: Variable
    ) -> tuple[int, Floats]:
        place = self.place_of(parent)
        values = child.parent_values
        return place, floats([self.encode_one(place, v) for v in values])

    def _exists(self, variable: Variable, earlier: list[float]) -> bool:
        if variable.parent is None:
            return True
        parent, values = self._condition(variable.parent, variable)
        return parent < len(earlier) and earlier[parent] in values


def _variable(entry: _Entry) -> Variable:
    if isinstance(entry, Variable):
        return entry
    lower, upper = ends([entry])[0]
    if not math.isfinite(upper - lower):
        raise ValueError(f"Every variable needs finite bounds, not {entry}.")
    return Variable(float(lower), float(upper))
