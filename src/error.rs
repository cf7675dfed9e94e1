//! The one error type: a class for programs and a message for people.

use std::fmt::Display;

/// What went wrong. Each class is one status of the C interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A pointer that must not be null was null.
    NullArgument,
    /// No kind, option, parameter path or result has this name.
    UnknownName,
    /// A number is NaN, infinite or unphysical, or a text is malformed.
    InvalidValue,
    /// An array has the wrong length.
    WrongSize,
    /// An index lies past the end.
    OutOfRange,
    /// A count is past its limit, or memory ran out.
    TooLarge,
    /// The call does not fit what came before it.
    OutOfOrder,
    /// An iteration found no answer.
    NotConverged,
    /// A matrix is singular, or a gradient vanishes.
    Singular,
    /// The host's evaluator failed, or returned something that is not a number.
    HostFailed,
    /// The host asked to stop.
    Cancelled,
    /// Stored data is corrupt, or belongs to something else.
    BadData,
    /// A fault in fesra itself.
    Internal,
    /// A file cannot be opened or read.
    Unreadable,
}

/// A failed call. The message names the cause and, where there is one, the cure.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// The result of a call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// An error of this class with this message.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The same error, with where it happened put in front.
    #[cold]
    pub(crate) fn within(self, place: impl Display) -> Self {
        Self::new(self.kind, format!("{place}: {}", self.message))
    }

    /// `name` is not a known `what`; lists the names that are.
    #[cold]
    pub(crate) fn unknown(what: &str, name: &str, valid: impl IntoIterator<Item = impl Display>) -> Self {
        const MOST: usize = 60;
        let mut names: Vec<String> = valid.into_iter().take(MOST + 1).map(|v| v.to_string()).collect();
        if let Some(extra) = names.get_mut(MOST) {
            *extra = "...".into();
        }
        let cure = if names.is_empty() {
            "there are none".into()
        } else {
            format!("the valid ones are {}", names.join(", "))
        };
        Self::new(ErrorKind::UnknownName, format!("unknown {what} \"{name}\"; {cure}"))
    }
}

/// Returns early with an error of the named class and a formatted message.
macro_rules! fail {
    ($kind:ident, $($message:tt)+) => {
        return Err($crate::Error::new($crate::ErrorKind::$kind, format!($($message)+)))
    };
}
pub(crate) use fail;
