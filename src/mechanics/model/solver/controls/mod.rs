//! What a step prescribes: the time, or the displacement of one DOF. Each control is one more equation beside
//! equilibrium, and the time is one more unknown.

mod displacement;
mod time;

pub use displacement::DisplacementControl;
pub use time::TimeControl;

use super::registers::Registers;
use super::sweep::Sweep;
use super::tangent::Tangent;

#[derive(Clone, Copy)]
pub enum Control {
    Time(TimeControl),
    Displacement(DisplacementControl),
}

impl Control {
    /// Moves what the control prescribes on from its old value to its new one.
    #[inline(always)]
    pub fn prescribe<S: Sweep>(&self, sweep: &mut S, r: &Registers) {
        match self {
            Self::Time(control) => control.prescribe(sweep),
            Self::Displacement(control) => control.prescribe(sweep, r),
        }
    }

    /// Turns the unbalanced forces in [`Registers::equations`] into the displacements that balance them.
    #[inline(always)]
    pub fn solve<S: Sweep>(&self, sweep: &mut S, r: &Registers, tangent: &mut Tangent) {
        match self {
            Self::Time(_) => sweep.solve(&mut tangent.solver, r.equations),
            Self::Displacement(control) => control.solve(sweep, r, tangent),
        }
    }

    /// The equation whose displacement is prescribed. Where there is one, the time is found by the solve.
    #[inline(always)]
    pub fn equation(&self) -> Option<usize> {
        match self {
            Self::Time(_) => None,
            Self::Displacement(control) => Some(control.equation),
        }
    }
}
