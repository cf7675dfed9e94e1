//! The direct differentiation method: conditional and unconditional derivatives for runs of gradients.

use std::ops::Range;

use super::Part;
use super::body::Watched;
use crate::base::error::fail;
use crate::base::simd::{add_scaled, is_finite};
use crate::base::{Result, check, memory};
use crate::mechanics::jacobian::{Register, Rows, Stage};

const MOST_GRADIENTS: usize = 10_000_000;
/// The most that one watched response adds to the Jacobian.
const WATCHED_BYTES: usize = 4096;

impl Part {
    /// The number of gradients.
    pub fn gradients(&self) -> usize {
        self.lanes.count()
    }

    /// Sets the number of gradients, and makes all the room that a step needs.
    ///
    /// A gradient added after the first step is for a variable that had no effect until then, such as a
    /// later load. To seed it, [`reset`](Self::reset) the part.
    pub fn set_gradients(&mut self, count: usize) -> Result<()> {
        if count > MOST_GRADIENTS {
            fail!(
                TooLarge,
                "{count} gradients were asked for, and the limit is {MOST_GRADIENTS}; check the count"
            );
        }
        if count != self.gradients() {
            self.lanes.reserve(count)?;
            self.make_room(count)?;
            self.lanes.resize(count);
            self.matrices.clear();
        }
        Ok(())
    }

    /// What each gradient takes.
    pub(crate) fn bytes_per_gradient(&mut self) -> Result<usize> {
        self.drop_jacobian();
        Ok(8 * (self.count_registers()? + 4))
    }

    /// An upper bound of that, which costs nothing to find.
    pub(crate) fn most_bytes_per_gradient(&self) -> usize {
        self.growth + WATCHED_BYTES * self.watched.len()
    }

    /// Gives the programs room for any step, and tells how many registers it may touch.
    fn count_registers(&mut self) -> Result<usize> {
        memory::room("the Jacobian of a step", 1, self.growth + WATCHED_BYTES * self.watched.len())?;
        self.linearisation.begin(true);
        let watched =
            Watched { probes: &self.watched, first: self.linearisation.promises(self.watched.len()) };
        let sized = self.body.linearise(&self.committed, &self.committed, watched, &mut self.linearisation);
        self.linearisation.begin(false);
        self.rebuilt &= sized.is_err();
        sized.map(|()| self.linearisation.registers())
    }

    /// Gives each register a row of `count` gradients, and the programs room for any step.
    pub(super) fn make_room(&mut self, count: usize) -> Result<()> {
        self.drop_jacobian();
        if count == 0 {
            self.rows = Rows::default();
            return Ok(());
        }
        let (mut rows, kept) = (Rows::new(self.count_registers()?, count)?, count.min(self.gradients()));
        for register in (0..self.layout.history().end).filter(|&r| kept > 0 && self.linearisation.is_live(r))
        {
            rows.row_mut(register)[..kept].copy_from_slice(&self.rows.row(register)[..kept]);
        }
        self.rows = rows;
        self.lanes.drop_kept();
        Ok(())
    }

    pub(super) fn run_stage(&mut self, stage: Stage, gradients: Range<usize>) {
        if stage != Stage::Conditional || self.lanes.condition(&gradients) {
            self.rows.run(self.linearisation.program(stage), self.lanes.seeds(), gradients);
        }
    }

    /// Runs the stages that lie between the host's derivative of the deformation and the new history.
    pub(super) fn run_responses(&mut self, gradients: Range<usize>) {
        if !self.lanes.are_conditioned(&gradients) && self.linearisation.needs_conditional() {
            self.run_stage(Stage::Conditional, gradients.clone());
        }
        self.run_stage(Stage::Deformation, gradients.clone());
        self.run_stage(Stage::Response, gradients);
    }

    pub(super) fn advance_rows(&mut self) {
        self.run_responses(0..self.gradients());
        self.run_stage(Stage::History, 0..self.gradients());
    }

    pub(super) fn check_row(&self, register: Register, gradients: &Range<usize>) -> Result<()> {
        let row = &self.rows.row(register)[gradients.clone()];
        if !is_finite(row) {
            let i = gradients.start + row.iter().take_while(|value| value.is_finite()).count();
            fail!(
                InvalidValue,
                "the derivative of gradient {i} is not finite; check its seeds and earlier du for overflow, and a law of your own for a step with no derivative"
            );
        }
        Ok(())
    }

    /// Computes the conditional derivatives, which [`Self::conditional_row`] then gives.
    pub(crate) fn condition(&mut self, gradients: &Range<usize>) -> Result<()> {
        self.linearise_for(gradients)?;
        self.run_conditional(gradients)
    }

    fn linearise_for(&mut self, gradients: &Range<usize>) -> Result<()> {
        self.lanes.check(gradients)?;
        self.linearise()
    }

    fn run_conditional(&mut self, gradients: &Range<usize>) -> Result<()> {
        self.run_stage(Stage::Conditional, gradients.clone());
        self.layout.force().try_for_each(|register| self.check_row(register, gradients))
    }

    /// The same for [`Self::add_conditional_row`] alone. Until history or load has a derivative, only the gradients
    /// with seeds have a conditional one. Where those are few they are packed into the first lanes.
    pub(crate) fn condition_packed(&mut self, gradients: &Range<usize>) -> Result<()> {
        self.linearise_for(gradients)?;
        let (layout, step) = (self.layout, &self.linearisation);
        if gradients.len() == self.gradients()
            && !(step.any_live(layout.load()) || step.any_live(layout.history()))
            && let Some((seeds, lanes)) = self.lanes.start_packed()
        {
            self.rows.run(step.program(Stage::Conditional), seeds, 0..lanes);
            if layout.force().all(|register| check::all_finite(&self.rows.row(register)[..lanes])) {
                return Ok(());
            }
        }
        self.run_conditional(gradients)
    }

    /// Adds `scale` times the conditional derivative of one force to every `stride`th entry of `sum`.
    #[inline]
    pub(crate) fn add_conditional_row(
        &self,
        force: usize,
        gradients: Range<usize>,
        scale: f64,
        sum: &mut [f64],
        stride: usize,
    ) {
        let row = self.conditional_row(force);
        match self.lanes.packed() {
            Some(packed) => {
                let wanted = packed.iter().zip(row).filter(|(gradient, _)| gradients.contains(gradient));
                wanted.for_each(|(gradient, slope)| {
                    sum[(gradient - gradients.start) * stride] += scale * slope
                });
            }
            None if stride == 1 => add_scaled(sum, scale, &row[gradients]),
            None => sum
                .iter_mut()
                .step_by(stride)
                .zip(&row[gradients])
                .for_each(|(sum, slope)| *sum += scale * slope),
        }
    }

    /// Whether the step, once it has been conditioned, needs the derivative of the deformation.
    pub(crate) fn reads_deformation(&self) -> bool {
        let later = [Stage::Deformation, Stage::Response, Stage::History];
        later.into_iter().any(|stage| !self.linearisation.program(stage).is_empty())
    }

    /// The conditional derivative of one force, for all gradients.
    pub(crate) fn conditional_row(&self, force: usize) -> &[f64] {
        self.rows.row(self.layout.force().start + force)
    }

    /// Refuses gradients that the part does not have.
    pub(crate) fn check_gradients(&self, gradients: &Range<usize>) -> Result<()> {
        self.lanes.check_range(gradients)
    }

    /// Refuses an array that does not hold `rows` numbers for each gradient.
    pub(super) fn check_block(
        &self,
        name: &str,
        length: usize,
        rows: usize,
        gradients: &Range<usize>,
    ) -> Result<()> {
        self.lanes.check_range(gradients)?;
        check::length(name, length, rows * gradients.len())
    }

    /// The derivative of the trial force with the deformation held fixed: a column for each gradient.
    pub fn conditional(&mut self, gradients: Range<usize>, dforce: &mut [f64]) -> Result<()> {
        self.check_block("dforce", dforce.len(), self.size(), &gradients)?;
        self.condition(&gradients)?;
        for i in 0..self.size() {
            let row = &self.conditional_row(i)[gradients.clone()];
            dforce.iter_mut().skip(i).step_by(self.size()).zip(row).for_each(|(out, value)| *out = *value);
        }
        Ok(())
    }

    /// Takes the derivative of the trial deformation, a column for each gradient, and can give that of the force.
    pub fn unconditional(
        &mut self,
        gradients: Range<usize>,
        du: &[f64],
        dforce: Option<&mut [f64]>,
    ) -> Result<()> {
        let n = self.size();
        self.check_block("du", du.len(), n, &gradients)?;
        check::finite("du", du)?;
        if let Some(dforce) = dforce {
            self.check_block("dforce", dforce.len(), n, &gradients)?;
            self.condition(&gradients)?;
            let total = |k: usize| {
                let (column, tangent) =
                    (&du[k - k % n..][..n], self.trial.tangent[k % n..].iter().step_by(n));
                self.conditional_row(k % n)[gradients.start + k / n]
                    + tangent.zip(column).map(|(k, du)| k * du).sum::<f64>()
            };
            if !(0..du.len()).all(|k| total(k).is_finite()) {
                fail!(InvalidValue, "the derivative of the force overflows; check du");
            }
            dforce.iter_mut().enumerate().for_each(|(k, out)| *out = total(k));
        }
        self.give(gradients, |i, row| {
            row.iter_mut().zip(du.iter().skip(i).step_by(n)).for_each(|(to, from)| *to = *from)
        })
    }

    /// Takes the derivative of the deformation: `fill` writes that of one deformation for these gradients.
    pub(crate) fn give(
        &mut self,
        gradients: Range<usize>,
        mut fill: impl FnMut(usize, &mut [f64]),
    ) -> Result<()> {
        self.lanes.check(&gradients)?;
        if gradients.is_empty() {
            return Ok(());
        }
        self.settle()?;
        self.layout.deformation().for_each(|i| fill(i, &mut self.rows.row_mut(i)[gradients.clone()]));
        self.lanes.give(gradients);
        self.pending = true;
        Ok(())
    }
}
