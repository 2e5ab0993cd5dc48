"""Keeps the exceptions of signal handlers, such as KeyboardInterrupt, out of the library."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from types import FrameType

Handler = Callable[[int, FrameType | None], object]
Catcher = Callable[[BaseException], None]

_NAMES = ("INT", "TERM", "HUP", "QUIT", "ALRM", "USR1", "USR2", "XCPU", "VTALRM", "PROF")
_SIGNALS = [getattr(signal, f"SIG{name}") for name in _NAMES]


def _handle(handler: Handler, catch: Catcher, number: int, frame: FrameType | None) -> None:
    try:
        handler(number, frame)
    except BaseException as exception:
        catch(exception)


@contextmanager
def diverted(catch: Catcher) -> Iterator[None]:
    """Hands those exceptions to `catch`.

    Python runs a handler on entry to the next callback, before any `try` in it. The exception would
    be lost there, and the library would get no answer.
    """
    replaced = []
    try:
        for number in _SIGNALS if threading.current_thread() is threading.main_thread() else ():
            handler = signal.getsignal(number)
            if callable(handler):
                stand_in = partial(_handle, handler, catch)
                replaced.append((number, handler, stand_in))
                signal.signal(number, stand_in)
        yield
    finally:
        for number, handler, stand_in in reversed(replaced):
            if signal.getsignal(number) is stand_in:
                signal.signal(number, handler)
