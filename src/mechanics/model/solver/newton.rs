//! Newton's iteration for one step, with a line search.
//!
//! Displacements are weighed by the root of their equation's elastic stiffness, and forces by one over it.
//! Both are then roots of an energy, so one tolerance serves any units, and translations as well as rotations.

use super::{Engine, Plan};
use crate::base::error::fail;
use crate::base::vector::dot;
use crate::base::{Error, ErrorKind, Result, check};
use crate::mechanics::part::Part;

/// The share of the elastic matrix that makes a singular tangent fit to iterate with.
const STIFFENING: f64 = 1e-6;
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

#[derive(Clone)]
pub(super) struct Iterations {
    /// The step's increment of the equations, and of all DOFs.
    increment: Vec<f64>,
    expanded: Vec<f64>,
    /// The increment before the present correction, and that of the last step.
    base: Vec<f64>,
    last: Vec<f64>,
    correction: Vec<f64>,
    time_correction: f64,
    /// The largest weighed displacement of the steps so far, and the sum of their first residuals.
    reach: f64,
    loads: f64,
    /// The number of corrections in this run.
    pub count: usize,
}

impl Iterations {
    pub fn new(dofs: usize, equations: usize) -> Self {
        let [increment, base, last, correction] = std::array::from_fn(|_| vec![0.0; equations]);
        let expanded = vec![0.0; dofs];
        Self {
            increment,
            expanded,
            base,
            last,
            correction,
            time_correction: 0.0,
            reach: 0.0,
            loads: 0.0,
            count: 0,
        }
    }

    pub fn restart(&mut self) {
        self.last.fill(0.0);
        (self.reach, self.loads, self.count) = (0.0, 0.0, 0);
    }
}

/// The largest magnitude, or infinity where there is a NaN.
#[inline]
fn largest(values: impl Iterator<Item = f64>) -> f64 {
    crate::base::vector::largest(values).min(f64::INFINITY)
}

impl Engine {
    /// Brings the trial into balance at `time` or, under displacement control, starting from it.
    /// At the start of a stage the elastic matrix has been factorised.
    pub(super) fn solve_step(&mut self, plan: &Plan, time: f64, starts_stage: bool) -> Result<()> {
        let first = match self.iterate(plan, time, Tactic::Onward, starts_stage) {
            Err(error) if !error.is_fatal() => error,
            outcome => return outcome,
        };
        for tactic in [Tactic::ElasticFirst, Tactic::MostlyElastic] {
            self.parts.iter_mut().for_each(Part::revert);
            match self.iterate(plan, time, tactic, starts_stage) {
                Err(error) if !error.is_fatal() => {}
                outcome => return outcome,
            }
        }
        Err(first)
    }

    fn iterate(&mut self, plan: &Plan, time: f64, tactic: Tactic, starts_stage: bool) -> Result<()> {
        let (tolerance, onward) = (plan.stage.tolerance, tactic == Tactic::Onward);
        self.iterations.increment.fill(0.0);
        // The committed forces serve for the first residual, unless the elements' own loads have changed.
        let mut tried = self.set_time(time) || !onward;
        self.move_to_increment(plan, tried)?;
        let gap =
            |engine: &Self| plan.control.map_or(0.0, |c| plan.increment - engine.iterations.increment[c]);
        let pull = plan.control.map_or(0.0, |c| (plan.increment / self.tangent.units[c]).abs());
        let first = self.imbalance().max(pull);
        let balanced = LOOSEST_BALANCE.max(tolerance) * (self.iterations.loads + first);
        let (mut is_elastic, mut last_error, mut imbalance) = (starts_stage, f64::INFINITY, first);
        let most = plan.stage.max_iterations * if tactic == Tactic::MostlyElastic { 10 } else { 1 };
        for iteration in 0..=most {
            let size = (gap(self) == 0.0 && imbalance <= balanced).then(|| self.size(first));
            let size = size.filter(|size| imbalance <= 1e3 * tolerance * size);
            let near = size.is_some();
            if let Some(size) = size {
                if is_elastic || (iteration == 0 && !onward) {
                    self.factorise_tangent()?;
                }
                self.find_correction(plan, 0.0)?;
                let error =
                    largest(self.iterations.correction.iter().zip(&self.tangent.units).map(|(c, u)| c / u));
                // In an ill-conditioned structure the corrections level off at the rounding error.
                let level = imbalance <= 10.0 * tolerance * size && error > 0.5 * last_error;
                if imbalance.max(error) <= tolerance * size || (level && error <= 1e4 * tolerance * size) {
                    if !tried {
                        self.move_to_increment(plan, true)?;
                    }
                    let Iterations { increment, last, reach, loads, .. } = &mut self.iterations;
                    last.copy_from_slice(increment);
                    (*reach, *loads) = (size, *loads + first);
                    return Ok(());
                }
                last_error = error;
            }
            if iteration == most || !imbalance.is_finite() {
                break;
            }
            is_elastic = match tactic {
                Tactic::Onward => iteration == 0 && (starts_stage || self.turns_back(plan)),
                Tactic::ElasticFirst => iteration == 0,
                Tactic::MostlyElastic => iteration % ROUND < ROUND - 3 && !near,
            };
            if is_elastic {
                self.factorise_elastic()?;
            } else if iteration > 0 {
                self.factorise_tangent()?;
            }
            self.find_correction(plan, gap(self))?;
            self.search_line(plan, gap(self), near)?;
            (tried, imbalance) = (true, self.imbalance());
        }
        Err(self.unbalanced(most))
    }

    /// The weighed residual.
    #[inline]
    fn imbalance(&self) -> f64 {
        largest(
            self.layout.free.iter().zip(&self.tangent.units).map(|(&dof, u)| self.balance.residual[dof] * u),
        )
    }

    /// What errors are measured against: the largest weighed displacement, increment or first residual so far.
    #[inline]
    fn size(&self, first: f64) -> f64 {
        let total =
            self.layout.free.iter().zip(&self.tangent.roots).map(|(&dof, root)| self.now.u[dof] * root);
        let step = self.iterations.increment.iter().zip(&self.tangent.units).map(|(step, unit)| step / unit);
        largest(total).max(largest(step)).max(first).max(self.iterations.reach)
    }

    /// The work of the residual along a change of the equations.
    #[inline]
    fn work(&self, along: &[f64]) -> f64 {
        self.layout.free.iter().zip(along).map(|(&dof, along)| self.balance.residual[dof] * along).sum()
    }

    /// Whether a static step unloads, in which case the last tangent is far too soft.
    fn turns_back(&self, plan: &Plan) -> bool {
        plan.dynamics.is_none() && plan.control.is_none() && self.work(&self.iterations.last) >= 0.0
    }

    #[inline]
    fn factorise_tangent(&mut self) -> Result<()> {
        if !self.tangent.factorise(0.0)? && !self.tangent.factorise(STIFFENING)? {
            self.factorise_elastic()?;
        }
        Ok(())
    }

    /// Makes the trial's motion and residual from the increment, with the elements' new forces or their last.
    #[inline]
    fn move_to_increment(&mut self, plan: &Plan, try_elements: bool) -> Result<()> {
        let (Iterations { increment, expanded, .. }, old, now) =
            (&mut self.iterations, &self.old, &mut self.now);
        self.layout.expand(&self.numbers, increment, expanded);
        let [old_u, old_v, old_a] = [&old.u, &old.v, &old.a].map(|vector| &vector[..expanded.len()]);
        let [u, v, a] = [&mut now.u, &mut now.v, &mut now.a].map(|vector| &mut vector[..expanded.len()]);
        let rule = plan.dynamics.map(|dynamics| dynamics.rule);
        for (dof, &step) in expanded.iter().enumerate() {
            u[dof] = old_u[dof] + step;
            [v[dof], a[dof]] =
                rule.map_or([old_v[dof], old_a[dof]], |rule| rule.rates(step, old_v[dof], old_a[dof]));
        }
        if try_elements {
            self.try_elements()?;
        }
        self.find_residual(plan.dynamics.as_ref());
        Ok(())
    }

    /// Solves for the correction with the present factor. The controlled displacement has `gap` to go.
    #[inline]
    fn find_correction(&mut self, plan: &Plan, gap: f64) -> Result<()> {
        let correction = &mut self.iterations.correction;
        correction
            .iter_mut()
            .zip(&self.layout.free)
            .for_each(|(entry, &dof)| *entry = -self.balance.residual[dof]);
        if let Some(control) = plan.control {
            correction[control] += self.tangent.spring(control) * gap;
        }
        self.tangent.solver.solve(correction, 1);
        if let Some(control) = plan.control {
            self.solve_by_time(control, Part::trial_tangents)?;
            let (Iterations { correction, time_correction, .. }, by_time) =
                (&mut self.iterations, &self.tangent.by_time);
            *time_correction = (gap - correction[control]) / by_time[control];
            correction.iter_mut().zip(by_time).for_each(|(entry, rate)| *entry += *time_correction * rate);
            correction[control] = gap;
        }
        if !check::all_finite(&self.iterations.correction) {
            fail!(
                NotConverged,
                "the displacements overflow; check the loads, and that gamma and beta are stable"
            );
        }
        Ok(())
    }

    /// Moves along the correction: all the way, unless the residual's work changes sign and grows large, as it
    /// does after a tangent that was too soft, or an element finds no state.
    fn search_line(&mut self, plan: &Plan, gap: f64, near: bool) -> Result<()> {
        let Iterations { increment, base, count, .. } = &mut self.iterations;
        base.copy_from_slice(increment);
        *count += 1;
        let (time, mut slope) = (self.now.time, self.work(&self.iterations.correction));
        if plan.control.is_some() {
            let Iterations { correction, time_correction, .. } = &self.iterations;
            let by_time = super::gather(&self.layout.free, &self.balance.by_time, &mut self.balance.local);
            slope += time_correction * dot(correction, by_time);
        }
        let searching = slope < 0.0 && gap == 0.0 && !near;
        let (mut short, mut long, mut share, mut retreats) = ((0.0, slope), (1.0, None), 1.0, 0);
        for _ in 0..MOST_CUTS {
            let Iterations { increment, base, correction, time_correction, .. } = &mut self.iterations;
            increment
                .iter_mut()
                .zip(&*base)
                .zip(&*correction)
                .for_each(|((q, base), c)| *q = base + share * c);
            if let Some(control) = plan.control {
                increment[control] = plan.increment - (1.0 - share) * gap;
                let change = *time_correction * if searching && retreats == 0 { 1.0 } else { share };
                self.set_time(time + change);
            }
            match self.move_to_increment(plan, true) {
                Ok(()) if !searching || retreats > 0 => break,
                Ok(()) => match self.work(&self.iterations.correction) {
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
        if retreats > 0 { self.move_to_increment(plan, true) } else { Ok(()) }
    }

    #[cold]
    fn unbalanced(&self, iterations: usize) -> Error {
        let size = |&(&dof, unit): &(&usize, &f64)| (self.balance.residual[dof] * unit).abs();
        let worst =
            self.layout.free.iter().zip(&self.tangent.units).max_by(|a, b| size(a).total_cmp(&size(b)));
        let message = format!(
            "no equilibrium was found in {iterations} iterations, and the largest residual is at {}; take smaller steps or, near the structure's strength, use displacement control",
            self.definition.place(worst.map_or(0, |worst| *worst.0))
        );
        Error::new(ErrorKind::NotConverged, message)
    }
}
