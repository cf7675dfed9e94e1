//! A model made ready to run, again and again with new values of its variables.
//!
//! Vectors have an entry for every DOF of every node, held or not. The residual is
//! r = f(u) + M z + K₀ y + D v − P(t), where z = a + α v + the ground's acceleration and y = β v for
//! Rayleigh's α and β, and D is the dashpots'. Ties fold it onto their masters, and the free DOFs' entries are
//! the equations.

mod adjoint;
mod balance;
mod blocks;
mod checkpoints;
mod crew;
mod ddm;
mod layout;
mod matrices;
mod modes;
mod moves;
mod newton;
mod record;
mod run;
mod tangent;
mod trace;

use std::ops::Range;
use std::sync::Arc;

use super::definition::{Definition, Hold, Quantity, Stage};
use super::kinds::{Method, Nodal, Scheme};
use super::linear::Entries;
use crate::base::error::fail;
use crate::base::{Error, Result, check, memory};
use crate::mechanics::newmark::Newmark;
use crate::mechanics::part::Part;
use balance::{Balance, Loading};
use checkpoints::Checkpoints;
use crew::Crew;
use layout::Layout;
use moves::Moves;
use newton::Iterations;
use record::Record;
use run::Clock;
pub(super) use run::{Progress, Span};
use tangent::Tangent;
use trace::Trace;

const STIFFNESS: &str = "initial_stiffness";

/// The state of the nodes at one time, or how an objective depends on it.
#[derive(Clone, Default)]
struct Motion {
    time: f64,
    u: Vec<f64>,
    v: Vec<f64>,
    a: Vec<f64>,
}

impl Motion {
    fn at_rest(dofs: usize) -> Self {
        Self { time: 0.0, u: vec![0.0; dofs], v: vec![0.0; dofs], a: vec![0.0; dofs] }
    }
}

/// What a Newmark stage adds to a static one.
#[derive(Clone, Copy)]
struct Dynamics {
    rule: Newmark,
    /// Rayleigh's factors of M and of K₀.
    damping: [f64; 2],
}

impl Dynamics {
    /// d z / d u and d y / d u: the factors of M and of K₀ in the tangent.
    fn factors(&self) -> [f64; 2] {
        let [by_v, by_a] = self.rule.factors();
        [by_a + self.damping[0] * by_v, self.damping[1] * by_v]
    }
}

/// A stage at the present values of its parameters.
#[derive(Clone, Copy)]
struct Plan {
    stage: Stage,
    /// The step of time, or of the controlled displacement.
    increment: f64,
    /// The controlled equation.
    control: Option<usize>,
    dynamics: Option<Dynamics>,
}

impl Plan {
    /// The slot of Rayleigh's first factor, in a Newmark stage.
    fn damping_slot(&self) -> usize {
        self.stage.first + 3
    }
}

pub(super) struct Engine {
    definition: Arc<Definition>,
    layout: Layout,
    moves: Moves,
    /// The present values of the definition's numbers.
    numbers: Vec<f64>,
    parts: Vec<Part>,
    crew: Crew,
    /// See [`working_bytes`].
    working: usize,
    /// Whether the parts know which parameters move, and the variables whose gradients and seeds they have.
    wanted: bool,
    seeded: Option<Range<usize>>,
    mass: Entries,
    /// K₀, where damping needs it.
    stiffness: Entries,
    /// D.
    viscosity: Entries,
    loading: Loading,
    balance: Balance,
    tangent: Tangent,
    iterations: Iterations,
    /// The last committed step, and the trial.
    old: Motion,
    now: Motion,
    clock: Clock,
    record: Record,
    trace: Trace,
    checkpoints: Checkpoints,
}

/// Says in which element an error arose.
fn in_element(number: usize) -> impl Fn(Error) -> Error {
    move |error| error.within(format!("element {number}"))
}

/// The most that one phase of making or running an engine allocates, beside the parts, the factors, the
/// derivatives and the records, which look for their memory themselves.
fn working_bytes(definition: &Definition) -> usize {
    let terms = |&dof: &usize| if let Hold::Tied(ties) = &definition.holds[dof] { ties.len() } else { 1 };
    let dashpots = definition.dashpots.iter().map(|dashpot| &dashpot.dofs);
    let blocks = definition.elements.iter().map(|element| &element.dofs).chain(dashpots);
    let entries = blocks.map(|dofs| dofs.iter().map(terms).sum::<usize>().pow(2));
    let shaken: usize = definition.loads.iter().map(|load| load.ground.len()).sum();
    let moved = definition.seeds.len() + definition.variables.len() + definition.stages.len();
    128 * (entries.sum::<usize>() + moved)
        + 512 * (definition.holds.len() + definition.elements.len())
        + 64 * definition.numbers.values.len()
        + 32 * shaken * definition.nodes.len()
}

impl Engine {
    pub fn new(definition: Arc<Definition>) -> Result<Self> {
        let mut parts = Vec::new();
        memory::reserve("the elements", &mut parts, definition.elements.len())?;
        for element in &definition.elements {
            parts.push(element.part.try_clone()?);
        }
        let working = working_bytes(&definition);
        memory::room("the equations", working, 1)?;
        let (layout, pattern) = Layout::new(&definition)?;
        let (moves, dofs) = (Moves::new(&definition, &layout), definition.holds.len());
        for response in &definition.responses {
            if let Quantity::Nodal(Nodal::Reaction { .. }, dof) = response.quantity
                && !matches!(definition.holds[dof], Hold::Fixed)
            {
                fail!(
                    InvalidValue,
                    "{} has no support, so it has no reaction; fix it",
                    definition.place(dof)
                );
            }
        }
        let tangent = Tangent::new(pattern)?;
        memory::room("the equations", working, 1)?;
        Ok(Self {
            numbers: definition.numbers.values.clone(),
            parts,
            crew: Crew::new(&definition),
            working,
            wanted: false,
            seeded: None,
            mass: Entries::default(),
            stiffness: Entries::default(),
            viscosity: Entries::default(),
            loading: Loading::new(&definition, &moves),
            balance: Balance::new(dofs),
            tangent,
            iterations: Iterations::new(dofs, layout.free.len()),
            old: Motion::at_rest(dofs),
            now: Motion::at_rest(dofs),
            record: Record::default(),
            clock: Clock::default(),
            trace: Trace::default(),
            checkpoints: Checkpoints::default(),
            definition,
            layout,
            moves,
        })
    }

    /// Sets every parameter for these values of the variables, or as the definition has it.
    fn tune(&mut self, x: Option<&[f64]>) -> Result<()> {
        let definition = &*self.definition;
        let change = |variable: usize| x.map_or(0.0, |x| x[variable] - self.moves.origin[variable]);
        self.numbers.copy_from_slice(&definition.numbers.values);
        for &slot in &self.moves.slots {
            for &(variable, weight) in &self.moves.by_slot[slot] {
                self.numbers[slot] += weight * change(variable);
            }
            definition.numbers.check(slot, self.numbers[slot])?;
        }
        for (element, seeds) in &self.moves.by_element {
            let mut values = definition.elements[*element].part.values();
            seeds
                .iter()
                .for_each(|&(parameter, variable, weight)| values[parameter] += weight * change(variable));
            check::finite("a parameter", &values)
                .and_then(|()| self.parts[*element].set_values(&values))
                .map_err(in_element(*element))?;
        }
        memory::room("the equations", self.working, 1)?;
        self.layout.connect(definition, &self.numbers, &self.tangent.solver.pattern);
        Ok(())
    }

    /// Takes the parts back to their virgin state, and has them do what this method needs and no more.
    fn prepare(&mut self, method: Method) -> Result<()> {
        for (number, part) in self.parts.iter_mut().enumerate() {
            part.reset();
            let loaded = self.loading.spread.contains_key(&number);
            if method == Method::Adjoint { part.record_wanted(loaded) } else { part.record(false) }?;
        }
        if method == Method::Response {
            return Ok(());
        }
        if !std::mem::replace(&mut self.wanted, true) {
            for (element, seeds) in &self.moves.by_element {
                seeds.iter().for_each(|&(parameter, ..)| self.parts[*element].want(parameter));
            }
        }
        // The rows of DDM and the tape do not share the budget.
        if method == Method::Adjoint && self.seeded.take().is_some() {
            self.parts.iter_mut().try_for_each(|part| part.set_gradients(0))?;
        }
        Ok(())
    }

    /// Assembles D, and M and K₀ unless they are not needed. The K₀ `for_damping` has only the damped elements.
    fn assemble_constants(&mut self, [mass, stiffness]: [bool; 2], for_damping: bool) -> Result<()> {
        let definition = &*self.definition;
        let matrices = [(&mut self.mass, definition.mass, mass), (&mut self.stiffness, STIFFNESS, stiffness)];
        for (i, (entries, name, needed)) in matrices.into_iter().enumerate() {
            entries.0.clear();
            self.moves.matrices[i].clear();
            for (number, (element, part)) in definition.elements.iter().zip(&mut self.parts).enumerate() {
                if needed && (element.damped || !for_damping || name != STIFFNESS) {
                    memory::reserve(name, &mut entries.0, element.dofs.len().pow(2))?;
                    memory::reserve(name, &mut self.moves.matrices[i], 1)?;
                    entries.add(&element.dofs, part.matrix(name).map_err(in_element(number))?);
                    self.moves.matrices[i].extend(part.matrix_moves(name)?.then_some(number));
                }
            }
        }
        memory::room("the mass", self.working, 1)?;
        for node in definition.nodes.iter().filter(|_| mass) {
            node.dofs
                .clone()
                .zip(node.masses..)
                .for_each(|(dof, slot)| self.mass.add(&[dof], &self.numbers[slot..=slot]));
        }
        self.viscosity.0.clear();
        for dashpot in &definition.dashpots {
            for (row, left) in dashpot.terms() {
                let force = self.numbers[dashpot.coefficient] * left;
                self.viscosity.0.extend(dashpot.terms().map(|(column, right)| (row, column, force * right)));
            }
        }
        self.mass.merge();
        self.stiffness.merge();
        Ok(())
    }

    /// Whether any stage needs M, and K₀.
    fn constants_needed(&self) -> [bool; 2] {
        let mut dynamic = self.definition.stages.iter().filter(|stage| stage.scheme == Scheme::Newmark);
        let shaken = self.definition.loads.iter().any(|load| !load.ground.is_empty());
        let matters = |slot: usize| self.numbers[slot] != 0.0 || self.moves.moves(slot);
        [shaken || dynamic.clone().next().is_some(), dynamic.any(|stage| matters(stage.first + 4))]
    }

    fn plan(&self, stage: Stage) -> Result<Plan> {
        let values = &self.numbers[stage.first..][..stage.parameters.len()];
        let dynamics = match *values {
            [dt, gamma, beta, by_mass, by_stiffness] => {
                Some(Dynamics { rule: Newmark::new(dt, gamma, beta)?, damping: [by_mass, by_stiffness] })
            }
            _ => None,
        };
        let control = stage.controlled.and_then(|dof| self.layout.free.iter().position(|&free| free == dof));
        if let (Some(dof), None) = (stage.controlled, control) {
            fail!(
                InvalidValue,
                "displacement control at {}, which is fixed or follows a master; control a free DOF",
                self.definition.place(dof)
            );
        }
        Ok(Plan { stage, increment: values[0], control, dynamics })
    }
}

/// Puts an element's entries of a vector into `local`.
#[inline]
fn gather<'a>(dofs: &[usize], vector: &[f64], local: &'a mut Vec<f64>) -> &'a [f64] {
    local.clear();
    local.extend(dofs.iter().map(|&dof| vector[dof]));
    local
}
