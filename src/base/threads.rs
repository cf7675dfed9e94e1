//! Threads that a user has asked for. Each ends with the work that it was started for.

use std::thread;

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
/// is left out, so the jobs take their work from one queue.
pub(crate) fn run<T: Send>(
    own: impl FnOnce() -> T,
    others: impl Iterator<Item = impl FnOnce() -> T + Send>,
) -> Vec<T> {
    thread::scope(|scope| {
        let spawn = |job| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, job).ok();
        let threads: Vec<_> = others.filter_map(spawn).collect();
        let joined = threads
            .into_iter()
            .map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        [own()].into_iter().chain(joined).collect()
    })
}
