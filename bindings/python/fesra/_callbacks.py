"""Keeps Python exceptions from crossing the library: they stop the call, and wait until it has returned.

That includes what signal handlers raise, such as KeyboardInterrupt. Python runs a handler at its next chance,
which is often the first instruction of a callback. No `try` covers that place, and ctypes would print the
exception and go on. So for the length of a call, each handler is wrapped in one that can hold it back.
"""

import importlib
import signal
import threading
from collections.abc import Callable
from itertools import compress, count
from types import FrameType
from typing import Any

from ._library import CALLBACKS, FUNCTIONS

_native = importlib.import_module("_signal")
"""The module `signal` without its enums, which would cost more than most calls do."""
_FROM_HANDLER = "_raised_by_signal_handler"
_SIGNALS = tuple(map(int, signal.valid_signals()))


class _Thread(threading.local):
    raised: BaseException | None = None
    catching = True
    """False in the library and at the edges of a callback, where an exception would be lost."""
    handlers: list[object] | None = None
    """On the main thread during a call: the handler of each signal, as `wrap_handlers` left it."""

    def hold(self, error: BaseException) -> None:
        if self.raised is None:
            self.raised = error


_thread = _Thread()


class _Wrapped:
    """A signal handler whose exception is held back wherever nothing could catch it."""

    def __init__(self, handler: Callable[[int, FrameType | None], object]) -> None:
        self.handler = handler

    def __call__(self, number: int, frame: FrameType | None) -> None:
        # The handler may call the library itself, and that call must neither see nor change this one's state.
        catching, raised = _thread.catching, _thread.raised
        try:
            try:
                _thread.catching, _thread.raised = True, None
                self.handler(number, frame)
            finally:
                _thread.catching, _thread.raised = catching, raised
        except BaseException as error:
            vars(error)[_FROM_HANDLER] = True
            if catching:
                raise
            _thread.hold(error)


def is_from_handler(error: BaseException) -> bool:
    """Such an exception stops the call, even if its class would otherwise say that a point has no answer."""
    return _FROM_HANDLER in vars(error)


def wrap_handlers() -> None:
    """Wraps the handlers that have been set since the last time, as by an evaluator with its own timer."""
    if _thread.handlers is None or (handlers := list(map(_native.getsignal, _SIGNALS))) == _thread.handlers:
        return
    for i in compress(count(), map(callable, handlers)):
        if not isinstance(handlers[i], _Wrapped):
            handlers[i] = _Wrapped(handlers[i])
            _native.signal(_SIGNALS[i], handlers[i])
    _thread.handlers = handlers


def _unwrap_handlers() -> None:
    for number in compress(_SIGNALS, map(callable, map(_native.getsignal, _SIGNALS))):
        if isinstance(wrapped := _native.getsignal(number), _Wrapped):
            _native.signal(number, wrapped.handler)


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
            _thread.hold(error)
            return -1

    return CALLBACKS[c_type](guarded)


_INTERRUPT = callback("fesra_interrupt", lambda: 0)
"""It has nothing to do: entering it gives Python its chance to run the handlers."""


def calling_back(function: Callable[..., int], arguments: list[Any]) -> tuple[int, BaseException | None]:
    """Runs a C function that is long or may call back, for its status and what was raised meanwhile."""
    # Only the main thread runs handlers.
    outermost = _thread.handlers is None and threading.current_thread() is threading.main_thread()
    try:
        if outermost:
            _thread.handlers = []
            wrap_handlers()
            FUNCTIONS["fesra_set_interrupt"](_INTERRUPT, None)
        _thread.catching = False
        status = function(*arguments)
    finally:
        try:
            if outermost:
                FUNCTIONS["fesra_set_interrupt"](None, None)
                _unwrap_handlers()
        finally:
            if outermost:
                _thread.handlers = None
            _thread.catching = True
            raised, _thread.raised = _thread.raised, None
    return status, raised
