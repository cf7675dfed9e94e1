//! The bookkeeping of each gradient: its seeds, and whether its derivatives can be trusted.

use std::ops::Range;

use super::fingerprint;
use crate::error::fail;
use crate::kernel::Seeds;
use crate::{Result, memory};

/// The host has given the derivative of the deformation in this step.
const GIVEN: u8 = 1;
/// The conditional stage has run in this step.
const CONDITIONED: u8 = 2;
/// The rows of the watched responses hold those of the last commit.
const KEPT: u8 = 4;
/// A step was committed without it.
const SKIPPED: u8 = 8;
/// Its seeds are not those that its history was computed with.
const RESEEDED: u8 = 16;

#[derive(Clone, Debug)]
pub(super) struct Lanes {
    seeds: Vec<Vec<(usize, f64)>>,
    flags: Vec<u8>,
    /// For each gradient a hash of its seeds, zero for none: now, and when the part first moved.
    now: Vec<u64>,
    then: Vec<u64>,
    /// Whether a step that deforms or loads the part has been committed.
    moved: bool,
    /// The union of the flags that last one step, or more. It spares Newton iterations a pass over them.
    passing: u8,
}

impl Lanes {
    pub(super) fn new(parameters: usize) -> Self {
        let seeds = vec![Vec::new(); parameters];
        Self { seeds, flags: Vec::new(), now: Vec::new(), then: Vec::new(), moved: false, passing: 0 }
    }

    pub(super) fn count(&self) -> usize {
        self.flags.len()
    }

    pub(super) fn seeds(&self) -> &Seeds {
        &self.seeds
    }

    pub(super) fn moved(&self) -> bool {
        self.moved
    }

    /// The most that a copy holds, beside an empty list for each parameter.
    pub(super) fn bytes(&self) -> usize {
        17 * self.count() + self.seeds.iter().map(|seeds| 64 * seeds.len()).sum::<usize>()
    }

    /// Makes room for [`Self::resize`].
    pub(super) fn reserve(&mut self, count: usize) -> Result<()> {
        let more = count.saturating_sub(self.count());
        memory::reserve("the gradients", &mut self.flags, more)?;
        memory::reserve("the gradients", &mut self.now, more)?;
        memory::reserve("the gradients", &mut self.then, more)
    }

    /// Makes room for one more seed of this parameter.
    pub(super) fn reserve_seed(&mut self, parameter: usize) -> Result<()> {
        memory::reserve("the seeds", &mut self.seeds[parameter], 1)
    }

    pub(super) fn resize(&mut self, count: usize) {
        if count < self.count() {
            self.seeds.iter_mut().for_each(|seeds| seeds.retain(|seed| seed.0 < count));
        }
        self.flags.resize(count, 0);
        self.now.resize(count, 0);
        self.then.resize(count, 0);
    }

    /// The weight with which `gradient` moves `parameter`.
    pub(super) fn weight(&self, gradient: usize, parameter: usize) -> f64 {
        self.seeds[parameter].iter().find(|seed| seed.0 == gradient).map_or(0.0, |seed| seed.1)
    }

    pub(super) fn seed(&mut self, gradient: usize, parameter: usize, weight: f64) {
        let hash = |w: f64| if w == 0.0 { 0 } else { fingerprint::of_words([parameter as u64, w.to_bits()]) };
        let before = self.weight(gradient, parameter);
        let (seeds, after) = (&mut self.seeds[parameter], before + weight);
        seeds.retain(|seed| seed.0 != gradient);
        seeds.extend((after != 0.0).then_some((gradient, after)));
        self.now[gradient] ^= hash(before) ^ hash(after);
        self.flags[gradient] &= !(GIVEN | KEPT);
        self.compare_seeds(gradient);
    }

    fn compare_seeds(&mut self, gradient: usize) {
        let reseeded = self.moved && self.now[gradient] != self.then[gradient];
        self.flags[gradient] = self.flags[gradient] & !RESEEDED | if reseeded { RESEEDED } else { 0 };
    }

    pub(super) fn check_range(&self, gradients: &Range<usize>) -> Result<()> {
        if gradients.start > gradients.end || gradients.end > self.count() {
            let (asked, count) = (gradients.start.max(gradients.end.saturating_sub(1)), self.count());
            fail!(
                OutOfRange,
                "there is no gradient {asked}: the part has {count}, counted from 0; call set_gradients"
            );
        }
        Ok(())
    }

    /// Refuses gradients that do not exist, or whose history is not right.
    pub(super) fn check(&self, gradients: &Range<usize>) -> Result<()> {
        self.check_range(gradients)?;
        if self.flags[gradients.clone()].iter().fold(0, |any, flags| any | flags) & (SKIPPED | RESEEDED) == 0
        {
            return Ok(());
        }
        let first = |flag| gradients.clone().find(|&i| self.flags[i] & flag != 0);
        if let Some(i) = first(SKIPPED) {
            fail!(
                OutOfOrder,
                "gradient {i} was skipped: a step was committed without its unconditional call; reset the part and run again"
            );
        }
        let i = first(RESEEDED).unwrap_or(gradients.start);
        fail!(
            OutOfOrder,
            "gradient {i} has other seeds than in the steps already committed; seed before the first step, or reset the part"
        );
    }

    fn all(&self, gradients: &Range<usize>, flag: u8) -> bool {
        self.flags[gradients.clone()].iter().fold(flag, |all, flags| all & flags) != 0
    }

    fn set(&mut self, gradients: Range<usize>, flag: u8) {
        self.passing |= flag;
        self.flags[gradients].iter_mut().for_each(|flags| *flags |= flag);
    }

    fn clear(&mut self, flag: u8) {
        if self.passing & flag != 0 {
            self.passing &= !flag;
            self.flags.iter_mut().for_each(|flags| *flags &= !flag);
        }
    }

    pub(super) fn give(&mut self, gradients: Range<usize>) {
        self.set(gradients, GIVEN);
    }

    pub(super) fn are_given(&self, gradients: &Range<usize>) -> bool {
        self.all(gradients, GIVEN)
    }

    pub(super) fn any_given(&self) -> bool {
        self.passing & GIVEN != 0
    }

    pub(super) fn are_kept(&self, gradients: &Range<usize>) -> bool {
        self.all(gradients, KEPT)
    }

    /// Whether the conditional stage has still to run for these; it then counts as run.
    pub(super) fn condition(&mut self, gradients: &Range<usize>) -> bool {
        let due = !self.all(gradients, CONDITIONED);
        self.set(gradients.clone(), CONDITIONED);
        due
    }

    /// Forgets what this step has for one gradient.
    pub(super) fn drop_gradient(&mut self, gradient: usize) {
        self.flags[gradient] &= !(GIVEN | CONDITIONED);
    }

    pub(super) fn drop_conditional(&mut self) {
        self.clear(CONDITIONED);
    }

    pub(super) fn drop_kept(&mut self) {
        self.clear(KEPT);
    }

    pub(super) fn drop_step(&mut self) {
        self.clear(GIVEN | CONDITIONED);
    }

    pub(super) fn commit(&mut self, moved: bool) {
        let next = |flags: u8| flags & (SKIPPED | RESEEDED) | if flags & GIVEN != 0 { KEPT } else { SKIPPED };
        self.flags.iter_mut().for_each(|flags| *flags = next(*flags));
        self.passing = KEPT;
        if moved && !self.moved {
            self.moved = true;
            self.then.copy_from_slice(&self.now);
        }
    }

    pub(super) fn reset(&mut self) {
        self.flags.fill(0);
        (self.moved, self.passing) = (false, 0);
    }

    /// For a saved state: -1 where the gradient was skipped, or else the hash of the seeds of its history.
    pub(super) fn mark(&self, gradient: usize) -> f64 {
        match self.flags[gradient] & SKIPPED {
            0 if self.moved => self.then[gradient] as f64,
            0 => 0.0,
            _ => -1.0,
        }
    }

    pub(super) fn restore(&mut self, moved: bool, marks: &[f64]) {
        (self.moved, self.passing) = (moved, 0);
        for (gradient, &mark) in marks.iter().enumerate() {
            (self.flags[gradient], self.then[gradient]) = (if mark < 0.0 { SKIPPED } else { 0 }, mark as u64);
            self.compare_seeds(gradient);
        }
    }
}
