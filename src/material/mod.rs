//! Laws: one a file, each a pure function with no derivative code.

mod batch;
mod bilinear;
mod bouc_wen;
mod built_in;
mod concrete;
pub(crate) mod continuum;
mod elastic;
mod generalized_bouc_wen;
mod giuffre_menegotto_pinto;
mod j2;
mod kent_scott_park;
mod menegotto_pinto;
mod own;
mod popovics_saenz;
mod root;
mod shear_connector;
mod smoothed_popovics_saenz;
mod transition;
mod uniaxial;
mod unloaded;

use std::sync::Arc;

use built_in::{Entry, entry};
pub(crate) use own::{Generic, Own, Source};
pub use own::{Law, Real};
pub(crate) use uniaxial::{Fibres, MOST_VARIABLES, OVERRUN, Uniaxial};
pub(crate) use unloaded::unloaded;

use crate::{Error, Kind, Result};

/// The number after a type is 1 + its history variables + its parameters.
const LAWS: &[Entry] = &[
    entry::<elastic::Elastic, 2, _, _>(),
    entry::<bilinear::Bilinear, 5, _, _>(),
    entry::<j2::J2, 7, _, _>(),
    entry::<kent_scott_park::KentScottPark, 6, _, _>(),
    entry::<giuffre_menegotto_pinto::GiuffreMenegottoPinto, 19, _, _>(),
    entry::<menegotto_pinto::MenegottoPinto, 17, _, _>(),
    entry::<bouc_wen::BoucWen, 9, _, _>(),
    entry::<generalized_bouc_wen::GeneralizedBoucWen, 14, _, _>(),
    entry::<popovics_saenz::PopovicsSaenz, 10, _, _>(),
    entry::<smoothed_popovics_saenz::SmoothedPopovicsSaenz, 12, _, _>(),
    entry::<shear_connector::ShearConnector, 10, _, _>(),
];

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
