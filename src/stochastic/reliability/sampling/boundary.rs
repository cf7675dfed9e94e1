//! Finds the edge of the safe domain by bisection alone, where g jumps or the host has no answer beyond it.

use super::plane::{Plane, Source};
use super::space::{Outcome, Space, is_unsafe};
use crate::base::Result;
use crate::stochastic::reliability::vector::Vector;

/// The bisections that place each probe of [`plane`] on the edge.
const PROBE_BISECTIONS: usize = 8;

/// Two points of a ray from the origin, between which it leaves the safe domain.
pub(super) struct Crossing {
    pub inner: Vector,
    pub outer: Vector,
    /// What the host found at `outer`.
    pub outcome: Outcome,
}

/// Bisects between the origin, which must be safe, and `u`, where the host found the unsafe `outcome`.
pub(super) async fn cross(
    space: &Space,
    u: &Vector,
    mut outcome: Outcome,
    bisections: usize,
) -> Result<Crossing> {
    let (mut inner, mut outer) = (0.0, 1.0);
    for _ in 0..bisections {
        let middle = 0.5 * (inner + outer);
        match space.outcome(u * middle).await? {
            found if is_unsafe(&found) => (outer, outcome) = (middle, found),
            _ => inner = middle,
        }
    }
    Ok(Crossing { inner: u * inner, outer: u * outer, outcome })
}

/// Whether the ray stays unsafe just beyond `u`. If not, a run that failed at `u` was an isolated mishap.
pub(super) async fn is_in_region(space: &Space, u: &Vector) -> Result<bool> {
    let beyond = [1.003, 1.01, 1.02, 1.04].map(|factor| u * factor);
    Ok(space.outcomes(&beyond).await?.iter().all(is_unsafe))
}

/// The plane of the edge at a crossing, for 8 runs in each dimension. `beta` is a guess of its distance.
///
/// Let h(p) be the number for which p / h lies on the edge. For the plane α · u = β it is α · p / β, so
/// differences of h along the axes give α / β.
pub(super) async fn plane(space: &Space, crossing: &Crossing, beta: f64) -> Result<Plane> {
    let edge = cross(space, &crossing.outer, crossing.outcome, 12).await?.outer;
    let (step, mut slopes) = (0.4 * beta, Vec::with_capacity(edge.len()));
    for first in (0..edge.len()).step_by(space.batch()) {
        let mut heights = vec![1.0; space.batch().min(edge.len() - first)];
        for bisection in 1..=PROBE_BISECTIONS {
            let probe = |(i, &height): (usize, &f64)| {
                let mut point = &edge / height;
                point[first + i] += step / height;
                point
            };
            let probes: Vec<Vector> = heights.iter().enumerate().map(probe).collect();
            let change = 0.6 / f64::from(1 << bisection);
            for (height, outcome) in heights.iter_mut().zip(space.outcomes(&probes).await?) {
                *height += if is_unsafe(&outcome) { change } else { -change };
            }
        }
        slopes.extend(heights.iter().map(|height| height - 1.0));
    }
    let alpha = Vector::from_vec(slopes).normalize();
    let distance = alpha.dot(&edge);
    // At a corner the nearest point of one face is safe, and the point of the edge itself serves better.
    Ok(if distance > 0.0 && is_unsafe(&space.outcome(&alpha * (distance + 0.5)).await?) {
        Plane { alpha, beta: distance, source: Source::Boundary }
    } else {
        Plane { alpha: edge.normalize(), beta: edge.norm(), source: Source::Boundary }
    })
}
