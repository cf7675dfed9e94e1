//! Laws: one a file, each a pure function with no derivative code.

pub(crate) mod continuum;
mod host;
mod interface;
mod uniaxial;
mod unloaded;

use std::sync::Arc;

use crate::base::{Error, Kind, Result};
pub(crate) use host::{Generic, Own, Source};
pub use host::{Law, Real};
pub(crate) use interface::{Fibres, MOST_VARIABLES, OVERRUN, Uniaxial};
use uniaxial::built_in::entry;
use uniaxial::{LAWS, elastic};
pub(crate) use unloaded::unloaded;

/// All laws. The results of a uniaxial law are its history variables.
pub(crate) fn kinds() -> Vec<Kind> {
    LAWS.iter().map(|entry| entry.0).chain(continuum::kinds()).collect()
}

/// A uniaxial law, and its parameters with the defaults of those left out.
pub(crate) fn law(name: &str, parameters: &[f64]) -> Result<(Arc<dyn Uniaxial>, Vec<f64>)> {
    let Some((kind, make)) = LAWS.iter().find(|entry| entry.0.name == name) else {
        return Err(Error::unknown("law", name, kinds().iter().map(|kind| kind.name)));
    };
    Ok((make(), kind.complete(parameters).map_err(|error| error.within(format!("law \"{name}\"")))?))
}

/// Stress equals strain. A section's elastic torsion is a fibre of this law.
pub(crate) fn unit_law() -> Arc<dyn Uniaxial> {
    entry::<elastic::Unit, 1, _, _>().1()
}
