//! Keeps the programs of converged steps, and runs their transposes.

use super::linearisation::{Linearisation, Stage};
use super::program::Program;
use crate::Result;
use crate::error::fail;

const STAGES: [Stage; 4] = [Stage::Conditional, Stage::Deformation, Stage::Response, Stage::History];

/// d objective / d register, and d objective / d parameter so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Adjoints {
    pub registers: Vec<f64>,
    pub parameters: Vec<f64>,
}

/// The programs of many steps, one after another, and some numbers of the same count for each step.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tape {
    all: Program,
    /// Where each program ends in the three lists of `all`.
    ends: Vec<[usize; 3]>,
    notes: Vec<f64>,
}

impl Tape {
    pub(crate) fn steps(&self) -> usize {
        self.ends.len() / STAGES.len()
    }

    /// The bytes in use.
    pub(crate) fn bytes(&self) -> usize {
        let Program { assignments, registers, parameters } = &self.all;
        let programs =
            size_of_val(&assignments[..]) + size_of_val(&registers[..]) + size_of_val(&parameters[..]);
        programs + size_of_val(&self.ends[..]) + size_of_val(&self.notes[..])
    }

    /// Forgets all steps and keeps the room.
    pub(crate) fn clear(&mut self) {
        self.all.clear();
        self.ends.clear();
        self.notes.clear();
    }

    /// Adds a step, or nothing where memory runs out.
    pub(crate) fn push(&mut self, step: &Linearisation, notes: &[f64]) -> Result<()> {
        let programs = STAGES.map(|stage| step.program(stage));
        let total = |length: fn(&Program) -> usize| programs.iter().map(|program| length(program)).sum();
        let room = (self.all.assignments.try_reserve(total(|p| p.assignments.len())))
            .and(self.all.registers.try_reserve(total(|p| p.registers.len())))
            .and(self.all.parameters.try_reserve(total(|p| p.parameters.len())))
            .and(self.ends.try_reserve(STAGES.len()))
            .and(self.notes.try_reserve(notes.len()));
        if room.is_err() {
            fail!(
                TooLarge,
                "there is no memory to record step {}; record fewer, or use DDM",
                self.steps() + 1
            );
        }
        for program in programs {
            self.all.assignments.extend_from_slice(&program.assignments);
            self.all.registers.extend_from_slice(&program.registers);
            self.all.parameters.extend_from_slice(&program.parameters);
            self.ends.push([self.all.assignments.len(), self.all.registers.len(), self.all.parameters.len()]);
        }
        self.notes.extend_from_slice(notes);
        Ok(())
    }

    /// The numbers that were pushed with a step.
    pub(crate) fn notes(&self, step: usize) -> &[f64] {
        let count = self.notes.len() / self.steps();
        &self.notes[step * count..][..count]
    }

    /// Runs one program of one step backwards.
    pub(crate) fn reverse(&self, step: usize, stage: Stage, adjoints: &mut Adjoints) {
        let index = step * STAGES.len() + stage as usize;
        let first = index.checked_sub(1).map_or(0, |before| self.ends[before][0]);
        let [end, mut registers, mut parameters] = self.ends[index];
        for assignment in self.all.assignments[first..end].iter().rev() {
            registers -= assignment.registers as usize;
            parameters -= assignment.parameters as usize;
            let adjoint = std::mem::take(&mut adjoints.registers[assignment.target as usize]);
            if adjoint == 0.0 {
                continue;
            }
            for term in &self.all.registers[registers..][..assignment.registers as usize] {
                adjoints.registers[term.source as usize] += term.weight * adjoint;
            }
            for term in &self.all.parameters[parameters..][..assignment.parameters as usize] {
                adjoints.parameters[term.source as usize] += term.weight * adjoint;
            }
        }
    }
}
