//! Keeps the programs of converged steps, and runs their transposes.

use std::ops::RangeInclusive;

use super::linearisation::{Linearisation, Phase};
use super::pool::{Pool, Position};
use super::program::Program;
use crate::base::error::fail;
use crate::base::vector::zip;
use crate::base::{Result, memory};

const PHASES: [Phase; 4] = [Phase::Conditional, Phase::Deformation, Phase::Response, Phase::History];

/// d objective / d register, and d objective / d parameter so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Adjoints {
    pub registers: Vec<f64>,
    pub parameters: Vec<f64>,
}

/// Where one step lies. It shares its shape and its notes with the step before where they are the same.
#[derive(Clone, Copy, Debug)]
struct Step {
    /// The [`Ends`], then all assignments, then all sources.
    shape: Position,
    weights: Position,
    notes: Position,
}

/// Where the assignments of each program end among those of its step, and then where its terms do.
type Ends = [u32; 2 * PHASES.len()];

/// The programs of many steps, and some numbers of the same count for each step.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tape {
    shapes: Pool<u32>,
    numbers: Pool<f64>,
    steps: Vec<Step>,
    notes_per_step: usize,
}

/// The pieces of a step's shape after its ends.
#[inline]
fn shape(programs: [&Program; 4]) -> [&[u32]; 8] {
    let mut pieces = [&[][..]; 8];
    for (i, program) in programs.iter().enumerate() {
        (pieces[i], pieces[4 + i]) = (program.assignments.as_flattened(), program.terms().1);
    }
    pieces
}

impl Tape {
    #[inline]
    pub(crate) fn steps(&self) -> usize {
        self.steps.len()
    }

    /// The bytes in use.
    pub(crate) fn bytes(&self) -> usize {
        self.shapes.bytes() + self.numbers.bytes() + size_of_val(&self.steps[..])
    }

    /// Forgets all steps and keeps the room.
    pub(crate) fn clear(&mut self) {
        self.shapes.clear();
        self.numbers.clear();
        self.steps.clear();
    }

    /// Adds a step, or nothing where memory runs out.
    pub(crate) fn push(&mut self, step: &Linearisation, notes: &[f64]) -> Result<()> {
        if self
            .try_push(
                [
                    step.program(PHASES[0]),
                    step.program(PHASES[1]),
                    step.program(PHASES[2]),
                    step.program(PHASES[3]),
                ],
                notes,
            )
            .is_none()
        {
            fail!(
                TooLarge,
                "there is no memory to record step {}; record fewer, or use DDM",
                self.steps() + 1
            );
        }
        Ok(())
    }

    #[inline]
    fn try_push(&mut self, programs: [&Program; 4], notes: &[f64]) -> Option<()> {
        let (pieces, mut ends, mut words, mut terms) = (shape(programs), Ends::default(), 0, 0);
        for i in 0..PHASES.len() {
            (words, terms) = (words + pieces[i].len(), terms + pieces[4 + i].len());
            (ends[i], ends[4 + i]) = (words as u32, terms as u32);
        }
        u32::try_from(words + terms).ok()?;
        let last = self.steps.last();
        let same_shape = last.map(|last| last.shape).filter(|&position| {
            let (known, mut rest) = self.shapes.at(position).split_at(ends.len());
            *known == ends
                && pieces
                    .iter()
                    .all(|&piece| piece.is_empty() || rest.split_off(..piece.len()) == Some(piece))
        });
        let same_notes = last.map(|last| last.notes).filter(|&position| {
            zip(self.numbers.at(position), notes).all(|(known, note)| known.to_bits() == note.to_bits())
        });
        memory::reserve("the tape", &mut self.steps, 1).ok()?;
        let shape = same_shape.or_else(|| self.shapes.reserve(ends.len() + words + terms))?;
        let weights = self.numbers.reserve(terms + if same_notes.is_some() { 0 } else { notes.len() })?;
        if same_shape.is_none() {
            self.shapes.push(&ends);
            pieces.iter().for_each(|piece| self.shapes.push(piece));
        }
        programs.iter().for_each(|program| self.numbers.push(program.terms().0));
        let step = Step { shape, weights, notes: same_notes.or_else(|| self.numbers.reserve(notes.len()))? };
        if same_notes.is_none() {
            self.numbers.push(notes);
        }
        self.steps.push(step);
        self.notes_per_step = notes.len();
        Some(())
    }

    /// The numbers that were pushed with a step.
    #[inline]
    pub(crate) fn notes(&self, step: usize) -> &[f64] {
        &self.numbers.at(self.steps[step].notes)[..self.notes_per_step]
    }

    /// Runs the programs of one step backwards, from the last of these phases to the first.
    #[inline(always)]
    pub(crate) fn reverse(&self, step: usize, phases: RangeInclusive<Phase>, adjoints: &mut Adjoints) {
        let Step { shape, weights, .. } = self.steps[step];
        let (ends, shape) = self.shapes.at(shape).split_at(Ends::default().len());
        let (first, last) = (*phases.start() as usize, *phases.end() as usize);
        let (assignments, sources) = shape.split_at(ends[3] as usize);
        let assignments =
            &assignments[first.checked_sub(1).map_or(0, |i| ends[i]) as usize..ends[last] as usize];
        let mut end = ends[4 + last] as usize;
        let (weights, sources) = (&self.numbers.at(weights)[..end], &sources[..end]);
        let (by_register, by_parameter) = (&mut adjoints.registers[..], &mut adjoints.parameters[..]);
        for &[target, registers, parameters] in assignments.as_chunks().0.iter().rev() {
            let middle = end - parameters as usize;
            let (start, adjoint) =
                (middle - registers as usize, std::mem::take(&mut by_register[target as usize]));
            if adjoint != 0.0 {
                for term in start..middle {
                    by_register[sources[term] as usize] += weights[term] * adjoint;
                }
                for term in middle..end {
                    by_parameter[sources[term] as usize] += weights[term] * adjoint;
                }
            }
            end = start;
        }
    }
}
