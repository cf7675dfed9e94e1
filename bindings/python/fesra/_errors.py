"""One exception for each status of the C interface. Each is also the built-in exception that fits."""

from . import _raw


class Error(Exception):
    """What fesra raises. The message names the cause and the cure, and `status` is the C status."""

    status: int

    def __str__(self) -> str:
        return Exception.__str__(self)  # KeyError would put it in quotes.


class NullArgumentError(Error, TypeError):
    """Something that is needed was not given."""

    status = _raw.FESRA_NULL_ARGUMENT


class UnknownNameError(Error, KeyError, ValueError):
    """No kind, option, parameter path or result has this name."""

    status = _raw.FESRA_UNKNOWN_NAME


class InvalidValueError(Error, ValueError):
    """A number is NaN, infinite or unphysical, or a text is malformed."""

    status = _raw.FESRA_INVALID_VALUE


class WrongSizeError(Error, ValueError):
    """An array has the wrong shape or length."""

    status = _raw.FESRA_WRONG_SIZE


class OutOfRangeError(Error, IndexError):
    """An index lies past the end."""

    status = _raw.FESRA_OUT_OF_RANGE


class TooLargeError(Error, ValueError):
    """A count is past its limit, or memory ran out."""

    status = _raw.FESRA_TOO_LARGE


class OutOfOrderError(Error, RuntimeError):
    """The call does not fit what came before it, or its object is closed or in use."""

    status = _raw.FESRA_OUT_OF_ORDER


class NotConvergedError(Error, RuntimeError):
    """An iteration found no answer. After a trial, cut the step and try again."""

    status = _raw.FESRA_NOT_CONVERGED


class SingularError(Error, RuntimeError):
    """A matrix is singular, or a gradient vanishes."""

    status = _raw.FESRA_SINGULAR


class HostFailedError(Error, RuntimeError):
    """The host's evaluator or law failed."""

    status = _raw.FESRA_HOST_FAILED


class InvalidParameterError(HostFailedError):
    """For an evaluator to raise where x gives a parameter an impossible value. The analysis goes on."""


class NoAnswerWarning(RuntimeWarning):
    """Runs with no answer make up a tenth or more of a sampled result. The text is the result's "note"."""


class CancelledError(Error, RuntimeError):
    """The host asked to stop."""

    status = _raw.FESRA_CANCELLED


class BadDataError(Error, ValueError):
    """Stored data is corrupt, or belongs to something else."""

    status = _raw.FESRA_BAD_DATA


class InternalError(Error, RuntimeError):
    """A fault in fesra itself. Please report the message."""

    status = _raw.FESRA_INTERNAL


class UnreadableError(Error, OSError):
    """A file cannot be opened or read."""

    status = _raw.FESRA_UNREADABLE


BY_STATUS: dict[int, type[Error]] = {error.status: error for error in Error.__subclasses__()}
