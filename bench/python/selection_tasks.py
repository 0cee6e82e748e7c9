"""Tuning tasks that choose a model, whose own parameters then exist."""
from __future__ import annotations

import functools
from typing import Any

from sklearn import linear_model, neighbors, preprocessing, svm, tree
from sklearn.pipeline import make_pipeline

from rough_tasks import SVM_ITERATIONS, Parameter, Task

BUDGET = 50

_SCALERS = {
    "none": preprocessing.FunctionTransformer,
    "standard": preprocessing.StandardScaler,
    "range": preprocessing.MinMaxScaler,
}

_CLASSIFIERS = {
    "svm": functools.partial(svm.SVC, max_iter=SVM_ITERATIONS),
    "neighbours": neighbors.KNeighborsClassifier,
    "tree": functools.partial(tree.DecisionTreeClassifier, random_state=0),
    "ridge": linear_model.RidgeClassifier,
}

_REGRESSORS = {
    "svm": functools.partial(svm.SVR, max_iter=SVM_ITERATIONS),
    "neighbours": neighbors.KNeighborsRegressor,
    "tree": functools.partial(tree.DecisionTreeRegressor, random_state=0),
    "ridge": linear_model.Ridge,
}

_SVM = ("model", "svm")
_NEIGHBOURS = ("model", "neighbours")
_TREE = ("model", "tree")

_PARAMETERS = {
    "scaler": Parameter(choices=tuple(_SCALERS)),
    "model": Parameter(choices=tuple(_CLASSIFIERS)),
    "C": Parameter(1e-3, 1e4, log=True, when=_SVM),
    "kernel": Parameter(choices=("linear", "rbf", "poly"), when=_SVM),
    "gamma": Parameter(1e-5, 1e1, log=True, when=("kernel", "rbf")),
    "degree": Parameter(2, 5, whole=True, when=("kernel", "poly")),
    "n_neighbors": Parameter(1, 100, log=True, whole=True, when=_NEIGHBOURS),
    "weights": Parameter(choices=("uniform", "distance"), when=_NEIGHBOURS),
    "max_depth": Parameter(1, 20, whole=True, when=_TREE),
    "min_samples_leaf": Parameter(1, 50, log=True, whole=True, when=_TREE),
    "alpha": Parameter(1e-4, 1e4, log=True, when=("model", "ridge")),
}


def _pipeline(
    models: dict[str, Any], scaler: str, model: str, **own: Any
) -> Any:
    return make_pipeline(_SCALERS[scaler](), models[model](**own))


def _task(data: str, models: dict[str, Any]) -> Task:
    pipeline = functools.partial(_pipeline, models)
    return Task(data, pipeline, _PARAMETERS, budget=BUDGET)


SELECTIONS = {
    "select-digits": _task("digits", _CLASSIFIERS),
    "select-cancer": _task("breast_cancer", _CLASSIFIERS),
    "select-diabetes": _task("diabetes", _REGRESSORS),
}
