"""How far a batch is, and how long the rest should take."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import timedelta

from pyscheduler.bench.execute import RunRecord
from pyscheduler.bench.plan import Order
from pyscheduler.core.errors import shortened


class Progress:
    def __init__(self, orders: Sequence[Order], already_done: int) -> None:
        self._done, self._total = already_done, already_done + len(orders)
        self._left = Counter(map(_kind, orders))
        self._seen: Counter[_Kind] = Counter()
        self._seconds: defaultdict[_Kind, float] = defaultdict(float)

    def note(self, order: Order, record: RunRecord, cores: int) -> str:
        """Count a finished run, and say so in a line."""
        kind = _kind(order)
        self._done += 1
        self._left[kind] -= 1
        self._seen[kind] += 1
        self._seconds[kind] += record["seconds"] or 0
        objective = (record["result"] or {}).get("objective")
        outcome = record["status"] + ("" if objective is None else f" {objective}")
        if record["seconds"] is not None:
            outcome += f" in {record['seconds']:.1f} s"
        left = timedelta(seconds=round(self.seconds_left(cores)))
        name = shortened(order.spec.instance, 100)
        return f"[{self._done}/{self._total}, {left} left] {name}, {order.spec.engine}: {outcome}"

    def seconds_left(self, cores: int) -> float:
        """Runs take what their like took. Unseen kinds take the usual part of their limit."""
        allowed = sum(limit * count for (*_, limit), count in self._seen.items())
        usual_part = sum(self._seconds.values()) / allowed if allowed else 1
        work = 0.0
        for kind, count in self._left.items():
            _, _, width, limit = kind
            seen = self._seen[kind]
            work += count * width * (self._seconds[kind] / seen if seen else usual_part * limit)
        return work / cores


_Kind = tuple[str, str, int, float]


def _kind(order: Order) -> _Kind:
    return order.group, order.spec.engine, order.spec.cores, order.spec.time_limit
