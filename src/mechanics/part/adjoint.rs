//! The adjoint method: a part records its committed steps, and plays them backwards.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Part, matrices};
use crate::base::error::fail;
use crate::base::vector::dot;
use crate::base::{Result, check, memory};
use crate::mechanics::jacobian::{Adjoints, Linearisation, Stage, Tape};

/// One backward pass.
#[derive(Clone, Debug)]
pub(crate) struct Playback {
    adjoints: Adjoints,
    /// The steps still to play. The last of them is the current one.
    left: usize,
    /// Whether the current step's history has been played.
    begun: bool,
    /// For each constant matrix, the objective's derivative with respect to its entries, or nothing.
    matrices: [Vec<f64>; 3],
}

#[derive(Clone, Debug, Default)]
pub(super) struct Recording {
    tape: Tape,
    /// For each watched response, the first step that has it.
    watched_from: Vec<usize>,
    /// Whether the tape starts from a loaded state, and so cannot reach the start of the analysis.
    pub headless: bool,
    playback: Option<Playback>,
}

impl Recording {
    /// The bytes that a copy holds.
    pub(super) fn bytes(&self) -> usize {
        let adjoints = self.playback.iter().map(|playback| &playback.adjoints);
        let numbers: usize = adjoints.map(|own| own.registers.len() + own.parameters.len()).sum();
        self.tape.bytes() + 8 * (numbers + self.watched_from.len())
    }

    pub(super) fn clear(&mut self) {
        self.tape.clear();
        self.watched_from.clear();
        (self.headless, self.playback) = (false, None);
    }

    pub(super) fn push(&mut self, step: &Linearisation, tangent: &[f64], watched: usize) -> Result<()> {
        let more = watched - self.watched_from.len();
        memory::reserve("the tape", &mut self.watched_from, more)?;
        self.tape.push(step, tangent)?;
        self.watched_from.resize(watched, self.tape.steps() - 1);
        self.playback = None;
        Ok(())
    }
}

/// The backward pass under way.
fn playing(recording: &mut Option<Recording>) -> Result<(&Tape, &mut Playback)> {
    let Some(Recording { tape, playback: Some(playback), .. }) = recording else {
        fail!(OutOfOrder, "no backward pass is under way; record the steps, then call adjoint_start");
    };
    Ok((tape, playback))
}

/// The backward pass under way, and its current step.
fn current(recording: &mut Option<Recording>) -> Result<(&Tape, &mut Playback, usize)> {
    let (tape, playback) = playing(recording)?;
    let Some(step) = playback.left.checked_sub(1) else {
        fail!(
            OutOfOrder,
            "the tape was played past its start: all {} steps are done; call adjoint_start to play it again",
            tape.steps()
        );
    };
    Ok((tape, playback, step))
}

impl Playback {
    fn begin(&mut self, tape: &Tape, step: usize) {
        if !std::mem::replace(&mut self.begun, true) {
            tape.reverse(step, Stage::Deformation..=Stage::History, &mut self.adjoints);
        }
    }
}

impl Part {
    /// Starts to record each committed step for the adjoint method, or stops and frees the tape.
    /// Recording starts before the first step, and covers every parameter, seeded or not.
    pub fn record(&mut self, on: bool) -> Result<()> {
        if !on {
            self.recording = None;
            return Ok(());
        }
        self.record_wanted(true)?;
        (0..self.lanes.seeds().len()).for_each(|parameter| self.want(parameter));
        Ok(())
    }

    /// Starts to record, for the parameters given to [`Self::want`] alone, and for the load if it is `loaded`.
    pub(crate) fn record_wanted(&mut self, loaded: bool) -> Result<()> {
        if self.recording.is_none() {
            if self.lanes.moved() {
                fail!(OutOfOrder, "steps were committed before recording began; reset the part, then record");
            }
            self.recording = Some(Recording::default());
            self.layout
                .load()
                .filter(|_| loaded)
                .for_each(|register| self.linearisation.set_live(register, true));
            self.drop_jacobian();
        }
        Ok(())
    }

    /// Frees the tape, and goes on recording.
    pub(crate) fn drop_tape(&mut self) {
        self.recording.iter_mut().for_each(|recording| *recording = Recording::default());
    }

    /// Sets aside a backward pass that has come to the start of the tape.
    pub(crate) fn pause_pass(&mut self) -> Option<Playback> {
        self.recording.as_mut()?.playback.take()
    }

    /// Goes on with it, from the end of a tape of the steps before.
    pub(crate) fn resume_pass(&mut self, pass: Option<Playback>) {
        if let Some(recording) = &mut self.recording {
            recording.playback = pass.map(|pass| Playback { left: recording.tape.steps(), ..pass });
        }
    }

    /// The number of steps on the tape.
    pub fn recorded_steps(&self) -> usize {
        self.recording.as_ref().map_or(0, |recording| recording.tape.steps())
    }

    /// The size of the tape in bytes.
    pub fn recorded_bytes(&self) -> usize {
        self.recording.as_ref().map_or(0, |recording| recording.tape.bytes())
    }

    /// Starts a backward pass over the first `steps` recorded steps, for a new objective.
    ///
    /// In each step, from the last to the first: [`adjoint_response`](Self::adjoint_response) where the objective
    /// depends on a local response, [`adjoint_deformation`](Self::adjoint_deformation), the host's transposed
    /// solve, and [`adjoint_force`](Self::adjoint_force). The tape and the state stay as they are.
    pub fn adjoint_start(&mut self, steps: usize) -> Result<()> {
        let Some(recording) = &mut self.recording else {
            fail!(OutOfOrder, "the part has no tape; call record before the first step");
        };
        if recording.headless {
            fail!(
                OutOfOrder,
                "the tape starts from a loaded state, so it lacks the earlier steps; reset the part and run again"
            );
        }
        if steps > recording.tape.steps() {
            fail!(OutOfRange, "{steps} steps were asked for, but the tape holds {}", recording.tape.steps());
        }
        let (registers, parameters) = (self.linearisation.registers(), self.lanes.seeds().len());
        memory::room("the backward pass", registers + parameters, 8)?;
        let adjoints = Adjoints { registers: vec![0.0; registers], parameters: vec![0.0; parameters] };
        recording.playback =
            Some(Playback { adjoints, left: steps, begun: false, matrices: Default::default() });
        Ok(())
    }

    /// The current step's converged tangent, and after it the columns of its load tangent.
    pub(crate) fn adjoint_tangents(&mut self) -> Result<&[f64]> {
        let (tape, _, step) = current(&mut self.recording)?;
        Ok(tape.notes(step))
    }

    /// The converged tangent of the current step.
    pub fn adjoint_tangent(&mut self) -> Result<&[f64]> {
        let size = self.size().pow(2);
        Ok(&self.adjoint_tangents()?[..size])
    }

    /// d force / d load in the current step, a column for each component of the load.
    pub fn adjoint_load_tangent(&mut self) -> Result<&[f64]> {
        let size = self.size().pow(2);
        Ok(&self.adjoint_tangents()?[size..])
    }

    /// Adds `weight` times a watched response, in the current step, to the objective.
    pub fn adjoint_response(&mut self, response: usize, weight: f64) -> Result<()> {
        self.probe(response)?;
        check::finite("weight", &[weight])?;
        let from =
            self.recording.as_ref().and_then(|recording| recording.watched_from.get(response).copied());
        let (_, playback, step) = current(&mut self.recording)?;
        if from.is_none_or(|from| step < from) {
            fail!(
                OutOfOrder,
                "response {response} was not watched in this step; call watch before the step is run"
            );
        }
        if playback.begun {
            fail!(
                OutOfOrder,
                "this step's adjoint_deformation has been called; call adjoint_response before it"
            );
        }
        playback.adjoints.registers[self.layout.history().end + response] += weight;
        Ok(())
    }

    /// How the objective depends on the current step's deformation through the part's later steps and its
    /// local responses. The host adds it to the right-hand side of its transposed solve.
    pub fn adjoint_deformation(&mut self) -> Result<&[f64]> {
        let (tape, playback, step) = current(&mut self.recording)?;
        playback.begin(tape, step);
        overflow(&playback.adjoints.registers[self.layout.deformation()])
    }

    /// Refuses what [`Self::adjoint_force`] would.
    pub(crate) fn check_adjoint_force(&mut self, weights: &[f64]) -> Result<()> {
        check::length("weights", weights.len(), self.size())?;
        check::finite("weights", weights)?;
        let (_, playback, _) = current(&mut self.recording)?;
        if !playback.begun {
            fail!(
                OutOfOrder,
                "this step's adjoint_deformation is missing from the host's solve; call it first"
            );
        }
        overflow(&playback.adjoints.registers[self.layout.deformation()]).map(drop)
    }

    /// Takes how the objective depends on the current step's force, and goes back one step. `load` gets how
    /// the objective depends on that step's element load.
    pub fn adjoint_force(&mut self, weights: &[f64], load: Option<&mut [f64]>) -> Result<()> {
        self.adjoint_share(weights, load)?;
        let (_, playback, step) = current(&mut self.recording)?;
        (playback.left, playback.begun) = (step, false);
        Ok(())
    }

    /// [`Self::adjoint_force`] without going back: the weights and the answers of one step's calls add up.
    /// The first call's `load` includes how later steps and local responses depend on the load, which a
    /// solve that has the load factor among its unknowns needs beforehand.
    pub(crate) fn adjoint_share(&mut self, weights: &[f64], load: Option<&mut [f64]>) -> Result<()> {
        self.check_adjoint_force(weights)?;
        load.iter().try_for_each(|load| check::length("load", load.len(), self.load_size()))?;
        let (tape, playback, step) = current(&mut self.recording)?;
        if load.is_some() {
            // Foreseen from the load tangent, so that weights which overflow leave the pass as it was.
            let columns = tape.notes(step).chunks_exact(weights.len()).skip(weights.len());
            for (column, so_far) in columns.zip(&playback.adjoints.registers[self.layout.load()]) {
                overflow(&[so_far + dot(column, weights)])?;
            }
        }
        playback.adjoints.registers[self.layout.force()]
            .iter_mut()
            .zip(weights)
            .for_each(|(sum, w)| *sum += w);
        tape.reverse(step, Stage::Conditional..=Stage::Conditional, &mut playback.adjoints);
        if let Some(load) = load {
            load.copy_from_slice(overflow(&playback.adjoints.registers[self.layout.load()])?);
        }
        playback.adjoints.registers[..self.layout.load().end].fill(0.0);
        Ok(())
    }

    /// Refuses what [`Self::adjoint_matrix`] would, and gives the number of the matrix.
    pub(crate) fn check_adjoint_matrix(&mut self, name: &str, left: &[f64], right: &[f64]) -> Result<usize> {
        let (number, n) = (matrices::number(name)?, self.size());
        for (name, vector) in [("left", left), ("right", right)] {
            check::length(name, vector.len(), n)?;
            check::finite(name, vector)?;
        }
        self.constant(number)?;
        let sum = &mut playing(&mut self.recording)?.1.matrices[number];
        memory::reserve("the backward pass", sum, n * n - sum.len()).map(|()| number)
    }

    /// Adds `left` · matrix · `right` to the objective, for a [`matrix`](Self::matrix) and fixed vectors.
    pub fn adjoint_matrix(&mut self, name: &str, left: &[f64], right: &[f64]) -> Result<()> {
        let (number, n) = (self.check_adjoint_matrix(name, left, right)?, self.size());
        let sum = &mut playing(&mut self.recording)?.1.matrices[number];
        sum.resize(n * n, 0.0);
        for (column, right) in sum.chunks_exact_mut(n).zip(right) {
            column.iter_mut().zip(left).for_each(|(sum, left)| *sum += left * right);
        }
        Ok(())
    }

    /// The part's share of d objective / d parameter for each recorded parameter, once the pass has ended.
    pub(crate) fn adjoint_parameters(&mut self) -> Result<Vec<f64>> {
        self.room_by_parameter(8)?;
        let (_, playback) = playing(&mut self.recording)?;
        if playback.left > 0 {
            fail!(
                OutOfOrder,
                "the backward pass has {} steps left; play it to the first step",
                playback.left
            );
        }
        let (mut shares, sums) = (playback.adjoints.parameters.clone(), playback.matrices.clone());
        for (number, sum) in sums.iter().enumerate().filter(|(_, sum)| !sum.is_empty()) {
            for (parameter, slope) in &self.constant(number)?.matrix.slopes {
                shares[*parameter] += dot(slope, sum);
            }
        }
        overflow(&shares)?;
        Ok(shares)
    }

    /// The part's share of the objective's derivative, as all parameters of `path` move together.
    pub fn adjoint_parameter(&mut self, path: &str) -> Result<f64> {
        let (found, shares) = (self.find_parameters(path)?, self.adjoint_parameters()?);
        Ok(overflow(&[found.into_iter().map(|parameter| shares[parameter]).sum()])?[0])
    }

    /// Adds the part's share of the objective's derivative for each of these gradients, by their seeds.
    pub fn adjoint_gradient(&mut self, gradients: Range<usize>, sum: &mut [f64]) -> Result<()> {
        self.check_block("sum", sum.len(), 1, &gradients)?;
        let (shares, mut sums) = (self.adjoint_parameters()?, BTreeMap::new());
        memory::room("the gradient", self.lanes.seeds().iter().map(Vec::len).sum(), 48)?;
        for (share, seeds) in shares.into_iter().zip(self.lanes.seeds()) {
            for (gradient, weight) in seeds.iter().filter(|seed| gradients.contains(&seed.0)) {
                let place = gradient - gradients.start;
                *sums.entry(place).or_insert(sum[place]) += weight * share;
            }
        }
        sums.values().try_for_each(|&total| overflow(&[total]).map(drop))?;
        sums.into_iter().for_each(|(place, total)| sum[place] = total);
        Ok(())
    }
}

fn overflow(adjoints: &[f64]) -> Result<&[f64]> {
    if !check::all_finite(adjoints) {
        fail!(
            InvalidValue,
            "the adjoint is not finite; check the weights for overflow, and a law of your own for a step with no derivative"
        );
    }
    Ok(adjoints)
}
