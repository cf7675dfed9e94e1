//! Gaussian processes, such as ground motions, as linear maps of standard normal numbers.

mod conte_peng;
mod continuous;
mod discrete;
mod filter;
mod kinds;
mod modulation;

pub(crate) use conte_peng::{Component, FilterBank};
pub(crate) use continuous::Source;
pub(crate) use discrete::Process;
pub(crate) use kinds::{kinds, modifiers};
pub(crate) use modulation::{Envelope, Modulation};
