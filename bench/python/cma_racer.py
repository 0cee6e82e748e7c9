"""Runs of CMA-ES, on functions that the parent process evaluates.

Each message is a line of JSON. The parent starts a run with its settings. For
each generation this prints the mean and the points, and reads their values,
or null to end the run. Once the search has converged there are no points.
"""
from __future__ import annotations

import json
import sys
from typing import Any

import numpy as np
from cmaes import CMA


def run(settings: dict[str, Any]) -> None:
    bounds = np.array(settings["bounds"], dtype=float)
    search = CMA(
        mean=bounds.mean(axis=1),
        sigma=settings["step"],
        bounds=bounds,
        seed=settings["seed"],
        population_size=settings["population"],
    )
    while True:
        # A singular covariance has an infinite condition number, which stops.
        with np.errstate(divide="ignore"):
            size = 0 if search.should_stop() else search.population_size
        points = [search.ask() for _ in range(size)]
        generation = {
            # Debian's version has no public name for it.
            "mean": search._mean.tolist(),
            "points": [point.tolist() for point in points],
        }
        print(json.dumps(generation), flush=True)
        values = json.loads(sys.stdin.readline())
        if values is None:
            return
        search.tell(list(zip(points, values)))


if __name__ == "__main__":
    for line in sys.stdin:
        run(json.loads(line))
