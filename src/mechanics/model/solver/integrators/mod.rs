//! The rules of time integration, one to a file.

mod hht;
mod integrator;
mod newmark;
mod recurrence;

pub use integrator::Integrator;
pub use recurrence::Recurrence;

pub static INTEGRATORS: &[Integrator] = &[newmark::NEWMARK, hht::HHT];
