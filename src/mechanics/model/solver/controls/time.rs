//! Load control, and any dynamic stage: t = t_old + dt.

use crate::mechanics::model::definition::Slot;
use crate::mechanics::model::solver::registers::TIME;
use crate::mechanics::model::solver::sweep::Sweep;

#[derive(Clone, Copy)]
pub struct TimeControl {
    /// The slot of dt.
    pub increment: Slot,
}

impl TimeControl {
    #[inline(always)]
    pub fn prescribe<S: Sweep>(&self, sweep: &mut S) {
        sweep.add_slope(TIME, 1.0, self.increment);
    }
}
