//! The limits of the bandwidth and of the correlation with the derivative, as a response leaves rest.
//!
//! They follow from the powers k and β of time with which the impulse response and the modulation start.

use std::f64::consts::{PI, TAU};

use crate::stochastic::probability::process::Source;

#[derive(Clone, Copy)]
pub(super) struct Onset {
    pub bandwidth: f64,
    pub correlation: f64,
}

impl Onset {
    /// The source that moves the response soonest and fastest decides.
    pub fn new(k: f64, sources: &[Source]) -> Self {
        let branches =
            sources.iter().flat_map(|source| source.branches.iter().map(move |branch| (source, branch)));
        let starts = branches.map(|(source, branch)| {
            let (start, beta) = branch.envelope.onset();
            // A filter adds to the power of time with which the response starts.
            let (more, limits): (f64, fn(f64, f64) -> Self) = if branch.poles.is_empty() {
                (0.0, Self::white)
            } else if source.settled || start > 0.0 {
                (0.5, |_, _| Self { bandwidth: 1.0, correlation: 1.0 })
            } else {
                (1.0, Self::brownian)
            };
            ([start, beta + more], beta, limits)
        });
        let first = starts.reduce(|first, other| if other.0 < first.0 { other } else { first });
        first.map_or(Self::white(0.0, 0.0), |(_, beta, limits)| limits(k, beta))
    }

    fn white(k: f64, beta: f64) -> Self {
        if k == 0.0 {
            return Self { bandwidth: 1.0, correlation: 0.0 };
        }
        let ln_beta = |a: f64, b: f64| libm::lgamma(a) + libm::lgamma(b) - libm::lgamma(a + b);
        let [x, v] = [1.0, -1.0].map(|shift| ln_beta(2.0 * k + shift, 2.0 * beta + 1.0));
        let share = (4.0 * ln_beta(k, beta + 1.0) - x - v).exp() / (4.0 * PI * PI);
        Self { bandwidth: (1.0 - share).sqrt(), correlation: (k + beta + 0.5) / k * (0.5 * (x - v)).exp() }
    }

    /// A filter that starts from rest integrates its noise. These are midpoint sums over the noise's weights in X and
    /// in Ẋ, with the Hilbert transform between points of unlike parity.
    fn brownian(k: f64, beta: f64) -> Self {
        const POINTS: usize = 512;
        if beta == 0.0 {
            return Self::white(k + 1.0, 0.0);
        }
        let (h, mut sums) = (1.0 / POINTS as f64, [0.0, f64::from(k == 0.0)]);
        let weights: [[f64; 2]; POINTS] = std::array::from_fn(|i| {
            let age = (i as f64 + 0.5) * h;
            let term = h * age.powf(k) * (1.0 - age).powf(beta);
            sums = [sums[0] + term, sums[1] + term * k / age];
            [sums[0] - 0.5 * term, sums[1] - 0.5 * term * k / age]
        });
        let [xx, vv, xv] =
            [(0, 0), (1, 1), (0, 1)].map(|(a, b)| weights.iter().map(|g| g[a] * g[b]).sum::<f64>());
        let pairs = (0..POINTS).flat_map(|i| (i + 1..POINTS).step_by(2).map(move |j| (i, j)));
        let crossed = |(i, j): (usize, usize)| {
            4.0 * (weights[i][0] * weights[j][1] - weights[j][0] * weights[i][1]) / (j - i) as f64
        };
        let size = (xx.sqrt() * vv.sqrt()).max(f64::MIN_POSITIVE);
        let hilbert = pairs.map(crossed).sum::<f64>() / TAU / size;
        Self { bandwidth: (1.0 - hilbert * hilbert).sqrt(), correlation: xv / size }
    }
}
