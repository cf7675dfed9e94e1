//! A list that grows by blocks, so that nothing in it is ever copied again.

use crate::base::memory;

/// The most entries that a block holds, unless one run has more.
const BLOCK_ENTRIES: usize = 1 << 20;

/// Where a run of entries starts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Position {
    block: u32,
    start: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Pool<T> {
    blocks: Vec<Vec<T>>,
    /// The block that is being filled, and the entries in those before it.
    open: usize,
    before: usize,
}

impl<T: Copy> Pool<T> {
    pub(super) fn bytes(&self) -> usize {
        (self.before + self.blocks.get(self.open).map_or(0, Vec::len)) * size_of::<T>()
    }

    /// Forgets all entries and keeps the room.
    pub(super) fn clear(&mut self) {
        self.blocks.iter_mut().for_each(Vec::clear);
        (self.open, self.before) = (0, 0);
    }

    /// Makes room to push a run of `count` entries, and tells where they will lie.
    #[inline]
    pub(super) fn reserve(&mut self, count: usize) -> Option<Position> {
        if self.blocks.get(self.open).is_none_or(|block| block.capacity() - block.len() < count) {
            self.open_block(count)?;
        }
        Some(Position { block: self.open as u32, start: self.blocks[self.open].len() as u32 })
    }

    #[cold]
    fn open_block(&mut self, count: usize) -> Option<()> {
        let filled = self.blocks.get(self.open).map_or(0, Vec::len);
        let next = self.open + usize::from(filled > 0);
        if next == self.blocks.len() {
            self.blocks.try_reserve(1).ok()?;
            self.blocks.push(Vec::new());
        }
        if self.blocks[next].capacity() < count {
            // Half as much again bounds both the waste and the count of blocks.
            let size = ((self.before + filled) / 2).max(4 * count).min(BLOCK_ENTRIES).max(count);
            self.blocks[next].try_reserve_exact(size).ok().filter(|()| memory::has(0))?;
        }
        (self.open, self.before) = (next, self.before + filled);
        Some(())
    }

    #[inline]
    pub(super) fn push(&mut self, entries: &[T]) {
        if !entries.is_empty() {
            self.blocks[self.open].extend_from_slice(entries);
        }
    }

    /// The entries from a position to the end of its block.
    #[inline]
    pub(super) fn at(&self, position: Position) -> &[T] {
        &self.blocks[position.block as usize][position.start as usize..]
    }
}
