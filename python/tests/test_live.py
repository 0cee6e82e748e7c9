import math
import pickle

import pytest
from scipy.optimize import NonlinearConstraint

import regp


def plant(point):
    return [(point["x"] - 1) ** 2, point["x"] - point["load"]]


def test_a_live_run_follows_its_load_within_its_moves():
    optimizer = regp.Optimizer(
        {"x": (0, 1), "load": (0, 1)}, constraints=[(None, 0)], live=True,
        risk=0.01, max_moves={"x": 0.05},
    )
    with pytest.raises(RuntimeError, match="know to be safe"):
        optimizer.ask()
    last = {"x": 0.1, "load": 0.5}
    optimizer.tell(last, plant(last))
    for load in [0.5] * 30 + [0.7] * 30:
        optimizer.hold("load", load)
        optimizer = pickle.loads(pickle.dumps(optimizer))
        point = optimizer.ask()
        assert point["load"] == load and abs(point["x"] - last["x"]) <= 0.05
        optimizer.tell(point, plant(point))
        last = point
    assert optimizer.best.point["x"] == pytest.approx(0.7, abs=0.02)

    optimizer.tell(optimizer.ask(), [math.nan, math.nan])
    optimizer.ask()
    assert optimizer.is_retreat


def test_a_choice_is_held_and_released():
    batch = regp.Variable.category(["a", "b", "c"])
    optimizer = regp.Optimizer({"x": (0, 1), "batch": batch})
    optimizer.hold("batch", "c")
    assert {optimizer.ask()["batch"] for _ in range(5)} == {"c"}
    optimizer.hold(1, None)
    assert len({optimizer.ask()["batch"] for _ in range(12)}) > 1
    with pytest.raises(ValueError, match="'y' is not one of x, batch"):
        optimizer.hold("y", 0)


def test_keep_feasible_is_refused_before_any_evaluation():
    limit = NonlinearConstraint(sum, 0, 1, keep_feasible=True)
    with pytest.raises(ValueError, match="keep_feasible"):
        regp.minimize(pytest.fail, [(0, 1)], constraints=limit)
