//! Uniaxial laws: one a file, each a pure function with no derivative code.

mod bilinear;
mod bouc_wen;
mod built_in;
mod elastic;
mod generalized_bouc_wen;
mod giuffre_menegotto_pinto;
mod j2;
mod kent_scott_park;
mod menegotto_pinto;
mod own;
mod root;
mod transition;
mod uniaxial;
mod unloaded;

use std::sync::Arc;

use built_in::{Entry, entry};
pub(crate) use own::{Generic, Own, Source};
pub use own::{Law, Real};
pub(crate) use uniaxial::{MOST_VARIABLES, Uniaxial};
pub(crate) use unloaded::unloaded;

use crate::{Kind, Result, kind};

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
];

/// All laws. The results of a law are its history variables.
pub(crate) fn kinds() -> Vec<Kind> {
    LAWS.iter().map(|entry| entry.0).collect()
}

pub(crate) fn law(name: &str) -> Result<Arc<dyn Uniaxial>> {
    Ok(kind::find("law", name, LAWS, |entry| entry.0.name)?.1())
}

/// Stress equals strain. A section's elastic torsion is a fibre of this law.
pub(crate) fn unit_law() -> Arc<dyn Uniaxial> {
    entry::<elastic::Unit, 1, _, _>().1()
}
