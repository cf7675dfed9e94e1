//! The structure at one trial time and displacement: its elements, its residual and its tangent.

use super::elements::{Elements, in_element};
use super::plan::{Dynamics, Plan};
use super::registers::{TIME, Vector};
use super::step::complete_residual;
use super::structure::Structure;
use super::sweep::{Sweep, Values};
use super::tangent::Tangent;
use crate::base::error::fail;
use crate::base::{Result, check};
use crate::mechanics::model::definition::Amplitude;
use crate::mechanics::model::linear::Pattern;
use crate::mechanics::part::Part;

/// Gives an element's tangent and then its load tangent: those of its trial, or those on its tape.
pub type Tangents = fn(&mut Part) -> Result<&[f64]>;

pub struct Trial {
    pub elements: Elements,
    pub tangent: Tangent,
    /// The value of each register.
    pub values: Vec<f64>,
    /// The derivative of each register with respect to time at a fixed motion, where it has been asked for.
    pub rates: Vec<f64>,
    /// The amplitude of each load, with its derivatives.
    pub amplitudes: Vec<Amplitude>,
}

impl Trial {
    pub fn new(structure: &Structure, pattern: Pattern) -> Result<Self> {
        Ok(Self {
            amplitudes: vec![Amplitude::default(); structure.definition.loads.len()],
            elements: Elements::new(&structure.definition)?,
            tangent: Tangent::new(pattern)?,
            values: check::zeros("the equations", structure.registers.count, 1)?,
            rates: check::zeros("the equations", structure.registers.count, 1)?,
        })
    }

    /// Moves the trial to a time, and tells whether that changes the load on an element.
    #[inline]
    pub fn set_time(&mut self, structure: &Structure, time: f64) -> bool {
        let Structure { definition, registers: r, numbers, loads, .. } = structure;
        let (values, mut changed) = (r.amplitudes.of_mut(&mut self.values), false);
        for ((amplitude, value), load) in self.amplitudes.iter_mut().zip(values).zip(&definition.loads) {
            *amplitude = load.series.amplitude(numbers, time);
            changed |= !load.distributed.is_empty() && *value != amplitude.value;
            *value = amplitude.value;
        }
        self.values[TIME] = time;
        loads.distribute(&mut Values(&mut self.values), r, numbers);
        changed
    }

    /// Has every element try the displacements and its load, and assembles their forces and tangents.
    pub fn try_elements(&mut self, structure: &Structure) -> Result<()> {
        let Structure { definition, registers: r, loads, numbering, .. } = structure;
        for &element in &loads.loaded {
            let load = &r.element_loads.of(&self.values)[loads.components[element].clone()];
            self.elements.parts[element].set_load(load).map_err(in_element(element))?;
        }
        let (motion, rest) = self.values.split_at_mut(r.internal.start);
        let (u, internal) = (r.displacement.of(motion), &mut rest[..r.internal.len]);
        internal.fill(0.0);
        self.tangent.elements.fill(0.0);
        let elements = &definition.elements[..];
        self.elements.each(
            #[inline(always)]
            |number, part| part.evaluate(elements[number].dofs.iter().map(|&dof| u[dof])).map(drop),
            #[inline(always)]
            |number, part| {
                let state = part.last_trial();
                elements[number]
                    .dofs
                    .iter()
                    .zip(&state.force)
                    .for_each(|(&dof, force)| internal[dof] += force);
                self.tangent.add(&numbering.contributions[number], &state.tangent);
            },
        )
    }

    /// Forms a residual from the elements' last forces. Without `dynamics` it leaves out inertia and damping.
    #[inline]
    pub fn find_residual(
        &mut self,
        structure: &Structure,
        residual: Vector,
        dynamics: Option<&Dynamics>,
    ) -> Result<()> {
        let (values, internal) = (&mut Values(&mut self.values), structure.registers.internal);
        (0..internal.len).for_each(|dof| values.set(residual.at(dof), 1.0, internal.at(dof)));
        complete_residual(values, residual, structure, dynamics)
    }

    /// Forms the rate of the residual, for the rates of the amplitudes.
    pub fn find_residual_rate(&mut self, structure: &Structure, tangents: Tangents) -> Result<()> {
        let Structure { definition, registers: r, numbers, loads, .. } = structure;
        let own = r.amplitudes.of_mut(&mut self.rates);
        own.iter_mut().zip(&self.amplitudes).for_each(|(rate, amplitude)| *rate = amplitude.rate);
        let rates = &mut Values(&mut self.rates);
        loads.distribute(rates, r, numbers);
        rates.clear(r.residual);
        for &element in &loads.loaded {
            let dofs = &definition.elements[element].dofs;
            for (column, component) in (dofs.len()..).zip(loads.components[element].clone()) {
                let load = r.element_loads.at(component);
                if rates.values()[load] != 0.0 {
                    let tangents =
                        tangents(&mut self.elements.parts[element]).map_err(in_element(element))?;
                    let slopes = dofs.iter().zip(&tangents[column * dofs.len()..]);
                    slopes.for_each(|(&dof, &slope)| rates.add(r.residual.at(dof), slope, load));
                }
            }
        }
        complete_residual(rates, r.residual, structure, None)
    }

    /// Where the control makes the time an unknown, solves for [`Tangent::load_path`] with the present factor.
    #[inline]
    pub fn find_load_path(&mut self, structure: &Structure, plan: &Plan, tangents: Tangents) -> Result<()> {
        plan.control
            .equation()
            .map_or(Ok(()), |controlled| self.solve_load_path(structure, controlled, tangents))
    }

    #[inline(never)]
    fn solve_load_path(
        &mut self,
        structure: &Structure,
        controlled: usize,
        tangents: Tangents,
    ) -> Result<()> {
        self.find_residual_rate(structure, tangents)?;
        let Tangent { solver, load_path, units, .. } = &mut self.tangent;
        let rates = structure.registers.residual.of(&self.rates);
        load_path.iter_mut().zip(&structure.numbering.free).for_each(|(entry, &dof)| *entry = -rates[dof]);
        solver.solve(load_path, 1);
        let size = |equation: usize| (load_path[equation] / units[equation]).abs();
        if (0..units.len()).any(|equation| size(controlled) <= 1e-14 * size(equation)) {
            fail!(
                Singular,
                "no load that changes with time moves {} at t = {}; give displacement control a linear series that does",
                structure.place(controlled),
                self.values[TIME]
            );
        }
        Ok(())
    }

    /// Computes what the linear map of a converged step needs, once its elements' tangents have been assembled.
    #[inline]
    pub fn prepare_derivatives(
        &mut self,
        structure: &Structure,
        plan: &Plan,
        tangents: Tangents,
    ) -> Result<()> {
        self.tangent.factorise_converged(structure)?;
        self.find_load_path(structure, plan, tangents)?;
        // The slope for a lever arm is the force of its follower.
        if structure.seeds.moves_lever_arms {
            self.find_residual(structure, structure.registers.residual, plan.dynamics.as_ref())?;
            self.find_residual(structure, structure.registers.static_residual, None)?;
        }
        Ok(())
    }
}
