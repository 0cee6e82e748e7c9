"""Tuning tasks whose scores are flat, stepped or rough.

Each is a model of scikit-learn's on data that come with it. Its loss is
cross-validated on fixed folds, so a point always has the same one.
"""
from __future__ import annotations

import functools
import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from sklearn import datasets
from sklearn.base import is_classifier
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import SGDClassifier
from sklearn.model_selection import KFold
from sklearn.neighbors import KNeighborsRegressor
from sklearn.preprocessing import scale
from sklearn.svm import SVC, SVR
from sklearn.tree import DecisionTreeClassifier, DecisionTreeRegressor

Point = dict[str, Any]

FOLDS = 3

# Larger data are cut to this many rows, which keeps a fit to milliseconds.
MOST_ROWS = 300

# A real parameter is rounded to this many steps, so that losses can be kept.
STEPS = 100


@dataclass(frozen=True)
class Parameter:
    lower: float = 0
    upper: float = 0
    log: bool = False
    whole: bool = False
    choices: tuple[str, ...] = ()

    # It exists only where an earlier parameter has one choice.
    when: tuple[str, str] | None = None

    def rounded(self, value: Any) -> Any:
        if self.choices:
            return value
        if self.whole:
            return round(value)
        lower, upper = self._warp(self.lower), self._warp(self.upper)
        steps = round(STEPS * (self._warp(value) - lower) / (upper - lower))
        warped = lower + (upper - lower) * steps / STEPS
        value = math.exp(warped) if self.log else warped
        return min(max(value, self.lower), self.upper)

    def _warp(self, value: float) -> float:
        return math.log(value) if self.log else value


@dataclass(frozen=True)
class Task:
    data: str
    model: Callable[..., Any]
    parameters: dict[str, Parameter]
    standardized: bool = False
    budget: int = 40

    def rounded(self, point: Point) -> Point:
        return {
            name: parameter.rounded(point[name])
            for name, parameter in self.parameters.items() if name in point
        }

    def loss(self, point: Point) -> float:
        """The percentage of rows misclassified, or of variance unexplained."""
        inputs, targets = _load(self.data, self.standardized)
        model = self.model(**point)
        predicted = np.empty_like(targets)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ConvergenceWarning)
            for train, test in KFold(FOLDS).split(inputs):
                model.fit(inputs[train], targets[train])
                predicted[test] = model.predict(inputs[test])
        if is_classifier(model):
            return 100 * float(np.mean(predicted != targets))
        return 100 * float(np.mean((predicted - targets) ** 2) / targets.var())


@functools.cache
def _load(name: str, standardized: bool) -> tuple[Any, Any]:
    inputs, targets = getattr(datasets, f"load_{name}")(return_X_y=True)
    rows = np.random.RandomState(0).permutation(len(targets))[:MOST_ROWS]
    return (scale(inputs) if standardized else inputs)[rows], targets[rows]


# Without a limit, a few corners of the box take seconds to fit.
SVM_ITERATIONS = 5000

_SVM = {
    "C": Parameter(1e-5, 1e5, log=True),
    "gamma": Parameter(1e-8, 1e2, log=True),
}

_TREE = {
    "max_depth": Parameter(1, 20, whole=True),
    "min_samples_leaf": Parameter(1, 100, log=True, whole=True),
    "max_features": Parameter(0.05, 1),
}

_svc = functools.partial(SVC, max_iter=SVM_ITERATIONS)

ROUGH = {
    "svm-digits": Task("digits", _svc, _SVM),
    "svm-cancer": Task("breast_cancer", _svc, _SVM),
    "svr-diabetes": Task(
        "diabetes",
        functools.partial(SVR, max_iter=SVM_ITERATIONS),
        _SVM | {"epsilon": Parameter(1e-1, 1e3, log=True)},
        standardized=True,
    ),
    "tree-digits": Task(
        "digits",
        functools.partial(DecisionTreeClassifier, random_state=0),
        _TREE | {"ccp_alpha": Parameter(1e-5, 1, log=True)},
    ),
    "tree-diabetes": Task(
        "diabetes",
        functools.partial(DecisionTreeRegressor, random_state=0),
        _TREE,
    ),
    "neighbours-diabetes": Task(
        "diabetes",
        KNeighborsRegressor,
        {
            "n_neighbors": Parameter(1, 200, log=True, whole=True),
            "p": Parameter(1, 5),
        },
    ),
    "sgd-cancer": Task(
        "breast_cancer",
        functools.partial(
            SGDClassifier, penalty="elasticnet", learning_rate="constant",
            max_iter=20, random_state=0,
        ),
        {
            "alpha": Parameter(1e-7, 1e1, log=True),
            "eta0": Parameter(1e-6, 1e1, log=True),
            "l1_ratio": Parameter(0, 1),
        },
        standardized=True,
    ),
}
