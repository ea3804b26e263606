"""Watching the event loop turn."""

import time

from PySide6.QtCore import QEventLoop, Qt, QTimer


def until(condition, act=None):
    """Run the event loop until the condition holds, with `act` as its first event.

    Returns the longest time that the loop did not turn.
    """
    loop, last, longest = QEventLoop(), time.perf_counter(), 0.0

    def tick():
        nonlocal last, longest, act
        now = time.perf_counter()
        longest, last = max(longest, now - last), now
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
