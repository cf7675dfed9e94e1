//! How far an analysis has come, and the copy of that from which it can go on again.

use super::newton::Newton;
use super::plan::Plan;
use super::registers::TIME;
use super::structure::Structure;
use super::tangent::SavedTangent;
use super::trial::Trial;
use crate::base::{Result, check, memory};
use crate::mechanics::model::linear::Pattern;
use crate::mechanics::part::{self, Part};

/// Where the committed state stands in the analysis.
#[derive(Clone, Copy, Default)]
pub struct Clock {
    /// The steps made in all.
    pub step: usize,
    pub stage: usize,
    /// The steps made in that stage, and the time at which it began.
    pub steps_in_stage: usize,
    stage_start: f64,
}

pub struct State {
    pub trial: Trial,
    /// The values of the registers at the last committed step, as far as they outlast it.
    pub committed: Vec<f64>,
    pub clock: Clock,
    pub newton: Newton,
}

/// All that steers Newton's iteration from one step on, so that the steps repeat with the same bits.
pub struct Checkpoint {
    pub clock: Clock,
    parts: Vec<part::Checkpoint>,
    values: Vec<f64>,
    newton: Newton,
    tangent: SavedTangent,
}

impl State {
    pub fn new(structure: &Structure, pattern: Pattern) -> Result<Self> {
        Ok(Self {
            newton: Newton::new(structure),
            committed: vec![0.0; structure.registers.state().len],
            clock: Clock::default(),
            trial: Trial::new(structure, pattern)?,
        })
    }

    /// Takes the nodes back to rest at time zero.
    pub fn clear(&mut self) {
        self.trial.values.fill(0.0);
        self.trial.amplitudes.fill(Default::default());
        self.committed.fill(0.0);
        self.clock = Clock::default();
        self.newton.restart();
    }

    /// Makes a structure whose elements have been reset ready for its first step.
    pub fn start(&mut self, structure: &Structure) -> Result<()> {
        self.clear();
        self.trial.try_elements(structure)?;
        self.trial.tangent.elastic.copy_from_slice(&self.trial.tangent.elements);
        Ok(())
    }

    pub fn next_stage(&mut self) {
        let Clock { step, stage, .. } = self.clock;
        self.clock = Clock { step, stage: stage + 1, steps_in_stage: 0, stage_start: self.committed[TIME] };
    }

    /// Brings the trial to equilibrium at the next step.
    #[inline]
    pub fn solve_step(&mut self, structure: &Structure, plan: &Plan) -> Result<()> {
        let Clock { steps_in_stage, stage_start, .. } = self.clock;
        if steps_in_stage == 0 {
            plan.enter(structure, &mut self.trial.tangent)?;
            self.trial.tangent.factorise_elastic(structure)?;
        }
        let time = match plan.control.equation() {
            Some(_) => self.committed[TIME],
            None => stage_start + (steps_in_stage + 1) as f64 * plan.increment,
        };
        check::finite("the time", &[time])?;
        self.newton.solve(structure, plan, &self.committed, &mut self.trial, time, steps_in_stage == 0)
    }

    /// Makes the trial the committed state of the nodes. The elements commit theirs before.
    #[inline]
    pub fn commit_nodes(&mut self) {
        let length = self.committed.len();
        self.committed.copy_from_slice(&self.trial.values[..length]);
        self.clock.step += 1;
        self.clock.steps_in_stage += 1;
    }

    /// What a checkpoint holds beside its parts.
    fn nodal_checkpoint_bytes(&self) -> usize {
        size_of::<f64>() * (2 * self.trial.values.len() + 2 * self.trial.tangent.elements.len())
    }

    pub fn checkpoint_bytes(&self) -> usize {
        self.nodal_checkpoint_bytes()
            + self.trial.elements.parts.iter().map(Part::checkpoint_bytes).sum::<usize>()
    }

    /// A checkpoint of the step that has just been committed.
    pub fn checkpoint(&self) -> Result<Checkpoint> {
        memory::room("a checkpoint", 2, self.checkpoint_bytes())?;
        Ok(Checkpoint {
            clock: self.clock,
            values: self.trial.values.clone(),
            newton: self.newton.clone(),
            tangent: self.trial.tangent.save(),
            parts: self.trial.elements.parts.iter().map(Part::checkpoint).collect::<Result<_>>()?,
        })
    }

    /// Takes a structure whose elements have been reset to a checkpoint.
    pub fn resume(&mut self, structure: &Structure, checkpoint: &Checkpoint) -> Result<()> {
        self.trial.elements.parts.iter_mut().zip(&checkpoint.parts).for_each(|(part, own)| part.resume(own));
        self.clock = checkpoint.clock;
        self.trial.values.copy_from_slice(&checkpoint.values);
        self.committed.copy_from_slice(structure.registers.state().of(&checkpoint.values));
        self.newton.clone_from(&checkpoint.newton);
        Plan::new(structure, self.clock.stage)?.enter(structure, &mut self.trial.tangent)?;
        self.trial.tangent.restore(&checkpoint.tangent)
    }
}
