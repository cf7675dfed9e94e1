//! The principal curvatures of the surface at a design point, from differences of gradients.
//!
//! Each probe gives the curvature matrix times one tangent, and the Rayleigh-Ritz method gives the curvatures within
//! the tangents probed. Following one probe's image with the next (Lanczos) finds the largest ones first, but only one
//! of each set of equal ones. So chains begin from fresh directions until one of them adds nothing.

use nalgebra::DMatrix;

use super::curvature_probe::{Probe, kink};
use super::descent::DesignPoint;
use super::limit_state::LimitState;
use super::options::Search;
use crate::base::error::fail;
use crate::base::hash::unit_hash;
use crate::base::{Result, interrupt, memory, threads};
use crate::stochastic::reliability::vector::{Vector, across};

/// The most curvatures. Their search holds a square matrix of a few times this size.
pub(crate) const MOST: usize = 1000;
/// The most probes in the search for some of the curvatures.
const MOST_PROBES: usize = 3 * MOST;
/// A chain has at least this many probes, and at most two for each curvature and `SPARE_PROBES`.
const LEAST_CHAIN: usize = 10;
const SPARE_PROBES: usize = 30;

/// The `wanted` curvatures of largest magnitude (0 for all), positive where the surface bends away from the
/// origin, and their directions.
pub(crate) async fn principal(
    limit: &mut LimitState,
    point: &DesignPoint,
    search: &Search,
    wanted: usize,
) -> Result<(Vec<f64>, DMatrix<f64>)> {
    let tangents = point.direction.len() - 1;
    if wanted == 0 && tangents > MOST {
        fail!(
            TooLarge,
            "all {tangents} curvatures were asked for, and the limit is {MOST}; set \"curvatures\" to the few largest"
        );
    }
    if tangents == 0 {
        return Ok((Vec::new(), DMatrix::zeros(1, 0)));
    }
    let wanted = if wanted == 0 { tangents } else { wanted.min(tangents) };
    let mut probe = Probe::new(limit, point, search.settings).await?;
    loop {
        let mut probed = Probed { basis: vec![probe.here.alpha.clone()], images: Vec::new(), probe, wanted };
        match probed.curvatures(limit).await? {
            Some(found) => return Ok(found),
            None if probed.probe.central => return Err(kink()),
            None => probe = probed.probe.widened(limit).await?,
        }
    }
}

struct Probed {
    probe: Probe,
    wanted: usize,
    /// The normal, and then the tangents that have been probed. They are orthonormal.
    basis: Vec<Vector>,
    /// The curvature matrix times each of those tangents.
    images: Vec<Vector>,
}

/// The curvatures within the tangents probed.
struct Ritz {
    /// Those of largest magnitude first, and no more than are wanted.
    curvatures: Vec<f64>,
    /// For each of them a column, with the weight of each tangent in its direction.
    weights: DMatrix<f64>,
    /// The Frobenius norms of the measured matrix, and of what it differs by from its transpose.
    size: f64,
    asymmetry: f64,
}

impl Ritz {
    fn mixed(&self, k: usize, vectors: &[Vector]) -> Vector {
        let mut sum = Vector::zeros(vectors[0].len());
        vectors.iter().enumerate().for_each(|(i, vector)| sum.axpy(self.weights[(i, k)], vector, 1.0));
        sum
    }
}

impl Probed {
    /// The curvatures and their directions, unless some probe has crossed a kink or met noise. That shows as a matrix
    /// which is not symmetric, or as a large curvature which another step does not confirm.
    async fn curvatures(&mut self, limit: &mut LimitState) -> Result<Option<(Vec<f64>, DMatrix<f64>)>> {
        let tangents = self.basis[0].len() - 1;
        let found = if tangents <= 2 * self.wanted + SPARE_PROBES {
            self.chain(limit, tangents).await?;
            self.ritz()?
        } else {
            self.largest(limit).await?
        };
        if found.asymmetry > 0.1 * found.size + 1e-2 {
            return Ok(None);
        }
        let directions: Vec<Vector> = (0..self.wanted).map(|k| found.mixed(k, &self.basis[1..])).collect();
        let largest = found.curvatures[0];
        if largest.abs() * self.probe.step > 1e-4 {
            let again = self.probe.image(limit, &directions[0], -0.5).await?.dot(&directions[0]);
            if (again - largest).abs() > 0.25 * largest.abs() + 0.03 {
                return Ok(None);
            }
        }
        Ok(Some((found.curvatures, DMatrix::from_columns(&directions))))
    }

    fn is_complete(&self) -> bool {
        self.basis.len() == self.basis[0].len()
    }

    /// Probes what is new in `lead`. Without a lead, or with nothing new in it, it probes a fresh direction.
    async fn extend(&mut self, limit: &mut LimitState, lead: Option<Vector>) -> Result<()> {
        if let Some([tangent, image]) = self.probe.tried.take() {
            self.images.push(image);
            self.basis.push(tangent);
            return Ok(());
        }
        let fresh = || Vector::from_fn(self.basis[0].len(), |i, _| unit_hash(self.images.len(), i) - 0.5);
        let new = lead.and_then(|lead| across(&self.basis, lead.clone()).try_normalize(1e-3 * lead.norm()));
        let tangent = new.unwrap_or_else(|| across(&self.basis, fresh()).normalize());
        self.images.push(self.probe.image(limit, &tangent, 1.0).await?);
        self.basis.push(tangent);
        Ok(())
    }

    /// Probes a fresh direction, and then each probe's image.
    async fn chain(&mut self, limit: &mut LimitState, length: usize) -> Result<()> {
        for k in 0..length.min(self.basis[0].len() - self.basis.len()) {
            self.extend(limit, self.images.last().filter(|_| k > 0).cloned()).await?;
        }
        Ok(())
    }

    /// The largest curvatures, from chain after chain.
    async fn largest(&mut self, limit: &mut LimitState) -> Result<Ritz> {
        let mut before: Vec<f64> = Vec::new();
        while self.images.len() < MOST_PROBES {
            let end = self.images.len() + 2 * self.wanted + SPARE_PROBES;
            self.chain(limit, LEAST_CHAIN.max(self.wanted.saturating_sub(self.images.len()))).await?;
            let mut found = self.ritz()?;
            while self.images.len() < end
                && !self.is_complete()
                && let Some(mut lead) = self.residual(&found)
            {
                // The eigenproblem is solved again only once the basis has grown by a tenth.
                for _ in 0..(self.images.len() / 10).min(self.basis[0].len() - self.basis.len()).max(1) {
                    self.extend(limit, Some(lead)).await?;
                    lead = self.images[self.images.len() - 1].clone();
                }
                found = self.ritz()?;
            }
            let slack = 1e-3 * found.curvatures[0].abs() + 1e-6 + found.asymmetry / self.images.len() as f64;
            let has_grown =
                before.iter().zip(&found.curvatures).any(|(old, new)| new.abs() > old.abs() + slack);
            if self.is_complete() || !(before.is_empty() || has_grown) {
                return Ok(found);
            }
            before = found.curvatures;
        }
        fail!(
            NotConverged,
            "the {} largest curvatures did not settle in {MOST_PROBES} probes; ask for fewer",
            self.wanted
        )
    }

    /// What the tangents probed lack of the direction of the last curvature that has not converged, if there is one.
    fn residual(&self, found: &Ritz) -> Option<Vector> {
        let error = found.asymmetry / (self.images.len() as f64).sqrt();
        let tolerance = 1e-4 * found.curvatures[0].abs() + 1e-7 + error;
        let residuals =
            (0..found.curvatures.len()).rev().map(|k| across(&self.basis, found.mixed(k, &self.images)));
        residuals.into_iter().find(|residual| residual.norm() > tolerance)
    }

    fn ritz(&self) -> Result<Ritz> {
        let count = self.images.len();
        memory::room("the curvatures", (count + 16) * (3 * self.basis[0].len() + 6 * count), 8)?;
        let mut measured = DMatrix::zeros(count, count);
        for j in 0..count {
            interrupt::check()?;
            (0..count).for_each(|i| measured[(i, j)] = self.basis[i + 1].dot(&self.images[j]));
        }
        let (size, asymmetry) = (measured.norm(), (&measured - measured.transpose()).norm());
        let symmetric = || 0.5 * (&measured + measured.transpose());
        let solve = |matrix: DMatrix<f64>| matrix.try_symmetric_eigen(f64::EPSILON, 100_000);
        // The solver cannot be broken off, so a long one runs where an interrupted call can leave it.
        let apart = (count > 400 && threads::can_leave_behind(32 * count * count)).then(symmetric);
        let found = apart.and_then(|matrix| threads::leave_behind_if_interrupted(move || Ok(solve(matrix))));
        let Some(eigen) = found.unwrap_or_else(|| Ok(solve(symmetric())))? else {
            fail!(NotConverged, "the curvatures could not be found; check the gradient");
        };
        let mut order: Vec<usize> = (0..count).collect();
        order.sort_by(|&a, &b| eigen.eigenvalues[b].abs().total_cmp(&eigen.eigenvalues[a].abs()));
        order.truncate(self.wanted);
        let curvatures = order.iter().map(|&i| eigen.eigenvalues[i]).collect();
        Ok(Ritz { curvatures, weights: eigen.eigenvectors.select_columns(&order), size, asymmetry })
    }
}
