//! Stopping a long call from outside it.

use std::cell::Cell;
use std::ffi::c_void;

use super::status::{FESRA_OK, fesra_status};
use crate::base::interrupt;

/// Asked about ten times a second during a long call. It returns 0 to go on, and anything else to stop; from then
/// on it should say the same until that call has returned. It runs with floating-point traps masked. It must not
/// throw, jump out, or use the objects of the call.
pub type fesra_interrupt = Option<unsafe extern "C" fn(user: *mut c_void) -> i32>;

thread_local! {
    static HOST: Cell<(fesra_interrupt, *mut c_void)> = const { Cell::new((None, std::ptr::null_mut())) };
}

fn host_wants_stop() -> bool {
    let (interrupt, user) = HOST.get();
    // SAFETY: the host keeps both valid for as long as they are set.
    interrupt.is_some_and(|interrupt| unsafe { interrupt(user) } != 0)
}

/// Lets `interrupt` stop the long calls that this thread makes from now on, which then return FESRA_CANCELLED.
/// It might read a flag that a handler of Ctrl-C sets. It is called on this thread alone, and stops the threads
/// that a call has started too. While one is set, the eigenvalues of a large matrix are found on a thread
/// of their own, which an interrupted call leaves to finish its present factorisation.
/// @param[in] interrupt  Optional: NULL removes the last one. It and `user` must stay valid until then.
/// @param[in] user       Optional: passed to `interrupt` as it is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fesra_set_interrupt(interrupt: fesra_interrupt, user: *mut c_void) -> fesra_status {
    HOST.set((interrupt, user));
    interrupt::set(interrupt.map(|_| host_wants_stop as fn() -> bool));
    FESRA_OK
}
