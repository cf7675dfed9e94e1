//! A run by the adjoint: forwards with a tape, and then from the last step back to the first for each objective.

use super::adjoint::{Adjoints, Backwards};
use super::analysis::{Keep, Solver};
use super::elements::in_element;
use super::plan::Plan;
use super::progress::Progress;
use super::record::Method;
use super::registers::TIME;
use super::responses;
use super::step::Step;
use super::trial::Trial;
use crate::base::{Result, check, memory};
use crate::mechanics::part::Part;

/// One term of an objective: a weight times the response that has this position in the record.
#[derive(Clone, Copy)]
struct Term {
    position: usize,
    weight: f64,
}

impl Solver {
    /// Runs to step `end`, and finds the gradient of each response at the last of the `listed` steps.
    pub(super) fn run_adjoint(
        &mut self,
        end: usize,
        listed: &[usize],
        progress: &mut Progress,
    ) -> Result<()> {
        self.start()?;
        self.tape.start(&self.state)?;
        self.march(end, Keep::Responses(listed), None, progress)?;
        let recorded = self.record.quantities.len();
        for position in recorded - self.structure.definition.responses.len()..recorded {
            let gradient = self.play_back(&[Term { position, weight: 1.0 }], progress)?;
            self.record.gradients.extend(gradient);
        }
        Ok(())
    }

    /// The gradient of a weighted sum of all that the last run has recorded, if that was a whole adjoint run.
    pub fn adjoint_gradient(&mut self, weights: &[f64]) -> Option<Result<Vec<f64>>> {
        (self.record.converged && self.record.method == Some(Method::Adjoint)).then(|| {
            check::length("weights", weights.len(), self.record.quantities.len())?;
            check::finite("weights", weights)?;
            let given = weights.iter().enumerate().filter(|(_, weight)| **weight != 0.0);
            let mut terms = Vec::new();
            memory::reserve("the weights", &mut terms, given.clone().count())?;
            terms.extend(given.map(|(position, &weight)| Term { position, weight }));
            self.play_back(&terms, &mut Progress::new(&mut |_, _| true))
        })
    }

    /// The gradient of a sum of terms, which are in the order of the record.
    fn play_back(&mut self, mut terms: &[Term], progress: &mut Progress) -> Result<Vec<f64>> {
        let definition = self.structure.definition.clone();
        let responses = definition.responses.len();
        let last = terms.last().map_or(0, |term| self.record.steps[term.position / responses]);
        if last > 0 {
            self.bring_to_tape(last, progress)?;
        }
        let taped = last.saturating_sub(self.tape.first);
        self.state.trial.elements.parts.iter_mut().try_for_each(|part| part.adjoint_start(taped))?;
        let mut adjoints = Adjoints::new(&self.structure)?;
        let mut before = definition.steps();
        for (stage, steps) in definition.stages.iter().map(|stage| stage.steps).enumerate().rev() {
            let (plan, end) = (Plan::new(&self.structure, stage)?, before.min(last));
            before -= steps;
            for step in (before + 1..=end).rev() {
                if self.bring_to_tape(step, progress)? || step == end {
                    plan.enter(&self.structure, &mut self.state.trial.tangent)?;
                }
                while let [earlier @ .., term] = terms
                    && self.record.steps[term.position / responses] == step
                {
                    self.add_to_objective(*term, &mut adjoints)?;
                    terms = earlier;
                }
                self.step_back(&plan, step, &mut adjoints)
                    .map_err(|e| e.within(format!("step {step}, backwards")))?;
                progress.advance()?;
            }
        }
        adjoints.gradient(&self.structure, &mut self.state.trial.elements)
    }

    fn add_to_objective(&mut self, Term { position, weight }: Term, adjoints: &mut Adjoints) -> Result<()> {
        let (structure, Trial { elements, values, .. }) = (&self.structure, &mut self.state.trial);
        let response = &structure.definition.responses[position % structure.definition.responses.len()];
        adjoints.registers[structure.registers.response] = weight;
        let sweep = &mut Backwards { adjoints, structure, values, elements };
        responses::linearise(sweep, structure, response, self.record.quantities[position])
    }

    /// Restores a taped step, and turns the adjoints of its state into those of the state before.
    #[inline]
    fn step_back(&mut self, plan: &Plan, step: usize, adjoints: &mut Adjoints) -> Result<()> {
        let (structure, trial, state) = (&self.structure, &mut self.state.trial, self.tape.state(step));
        trial.values[..state.len()].copy_from_slice(state);
        trial.set_time(structure, state[TIME]);
        trial.tangent.elements.fill(0.0);
        for (number, part) in trial.elements.parts.iter_mut().enumerate() {
            let tangent = part.adjoint_tangents().map_err(in_element(number))?;
            trial.tangent.add(&structure.numbering.contributions[number], tangent);
        }
        trial.prepare_derivatives(structure, plan, Part::adjoint_tangents)?;
        let Trial { elements, tangent, values, amplitudes, .. } = trial;
        let sweep = &mut Backwards { adjoints, structure, values, elements };
        Step { structure, plan, old: self.tape.state(step - 1), amplitudes }.linearise(sweep, tangent)
    }

    /// Sees to it that the tape has `step`. Tells whether it had to be recorded again.
    #[inline]
    fn bring_to_tape(&mut self, step: usize, progress: &mut Progress) -> Result<bool> {
        let missing = !self.tape.has(step);
        if missing {
            self.record_again(step, progress).inspect_err(|_| self.tape.drop_steps())?;
        }
        Ok(missing)
    }

    /// Records up to `step` again, and leaves the backward pass and the results of the first run as they were.
    #[cold]
    fn record_again(&mut self, step: usize, progress: &mut Progress) -> Result<()> {
        let (mut passes, mut end) =
            (Vec::new(), check::zeros("the backward pass", self.state.committed.len(), 1)?);
        memory::reserve("the backward pass", &mut passes, self.state.trial.elements.parts.len())?;
        end.copy_from_slice(&self.state.committed);
        let corrections = self.state.newton.corrections;
        for part in &mut self.state.trial.elements.parts {
            passes.push(part.pause_pass());
            part.reset();
            part.drop_tape();
        }
        let outcome = self.march_from_checkpoint(step, progress);
        self.state
            .trial
            .elements
            .parts
            .iter_mut()
            .zip(passes)
            .for_each(|(part, pass)| part.resume_pass(pass));
        (self.state.committed, self.state.newton.corrections) = (end, corrections);
        outcome
    }

    fn march_from_checkpoint(&mut self, step: usize, progress: &mut Progress) -> Result<()> {
        match self.tape.checkpoint_before(step) {
            Some(checkpoint) => self.state.resume(&self.structure, checkpoint)?,
            None => self.state.start(&self.structure)?,
        }
        self.tape.start(&self.state)?;
        self.tape.repeated_steps += step - self.state.clock.step;
        self.march(step, Keep::Tape, None, progress)
    }
}
