//! Finite element sensitivity and reliability analysis.
#![deny(unsafe_code)]

mod body;
mod catalogue;
mod check;
mod element;
mod error;
#[allow(unsafe_code)]
mod ffi;
mod kernel;
mod kind;
mod lanes;
mod material;
mod memory;
mod methods;
mod model;
mod newmark;
mod options;
mod part;
mod probability;
mod record;
mod reliability;
mod results;
mod scalar;
mod scatter;
mod section;
mod threads;
mod vibration;

pub use catalogue::{families, kinds};
pub use error::{Error, ErrorKind, Result};
pub use kind::{Field, Kind, Preset};
pub use material::{Law, Real};
pub use model::Model;
pub use newmark::Newmark;
pub use part::{Columns, Part};
pub use probability::Variables;
pub use record::read_record;
pub use reliability::{Analysis, Batch, Evaluator};
pub use results::Results;
pub use vibration::{LinearSystem, process_statistic, simulate, statistic};
