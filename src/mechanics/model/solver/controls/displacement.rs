//! Displacement control: q = q_old + du at one DOF, and the time is whatever brings the loads to balance there.
//!
//! A spring κ at q makes the tangent regular at limit points and on plateaus. Its force κ δq is known, so it
//! goes on the right-hand side too, and changes no answer.

use crate::base::Result;
use crate::base::error::fail;
use crate::mechanics::model::definition::Slot;
use crate::mechanics::model::solver::registers::{Registers, TIME, Vector};
use crate::mechanics::model::solver::structure::Structure;
use crate::mechanics::model::solver::sweep::{Sweep, in_order};
use crate::mechanics::model::solver::tangent::Tangent;

#[derive(Clone, Copy)]
pub struct DisplacementControl {
    /// The slot of du.
    increment: Slot,
    dof: usize,
    pub equation: usize,
}

impl DisplacementControl {
    pub fn new(structure: &Structure, increment: Slot, dof: usize) -> Result<Self> {
        let Some(equation) = structure.numbering.free.iter().position(|&free| free == dof) else {
            fail!(
                InvalidValue,
                "displacement control at {}, which is fixed or follows a master; control a free DOF",
                structure.definition.place(dof)
            );
        };
        Ok(Self { increment, dof, equation })
    }

    #[inline(never)]
    pub fn prescribe<S: Sweep>(&self, sweep: &mut S, r: &Registers) {
        in_order![
            S,
            sweep.set(r.target, 1.0, r.displacement.at(self.dof)),
            sweep.add_slope(r.target, 1.0, self.increment),
            sweep.clear(Vector::single(TIME)),
        ];
    }

    /// Solves at a fixed time, and then changes the time until the controlled displacement meets its target.
    #[inline(never)]
    pub fn solve<S: Sweep>(&self, sweep: &mut S, r: &Registers, tangent: &mut Tangent) {
        let (controlled, rate) = (r.equations.at(self.equation), tangent.load_path[self.equation]);
        in_order![
            S,
            sweep.add(controlled, tangent.spring(self.equation), r.target),
            sweep.solve(&mut tangent.solver, r.equations),
            sweep.set(r.time_change, rate.recip(), r.target),
            sweep.add(r.time_change, -rate.recip(), controlled),
            for (equation, &rate) in r.equations.range().zip(&tangent.load_path) {
                sweep.add(equation, rate, r.time_change);
            },
            sweep.set(controlled, 1.0, r.target),
        ];
    }
}
