"""Work that only the GUI thread can do, cut into short steps between which the event loop turns."""

import time
from collections.abc import Callable, Iterator
from functools import cache

import shiboken6
from PySide6.QtCore import QCoreApplication, QObject, QTimer

from rotorbench.window.precedence import claim_precedence, release_precedence

Steps = Iterator[None]
_SECONDS_A_TURN, _QUIET_TURN = 0.005, 0.0003
_MOST_LINGERING = 8


class Chore(QObject):
    """Work that is done soon after it is requested, once for any number of requests. A generator yields between steps.

    A run under way is never given up for a newer request, or a drag would show nothing until it stopped. A chore lets
    those go first that are requested within its `patience`, in seconds. It ends with its owner.
    """

    def __init__(self, owner: QObject, work: Callable[[], Steps | None], patience: float = 0.0) -> None:
        super().__init__(owner)
        self._work, self._patience = work, patience
        self._steps: Steps | None = None
        self._wanted = self._stepping = False

    @property
    def pending(self) -> bool:
        return shiboken6.isValid(self) and (self._wanted or self._steps is not None)

    @property
    def ready(self) -> bool:
        """It has a step to take, and is not in the middle of one."""
        return self.pending and not self._stepping

    def request(self) -> None:
        self._wanted = True
        _queue().add(self, self._patience)

    def finish(self) -> None:
        """Do the rest now, for a caller that needs it done."""
        while self.ready:
            self.step()

    def step(self) -> None:
        ended = self._stepping = True
        try:
            if self._steps is None:
                self._wanted = False
                self._steps = self._work()
            ended = self._steps is None or next(self._steps, True) is True
        finally:
            self._stepping = False
            if ended:
                self._steps = None
                _queue().remove(self)
                if self._wanted:
                    self.request()


def chores_under_way() -> bool:
    """Including the laying out that Qt does after the last of them."""
    return _queue().active


def finish_chores() -> None:
    """Bring the widgets up to date at once, before a command reads them."""
    while chore := _queue().first():
        chore.step()


class _Queue(QObject):
    def __init__(self) -> None:
        super().__init__(QCoreApplication.instance())
        self.active = self._rested = False
        self._due: dict[Chore, float] = {}
        self._turn_began, self._lingered = 0.0, 0
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._take_turn)

    def add(self, chore: Chore, patience: float) -> None:
        self._due.setdefault(chore, time.perf_counter() + patience)
        if not self._timer.isActive():
            self._await_turn()

    def remove(self, chore: Chore) -> None:
        self._due.pop(chore, None)

    def first(self) -> Chore | None:
        self._due = {chore: due for chore, due in self._due.items() if chore.pending}
        return min((chore for chore in self._due if chore.ready), key=self._due.__getitem__, default=None)

    def _await_turn(self) -> None:
        self.active, self._turn_began = True, time.perf_counter()
        claim_precedence()
        self._timer.start()

    def _take_turn(self) -> None:
        if self.first() is None:
            self._linger()
            return
        self._lingered = 0
        # What Qt has done since the last turn counts too, but cannot take two turns running.
        deadline = (time.perf_counter() if self._rested else self._turn_began) + _SECONDS_A_TURN
        due = self._rested
        self._rested = True
        try:
            while (due or time.perf_counter() < deadline) and (chore := self.first()):
                due = self._rested = False
                chore.step()
        finally:
            self._await_turn()

    def _linger(self) -> None:
        """A change of size climbs through Qt's layouts one turn at a time. The workers wait for that too."""
        self._lingered += 1
        if time.perf_counter() - self._turn_began > _QUIET_TURN and self._lingered < _MOST_LINGERING:
            self._await_turn()
        else:
            self.active = self._rested = False
            release_precedence()


@cache
def _queue() -> _Queue:
    return _Queue()
