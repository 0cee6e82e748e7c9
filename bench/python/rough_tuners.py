"""The contenders on the tuning tasks. Each returns the least loss it saw."""
from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import Any

import optuna
import regp

from rough_tasks import Parameter, Point, Task

Loss = Callable[[Point], float]
Tuner = Callable[[Task, Loss, int, int], float]


def tune_regp(task: Task, loss: Loss, budget: int, seed: int) -> float:
    variables = {name: _variable(p) for name, p in task.parameters.items()}
    with warnings.catch_warnings():
        # Rough scores look noisy, but they repeat exactly.
        warnings.simplefilter("ignore", RuntimeWarning)
        best = regp.minimize(loss, variables, budget=budget, seed=seed)
    return float(best.fun)


def tune_tpe(task: Task, loss: Loss, budget: int, seed: int) -> float:
    return _study(task, loss, budget, optuna.samplers.TPESampler(seed=seed))


def tune_random(task: Task, loss: Loss, budget: int, seed: int) -> float:
    return _study(task, loss, budget, optuna.samplers.RandomSampler(seed=seed))


RIVALS: dict[str, Tuner] = {"TPE": tune_tpe, "random": tune_random}


def _variable(parameter: Parameter) -> regp.Variable:
    if parameter.whole:
        kind = "log_integer" if parameter.log else "integer"
    else:
        kind = "log" if parameter.log else "continuous"
    variable = regp.Variable(parameter.lower, parameter.upper, kind)
    if parameter.choices:
        variable = regp.Variable.category(parameter.choices)
    return variable.when(*parameter.when) if parameter.when else variable


def _study(task: Task, loss: Loss, budget: int, sampler: Any) -> float:
    def objective(trial: Any) -> float:
        for name, parameter in task.parameters.items():
            if not parameter.when or parameter.when in trial.params.items():
                _suggest(trial, name, parameter)
        return loss(trial.params)

    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study = optuna.create_study(sampler=sampler)
    study.optimize(objective, n_trials=budget)
    return float(study.best_value)


def _suggest(trial: Any, name: str, parameter: Parameter) -> Any:
    if parameter.choices:
        return trial.suggest_categorical(name, parameter.choices)
    suggest = trial.suggest_int if parameter.whole else trial.suggest_float
    return suggest(name, parameter.lower, parameter.upper, log=parameter.log)
