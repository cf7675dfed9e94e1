//! A model as its user gave it. Every number that can be a parameter has a slot in one flat list.

mod analysis;
mod constraints;
mod dashpots;
mod loads;
mod parameters;
mod path;
mod structure;

use crate::base::error::fail;
use crate::base::{Result, check, memory};
pub(super) use analysis::{Quantity, Response, Stage};
pub(super) use constraints::{Hold, Tie};
use dashpots::Dashpot;
pub(super) use loads::{Amplitude, Load};
pub(super) use parameters::{Seed, Target};
pub(super) use structure::{Element, Node};

/// The most nodes, elements, dashpots, loads, stages, responses or variables.
const MOST_ITEMS: usize = 10_000_000;

/// A place in [`Numbers`].
pub(super) type Slot = usize;

/// The name of a number, and what it must be.
#[derive(Clone, Copy, Debug)]
enum Rule {
    Finite(&'static str),
    NotNegative(&'static str),
    Positive(&'static str),
}

impl Rule {
    fn check(self, value: f64) -> Result<()> {
        match self {
            Self::Finite(name) => check::finite(name, &[value]),
            Self::NotNegative(name) => check::not_negative(name, value),
            Self::Positive(name) => check::positive(name, value),
        }
    }
}

/// All parameters but those inside elements.
#[derive(Clone, Debug, Default)]
pub(super) struct Numbers {
    pub values: Vec<f64>,
    rules: Vec<Rule>,
}

impl Numbers {
    /// Appends values that have been checked, and returns the slot of the first.
    fn push(&mut self, rule: Rule, values: &[f64]) -> Slot {
        self.values.extend_from_slice(values);
        self.rules.resize(self.values.len(), rule);
        self.values.len() - values.len()
    }

    /// Refuses a value that this slot cannot have.
    pub fn check(&self, slot: Slot, value: f64) -> Result<()> {
        self.rules[slot].check(value)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Definition {
    pub dimensions: usize,
    /// The name of the elements' mass matrix.
    pub mass: &'static str,
    /// The bytes that the tape, or the rows of DDM, may take.
    pub memory_budget: usize,
    /// The most threads that its elements run on.
    pub threads: usize,
    pub numbers: Numbers,
    pub nodes: Vec<Node>,
    /// One for each DOF of each node, in order. A DOF is known by its place here.
    pub holds: Vec<Hold>,
    pub elements: Vec<Element>,
    /// The number of the parameters of all elements.
    parameters: usize,
    pub dashpots: Vec<Dashpot>,
    pub loads: Vec<Load>,
    pub stages: Vec<Stage>,
    pub responses: Vec<Response>,
    /// The steps to record, counted from 1. None stands for all.
    pub recorded: Vec<usize>,
    /// For each variable the parameter whose value it has, unless it is a change from the present values.
    pub variables: Vec<Option<Target>>,
    /// The path that each variable was added with.
    pub paths: Vec<std::sync::Arc<str>>,
    pub seeds: Vec<Seed>,
}

impl Definition {
    pub fn new(dimensions: usize, mass: &'static str, memory_budget: usize, threads: usize) -> Self {
        Self { dimensions, mass, memory_budget, threads, ..Self::default() }
    }

    /// The most that its lists hold, beside what their items own.
    fn list_bytes(&self) -> usize {
        let items = self.nodes.len()
            + self.dashpots.len()
            + self.loads.len()
            + self.stages.len()
            + self.responses.len();
        let numbers =
            self.numbers.values.len() + self.holds.len() + self.variables.len() + self.recorded.len();
        128 * items + 32 * numbers + size_of_val(&self.seeds[..]) + size_of_val(&self.elements[..])
    }

    /// Refuses to copy it where memory does not reach.
    pub fn room_to_copy(&self) -> Result<()> {
        let loaded = self.loads.iter().map(|load| load.nodal.len() + load.spread.len() + load.ground.len());
        let mut bytes = self.list_bytes() + 64 * loaded.sum::<usize>() + 96 * self.holds.len();
        bytes += self.dashpots.iter().map(|dashpot| 64 + 16 * dashpot.dofs.len()).sum::<usize>();
        bytes += self.elements.iter().map(|element| element.part.bytes()).sum::<usize>();
        self.room_to_add(bytes, 1)
    }

    /// Refuses to add `count` things of at most `each` bytes where memory does not reach for them, and for any
    /// list to grow.
    pub fn room_to_add(&self, count: usize, each: usize) -> Result<()> {
        memory::room("the model", count.saturating_mul(each).saturating_add(2 * self.list_bytes()), 1)
    }
}

/// Item `index` of a list of `what`.
fn item<'a, T>(what: &str, list: &'a [T], index: usize) -> Result<&'a T> {
    let Some(found) = list.get(index) else {
        fail!(
            OutOfRange,
            "there is no {what} {index}: the model has {}, counted from 0; add the {what} first",
            list.len()
        );
    };
    Ok(found)
}

/// The number that the next item of a list gets, if there is room for it.
fn next<T>(what: &str, list: &[T]) -> Result<usize> {
    if list.len() >= MOST_ITEMS {
        fail!(TooLarge, "the model has {MOST_ITEMS} {what}s, which is the limit");
    }
    Ok(list.len())
}
