//! Viscous damping: C = `rayleigh_mass` M + `rayleigh_stiffness` K₀ + the dashpots' D.

use super::matrices::{ConstantMatrix, Factor, Matrices};
use super::seeds::Seeds;
use crate::base::Field;
use crate::mechanics::model::definition::{Bound, Stage};

/// The parameters that a dynamic stage has for its damping.
pub const RAYLEIGH_MASS: Field = Field::number("rayleigh_mass", 0.0);
pub const RAYLEIGH_STIFFNESS: Field = Field::number("rayleigh_stiffness", 0.0);
pub const RAYLEIGH_BOUNDS: [Bound; 2] =
    [Bound::NotNegative(RAYLEIGH_MASS.name), Bound::NotNegative(RAYLEIGH_STIFFNESS.name)];

/// The damping of one stage.
#[derive(Clone, Copy)]
pub struct Damping {
    by_mass: Factor,
    by_stiffness: Factor,
}

impl Damping {
    pub const DASHPOTS_ALONE: Self = Self { by_mass: Factor::ZERO, by_stiffness: Factor::ZERO };

    /// A factor that the stage's kind does not have is zero.
    pub fn new(stage: &Stage, numbers: &[f64]) -> Self {
        let factor = |field: Field| {
            stage
                .slot(field.name)
                .map_or(Factor::ZERO, |slot| Factor { value: numbers[slot], slot: Some(slot) })
        };
        Self { by_mass: factor(RAYLEIGH_MASS), by_stiffness: factor(RAYLEIGH_STIFFNESS) }
    }

    /// Whether the response or its derivatives depend on K₀.
    pub fn needs_initial_stiffness(&self, seeds: &Seeds) -> bool {
        self.by_stiffness.value != 0.0 || self.by_stiffness.slot.is_some_and(|slot| seeds.moves(slot))
    }

    /// The terms of C. The residual, its derivatives and the tangent are all made from this list.
    #[inline(always)]
    pub fn terms<'a>(&self, matrices: &'a Matrices) -> [(Factor, &'a ConstantMatrix); 3] {
        [
            (self.by_mass, &matrices.mass),
            (self.by_stiffness, &matrices.initial_stiffness),
            (Factor::ONE, &matrices.dashpots),
        ]
    }
}
