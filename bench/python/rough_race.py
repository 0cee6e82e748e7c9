"""Races regp against Optuna's TPE and random search on rough scores."""
from __future__ import annotations

import argparse
import json
import math
import statistics
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from threadpoolctl import threadpool_limits

from rough_tasks import ROUGH, Point
from rough_tuners import RIVALS, tune_regp
from selection_tasks import SELECTIONS

TASKS = ROUGH | SELECTIONS

KEPT = Path(__file__).resolve().parents[2] / "artifacts/race/rough"

# The least losses of some runs, one for each seed.
Losses = list[float]

Recall = Callable[[str, Callable[[], float]], float]


@contextmanager
def kept(path: Path) -> Iterator[Recall]:
    """Computes the number for each key once, and keeps it in a file."""
    numbers: dict[str, float] = (
        json.loads(path.read_text()) if path.exists() else {}
    )

    def recall(key: str, compute: Callable[[], float]) -> float:
        if key not in numbers:
            numbers[key] = compute()
        return numbers[key]

    try:
        yield recall
    finally:
        path.parent.mkdir(parents=True, exist_ok=True)
        unfinished = path.with_suffix(".part")
        unfinished.write_text(json.dumps(numbers))
        unfinished.replace(path)


def race(name: str, seeds: range, folder: Path) -> list[Losses]:
    """The losses of regp on one task, and then those of each rival."""
    task = TASKS[name]
    with kept(folder / f"{name}.json") as recall:
        def loss(point: Point) -> float:
            rounded = task.rounded(point)
            return recall(json.dumps(rounded), lambda: task.loss(rounded))

        def run_rival(rival: str, seed: int) -> float:
            return recall(
                f"{rival}.{task.budget}.{seed}",
                lambda: RIVALS[rival](task, loss, task.budget, seed),
            )

        ours = [tune_regp(task, loss, task.budget, seed) for seed in seeds]
        theirs = [[run_rival(r, seed) for seed in seeds] for r in RIVALS]
    return [ours, *theirs]


def win_share(ours: Losses, theirs: Losses) -> float:
    """The percentage of all pairs of runs that ours wins. A tie is half."""
    wins = [(a < b) + (a == b) / 2 for a in ours for b in theirs]
    return 100 * statistics.fmean(wins)


def summary(losses: Losses) -> str:
    error = statistics.stdev(losses) / math.sqrt(len(losses))
    return f"{statistics.fmean(losses):.2f} ± {error:.2f}"


def print_row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def report(names: list[str], seeds: range, folder: Path) -> None:
    columns = ["ReGP", *RIVALS, *(f"Wins over {rival}, %" for rival in RIVALS)]
    title = f"Seeds {seeds[0]} to {seeds[-1]}"
    print()
    print_row(title, *columns)
    print_row("---", *("---:" for _ in columns))
    shares = []
    for name in names:
        losses = race(name, seeds, folder)
        shares.append([win_share(losses[0], other) for other in losses[1:]])
        wins = [f"{share:.0f}" for share in shares[-1]]
        print_row(name, *map(summary, losses), *wins)
    means = [f"{statistics.fmean(column):.0f}" for column in zip(*shares)]
    print_row("Mean", "", *("" for _ in RIVALS), *means)


def seed_range(text: str) -> range:
    first, _, last = text.partition("-")
    if not (first.isdecimal() and last.isdecimal() and int(first) < int(last)):
        raise argparse.ArgumentTypeError(
            f"'{text}' is not FIRST-LAST, with at least two seeds."
        )
    return range(int(first), int(last) + 1)


def task_names(text: str) -> list[str]:
    names = text.split(",")
    for name in names:
        if name not in TASKS:
            raise argparse.ArgumentTypeError(
                f"'{name}' is not one of {', '.join(TASKS)}."
            )
    return names


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--seeds", type=seed_range, default="1-40", metavar="FIRST-LAST",
        help="Default: %(default)s.",
    )
    parser.add_argument(
        "--tasks", type=task_names, default=list(TASKS), metavar="A,B,...",
        help=f"Default: {', '.join(TASKS)}.",
    )
    parser.add_argument(
        "--kept", type=Path, default=KEPT, metavar="FOLDER",
        help="Where the tasks' losses and the rivals' results are kept.",
    )
    arguments = parser.parse_args()
    with threadpool_limits(1):
        report(arguments.tasks, arguments.seeds, arguments.kept)


if __name__ == "__main__":
    main()
