//! The structure's tangent, and the linear solves of a step.
//!
//! Under displacement control the time t is one more unknown, and the controlled displacement q is given.
//! A spring κ at q makes the matrix regular at limit points and on plateaus. Its force κ δq is known, so it
//! goes on the right-hand side too and changes no answer.

use super::balance::Tangents;
use super::layout::Share;
use super::{Engine, Plan};
use crate::base::error::fail;
use crate::base::{Error, ErrorKind, Result};
use crate::mechanics::model::linear::{Pattern, Solver};

/// κ over the equation's elastic stiffness: no round number, so that no softening slope cancels it.
const SPRING: f64 = std::f64::consts::E;

/// Past this condition, rounding in the elements' tangents could change a solution by more than about 1e-5.
/// Newton's iteration mends that in a response, but nothing does in a derivative or a mode.
const WORST_CONDITION: f64 = 1e11;

pub(super) struct Tangent {
    pub solver: Solver,
    /// The sum of the elements' tangents, at the trial and in the virgin state.
    pub elements: Vec<f64>,
    pub elastic: Vec<f64>,
    /// What the stage adds: inertia, damping or the spring.
    added: Vec<f64>,
    total: Vec<f64>,
    /// For each equation, one over the root of its elastic stiffness with inertia and damping.
    pub units: Vec<f64>,
    /// The root of the same without them.
    pub roots: Vec<f64>,
    /// Under displacement control: how the equations move with time when the spring holds them.
    pub by_time: Vec<f64>,
}

impl Tangent {
    pub fn new(pattern: Pattern) -> Result<Self> {
        let [elements, elastic, added, total] = std::array::from_fn(|_| vec![0.0; pattern.len()]);
        let [units, roots, by_time] = std::array::from_fn(|_| vec![0.0; pattern.size()]);
        Ok(Self { solver: Solver::new(pattern)?, elements, elastic, added, total, units, roots, by_time })
    }

    /// Adds an element's tangent.
    #[inline]
    pub fn add(&mut self, shares: &[Share], tangent: &[f64]) {
        let sums = &mut self.elements[..];
        for share in shares {
            sums[share.position as usize] += share.factor * tangent[share.entry as usize];
        }
    }

    /// Factorises a mix that is `elastic` parts elastic and the rest the trial's. Tells whether it is regular.
    #[inline]
    pub fn factorise(&mut self, elastic: f64) -> Result<bool> {
        let parts = self.elements.iter().zip(&self.elastic).zip(&self.added);
        for (total, ((trial, virgin), added)) in self.total.iter_mut().zip(parts) {
            *total = (1.0 - elastic) * trial + elastic * virgin + added;
        }
        self.solver.factorise(&self.total, &self.units)
    }

    /// The trial's sum and the matrix that was last factorised, with which the next step starts.
    pub fn matrices(&self) -> [Vec<f64>; 2] {
        [self.elements.clone(), self.total.clone()]
    }

    pub fn restore(&mut self, [elements, total]: &[Vec<f64>; 2]) -> Result<()> {
        self.elements.copy_from_slice(elements);
        self.total.copy_from_slice(total);
        self.solver.factorise(&self.total, &self.units).map(drop)
    }

    /// The stiffness of the spring at a controlled equation.
    pub fn spring(&self, control: usize) -> f64 {
        SPRING / self.units[control].powi(2)
    }
}

impl Engine {
    /// Makes what a stage adds to the elements' tangent, and the equations' units.
    pub(super) fn enter_stage(&mut self, plan: Option<&Plan>) -> Result<()> {
        let Tangent { solver: Solver { pattern, .. }, elastic, added, units, roots, .. } = &mut self.tangent;
        added.fill(0.0);
        if let Some(dynamics) = plan.and_then(|plan| plan.dynamics) {
            let [by_mass, by_stiffness] = dynamics.factors();
            self.layout.reduce(pattern, &self.mass, by_mass, added);
            self.layout.reduce(pattern, &self.stiffness, by_stiffness, added);
            self.layout.reduce(pattern, &self.viscosity, dynamics.rule.factors()[0], added);
        }
        for (equation, &k) in pattern.diagonal.iter().enumerate() {
            roots[equation] = elastic[k].abs().sqrt();
            units[equation] = (elastic[k].abs() + added[k].abs()).sqrt().recip();
            if !units[equation].is_normal() {
                fail!(
                    Singular,
                    "{} has no stiffness, or one that overflows; fix the DOF or attach an element to it",
                    self.definition.place(self.layout.free[equation])
                );
            }
        }
        if let Some(control) = plan.and_then(|plan| plan.control) {
            let diagonal = pattern.diagonal[control];
            self.tangent.added[diagonal] = self.tangent.spring(control);
        }
        Ok(())
    }

    /// The error for the matrix that has just been found singular.
    #[cold]
    pub(super) fn singular(&mut self, what: &str, cure: &str) -> Error {
        match self.tangent.solver.loosest(&self.tangent.units) {
            Ok(equation) => {
                let place = self.definition.place(self.layout.free[equation]);
                Error::new(ErrorKind::Singular, format!("{what}: nothing holds {place}; {cure}"))
            }
            Err(error) => error,
        }
    }

    /// Factorises the elastic matrix, which a sound structure has regular.
    pub(super) fn factorise_elastic(&mut self) -> Result<()> {
        if !self.tangent.factorise(1.0)? {
            return Err(self.singular("the structure is a mechanism", "add a support or an element"));
        }
        Ok(())
    }

    /// Factorises the tangent of a converged step, which derivatives need as it is.
    #[inline]
    pub(super) fn factorise_converged(&mut self) -> Result<()> {
        if !self.tangent.factorise(0.0)? {
            let what = "the converged tangent is singular, so the response has no derivative";
            return Err(self.singular(what, "give the laws some hardening"));
        }
        self.check_condition("derivatives")
    }

    /// Refuses a factorised matrix with which one solve would not give these `answers` accurately.
    #[inline]
    pub(super) fn check_condition(&mut self, answers: &str) -> Result<()> {
        let (condition, equation) = self.tangent.solver.condition(&self.tangent.units);
        if condition.is_nan() || condition > WORST_CONDITION {
            fail!(
                Singular,
                "rounding would spoil the {answers}: the stiffness has a condition of about {condition:.0e}, and is softest at {}; use fewer elements to a member, or a constraint for a very stiff link",
                self.definition.place(self.layout.free[equation])
            );
        }
        Ok(())
    }

    /// Solves for how the equations move with time, and refuses loads that leave the controlled one at rest.
    pub(super) fn solve_by_time(&mut self, control: usize, tangents: Tangents) -> Result<()> {
        self.find_residual_by_time(tangents)?;
        let Tangent { solver, by_time, units, .. } = &mut self.tangent;
        by_time
            .iter_mut()
            .zip(&self.layout.free)
            .for_each(|(entry, &dof)| *entry = -self.balance.by_time[dof]);
        solver.solve(by_time, 1);
        let size = |equation: usize| (by_time[equation] / units[equation]).abs();
        if (0..units.len()).any(|equation| size(control) <= 1e-14 * size(equation)) {
            fail!(
                Singular,
                "no load that changes with time moves {} at t = {}; give displacement control a linear series that does",
                self.definition.place(self.layout.free[control]),
                self.now.time
            );
        }
        Ok(())
    }
}
