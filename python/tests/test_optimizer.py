import math
import pickle
from pathlib import Path

import numpy as np
import pytest

import regp
from regp import Variable

MIXED = {
    "gap": Variable.in_steps(0, 1, 0.05),
    "width": Variable.one_of([32, 8, 16]),
    "solvent": Variable.category(["water", None, ("a", 1)]),
    "size": Variable(1, 1000, "log_integer"),
}


def cost(p):
    return (
        (p["gap"] - 0.35) ** 2 + abs(p["width"] - 16) / 16
        + (p["solvent"] is not None) + math.log(p["size"] / 7) ** 2 / 9
    )


def is_left(x):
    return x[0] < 0.5


def advance(optimizer, function, steps):
    for _ in range(steps):
        point = optimizer.ask()
        optimizer.tell(point, function(point))


def test_named_variables_of_every_kind_keep_their_types():
    optimizer = regp.Optimizer(MIXED)
    advance(optimizer, cost, 120)
    point, value = optimizer.best
    assert repr(point) == repr(
        {"gap": 0.35, "width": 16, "solvent": None, "size": 7}
    )
    assert value == min(map(cost, optimizer.points)) == optimizer.values.min()


def test_a_list_of_variables_gives_arrays():
    point = regp.Optimizer([(0, 1), Variable.category(["only"])]).ask()
    assert list(point) == [0.5, "only"]


def test_a_front_keeps_to_both_kinds_of_constraint():
    optimizer = regp.Optimizer(
        {"a": (0, 1), "b": (0, 1)}, objectives=["minimize", "maximize"],
        constraints=[(0.2, None)], linear_constraints=[({"a": 1}, None, 0.8)],
    )
    advance(optimizer, lambda p: [p["a"], p["a"] * (1 - p["b"]), p["a"]], 60)

    # The front is the diagonal from 0.2 to 0.8, with an area of 0.46 below.
    assert 0.445 < optimizer.hypervolume([1, 0]) < 0.46
    assert all(0.2 <= point["a"] <= 0.8 for point, _ in optimizer.front)
    with pytest.raises(RuntimeError, match="front"):
        optimizer.best


def test_a_pickle_goes_on_to_the_last_bit():
    first = regp.Optimizer([(0, 1), (0, 1)], admits=is_left, maximize=True)
    advance(first, np.sum, 10)
    pending = first.ask()
    second = pickle.loads(pickle.dumps(first))
    assert np.array_equal(second.pending, [pending])
    for optimizer in (first, second):
        advance(optimizer, np.sum, 10)
    assert np.array_equal(first.points, second.points)
    assert all(map(is_left, second.points))


def test_observations_and_pending_points_can_be_taken_back():
    optimizer = regp.Optimizer(
        {"n": Variable(0, 1, "integer")}, data_bounds={"n": (0, 5)}
    )
    optimizer.tell({"n": 5}, -9)
    assert optimizer.best is None
    optimizer.withdraw(0)
    points = [optimizer.ask(time=0.1), optimizer.ask(evaluations=2)]
    with pytest.raises(regp.ExhaustedError):
        optimizer.ask()
    optimizer.abandon(points[0])
    assert (optimizer.count, optimizer.pending) == (0, points[1:])


def test_measuring_the_least_step_changes_no_suggestion():
    measured, other = (regp.Optimizer([(0, 1), (0, 1)]) for _ in range(2))
    assert measured.measure_least_step() > 0
    assert measured.count == 0
    assert list(measured.ask()) == list(other.ask())


def test_it_predicts_and_marks_a_bound():
    optimizer = regp.Optimizer([(0, 1)])
    advance(optimizer, lambda x: x[0] ** 2 if x[0] < 0.7 else 1e9, 30)
    mean = optimizer.predict([[0.0], [0.95]])
    assert mean[0] == pytest.approx(0, abs=1e-3)
    assert list(optimizer.is_only_bound(mean)) == [False, True]


def test_an_exception_from_admits_comes_back_and_changes_nothing():
    errors = [KeyError("mine")]

    def admits(x):
        if errors:
            raise errors.pop()
        return True

    optimizer = regp.Optimizer([(0, 1)], admits=admits)
    with pytest.raises(KeyError, match="mine"):
        optimizer.ask()
    assert optimizer.pending == [] and optimizer.ask() == [0.5]


@pytest.mark.parametrize("cause, call", [
    ("'best' is not one of auto", lambda o: type(o)(MIXED, strategy="best")),
    ("too large", lambda o: type(o)(MIXED, capacity=2**32 + 5)),
    ("'float' is not one of", lambda o: type(o)([Variable(0, 1, "float")])),
    ("must differ", lambda o: Variable.category(["a", "a"])),
    ("names must be", lambda o: o.tell({"gap": 0}, 1)),
    ("'oil' is not one of", lambda o: o.tell([0, 8, "oil", 1], 1)),
    ("outside the bounds", lambda o: o.tell([2, 8, "water", 1], 1)),
    ("1 output", lambda o: o.tell([0, 8, "water", 1], [1, 2])),
])
def test_bad_input_names_its_cause(cause, call):
    optimizer = regp.Optimizer(MIXED)
    with pytest.raises(ValueError, match=cause):
        call(optimizer)
    assert optimizer.count == 0


def test_the_pickles_of_the_first_release_open():
    path = Path(__file__).parent / "data/release-1.pickle"
    optimizer, model = pickle.loads(path.read_bytes())

    assert optimizer.points[1] == {"dose": 0.2, "medium": "oil"}
    assert optimizer.best.point == {"dose": 0.4, "medium": "water"}
    optimizer.tell(optimizer.ask(), 1)
    assert (optimizer.count, optimizer.candidates) == (7, None)
    assert model.predict([[1]]) == pytest.approx([0], abs=1e-6)
