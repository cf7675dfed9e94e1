//! Keeps the programs of converged steps, and runs their transposes.

use super::linearisation::{Linearisation, Stage};
use super::program::{Assignment, Program, Term};
use crate::error::fail;
use crate::{Result, memory};

const STAGES: [Stage; 4] = [Stage::Conditional, Stage::Deformation, Stage::Response, Stage::History];

/// The most entries that a block holds, unless one step has more.
const BLOCK_ENTRIES: usize = 1 << 20;

/// d objective / d register, and d objective / d parameter so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Adjoints {
    pub registers: Vec<f64>,
    pub parameters: Vec<f64>,
}

/// Where the programs of one step lie.
#[derive(Clone, Copy, Debug)]
struct Step {
    block: u32,
    /// Where its assignments start in the block, and where each program ends in the block's three lists.
    first: u32,
    ends: [[u32; 3]; STAGES.len()],
    notes: u32,
}

/// Steps that follow one another. A block never grows, so nothing is copied twice.
#[derive(Clone, Debug, Default)]
struct Block {
    programs: Program,
    notes: Vec<f64>,
}

impl Block {
    fn lengths(&self) -> [usize; 4] {
        let Program { assignments, registers, parameters } = &self.programs;
        [assignments.len(), registers.len(), parameters.len(), self.notes.len()]
    }

    fn fits(&self, sizes: [usize; 4]) -> bool {
        let Program { assignments, registers, parameters } = &self.programs;
        let room =
            [assignments.capacity(), registers.capacity(), parameters.capacity(), self.notes.capacity()];
        (0..4).all(|i| self.lengths()[i] + sizes[i] <= room[i])
    }

    fn reserve(&mut self, sizes: [usize; 4]) -> bool {
        let Program { assignments, registers, parameters } = &mut self.programs;
        (assignments.try_reserve_exact(sizes[0]).and(registers.try_reserve_exact(sizes[1])))
            .and(parameters.try_reserve_exact(sizes[2]).and(self.notes.try_reserve_exact(sizes[3])))
            .is_ok()
            && memory::has(0)
    }
}

/// The programs of many steps, and some numbers of the same count for each step.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tape {
    blocks: Vec<Block>,
    steps: Vec<Step>,
    notes_per_step: usize,
}

impl Tape {
    pub(crate) fn steps(&self) -> usize {
        self.steps.len()
    }

    /// The bytes in use.
    pub(crate) fn bytes(&self) -> usize {
        let sizes = [size_of::<Assignment>(), size_of::<Term>(), size_of::<Term>(), size_of::<f64>()];
        let blocks = self.blocks.iter().flat_map(|block| block.lengths().into_iter().zip(sizes));
        blocks.map(|(length, size)| length * size).sum::<usize>() + size_of_val(&self.steps[..])
    }

    /// The bytes that a copy holds, used or not.
    pub(crate) fn held_bytes(&self) -> usize {
        let blocks = self.blocks.iter().map(|block| block.programs.bytes() + size_of_val(&block.notes[..]));
        blocks.sum::<usize>() + size_of_val(&self.blocks[..]) + size_of_val(&self.steps[..])
    }

    /// Forgets all steps and keeps the room.
    pub(crate) fn clear(&mut self) {
        for block in &mut self.blocks {
            block.programs.clear();
            block.notes.clear();
        }
        self.steps.clear();
    }

    /// The number of a block that has room for a step of these sizes.
    fn room(&mut self, sizes: [usize; 4]) -> Option<usize> {
        memory::reserve("the tape", &mut self.steps, 1).ok()?;
        let last = self.steps.last().map(|step| step.block as usize);
        if let Some(last) = last.filter(|&last| self.blocks[last].fits(sizes)) {
            return Some(last);
        }
        let next = last.map_or(0, |last| last + 1);
        if next == self.blocks.len() {
            self.blocks.try_reserve(1).ok()?;
            self.blocks.push(Block::default());
        }
        // A new block holds half as many steps again, which bounds both the waste and the count of blocks.
        let steps = (self.steps.len() / 2).max(16).min(1 + BLOCK_ENTRIES / (1 + sizes.iter().sum::<usize>()));
        (self.blocks[next].fits(sizes) || self.blocks[next].reserve(sizes.map(|size| size * steps)))
            .then_some(next)
    }

    /// Adds a step, or nothing where memory runs out.
    pub(crate) fn push(&mut self, step: &Linearisation, notes: &[f64]) -> Result<()> {
        let programs = STAGES.map(|stage| step.program(stage));
        let total = |length: fn(&Program) -> usize| programs.iter().map(|program| length(program)).sum();
        let sizes = [
            total(|p| p.assignments.len()),
            total(|p| p.registers.len()),
            total(|p| p.parameters.len()),
            notes.len(),
        ];
        let Some(number) = self.room(sizes) else {
            fail!(
                TooLarge,
                "there is no memory to record step {}; record fewer, or use DDM",
                self.steps() + 1
            );
        };
        let block = &mut self.blocks[number];
        let ([first, .., first_note], all) = (block.lengths(), &mut block.programs);
        let ends = programs.map(|program| {
            if !program.is_empty() {
                all.assignments.extend_from_slice(&program.assignments);
                all.registers.extend_from_slice(&program.registers);
                all.parameters.extend_from_slice(&program.parameters);
            }
            [all.assignments.len(), all.registers.len(), all.parameters.len()].map(|end| end as u32)
        });
        block.notes.extend_from_slice(notes);
        self.steps.push(Step { block: number as u32, first: first as u32, ends, notes: first_note as u32 });
        self.notes_per_step = notes.len();
        Ok(())
    }

    /// The numbers that were pushed with a step.
    pub(crate) fn notes(&self, step: usize) -> &[f64] {
        let Step { block, notes, .. } = self.steps[step];
        &self.blocks[block as usize].notes[notes as usize..][..self.notes_per_step]
    }

    /// Runs one program of one step backwards.
    pub(crate) fn reverse(&self, step: usize, stage: Stage, adjoints: &mut Adjoints) {
        let Step { block, first, ends, .. } = &self.steps[step];
        let all = &self.blocks[*block as usize].programs;
        let first = (stage as usize).checked_sub(1).map_or(*first, |before| ends[before][0]) as usize;
        let [end, mut registers, mut parameters] = ends[stage as usize].map(|end| end as usize);
        for assignment in all.assignments[first..end].iter().rev() {
            registers -= assignment.registers as usize;
            parameters -= assignment.parameters as usize;
            let adjoint = std::mem::take(&mut adjoints.registers[assignment.target as usize]);
            if adjoint == 0.0 {
                continue;
            }
            for term in &all.registers[registers..][..assignment.registers as usize] {
                adjoints.registers[term.source as usize] += term.weight * adjoint;
            }
            for term in &all.parameters[parameters..][..assignment.parameters as usize] {
                adjoints.parameters[term.source as usize] += term.weight * adjoint;
            }
        }
    }
}
