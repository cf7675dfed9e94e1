//! Finds a law by its name.

use std::sync::Arc;

use super::continuum;
use super::interface::Uniaxial;
use super::uniaxial::LAWS;
use crate::base::{Error, Kind, Result};

/// All laws. The results of a uniaxial law are its history variables.
pub(crate) fn kinds() -> Vec<Kind> {
    LAWS.iter().map(|entry| entry.kind).chain(continuum::kinds()).collect()
}

/// A uniaxial law, and its parameters with the defaults of those left out.
pub(crate) fn law(name: &str, parameters: &[f64]) -> Result<(Arc<dyn Uniaxial>, Vec<f64>)> {
    let Some(entry) = LAWS.iter().find(|entry| entry.kind.name == name) else {
        return Err(Error::unknown("law", name, kinds().iter().map(|kind| kind.name)));
    };
    let parameters =
        entry.kind.complete(parameters).map_err(|error| error.within(format!("law \"{name}\"")))?;
    Ok(((entry.make)(), parameters))
}
