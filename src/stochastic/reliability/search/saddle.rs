//! Looks for nearer points beside a converged one.
//!
//! A symmetric problem leads a gradient search straight to a saddle of the distance, and keeps it there.
//! Let A turn a sideways move of the point into the move of β α that follows. The point is a saddle if A has an
//! eigenvalue above 1. A few differences of gradients give its largest one, by the Rayleigh-Ritz method.

use nalgebra::DMatrix;

use super::descent::DesignPoint;
use super::directions::mixed_entry;
use super::limit_state::LimitState;
use crate::stochastic::reliability::vector::Vector;

const MOST_PROBES: usize = 6;
/// The length of a probe, over β.
const PROBE: f64 = 0.05;
/// The angle at which a suspected saddle is put to the test.
const TEST_ANGLE: f64 = 0.2;

/// Whether `point` is found to be a saddle. If so, `limit` afterwards knows a point beyond the surface at `inside`, a
/// distance a little less than the point's.
pub(crate) async fn look_beside(limit: &mut LimitState, point: &DesignPoint, inside: f64) -> bool {
    let Some(sideways) = falling_direction(limit, point).await else { return false };
    for angle in [TEST_ANGLE, -TEST_ANGLE] {
        let u = (&point.direction * angle.cos() + &sideways * angle.sin()) * inside;
        if limit.value(&u).await.is_ok_and(|g| g < 0.0) {
            return true;
        }
    }
    false
}

/// A unit tangent along which the surface seems to bend inside the sphere through the point.
async fn falling_direction(limit: &mut LimitState, point: &DesignPoint) -> Option<Vector> {
    let normal = &point.direction;
    let used = normal.iter().filter(|&&entry| entry != 0.0).count();
    if normal.len() == 1 {
        return None;
    }
    // Every entry is near ±1, whatever their number, so that variables which g ignores hide nothing. The
    // others take their entries in order, so that the ignored ones do not change the outcome either.
    let mut keys = [0, used];
    let spread = normal.map(|entry| {
        let key = &mut keys[usize::from(entry == 0.0)];
        *key += 1;
        mixed_entry(0, *key)
    });
    let spread = &spread - normal * normal.dot(&spread);
    let mut next = image(limit, point, &spread, PROBE / (used as f64).sqrt()).await?;
    if next.norm() < 0.1 {
        return None;
    }

    let (mut basis, mut images) = (Vec::<Vector>::new(), Vec::<Vector>::new());
    for _ in 1..MOST_PROBES {
        basis.push(next.try_normalize(0.0)?);
        images.push(image(limit, point, basis.last()?, PROBE).await?);
        let (q, aq) = (DMatrix::from_columns(&basis), DMatrix::from_columns(&images));
        let projected = q.tr_mul(&aq);
        let eigen = (0.5 * (&projected + projected.transpose())).try_symmetric_eigen(1e-12, 1000)?;
        let (top, value) = eigen.eigenvalues.argmax();
        let mix = eigen.eigenvectors.column(top);
        if value > 1.0 {
            return Some(q * mix);
        }
        next = aq * mix;
        next -= &q * q.tr_mul(&next);
        if next.norm() < 0.05 || value.abs() + next.norm() < 0.7 {
            break;
        }
    }
    None
}

/// A times `tangent`, from a move of `share` × β times it.
async fn image(limit: &mut LimitState, point: &DesignPoint, tangent: &Vector, share: f64) -> Option<Vector> {
    let here = &point.sample;
    let there = limit.sample(&here.u + tangent * (share * point.distance)).await.ok()?;
    let turn = (there.alpha * (there.slope / here.slope) - &here.alpha) / share;
    let turn = &turn - &point.direction * point.direction.dot(&turn);
    turn.norm().is_finite().then_some(turn)
}
