//! A stage at the present values of its parameters.

use super::controls::{Control, DisplacementControl, TimeControl};
use super::damping::Damping;
use super::integrators::Recurrence;
use super::matrices::Factor;
use super::registers::Vector;
use super::stages::integrator_of;
use super::structure::Structure;
use super::sweep::Sweep;
use super::tangent::Tangent;
use crate::base::Result;
use crate::mechanics::model::definition::Stage;

/// What a dynamic stage has beyond a static one.
pub struct Dynamics {
    pub recurrence: Recurrence,
    pub damping: Damping,
}

impl Dynamics {
    /// Adds M a + C v to a residual.
    #[inline(always)]
    pub fn add_to<S: Sweep>(&self, sweep: &mut S, residual: Vector, structure: &Structure) -> Result<()> {
        let (r, matrices) = (&structure.registers, &structure.matrices);
        matrices.mass.add_product(sweep, residual, Factor::ONE, r.acceleration)?;
        for (factor, matrix) in self.damping.terms(matrices) {
            matrix.add_product(sweep, residual, factor, r.velocity)?;
        }
        Ok(())
    }
}

pub struct Plan {
    pub stage: Stage,
    /// The step of time, or of the controlled displacement.
    pub increment: f64,
    pub control: Control,
    pub dynamics: Option<Dynamics>,
}

impl Plan {
    /// The plan of stage number `stage`.
    pub fn new(structure: &Structure, stage: usize) -> Result<Self> {
        let (stage, numbers) = (structure.definition.stages[stage], &structure.numbers);
        let control = match stage.controlled {
            Some(dof) => Control::Displacement(DisplacementControl::new(structure, stage.first, dof)?),
            None => Control::Time(TimeControl { increment: stage.first }),
        };
        let dynamics = match integrator_of(stage.kind.name) {
            Some(integrator) => Some(Dynamics {
                recurrence: Recurrence::new(integrator, &stage, numbers, &structure.seeds)?,
                damping: Damping::new(&stage, numbers),
            }),
            None => None,
        };
        Ok(Self { stage, increment: numbers[stage.first], control, dynamics })
    }

    /// Tells the tangent what this stage adds to the elements' stiffness.
    pub fn enter(&self, structure: &Structure, tangent: &mut Tangent) -> Result<()> {
        let mut terms = Vec::new();
        if let Some(Dynamics { recurrence, damping }) = &self.dynamics {
            let [by_velocity, by_acceleration] = recurrence.tangent_factors();
            terms.push((by_acceleration, &structure.matrices.mass));
            terms.extend(
                damping
                    .terms(&structure.matrices)
                    .map(|(factor, matrix)| (by_velocity * factor.value, matrix)),
            );
        }
        tangent.set_constant_terms(structure, &terms, self.control.equation())
    }
}
