//! Newton's iteration for one step, with a line search.
//!
//! Displacements are multiplied by √k and forces are divided by it, where k is the elastic stiffness of their
//! equation. These scaled values all have one unit, so one tolerance serves any system of units, and translations
//! as well as rotations.

use super::plan::Plan;
use super::registers::TIME;
use super::step;
use super::structure::Structure;
use super::sweep::Values;
use super::trial::Trial;
use crate::base::error::fail;
use crate::base::simd::is_finite;
use crate::base::{Error, ErrorKind, Result, interrupt, vector};
use crate::mechanics::part::Part;

/// A line search ends where the slope has fallen to this share of its first value.
const FLATTER: f64 = 0.5;
const MOST_CUTS: usize = 40;
/// The most cuts for an element that finds no state.
const MOST_RETREATS: usize = 8;
/// Whatever the displacements, the residual must fall below this share of the loads.
const LOOSEST_BALANCE: f64 = 1e-6;

/// The ways to iterate, in the order in which a step tries them.
#[derive(Clone, Copy, PartialEq)]
enum Tactic {
    /// Starts with the last step's matrix, unless the load turns back.
    Onward,
    /// Starts with the elastic matrix.
    ElasticFirst,
    /// Takes the tangent only now and then.
    MostlyElastic,
}

/// Of so many iterations of [`Tactic::MostlyElastic`], the last three take the tangent.
const ROUND: usize = 20;

/// What the iteration keeps from one step to the next, and its work space.
#[derive(Clone)]
pub struct Newton {
    /// The step's increment of the equations' displacements, and of those of all DOFs.
    increment: Vec<f64>,
    expanded: Vec<f64>,
    /// The increment before the present correction, and that of the last step.
    base: Vec<f64>,
    last: Vec<f64>,
    /// The largest scaled displacement of the steps so far, and the sum of their first scaled residuals.
    largest_displacement: f64,
    applied_loads: f64,
    /// The number of corrections in this run.
    pub corrections: usize,
}

impl Newton {
    pub fn new(structure: &Structure) -> Self {
        let equations = || vec![0.0; structure.numbering.free.len()];
        Self {
            increment: equations(),
            expanded: vec![0.0; structure.definition.holds.len()],
            base: equations(),
            last: equations(),
            largest_displacement: 0.0,
            applied_loads: 0.0,
            corrections: 0,
        }
    }

    pub fn restart(&mut self) {
        self.last.fill(0.0);
        (self.largest_displacement, self.applied_loads, self.corrections) = (0.0, 0.0, 0);
    }

    /// Brings the trial into balance at `time` or, under displacement control, starting from it. `old` is the
    /// committed state. At the start of a stage the elastic matrix has been factorised.
    pub fn solve(
        &mut self,
        structure: &Structure,
        plan: &Plan,
        old: &[f64],
        trial: &mut Trial,
        time: f64,
        starts_stage: bool,
    ) -> Result<()> {
        let mut iteration = Iteration { newton: self, structure, plan, old, trial };
        let first = match iteration.run(time, Tactic::Onward, starts_stage) {
            Err(error) if !error.is_fatal() => error,
            outcome => return outcome,
        };
        for tactic in [Tactic::ElasticFirst, Tactic::MostlyElastic] {
            iteration.trial.elements.parts.iter_mut().for_each(Part::revert);
            match iteration.run(time, tactic, starts_stage) {
                Err(error) if !error.is_fatal() => {}
                outcome => return outcome,
            }
        }
        Err(first)
    }
}

/// The largest magnitude, or infinity where there is a NaN.
#[inline]
fn largest(values: impl Iterator<Item = f64>) -> f64 {
    vector::largest(values).min(f64::INFINITY)
}

/// The iteration of one step.
struct Iteration<'a> {
    newton: &'a mut Newton,
    structure: &'a Structure,
    plan: &'a Plan,
    old: &'a [f64],
    trial: &'a mut Trial,
}

impl Iteration<'_> {
    fn run(&mut self, time: f64, tactic: Tactic, starts_stage: bool) -> Result<()> {
        let (structure, plan) = (self.structure, self.plan);
        let (tolerance, onward) = (plan.stage.tolerance, tactic == Tactic::Onward);
        self.newton.increment.fill(0.0);
        // The committed forces serve for the first residual, unless the elements' own loads have changed.
        let mut tried = self.trial.set_time(structure, time) || !onward;
        self.move_to_increment(tried)?;
        let prescribed =
            plan.control.equation().map_or(0.0, |own| plan.increment / self.trial.tangent.units[own]);
        let first = self.imbalance().max(prescribed.abs());
        let balanced = LOOSEST_BALANCE.max(tolerance) * (self.newton.applied_loads + first);
        let (mut is_elastic, mut last_error, mut imbalance) = (starts_stage, f64::INFINITY, first);
        let most = plan.stage.max_iterations * if tactic == Tactic::MostlyElastic { 10 } else { 1 };
        for iteration in 0..=most {
            let size = (self.gap() == 0.0 && imbalance <= balanced).then(|| self.size(first));
            let size = size.filter(|size| imbalance <= 1e3 * tolerance * size);
            let near = size.is_some();
            if let Some(size) = size {
                if is_elastic || (iteration == 0 && !onward) {
                    self.trial.tangent.factorise_trial(structure)?;
                }
                self.find_correction()?;
                let error = largest(
                    self.correction().iter().zip(&self.trial.tangent.units).map(|(c, unit)| c / unit),
                );
                // In an ill-conditioned structure the corrections level off at the rounding error.
                let level = imbalance <= 10.0 * tolerance * size && error > 0.5 * last_error;
                if imbalance.max(error) <= tolerance * size || (level && error <= 1e4 * tolerance * size) {
                    if !tried {
                        self.move_to_increment(true)?;
                    }
                    let Newton { increment, last, largest_displacement, applied_loads, .. } = self.newton;
                    last.copy_from_slice(increment);
                    (*largest_displacement, *applied_loads) = (size, *applied_loads + first);
                    return Ok(());
                }
                last_error = error;
            }
            if iteration == most || !imbalance.is_finite() {
                break;
            }
            is_elastic = match tactic {
                Tactic::Onward => iteration == 0 && (starts_stage || self.turns_back()),
                Tactic::ElasticFirst => iteration == 0,
                Tactic::MostlyElastic => iteration % ROUND < ROUND - 3 && !near,
            };
            if is_elastic {
                self.trial.tangent.factorise_elastic(structure)?;
            } else if iteration > 0 {
                self.trial.tangent.factorise_trial(structure)?;
            }
            self.find_correction()?;
            // The step itself has just checked.
            if iteration > 0 {
                interrupt::check()?;
            }
            self.search_line(near)?;
            (tried, imbalance) = (true, self.imbalance());
        }
        Err(self.unbalanced(most))
    }

    /// How far the controlled displacement has still to go.
    #[inline]
    fn gap(&self) -> f64 {
        self.plan.control.equation().map_or(0.0, |own| self.plan.increment - self.newton.increment[own])
    }

    #[inline]
    fn correction(&self) -> &[f64] {
        self.structure.registers.equations.of(&self.trial.values)
    }

    /// The entry of each equation in the residual of a table.
    #[inline]
    fn residuals<'a>(&'a self, table: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        let residual = self.structure.registers.residual.of(table);
        self.structure.numbering.free.iter().map(|&dof| residual[dof])
    }

    /// The largest scaled residual.
    #[inline]
    fn imbalance(&self) -> f64 {
        largest(
            self.residuals(&self.trial.values)
                .zip(&self.trial.tangent.units)
                .map(|(force, unit)| force * unit),
        )
    }

    /// What errors are measured against: the largest scaled displacement, increment or first residual so far.
    #[inline]
    fn size(&self, first: f64) -> f64 {
        let (tangent, u) =
            (&self.trial.tangent, self.structure.registers.displacement.of(&self.trial.values));
        let total = self
            .structure
            .numbering
            .free
            .iter()
            .zip(&tangent.stiffness_roots)
            .map(|(&dof, root)| u[dof] * root);
        let step = self.newton.increment.iter().zip(&tangent.units).map(|(step, unit)| step / unit);
        largest(total).max(largest(step)).max(first).max(self.newton.largest_displacement)
    }

    /// The work of the residual in a table along a change of the equations' displacements.
    #[inline]
    fn work(&self, table: &[f64], along: &[f64]) -> f64 {
        self.residuals(table).zip(along).map(|(force, along)| force * along).sum()
    }

    /// Whether a static step unloads, in which case the last tangent is far too soft.
    fn turns_back(&self) -> bool {
        let under_load_control = self.plan.dynamics.is_none() && self.plan.control.equation().is_none();
        under_load_control && self.work(&self.trial.values, &self.newton.last) >= 0.0
    }

    /// Makes the trial's motion and residual from the increment, with the elements' new forces or their last.
    #[inline]
    fn move_to_increment(&mut self, try_elements: bool) -> Result<()> {
        let Self { newton: Newton { increment, expanded, .. }, structure, plan, old, trial } = self;
        let r = &structure.registers;
        structure.numbering.expand(&structure.numbers, increment, expanded);
        if let Some(dynamics) = &plan.dynamics {
            dynamics.recurrence.advance(r, old, expanded, &mut trial.values);
        } else {
            // A static stage leaves the rates as they are.
            let displacements =
                r.displacement.of_mut(&mut trial.values).iter_mut().zip(r.displacement.of(old));
            displacements.zip(&*expanded).for_each(|((u, old), increment)| *u = old + increment);
        }
        if try_elements {
            trial.try_elements(structure)?;
        }
        trial.find_residual(structure, r.residual, plan.dynamics.as_ref())
    }

    /// Solves for the correction with the present factor.
    #[inline]
    fn find_correction(&mut self) -> Result<()> {
        self.trial.find_load_path(self.structure, self.plan, Part::trial_tangents)?;
        self.trial.values[self.structure.registers.target] = self.gap();
        step::solve(&mut Values(&mut self.trial.values), self.structure, self.plan, &mut self.trial.tangent);
        if !is_finite(self.correction()) {
            fail!(
                NotConverged,
                "the displacements overflow; check the loads, and that gamma and beta are stable"
            );
        }
        Ok(())
    }

    /// Moves along the correction: all the way, unless the residual's work changes sign and grows large, as it
    /// does after a tangent that was too soft, or an element finds no state.
    fn search_line(&mut self, near: bool) -> Result<()> {
        let (r, controlled, gap) = (&self.structure.registers, self.plan.control.equation(), self.gap());
        self.newton.base.copy_from_slice(&self.newton.increment);
        self.newton.corrections += 1;
        let (time, time_change) = (self.trial.values[TIME], self.trial.values[r.time_change]);
        let mut slope = self.work(&self.trial.values, self.correction());
        if controlled.is_some() {
            slope += time_change * self.work(&self.trial.rates, self.correction());
        }
        let searching = slope < 0.0 && gap == 0.0 && !near;
        // Each end of the bracket is a share of the correction, and the residual's work there.
        let (mut short, mut long, mut share, mut retreats) = ((0.0, slope), (1.0, None), 1.0, 0);
        for _ in 0..MOST_CUTS {
            let Newton { increment, base, .. } = self.newton;
            let corrections = base.iter().zip(r.equations.of(&self.trial.values));
            increment
                .iter_mut()
                .zip(corrections)
                .for_each(|(q, (base, correction))| *q = base + share * correction);
            if let Some(equation) = controlled {
                increment[equation] = self.plan.increment - (1.0 - share) * gap;
                let change = time_change * if searching && retreats == 0 { 1.0 } else { share };
                self.trial.set_time(self.structure, time + change);
            }
            match self.move_to_increment(true) {
                Ok(()) if !searching || retreats > 0 => break,
                Ok(()) => match self.work(&self.trial.values, self.correction()) {
                    work if work > -FLATTER * slope => long = (share, Some(work)),
                    work if work < FLATTER * slope && share < 1.0 => short = (share, work),
                    _ => break,
                },
                Err(error) if retreats == MOST_RETREATS || error.is_fatal() => return Err(error),
                Err(_) => (short, long, retreats) = ((0.0, slope), (share, None), retreats + 1),
            }
            let part = long.1.map_or(0.5, |work| (short.1 / (short.1 - work)).clamp(0.2, 0.8));
            share = short.0 + part * (long.0 - short.0);
        }
        if retreats > 0 { self.move_to_increment(true) } else { Ok(()) }
    }

    #[cold]
    fn unbalanced(&self, iterations: usize) -> Error {
        let scaled = self.residuals(&self.trial.values).zip(&self.trial.tangent.units);
        let worst =
            scaled.map(|(force, unit)| (force * unit).abs()).enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
        let message = format!(
            "no equilibrium was found in {iterations} iterations, and the largest residual is at {}; take smaller steps or, near the structure's strength, use displacement control",
            self.structure.place(worst.map_or(0, |worst| worst.0))
        );
        Error::new(ErrorKind::NotConverged, message)
    }
}
