//! Finds the design point: chooses starts, runs the local search from each, and checks what it returns.

use super::Vector;
use super::limit_state::{LimitState, Sample};
use super::saddle::{self, scatter};
use super::search::{self, DesignPoint, Settings};
use crate::Result;
use crate::error::fail;
use crate::probability::normal;

/// How far from the origin to look, each way, for a start when the origin itself will not do.
const ESCAPES: [f64; 6] = [0.1, 0.5, 1.0, 2.0, 4.0, 8.0];
/// How often the search may begin again from a nearer point than its last answer.
const MOST_RESTARTS: usize = 10;

/// The `k`th of a fixed sequence of scattered unit vectors, which come in opposite pairs.
fn direction(size: usize, k: usize) -> Vector {
    let sign = if k.is_multiple_of(2) { 1.0 } else { -1.0 };
    Vector::from_fn(size, |i, _| sign * normal::quantile(scatter(1 + k / 2, i))).normalize()
}

/// The nearest point that searches from `starts` starts reach. `visit` sees each point that they move to,
/// and the host's g there. Afterwards `limit` has the sign that makes it positive at the origin.
pub(super) async fn find(
    limit: &mut LimitState,
    starts: usize,
    settings: Settings,
    visit: impl Fn(&Sample, f64) + Sync,
) -> Result<DesignPoint> {
    let first = first_sample(limit).await?;
    let sign = limit.sign();
    let visit = |sample: &Sample| visit(sample, sign * sample.g);
    let mut best = search::descend(limit, first, settings, visit).await;
    for k in 0..starts - 1 {
        let distance = best.as_ref().map_or(3.0, |best| best.distance.max(1.0));
        let start = limit.sample(direction(limit.variables.standard_len(), k) * distance).await;
        if let Some(start) = start.ok().filter(Sample::has_plane)
            && let Ok(found) = search::descend(limit, start, settings, visit).await
            && best.as_ref().ok().is_none_or(|best| found.distance < best.distance)
        {
            best = Ok(found);
        }
    }

    let mut best = best?;
    for _ in 0..MOST_RESTARTS {
        let margin = 0.25 * settings.tolerance * best.distance.max(1.0);
        if best.distance > 2.0 * margin {
            saddle::look_beside(limit, &best, best.distance - 2.0 * margin).await;
        }
        let Some(beyond) = limit.nearest_beyond().filter(|u| u.norm() < best.distance - margin).cloned()
        else {
            confirm_crossing(limit, &best, settings.tolerance).await?;
            return Ok(best);
        };
        let Some(start) = towards_surface(limit, beyond).await else { break };
        match search::descend(limit, start, settings, visit).await? {
            found if found.distance < best.distance => best = found,
            _ => break,
        }
    }
    fail!(
        NotConverged,
        "the search stops {:.4} from the origin, but g changes sign nearer than that; check g for jumps or noise \
         and its gradient for mistakes, or raise \"starts\" or \"tolerance\"",
        best.distance
    )
}

/// A sample with a tangent plane, at the origin if possible. It also settles the sign of `limit`.
async fn first_sample(limit: &mut LimitState) -> Result<Sample> {
    let size = limit.variables.standard_len();
    let escapes = (0..2 * ESCAPES.len()).map(|k| direction(size, k) * ESCAPES[k / 2]);
    let (mut oriented, mut answered, mut reason) = (false, false, String::new());
    for u in std::iter::once(Vector::zeros(size)).chain(escapes) {
        let mut sample = match limit.sample(u).await {
            Ok(sample) => sample,
            Err(failure) => {
                reason = failure;
                continue;
            }
        };
        answered = true;
        if !oriented {
            // Where the host fails at the origin, the nearest tangent plane stands in for it.
            let at_origin = sample.g + sample.slope * sample.alpha.dot(&sample.u);
            if at_origin < 0.0 || (at_origin == 0.0 && !sample.has_plane()) {
                limit.negate();
                sample = sample.negated();
            }
            oriented = true;
        }
        if sample.has_plane() {
            return Ok(sample);
        }
    }
    let tried = format!("at the medians and at {} points around them", 2 * ESCAPES.len());
    if answered {
        fail!(
            Singular,
            "the gradient vanishes {tried}; make g depend on the variables, or set \"differences\" if the host has \
             no gradients"
        );
    }
    fail!(HostFailed, "the host failed {tried} ({reason}); check that it runs at the medians")
}

/// A sample with a tangent plane at `beyond` or, where g is flat there, closer to the surface along its ray.
async fn towards_surface(limit: &mut LimitState, beyond: Vector) -> Option<Sample> {
    let (mut inner, mut outer, mut share) = (0.0, 1.0, 1.0);
    for _ in 0..12 {
        match limit.sample(&beyond * share).await {
            Ok(sample) if sample.has_plane() => return Some(sample),
            Ok(sample) if sample.g > 0.0 => inner = share,
            _ => outer = share,
        }
        share = 0.5 * (inner + outer);
    }
    None
}

/// Refuses a point where g only touches zero, or only rounds to it: nothing fails there.
async fn confirm_crossing(limit: &mut LimitState, point: &DesignPoint, tolerance: f64) -> Result<()> {
    let scale = point.distance.max(1.0);
    if limit.nearest_beyond().is_some() {
        return Ok(());
    }
    for past in [tolerance, 10.0 * tolerance.max(1e-3)] {
        // A host may well fail past the surface, and that says nothing against the point.
        if !limit.value(&(&point.direction * (point.distance + past * scale))).await.is_ok_and(|g| g >= 0.0) {
            return Ok(());
        }
    }
    fail!(
        NotConverged,
        "g reaches 0 at {:.4} from the origin but does not change sign there, so failure may be {}; let g go on \
         past 0",
        point.distance,
        if limit.sign() > 0.0 { "impossible" } else { "certain" }
    )
}
