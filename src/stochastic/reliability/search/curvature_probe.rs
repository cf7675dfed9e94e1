//! Measures how the surface's normal turns along a tangent, by a difference of gradients at a step that suits g.
//!
//! On a smooth surface the turn is proportional to the step, however large the curvature. On a kink it is the same
//! at every step. With noise it is erratic at small steps, and settles at larger ones if at all.

use super::descent::{DesignPoint, Settings, descend};
use super::directions::mixed_entry;
use super::limit_state::{Gradients, LimitState, Sample};
use crate::base::error::fail;
use crate::base::{Error, ErrorKind, Result};
use crate::stochastic::reliability::vector::Vector;

/// The step with a host's own gradients.
const FINE_STEP: f64 = 1e-5;
/// The steps of central differences, for where the first step will not do.
const WIDER_STEPS: [f64; 8] = [1e-4, 1e-3, 3e-3, 1e-2, 3e-2, 0.07, 0.15, 0.3];
/// Two measures of the curvature agree within this share of it, plus `FLOOR` / β.
const AGREEMENT: f64 = 0.03;
const FLOOR: f64 = 0.01;
/// Known noise may part them by up to this over β, which moves the probability by about half as much.
const MOST_NOISE: f64 = 0.05;

pub(super) fn kink() -> Error {
    let message = "the design point lies on a kink, where there is no curvature; use \"importance_sampling\" or a smooth law";
    Error::new(ErrorKind::Singular, message)
}

fn noise() -> Error {
    let message = "noise in g or its gradient hides the curvature at every step up to 0.3, whatever \"difference_step\" is; \
                   have the host give more digits, or use \"importance_sampling\"";
    Error::new(ErrorKind::Singular, message)
}

pub(super) struct Probe {
    /// The point of the surface.
    pub here: Sample,
    pub step: f64,
    pub central: bool,
    gradients: Gradients,
    /// The tangent on which the step was tried, and its image, which need not be measured again.
    pub tried: Option<[Vector; 2]>,
}

impl Probe {
    /// A probe at the design point, with the smallest step whose measure a larger step confirms.
    pub async fn new(limit: &mut LimitState, point: &DesignPoint, settings: Settings) -> Result<Self> {
        let (here, gradients) = (aligned(limit, point, settings).await?, limit.gradients());
        let own_step = gradients.step();
        let step = if own_step > 0.0 { own_step.sqrt().min(30.0 * own_step) } else { FINE_STEP };
        let mut fine = Self { here, step, central: false, gradients, tried: None };
        if limit.noise() > 0.0 {
            return fine.widened(limit).await;
        }
        let tangent = fine.mixed_tangent();
        let near = fine.beside(limit, &tangent, step).await?;
        let far = fine.beside(limit, &tangent, -3.0 * step).await?;
        let image = fine.turn(&near) / step;
        if !fine.agree(&image, &(fine.turn(&far) / (-3.0 * step))) {
            return fine.widened(limit).await;
        }
        // With few digits, two small steps may agree only in showing no change.
        let is_rounded = match gradients {
            Gradients::Host => fine.is_rounded(limit, &tangent, [&near, &far]).await,
            _ => !fine
                .agree(&image, &fine.with_step((10.0 * step).min(0.3)).image(limit, &tangent, 1.0).await?),
        };
        fine.tried = Some([tangent, image]);
        if !is_rounded {
            return Ok(fine);
        }
        match fine.widened(limit).await {
            // What looked like rounding was kinks around a smooth patch.
            Err(error) if gradients.step() == 0.0 || error == kink() => Ok(fine),
            widened => widened,
        }
    }

    /// A unit tangent with a like share of every variable.
    fn mixed_tangent(&self) -> Vector {
        self.tangential(Vector::from_fn(self.here.u.len(), |i, _| mixed_entry(1, i))).normalize()
    }

    /// The same point, probed by central differences of this step.
    fn with_step(&self, step: f64) -> Self {
        let gradients = if self.gradients.step() > 0.0 { Gradients::Central(step) } else { Gradients::Host };
        Self { here: self.here.clone(), step, central: true, gradients, tried: None }
    }

    /// The first of the wider steps that the next one confirms.
    pub async fn widened(&self, limit: &mut LimitState) -> Result<Self> {
        let (tangent, blur) = (&self.mixed_tangent(), limit.noise() / self.here.slope);
        // Noise below what the search notices would still spoil second differences at a step of 1e-4.
        let least = match self.gradients {
            Gradients::Host => 0.0,
            own => (3.0 * blur.sqrt()).max(own.step().clamp(5e-4, 0.05)),
        };
        let (mut last, mut equal_turns): (Option<(Self, Vector)>, _) = (None, 0);
        for step in WIDER_STEPS.into_iter().filter(|&step| step > least) {
            let probe = self.with_step(step);
            let (ahead, behind) =
                (probe.beside(limit, tangent, step).await?, probe.beside(limit, tangent, -step).await?);
            let image = (probe.turn(&ahead) - probe.turn(&behind)) / (2.0 * step);
            if let Some((finer, finer_image)) = last.take() {
                if probe.agree(&finer_image, &image) {
                    return Ok(finer);
                }
                // Where noise explains the gap between the two, the wider step has less of it.
                let from_noise = blur * (tangent.len() as f64).sqrt() / finer.step.powi(2);
                if finer_image.metric_distance(&image)
                    < from_noise.min(MOST_NOISE / self.here.u.norm().max(1.0))
                {
                    return Ok(probe);
                }
                let (turn, finer_turn) = (&image * step, finer_image * finer.step);
                equal_turns +=
                    usize::from(turn.norm() > 1e-3 && turn.metric_distance(&finer_turn) < 0.1 * turn.norm());
            }
            if !probe.is_rounded(limit, tangent, [&ahead, &behind]).await {
                last = Some((probe, image));
            }
        }
        // Noise can give one pair of equal turns by chance.
        Err(if equal_turns > 1 { kink() } else { noise() })
    }

    /// Whether some entry of the host's gradient is frozen in `near`, but moves both ways at a wide step. That is the
    /// mark of a gradient with few digits, whose differences agree with each other only in being zero.
    async fn is_rounded(&self, limit: &mut LimitState, tangent: &Vector, near: [&Sample; 2]) -> bool {
        const WIDE: f64 = 0.3;
        let own = &self.here.host_gradient;
        let mut frozen: Vec<usize> = (0..own.len())
            .filter(|&i| own[i] != 0.0 && near.iter().any(|sample| sample.host_gradient[i] == own[i]))
            .collect();
        for side in [WIDE, -WIDE] {
            if frozen.is_empty() {
                break;
            }
            let Ok(wide) = self.beside(limit, tangent, side).await else { return false };
            frozen.retain(|&i| (wide.host_gradient[i] - own[i]).abs() > 1e-9 * own[i].abs());
        }
        // Among many entries a few stand still by chance, and those of no weight do not matter.
        let weight =
            |i: usize| (own[i] * limit.variables.moments(i).map_or(0.0, |moments| moments.1)).powi(2);
        frozen.into_iter().map(weight).sum::<f64>()
            > 0.1 * (0..own.len()).map(weight).sum::<f64>() * self.step.min(0.1)
    }

    /// Whether two measures of the curvature matrix times a unit tangent agree.
    pub fn agree(&self, one: &Vector, other: &Vector) -> bool {
        let floor = FLOOR / self.here.u.norm().max(1.0) / (one.len() as f64).sqrt();
        one.metric_distance(other) <= AGREEMENT * one.norm().max(other.norm()) + floor
    }

    fn tangential(&self, vector: Vector) -> Vector {
        &vector - &self.here.alpha * self.here.alpha.dot(&vector)
    }

    /// The change of the gradient from here to `there`, along the surface and over the slope.
    fn turn(&self, there: &Sample) -> Vector {
        self.tangential(&self.here.alpha - &there.alpha * (there.slope / self.here.slope))
    }

    async fn beside(&self, limit: &mut LimitState, tangent: &Vector, step: f64) -> Result<Sample> {
        match limit.sample_by(&self.here.u + tangent * step, self.gradients).await {
            Ok(there) => Ok(there),
            Err(reason) => fail!(
                HostFailed,
                "the host failed beside the design point ({reason}); make it converge there"
            ),
        }
    }

    /// The curvature matrix times a unit tangent, from `multiple` times the probe's step.
    pub async fn image(&self, limit: &mut LimitState, tangent: &Vector, multiple: f64) -> Result<Vector> {
        let step = multiple * self.step;
        let ahead = self.turn(&self.beside(limit, tangent, step).await?);
        if !self.central {
            return Ok(ahead / step);
        }
        Ok((ahead - self.turn(&self.beside(limit, tangent, -step).await?)) / (2.0 * step))
    }
}

/// A sample at the design point whose normal points along it.
///
/// The search ends where a mix of nearby normals does. On a sharply curved surface each of them may still be far off,
/// and a tighter search mends that. On a kink it does not.
async fn aligned(limit: &mut LimitState, point: &DesignPoint, mut settings: Settings) -> Result<Sample> {
    // Noise allows no tighter search. Then the steps alone must tell a kink.
    let allowed = (10.0 * settings.tolerance).max(if limit.noise() > 0.0 { 0.1 } else { 1e-3 });
    let mut point = point.clone();
    settings.max_iterations = settings.max_iterations.min(50);
    for round in 0.. {
        if point.sample.alpha.metric_distance(&point.direction) <= allowed {
            return Ok(point.sample);
        }
        if round == 2 || limit.noise() > 0.0 {
            break;
        }
        settings.tolerance = (settings.tolerance / 30.0).max(1e-7);
        match descend(limit, point.sample, settings, false, &|_| ()).await {
            Ok(closer) => point = closer,
            Err(halt) if halt.centre.alpha.metric_distance(&point.direction) <= allowed => {
                return Ok(halt.centre);
            }
            Err(_) => break,
        }
    }
    Err(if limit.noise() > 0.0 { noise() } else { kink() })
}
