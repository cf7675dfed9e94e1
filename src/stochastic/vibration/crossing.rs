//! First passage from crossing rates, for one barrier or two (Barbato 2007, section 9.2; Sessa 2008, 5.2.3).
//!
//! The hazards are those of one instant, so they serve stationary and nonstationary responses alike.

use std::f64::consts::TAU;

use crate::stochastic::probability::normal;

/// Beyond this many standard deviations, a crossing rate underflows.
pub(super) const FARTHEST: f64 = 40.0;

/// Rice's rate of crossings outwards at this `level` (Barbato 2007, equation 9.7). `frequency` is the standard
/// deviation of the response's derivative over its own, and `correlation` is theirs.
pub(super) fn rice(level: f64, frequency: f64, correlation: f64) -> f64 {
    if level > FARTHEST {
        return 0.0;
    }
    let pdf = |z: f64| normal::ln_pdf(z).exp();
    let (mean, sd) = (correlation * level, ((1.0 - correlation) * (1.0 + correlation)).max(1e-300).sqrt());
    frequency * pdf(level) * (sd * pdf(mean / sd) + mean * normal::cdf(mean / sd)).max(0.0)
}

/// A barrier as a Gaussian response sees it at one instant.
#[derive(Clone, Copy, Debug)]
pub(super) struct Barrier {
    /// Its distance from the mean, in standard deviations. It is positive.
    pub level: f64,
    /// The mean rate of crossings outwards.
    pub rate: f64,
    /// Vanmarcke's q: 0 for a sinusoid, and near 1 for a broad band.
    pub bandwidth: f64,
}

/// How crossings are taken to depend on each other.
#[derive(Clone, Copy, Debug)]
pub(super) enum Hazard {
    Poisson,
    /// Vanmarcke's clumps, with the bandwidth raised to this power.
    Vanmarcke(f64),
}

/// The approximations, by the names of their results.
pub(super) const HAZARDS: [(&str, Hazard); 3] = [
    ("poisson", Hazard::Poisson),
    ("vanmarcke", Hazard::Vanmarcke(1.0)),
    ("modified_vanmarcke", Hazard::Vanmarcke(1.2)),
];

fn nearest(barriers: &[Barrier]) -> &Barrier {
    barriers.iter().fold(&barriers[0], |best, other| if other.level < best.level { other } else { best })
}

/// The probability that the Rayleigh envelope is inside a barrier.
fn envelope_inside(barrier: &Barrier) -> f64 {
    -(-0.5 * barrier.level * barrier.level).exp_m1()
}

impl Hazard {
    /// The rate of first crossings, given that there has been none.
    ///
    /// A clump starts when the envelope passes the nearer barrier, and holds the crossings of both. That gives
    /// Barbato's equation 9.11 for one barrier and 9.14 for two equal ones, and goes smoothly between them.
    pub fn rate(self, barriers: &[Barrier]) -> f64 {
        let crossings: f64 = barriers.iter().map(|barrier| barrier.rate).sum();
        match self {
            Self::Vanmarcke(power) if crossings > 0.0 => {
                let near = nearest(barriers);
                let clumps = TAU.sqrt() * near.bandwidth.powf(power) * near.level * near.rate;
                crossings * -(-clumps / crossings).exp_m1() / envelope_inside(near)
            }
            _ => crossings,
        }
    }

    /// The probability that a stationary response has failed at the start.
    pub fn at_start(self, barriers: &[Barrier]) -> f64 {
        match self {
            Self::Poisson => barriers.iter().map(|barrier| normal::cdf(-barrier.level)).sum(),
            Self::Vanmarcke(_) => (-0.5 * nearest(barriers).level.powi(2)).exp(),
        }
    }
}

/// The probability of failure, from that at the start and the integral of the hazard.
pub(super) fn probability(at_start: f64, hazard_integral: f64) -> f64 {
    at_start - (1.0 - at_start) * (-hazard_integral).exp_m1()
}

/// Bolotin's bound, from the probability at the start and the mean number of crossings.
pub(super) fn upper_bound(at_start: f64, crossings: f64) -> f64 {
    (at_start + crossings).min(1.0)
}
