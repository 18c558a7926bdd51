"""Claims that cannot all be true: within a run, between runs, or against the reference."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from pyscheduler.bench.rows import Row


def contradictions(rows: Sequence[Row]) -> list[str]:
    by_case = defaultdict(list)
    for row in rows:
        by_case[row.case].append(row)
    found = [
        *(f"{row.title}: {text}" for row in rows for text in _of_one_run(row)),
        *(f"{same[0].title}: {text}" for same in by_case.values() for text in _between(same)),
    ]
    return list(dict.fromkeys(found))


def _of_one_run(row: Row) -> Iterator[str]:
    yield from row.contradictions
    known, who = row.reference, _who(row)
    if row.solved and known.feasible is False:
        yield f"{who} found a valid schedule, but the reference says infeasible"
    if row.status == "infeasible" and known.feasible:
        yield f"{who} claimed infeasibility, but the reference says feasible"
    if row.beats(row.objective, known.bound):
        yield f"{who} found {row.objective}, which beats the reference bound {known.bound}"
    if row.beats(known.best_known, row.bound):
        yield f"{who} claimed the bound {row.bound}, but the reference knows {known.best_known}"


def _between(rows: list[Row]) -> Iterator[str]:
    solved = [row for row in rows if row.solved]
    if not solved:
        return
    best = min(solved, key=lambda row: row.cost(row.objective or 0))
    for row in rows:
        if row.status == "infeasible":
            yield f"{_who(row)} claimed infeasibility, but {_who(best)} found a valid schedule"
        elif best.beats(best.objective, row.bound):
            claim = "the optimum" if row.status == "optimal" else "the bound"
            found = f"{_who(best)} found {best.objective}"
            yield f"{_who(row)} claimed {claim} {row.bound}, but {found}"


def _who(row: Row) -> str:
    return f"{row.engine} (seed {row.seed})" if row.seed else row.engine
