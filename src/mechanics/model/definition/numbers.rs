//! One flat list of a model's coordinates, masses, loads and other numbers. Any of them can be a parameter.

use crate::base::{Result, check, memory};

/// The position of a number in [`Numbers`].
pub type Slot = usize;

/// The values that a number may take, and its name in messages.
#[derive(Clone, Copy, Debug)]
pub enum Bound {
    Finite(&'static str),
    NotNegative(&'static str),
    Positive(&'static str),
}

impl Bound {
    pub fn check(self, value: f64) -> Result<()> {
        match self {
            Self::Finite(name) => check::finite(name, &[value]),
            Self::NotNegative(name) => check::not_negative(name, value),
            Self::Positive(name) => check::positive(name, value),
        }
    }
}

/// All parameters but those inside elements.
#[derive(Clone, Debug, Default)]
pub struct Numbers {
    pub values: Vec<f64>,
    bounds: Vec<Bound>,
}

impl Numbers {
    /// Makes room for a long list of values.
    pub fn reserve(&mut self, more: usize) -> Result<()> {
        memory::reserve("the model", &mut self.values, more)?;
        memory::reserve("the model", &mut self.bounds, more)
    }

    /// Appends values that have been checked, and returns the slot of the first.
    pub fn push(&mut self, bound: Bound, values: &[f64]) -> Slot {
        self.values.extend_from_slice(values);
        self.bounds.resize(self.values.len(), bound);
        self.values.len() - values.len()
    }

    /// Refuses a value that this slot cannot have.
    pub fn check(&self, slot: Slot, value: f64) -> Result<()> {
        self.bounds[slot].check(value)
    }
}
