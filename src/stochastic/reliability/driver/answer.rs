//! What the host gives back for one point: its responses, or why it has none.

use std::fmt;

use crate::base::{Error, ErrorKind, check};

/// What the host found at one point. Every number is finite.
#[derive(Debug)]
pub(crate) struct Response {
    pub values: Vec<f64>,
    /// Empty unless gradients were asked for.
    pub gradient: Vec<f64>,
}

/// Why a run of the host gave no answer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cause {
    /// The point gives a parameter a value that it cannot have, such as a negative modulus.
    InvalidParameter,
    /// The solver found no equilibrium.
    NoEquilibrium,
    /// The host did not say.
    Unstated,
}

impl Cause {
    /// The cause that an evaluator states by an error of this kind.
    pub fn of(kind: ErrorKind) -> Self {
        match kind {
            ErrorKind::InvalidValue => Self::InvalidParameter,
            ErrorKind::NotConverged | ErrorKind::Singular => Self::NoEquilibrium,
            _ => Self::Unstated,
        }
    }
}

/// A run of the host that gave no answer.
#[derive(Debug)]
pub(crate) struct NoAnswer {
    pub cause: Cause,
    reason: String,
    /// The responses of a run that came part of the way, with NaN for the others. Otherwise it is empty.
    pub reached: Vec<f64>,
}

/// A response, or why the host has none.
pub(crate) type Answer = Result<Response, NoAnswer>;

impl NoAnswer {
    /// A host shows where it stopped by the `values` that are not finite. If all are finite, nothing tells the
    /// good ones from the bad, and none is kept.
    pub fn new(cause: Cause, reason: String, mut values: Vec<f64>) -> Self {
        if cause == Cause::InvalidParameter || check::all_finite(&values) {
            values = Vec::new();
        }
        values.iter_mut().filter(|value| value.is_infinite()).for_each(|value| *value = f64::NAN);
        Self { cause, reason, reached: values }
    }

    /// The evaluator returned `error`, and had written `values` by then.
    pub fn from_error(error: &Error, values: Vec<f64>) -> Self {
        Self::new(Cause::of(error.kind()), error.to_string(), values)
    }
}

impl fmt::Display for NoAnswer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.reason)
    }
}

impl From<NoAnswer> for String {
    fn from(failure: NoAnswer) -> Self {
        failure.reason
    }
}

/// The answer of a run that reported no failure. It has failed all the same if a number is not finite.
pub(crate) fn screen(values: Vec<f64>, gradient: Vec<f64>) -> Answer {
    match check::finite("the value", &values).and_then(|()| check::finite("gradient", &gradient)) {
        Ok(()) => Ok(Response { values, gradient }),
        Err(error) => Err(NoAnswer::new(Cause::Unstated, error.to_string(), values)),
    }
}
