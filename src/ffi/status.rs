//! Status codes, the last message, and the boundary that every C function runs inside.

use std::cell::RefCell;
use std::ffi::c_char;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::traps::HostTraps;
use crate::base::{Error, ErrorKind, Result, memory};

/// What a call returns: `FESRA_OK`, or the class of its error. Later releases may add classes.
pub type fesra_status = i32;

/// Success.
pub const FESRA_OK: fesra_status = 0;
/// A pointer that is not optional was NULL.
pub const FESRA_NULL_ARGUMENT: fesra_status = 1;
/// No kind, option, parameter path or result has this name. The message lists those that exist.
pub const FESRA_UNKNOWN_NAME: fesra_status = 2;
/// A number is NaN, infinite or unphysical, or a text is malformed.
pub const FESRA_INVALID_VALUE: fesra_status = 3;
/// An array has the wrong length.
pub const FESRA_WRONG_SIZE: fesra_status = 4;
/// An index lies past the end.
pub const FESRA_OUT_OF_RANGE: fesra_status = 5;
/// A count is past its limit, or memory ran out.
pub const FESRA_TOO_LARGE: fesra_status = 6;
/// The call does not fit what came before it, such as a gradient whose earlier step was skipped.
pub const FESRA_OUT_OF_ORDER: fesra_status = 7;
/// An iteration found no answer. After a trial, cut the step and try again.
pub const FESRA_NOT_CONVERGED: fesra_status = 8;
/// A matrix is singular, or a gradient vanishes.
pub const FESRA_SINGULAR: fesra_status = 9;
/// The host's evaluator failed, or returned something that is not a number.
pub const FESRA_HOST_FAILED: fesra_status = 10;
/// The host asked to stop.
pub const FESRA_CANCELLED: fesra_status = 11;
/// Stored data is corrupt, or belongs to something else.
pub const FESRA_BAD_DATA: fesra_status = 12;
/// A fault in fesra itself. Free the object, and please report the message.
pub const FESRA_INTERNAL: fesra_status = 13;
/// A file cannot be opened or read.
pub const FESRA_UNREADABLE: fesra_status = 14;

/// The version of the binary interface that this header describes.
pub const FESRA_ABI_VERSION: u32 = 1;

/// The bytes of the longest message, with its NUL.
const MESSAGE_BYTES: usize = 4096;

thread_local! {
    /// Of a fixed size, since a lack of memory is among the things that it has to tell.
    static LAST_ERROR: RefCell<[u8; MESSAGE_BYTES]> = const { RefCell::new([0; _]) };
}

/// The version of the binary interface of the loaded library; compare it with `FESRA_ABI_VERSION`.
#[unsafe(no_mangle)]
pub extern "C" fn fesra_abi_version() -> u32 {
    FESRA_ABI_VERSION
}

/// The release of the loaded library, such as "0.1.0". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn fesra_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The message of the last call that failed on this thread, or "". Never NULL.
/// It stays valid until another call fails on this thread.
#[unsafe(no_mangle)]
pub extern "C" fn fesra_last_error() -> *const c_char {
    LAST_ERROR.with(|last| last.as_ptr().cast())
}

/// Runs `work` with traps masked, and turns its error or panic into a status and a message.
/// It starts only where there is memory for allocations of a fixed size.
pub(super) fn boundary(work: impl FnOnce() -> Result<()>) -> fesra_status {
    boundary_with_callbacks(|_| work())
}

/// As [`boundary`], without its look at the memory: for work that allocates nothing, or looks for itself.
#[inline(always)]
pub(super) fn lean_boundary(work: impl FnOnce() -> Result<()>) -> fesra_status {
    masked(|_| work())
}

/// As [`boundary`], for work that calls back into the host through [`HostTraps::around`].
pub(super) fn boundary_with_callbacks(work: impl FnOnce(HostTraps) -> Result<()>) -> fesra_status {
    masked(|host| memory::room("the call", 0, 0).and_then(|()| work(host)))
}

fn masked(work: impl FnOnce(HostTraps) -> Result<()>) -> fesra_status {
    let (host, mut work) = (HostTraps::mask(), Some(work));
    let status = guarded(&mut || work.take().map_or(Ok(()), |work| work(host)));
    host.restore();
    status
}

/// Never inlined, so that no arithmetic can move out from between masking and restoring.
#[inline(never)]
fn guarded(work: &mut dyn FnMut() -> Result<()>) -> fesra_status {
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(())) => FESRA_OK,
        Ok(Err(error)) => report(&error),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no details");
            report(&Error::new(ErrorKind::Internal, format!("fault in fesra, please report it: {text}")))
        }
    }
}

#[cold]
fn report(error: &Error) -> fesra_status {
    LAST_ERROR.with_borrow_mut(|last| keep(error.message(), last));
    match error.kind() {
        ErrorKind::NullArgument => FESRA_NULL_ARGUMENT,
        ErrorKind::UnknownName => FESRA_UNKNOWN_NAME,
        ErrorKind::InvalidValue => FESRA_INVALID_VALUE,
        ErrorKind::WrongSize => FESRA_WRONG_SIZE,
        ErrorKind::OutOfRange => FESRA_OUT_OF_RANGE,
        ErrorKind::TooLarge => FESRA_TOO_LARGE,
        ErrorKind::OutOfOrder => FESRA_OUT_OF_ORDER,
        ErrorKind::NotConverged => FESRA_NOT_CONVERGED,
        ErrorKind::Singular => FESRA_SINGULAR,
        ErrorKind::HostFailed => FESRA_HOST_FAILED,
        ErrorKind::Cancelled => FESRA_CANCELLED,
        ErrorKind::BadData => FESRA_BAD_DATA,
        ErrorKind::Internal => FESRA_INTERNAL,
        ErrorKind::Unreadable => FESRA_UNREADABLE,
    }
}

/// Copies a message for C. One that is too long loses its middle, as the cause comes first and the cure last.
fn keep(message: &str, last: &mut [u8; MESSAGE_BYTES]) {
    let boundary = |from: usize| (from..).find(|&at| message.is_char_boundary(at)).unwrap_or_default();
    let half = MESSAGE_BYTES / 2 - 8;
    let pieces = match message.len() {
        ..MESSAGE_BYTES => [message, "", ""],
        length => [&message[..boundary(half)], " ... ", &message[boundary(length - half)..]],
    };
    let bytes = pieces.into_iter().flat_map(str::bytes).map(|byte| if byte == 0 { b' ' } else { byte });
    last.iter_mut().zip(bytes.chain([0])).for_each(|(to, byte)| *to = byte);
}
