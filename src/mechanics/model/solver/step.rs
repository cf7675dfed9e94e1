//! The linear map of one converged step: from the old state and the model's numbers to the new state.
//!
//! DDM runs it forwards, and the adjoint backwards. Neither has any other knowledge of the step.

use super::plan::{Dynamics, Plan};
use super::registers::{TIME, Vector};
use super::structure::Structure;
use super::sweep::{Derivative, Sweep, in_order};
use super::tangent::Tangent;
use crate::base::Result;
use crate::mechanics::model::definition::Amplitude;

/// Completes a residual that holds the elements' forces. Without `dynamics` it leaves out inertia and damping.
#[inline(always)]
pub fn complete_residual<S: Sweep>(
    sweep: &mut S,
    residual: Vector,
    structure: &Structure,
    dynamics: Option<&Dynamics>,
) -> Result<()> {
    let Structure { registers, numbers, loads, matrices, numbering, .. } = structure;
    in_order![
        S,
        loads.add_to(sweep, residual, registers, numbers, &matrices.mass)?,
        if let Some(dynamics) = dynamics {
            dynamics.add_to(sweep, residual, structure)?;
        },
        numbering.transfer_to_masters(sweep, residual, numbers),
    ];
    Ok(())
}

/// Solves the linearised equations for the displacements that cancel the residual, and meet the control.
#[inline(always)]
pub fn solve<S: Sweep>(sweep: &mut S, structure: &Structure, plan: &Plan, tangent: &mut Tangent) {
    let r = &structure.registers;
    in_order![
        S,
        for (equation, &dof) in r.equations.range().zip(&structure.numbering.free) {
            sweep.set(equation, -1.0, r.residual.at(dof));
        },
        plan.control.solve(sweep, r, tangent),
    ];
}

/// A converged step whose tangent has been factorised.
pub struct Step<'a> {
    pub structure: &'a Structure,
    pub plan: &'a Plan,
    /// The state before the step.
    pub old: &'a [f64],
    pub amplitudes: &'a [Amplitude],
}

impl Step<'_> {
    #[inline]
    pub fn linearise<S: Derivative>(&self, sweep: &mut S, tangent: &mut Tangent) -> Result<()> {
        let Self { structure, plan, old, amplitudes } = *self;
        let Structure { registers: r, numbers, loads, .. } = structure;
        let time_is_unknown = plan.control.equation().is_some();
        in_order![
            S,
            plan.control.prescribe(sweep, r),
            if let Some(dynamics) = &plan.dynamics {
                dynamics.recurrence.predict(sweep, r, old);
            },
            loads.linearise(sweep, r, numbers, amplitudes),
            self.conditional_residual(sweep)?,
            solve(sweep, structure, plan, tangent),
            if time_is_unknown {
                in_order![
                    S,
                    sweep.add(TIME, 1.0, r.time_change),
                    loads.linearise(sweep, r, numbers, amplitudes)
                ];
            },
            self.update_motion(sweep),
            self.reactions(sweep)?,
            sweep.update_elements(time_is_unknown && loads.distributed_loads_vary(amplitudes))?,
        ];
        Ok(())
    }

    /// The residual while the displacements of the free DOFs are held fixed.
    #[inline(always)]
    fn conditional_residual<S: Derivative>(&self, sweep: &mut S) -> Result<()> {
        let (structure, dynamics) = (self.structure, self.plan.dynamics.as_ref());
        let (r, arms_move) = (&structure.registers, structure.seeds.moves_lever_arms);
        // A follower moves all the same where its lever arm does.
        in_order![
            S,
            if arms_move {
                in_order![S, sweep.clear(r.displacement), self.follow_masters(sweep)];
            },
            sweep.set_element_forces(r.residual, true)?,
            if arms_move {
                self.add_constrained_tangents(sweep, r.residual)?;
            },
            complete_residual(sweep, r.residual, structure, dynamics)?,
            if let Some(dynamics) = dynamics.filter(|_| arms_move) {
                dynamics.recurrence.correct(sweep, r, -1.0);
            },
        ];
        Ok(())
    }

    /// The new displacements, velocities and accelerations, from the solution of the equations.
    #[inline(always)]
    fn update_motion<S: Derivative>(&self, sweep: &mut S) {
        let Structure { registers: r, numbering, .. } = self.structure;
        in_order![
            S,
            for (equation, &dof) in r.equations.range().zip(&numbering.free) {
                sweep.set(r.displacement.at(dof), 1.0, equation);
            },
            for tie in &numbering.ties {
                sweep.clear(Vector::single(r.displacement.at(tie.follower)));
            },
            self.follow_masters(sweep),
        ];
    }

    /// Takes the displacements of the masters on to their followers, and those of all DOFs on to the rates.
    #[inline(always)]
    fn follow_masters<S: Derivative>(&self, sweep: &mut S) {
        let Structure { registers: r, numbering, numbers, .. } = self.structure;
        in_order![
            S,
            numbering.follow_masters(sweep, r.displacement, numbers),
            if let Some(dynamics) = &self.plan.dynamics {
                dynamics.recurrence.correct(sweep, r, 1.0);
            },
        ];
    }

    /// The residuals once more, now with the new motion, where a response reads them at a support.
    #[inline(always)]
    fn reactions<S: Derivative>(&self, sweep: &mut S) -> Result<()> {
        let structure = self.structure;
        for (residual, dynamics) in structure.reaction_vectors(self.plan.dynamics.as_ref()) {
            if sweep.wants(residual) {
                self.reaction(sweep, residual, dynamics)?;
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn reaction<S: Derivative>(
        &self,
        sweep: &mut S,
        residual: Vector,
        dynamics: Option<&Dynamics>,
    ) -> Result<()> {
        in_order![
            S,
            sweep.set_element_forces(residual, false)?,
            self.add_constrained_tangents(sweep, residual)?,
            complete_residual(sweep, residual, self.structure, dynamics)?,
        ];
        Ok(())
    }

    /// Adds the tangent times the displacements, for the elements that touch a support or a follower. That is all of
    /// the product at a support, and all of it anywhere as long as only followers move.
    fn add_constrained_tangents<S: Derivative>(&self, sweep: &mut S, residual: Vector) -> Result<()> {
        let Structure { registers, numbering, .. } = self.structure;
        let mut elements = numbering.constrained_elements.iter();
        elements.try_for_each(|&element| sweep.add_element_tangent(residual, element, registers.displacement))
    }
}
