"""Bayesian optimization on relaxed Gaussian processes.

``minimize`` is one call in SciPy's style, ``Optimizer`` is a loop of your own,
and ``Model`` fits and predicts in scikit-learn's style.
"""
from ._candidates import CandidateList
from ._minimize import minimize
from ._model import Model
from ._optimizer import Best, ExhaustedError, Observation, Optimizer
from ._variables import Variable

__all__ = [
    "Best",
    "CandidateList",
    "ExhaustedError",
    "Model",
    "Observation",
    "Optimizer",
    "Variable",
    "minimize",
]
