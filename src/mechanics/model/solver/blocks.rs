//! Keeps DDM within the memory budget: each block of variables gets a run of its own.

use std::ops::Range;

use super::ddm::Slopes;
use super::run::Keep;
use super::{Engine, Progress};
use crate::base::{Result, check, memory};
use crate::mechanics::jacobian::Rows;
use crate::mechanics::part::Part;

impl Engine {
    /// The most variables that one run of DDM takes. It is at least one, if there is any.
    pub(super) fn block_width(&mut self) -> Result<usize> {
        let (variables, budget) = (self.definition.variables.len(), self.definition.memory_budget);
        let own = Slopes::bytes_per_variable(self);
        let bound = own + self.parts.iter().map(Part::most_bytes_per_gradient).sum::<usize>();
        if bound.saturating_mul(variables) <= budget {
            return Ok(variables);
        }
        let each =
            self.parts.iter_mut().try_fold(own, |sum, part| part.bytes_per_gradient().map(|b| sum + b))?;
        Ok(Rows::most_gradients(budget / each).max(1).min(variables))
    }

    /// Gives the parts the gradients and the seeds of these variables.
    fn seed_block(&mut self, block: &Range<usize>) -> Result<()> {
        self.moves.first = block.start;
        if self.seeded.as_ref() == Some(block) {
            return Ok(());
        }
        self.seeded = None;
        self.parts.iter_mut().try_for_each(|part| part.set_gradients(0))?;
        self.parts.iter_mut().try_for_each(|part| part.set_gradients(block.len()))?;
        memory::room("the seeds", self.moves.by_element.values().map(Vec::len).sum(), 192)?;
        memory::room("the seeds", self.parts.iter().map(Part::parameter_count).sum(), 24)?;
        for (element, seeds) in &self.moves.by_element {
            for &(parameter, variable, weight) in seeds.iter().filter(|seed| block.contains(&seed.1)) {
                self.parts[*element].seed_parameter(variable - block.start, parameter, weight);
            }
        }
        self.seeded = Some(block.clone());
        Ok(())
    }

    /// Runs to step `end` by DDM, and records the `listed` steps. The record has been started for all variables.
    pub(super) fn run_blocks(
        &mut self,
        end: usize,
        listed: &[usize],
        width: usize,
        progress: &mut Progress,
    ) -> Result<()> {
        let variables = self.definition.variables.len();
        if width == variables {
            return self.run_block(0..variables, end, listed, progress);
        }
        let rows = self.definition.responses.len() * if listed.is_empty() { end } else { listed.len() };
        self.record.gradients = Vec::new();
        let mut whole = check::zeros("the gradients", rows, variables)?;
        memory::reserve("the gradients", &mut self.record.gradients, rows * width)?;
        for first in (0..variables).step_by(width) {
            let block = first..variables.min(first + width);
            self.record.clear();
            self.parts.iter_mut().for_each(Part::reset);
            self.run_block(block.clone(), end, listed, progress)
                .inspect_err(|_| self.record.gradients.clear())?;
            for (row, own) in whole.chunks_mut(variables).zip(self.record.gradients.chunks(block.len())) {
                row[block.clone()].copy_from_slice(own);
            }
        }
        self.record.gradients = whole;
        Ok(())
    }

    fn run_block(
        &mut self,
        block: Range<usize>,
        end: usize,
        listed: &[usize],
        progress: &mut Progress,
    ) -> Result<()> {
        self.seed_block(&block)?;
        self.come_to_rest()?;
        let mut slopes = (!block.is_empty()).then(|| Slopes::new(self, block.len())).transpose()?;
        self.march(end, Keep::Responses(listed), slopes.as_mut(), progress)
    }
}
