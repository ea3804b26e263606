"""Watching the event loop turn."""

import os
import time
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QEventLoop, Qt, QTimer

_COUNTS = os.open("/proc/stat", os.O_RDONLY) if Path("/proc/stat").exists() else None


class Stall(NamedTuple):
    seconds: float
    running: float = 0.0
    """The processor time of all our threads in it."""
    stolen: float = 0.0
    """What a virtual machine's host took from all cores meanwhile, to 10 ms. Known on Linux only."""


def clocks():
    stolen = 0.0 if _COUNTS is None else int(os.pread(_COUNTS, 200, 0).split()[8]) / os.sysconf("SC_CLK_TCK")
    return time.perf_counter(), time.process_time(), stolen


def until(condition, act=None):
    """Run the event loop until the condition holds, with `act` as its first event. Returns the longest stall."""
    loop, last, longest = QEventLoop(), clocks(), Stall(0.0)

    def tick():
        nonlocal last, longest, act
        now = clocks()
        longest, last = max(longest, Stall(*(new - old for new, old in zip(now, last, strict=True)))), now
        if act:
            first, act = act, None
            first()
        elif condition():
            loop.quit()

    timer = QTimer(interval=1, timeout=tick, timerType=Qt.TimerType.PreciseTimer)
    timer.start()
    loop.exec()
    timer.stop()
    return longest
