//! The built-in uniaxial laws, one to a file.

mod batch;
mod bilinear;
mod bouc_wen;
pub(crate) mod built_in;
mod concrete;
pub(crate) mod elastic;
mod generalized_bouc_wen;
mod giuffre_menegotto_pinto;
mod j2;
mod kent_scott_park;
mod menegotto_pinto;
mod popovics_saenz;
mod root;
mod shear_connector;
mod smoothed_popovics_saenz;
mod transition;

use built_in::{Entry, entry};

/// The number after a type is 1 + its history variables + its parameters.
pub(super) const LAWS: &[Entry] = &[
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
