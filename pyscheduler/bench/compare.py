"""Two batches side by side, on the runs that they share."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from pyscheduler.bench.contradictions import contradictions
from pyscheduler.bench.rows import Batch, Row
from pyscheduler.bench.scores import rank, time_ratio
from pyscheduler.core.views import Cell, Table
from pyscheduler.reports.drawing import show
from pyscheduler.reports.pages import Alert, Part

_Pair = tuple[Row, Row]


@dataclass(frozen=True)
class Comparison:
    pairs: list[_Pair]
    unmatched: tuple[int, int]
    contradictions: list[str]

    def parts(self) -> Iterator[Part]:
        if self.contradictions:
            yield Alert("Contradictions", self.contradictions)
        yield (
            f"{len(self.pairs)} runs have the same instance, engine and seed in both. "
            "{} are only in the old batch, and {} only in the new.".format(*self.unmatched)
        )
        if self.pairs:
            yield self._totals()
        if changed := [(old, new) for old, new in self.pairs if _outcome(old) != _outcome(new)]:
            cells = [(new.title, new.engine, _outcome(old), _outcome(new)) for old, new in changed]
            yield Table("Changed outcomes", ("Instance", "Engine", "Old", "New"), cells)

    def _totals(self) -> Table:
        alike = defaultdict(list)
        for old, new in self.pairs:
            engine = new.engine if old.engine == new.engine else f"{old.engine} -> {new.engine}"
            alike[new.group, engine].append((old, new))
        columns = (
            *("Group", "Engine", "Runs", "Better", "Worse", "Old proven", "New proven"),
            *("Old s", "New s", "Time ratio"),
        )
        return Table("", columns, [[*name, *_line(pairs)] for name, pairs in alike.items()])


def compare(old: Batch, new: Batch) -> Comparison:
    """Runs pair up by the instance's content. Two batches of one engine each may differ in it."""
    one_each = all(len({row.engine for row in batch.rows}) == 1 for batch in (old, new))

    def identity(row: Row) -> object:
        return row.instance_hash or row.instance, row.seed, one_each or row.engine

    unpaired = defaultdict(list)
    for row in old.rows:
        unpaired[identity(row)].append(row)
    pairs = [(same.pop(0), row) for row in new.rows if (same := unpaired[identity(row)])]
    unmatched = len(old.rows) - len(pairs), len(new.rows) - len(pairs)
    return Comparison(pairs, unmatched, contradictions([*old.rows, *new.rows]))


def _line(pairs: list[_Pair]) -> list[Cell]:
    answers = [(rank(old)[:-1], rank(new)[:-1]) for old, new in pairs]
    sides = list(zip(*pairs, strict=True))
    return [
        len(pairs),
        sum(new < old for old, new in answers),
        sum(new > old for old, new in answers),
        *(sum(row.proven for row in side) for side in sides),
        *(round(sum(row.charged_seconds for row in side), 1) for side in sides),
        time_ratio((new, old) for old, new in pairs),
    ]


def _outcome(row: Row) -> str:
    return row.status if row.objective is None else f"{row.status} {show(row.objective)}"
