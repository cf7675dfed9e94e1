//! The density that samples are drawn from: unit normal densities on the normals of some planes, and a defence.
//!
//! The defence is a share of samples from the variables' own density φ, and a share from a wider one. These bound
//! the weights, and reach failures that no plane stands for.

use super::plane::{self, Plane};
use crate::stochastic::probability::normal;
use crate::stochastic::probability::stream::Stream;
use crate::stochastic::reliability::vector::Vector;

/// The least shares of the samples from φ itself, and from the wide density.
pub(crate) const PLAIN_SHARE: f64 = 0.04;
const WIDE_SHARE: f64 = 0.08;
/// A plane this much further out than the nearest gets no samples of its own.
const FAR: f64 = 3.5;
/// Before any sample is drawn, all flanks together get at most this share of what the modes get.
const FLANK_SHARE: f64 = 0.25;
/// A refitted mixture may move centres by these distances along a plane's normal, if there are few enough planes.
const SHIFTS: [f64; 11] = [-5.0, -4.0, -3.0, -2.0, -1.0, 1.0, 2.0, 3.0, 4.0, 6.0, 8.0];
const MOST_SHIFTED_PLANES: usize = 64;
/// The share of a refitted mixture that stays as it began, lest the fit drop a mode of which it saw no failure.
const UNFITTED_SHARE: f64 = 0.25;
const FIT_ITERATIONS: usize = 25;

/// A failure among the samples, and its weight φ(u) / q(u).
#[derive(Clone, Debug)]
pub(crate) struct Failure {
    pub u: Vector,
    pub weight: f64,
}

/// One density of a mixture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Density {
    /// φ itself.
    Plain,
    /// A unit normal density whose mean lies at `distance` along one of the mixture's axes.
    Shifted { axis: usize, distance: f64 },
    /// A normal density at the origin. Each coordinate is cut off at ±`bound`, to spare the host absurd values,
    /// which leaves it the probability `inside`.
    Wide { sd: f64, bound: f64, inside: f64 },
}

impl Density {
    /// The wide density whose samples lie as far from the origin as those around a centre at `beta`.
    fn wide(beta: f64, size: usize) -> Self {
        let (sd, bound) = ((1.0 + beta * beta / size as f64).sqrt(), (beta + 2.0).max(5.0));
        Self::Wide { sd, bound, inside: 1.0 - 2.0 * normal::cdf(-bound / sd) }
    }

    /// The density at `u` over φ(u). `along` holds u's component along each axis.
    fn ratio(self, u: &Vector, along: &[f64]) -> f64 {
        match self {
            Self::Plain => 1.0,
            Self::Shifted { axis, distance } => (distance * (along[axis] - 0.5 * distance)).exp(),
            Self::Wide { bound, .. } if u.amax() > bound => 0.0,
            Self::Wide { sd, inside, .. } => {
                (0.5 * u.norm_squared() * (1.0 - 1.0 / (sd * sd)) - u.len() as f64 * (sd * inside).ln()).exp()
            }
        }
    }
}

/// The density q: a sum of densities, each with its share.
#[derive(Clone, Debug)]
pub(crate) struct Mixture {
    axes: Vec<Vector>,
    parts: Vec<(Density, f64)>,
}

impl Mixture {
    /// φ itself, for plain Monte Carlo.
    pub fn plain() -> Self {
        Self { axes: Vec::new(), parts: vec![(Density::Plain, 1.0)] }
    }

    /// One unit normal density, with no defence (Barbato 2007, section 11.5).
    pub fn at(centre: Vector) -> Self {
        let Some(axis) = centre.try_normalize(0.0) else { return Self::plain() };
        Self { axes: vec![axis], parts: vec![(Density::Shifted { axis: 0, distance: centre.norm() }, 1.0)] }
    }

    /// A density at the nearest point of each plane, and the defence with `plain_share` of φ.
    ///
    /// The shares go with the root of Φ(−β), so that a mode that is larger than its β suggests still gets samples.
    pub fn around(planes: &[Plane], plain_share: f64) -> Self {
        let nearest = plane::nearest(planes);
        let near: Vec<&Plane> = planes.iter().filter(|plane| plane.beta < nearest + FAR).collect();
        let size = |plane: &Plane| (0.5 * (normal::ln_cdf(-plane.beta) - normal::ln_cdf(-nearest))).exp();
        let total =
            |flank| near.iter().filter(|plane| plane.is_flank() == flank).map(|plane| size(plane)).sum();
        let (modes, flanks): (f64, f64) = (total(false), total(true));
        let damping = if modes > 0.0 { FLANK_SHARE * modes / flanks.max(modes) } else { 1.0 };
        let unit = (1.0 - plain_share - WIDE_SHARE) / (modes + damping * flanks);
        let mut parts =
            vec![(Density::Plain, plain_share), (Density::wide(nearest, near[0].alpha.len()), WIDE_SHARE)];
        for (axis, plane) in near.iter().enumerate() {
            let share = unit * size(plane) * if plane.is_flank() { damping } else { 1.0 };
            parts.push((Density::Shifted { axis, distance: plane.beta }, share));
        }
        Self { axes: near.iter().map(|plane| plane.alpha.clone()).collect(), parts }
    }

    /// Spreads the share of each centre over this many places further out, `step` apart.
    pub fn pushed_out(mut self, places: usize, step: f64) -> Self {
        for (density, share) in std::mem::take(&mut self.parts) {
            let Density::Shifted { axis, distance } = density else {
                self.parts.push((density, share));
                continue;
            };
            let moved = (0..places).map(|k| Density::Shifted { axis, distance: distance + k as f64 * step });
            self.parts.extend(moved.map(|density| (density, share / places as f64)));
        }
        self
    }

    /// Chooses the shares, and centres along the axes, that would have given earlier failures the least variance.
    ///
    /// That is the least Σ w φ / q over those failures, which is convex in the shares.
    pub fn fitted(mut self, failures: &[Failure]) -> Self {
        if self.axes.len() <= MOST_SHIFTED_PLANES {
            for (density, _) in self.parts.clone() {
                let Density::Shifted { axis, distance } = density else { continue };
                let moved = SHIFTS.iter().map(|shift| distance + shift).filter(|&distance| distance > 0.5);
                self.parts.extend(moved.map(|distance| (Density::Shifted { axis, distance }, 0.0)));
            }
        }
        let fixed: Vec<f64> = (self.parts.iter())
            .map(|&(density, share)| {
                share * if matches!(density, Density::Shifted { .. }) { UNFITTED_SHARE } else { 1.0 }
            })
            .collect();
        let rest = 1.0 - fixed.iter().sum::<f64>();
        // Each failure's w q_k / φ for each density k, and its w², both free of the scale of pf.
        let largest = failures.iter().map(|failure| failure.weight).fold(0.0, f64::max);
        let row = |Failure { u, weight }: &Failure| {
            let along = self.along(u);
            let ratios = self.parts.iter().map(|(density, _)| (weight * density.ratio(u, &along)).min(1e100));
            (ratios.collect(), (weight / largest).powi(2))
        };
        let rows: Vec<(Vec<f64>, f64)> = failures.iter().map(row).collect();
        let mut free = vec![rest / fixed.len() as f64; fixed.len()];
        for _ in 0..FIT_ITERATIONS {
            // How fast the sum falls with each share. At the optimum that is the same for all that are in use.
            let mut gains = vec![0.0; free.len()];
            for (ratios, square) in &rows {
                let density: f64 =
                    ratios.iter().zip(&free).zip(&fixed).map(|((ratio, a), b)| ratio * (a + b)).sum();
                let factor = square / density.max(1e-100).powi(2);
                gains.iter_mut().zip(ratios).for_each(|(gain, ratio)| *gain += factor * ratio);
            }
            free.iter_mut().zip(gains).for_each(|(share, gain)| *share *= gain.sqrt() + 1e-150);
            let scale = rest / free.iter().sum::<f64>();
            free.iter_mut().for_each(|share| *share *= scale);
        }
        self.parts
            .iter_mut()
            .zip(fixed.iter().zip(free))
            .for_each(|(part, (fixed, free))| part.1 = fixed + free);
        self
    }

    /// The share of the samples that comes from φ itself.
    pub fn plain_share(&self) -> f64 {
        self.parts.iter().filter(|part| part.0 == Density::Plain).map(|part| part.1).sum()
    }

    fn along(&self, u: &Vector) -> Vec<f64> {
        self.axes.iter().map(|axis| axis.dot(u)).collect()
    }

    /// φ(u) / q(u).
    pub fn weight(&self, u: &Vector) -> f64 {
        let along = self.along(u);
        1.0 / self.parts.iter().map(|(density, share)| share * density.ratio(u, &along)).sum::<f64>()
    }

    /// The density of the next sample.
    pub fn choose(&self, stream: &mut Stream) -> Density {
        let mut left = stream.uniform();
        let chosen = self.parts.iter().find(|(_, share)| {
            left -= share;
            left < 0.0
        });
        chosen.unwrap_or(&self.parts[0]).0
    }

    /// Turns a sample `u` of φ into one of `density`.
    pub fn transform(&self, density: Density, mut u: Vector, stream: &mut Stream) -> Vector {
        match density {
            Density::Plain => {}
            Density::Shifted { axis, distance } => u.axpy(distance, &self.axes[axis], 1.0),
            Density::Wide { sd, bound, .. } => u.iter_mut().for_each(|entry| {
                while (*entry * sd).abs() > bound {
                    *entry = stream.normal();
                }
                *entry *= sd;
            }),
        }
        u
    }
}
