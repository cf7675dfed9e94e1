//! The principal curvatures of the surface at a design point, from differences of gradients.

use nalgebra::DMatrix;

use super::descent::DesignPoint;
use super::limit_state::{Gradients, LimitState};
use super::options::Search;
use crate::base::error::fail;
use crate::base::hash::scatter;
use crate::base::{Result, memory};
use crate::stochastic::reliability::vector::Vector;

/// The most curvatures. Their search holds a square matrix of a few times this size.
pub(crate) const MOST: usize = 1000;
/// The probes that the search for a few curvatures may take beyond two for each.
const SPARE_PROBES: usize = 30;

/// The `wanted` curvatures of largest magnitude (0 for all), positive where the surface bends away from the
/// origin, and their directions. Each probe costs one gradient, and the next follows from it (Lanczos).
pub(crate) async fn principal(
    limit: &mut LimitState,
    point: &DesignPoint,
    search: Search,
    wanted: usize,
) -> Result<(Vec<f64>, DMatrix<f64>)> {
    let (here, tangents) = (&point.sample, point.direction.len() - 1);
    if wanted == 0 && tangents > MOST {
        fail!(
            TooLarge,
            "all {tangents} curvatures were asked for, and the limit is {MOST}; set \"curvatures\" to the few largest"
        );
    }
    let kink = "the design point lies on a kink, where there is no curvature; use \"importance_sampling\" or a smooth law";
    if (&here.alpha - &point.direction).norm() > 10.0 * search.settings.tolerance.max(1e-4) {
        fail!(Singular, "{kink}");
    }
    let step = match search.gradients {
        Gradients::Host => 1e-5,
        Gradients::Forward(step) | Gradients::Central(step) => step.sqrt(),
    };
    let wanted = if wanted == 0 { tangents } else { wanted.min(tangents) };
    let (mut basis, mut images) = (vec![here.alpha.clone()], Vec::<Vector>::new());
    while images.len() < tangents.min(2 * wanted + SPARE_PROBES) {
        let across = |vector| crate::stochastic::reliability::vector::across(&basis, vector);
        let fresh =
            || across(Vector::from_fn(tangents + 1, |i, _| scatter(images.len(), i) - 0.5)).normalize();
        // Where the images span nothing new, equal curvatures may be left, and a fresh direction finds them.
        let next = images.last().and_then(|last| across(last.clone()).try_normalize(1e-3 * last.norm()));
        let probe = next.unwrap_or_else(fresh);
        let there = match limit.sample(&here.u + &probe * step).await {
            Ok(there) => there,
            Err(reason) => fail!(
                HostFailed,
                "the host failed beside the design point ({reason}); make it converge there"
            ),
        };
        images.push((&here.alpha - there.alpha * (there.slope / here.slope)) / step);
        basis.push(probe);
    }
    if images.is_empty() {
        return Ok((Vec::new(), DMatrix::zeros(1, 0)));
    }
    memory::room("the curvatures", (images.len() + 16) * (3 * (tangents + 1) + 6 * images.len()), 8)?;
    let basis = DMatrix::from_columns(&basis[1..]);
    let projected = basis.tr_mul(&DMatrix::from_columns(&images));
    // A jump of the gradient between two probes is not symmetric, as a curvature is, or is as large as 1 / step.
    if (&projected - projected.transpose()).norm() > 0.1 * projected.norm() + 1e-2
        || projected.amax() * step > 0.02
    {
        fail!(Singular, "{kink}");
    }
    let Some(eigen) = (0.5 * (&projected + projected.transpose())).try_symmetric_eigen(f64::EPSILON, 100_000)
    else {
        fail!(NotConverged, "the curvatures could not be found; check the gradient");
    };
    let mut order: Vec<usize> = (0..images.len()).collect();
    order.sort_by(|&a, &b| eigen.eigenvalues[b].abs().total_cmp(&eigen.eigenvalues[a].abs()));
    order.truncate(wanted);
    Ok((
        order.iter().map(|&i| eigen.eigenvalues[i]).collect(),
        basis * eigen.eigenvectors.select_columns(&order),
    ))
}
