//! A model as its user gave it, and the calls that add to it.

mod analysis;
mod constraints;
mod dashpots;
mod items;
pub(super) mod kinds;
mod lists;
mod loads;
mod numbers;
mod parameters;
mod series;
mod structure;

pub(super) use items::{Element, Hold, Nodal, Quantity, Response, Seed, Stage, Target, Tie};
pub(super) use lists::Definition;
pub(super) use numbers::{Bound, Slot};
pub(super) use series::Amplitude;
