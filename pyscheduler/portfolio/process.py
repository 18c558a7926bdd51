"""The parent's handle on one worker: start it, pause it, hear it, measure it, end it."""

import os
import pickle
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

from pyscheduler.core.engine import Incumbent
from pyscheduler.core.errors import shortened
from pyscheduler.core.events import Event, decode
from pyscheduler.portfolio.sessions import members, signal_members
from pyscheduler.portfolio.worker import INCUMBENT_FILE, TASK_FILE, Task

_KEEPER_PATIENCE = 0.4
_THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


class WorkerProcess:
    def __init__(self, task: Task, incumbent: Incumbent | None) -> None:
        self.cpu_seconds = 0.0
        self.memory = self.peak_memory = 0
        self.silent = False
        """Whether the worker has closed its end of the pipe."""
        self._paused = False
        self._partial_line = bytearray()
        self._folder = Path(tempfile.mkdtemp(prefix="pyscheduler-"))
        self._log = tempfile.TemporaryFile(dir=self._folder)  # noqa: SIM115
        try:
            (self._folder / TASK_FILE).write_bytes(pickle.dumps(task))
            if incumbent:
                self.offer(incumbent)
            self._keeper = self._spawn()
        except BaseException:
            self._remove_files()
            raise

    def _spawn(self) -> "subprocess.Popen[bytes]":
        environment = os.environ | dict.fromkeys(_THREAD_VARIABLES, "1")
        environment["PYTHONPATH"] = os.pathsep.join(map(os.path.abspath, sys.path))
        environment["TMPDIR"] = environment["TMP"] = str(self._folder)
        return subprocess.Popen(
            [sys.executable, "-P", "-m", "pyscheduler.portfolio.keeper", self._folder],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            env=environment,
            start_new_session=True,
        )

    def fileno(self) -> int:
        assert self._keeper.stdout
        return self._keeper.stdout.fileno()

    def read(self) -> list[Event]:
        """The complete events that have arrived. Call it only when there is something to read."""
        chunk = os.read(self.fileno(), 1 << 20)
        self.silent = not chunk
        self._partial_line += chunk
        if b"\n" not in chunk:
            return []
        *lines, self._partial_line = self._partial_line.split(b"\n")
        return [decode(bytes(line)) for line in lines]

    def offer(self, incumbent: Incumbent) -> None:
        """Leave the best schedule where the engine looks for it."""
        with suppress(OSError):  # the worker may have just ended and taken its folder along
            draft = self._folder / "incumbent.part"
            draft.write_bytes(pickle.dumps(incumbent))
            draft.replace(self._folder / INCUMBENT_FILE)

    def pause(self) -> None:
        self._paused = True
        signal_members(self._keeper.pid, signal.SIGSTOP)

    def resume(self) -> None:
        self._paused = False
        signal_members(self._keeper.pid, signal.SIGCONT)

    def watch(self) -> None:
        """Sample the memory in use, and keep a paused worker paused if it was still starting."""
        if self._paused:
            self.pause()
        self.memory = 0
        for pid in members(self._keeper.pid):
            with suppress(psutil.Error):
                self.memory += psutil.Process(pid).memory_info().rss
        self.peak_memory = max(self.peak_memory, self.memory)

    def kill(self) -> None:
        """Start to end the worker, without waiting for it."""
        assert self._keeper.stdin
        self._keeper.stdin.close()
        signal_members(self._keeper.pid, signal.SIGKILL)

    def end(self) -> str:
        """End the worker and free all it held. Returns how it died, should that be news."""
        self.kill()
        code = self._reap()
        self._log.seek(max(0, self._log.seek(0, os.SEEK_END) - 2000))
        last_words = self._log.read().decode(errors="replace").strip().splitlines()[-1:]
        assert self._keeper.stdout
        self._keeper.stdout.close()
        self._remove_files()
        return ": ".join([_cause_of_death(code), *(shortened(line, 200) for line in last_words)])

    def _reap(self) -> int:
        patience = time.monotonic() + _KEEPER_PATIENCE
        self._keeper.returncode = 0
        with suppress(ChildProcessError):  # a host that ignores SIGCHLD has no children to reap
            while not (ended := os.wait4(self._keeper.pid, os.WNOHANG))[0]:
                if time.monotonic() > patience:
                    os.kill(self._keeper.pid, signal.SIGKILL)
                    signal_members(self._keeper.pid, signal.SIGKILL)
                time.sleep(0.001)
            _, status, usage = ended
            self.cpu_seconds = usage.ru_utime + usage.ru_stime
            self._keeper.returncode = os.waitstatus_to_exitcode(status)
        return self._keeper.returncode

    def _remove_files(self) -> None:
        self._log.close()
        shutil.rmtree(self._folder, ignore_errors=True)


def _cause_of_death(code: int) -> str:
    number = -code if code < 0 else code - 128
    if number == signal.SIGKILL:
        return "was killed, perhaps for lack of memory"
    if number in signal.Signals.__members__.values():
        return f"crashed with {signal.Signals(number).name}"
    return f"ended without an answer (exit code {code})"
