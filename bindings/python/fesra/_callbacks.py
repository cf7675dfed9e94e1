"""Keeps Python exceptions, Ctrl-C among them, from crossing the library: they wait until it has returned."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

from ._library import CALLBACKS


class _Thread(threading.local):
    raised: BaseException | None = None
    catching = True
    """False in the library and at the door of a callback, where ctypes would print an exception and go on."""
    sheltered = False


_thread = _Thread()


def callback(c_type: str, function: Callable[..., int]) -> Any:
    """`function` as a C callback that returns -1 from its first exception on. `user` is not passed on."""

    def guarded(_user: int | None, *arguments: Any) -> int:
        try:
            try:
                _thread.catching = True
                return function(*arguments) if _thread.raised is None else -1
            finally:
                _thread.catching = False
        except BaseException as error:
            _thread.raised = error
            return -1

    return CALLBACKS[c_type](guarded)


@contextmanager
def _sheltered() -> Iterator[None]:
    """Holds back what Ctrl-C raises, wherever nothing could catch it."""
    on_main = threading.current_thread() is threading.main_thread()
    usual = signal.getsignal(signal.SIGINT) if on_main and not _thread.sheltered else None
    if not callable(usual):
        yield
        return

    def interrupt(number: int, frame: FrameType | None) -> None:
        try:
            usual(number, frame)
        except BaseException as error:
            if _thread.catching:
                raise
            _thread.raised = error

    try:
        signal.signal(signal.SIGINT, interrupt)
        _thread.sheltered = True
        yield
    finally:
        _thread.sheltered = False
        signal.signal(signal.SIGINT, usual)


def calling_back(function: Callable[..., int], arguments: list[Any]) -> tuple[int, BaseException | None]:
    """Runs a C function that may call back, for its status and what a callback raised."""
    with _sheltered():
        try:
            _thread.catching = False
            status = function(*arguments)
        finally:
            _thread.catching = True
            raised, _thread.raised = _thread.raised, None
    return status, raised
