//! Threads that a user has asked for. Each ends with the work that it was started for.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread;

use super::error::Result;
use super::interrupt::{self, Relay};
use super::memory;

/// The most that an option may ask for.
pub(crate) const MOST: usize = 1024;

/// The stack that a program's main thread usually has, and so what a host's solver expects.
const STACK_BYTES: usize = 8 << 20;
/// The address space that a thread takes: its stack, and the heap that glibc sets aside for it.
const THREAD_BYTES: usize = STACK_BYTES + (64 << 20);

/// How many of the `wanted` further threads leave room for `bytes`.
pub(crate) fn affordable(mut wanted: usize, bytes: usize) -> usize {
    while wanted > 0 && !memory::has(bytes + (1 + wanted) * THREAD_BYTES) {
        wanted /= 2;
    }
    wanted
}

/// Runs `own` on this thread, and each of `others` on one of its own. Where the system refuses a thread its job
/// is left out, so the jobs take their work from one queue. An interruption of this thread reaches the others.
pub(crate) fn run<T: Send>(
    own: impl FnOnce() -> T,
    others: impl Iterator<Item = impl FnOnce() -> T + Send>,
) -> Vec<T> {
    let (relay, caller, ended) = (&Relay::new(), &thread::current(), &AtomicUsize::new(0));
    thread::scope(|scope| {
        let jobs = others.map(|job| {
            move || {
                let Some(relay) = relay else { return job() };
                relay.follow();
                let outcome = job();
                ended.fetch_add(1, Ordering::Relaxed);
                caller.unpark();
                outcome
            }
        });
        let spawn = |job| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, job).ok();
        let threads: Vec<_> = jobs.filter_map(spawn).collect();
        let own = own();
        // A thread that panics is not counted, but it finishes.
        while let Some(relay) = relay
            && ended.load(Ordering::Relaxed) < threads.len()
            && !threads.iter().all(|thread| thread.is_finished())
        {
            _ = relay.pass_on();
            thread::park_timeout(interrupt::PERIOD);
        }
        let joined = threads
            .into_iter()
            .map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        [own].into_iter().chain(joined).collect()
    })
}

/// Whether this thread can be interrupted, and there is room for another thread and `bytes`.
pub(crate) fn can_leave_behind(bytes: usize) -> bool {
    Relay::new().is_some() && affordable(1, bytes) == 1
}

/// Runs work that seldom checks for an interruption on a thread of its own, and waits for it. After an interruption
/// it fails at once, and that thread ends at its next check. It gives `None` where no thread can be started.
pub(crate) fn leave_behind_if_interrupted<T: Send + 'static>(
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Option<Result<T>> {
    let (relay, caller, ended) = (Relay::new()?, thread::current(), Arc::new(AtomicBool::new(false)));
    let (follower, signal) = (relay.clone(), ended.clone());
    let job = move || {
        follower.follow();
        let outcome = work();
        signal.store(true, Ordering::Relaxed);
        caller.unpark();
        outcome
    };
    let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn(job).ok()?;
    while !ended.load(Ordering::Relaxed) && !thread.is_finished() {
        if let Err(error) = relay.pass_on() {
            return Some(Err(error));
        }
        thread::park_timeout(interrupt::PERIOD);
    }
    Some(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
}
