//! The built-in uniaxial laws, one to a file. docs/laws.md says how to add one.

mod adapter;
mod batch;
mod bilinear;
mod bouc_wen;
mod built_in;
mod concrete;
mod elastic;
mod equation;
mod generalized_bouc_wen;
mod giuffre_menegotto_pinto;
mod j2;
mod kent_scott_park;
mod kinds;
mod menegotto_pinto;
mod popovics_saenz;
mod shear_connector;
mod smoothed_popovics_saenz;
mod transition;

pub(crate) use kinds::{LAWS, unit_law};
