//! Threads that a user has asked for. Each ends with the work that it was started for.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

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
            relay.pass_on();
            thread::park_timeout(interrupt::PERIOD);
        }
        let joined = threads
            .into_iter()
            .map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        [own].into_iter().chain(joined).collect()
    })
}
