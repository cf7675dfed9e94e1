//! Finite element sensitivity and reliability analysis.
#![deny(unsafe_code)]

mod check;
mod error;
#[allow(unsafe_code)]
mod ffi;
mod kind;
mod results;

pub use error::{Error, ErrorKind, Result};
pub use kind::{Field, Kind, Preset};
pub use results::Results;
