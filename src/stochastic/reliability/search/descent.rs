//! The local search for a design point: a proximal bundle method.
//!
//! It steps to the nearest point that satisfies the last few tangent planes, and damps the step by how well
//! the last one was predicted. On an easy problem that is the HL-RF iteration; unlike HL-RF, it converges on
//! kinks and sharp curves. g enters only over its slope, so its scale does not matter.

use super::bundle::{Bundle, Step, radius};
use super::limit_state::{LimitState, Sample};
use crate::base::{Error, ErrorKind};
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
    pub centre: Sample,
    iterations: usize,
    /// How often the host failed, and its last reason.
    failures: usize,
    reason: String,
}

impl Halt {
    pub fn into_error(self, limit: &LimitState) -> Error {
        let Self { cause, centre, iterations, failures, reason } = self;
        let mut place = format!(
            "{:?} from the origin, where g = {:.3e}",
            centre.u.norm() as f32,
            limit.sign() * centre.g
        );
        if limit.nearest_beyond().is_none() {
            place += &format!("; g never changed sign, so failure may be {}", limit.verdict(1.0));
        }
        let (kind, what, cure) = if failures > 0 && 4 * failures >= iterations {
            let what = format!("the host failed at {failures} of {iterations} steps ({reason})");
            (ErrorKind::HostFailed, what, "make the host converge up to g = 0")
        } else if cause == Cause::Blocked {
            (ErrorKind::Singular, "the gradient vanishes at every step".into(), "check g and its gradient")
        } else {
            let cure = "check g and its gradient, or raise \"max_iterations\", \"starts\" or \"tolerance\"";
            (ErrorKind::NotConverged, format!("no design point after {iterations} iterations"), cure)
        };
        Error::new(kind, format!("{what}; the search stopped {place}; {cure}"))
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
    visit: &(impl Fn(&Sample) + Sync),
) -> Result<DesignPoint, Halt> {
    visit(&start);
    let mut stride = Stride { damping: settings.damping, reach: 1.0, standoff: 0.0, setbacks: 0 };
    // The last iteration that brought the surface nearer, and the gap there.
    let mut headway = (0, start.gap());
    let mut bundle = Bundle::new(start);
    let (mut iterations, mut rough_steps, mut failures, mut reason) = (0, 0, 0, String::new());
    let cause = loop {
        let centre = bundle.centre();
        let full = bundle.step(stride.damping, 0.0);
        let off_surface = 10.0 * (centre.gap().abs() + centre.blur) / radius(&centre.u);
        let within = |tolerance: f64| full.misfit < tolerance && off_surface < tolerance;
        rough_steps += usize::from(within(ROUGH * settings.tolerance));
        if within(settings.tolerance * if rough_steps > ROUGH_STEPS { ROUGH } else { 1.0 }) {
            return Ok(DesignPoint::new(&bundle, stride.damping, full));
        }
        if off_surface < ROUGH * settings.tolerance || centre.gap() / headway.1 < 0.5 {
            headway = (iterations, centre.gap());
        }
        if iterations == settings.max_iterations {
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
                }
                bundle.add(new, accepted, &step);
            }
            unusable => {
                stride.after_setback(centre, &step);
                if let Err(failure) = unusable {
                    (failures, reason) = (failures + 1, failure);
                }
            }
        }
    };
    Err(Halt { cause, centre: bundle.centre().clone(), iterations, failures, reason })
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
