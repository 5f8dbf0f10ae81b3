"""The list of future events. Those at one time happen in the order in which they were added."""

from collections.abc import Callable
from heapq import heapify, heappop, heappush
from typing import Any, TypeAlias

#: [time, order, handler, subject]; the handler is None once the event is cancelled.
Event: TypeAlias = list[Any]


class Agenda:
    def __init__(self) -> None:
        self.now = 0.0
        self.added = 0
        self._events: list[Event] = []
        self._cancelled = 0

    def add(self, time: float, handler: Callable[[Any], None], subject: object = None) -> Event:
        self.added += 1
        heappush(self._events, event := [time, self.added, handler, subject])
        return event

    def cancel(self, event: Event | None) -> None:
        """Call off an event, unless it has happened."""
        if event is None or event[2] is None:
            return
        event[2] = None
        self._cancelled += 1
        if self._cancelled > 1000 + len(self._events) // 2:  # or a long run's memory would grow
            self._events[:] = [event for event in self._events if event[2] is not None]
            heapify(self._events)
            self._cancelled = 0

    def run(self, until: float, most_added: float) -> bool:
        """Carry out the events before a time. Return False if too many were added first."""
        events = self._events
        while events and events[0][0] < until:
            if self.added > most_added:
                return False
            event = heappop(events)
            if (handler := event[2]) is None:
                self._cancelled -= 1
            else:
                self.now, event[2] = event[0], None
                handler(event[3])
        self.now = until
        return True
