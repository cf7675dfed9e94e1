//! The one error type: a class for programs and a message for people.

use std::borrow::Cow;
use std::fmt::{self, Display, Write};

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
    message: Cow<'static, str>,
    /// Whether it ends an analysis, rather than saying that one point has no answer.
    fatal: bool,
}

/// Text that fails to grow where memory has run out.
#[derive(Default)]
struct Message(String);

impl Write for Message {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.try_reserve(text.len()).map(|()| self.0.push_str(text)).map_err(|_| fmt::Error)
    }
}

impl Message {
    fn of(text: fmt::Arguments) -> Option<Cow<'static, str>> {
        let mut message = Self::default();
        message.write_fmt(text).is_ok().then_some(message.0.into())
    }
}

/// The result of a call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// An error of this class with this message.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: Cow::Owned(message.into()), fatal: false }
    }

    /// As [`Self::new`], and safe where memory has run out.
    #[cold]
    pub(crate) fn formatted(kind: ErrorKind, text: fmt::Arguments) -> Self {
        let message =
            Message::of(text).unwrap_or("there is no memory, even for the message; free some".into());
        Self { kind, message, fatal: false }
    }

    /// The same error, marked as a fault that ends a whole analysis. Without the mark, an error of a law or of an
    /// evaluator says that one point has no answer, and sampling or a search goes on.
    #[must_use]
    pub fn fatal(self) -> Self {
        Self { fatal: true, ..self }
    }

    /// Whether an evaluator that returns it ends the analysis.
    pub(crate) fn is_fatal(&self) -> bool {
        self.fatal || matches!(self.kind, ErrorKind::Cancelled | ErrorKind::TooLarge)
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn message(&self) -> &str {
        &self.message
    }

    /// The same error, with where it happened put in front.
    #[cold]
    pub(crate) fn within(self, place: impl Display) -> Self {
        Self {
            message: Message::of(format_args!("{place}: {}", self.message)).unwrap_or(self.message),
            ..self
        }
    }

    /// `name` is not a known `what`; lists the names that are.
    #[cold]
    pub(crate) fn unknown(what: &str, name: &str, valid: impl IntoIterator<Item = impl Display>) -> Self {
        let mut valid = valid.into_iter();
        Self::unknown_among(what, name, &mut |list| valid.next().map(|next| write!(list, "{next}")))
    }

    /// `write_next` writes one valid name after another, so that this is compiled once for all lists.
    fn unknown_among(
        what: &str,
        name: &str,
        write_next: &mut dyn FnMut(&mut Message) -> Option<fmt::Result>,
    ) -> Self {
        const MOST: usize = 60;
        let mut names = Message::default();
        for i in 0..=MOST {
            let mut next = Message::default();
            if write_next(&mut next).is_none() {
                break;
            }
            let gap = if i == 0 { "the valid ones are " } else { ", " };
            _ = write!(names, "{gap}{}", if i < MOST { &next.0 } else { "..." });
        }
        let cure = if names.0.is_empty() { "there are none" } else { &names.0 };
        Self::formatted(ErrorKind::UnknownName, format_args!("unknown {what} \"{name}\"; {cure}"))
    }
}

/// Returns early with an error of the named class and a formatted message.
macro_rules! fail {
    ($kind:ident, $($message:tt)+) => {
        return Err($crate::Error::formatted($crate::ErrorKind::$kind, format_args!($($message)+)))
    };
}
pub(crate) use fail;
