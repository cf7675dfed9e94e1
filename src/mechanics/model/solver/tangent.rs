//! The structure's tangent, and its factorisation.

use super::matrices::ConstantMatrix;
use super::numbering::Contribution;
use super::structure::Structure;
use crate::base::error::fail;
use crate::base::{Error, ErrorKind, Result};
use crate::mechanics::model::linear::{LinearSolver, Pattern};

/// The spring at a controlled equation, over that equation's elastic stiffness. It is no round number, so that no
/// softening slope cancels it.
const SPRING: f64 = std::f64::consts::E;

/// The share of the elastic matrix that makes a singular tangent fit to iterate with.
const STIFFENING: f64 = 1e-6;

/// Past this condition, rounding in the elements' tangents could change a solution by more than about 1e-5.
/// Newton's iteration mends that in a response, but nothing does in a derivative or a mode.
const WORST_CONDITION: f64 = 1e11;

pub struct Tangent {
    pub solver: LinearSolver,
    /// The sum of the elements' tangents, at the trial and in the virgin state.
    pub elements: Vec<f64>,
    pub elastic: Vec<f64>,
    /// What the stage adds: inertia, damping or the spring.
    constant: Vec<f64>,
    /// The matrix that was last factorised.
    total: Vec<f64>,
    /// For each equation 1 / √k, where k is its elastic stiffness with inertia and damping. A force times this, and
    /// a displacement over it, have the same unit, whether the DOF is a translation or a rotation.
    pub units: Vec<f64>,
    /// For each equation √k, where k is its elastic stiffness alone.
    pub stiffness_roots: Vec<f64>,
    /// Under displacement control, how far each equation moves in a unit of time while the spring holds them.
    pub load_path: Vec<f64>,
}

/// What a checkpoint keeps of the tangent, as the next step starts with it.
pub struct SavedTangent {
    elements: Vec<f64>,
    total: Vec<f64>,
}

impl Tangent {
    pub fn new(pattern: Pattern) -> Result<Self> {
        Ok(Self {
            elements: pattern.zero_matrix()?,
            elastic: pattern.zero_matrix()?,
            constant: pattern.zero_matrix()?,
            total: pattern.zero_matrix()?,
            units: pattern.zero_vector()?,
            stiffness_roots: pattern.zero_vector()?,
            load_path: pattern.zero_vector()?,
            solver: LinearSolver::new(pattern)?,
        })
    }

    /// Adds an element's tangent.
    #[inline]
    pub fn add(&mut self, contributions: &[Contribution], tangent: &[f64]) {
        let sums = &mut self.elements[..];
        for contribution in contributions {
            sums[contribution.position as usize] +=
                contribution.factor * tangent[contribution.entry as usize];
        }
    }

    /// Sets what is added to the elements' tangent: these matrices times their factors, and the spring at a
    /// `controlled` equation. The equations' units follow from it.
    pub fn set_constant_terms(
        &mut self,
        structure: &Structure,
        terms: &[(f64, &ConstantMatrix)],
        controlled: Option<usize>,
    ) -> Result<()> {
        let Self { solver: LinearSolver { pattern, .. }, elastic, constant, units, stiffness_roots, .. } =
            self;
        constant.fill(0.0);
        for &(factor, matrix) in terms.iter().filter(|term| term.0 != 0.0) {
            structure.numbering.reduce(pattern, &matrix.entries, factor, constant);
        }
        for (equation, &k) in pattern.diagonal.iter().enumerate() {
            stiffness_roots[equation] = elastic[k].abs().sqrt();
            units[equation] = (elastic[k].abs() + constant[k].abs()).sqrt().recip();
            if !units[equation].is_normal() {
                fail!(
                    Singular,
                    "{} has no stiffness, or one that overflows; fix the DOF or attach an element to it",
                    structure.place(equation)
                );
            }
        }
        if let Some(equation) = controlled {
            self.constant[self.solver.pattern.diagonal[equation]] = self.spring(equation);
        }
        Ok(())
    }

    /// The stiffness of the spring at a controlled equation.
    #[inline]
    pub fn spring(&self, equation: usize) -> f64 {
        SPRING / self.units[equation].powi(2)
    }

    /// Factorises a mix that is `elastic` parts elastic and the rest the trial's. Tells whether it is regular.
    #[inline]
    fn factorise(&mut self, elastic: f64) -> Result<bool> {
        let parts = self.elements.iter().zip(&self.elastic).zip(&self.constant);
        for (total, ((trial, virgin), constant)) in self.total.iter_mut().zip(parts) {
            *total = (1.0 - elastic) * trial + elastic * virgin + constant;
        }
        self.solver.factorise(&self.total, &self.units)
    }

    /// Factorises the elastic matrix, which a sound structure has regular.
    pub fn factorise_elastic(&mut self, structure: &Structure) -> Result<()> {
        if !self.factorise(1.0)? {
            return Err(self.singular(
                structure,
                "the structure is a mechanism",
                "add a support or an element",
            ));
        }
        Ok(())
    }

    /// Factorises the trial's tangent for an iteration, or a stiffer matrix where that is singular.
    #[inline]
    pub fn factorise_trial(&mut self, structure: &Structure) -> Result<()> {
        if !self.factorise(0.0)? && !self.factorise(STIFFENING)? {
            self.factorise_elastic(structure)?;
        }
        Ok(())
    }

    /// Factorises the tangent of a converged step, which derivatives need as it is.
    #[inline]
    pub fn factorise_converged(&mut self, structure: &Structure) -> Result<()> {
        if !self.factorise(0.0)? {
            let cause = "the converged tangent is singular, so the response has no derivative";
            return Err(self.singular(structure, cause, "give the laws some hardening"));
        }
        self.check_condition(structure, "derivatives")
    }

    /// The error for the matrix that has just been found singular.
    #[cold]
    fn singular(&mut self, structure: &Structure, cause: &str, cure: &str) -> Error {
        match self.solver.loosest(&self.units) {
            Ok(equation) => {
                let place = structure.place(equation);
                Error::new(ErrorKind::Singular, format!("{cause}: nothing holds {place}; {cure}"))
            }
            Err(error) => error,
        }
    }

    /// Refuses a factorised matrix with which one solve would not give these `answers` accurately.
    #[inline]
    pub fn check_condition(&mut self, structure: &Structure, answers: &str) -> Result<()> {
        let (condition, equation) = self.solver.condition(&self.units);
        if condition.is_nan() || condition > WORST_CONDITION {
            fail!(
                Singular,
                "rounding would spoil the {answers}: the stiffness has a condition of about {condition:.0e}, and is softest at {}; use fewer elements to a member, or a constraint for a very stiff link",
                structure.place(equation)
            );
        }
        Ok(())
    }

    pub fn save(&self) -> SavedTangent {
        SavedTangent { elements: self.elements.clone(), total: self.total.clone() }
    }

    pub fn restore(&mut self, saved: &SavedTangent) -> Result<()> {
        self.elements.copy_from_slice(&saved.elements);
        self.total.copy_from_slice(&saved.total);
        self.solver.factorise(&self.total, &self.units).map(drop)
    }
}
