//! A run: every stage, step by step. `blocks.rs` has what DDM adds to it, and `playback.rs` the adjoint's pass.

use std::sync::Arc;

use super::ddm::{Forwards, Gradients};
use super::plan::Plan;
use super::progress::Progress;
use super::record::{Method, Record};
use super::registers::TIME;
use super::responses;
use super::state::State;
use super::step::Step;
use super::structure::Structure;
use super::tape::Tape;
use super::trial::Trial;
use crate::base::error::fail;
use crate::base::{Result, Results, check};
use crate::mechanics::model::definition::Definition;
use crate::mechanics::part::Part;

/// A model made ready to run.
pub struct Solver {
    pub(super) structure: Structure,
    pub(super) state: State,
    pub(super) record: Record,
    pub(super) tape: Tape,
}

/// How much of the analysis a run makes and records.
#[derive(Clone, Copy, PartialEq)]
pub enum Span {
    Whole,
    /// It ends at the last recorded step.
    Recorded,
    /// It ends at the last recorded step, and records no other.
    LastRecorded,
}

/// What is kept of the steps.
#[derive(Clone, Copy)]
pub(super) enum Keep<'a> {
    /// The responses at these steps, or at all if none is listed; and the tape of an adjoint run.
    Responses(&'a [usize]),
    /// Only the tape, of steps that have been run before.
    Tape,
}

impl Solver {
    pub fn new(definition: Arc<Definition>) -> Result<Self> {
        let (structure, pattern) = Structure::new(definition)?;
        let state = State::new(&structure, pattern)?;
        Ok(Self { structure, state, record: Record::default(), tape: Tape::default() })
    }

    /// Runs the analysis from its start, at these values of the variables or as the definition has them.
    pub fn run(
        &mut self,
        method: Method,
        x: Option<&[f64]>,
        span: Span,
        mut progress: Progress,
    ) -> Result<()> {
        let definition = self.structure.definition.clone();
        let (mut steps, mut listed) = (definition.steps(), &definition.recorded[..]);
        let last = [listed.last().copied().unwrap_or(steps)];
        if steps == 0 {
            fail!(OutOfOrder, "the model has no stage to run; add one");
        }
        if last[0] > steps {
            fail!(OutOfRange, "step {} is to be recorded, but the stages have {steps} in all", last[0]);
        }
        match span {
            Span::Whole => {}
            Span::Recorded => steps = last[0],
            Span::LastRecorded => (steps, listed) = (last[0], &last),
        }
        self.state.clear();
        self.tape.clear();
        self.record.start(method, &self.structure, if listed.is_empty() { steps } else { listed.len() })?;
        self.reset_elements(method)?;
        self.set_variables(x)?;
        (0..definition.stages.len()).try_for_each(|stage| Plan::new(&self.structure, stage).map(drop))?;
        match method {
            Method::Response => {
                progress.total = steps;
                self.start()?;
                self.march(steps, Keep::Responses(listed), None, &mut progress)?;
            }
            Method::Ddm => self.run_ddm(steps, listed, &mut progress)?,
            Method::Adjoint => {
                progress.total = steps + definition.responses.len() * last[0];
                self.run_adjoint(steps, listed, &mut progress)?;
            }
        }
        if !self.responses().all(f64::is_finite) || !check::all_finite(&self.record.gradients) {
            fail!(InvalidValue, "a response or a gradient overflows; check the scales and the seeds");
        }
        self.record.converged = true;
        Ok(())
    }

    /// Responses by recorded steps.
    pub fn responses(&self) -> impl Iterator<Item = f64> {
        self.record.responses(&self.structure)
    }

    /// Variables by responses, at the last recorded step of a run that has ended well.
    pub fn last_gradient(&self) -> &[f64] {
        self.record.last_gradient(&self.structure)
    }

    /// The results of the last run, if there was one.
    pub fn results(&self) -> Option<Result<Results>> {
        self.record.method.map(|method| self.record.results(method, &self.structure, &self.state, &self.tape))
    }

    /// Takes the elements back to their virgin state, and has them do what this method needs and no more.
    fn reset_elements(&mut self, method: Method) -> Result<()> {
        let elements = &mut self.state.trial.elements;
        for (part, load) in elements.parts.iter_mut().zip(&self.structure.loads.components) {
            part.reset();
            if method == Method::Adjoint {
                part.record_wanted(!load.is_empty())
            } else {
                part.record(false)
            }?;
        }
        if method != Method::Response {
            elements.want_moving_parameters(&self.structure.seeds);
        }
        // The rows of DDM and the tape do not share the budget.
        if method == Method::Adjoint { elements.drop_gradients() } else { Ok(()) }
    }

    pub(super) fn set_variables(&mut self, x: Option<&[f64]>) -> Result<()> {
        let Trial { elements, tangent, .. } = &mut self.state.trial;
        self.structure.set_variables(x, elements, &tangent.solver.pattern)
    }

    /// Makes the structure, whose elements have been reset, ready for its first step.
    pub(super) fn start(&mut self) -> Result<()> {
        self.structure.assemble_matrices(&mut self.state.trial.elements, false)?;
        self.state.start(&self.structure)
    }

    /// Goes on from the committed state to step `end`.
    pub(super) fn march(
        &mut self,
        end: usize,
        keep: Keep,
        mut gradients: Option<&mut Gradients>,
        progress: &mut Progress,
    ) -> Result<()> {
        let taped = self.record.method == Some(Method::Adjoint);
        let mut plan = Plan::new(&self.structure, self.state.clock.stage)?;
        while self.state.clock.step < end {
            if taped {
                self.tape.keep_within(self.structure.definition.memory_budget, &mut self.state)?;
            }
            if self.state.clock.steps_in_stage == plan.stage.steps {
                self.state.next_stage();
                plan = Plan::new(&self.structure, self.state.clock.stage)?;
            }
            let (clock, record) = (self.state.clock, &self.record);
            let (step, quantities, slopes) =
                (clock.step + 1, record.quantities.len(), record.gradients.len());
            let recorded = matches!(keep, Keep::Responses(listed)
                if listed.is_empty() || listed.get(record.steps.len()) == Some(&step));
            if let Err(error) = self.step(&plan, recorded, gradients.as_deref_mut()) {
                self.record.quantities.truncate(quantities);
                self.record.gradients.truncate(slopes);
                let within = clock.steps_in_stage + 1;
                return Err(error.within(format!("step {step} (step {within} of stage {})", clock.stage)));
            }
            self.record.completed = self.record.completed.max(step);
            if taped {
                self.tape.push(&self.state)?;
            }
            if matches!(keep, Keep::Tape) { progress.report() } else { progress.advance() }?;
        }
        if taped {
            self.tape.measure(&self.state);
        }
        Ok(())
    }

    /// Solves the next step, differentiates it where there are `gradients`, and commits it.
    #[inline]
    fn step(&mut self, plan: &Plan, recorded: bool, mut gradients: Option<&mut Gradients>) -> Result<()> {
        let Self { structure, state, record, .. } = self;
        let (r, responses) = (&structure.registers, &structure.definition.responses);
        state.solve_step(structure, plan)?;
        let trial = &mut state.trial;
        if recorded {
            if structure.has_static_reactions() {
                trial.find_residual(structure, r.static_residual, None)?;
            }
            for response in responses {
                record.quantities.push(responses::measure(
                    response.quantity,
                    r,
                    &trial.values,
                    &mut trial.elements,
                )?);
            }
        }
        if let Some(gradients) = gradients.as_deref_mut() {
            trial.prepare_derivatives(structure, plan, Part::trial_tangents)?;
            let Trial { elements, tangent, values, amplitudes, .. } = trial;
            let sweep = &mut Forwards { gradients, structure, values, elements, recorded };
            Step { structure, plan, old: &state.committed, amplitudes }.linearise(sweep, tangent)?;
        }
        trial.elements.each(|_, part| part.commit(), |_, _| ())?;
        if recorded {
            if let Some(gradients) = gradients {
                let Trial { elements, values, .. } = trial;
                let sweep = &mut Forwards { gradients, structure, values, elements, recorded };
                let measured = &record.quantities[record.quantities.len() - responses.len()..];
                for (response, &measured) in responses.iter().zip(measured) {
                    responses::linearise(sweep, structure, response, measured)?;
                    record.gradients.extend_from_slice(sweep.gradients.row(r.response));
                }
            }
            record.steps.push(state.clock.step + 1);
            record.times.push(trial.values[TIME]);
        }
        state.commit_nodes();
        Ok(())
    }
}
