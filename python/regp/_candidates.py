"""A list of candidates as the space."""
from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ._calls import Floats, Handle, call, floats
from ._variables import Space, Variable, Variables

_MOST_CHOICES = 100


class CandidateList:
    """The only points that may be suggested, such as the molecules in stock.

    It takes the place of the variables of an Optimizer, or of minimize.

    Args:
        rows: Up to 100,000 points: dicts, rows of an array, or a DataFrame.
            Rows with equal values are one point, which goes by the first.
        names: Any object for each row. By default they are a DataFrame's
            index, or else the places from 0.
        variables: How the models see each column. By default one of numbers
            is continuous, and any other is a category.
    """

    def __init__(
        self,
        rows: Any,
        names: Iterable[Any] | None = None,
        variables: Variables | None = None,
    ) -> None:
        if hasattr(rows, "columns"):
            names = rows.index if names is None else names
            rows = rows.to_dict("records")
        points = list(rows)
        if not points:
            raise ValueError("The list has no candidates.")
        self.names = list(range(len(points)) if names is None else names)
        if len(self.names) != len(points):
            raise ValueError(
                f"There are {len(points)} candidates, "
                f"and {len(self.names)} names."
            )
        self._space = Space(variables or _variables_of(points))
        self._rows = floats([self._space.encode(point) for point in points])
        self._places: dict[bytes, int] = {}
        for place, row in enumerate(self._rows):
            self._places.setdefault(_key(row), place)

    def __len__(self) -> int:
        return len(self.names)

    def name_of(self, point: Any) -> Any:
        """The name of the first row with exactly a point's values."""
        place = self._places.get(_key(self._space.encode(point)))
        if place is None:
            raise ValueError(f"{point!r} is not a candidate.")
        return self.names[place]

    def _restrict(self, options: Handle) -> None:
        count, dimension = self._rows.shape
        call(
            "options_set_candidate_list", options, self._rows, count,
            dimension, None,
        )


def space_of(variables: Variables | CandidateList) -> Space:
    if isinstance(variables, CandidateList):
        return variables._space
    return Space(variables)


def _key(row: Floats) -> bytes:
    """Both zeros are one number, and so are all NaNs."""
    return np.where(np.isnan(row), np.nan, row + 0.0).tobytes()


def _variables_of(points: Sequence[Any]) -> Variables:
    first = points[0]
    if np.isscalar(first):
        raise ValueError(f"A candidate is a dict or a row, not {first!r}.")
    if isinstance(first, Mapping):
        return {name: _spanning(points, name) for name in first}
    return [_spanning(points, place) for place in range(len(first))]


def _spanning(points: Sequence[Any], column: int | str) -> Variable:
    values = []
    for place, point in enumerate(points):
        try:
            value = point[column]
        except LookupError:
            value = None
        if value is None or value != value:
            raise ValueError(f"Row {place} has no value of {column!r}.")
        values.append(value)
    if not all(map(_is_number, values)):
        choices = dict.fromkeys(values)
        if len(choices) > _MOST_CHOICES:
            raise ValueError(
                f"{column!r} has {len(choices)} different values that are "
                "not numbers. If they name the rows, pass them as names."
            )
        return Variable.category(choices)
    is_whole = all(isinstance(value, numbers.Integral) for value in values)
    kind = "integer" if is_whole else "continuous"
    return Variable(float(min(values)), float(max(values)), kind)


def _is_number(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool)
