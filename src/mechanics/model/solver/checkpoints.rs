//! Keeps the adjoint's tape within the memory budget.
//!
//! Where the tape outgrows the budget it is dropped, and the state is kept as a checkpoint. The backward pass records
//! each missing piece again, from the checkpoint before it. A checkpoint holds all that steers Newton's iteration,
//! so the second recording has the bits of the first.

use std::mem::take;

use super::newton::Iterations;
use super::run::{Clock, Keep};
use super::{Engine, Motion, Progress};
use crate::base::{Result, memory};
use crate::mechanics::model::definition::Amplitude;
use crate::mechanics::part::{self, Part};

/// So many are kept even if they take more than their half of the budget.
const FEWEST: usize = 8;

struct Checkpoint {
    clock: Clock,
    parts: Vec<part::Checkpoint>,
    motion: Motion,
    iterations: Iterations,
    amplitudes: Vec<Amplitude>,
    internal: Vec<f64>,
    matrices: [Vec<f64>; 2],
}

#[derive(Default)]
pub(super) struct Checkpoints {
    /// In the order of their steps.
    list: Vec<Checkpoint>,
    /// The size of each.
    bytes: usize,
    /// The most that they and the tape have held, and the steps that were run a second time or more.
    pub peak_bytes: usize,
    pub repeated_steps: usize,
}

impl Checkpoints {
    /// Drops one to make room at `step`: a later one, or else the one that leaves the shortest gap.
    fn thin_out(&mut self, step: usize) {
        let at = |i: usize| self.list.get(i).map_or(step, |checkpoint| checkpoint.clock.step);
        let last = self.list.len() - 1;
        let gap = |&i: &usize| at(i + 1) - i.checked_sub(1).map_or(0, at);
        self.list.remove(if at(last) > step { last } else { (0..=last).min_by_key(gap).unwrap_or(last) });
    }
}

impl Engine {
    /// Takes note of the bytes that the tape and the checkpoints hold, and gives those of the tape.
    pub(super) fn weigh_tape(&mut self) -> usize {
        let Checkpoints { list, bytes, peak_bytes, .. } = &mut self.checkpoints;
        let tapes = self.trace.bytes() + self.parts.iter().map(Part::recorded_bytes).sum::<usize>();
        *peak_bytes = (tapes + list.len() * *bytes).max(*peak_bytes);
        tapes
    }

    /// Before a step: puts a checkpoint in place of a tape that has used up its share of the budget.
    #[inline]
    pub(super) fn limit_tape(&mut self) -> Result<()> {
        // A share that shrank with each checkpoint would split the pieces anew whenever they are recorded again.
        let share = self.definition.memory_budget / if self.checkpoints.list.is_empty() { 1 } else { 2 };
        if self.weigh_tape() > share && self.trace.first < self.clock.step {
            self.add_checkpoint()?;
        }
        Ok(())
    }

    #[cold]
    fn add_checkpoint(&mut self) -> Result<()> {
        self.parts.iter_mut().for_each(Part::drop_tape);
        self.start_trace()?;
        let own = 8 * (9 * self.old.u.len() + 2 * self.tangent.elements.len())
            + size_of_val(&self.loading.amplitudes[..]);
        let bytes = own + self.parts.iter().map(Part::checkpoint_bytes).sum::<usize>();
        self.checkpoints.bytes = bytes;
        if self.checkpoints.list.len() >= FEWEST.max(self.definition.memory_budget / 2 / bytes) {
            self.checkpoints.thin_out(self.clock.step);
        }
        let mut parts = Vec::new();
        memory::reserve("a checkpoint", &mut parts, self.parts.len())?;
        for part in &self.parts {
            parts.push(part.checkpoint()?);
        }
        let list = &mut self.checkpoints.list;
        memory::reserve("a checkpoint", list, 1)?;
        memory::room("a checkpoint", own, 1)?;
        let checkpoint = Checkpoint {
            clock: self.clock,
            parts,
            motion: self.old.clone(),
            iterations: self.iterations.clone(),
            amplitudes: self.loading.amplitudes.clone(),
            internal: self.balance.internal.clone(),
            matrices: self.tangent.matrices(),
        };
        list.insert(list.partition_point(|known| known.clock.step < self.clock.step), checkpoint);
        Ok(())
    }

    /// Sees to it that the tape has `step`. Tells whether it had to be recorded again.
    #[inline]
    pub(super) fn bring_to_tape(&mut self, step: usize, progress: &mut Progress) -> Result<bool> {
        let missing = !self.trace.has(step);
        if missing {
            // The results speak of the first run through the steps.
            let (end, count) = (self.old.clone(), self.iterations.count);
            let passes: Vec<_> = self.parts.iter_mut().map(Part::pause_pass).collect();
            let outcome = self.record_again(step, progress);
            self.parts.iter_mut().zip(passes).for_each(|(part, pass)| part.resume_pass(pass));
            (self.old, self.iterations.count) = (end, count);
            outcome.inspect_err(|_| self.trace.clear())?;
        }
        Ok(missing)
    }

    #[cold]
    fn record_again(&mut self, step: usize, progress: &mut Progress) -> Result<()> {
        for part in &mut self.parts {
            part.reset();
            part.drop_tape();
        }
        let list = take(&mut self.checkpoints.list);
        let outcome = match list.iter().rfind(|checkpoint| checkpoint.clock.step < step) {
            Some(checkpoint) => self.resume(checkpoint),
            None => self.come_to_rest(),
        };
        self.checkpoints.list = list;
        outcome?;
        self.start_trace()?;
        self.checkpoints.repeated_steps += step - self.clock.step;
        self.march(step, Keep::Tape, None, progress)
    }

    fn resume(&mut self, checkpoint: &Checkpoint) -> Result<()> {
        self.parts.iter_mut().zip(&checkpoint.parts).for_each(|(part, own)| part.resume(own));
        self.clock = checkpoint.clock;
        self.old.clone_from(&checkpoint.motion);
        self.iterations.clone_from(&checkpoint.iterations);
        self.loading.amplitudes.copy_from_slice(&checkpoint.amplitudes);
        self.balance.internal.copy_from_slice(&checkpoint.internal);
        self.enter_stage(Some(&self.plan(self.definition.stages[self.clock.stage])?))?;
        self.tangent.restore(&checkpoint.matrices)
    }
}
