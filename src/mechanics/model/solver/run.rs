//! A run: every stage, step by step.

use std::mem::swap;

use super::ddm::Slopes;
use super::{Engine, Plan};
use crate::base::error::fail;
use crate::base::{Result, check, memory};
use crate::mechanics::model::kinds::Method;

/// Tells the caller how many steps are done, and lets it stop the run.
pub(crate) struct Progress<'a> {
    report: &'a mut dyn FnMut(usize, usize) -> bool,
    done: usize,
    total: usize,
}

impl<'a> Progress<'a> {
    pub fn new(report: &'a mut dyn FnMut(usize, usize) -> bool) -> Self {
        Self { report, done: 0, total: 0 }
    }

    #[inline]
    pub(super) fn advance(&mut self) -> Result<()> {
        self.done += 1;
        self.tell()
    }

    #[inline]
    fn tell(&mut self) -> Result<()> {
        if !(self.report)(self.done, self.total) {
            fail!(
                Cancelled,
                "the progress callback stopped the run after {} of {} steps",
                self.done,
                self.total
            );
        }
        Ok(())
    }
}

/// Where the committed state stands in the analysis.
#[derive(Clone, Copy, Default)]
pub(super) struct Clock {
    /// The steps made in all, and in the present stage.
    pub step: usize,
    within: usize,
    pub stage: usize,
    /// The time at which that stage began.
    start: f64,
}

/// What is kept of the steps.
#[derive(Clone, Copy)]
pub(super) enum Keep<'a> {
    /// The responses at these steps, or at all if none is listed; and the tape of an adjoint run.
    Responses(&'a [usize]),
    /// Only the tape, of steps that have been run before.
    Tape,
}

/// How much of the analysis a run makes and records.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Span {
    Whole,
    /// It ends at the last recorded step, and records no other.
    LastRecorded,
}

impl Engine {
    /// Runs the analysis from its start, at these values of the variables or as the definition has them.
    pub fn run(
        &mut self,
        method: Method,
        x: Option<&[f64]>,
        span: Span,
        mut progress: Progress,
    ) -> Result<()> {
        let definition = self.definition.clone();
        let (variables, responses) = (definition.variables.len(), definition.responses.len());
        let (mut steps, mut listed) = (definition.steps(), &definition.recorded[..]);
        let last = [listed.last().copied().unwrap_or(steps)];
        if steps == 0 {
            fail!(OutOfOrder, "the model has no stage to run; add one");
        }
        if last[0] > steps {
            fail!(OutOfRange, "step {} is to be recorded, but the stages have {steps} in all", last[0]);
        }
        if span == Span::LastRecorded {
            (steps, listed) = (last[0], &last);
        }
        let recorded = if listed.is_empty() { steps } else { listed.len() };
        let (histories, passes) = match method {
            Method::Response => (0, 0),
            Method::Ddm => (recorded, 0),
            Method::Adjoint => (1, responses),
        };
        self.clear_motion();
        self.checkpoints = Default::default();
        self.record.start(method, [recorded, responses, histories.saturating_mul(responses * variables)])?;
        self.prepare(method)?;
        self.tune(x)?;
        definition.stages.iter().try_for_each(|&stage| self.plan(stage).map(drop))?;
        if method == Method::Ddm {
            let width = self.block_width()?;
            self.record.blocks = variables.div_ceil(width.max(1)).max(1);
            progress.total = steps * self.record.blocks;
            self.run_blocks(steps, listed, width, &mut progress)?;
        } else {
            progress.total = steps + passes * last[0];
            self.come_to_rest()?;
            self.start_trace()?;
            self.march(steps, Keep::Responses(listed), None, &mut progress)?;
        }
        for response in (0..passes).map(|pass| (recorded - 1) * responses + pass) {
            let gradient = self.play_back(&[(response, 1.0)], &mut progress)?;
            self.record.gradients.extend(gradient);
        }
        if !self.responses().all(f64::is_finite) || !check::all_finite(&self.record.gradients) {
            fail!(InvalidValue, "a response or a gradient overflows; check the scales and the seeds");
        }
        self.record.converged = true;
        Ok(())
    }

    fn clear_motion(&mut self) {
        for motion in [&mut self.old, &mut self.now] {
            [&mut motion.u, &mut motion.v, &mut motion.a].into_iter().for_each(|vector| vector.fill(0.0));
            motion.time = 0.0;
        }
        self.clock = Clock::default();
        self.iterations.restart();
    }

    /// Makes the structure, whose parts have been reset, ready for its first step.
    pub(super) fn come_to_rest(&mut self) -> Result<()> {
        self.clear_motion();
        self.assemble_constants(self.constants_needed(), true)?;
        self.loading.amplitudes.fill(Default::default());
        self.try_elements()?;
        self.tangent.elastic.copy_from_slice(&self.tangent.elements);
        Ok(())
    }

    /// Goes on from the committed state to step `end`.
    pub(super) fn march(
        &mut self,
        end: usize,
        keep: Keep,
        mut slopes: Option<&mut Slopes>,
        progress: &mut Progress,
    ) -> Result<()> {
        let taped = self.record.method == Some(Method::Adjoint);
        let mut plan = self.plan(self.definition.stages[self.clock.stage])?;
        while self.clock.step < end {
            if taped {
                self.limit_tape()?;
            }
            if self.clock.within == plan.stage.steps {
                self.clock =
                    Clock { within: 0, stage: self.clock.stage + 1, start: self.old.time, ..self.clock };
                plan = self.plan(self.definition.stages[self.clock.stage])?;
            }
            let (count, within, stage) = (self.clock.step + 1, self.clock.within + 1, self.clock.stage);
            let recorded = matches!(keep, Keep::Responses(listed)
                if listed.is_empty() || listed.get(self.record.steps.len()) == Some(&count));
            let lengths = [self.record.quantities.len(), self.record.gradients.len()];
            if let Err(error) = self.step(&plan, recorded, slopes.as_deref_mut()) {
                self.record.truncate(lengths);
                return Err(error.within(format!("step {count} (step {within} of stage {stage})")));
            }
            self.record.completed = self.record.completed.max(count);
            if taped {
                self.extend_trace()?;
            }
            if matches!(keep, Keep::Tape) { progress.tell() } else { progress.advance() }?;
        }
        if taped {
            self.weigh_tape();
        }
        Ok(())
    }

    fn step(&mut self, plan: &Plan, recorded: bool, mut slopes: Option<&mut Slopes>) -> Result<()> {
        let Clock { within, start, .. } = self.clock;
        if within == 0 {
            self.enter_stage(Some(plan))?;
            self.factorise_elastic()?;
        }
        let time =
            if plan.control.is_some() { self.old.time } else { start + (within + 1) as f64 * plan.increment };
        check::finite("the time", &[time])?;
        self.solve_step(plan, time, within == 0)?;
        if recorded {
            self.measure(plan)?;
        }
        if let Some(slopes) = &mut slopes {
            self.differentiate(plan, slopes, recorded)?;
        }
        self.crew.each(&mut self.parts, |_, part| part.commit(), |_, _| ())?;
        if recorded {
            slopes.map_or(Ok(()), |slopes| self.record_slopes(slopes))?;
            self.record.steps.push(self.clock.step + 1);
            self.record.times.push(self.now.time);
        }
        swap(&mut self.old, &mut self.now);
        (self.clock.step, self.clock.within) = (self.clock.step + 1, within + 1);
        Ok(())
    }

    /// The gradient of a weighted sum of all that an adjoint run has recorded.
    pub fn adjoint_gradient(&mut self, weights: &[f64]) -> Option<Result<Vec<f64>>> {
        (self.record.converged && self.record.method == Some(Method::Adjoint)).then(|| {
            check::length("weights", weights.len(), self.record.quantities.len())?;
            check::finite("weights", weights)?;
            memory::room("the weights", weights.iter().filter(|&&weight| weight != 0.0).count(), 48)?;
            let terms: Vec<_> = weights.iter().copied().enumerate().filter(|term| term.1 != 0.0).collect();
            self.play_back(&terms, &mut Progress::new(&mut |_, _| true))
        })
    }
}
