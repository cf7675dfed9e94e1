//! The model's own tape, beside those of its elements.

use super::{Engine, Motion};
use crate::base::{Result, memory};

/// From the state after step `first` on, each step has its time, u, v, a and the elements' forces.
#[derive(Default)]
pub(super) struct Trace {
    pub first: usize,
    stride: usize,
    numbers: Vec<f64>,
}

impl Trace {
    pub fn clear(&mut self) {
        self.numbers.clear();
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.numbers[..])
    }

    /// Whether it has a step, and the state before it.
    #[inline]
    pub fn has(&self, step: usize) -> bool {
        step > self.first && (step - self.first) * self.stride < self.numbers.len()
    }

    /// The time of a step, and its four vectors.
    #[inline]
    pub fn step(&self, step: usize) -> (f64, [&[f64]; 4]) {
        let (entries, dofs) = (&self.numbers[(step - self.first) * self.stride..], self.stride / 4);
        (entries[0], std::array::from_fn(|i| &entries[1 + i * dofs..][..dofs]))
    }
}

impl Engine {
    /// Starts the trace at the committed state.
    pub(super) fn start_trace(&mut self) -> Result<()> {
        (self.trace.first, self.trace.stride) = (self.clock.step, 1 + 4 * self.old.u.len());
        self.trace.clear();
        self.extend_trace()
    }

    /// Takes down the committed state.
    #[inline]
    pub(super) fn extend_trace(&mut self) -> Result<()> {
        let (Trace { numbers, stride, .. }, Motion { time, u, v, a }) = (&mut self.trace, &self.old);
        memory::reserve("the tape", numbers, *stride)?;
        numbers.push(*time);
        [u, v, a, &self.balance.internal].into_iter().for_each(|vector| numbers.extend_from_slice(vector));
        Ok(())
    }
}
