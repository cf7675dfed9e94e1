//! The local search for a design point: a proximal bundle method.
//!
//! It steps to the nearest point that satisfies the last few tangent planes, and damps the step by how well
//! the last one was predicted. On an easy problem that is the HL-RF iteration; unlike HL-RF, it converges on
//! kinks and sharp curves. g enters only over its slope, so its scale does not matter.

use super::Vector;
use super::bundle::{Bundle, Step, radius};
use super::limit_state::{LimitState, Sample};
use crate::Result;
use crate::error::fail;

/// A step goes at most this far towards the surface, or twice the distance from the origin if that is more.
const LONGEST_STEP: f64 = 10.0;
/// A search that stays within `ROUGH` times the tolerance for `PATIENCE` steps has met the noise in g.
const ROUGH: f64 = 5.0;
const PATIENCE: usize = 8;
/// How many points in a row may give no tangent plane.
const MOST_SETBACKS: usize = 15;

#[derive(Clone, Copy, Debug)]
pub(super) struct Settings {
    pub max_iterations: usize,
    /// The angle allowed between the point and its normal. The point may be a tenth of this, times its
    /// radius, off the surface.
    pub tolerance: f64,
    /// The damping of the first step. At 0 it is an HL-RF step.
    pub damping: f64,
}

/// A point of the surface that is locally stationary in its distance from the origin.
#[derive(Clone, Debug)]
pub(super) struct DesignPoint {
    /// The point is `distance` × `direction`.
    pub distance: f64,
    pub direction: Vector,
    /// The last point evaluated, which lies within the tolerance of it.
    pub sample: Sample,
}

impl DesignPoint {
    fn new(centre: &Sample, step: Step) -> Self {
        // Close to the origin the point says little about the direction, and the normals say it all.
        let toward = if step.target.norm() < 0.1 { &step.mix } else { &step.target };
        let direction = toward.try_normalize(0.0).unwrap_or_else(|| centre.alpha.clone());
        Self { distance: step.target.dot(&direction).max(0.0), direction, sample: centre.clone() }
    }
}

/// Searches from `start`, which must have a tangent plane. `visit` sees each point that the search moves to.
pub(super) async fn descend(
    limit: &mut LimitState,
    start: Sample,
    settings: Settings,
    mut visit: impl FnMut(&Sample),
) -> Result<DesignPoint> {
    visit(&start);
    let mut bundle = Bundle::new(start);
    let (mut damping, mut reach) = (settings.damping, 1.0_f64);
    let (mut iterations, mut setbacks, mut rough_steps) = (0, 0, 0);
    let mut last_failure = None;
    loop {
        let centre = bundle.centre();
        let (gap, radius) = (centre.gap().abs(), radius(&centre.u));
        let full = bundle.step(damping, 1.0);
        let off_surface = 10.0 * (gap + centre.blur) / radius;
        let within = |tolerance: f64| full.misfit < tolerance && off_surface < tolerance;
        rough_steps += usize::from(within(ROUGH * settings.tolerance));
        if within(settings.tolerance * if rough_steps > PATIENCE { ROUGH } else { 1.0 }) {
            return Ok(DesignPoint::new(centre, full));
        }
        if iterations == settings.max_iterations || setbacks == MOST_SETBACKS {
            let place =
                format!("{:.4} from the origin, where g = {:e}", centre.u.norm(), limit.sign() * centre.g);
            return give_up(limit, &place, iterations, setbacks, last_failure);
        }
        iterations += 1;

        reach = reach.min(LONGEST_STEP.max(2.0 * radius) / gap);
        let step = if reach == 1.0 { full } else { bundle.step(damping, reach) };
        let new = match limit.sample(step.target.clone()).await {
            Ok(new) if new.has_plane() => new,
            unusable => {
                last_failure = unusable.err();
                setbacks += 1;
                (damping, reach) = ((4.0 * damping + 1.0).min(1e4), 0.5 * reach);
                continue;
            }
        };
        setbacks = 0;
        let gain = gain(centre, &new, &step, reach);
        let accepted = gain > 0.05;
        if accepted {
            visit(&new);
            reach = (2.0 * reach).min(1.0);
            damping *= if gain > 0.6 { 0.6 } else { 1.0 };
        } else {
            reach *= if gap > 0.1 * radius { 0.5 } else { 1.0 };
            damping = if damping == 0.0 { 0.5 } else { (1.3 * damping + 0.05).min(1e4) };
        }
        bundle.add(new, accepted, &step);
    }
}

/// The fall in an augmented Lagrangian from `centre` to `new`, over the fall that the planes promised.
fn gain(centre: &Sample, new: &Sample, step: &Step, reach: f64) -> f64 {
    let radius = radius(&centre.u);
    let price = if step.price > 0.0 { step.price } else { radius };
    let penalty = price / radius.max(new.u.norm());
    let merit = |u: &Vector, gap: f64| 0.5 * u.norm_squared() + price * gap + 0.5 * penalty * gap * gap;
    let before = merit(&centre.u, centre.gap());
    let promised = merit(&new.u, (1.0 - reach) * centre.gap());
    let after = merit(&new.u, new.g / centre.slope);
    if before > promised { (before - after) / (before - promised) } else { 1.0 }
}

/// The error of a search that ended at `place`. `failure` is the host's reason, if its last setback had one.
fn give_up<T>(
    limit: &LimitState,
    place: &str,
    iterations: usize,
    setbacks: usize,
    failure: Option<String>,
) -> Result<T> {
    let never = match limit.nearest_beyond() {
        Some(_) => "",
        None if limit.sign() > 0.0 => "; g was never negative, so failure may be impossible",
        None => "; g was never positive, so failure may be certain",
    };
    match failure {
        Some(reason) if setbacks == MOST_SETBACKS => fail!(
            HostFailed,
            "the host failed at each step from a point {place} ({reason}){never}; make it converge up to g = 0"
        ),
        None if setbacks == MOST_SETBACKS => {
            fail!(
                Singular,
                "the gradient vanishes at each step from a point {place}{never}; check g and its gradient"
            )
        }
        _ => fail!(
            NotConverged,
            "no design point after {iterations} iterations; the best point is {place}{}{never}; check g and its \
             gradient, or raise \"max_iterations\" or \"tolerance\"",
            failure.map(|reason| format!("; the host failed on the way ({reason})")).unwrap_or_default()
        ),
    }
}
