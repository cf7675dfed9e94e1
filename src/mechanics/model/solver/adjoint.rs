//! The adjoint method: the transpose of each step of DDM, from the last step to the first.

use super::balance::{Action, Loading};
use super::{Dynamics, Engine, Motion, Plan, Progress, STIFFNESS, gather, in_element};
use crate::base::error::fail;
use crate::base::vector::dot;
use crate::base::{Result, check, memory};
use crate::mechanics::model::definition::Quantity;
use crate::mechanics::model::kinds::Nodal;
use crate::mechanics::part::Part;

/// How the objective depends on things.
struct Adjoints {
    /// On the current step's state.
    state: Motion,
    numbers: Vec<f64>,
    amplitudes: Vec<f64>,
    /// On the step's folded residual, without and with inertia and damping, through reactions.
    reactions: [Option<Vec<f64>>; 2],
    /// On the residual that is being pulled back.
    residual: Vec<f64>,
    drives: [Vec<f64>; 2],
    equations: Vec<f64>,
    /// Room for a vector, and for an element's shares.
    spare: Vec<f64>,
    local: [Vec<f64>; 2],
}

impl Engine {
    /// The gradient of a sum of recorded responses, each given by its place in the record and its weight.
    pub(super) fn play_back(
        &mut self,
        mut terms: &[(usize, f64)],
        progress: &mut Progress,
    ) -> Result<Vec<f64>> {
        let definition = self.definition.clone();
        let (dofs, responses) = (definition.holds.len(), definition.responses.len());
        let last = terms.last().map_or(0, |term| self.record.steps[term.0 / responses]);
        memory::room("the backward pass", self.working, 1)?;
        if last > 0 {
            self.bring_to_tape(last, progress)?;
        }
        let taped = last.saturating_sub(self.trace.first);
        self.parts.iter_mut().try_for_each(|part| part.adjoint_start(taped))?;
        self.moves.first = 0;
        let mut bar = Adjoints {
            state: Motion::at_rest(dofs),
            numbers: vec![0.0; self.numbers.len()],
            amplitudes: vec![0.0; definition.loads.len()],
            reactions: [None, None],
            residual: vec![0.0; dofs],
            drives: [vec![0.0; dofs], vec![0.0; dofs]],
            equations: vec![0.0; self.layout.free.len()],
            spare: vec![0.0; dofs],
            local: Default::default(),
        };
        let mut before = definition.steps();
        for &stage in definition.stages.iter().rev() {
            let (plan, end) = (self.plan(stage)?, before.min(last));
            before -= stage.steps;
            if before < end {
                self.enter_stage(Some(&plan))?;
            }
            for step in (before + 1..=end).rev() {
                if self.bring_to_tape(step, progress)? {
                    self.enter_stage(Some(&plan))?;
                }
                while let [earlier @ .., (place, weight)] = terms
                    && self.record.steps[place / responses] == step
                {
                    self.add_objective(*place, *weight, &mut bar)?;
                    terms = earlier;
                }
                self.step_back(&plan, step, &mut bar)
                    .map_err(|e| e.within(format!("step {step}, backwards")))?;
                progress.advance()?;
            }
        }
        let mut gradient = check::zeros("the gradient", definition.variables.len(), 1)?;
        self.moves.slots.iter().for_each(|&slot| self.moves.add(slot, bar.numbers[slot], &mut gradient));
        for (&element, seeds) in &self.moves.by_element {
            let shares = self.parts[element].adjoint_parameters().map_err(in_element(element))?;
            seeds
                .iter()
                .for_each(|&(parameter, variable, weight)| gradient[variable] += weight * shares[parameter]);
        }
        if !check::all_finite(&gradient) {
            fail!(InvalidValue, "the gradient overflows; check the weights and the seeds");
        }
        Ok(gradient)
    }

    /// Adds a response of the current step to the objective.
    fn add_objective(&mut self, place: usize, weight: f64, bar: &mut Adjoints) -> Result<()> {
        let response = self.definition.responses[place % self.definition.responses.len()];
        bar.numbers[response.scale] += weight * self.record.quantities[place];
        bar.numbers[response.scale + 1] += weight;
        let weight = weight * self.numbers[response.scale];
        match response.quantity {
            Quantity::LoadFactor => bar.state.time += weight,
            Quantity::Local(element, id) => self.parts[element].adjoint_response(id, weight)?,
            Quantity::Nodal(Nodal::Displacement, dof) => bar.state.u[dof] += weight,
            Quantity::Nodal(Nodal::Velocity, dof) => bar.state.v[dof] += weight,
            Quantity::Nodal(Nodal::Acceleration, dof) => bar.state.a[dof] += weight,
            Quantity::Nodal(Nodal::Reaction { dynamic }, dof) => {
                bar.reactions[usize::from(dynamic)].get_or_insert_with(|| vec![0.0; bar.spare.len()])[dof] +=
                    weight;
            }
        }
        Ok(())
    }

    fn step_back(&mut self, plan: &Plan, step: usize, bar: &mut Adjoints) -> Result<()> {
        let dofs = self.now.u.len();
        let (time, vectors) = self.trace.step(step);
        let (Motion { u, v, a, .. }, internal) = (&mut self.now, &mut self.balance.internal);
        for (vector, traced) in [u, v, a, internal].into_iter().zip(vectors) {
            vector.copy_from_slice(traced);
        }
        self.set_time(time);
        self.tangent.elements.fill(0.0);
        for (number, (element, part)) in self.definition.elements.iter().zip(&mut self.parts).enumerate() {
            let later = part.adjoint_deformation().map_err(in_element(number))?;
            element.dofs.iter().zip(later).for_each(|(&dof, later)| bar.state.u[dof] += later);
            self.tangent.add(&self.layout.shares[number], part.adjoint_tangents()?);
        }
        // An unknown time moves the elements' loads, and through them their history.
        if plan.control.is_some() && self.loading.spread_varies() {
            bar.reactions[0].get_or_insert_with(|| vec![0.0; dofs]);
        }
        for (i, dynamics) in [None, plan.dynamics.as_ref()].into_iter().enumerate() {
            if let Some(weights) = bar.reactions[i].take() {
                bar.residual = weights;
                self.layout.follow(&self.numbers, &mut bar.residual);
                self.pull_back(plan, dynamics, bar, false)?;
            }
        }
        self.gather_displacements(plan, bar);
        self.layout.pick(&bar.spare, &mut bar.equations);
        let target = self.solve_back(plan, bar)?;
        bar.equations.iter_mut().for_each(|entry| *entry = -*entry);
        self.layout.expand(&self.numbers, &bar.equations, &mut bar.residual);
        self.pull_back(plan, plan.dynamics.as_ref(), bar, true)?;
        if self.moves.ties {
            self.gather_displacements(plan, bar);
            for tie in &self.layout.ties {
                let share = bar.spare[tie.follower] * self.now.u[tie.master];
                tie.arm_slopes().for_each(|(slot, sign)| bar.numbers[slot] += sign * share);
            }
        }
        self.hand_back(plan, step, target, bar);
        Ok(())
    }

    /// Puts in `spare` how the objective depends on u, through v, a and the followers too.
    #[inline]
    fn gather_displacements(&self, plan: &Plan, bar: &mut Adjoints) {
        let [by_v, by_a] = plan.dynamics.map_or([0.0; 2], |dynamics| dynamics.rule.factors());
        let Motion { u, v, a, .. } = &bar.state;
        bar.spare.iter_mut().enumerate().for_each(|(dof, sum)| *sum = u[dof] + by_v * v[dof] + by_a * a[dof]);
        self.layout.fold(&self.numbers, &mut bar.spare);
    }

    /// The transposed solve. Returns how the objective depends on the controlled displacement.
    #[inline]
    fn solve_back(&mut self, plan: &Plan, bar: &mut Adjoints) -> Result<f64> {
        self.factorise_converged()?;
        let Some(control) = plan.control else {
            self.tangent.solver.solve_transposed(&mut bar.equations);
            return Ok(0.0);
        };
        self.solve_by_time(control, Part::adjoint_tangents)?;
        let by_time = &self.tangent.by_time;
        let through_time = (bar.state.time + dot(&bar.equations, by_time)) / by_time[control];
        bar.equations[control] -= through_time;
        self.tangent.solver.solve_transposed(&mut bar.equations);
        Ok(through_time + self.tangent.spring(control) * bar.equations[control])
    }

    /// Takes how the objective depends on the residual back to all that the residual is made of. The `last`
    /// call of a step follows the solve, and takes the elements back one step.
    fn pull_back(
        &mut self,
        plan: &Plan,
        dynamics: Option<&Dynamics>,
        bar: &mut Adjoints,
        last: bool,
    ) -> Result<()> {
        if self.moves.structural() {
            self.find_residual(dynamics);
            self.pull_back_structure(bar)?;
        }
        let Adjoints {
            state,
            numbers,
            amplitudes: bar_amplitudes,
            residual,
            drives,
            local: [local, load],
            ..
        } = bar;
        let Loading { amplitudes, forces, ground, spread } = &self.loading;
        let mut act = |action: &Action, weight: f64| {
            bar_amplitudes[action.load] += weight * self.numbers[action.slot];
            numbers[action.slot] += weight * amplitudes[action.load].value;
        };
        forces.iter().for_each(|force| act(force, -residual[force.on]));
        let elements = &self.definition.elements;
        for &number in self.layout.bound.iter().filter(|_| !last || self.moves.ties) {
            let dofs = &elements[number].dofs;
            let (weights, columns) = (gather(dofs, residual, local), self.parts[number].adjoint_tangents()?);
            dofs.iter()
                .zip(columns.chunks(dofs.len()))
                .for_each(|(&dof, column)| state.u[dof] += dot(column, weights));
        }
        for (number, (element, part)) in elements.iter().zip(&mut self.parts).enumerate() {
            let (weights, actions) = (gather(&element.dofs, residual, local), spread.get(&number));
            load.resize(part.load_size(), 0.0);
            let by_load = actions.map(|_| &mut load[..]);
            if last { part.adjoint_force(weights, by_load) } else { part.adjoint_share(weights, by_load) }
                .map_err(in_element(number))?;
            actions.into_iter().flatten().for_each(|action| act(action, load[action.on]));
        }
        for (drive, matrix) in drives.iter_mut().zip([&self.mass, &self.stiffness]) {
            drive.fill(0.0);
            matrix.multiply(residual, drive);
        }
        let [z, y] = drives;
        ground.iter().for_each(|&(load, dof)| bar_amplitudes[load] += z[dof]);
        if let Some(Dynamics { damping: [by_mass, by_stiffness], .. }) = dynamics {
            for (dof, (z, y)) in z.iter().zip(&*y).enumerate() {
                state.a[dof] += z;
                state.v[dof] += by_mass * z + by_stiffness * y;
            }
            numbers[plan.damping_slot()] += dot(z, &self.now.v);
            numbers[plan.damping_slot() + 1] += dot(y, &self.now.v);
            self.viscosity.multiply(residual, &mut state.v);
            for dashpot in &self.definition.dashpots {
                numbers[dashpot.coefficient] += dashpot.stretch(residual) * dashpot.stretch(&self.now.v);
            }
        }
        for (amplitude, weight) in amplitudes.iter().zip(bar_amplitudes.iter_mut().map(std::mem::take)) {
            state.time += weight * amplitude.rate;
            amplitude.slopes.iter().for_each(|&(slot, slope)| numbers[slot] += weight * slope);
        }
        Ok(())
    }

    /// The residual's share through M, K₀ and the lever arms that fold it.
    fn pull_back_structure(&mut self, bar: &mut Adjoints) -> Result<()> {
        let Adjoints { numbers, residual, local: [left, right], .. } = bar;
        for tie in &self.layout.ties {
            let share = residual[tie.master] * self.balance.residual[tie.follower];
            tie.arm_slopes().for_each(|(slot, sign)| numbers[slot] += sign * share);
        }
        let drives = &self.balance.drives;
        self.moves.masses.iter().for_each(|&(dof, slot)| numbers[slot] += residual[dof] * drives[0][dof]);
        for (i, name) in [self.definition.mass, STIFFNESS].into_iter().enumerate() {
            for &number in &self.moves.matrices[i] {
                let dofs = &self.definition.elements[number].dofs;
                self.parts[number].adjoint_matrix(
                    name,
                    gather(dofs, residual, left),
                    gather(dofs, &drives[i], right),
                )?;
            }
        }
        Ok(())
    }

    /// Turns how the objective depends on this step's state into how it depends on that of the step before.
    #[inline]
    fn hand_back(&self, plan: &Plan, step: usize, target: f64, bar: &mut Adjoints) {
        let Motion { time, u, v, a } = &mut bar.state;
        u.fill(0.0);
        if let Some(dof) = plan.stage.controlled {
            (u[dof], *time) = (target, 0.0);
        }
        bar.numbers[plan.stage.first] += target + *time;
        let Some(dynamics) = &plan.dynamics else { return };
        for (slot, rule) in self.moving_rules(plan) {
            let [old_u, old_v, old_a, _] = self.trace.step(step - 1).1;
            for (dof, now) in self.now.u.iter().enumerate() {
                bar.numbers[slot] +=
                    dot(&rule.rates(now - old_u[dof], old_v[dof], old_a[dof]), &[v[dof], a[dof]]);
            }
        }
        for ((u, v), a) in u.iter_mut().zip(v).zip(a) {
            let [increment, old_v, old_a] = dynamics.rule.adjoint_rates(*v, *a);
            [*u, *v, *a] = [-increment, old_v, old_a];
        }
    }
}
