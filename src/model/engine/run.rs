//! A run: every stage, step by step.

use std::mem::swap;

use super::ddm::Slopes;
use super::{Engine, Plan, in_element};
use crate::error::fail;
use crate::model::kinds::Method;
use crate::{Result, check, memory};

/// Tells the caller how many steps are done, and lets it stop the run.
pub(in crate::model) struct Progress<'a> {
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

/// How much of the analysis a run makes and records.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::model) enum Span {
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
        progress.total = steps + passes * last[0];
        for motion in [&mut self.old, &mut self.now] {
            [&mut motion.u, &mut motion.v, &mut motion.a].into_iter().for_each(|vector| vector.fill(0.0));
            motion.time = 0.0;
        }
        self.iterations.restart();
        self.record.start(method, [recorded, responses, histories.saturating_mul(responses * variables)])?;
        self.start(method, x)?;
        let plans = definition.stages.iter().map(|&stage| self.plan(stage)).collect::<Result<Vec<_>>>()?;
        self.start_trace(if method == Method::Adjoint { last[0] } else { 0 })?;
        let mut slopes = (method == Method::Ddm && variables > 0).then(|| Slopes::new(self)).transpose()?;
        for (number, plan) in plans.iter().enumerate() {
            let start = self.old.time;
            for step in 1..=plan.stage.steps.min(steps - self.record.completed) {
                let count = self.record.completed + 1;
                let time =
                    if plan.control.is_some() { self.old.time } else { start + step as f64 * plan.increment };
                let recorded = listed.is_empty() || listed.get(self.record.steps.len()) == Some(&count);
                if let Err(error) = self.step(plan, time, step == 1, recorded, slopes.as_mut()) {
                    self.record.drop_unfinished(responses, variables);
                    return Err(error.within(format!("step {count} (step {step} of stage {number})")));
                }
                progress.advance()?;
            }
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

    /// Puts the structure, unloaded, at these values of the variables.
    fn start(&mut self, method: Method, x: Option<&[f64]>) -> Result<()> {
        self.prepare(method)?;
        self.tune(x)?;
        self.assemble_constants(self.constants_needed(), true)?;
        self.loading.amplitudes.fill(Default::default());
        self.try_elements()?;
        self.tangent.elastic.copy_from_slice(&self.tangent.elements);
        Ok(())
    }

    fn step(
        &mut self,
        plan: &Plan,
        time: f64,
        starts_stage: bool,
        recorded: bool,
        mut slopes: Option<&mut Slopes>,
    ) -> Result<()> {
        if starts_stage {
            self.enter_stage(Some(plan))?;
            self.factorise_elastic()?;
        }
        self.solve_step(plan, time, starts_stage)?;
        if recorded {
            self.measure(plan)?;
        }
        if let Some(slopes) = &mut slopes {
            self.differentiate(plan, slopes, recorded)?;
        }
        for (number, part) in self.parts.iter_mut().enumerate() {
            part.commit().map_err(in_element(number))?;
        }
        if recorded {
            slopes.map_or(Ok(()), |slopes| self.record_slopes(slopes))?;
            self.record.steps.push(self.record.completed + 1);
            self.record.times.push(self.now.time);
        }
        self.extend_trace();
        swap(&mut self.old, &mut self.now);
        self.record.completed += 1;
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
