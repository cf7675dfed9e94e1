//! Turns a lack of memory into an error.
//!
//! Rust aborts where an ordinary allocation fails. So work that allocates first asks for an upper bound of what it
//! needs, in a way that can fail, and gives that back untouched. Allocations of a fixed size ride on a margin that
//! each such request adds. `tests/c/memory.c` checks the bounds under a cap on the address space.

use std::hint::black_box;

use super::error::{Result, fail};

const MARGIN: usize = 1 << 20;

/// Whether `bytes` and the margin can be had.
pub(crate) fn has(bytes: usize) -> bool {
    let mut block = Vec::<u8>::new();
    let granted = block.try_reserve_exact(bytes.saturating_add(MARGIN)).is_ok();
    // Or the compiler would remove the request, and take it as granted.
    black_box(&mut block);
    granted
}

/// Refuses to go on unless there is room for `count` things of at most `each` bytes.
pub(crate) fn room(what: &str, count: usize, each: usize) -> Result<()> {
    let bytes = count.saturating_mul(each);
    if !has(bytes) {
        let mebibytes = bytes.saturating_add(MARGIN).div_ceil(1 << 20);
        fail!(TooLarge, "there is no memory for {what}, up to {mebibytes} MiB; free some, or ask for less");
    }
    Ok(())
}

/// Makes room in a list for `more` items.
#[inline]
pub(crate) fn reserve<T>(what: &str, list: &mut Vec<T>, more: usize) -> Result<()> {
    if list.capacity() - list.len() < more && !(list.try_reserve(more).is_ok() && has(0)) {
        fail!(TooLarge, "there is no memory for {what}; free some, or ask for less");
    }
    Ok(())
}
