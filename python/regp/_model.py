"""A model in scikit-learn's style."""
from __future__ import annotations

import inspect
import os
import sys
from collections.abc import Sequence
from enum import IntEnum
from importlib import import_module
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._calls import Floats, Handle, call, floats
from ._features import Features, targets
from ._options import Range, options


class _Field(IntEnum):
    """Some REGP_MODEL_ values."""

    DIMENSION = 0
    RHO = 5
    NOISE_VARIANCE = 7
    RELAXATION_RANGE = 9
    LOO_MEAN = 13
    LOO_SD = 14


class NotFittedError(ValueError, AttributeError):
    """It has the bases of scikit-learn's error of this name."""


class Model:
    """A relaxed Gaussian process.

    By default it gives up the values that are far from the best, where that
    helps it to predict the best. A prediction there is only a bound: see
    is_only_bound. It can be pickled, and used from several threads.

    Args:
        regression: An ordinary regression of noisy data: keep every value,
            and estimate the noise unless noise_variance gives it.
        maximize: Whether greater values are the best.
        noise_variance: That of the values, or "estimate". By default none.
        range_of_interest: The (lower, upper) values to predict well.
        relaxation_range: The (lower, upper) pairs between which values are
            given up. By default they are selected.
        nu: The smoothness, or "estimate". By default 2.5.

    Attributes:
        relaxation_range_: The ranges that the fit gave up, a row for each.
        noise_variance_: Add it to a predicted variance for that of a new
            measurement.
        rho_: The correlation length of each input. A column of text has one
            for each of its choices, in their sorted order.
        loo_mean_, loo_sd_: Each row's prediction from the others.
    """

    _estimator_type = "regressor"

    def __init__(
        self,
        *,
        regression: bool = False,
        maximize: bool = False,
        noise_variance: float | str | None = None,
        range_of_interest: Range | None = None,
        relaxation_range: Sequence[Range] | None = None,
        nu: float | str | None = None,
    ) -> None:
        self.regression = regression
        self.maximize = maximize
        self.noise_variance = noise_variance
        self.range_of_interest = range_of_interest
        self.relaxation_range = relaxation_range
        self.nu = nu

    def fit(
        self, X: ArrayLike, y: ArrayLike, variances: ArrayLike | None = None
    ) -> Model:
        """Fits a row of X for each value in y.

        Each value may come with the variance of its noise, or with NaN if
        that is unknown.
        """
        features = Features.of(X)
        points = features.encode(X)
        values = targets(y, len(points))
        if len(points) == 1:
            raise ValueError("There is nothing to fit in 1 sample.")
        unknown = np.full(len(points), np.nan)
        noise = unknown if variances is None else floats(variances)
        if noise.size != values.size:
            raise ValueError(
                f"There are {values.size} values and {noise.size} variances."
            )
        self._adopt(Handle(
            "model", "model_fit_noisy", self._options(), points, values,
            noise, *points.shape,
        ))
        self._describe(features)
        return self

    @overload
    def predict(
        self, X: ArrayLike, return_std: Literal[False] = ...
    ) -> Floats: ...

    @overload
    def predict(
        self, X: ArrayLike, return_std: Literal[True]
    ) -> tuple[Floats, Floats]: ...

    def predict(
        self, X: ArrayLike, return_std: bool = False
    ) -> Floats | tuple[Floats, Floats]:
        """The function's mean at each row, and its deviation without noise."""
        mean, sd = self._fitted().predict(self._columns().encode(X))
        return (mean, sd) if return_std else mean

    def is_only_bound(self, mean: ArrayLike) -> NDArray[np.bool_]:
        """Whether each predicted mean lies where values were given up.

        The truth may then be far beyond it, and its deviation means nothing.
        """
        return self._fitted().is_only_bound(mean)

    def score(
        self, X: ArrayLike, y: ArrayLike,
        sample_weight: ArrayLike | None = None,
    ) -> float:
        """The coefficient of determination."""
        mean = self.predict(X)
        values = targets(y, len(mean))
        weights = None if sample_weight is None else floats(sample_weight)
        level = np.average(values, weights=weights)
        error = np.average((values - mean) ** 2, weights=weights)
        spread = np.average((values - level) ** 2, weights=weights)
        return float(1 - error / spread if spread > 0 else error == 0)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a model file, which every language and the tool can read."""
        call("model_save", self._fitted(), os.fsencode(path))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Model:
        model = cls()
        model._adopt(Handle("model", "model_load", os.fsencode(path)))
        return model

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        names = inspect.signature(type(self)).parameters
        return {name: getattr(self, name) for name in names}

    def set_params(self, **params: object) -> Model:
        unknown = set(params) - set(self.get_params())
        if unknown:
            raise ValueError(f"Model has no parameter {min(unknown)!r}.")
        vars(self).update(params)
        return self

    def __sklearn_tags__(self) -> Any:
        """Only scikit-learn calls this, from its version 1.6 on."""
        utils = import_module("sklearn.utils")
        return utils.Tags(
            estimator_type=self._estimator_type,
            target_tags=utils.TargetTags(required=True),
            regressor_tags=utils.RegressorTags(),
        )

    def __getstate__(self) -> dict[str, Any]:
        return {k: v for k, v in vars(self).items() if k != "_handle"}

    def _options(self) -> Handle:
        settings = {
            "maximize": self.maximize,
            "noise_variance": self.noise_variance,
            "range_of_interest": self.range_of_interest,
            "relaxation_range": self.relaxation_range,
            "nu": self.nu,
        }
        if self.regression:
            if self.relaxation_range:
                raise ValueError("A regression has no relaxation_range.")
            settings["relaxation_range"] = []
            if self.noise_variance is None:
                settings["noise_variance"] = "estimate"
        return options(**settings)

    def _adopt(self, handle: Handle) -> None:
        self._bytes = handle.to_bytes()
        self._handle = handle
        ends = handle.get(_Field.RELAXATION_RANGE)
        self.relaxation_range_ = ends.reshape(-1, 2)
        self.n_features_in_ = int(handle.get(_Field.DIMENSION)[0])
        self.noise_variance_ = float(handle.get(_Field.NOISE_VARIANCE)[0])
        self.rho_ = handle.get(_Field.RHO)
        self.loo_mean_ = handle.get(_Field.LOO_MEAN)
        self.loo_sd_ = handle.get(_Field.LOO_SD)

    def _describe(self, features: Features) -> None:
        self._features = features
        self.n_features_in_ = len(features.choices)
        vars(self).pop("feature_names_in_", None)
        if features.names is not None:
            self.feature_names_in_ = np.array(features.names, dtype=object)

    def _columns(self) -> Features:
        """A file, or an earlier release's pickle, has only plain numbers."""
        plain = Features(None, [None] * self.n_features_in_)
        return getattr(self, "_features", plain)

    def _fitted(self) -> Handle:
        """After a pickle or a fork, it is made again from its bytes."""
        if not hasattr(self, "_bytes"):
            raise _not_fitted()("The model is not fitted yet: call fit.")
        if not hasattr(self, "_handle") or self._handle.is_inherited:
            self._handle = Handle(
                "model", "model_from_bytes", self._bytes, len(self._bytes)
            )
        return self._handle


def _not_fitted() -> type[Exception]:
    """Where scikit-learn is in use, the error is also scikit-learn's."""
    exceptions = sys.modules.get("sklearn.exceptions")
    if exceptions is None:
        return NotFittedError
    bases = (NotFittedError, exceptions.NotFittedError)
    return type(NotFittedError.__name__, bases, {})
