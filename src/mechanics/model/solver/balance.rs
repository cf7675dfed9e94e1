//! The loads at one time, and the residual of a trial.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Dynamics, Engine, Moves, in_element};
use crate::base::Result;
use crate::mechanics::model::definition::{Amplitude, Definition, Slot};
use crate::mechanics::part::Part;

/// One number of a load's pattern, and the DOF or the component of an element's load that it acts on.
#[derive(Clone, Copy)]
pub(super) struct Action {
    pub load: usize,
    pub on: usize,
    pub slot: Slot,
}

pub(super) struct Loading {
    /// For each load, at the trial's time.
    pub amplitudes: Vec<Amplitude>,
    pub forces: Vec<Action>,
    /// A load, and a DOF along which it accelerates the ground.
    pub ground: Vec<(usize, usize)>,
    /// What acts on each loaded element.
    pub spread: BTreeMap<usize, Vec<Action>>,
}

impl Loading {
    pub fn new(definition: &Definition, moves: &Moves) -> Self {
        let amplitudes = vec![Amplitude::default(); definition.loads.len()];
        let mut loading =
            Self { amplitudes, forces: Vec::new(), ground: Vec::new(), spread: BTreeMap::new() };
        for (load, given) in definition.loads.iter().enumerate() {
            let actions = |places: Range<usize>, first: Slot| {
                let all = places.zip(first..).map(move |(on, slot)| Action { load, on, slot });
                all.filter(|action| definition.numbers.values[action.slot] != 0.0 || moves.moves(action.slot))
            };
            for (&node, &first) in &given.nodal {
                loading.forces.extend(actions(definition.nodes[node].dofs.clone(), first));
            }
            for (&element, &first) in &given.spread {
                let components = 0..definition.elements[element].part.load_size();
                loading.spread.entry(element).or_default().extend(actions(components, first));
            }
            for &direction in &given.ground {
                let dofs = definition.nodes.iter().filter_map(|node| node.dofs.clone().nth(direction));
                loading.ground.extend(dofs.map(|dof| (load, dof)));
            }
        }
        loading
    }

    /// Whether the load of any element changes with time.
    pub fn spread_varies(&self) -> bool {
        self.spread.values().flatten().any(|action| self.amplitudes[action.load].rate != 0.0)
    }
}

pub(super) struct Balance {
    /// The elements' forces, f.
    pub internal: Vec<f64>,
    /// What M and K₀ multiply: z and y.
    pub drives: [Vec<f64>; 2],
    /// Folded, so at a support it is the reaction.
    pub residual: Vec<f64>,
    /// Its derivative with respect to time at a fixed motion, also folded.
    pub by_time: Vec<f64>,
    /// Room for an element's share of a vector, and for a whole one.
    pub local: Vec<f64>,
    spare: Vec<f64>,
}

impl Balance {
    pub fn new(dofs: usize) -> Self {
        let zeros = || vec![0.0; dofs];
        let (internal, residual, by_time, spare) = (zeros(), zeros(), zeros(), zeros());
        Self { internal, drives: [zeros(), zeros()], residual, by_time, local: Vec::new(), spare }
    }
}

/// Where an element's tangent and load tangent come from: the trial, or the tape.
pub(super) type Tangents = fn(&mut Part) -> Result<&[f64]>;

impl Engine {
    /// Moves the trial to a time, and tells whether that changes the load of an element.
    #[inline]
    pub(super) fn set_time(&mut self, time: f64) -> bool {
        let Loading { amplitudes, spread, .. } = &mut self.loading;
        let mut changed = false;
        for (amplitude, load) in amplitudes.iter_mut().zip(&self.definition.loads) {
            let before = std::mem::replace(amplitude, load.amplitude(&self.numbers, time)).value;
            changed |= !spread.is_empty() && !load.spread.is_empty() && before != amplitude.value;
        }
        self.now.time = time;
        changed
    }

    /// Has every element try the trial's displacements and loads, and assembles their forces and tangents.
    pub(super) fn try_elements(&mut self) -> Result<()> {
        let Balance { internal, local, .. } = &mut self.balance;
        for (&element, actions) in &self.loading.spread {
            local.clear();
            local.resize(self.parts[element].load_size(), 0.0);
            for action in actions {
                local[action.on] += self.loading.amplitudes[action.load].value * self.numbers[action.slot];
            }
            self.parts[element].set_load(local).map_err(in_element(element))?;
        }
        internal.fill(0.0);
        self.tangent.elements.fill(0.0);
        let (elements, u) = (&self.definition.elements[..], &self.now.u[..]);
        self.crew.each(
            &mut self.parts,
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
                self.tangent.add(&self.layout.shares[number], &state.tangent);
            },
        )
    }

    /// Forms the trial's residual. Without `dynamics` it leaves out inertia and damping.
    #[inline]
    pub(super) fn find_residual(&mut self, dynamics: Option<&Dynamics>) {
        let Balance { internal, drives: [z, y], residual, .. } = &mut self.balance;
        let Loading { amplitudes, forces, ground, .. } = &self.loading;
        let [by_mass, by_stiffness] = dynamics.map_or([0.0; 2], |dynamics| dynamics.damping);
        let inertia = f64::from(dynamics.is_some());
        let (z, y, residual) = (&mut z[..], &mut y[..], &mut residual[..]);
        let rates = self.now.v.iter().zip(&self.now.a).zip(&*internal);
        for (((v, a), f), ((z, y), residual)) in rates.zip(z.iter_mut().zip(&mut *y).zip(&mut *residual)) {
            (*residual, *z, *y) = (*f, inertia * a + by_mass * v, by_stiffness * v);
        }
        ground.iter().for_each(|&(load, dof)| z[dof] += amplitudes[load].value);
        self.mass.multiply(z, residual);
        if dynamics.is_some() {
            self.stiffness.multiply(y, residual);
            self.viscosity.multiply(&self.now.v, residual);
        }
        forces.iter().for_each(|f| residual[f.on] -= amplitudes[f.load].value * self.numbers[f.slot]);
        self.layout.fold(&self.numbers, residual);
    }

    /// Forms the residual's derivative with respect to time.
    pub(super) fn find_residual_by_time(&mut self, tangents: Tangents) -> Result<()> {
        let Balance { by_time, spare: z, .. } = &mut self.balance;
        let Loading { amplitudes, forces, ground, spread } = &self.loading;
        by_time.fill(0.0);
        z.fill(0.0);
        ground.iter().for_each(|&(load, dof)| z[dof] += amplitudes[load].rate);
        self.mass.multiply(z, by_time);
        forces.iter().for_each(|f| by_time[f.on] -= amplitudes[f.load].rate * self.numbers[f.slot]);
        for (&element, actions) in spread {
            let dofs = &self.definition.elements[element].dofs;
            for action in actions.iter().filter(|action| amplitudes[action.load].rate != 0.0) {
                let rate = amplitudes[action.load].rate * self.numbers[action.slot];
                let tangents = tangents(&mut self.parts[element]).map_err(in_element(element))?;
                let column = &tangents[dofs.len() * (dofs.len() + action.on)..];
                dofs.iter().zip(column).for_each(|(&dof, slope)| by_time[dof] += rate * slope);
            }
        }
        self.layout.fold(&self.numbers, by_time);
        Ok(())
    }
}
