//! The methods of reliability analysis, one to a file.

mod crossing_rate;
mod form;
mod fosm;
mod gradient_check;
mod moments;
mod multinormal;
mod principal_planes;
mod response_surface;
mod sampled_moments;
mod sampling;
mod sorm;
mod subset;
mod swings;
mod verdict;

use super::driver::method::Method;

pub(crate) static METHODS: &[Method] = &[
    form::METHOD,
    gradient_check::METHOD,
    sorm::METHOD,
    sampling::MONTE_CARLO,
    sampling::IMPORTANCE_SAMPLING,
    subset::METHOD,
    multinormal::METHOD,
    fosm::METHOD,
    sampled_moments::METHOD,
    swings::METHOD,
    crossing_rate::METHOD,
    principal_planes::METHOD,
    response_surface::METHOD,
];
