import math

import numpy as np
import pytest
import scipy.optimize as so

import regp

SQUARE = [(-2, 2), (-2, 2)]


def bowl(x, centre=0.3):
    return float(np.sum((x - centre) ** 2))


def test_it_finds_a_minimum_within_its_budget():
    seen = []
    result = regp.minimize(lambda x: seen.append(x) or so.rosen(x), SQUARE)
    assert result.x == pytest.approx([1, 1], abs=1e-3)
    assert result["fun"] == so.rosen(result.x)
    assert result.success and result.nfev == len(seen) == 100


@pytest.mark.parametrize("bounds", [SQUARE, so.Bounds(-2, 2)])
def test_it_is_a_method_of_scipy(bounds):
    best = []
    result = so.minimize(
        bowl, [1.5, -1], args=(0.7,), method=regp.minimize, bounds=bounds,
        callback=best.append, options={"maxfev": 30, "seed": 4},
    )
    assert isinstance(result, so.OptimizeResult)
    assert result.x == pytest.approx([0.7, 0.7], abs=1e-3)
    assert list(best[0]) == [1.5, -1] and len(best) == result.nfev == 30


def test_every_form_of_constraint_gives_hock_and_schittkowskis_71():
    result = regp.minimize(
        lambda x: x[0] * x[3] * x[:3].sum() + x[2], [(1, 5)] * 4, budget=120,
        constraints=[
            {"type": "ineq", "fun": lambda x, k: x.prod() - k, "args": [25]},
            so.NonlinearConstraint(lambda x: [x @ x, x[1]], [40, 0], [40, 9]),
            so.LinearConstraint([1, 1, 0, 0], -np.inf, 8),
        ],
    )
    assert result.success and result.fun == pytest.approx(17.0140173, 1e-4)


def test_with_nothing_feasible_it_gives_the_nearest_and_fails():
    far = {"type": "ineq", "fun": lambda x: x[0] - 5}
    result = regp.minimize(bowl, SQUARE, constraints=far, budget=20)
    assert (result.success, result.x[0]) == (False, 2)
    assert not regp.minimize(lambda x: math.nan, SQUARE, budget=5).success


def test_it_stops_for_a_callback_a_target_or_want_of_points():
    def stop(intermediate_result):
        if intermediate_result.nfev == 7:
            raise StopIteration

    stopped = regp.minimize(bowl, SQUARE, callback=stop)
    assert (stopped.nfev, stopped.success) == (7, False)
    assert regp.minimize(bowl, SQUARE, target=0.01).stop_reason == "target"
    assert regp.minimize(bowl, [regp.Variable(0, 3, "integer")]).nfev == 4


@pytest.mark.parametrize(
    "error", [KeyError("x"), KeyboardInterrupt(), StopIteration()]
)
def test_an_exception_comes_back_as_it_is(error):
    def fail(x):
        if x.any():
            raise error
        return 1

    with pytest.raises(type(error)) as caught:
        regp.minimize(fail, SQUARE)
    assert caught.value is error


def test_the_objective_may_change_its_argument():
    def spoil(x):
        value = bowl(x)
        x[:] = 0
        return np.array([value])

    assert regp.minimize(spoil, SQUARE, budget=30).fun < 1e-6


def test_what_it_ignores_or_moves_gets_a_warning():
    with pytest.warns(RuntimeWarning, match="does not use sed"):
        regp.minimize(bowl, SQUARE, budget=2, sed=1)
    with pytest.warns(RuntimeWarning, match="outside the bounds"):
        assert list(regp.minimize(bowl, SQUARE, x0=[9, 0], budget=1).x) == [
            2, 0
        ]


@pytest.mark.parametrize("cause, call", [
    ("finite bounds", lambda: so.minimize(bowl, [0], method=regp.minimize)),
    ("finite bounds", lambda: regp.minimize(bowl, [(0, None)])),
    ("above the upper", lambda: regp.minimize(bowl, [(1, 0)])),
    ("pairs", lambda: regp.minimize(bowl, [0, 1, 2])),
    ("budget", lambda: regp.minimize(bowl, SQUARE, budget=0)),
    ("one number", lambda: regp.minimize(lambda x: x, SQUARE)),
    ("one number", lambda: regp.minimize(lambda x: None, SQUARE)),
])
def test_bad_input_names_its_cause(cause, call):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize("bounds", [(0, 1), [(0, 1)], zip([0, 0], [1, 1])])
def test_bounds_may_be_one_pair_or_a_zip(bounds):
    result = regp.minimize(sum, bounds=bounds, x0=[0.5, 0.5], budget=20)
    assert list(result.x) == [0, 0]
