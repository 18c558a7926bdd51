"""The curves of a group's report."""

from collections import defaultdict
from itertools import accumulate

from pyscheduler.bench.rows import Row
from pyscheduler.bench.scores import VIRTUAL_BEST, Scores
from pyscheduler.core.result import relative_gap
from pyscheduler.core.views import Curve, Series

_SINGLE_PLOTS = 12


def cactus(scores: Scores) -> Curve:
    series = []
    for engine, rows in scores.by_engine.items():
        times = sorted(row.charged_seconds for row in rows if row.proven)
        series.append(Series(engine, [(time, done) for done, time in enumerate(times, start=1)]))
    return Curve("Runs proven within a time", "Seconds", "Runs", series, log_x=True)


def over_time(scores: Scores) -> list[Curve]:
    """The mean distance from the best known, then the instances that improved most often."""
    engines = {
        engine: [row for row in rows if row.case in scores.best_known]
        for engine, rows in scores.by_engine.items()
        if engine != VIRTUAL_BEST
    }
    by_case = defaultdict(list)
    for row in (row for rows in engines.values() for row in rows):
        by_case[row.case].append(row)
    if not by_case:
        return []
    means = [Series(engine, _mean_gap(rows, scores)) for engine, rows in engines.items()]
    overall = Curve(
        "Objective over time", "Seconds", "Mean gap to the best known, %", means, log_x=True
    )
    busiest = sorted(by_case.values(), key=lambda rows: -sum(len(row.trace) for row in rows))
    return [overall, *map(_single, busiest[:_SINGLE_PLOTS])]


def _mean_gap(rows: list[Row], scores: Scores) -> list[tuple[float, float]]:
    """A run counts as 100% until it has a schedule."""
    changes = []
    for row in rows:
        before = 1.0
        for seconds, objective in row.trace:
            gap = min(1.0, relative_gap(objective, scores.best_known[row.case]) or 0)
            changes.append((seconds, 100 * (gap - before) / len(rows)))
            before = gap
    changes.sort()
    levels = accumulate((change for _, change in changes), initial=100.0)
    times = [seconds for seconds, _ in changes]
    return list(zip(times[:1] + times, levels, strict=False))


def _single(rows: list[Row]) -> Curve:
    series = [Series(row.engine, row.trace) for row in rows]
    return Curve(rows[0].title, "Seconds", "Objective", series, log_x=True)
