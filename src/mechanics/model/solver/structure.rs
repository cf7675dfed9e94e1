//! All that stays the same through a run: the model's numbers, its equations, its loads and its constant matrices.

use std::sync::Arc;

use super::damping::Damping;
use super::elements::{Elements, in_element};
use super::loads::Loads;
use super::matrices::{ConstantMatrix, Matrices};
use super::numbering::Numbering;
use super::registers::{Registers, Vector};
use super::seeds::Seeds;
use super::stages::integrator_of;
use crate::base::error::fail;
use crate::base::{Result, check, memory};
use crate::mechanics::model::definition::{Definition, Hold, Nodal, Quantity};
use crate::mechanics::model::linear::Pattern;

pub struct Structure {
    pub definition: Arc<Definition>,
    /// The present values of the definition's numbers.
    pub numbers: Vec<f64>,
    pub seeds: Seeds,
    pub numbering: Numbering,
    pub registers: Registers,
    pub loads: Loads,
    pub matrices: Matrices,
    /// Whether any response is a reaction, and whether any is a dynamic reaction.
    reactions: [bool; 2],
}

/// Refuses to number, connect or solve a model's equations where memory does not reach. The elements, the factors,
/// the derivatives and the results come on top, and are allocated in a way that can fail.
pub fn check_memory(definition: &Definition) -> Result<()> {
    let terms = |&dof: &usize| definition.holds[dof].ties().len().max(1);
    let dashpots = definition.dashpots.iter().map(|dashpot| &dashpot.dofs);
    let blocks = definition.elements.iter().map(|element| &element.dofs).chain(dashpots);
    let entries: usize = blocks.map(|dofs| dofs.iter().map(terms).sum::<usize>().pow(2)).sum();
    let shaken: usize = definition.loads.iter().map(|load| load.ground.len()).sum();
    let moved = definition.seeds.len() + definition.variables.len() + definition.numbers.values.len();
    let items = definition.holds.len() + definition.elements.len();
    memory::room("the equations", entries + shaken + moved + 4 * items, 128)
}

impl Structure {
    /// The structure, and where its matrices have entries.
    pub fn new(definition: Arc<Definition>) -> Result<(Self, Pattern)> {
        check_memory(&definition)?;
        let (numbering, pattern) = Numbering::new(&definition)?;
        let mut reactions = [false; 2];
        for response in &definition.responses {
            if let Quantity::Nodal(nodal @ (Nodal::Reaction | Nodal::DynamicReaction), dof) =
                response.quantity
            {
                if !matches!(definition.holds[dof], Hold::Fixed) {
                    fail!(
                        InvalidValue,
                        "{} has no support, so it has no reaction; fix it",
                        definition.place(dof)
                    );
                }
                reactions[usize::from(nodal == Nodal::DynamicReaction)] = true;
            }
        }
        let seeds = Seeds::new(&definition, &numbering.ties);
        let loads = Loads::new(&definition, &seeds);
        let mut integrators = definition.stages.iter().filter_map(|stage| integrator_of(stage.kind.name));
        let auxiliary = integrators.any(|integrator| integrator.has_auxiliary);
        let registers = Registers::new(&definition, numbering.free.len(), loads.component_count(), auxiliary);
        let (numbers, matrices) = (definition.numbers.values.clone(), Matrices::default());
        Ok((Self { definition, numbers, seeds, numbering, registers, loads, matrices, reactions }, pattern))
    }

    /// An equation as the user knows it: by its node and DOF.
    pub fn place(&self, equation: usize) -> String {
        self.definition.place(self.numbering.free[equation])
    }

    /// The residuals that responses read at the supports, each with the `dynamics` that it includes.
    #[inline]
    pub fn reaction_vectors<T>(&self, dynamics: Option<T>) -> impl Iterator<Item = (Vector, Option<T>)> {
        let without = self.reactions[0].then_some((self.registers.static_residual, None));
        without.into_iter().chain(self.reactions[1].then_some((self.registers.residual, dynamics)))
    }

    /// Whether any response is a reaction without inertia and damping.
    #[inline]
    pub fn has_static_reactions(&self) -> bool {
        self.reactions[0]
    }

    /// Sets every parameter for these values of the variables, or as the definition has it.
    pub fn set_variables(
        &mut self,
        x: Option<&[f64]>,
        elements: &mut Elements,
        pattern: &Pattern,
    ) -> Result<()> {
        let (definition, seeds) = (&*self.definition, &self.seeds);
        let change = |variable: usize| x.map_or(0.0, |x| x[variable] - seeds.origin[variable]);
        self.numbers.copy_from_slice(&definition.numbers.values);
        for &slot in &seeds.slots {
            for &(variable, weight) in seeds.of_number(slot) {
                self.numbers[slot] += weight * change(variable);
            }
            definition.numbers.check(slot, self.numbers[slot])?;
        }
        for (&element, seeds) in &seeds.by_element {
            let mut values = definition.elements[element].part.values();
            seeds.iter().for_each(|seed| values[seed.parameter] += seed.weight * change(seed.variable));
            check::finite("a parameter", &values)
                .and_then(|()| elements.parts[element].set_values(&values))
                .map_err(in_element(element))?;
        }
        if !self.numbering.is_connected(&self.numbers) {
            check_memory(definition)?;
            self.numbering.connect(definition, &self.numbers, pattern);
        }
        Ok(())
    }

    /// Assembles the constant matrices: those that the stages and the loads need, or `all`.
    pub fn assemble_matrices(&mut self, elements: &mut Elements, all: bool) -> Result<()> {
        let Self { definition, numbers, seeds, loads, matrices, .. } = self;
        let mut dynamic = definition.stages.iter().filter(|stage| integrator_of(stage.kind.name).is_some());
        *matrices = Matrices::default();
        if all || loads.shakes_the_ground() || dynamic.clone().next().is_some() {
            matrices.mass = ConstantMatrix::mass(definition, elements, numbers, seeds)?;
            matrices.dashpots = ConstantMatrix::dashpots(definition, numbers, seeds)?;
            loads.set_mass(&matrices.mass)?;
        }
        if all || dynamic.any(|stage| Damping::new(stage, numbers).needs_initial_stiffness(seeds)) {
            matrices.initial_stiffness =
                ConstantMatrix::initial_stiffness(definition, elements, |own| own.damped)?;
        }
        Ok(())
    }

    /// The most DOFs that a node has, and the number of nodes.
    pub fn nodal_shape(&self) -> [usize; 2] {
        let nodes = &self.definition.nodes;
        [nodes.iter().map(|node| node.dofs.len()).max().unwrap_or(0), nodes.len()]
    }

    /// A vector of all DOFs in that shape, with zeros where a node has fewer DOFs than others.
    pub fn by_nodes(&self, vector: &[f64]) -> Vec<f64> {
        let [most, count] = self.nodal_shape();
        let mut padded = vec![0.0; most * count];
        for (node, own) in self.definition.nodes.iter().zip(padded.chunks_mut(most.max(1))) {
            own[..node.dofs.len()].copy_from_slice(&vector[node.dofs.clone()]);
        }
        padded
    }
}
