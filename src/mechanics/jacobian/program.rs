//! A sparse linear map, stored as a list of assignments.

/// The number of a register: one row of gradients forwards, one number backwards.
pub(crate) type Register = usize;

/// `target = sum of terms`, as the target and the numbers of its terms in registers and in parameters.
/// The target may be among the sources; all are read before it is written.
pub(super) type Assignment = [u32; 3];

/// Assignments in order. Each owns the next terms: first those in registers, then those in parameters.
#[derive(Debug, Default)]
pub(crate) struct Program {
    pub(super) assignments: Vec<Assignment>,
    /// A term is a weight times a source. Both lists have room after the first `terms`.
    weights: Vec<f64>,
    sources: Vec<u32>,
    terms: usize,
}

impl Program {
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.assignments.is_empty()
    }

    /// The bytes that it holds, used or not.
    pub(super) fn bytes(&self) -> usize {
        size_of::<Assignment>() * self.assignments.capacity()
            + size_of_val(&self.weights[..])
            + size_of_val(&self.sources[..])
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.assignments.clear();
        self.terms = 0;
    }

    #[inline]
    pub(super) fn terms(&self) -> (&[f64], &[u32]) {
        (&self.weights[..self.terms], &self.sources[..self.terms])
    }

    pub(super) fn registers_read(&self) -> impl Iterator<Item = Register> {
        let own = self.assignments.iter().scan(0, |next, &[_, registers, parameters]| {
            let first = std::mem::replace(next, *next + (registers + parameters) as usize);
            Some(&self.sources[first..][..registers as usize])
        });
        own.flatten().map(|&source| source as Register)
    }

    /// Has `write` fill in up to `most` new terms, and keeps as many as it says.
    #[inline(always)]
    pub(super) fn extend(&mut self, most: usize, write: impl FnOnce(&mut [f64], &mut [u32]) -> usize) -> u32 {
        let room = self.terms..self.terms + most;
        if room.end > self.weights.len() {
            self.grow(room.end);
        }
        let count = write(&mut self.weights[room.clone()], &mut self.sources[room]);
        self.terms += count;
        count as u32
    }

    #[cold]
    fn grow(&mut self, least: usize) {
        let room = least + least / 4 + 8;
        self.weights.resize(room, 0.0);
        self.sources.resize(room, 0);
    }

    /// Moves the last `count` terms ahead of the `others` before them.
    #[cold]
    pub(super) fn move_ahead(&mut self, count: usize, others: usize) {
        let both = self.terms - count - others..self.terms;
        self.weights[both.clone()].rotate_right(count);
        self.sources[both].rotate_right(count);
    }
}

/// A copy keeps the room of its original, so that it needs no allocation in a step either.
impl Clone for Program {
    fn clone(&self) -> Self {
        let mut assignments = Vec::with_capacity(self.assignments.capacity());
        assignments.extend_from_slice(&self.assignments);
        Self { assignments, weights: self.weights.clone(), sources: self.sources.clone(), terms: self.terms }
    }
}
