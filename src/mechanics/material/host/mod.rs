//! A user's own law, from Rust or through a callback.

mod adapter;
mod differences;
mod routine;
mod rust_law;

pub(crate) use adapter::HostLaw;
pub(crate) use routine::Routine;
pub use rust_law::Law;
pub(crate) use rust_law::RustLaw;
