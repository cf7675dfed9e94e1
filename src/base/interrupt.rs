//! Lets a host stop a long call, as on Ctrl-C. Every long loop calls [`check`].
//!
//! The host's wish belongs to one thread, so the library keeps no global state. Threads that a call starts learn
//! of it through a [`Relay`].

use std::cell::{Cell, OnceCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::error::{Error, ErrorKind, Result};

/// The host is asked at most this often while it says to go on.
pub(crate) const PERIOD: Duration = Duration::from_millis(100);

#[derive(Clone, Copy)]
struct Hook {
    wants_stop: fn() -> bool,
    /// When to ask next; `None` for at once.
    due: Option<Instant>,
}

thread_local! {
    static HOOK: Cell<Option<Hook>> = const { Cell::new(None) };
    /// How many checks have failed.
    static STOPS: Cell<usize> = const { Cell::new(0) };
    /// Set only on the library's own threads.
    static RELAY: OnceCell<Relay> = const { OnceCell::new() };
}

/// Sets or removes the function that tells whether the calls on this thread should stop.
pub(crate) fn set(wants_stop: Option<fn() -> bool>) {
    HOOK.set(wants_stop.map(|wants_stop| Hook { wants_stop, due: None }));
}

/// Fails as `Cancelled` where the host wants the call to stop. It costs one reading of the clock at most, and the
/// host's own function ten times a second.
pub(crate) fn check() -> Result<()> {
    let Some(hook) = HOOK.get() else { return Ok(()) };
    let now = Instant::now();
    if hook.due.is_some_and(|due| now < due) {
        return Ok(());
    }
    // This keeps the hook from being asked again by a call that it makes itself.
    HOOK.set(Some(Hook { due: Some(now + PERIOD), ..hook }));
    if (hook.wants_stop)() {
        // The next check asks again, so a caller that takes this error for a failed trial stops too.
        HOOK.set(HOOK.get().map(|hook| Hook { due: None, ..hook }));
        STOPS.set(STOPS.get() + 1);
        return Err(interrupted());
    }
    Ok(())
}

fn interrupted() -> Error {
    Error::formatted(ErrorKind::Cancelled, format_args!("the host interrupted the call; call it again"))
}

/// Runs work that may pass over an error, or cut itself short with none. Where one of its checks has failed, what it
/// gives is incomplete, and is dropped.
pub(crate) fn unless_interrupted<T>(work: impl FnOnce() -> T) -> Result<T> {
    let (before, outcome) = (STOPS.get(), work());
    if STOPS.get() == before { Ok(outcome) } else { Err(interrupted()) }
}

/// Passes an interruption from the calling thread on to the threads that it has started.
#[derive(Clone)]
pub(crate) struct Relay(Arc<AtomicBool>);

impl Relay {
    /// `None` where nothing can interrupt this thread.
    pub(crate) fn new() -> Option<Self> {
        HOOK.get().map(|_| Self(Arc::default()))
    }

    /// On a new thread: makes its checks fail once an interruption has been passed on.
    pub(crate) fn follow(&self) {
        _ = RELAY.with(|relay| relay.set(self.clone()));
        set(Some(|| RELAY.with(|relay| relay.get().is_some_and(|relay| relay.0.load(Ordering::Relaxed)))));
    }

    /// On the calling thread, while it waits for the others.
    pub(crate) fn pass_on(&self) -> Result<()> {
        check().inspect_err(|_| self.0.store(true, Ordering::Relaxed))
    }
}
