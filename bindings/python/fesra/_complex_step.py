"""The number that a law is given under the complex step."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable
from typing import Any, NoReturn


def _mixed(operation: Callable[[Stepped, Stepped], Any]) -> Callable[[Stepped, Any], Any]:
    """Lets an operation take any other number, and leaves arrays to NumPy."""

    def method(self: Stepped, other: Any) -> Any:
        if type(other) is not Stepped:
            if not isinstance(other, float | int | numbers.Complex):
                return NotImplemented
            other = Stepped(float(other.real), float(other.imag))
        return operation(self, other)

    return method


def _function(
    value: Callable[[float], float], slope: Callable[[float], float]
) -> Callable[[Stepped], Stepped]:
    return lambda z: Stepped(value(z.real), z.imag and z.imag * slope(z.real))


def _over(x: float) -> float:
    return 1 / x if x else math.inf


def _divide(a: Stepped, b: Stepped) -> Stepped:
    quotient = a.real / b.real
    return Stepped(quotient, (a.imag - quotient * b.imag) / b.real)


def _power(a: Stepped, b: Stepped) -> Stepped:
    value, step = math.pow(a.real, b.real), 0.0
    if a.imag and b.real:
        step += a.imag * b.real * (math.pow(a.real, b.real - 1) if a.real or b.real >= 1 else math.inf)
    if b.imag and value:
        step += b.imag * value * math.log(a.real)
    return Stepped(value, step)


class Stepped:
    """A complex number whose imaginary part is too small to have a square, and so carries a derivative.

    Unlike `complex` it compares by its real part, and its `abs` keeps the derivative. NumPy's functions reach
    the methods of their own names. It refuses to become a `float` or a `complex`, which could drop it.
    """

    __slots__ = ("imag", "real")

    def __init__(self, real: float, imag: float) -> None:
        self.real, self.imag = real, imag

    def __repr__(self) -> str:
        return repr(complex(self.real, self.imag))

    def __float__(self) -> NoReturn:
        raise TypeError(
            "a float would lose this number's derivative; use NumPy's functions in place of math's and "
            'lists in place of float arrays, or make the law with jacobian="differences"'
        )

    def __bool__(self) -> bool:
        return bool(self.real)

    def __pos__(self) -> Stepped:
        return self

    def __neg__(self) -> Stepped:
        return Stepped(-self.real, -self.imag)

    def __abs__(self) -> Stepped:
        return -self if self.real < 0 else self

    __add__ = __radd__ = _mixed(lambda a, b: Stepped(a.real + b.real, a.imag + b.imag))
    __sub__ = _mixed(lambda a, b: Stepped(a.real - b.real, a.imag - b.imag))
    __rsub__ = _mixed(lambda a, b: Stepped(b.real - a.real, b.imag - a.imag))
    __mul__ = __rmul__ = _mixed(lambda a, b: Stepped(a.real * b.real, a.real * b.imag + a.imag * b.real))
    __truediv__ = _mixed(_divide)
    __rtruediv__ = _mixed(lambda a, b: _divide(b, a))
    __pow__ = _mixed(_power)
    __rpow__ = _mixed(lambda a, b: _power(b, a))
    __lt__ = _mixed(lambda a, b: a.real < b.real)
    __le__ = _mixed(lambda a, b: a.real <= b.real)
    __gt__ = _mixed(lambda a, b: a.real > b.real)
    __ge__ = _mixed(lambda a, b: a.real >= b.real)
    __eq__ = _mixed(lambda a, b: a.real == b.real)

    conjugate = __pos__  # It stands for a real number, as in np.linalg.norm and np.vdot.
    fabs = __abs__
    sqrt = _function(math.sqrt, lambda x: _over(2 * math.sqrt(x)))
    exp = _function(math.exp, math.exp)
    expm1 = _function(math.expm1, math.exp)
    log = _function(math.log, _over)
    log10 = _function(math.log10, lambda x: _over(x * math.log(10)))
    log1p = _function(math.log1p, lambda x: _over(1 + x))
    sin = _function(math.sin, math.cos)
    cos = _function(math.cos, lambda x: -math.sin(x))
    tan = _function(math.tan, lambda x: 1 + math.tan(x) ** 2)
    arcsin = _function(math.asin, lambda x: _over(math.sqrt(1 - x * x)))
    arccos = _function(math.acos, lambda x: -_over(math.sqrt(1 - x * x)))
    arctan = _function(math.atan, lambda x: 1 / (1 + x * x))
    sinh = _function(math.sinh, math.cosh)
    cosh = _function(math.cosh, math.sinh)
    tanh = _function(math.tanh, lambda x: 1 - math.tanh(x) ** 2)
    arcsinh = _function(math.asinh, lambda x: 1 / math.hypot(1, x))
