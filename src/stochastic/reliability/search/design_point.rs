//! Finds the design point: chooses starts, runs the local search from each, and checks what it returns.

use super::descent::{self, Cause, DesignPoint, Settings};
use super::directions::directions;
use super::limit_state::{LimitState, Sample};
use super::saddle;
use crate::base::Result;
use crate::base::error::fail;
use crate::stochastic::reliability::vector::Vector;

/// How far from the origin to look, each way, for a start when the origin itself will not do.
const ESCAPES: [f64; 6] = [0.1, 0.5, 1.0, 2.0, 4.0, 8.0];
/// How far out the further starts lie, in turn, over the distance of the best point so far.
const SHARES: [f64; 4] = [1.0, 1.0, 0.5, 0.5];
/// How often the search may begin again from a nearer point than its last answer.
const MOST_RESTARTS: usize = 10;
const BISECTIONS: usize = 10;

/// The distinct points that searches from `starts` starts reach, nearest first.
/// `visit` sees each point that they move to,
/// and the host's g there. Afterwards `limit` has the sign that makes it positive at the origin.
pub(crate) async fn find(
    limit: &mut LimitState,
    starts: usize,
    settings: Settings,
    visit: impl Fn(&Sample, f64) + Sync,
) -> Result<Vec<DesignPoint>> {
    let first = first_sample(limit).await?;
    let sign = limit.sign();
    let visit = |sample: &Sample| visit(sample, sign * sample.g);
    let mut best = persist(limit, first, settings, &visit).await;
    let mut all: Vec<DesignPoint> = best.iter().cloned().collect();
    for (direction, share) in
        directions(limit.variables.standard_len()).zip(SHARES.iter().cycle()).take(starts - 1)
    {
        let distance = share * best.as_ref().map_or(3.0, |best| best.distance.max(1.0));
        if let Some(start) = limit.sample(direction * distance).await.ok().filter(Sample::has_plane)
            && let Ok(found) = descent::descend(limit, start, settings, false, &visit).await
        {
            all.push(found.clone());
            if best.as_ref().ok().is_none_or(|best| found.distance < best.distance) {
                best = Ok(found);
            }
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
            return Ok(distinct(limit, best, all, settings.tolerance).await);
        };
        let Some(start) = on_surface(limit, beyond).await else { break };
        // The point may be a saddle, and then is no design point at all.
        all.retain(|point| !point.is_near(&best));
        match persist(limit, start, settings, &visit).await? {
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

/// `best`, and then by their distance those of `others` that are neither it, nor each other, nor saddles.
async fn distinct(
    limit: &mut LimitState,
    best: DesignPoint,
    mut others: Vec<DesignPoint>,
    tolerance: f64,
) -> Vec<DesignPoint> {
    others.sort_by(|a, b| a.distance.total_cmp(&b.distance));
    let mut points = vec![best];
    for other in others {
        let inside = other.distance * (1.0 - 0.5 * tolerance);
        if !points.iter().any(|point| point.is_near(&other))
            && !saddle::look_beside(limit, &other, inside).await
        {
            points.push(other);
        }
    }
    points
}

/// The local search, begun again on the surface if it gets stuck on the way there: in a dip of g, on an
/// exponential slope, or at the edge of a region where the host fails.
pub(crate) async fn persist(
    limit: &mut LimitState,
    start: Sample,
    settings: Settings,
    visit: &(impl Fn(&Sample) + Sync),
) -> Result<DesignPoint> {
    let halt = match descent::descend(limit, start, settings, false, visit).await {
        Ok(point) => return Ok(point),
        Err(halt) if halt.cause == Cause::OutOfIterations => return Err(halt.into_error(limit)),
        Err(halt) => halt,
    };
    let ahead = (-4..6).map(|k| &halt.centre.u + &halt.centre.alpha * 2_f64.powi(k));
    let around = directions(halt.centre.u.len()).zip([4.0, 8.0].map(|r| [r; 4]).concat()).map(|(d, r)| d * r);
    for u in ahead.chain(around) {
        if limit.nearest_beyond().is_some() || limit.value(&u).await.is_ok_and(|g| g < 0.0) {
            break;
        }
    }
    let fresh = match limit.nearest_beyond().cloned() {
        Some(beyond) => on_surface(limit, beyond).await,
        None => None,
    };
    let start = match fresh {
        Some(start) => start,
        None if halt.cause == Cause::Stuck => halt.centre,
        None => return Err(halt.into_error(limit)),
    };
    descent::descend(limit, start, settings, true, visit).await.map_err(|halt| halt.into_error(limit))
}

/// A sample with a tangent plane, at the origin if possible. It also settles the sign of `limit`.
async fn first_sample(limit: &mut LimitState) -> Result<Sample> {
    let size = limit.variables.standard_len();
    let escapes = directions(size).zip(ESCAPES.map(|r| [r; 2]).concat()).map(|(d, r)| d * r);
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

/// A sample with a tangent plane, where the line from the origin to `beyond` crosses the surface.
async fn on_surface(limit: &mut LimitState, beyond: Vector) -> Option<Sample> {
    let (mut inner, mut outer) = (0.0, 1.0);
    for _ in 0..BISECTIONS {
        let share = 0.5 * (inner + outer);
        let is_beyond = limit.value(&(&beyond * share)).await.is_ok_and(|g| g <= 0.0);
        *(if is_beyond { &mut outer } else { &mut inner }) = share;
    }
    for share in [outer, inner] {
        if let Some(sample) = limit.sample(&beyond * share).await.ok().filter(Sample::has_plane) {
            return Some(sample);
        }
    }
    None
}

/// Refuses a point where g only touches zero, or only rounds to it: nothing fails there.
pub(crate) async fn confirm_crossing(
    limit: &mut LimitState,
    point: &DesignPoint,
    tolerance: f64,
) -> Result<()> {
    'sides: for side in [-1.0, 1.0] {
        let far = 10.0 * tolerance.max(1e-3);
        for step in [&point.across * tolerance, &point.across * far, &point.direction * far] {
            let u = &point.direction * point.distance - step * (side * point.distance.max(1.0));
            // A host may well fail past the surface, and that says nothing against the point.
            if limit.has_been(side) || !limit.value(&u).await.is_ok_and(|g| side * g <= 0.0) {
                continue 'sides;
            }
        }
        fail!(
            NotConverged,
            "g reaches 0 at {:.4} from the origin but does not change sign there, so failure may be {}; let g \
             go on past 0",
            point.distance,
            limit.verdict(-side)
        );
    }
    Ok(())
}
