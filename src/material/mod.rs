//! Uniaxial laws: one a file, each a pure function with no derivative code.

mod bilinear;
mod bouc_wen;
mod elastic;
mod generalized_bouc_wen;
mod giuffre_menegotto_pinto;
mod j2;
mod kent_scott_park;
mod law;
mod menegotto_pinto;
mod root;
mod transition;
mod unloaded;

use std::sync::Arc;

pub(crate) use law::Uniaxial;
use law::erase;
pub(crate) use unloaded::unloaded;

use crate::{Kind, Result, kind};

/// Makes a law ready to run. The number after its type is 1 + its history variables + its parameters.
type Maker = fn() -> Arc<dyn Uniaxial>;

const LAWS: &[Maker] = &[
    erase::<elastic::Elastic, 2, _, _>,
    erase::<bilinear::Bilinear, 5, _, _>,
    erase::<j2::J2, 7, _, _>,
    erase::<kent_scott_park::KentScottPark, 6, _, _>,
    erase::<giuffre_menegotto_pinto::GiuffreMenegottoPinto, 19, _, _>,
    erase::<menegotto_pinto::MenegottoPinto, 17, _, _>,
    erase::<bouc_wen::BoucWen, 9, _, _>,
    erase::<generalized_bouc_wen::GeneralizedBoucWen, 14, _, _>,
];

/// All laws. The results of a law are its history variables.
pub(crate) fn kinds() -> Vec<Kind> {
    LAWS.iter().map(|make| make().kind()).collect()
}

pub(crate) fn law(name: &str) -> Result<Arc<dyn Uniaxial>> {
    let laws: Vec<_> = LAWS.iter().map(|make| make()).collect();
    kind::find("law", name, &laws, |law| law.kind().name).cloned()
}

/// Stress equals strain. A section's elastic torsion is a fibre of this law.
pub(crate) fn unit_law() -> Arc<dyn Uniaxial> {
    erase::<elastic::Unit, 1, _, _>()
}
