//! The direct differentiation method: each converged step's equations, differentiated for all variables.
//!
//! A derivative is a row with an entry for each variable.

use super::balance::Loading;
use super::{Dynamics, Engine, Plan, STIFFNESS, in_element};
use crate::base::simd::add_scaled as add;
use crate::base::{Result, check};
use crate::mechanics::jacobian::Rows;
use crate::mechanics::model::definition::Quantity;
use crate::mechanics::model::kinds::Nodal;
use crate::mechanics::model::linear::add_row;
use crate::mechanics::newmark::Newmark;
use crate::mechanics::part::Part;

/// The derivatives of the committed state, and room for those of a step.
pub(super) struct Slopes {
    count: usize,
    /// The length of a row with its padding.
    width: usize,
    time: Vec<f64>,
    u: Rows,
    /// During a Newmark step these two lack the share of the new `u`.
    v: Rows,
    a: Rows,
    amplitudes: Rows,
    drive: Rows,
    residual: Rows,
    solution: Rows,
    /// For each response; it holds those of the reactions.
    reactions: Rows,
    /// Of the controlled displacement.
    target: Vec<f64>,
    element_load: Vec<f64>,
}

impl Slopes {
    pub fn bytes_per_variable(engine: &Engine) -> usize {
        let definition = &engine.definition;
        8 * (6 * definition.holds.len() + definition.loads.len() + definition.responses.len() + 8)
    }

    pub fn new(engine: &Engine, count: usize) -> Result<Self> {
        let definition = &engine.definition;
        let (dofs, table) = (definition.holds.len(), |rows| Rows::new(rows, count));
        let u = table(dofs)?;
        let loads = engine.parts.iter().map(Part::load_size).max().unwrap_or(0);
        Ok(Self {
            count,
            width: u.stride(),
            time: check::zeros("the derivatives", 1, count)?,
            u,
            v: table(dofs)?,
            a: table(dofs)?,
            amplitudes: table(definition.loads.len())?,
            drive: table(dofs)?,
            residual: table(dofs)?,
            solution: table(engine.layout.free.len())?,
            reactions: table(definition.responses.len())?,
            target: check::zeros("the derivatives", 1, count)?,
            element_load: check::zeros("the derivatives", loads, count)?,
        })
    }
}

impl Engine {
    /// Solves for the derivatives of the converged trial, and gives them to the elements.
    pub(super) fn differentiate(&mut self, plan: &Plan, d: &mut Slopes, recorded: bool) -> Result<()> {
        self.factorise_converged()?;
        self.advance_known(plan, d);
        self.differentiate_loads(d)?;
        if self.moves.ties {
            d.u.all_mut().fill(0.0);
            self.follow_rows(d);
        }
        self.differentiate_residual(plan, plan.dynamics.as_ref(), d, self.moves.ties)?;
        for (equation, &dof) in self.layout.free.iter().enumerate() {
            d.solution.row_mut(equation).iter_mut().zip(d.residual.row(dof)).for_each(|(to, r)| *to = -r);
        }
        if let Some(control) = plan.control {
            add(d.solution.row_mut(control), self.tangent.spring(control), &d.target);
        }
        self.tangent.solver.solve(d.solution.all_mut(), d.width);
        if let Some(control) = plan.control {
            self.solve_by_time(control, Part::trial_tangents)?;
            let by_time = &self.tangent.by_time;
            for ((time, target), reached) in d.time.iter_mut().zip(&d.target).zip(d.solution.row(control)) {
                *time = (target - reached) / by_time[control];
            }
            by_time
                .iter()
                .enumerate()
                .for_each(|(equation, &rate)| add(d.solution.row_mut(equation), rate, &d.time));
            d.solution.row_mut(control).copy_from_slice(&d.target);
            self.differentiate_loads(d)?;
        }
        for (equation, &dof) in self.layout.free.iter().enumerate() {
            d.u.row_mut(dof).copy_from_slice(d.solution.row(equation));
        }
        self.follow_rows(d);
        if recorded {
            self.differentiate_reactions(plan, d)?;
        }
        if let Some(dynamics) = &plan.dynamics {
            let [by_v, by_a] = dynamics.rule.factors();
            add(d.v.all_mut(), by_v, d.u.all());
            add(d.a.all_mut(), by_a, d.u.all());
        }
        let give = |number: usize, part: &mut Part| {
            let (dofs, reads) = (&self.definition.elements[number].dofs, part.reads_deformation());
            part.give(0..d.count, |i, row| {
                if reads {
                    row.copy_from_slice(d.u.row(dofs[i]))
                }
            })
        };
        self.crew.each(&mut self.parts, give, |_, _| ())
    }

    /// Moves the derivatives on by what is known before the solve.
    fn advance_known(&self, plan: &Plan, d: &mut Slopes) {
        let first = plan.stage.first;
        if let Some(dof) = plan.stage.controlled {
            d.target.copy_from_slice(d.u.row(dof));
            self.moves.add(first, 1.0, &mut d.target);
            d.time.fill(0.0);
        } else {
            self.moves.add(first, 1.0, &mut d.time);
        }
        if let Some(dynamics) = &plan.dynamics {
            let rule = dynamics.rule;
            for ((u, v), a) in d.u.all().iter().zip(d.v.all_mut()).zip(d.a.all_mut()) {
                [*v, *a] = rule.rates(-u, *v, *a);
            }
            for (slot, rule) in self.moving_rules(plan) {
                for (dof, u) in self.now.u.iter().enumerate() {
                    let [v, a] = rule.rates(u - self.old.u[dof], self.old.v[dof], self.old.a[dof]);
                    self.moves.add(slot, v, d.v.row_mut(dof));
                    self.moves.add(slot, a, d.a.row_mut(dof));
                }
            }
        }
    }

    /// Those of a Newmark stage's dt, gamma and beta that move, each with the derivative of the rule.
    pub(super) fn moving_rules(&self, plan: &Plan) -> impl Iterator<Item = (usize, Newmark)> + use<'_> {
        let first = plan.stage.first;
        let slope = move |i| Newmark::slope(std::array::from_fn(|k| self.numbers[first + k]), i);
        (0..3).filter(move |i| self.moves.moves(first + i)).map(move |i| (first + i, slope(i)))
    }

    /// Makes the followers' derivatives from their masters' and from those of the lever arms.
    fn follow_rows(&self, d: &mut Slopes) {
        self.layout.ties.iter().for_each(|tie| d.u.row_mut(tie.follower).fill(0.0));
        for tie in &self.layout.ties {
            add_row(d.u.all_mut(), d.width, tie.follower, tie.master, tie.factor(&self.numbers));
            for (slot, sign) in tie.arm_slopes() {
                self.moves.add(slot, sign * self.now.u[tie.master], d.u.row_mut(tie.follower));
            }
        }
    }

    /// Makes the derivatives of the amplitudes, and gives the elements those of their loads.
    fn differentiate_loads(&mut self, d: &mut Slopes) -> Result<()> {
        let Loading { amplitudes, spread, .. } = &self.loading;
        for (load, amplitude) in amplitudes.iter().enumerate() {
            let row = d.amplitudes.row_mut(load);
            row.iter_mut().zip(&d.time).for_each(|(entry, time)| *entry = amplitude.rate * time);
            amplitude.slopes.iter().for_each(|&(slot, slope)| self.moves.add(slot, slope, row));
        }
        for (&element, actions) in spread {
            let size = self.parts[element].load_size();
            d.element_load.clear();
            d.element_load.resize(size * d.count, 0.0);
            for action in actions {
                let (entries, value) = (&mut d.element_load[action.on..], self.numbers[action.slot]);
                let slopes = d.amplitudes.row(action.load);
                entries
                    .iter_mut()
                    .step_by(size)
                    .zip(slopes)
                    .for_each(|(entry, slope)| *entry += value * slope);
                for (place, weight) in self.moves.places(action.slot, d.count) {
                    entries[place * size] += weight * amplitudes[action.load].value;
                }
            }
            self.parts[element]
                .set_load_derivative(0..d.count, &d.element_load)
                .map_err(in_element(element))?;
        }
        Ok(())
    }

    /// The derivative of the folded residual, at a fixed u or `with_u` as `d` has it. The latter is complete
    /// only where u's derivative or the residual's is that of a DOF which is not free.
    fn differentiate_residual(
        &mut self,
        plan: &Plan,
        dynamics: Option<&Dynamics>,
        d: &mut Slopes,
        with_u: bool,
    ) -> Result<()> {
        if self.moves.structural() {
            self.find_residual(dynamics);
        }
        let (elements, gradients) = (&self.definition.elements, 0..d.count);
        d.residual.all_mut().fill(0.0);
        self.crew.each(
            &mut self.parts,
            |_, part| part.condition_packed(&gradients),
            |number, part| {
                for (i, &dof) in elements[number].dofs.iter().enumerate() {
                    part.add_conditional_row(i, gradients.clone(), 1.0, d.residual.row_mut(dof), 1);
                }
            },
        )?;
        for &number in self.layout.bound.iter().filter(|_| with_u) {
            let dofs = &elements[number].dofs;
            for (&column, slopes) in dofs.iter().zip(self.parts[number].trial_tangents()?.chunks(dofs.len()))
            {
                dofs.iter()
                    .zip(slopes)
                    .for_each(|(&row, &k)| add(d.residual.row_mut(row), k, d.u.row(column)));
            }
        }
        for force in &self.loading.forces {
            let row = d.residual.row_mut(force.on);
            add(row, -self.numbers[force.slot], d.amplitudes.row(force.load));
            self.moves.add(force.slot, -self.loading.amplitudes[force.load].value, row);
        }
        self.add_drives(plan, dynamics, d, with_u);
        dynamics.into_iter().for_each(|dynamics| self.add_dashpots(dynamics, d, with_u));
        self.add_matrix_slopes(d)?;
        for tie in self.layout.ties.iter().rev() {
            add_row(d.residual.all_mut(), d.width, tie.master, tie.follower, tie.factor(&self.numbers));
            for (slot, sign) in tie.arm_slopes() {
                self.moves.add(
                    slot,
                    sign * self.balance.residual[tie.follower],
                    d.residual.row_mut(tie.master),
                );
            }
        }
        Ok(())
    }

    /// Adds M times the derivative of z, and K₀ times that of y.
    fn add_drives(&self, plan: &Plan, dynamics: Option<&Dynamics>, d: &mut Slopes, with_u: bool) {
        for (i, matrix) in [&self.mass, &self.stiffness].into_iter().enumerate() {
            let ground = if i == 0 { &self.loading.ground[..] } else { &[] };
            if matrix.0.is_empty() || (dynamics.is_none() && ground.is_empty()) {
                continue;
            }
            if let Some(dynamics) = dynamics {
                let (by_a, by_v) = (f64::from(i == 0), dynamics.damping[i]);
                let rates = d.a.all().iter().zip(d.v.all());
                d.drive
                    .all_mut()
                    .iter_mut()
                    .zip(rates)
                    .for_each(|(entry, (a, v))| *entry = by_a * a + by_v * v);
                if with_u {
                    add(d.drive.all_mut(), dynamics.factors()[i], d.u.all());
                }
                for (dof, &v) in self.now.v.iter().enumerate() {
                    self.moves.add(plan.damping_slot() + i, v, d.drive.row_mut(dof));
                }
            } else {
                d.drive.all_mut().fill(0.0);
            }
            ground.iter().for_each(|&(load, dof)| add(d.drive.row_mut(dof), 1.0, d.amplitudes.row(load)));
            matrix.multiply_rows(d.drive.all(), d.residual.all_mut(), d.width);
        }
    }

    /// Adds the derivative of D v.
    fn add_dashpots(&self, dynamics: &Dynamics, d: &mut Slopes, with_u: bool) {
        for &(row, column, entry) in &self.viscosity.0 {
            add(d.residual.row_mut(row), entry, d.v.row(column));
            if with_u {
                add(d.residual.row_mut(row), entry * dynamics.rule.factors()[0], d.u.row(column));
            }
        }
        for dashpot in &self.definition.dashpots {
            let rate = dashpot.stretch(&self.now.v);
            for (dof, weight) in dashpot.terms() {
                self.moves.add(dashpot.coefficient, weight * rate, d.residual.row_mut(dof));
            }
        }
    }

    /// Adds the derivative of M times z, and that of K₀ times y.
    fn add_matrix_slopes(&mut self, d: &mut Slopes) -> Result<()> {
        for &(dof, slot) in &self.moves.masses {
            self.moves.add(slot, self.balance.drives[0][dof], d.residual.row_mut(dof));
        }
        for (i, name) in [self.definition.mass, STIFFNESS].into_iter().enumerate() {
            for &number in &self.moves.matrices[i] {
                let dofs = &self.definition.elements[number].dofs;
                for (variable, slope) in self.parts[number].matrix_slopes(name)? {
                    for (&column, slopes) in dofs.iter().zip(slope.chunks_exact(dofs.len())) {
                        let drive = self.balance.drives[i][column];
                        dofs.iter()
                            .zip(slopes)
                            .for_each(|(&row, k)| d.residual.row_mut(row)[*variable] += k * drive);
                    }
                }
            }
        }
        Ok(())
    }

    fn differentiate_reactions(&mut self, plan: &Plan, d: &mut Slopes) -> Result<()> {
        let mut formed = None;
        for number in 0..self.definition.responses.len() {
            if let Quantity::Nodal(Nodal::Reaction { dynamic }, dof) =
                self.definition.responses[number].quantity
            {
                if formed.replace(dynamic) != Some(dynamic) {
                    self.differentiate_residual(plan, plan.dynamics.as_ref().filter(|_| dynamic), d, true)?;
                }
                d.reactions.row_mut(number).copy_from_slice(d.residual.row(dof));
            }
        }
        Ok(())
    }

    /// Records the responses' derivatives, once the step has been measured and the elements have committed it.
    pub(super) fn record_slopes(&mut self, d: &Slopes) -> Result<()> {
        let (responses, record) = (&self.definition.responses, &mut self.record);
        let quantities = &record.quantities[record.quantities.len() - responses.len()..];
        for (number, (response, &quantity)) in responses.iter().zip(quantities).enumerate() {
            let row = match response.quantity {
                Quantity::LoadFactor => &d.time,
                Quantity::Local(element, id) => {
                    self.parts[element].response_derivative(id, 0..d.count).map_err(in_element(element))?
                }
                Quantity::Nodal(Nodal::Displacement, dof) => d.u.row(dof),
                Quantity::Nodal(Nodal::Velocity, dof) => d.v.row(dof),
                Quantity::Nodal(Nodal::Acceleration, dof) => d.a.row(dof),
                Quantity::Nodal(Nodal::Reaction { .. }, _) => d.reactions.row(number),
            };
            let first = record.gradients.len();
            record.gradients.extend(row.iter().map(|slope| self.numbers[response.scale] * slope));
            self.moves.add(response.scale, quantity, &mut record.gradients[first..]);
            self.moves.add(response.scale + 1, 1.0, &mut record.gradients[first..]);
        }
        Ok(())
    }
}
