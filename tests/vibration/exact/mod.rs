//! The exact random vibration of linear systems.

mod agreement;
mod awkward;
pub mod monte_carlo;
pub mod oracle;
mod refusals;
pub mod structures;
mod thesis;
