"""A model's inputs and values, read by scikit-learn's conventions."""
from __future__ import annotations

import sys
import warnings
from typing import Any

import numpy as np

from ._calls import Floats, floats


class Features:
    """The columns of a fit. Text is a category, with an input for each choice.

    Attributes:
        names: Those of a DataFrame whose columns are all named by text.
        choices: For each column, its choices, or None if it holds numbers.
    """

    def __init__(
        self, names: list[str] | None, choices: list[list[str] | None]
    ) -> None:
        self.names = names
        self.choices = choices

    @classmethod
    def of(cls, X: Any) -> Features:
        return cls(_names(X), [_choices(column) for column in _table(X).T])

    def encode(self, X: Any) -> Floats:
        self._check_names(_names(X))
        table = _table(X)
        if table.shape[1] != len(self.choices):
            raise ValueError(
                f"X has {table.shape[1]} features, but Model is expecting "
                f"{len(self.choices)} features as input: it was fitted to "
                f"{len(self.choices)} variables."
            )
        points = floats(np.column_stack([
            column if choices is None else _indicators(column, choices)
            for column, choices in zip(table.T, self.choices)
        ]))
        if not np.isfinite(points).all():
            raise ValueError("Input X contains NaN or infinity.")
        return points

    def _check_names(self, names: list[str] | None) -> None:
        if names is not None and self.names not in (None, names):
            raise ValueError(
                "The feature names should match those that were passed during "
                f"fit, in the same order: {self.names}, not {names}."
            )


def targets(y: Any, count: int) -> Floats:
    """One value for each of some rows."""
    if y is None:
        raise ValueError(
            "Model requires y to be passed, but the target y is None."
        )
    values = floats(_real(y))
    if values.shape not in ((count,), (count, 1)):
        raise ValueError(
            f"X has {count} rows, and y has shape {values.shape}."
        )
    if values.ndim == 2 and "sklearn.exceptions" in sys.modules:
        warnings.warn(
            "A column-vector y was passed when a 1d array was expected.",
            sys.modules["sklearn.exceptions"].DataConversionWarning,
            stacklevel=3,
        )
    return values.ravel()


def _names(X: Any) -> list[str] | None:
    names = list(getattr(X, "columns", [None]))
    return names if all(isinstance(name, str) for name in names) else None


def _real(numbers: Any) -> Any:
    array = np.asarray(numbers)
    if np.iscomplexobj(array):
        raise ValueError("Complex data not supported.")
    return array


def _table(X: Any) -> Any:
    if hasattr(X, "toarray"):
        raise TypeError("X is sparse, and a dense one is needed: X.toarray().")
    table = _real(X)
    if table.dtype.kind in "US":
        table = np.asarray(X, dtype=object)
    if table.ndim != 2:
        raise ValueError(
            f"X needs a row for each point, and has shape {table.shape}. "
            "Reshape your data: for one input, use X.reshape(-1, 1)."
        )
    if table.shape[1] == 0:
        raise ValueError(
            f"X has 0 feature(s) (shape={table.shape}) while a minimum of 1 "
            "is required."
        )
    return table


def _choices(column: Any) -> list[str] | None:
    """Text that reads as numbers is numbers."""
    try:
        column.astype(float)
    except ValueError:
        if not all(isinstance(cell, str) for cell in column):
            raise
        return sorted(set(column))
    return None


def _indicators(column: Any, choices: list[str]) -> Floats:
    for cell in column:
        if cell not in choices:
            raise ValueError(f"{cell!r} is not one of the fit's {choices}.")
    return floats(column[:, None] == np.array(choices, dtype=object))
