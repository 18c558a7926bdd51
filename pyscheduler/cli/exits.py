"""Exit codes, and the signals that lead to one of them."""

import signal
from collections.abc import Callable
from enum import IntEnum


class Exit(IntEnum):
    OK = 0
    OUR_FAULT = 1
    BAD_INPUT = 2
    INFEASIBLE = 3
    UNDECIDED = 4
    INTERRUPTED = 130


def catch_interrupts() -> Callable[[], bool]:
    """From now on Ctrl-C and its like only ask to stop. Returns a test of whether one has."""
    caught: list[int] = []
    numbers = [signal.SIGINT, signal.SIGTERM]
    if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # as it is under `nohup`
        numbers.append(signal.SIGHUP)
    for number in numbers:
        signal.signal(number, lambda number, frame: caught.append(number))
    return lambda: bool(caught)
