//! The local search for a design point: a proximal bundle method.
//!
//! It steps to the nearest point that satisfies the last few tangent planes, and damps the step by how well
//! the last one was predicted. On an easy problem that is the HL-RF iteration; unlike HL-RF, it converges on
//! kinks and sharp curves. g enters only over its slope, so its scale does not matter.

use super::bundle::{Bundle, Step, radius};
use super::limit_state::{LimitState, Sample};
use crate::stochastic::reliability::vector::Vector;

/// A step goes at most this far towards the surface, or twice the distance from the origin if that is more.
const LONGEST_STEP: f64 = 10.0;
/// A search that stays within `ROUGH` times the tolerance for `ROUGH_STEPS` steps has met the noise in g.
const ROUGH: f64 = 5.0;
const ROUGH_STEPS: usize = 8;
/// How many points in a row may give no tangent plane.
const MOST_SETBACKS: usize = 15;
/// How many steps in a row may fail to halve the way to the surface.
const MOST_IDLE_STEPS: usize = 20;
const MOST_DAMPING: f64 = 1e4;
/// Beyond this distance from the origin a probability underflows.
const FURTHEST: f64 = 38.0;

/// Sees each point that a search moves to.
pub(crate) type Visit<'a> = &'a (dyn Fn(&Sample) + Sync);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub max_iterations: usize,
    /// The angle allowed between the point and its normal. The point may be a tenth of this, times its
    /// radius, off the surface.
    pub tolerance: f64,
    /// The damping of the first step. At 0 it is an HL-RF step.
    pub damping: f64,
}

/// A point of the surface that is locally stationary in its distance from the origin.
#[derive(Clone, Debug)]
pub(crate) struct DesignPoint {
    /// The point is `distance` × `direction`.
    pub distance: f64,
    pub direction: Vector,
    /// The last point evaluated, which lies within the tolerance of it.
    pub sample: Sample,
    /// The move that takes g down by its slope. On a smooth surface it is `direction`, but from a sharp corner
    /// that may lead back out of the failure domain.
    pub across: Vector,
    /// The host's gradient with respect to x. On a kink it is the mix of both sides that points along `direction`.
    pub host_gradient: Vec<f64>,
}

impl DesignPoint {
    /// Whether two searches have ended at what is the same point, for all their tolerances.
    pub(crate) fn is_near(&self, other: &Self) -> bool {
        (&self.direction * self.distance - &other.direction * other.distance).norm()
            < 0.05 * self.distance.max(1.0)
    }

    fn new(bundle: &Bundle, damping: f64, step: Step) -> Self {
        let centre = bundle.centre();
        let depth = 1e-3 * radius(&centre.u);
        let across = (bundle.step(damping, -depth).target - &step.target) / depth;
        // Close to the origin the point says little about the direction, and the normals say it all.
        let toward = if step.target.norm() < 0.1 { &step.mix } else { &step.target };
        let direction = toward.try_normalize(0.0).unwrap_or_else(|| centre.alpha.clone());
        let (distance, host_gradient) = (step.target.dot(&direction).max(0.0), bundle.host_gradient(&step));
        Self { distance, direction, sample: centre.clone(), across, host_gradient }
    }
}

/// Why a search ended without a design point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cause {
    /// It took the most steps allowed, or on a noisy g the most that are worth taking.
    OutOfIterations,
    /// It was getting no nearer to the surface.
    Stuck,
    /// Every step, however short, led to a point without a tangent plane.
    Blocked,
}

/// Where and why a search ended without a design point.
#[derive(Debug)]
pub(crate) struct Halt {
    pub cause: Cause,
    pub start: Sample,
    pub centre: Sample,
    /// The last point that it tried and did not move to.
    pub rejected: Option<Vector>,
    /// Whether it had long been getting no nearer to the surface.
    pub had_stalled: bool,
    pub iterations: usize,
    /// How often the host failed, and its last reason.
    pub failures: usize,
    pub reason: String,
}

impl Halt {
    /// Whether the iterations ran out too soon to say anything about g.
    pub fn was_cut_short(&self) -> bool {
        self.cause == Cause::OutOfIterations && self.iterations < MOST_IDLE_STEPS
    }
}

/// How boldly the search steps.
struct Stride {
    damping: f64,
    /// The share of the way to the surface that a step goes.
    reach: f64,
    /// How far short of the surface a step aims, for a host that fails beyond it.
    standoff: f64,
    /// How many points in a row have given no tangent plane.
    setbacks: usize,
}

impl Stride {
    /// The value of g, over the slope at `centre`, for the next step to aim at.
    fn level(&mut self, centre: &Sample) -> f64 {
        self.reach = self.reach.min(LONGEST_STEP.max(2.0 * centre.u.norm()) / centre.gap().abs());
        (1.0 - self.reach) * centre.gap() + self.standoff
    }

    fn after_setback(&mut self, centre: &Sample, step: &Step) {
        self.setbacks += 1;
        let length = (&step.target - &centre.u).norm();
        if centre.g >= 0.0 && centre.gap() < 0.25 * length && self.setbacks < 4 {
            // The step ran along the surface, and may have cut through it.
            self.standoff = (3.0 * self.standoff).max(0.03 * length);
        } else {
            self.standoff *= 0.25;
            self.reach *= 0.5;
        }
        if self.setbacks > 1 {
            self.damping = (2.0 * self.damping + 0.5).min(MOST_DAMPING);
        }
    }

    /// Adapts to the gain of a step from `centre` to `new`, and says whether to accept that step.
    fn judge(&mut self, centre: &Sample, new: &Sample, gain: f64) -> bool {
        self.setbacks = 0;
        self.standoff *= 0.4;
        if gain > 0.05 {
            self.reach = (2.0 * self.reach).min(1.0);
            self.damping *= if gain > 0.6 { 0.6 } else { 1.0 };
            return true;
        }
        let (gap, radius) = (centre.gap().abs(), radius(&centre.u));
        self.reach *= if gap > 0.1 * radius { 0.5 } else { 1.0 };
        // A long step that went through the surface gives no reason to doubt its direction.
        let overshot = gap > radius && new.g / centre.g < -1.0;
        if !overshot {
            self.damping =
                if self.damping == 0.0 { 0.5 } else { (1.3 * self.damping + 0.05).min(MOST_DAMPING) };
        }
        false
    }
}

/// Searches from `start`, which must have a tangent plane. `visit` sees each point that the search moves to.
/// A `patient` search never ends as [`Cause::Stuck`].
pub(crate) async fn descend(
    limit: &mut LimitState,
    start: Sample,
    settings: Settings,
    patient: bool,
    visit: Visit<'_>,
) -> Result<DesignPoint, Halt> {
    visit(&start);
    let mut stride = Stride { damping: settings.damping, reach: 1.0, standoff: 0.0, setbacks: 0 };
    // The last iteration that brought the surface nearer, and the gap there.
    let mut headway = (0, start.gap());
    let mut bundle = Bundle::new(start.clone());
    let (mut rejected, mut last_move) = (None, 0);
    let (mut iterations, mut rough_steps, mut failures, mut reason) = (0, 0, 0, String::new());
    let cause = loop {
        let centre = bundle.centre();
        let full = bundle.step(stride.damping, 0.0);
        let off_surface = 10.0 * (centre.gap().abs() + centre.blur) / radius(&centre.u);
        let tolerance = limit.attainable(settings.tolerance, centre);
        let within = |tolerance: f64| full.misfit < tolerance && off_surface < tolerance;
        let rough = (ROUGH * settings.tolerance).max(1.5 * tolerance);
        rough_steps += usize::from(within(rough));
        if within(if rough_steps > ROUGH_STEPS { rough } else { tolerance }) {
            return Ok(DesignPoint::new(&bundle, stride.damping, full));
        }
        if off_surface < rough || centre.gap() / headway.1 < 0.5 {
            headway = (iterations, centre.gap());
        }
        let is_lost_in_noise = limit.noise() > 0.0 && iterations == last_move + MOST_IDLE_STEPS;
        if iterations == settings.max_iterations || is_lost_in_noise {
            break Cause::OutOfIterations;
        } else if stride.setbacks == MOST_SETBACKS {
            break Cause::Blocked;
        } else if !patient && iterations == headway.0 + MOST_IDLE_STEPS {
            break Cause::Stuck;
        }
        iterations += 1;

        let level = stride.level(centre);
        let step = if level == 0.0 { full } else { bundle.step(stride.damping, level) };
        match limit.sample(step.target.clone()).await {
            Ok(new) if new.has_plane() => {
                // The merit function changes with the centre, so every step of a cycle can look like a gain.
                let gain = if bundle.is_return(&new.u) { 0.0 } else { gain(centre, &new, &step, level) };
                let accepted = stride.judge(centre, &new, gain);
                if accepted {
                    visit(&new);
                    last_move = iterations;
                } else {
                    rejected = Some(new.u.clone());
                }
                bundle.add(new, accepted, &step);
            }
            unusable => {
                stride.after_setback(centre, &step);
                if let Err(failure) = unusable {
                    (failures, reason) = (failures + 1, failure);
                } else {
                    rejected = Some(step.target);
                }
            }
        }
    };
    let centre = bundle.centre().clone();
    let had_stalled = cause != Cause::OutOfIterations
        || iterations >= headway.0 + MOST_IDLE_STEPS
        || (iterations >= MOST_IDLE_STEPS && centre.u.norm() > FURTHEST);
    Err(Halt { cause, start, centre, rejected, had_stalled, iterations, failures, reason })
}

/// The fall in an augmented Lagrangian from `centre` to `new`, over the fall that the planes promised.
fn gain(centre: &Sample, new: &Sample, step: &Step, level: f64) -> f64 {
    let radius = radius(&centre.u);
    let price = if step.price > 0.0 { step.price } else { radius };
    let penalty = price / radius.max(new.u.norm());
    let merit = |u: &Vector, gap: f64| 0.5 * u.norm_squared() + price * gap + 0.5 * penalty * gap * gap;
    let before = merit(&centre.u, centre.gap());
    let promised = merit(&new.u, level);
    let after = merit(&new.u, new.g / centre.slope);
    if before > promised { (before - after) / (before - promised) } else { 1.0 }
}
