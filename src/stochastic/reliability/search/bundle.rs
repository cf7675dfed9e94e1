//! The last few tangent planes of g, and the nearest point that satisfies them all.

use nalgebra::DMatrix;

use super::limit_state::Sample;
use crate::stochastic::reliability::vector::Vector;

/// How many planes are kept.
const CAPACITY: usize = 40;
/// Added to the diagonal of the normals' Gram matrix, which is singular where planes are parallel.
const RIDGE: f64 = 1e-10;

/// The length against which steps and tolerances at `u` are measured.
pub(crate) fn radius(u: &Vector) -> f64 {
    u.norm().max(0.1)
}

/// Where the planes say to go.
pub(crate) struct Step {
    pub target: Vector,
    /// The positive mix of the planes' normals that holds the target away from the origin.
    pub mix: Vector,
    /// The Lagrange multiplier of g, with g in units of the slope at the centre.
    pub price: f64,
    /// How far the centre is from being such a mix of nearby normals, over its radius. On a smooth
    /// surface this is the angle between the point and its normal.
    pub misfit: f64,
    weights: Vec<f64>,
}

pub(crate) struct Bundle {
    planes: Vec<Sample>,
    centre: usize,
    /// Which of the planes have been the centre.
    visited: Vec<bool>,
    /// The products of the planes' unit normals.
    gram: DMatrix<f64>,
}

impl Bundle {
    pub fn new(centre: Sample) -> Self {
        Self {
            planes: vec![centre],
            centre: 0,
            visited: vec![true],
            gram: DMatrix::repeat(1, 1, 1.0 + RIDGE),
        }
    }

    /// The best point so far.
    pub fn centre(&self) -> &Sample {
        &self.planes[self.centre]
    }

    /// Whether a move to `u` would come back to an earlier centre.
    pub fn is_return(&self, u: &Vector) -> bool {
        let near = 0.1 * u.metric_distance(&self.centre().u);
        self.planes
            .iter()
            .zip(&self.visited)
            .any(|(plane, &visited)| visited && u.metric_distance(&plane.u) < near)
    }

    /// Adds the plane that `step` led to. To make room it drops the oldest one that the step did not lean on.
    pub fn add(&mut self, plane: Sample, is_centre: bool, step: &Step) {
        if self.planes.len() == CAPACITY {
            let others = (0..CAPACITY).filter(|&j| j != self.centre);
            let old = others.min_by_key(|&j| step.weights[j] > 0.0).unwrap_or_default();
            self.planes.remove(old);
            self.visited.remove(old);
            self.gram = self.gram.clone().remove_row(old).remove_column(old);
            self.centre -= usize::from(old < self.centre);
        }
        let last = self.planes.len();
        self.gram.resize_mut(last + 1, last + 1, 1.0 + RIDGE);
        for (j, other) in self.planes.iter().enumerate() {
            let product = other.alpha.dot(&plane.alpha);
            (self.gram[(j, last)], self.gram[(last, j)]) = (product, product);
        }
        self.planes.push(plane);
        self.visited.push(is_centre);
        if is_centre {
            self.centre = last;
        }
    }

    /// The host's gradients with respect to x, mixed as `step` mixes their planes. The weights sum to 1.
    pub fn host_gradient(&self, step: &Step) -> Vec<f64> {
        let shares = self.planes.iter().zip(&step.weights).map(|(plane, weight)| weight / plane.slope);
        let total: f64 = shares.clone().sum();
        if total == 0.0 {
            return self.centre().host_gradient.clone();
        }
        let mut mix = vec![0.0; self.centre().host_gradient.len()];
        for (plane, share) in self.planes.iter().zip(shares) {
            mix.iter_mut().zip(&plane.host_gradient).for_each(|(sum, entry)| *sum += share / total * entry);
        }
        mix
    }

    /// Minimises |v|² + `damping` |v − centre|² where every plane has come down to `level` × the
    /// slope at the centre.
    pub fn step(&self, damping: f64, level: f64) -> Step {
        let centre = self.centre();
        let (u, radius) = (&centre.u, radius(&centre.u));
        let mut slacks = Vec::with_capacity(self.planes.len());
        let shortfalls = self.planes.iter().map(|plane| {
            // The surface need not be convex, so a plane is set back by its error at the centre, or by its
            // distance from there. All three are lengths along the plane's own normal.
            let (offset, ratio) = (u - &plane.u, centre.slope / plane.slope);
            let error = plane.gap() - plane.alpha.dot(&offset) - ratio * centre.gap();
            let slack = error.abs().max(0.5 * ratio * offset.norm_squared() / radius);
            slacks.push(slack);
            ratio * (centre.gap() - level) - slack + plane.alpha.dot(u) / (1.0 + damping)
        });
        let weights = nonnegative_minimum(&self.gram, &shortfalls.collect::<Vec<f64>>());

        let (mut mix, mut price, mut lag) = (Vector::zeros(u.len()), 0.0, 0.0);
        for ((plane, weight), slack) in
            self.planes.iter().zip(&weights).zip(slacks).filter(|((_, w), _)| **w > 0.0)
        {
            let multiplier = (1.0 + damping) * weight;
            mix.axpy(multiplier, &plane.alpha, 1.0);
            price += multiplier * (centre.slope / plane.slope);
            lag += multiplier * slack;
        }
        let misfit = ((u - &mix).norm_squared() + 2.0 * lag).sqrt() / radius;
        Step { target: (u * damping + &mix) / (1.0 + damping), mix, price, misfit, weights }
    }
}

/// The w ≥ 0 that minimises wᵀ `gram` w / 2 − `pull`ᵀ w, by the active-set method of Lawson and Hanson.
fn nonnegative_minimum(gram: &DMatrix<f64>, pull: &[f64]) -> Vec<f64> {
    let mut w = vec![0.0; pull.len()];
    let mut free: Vec<usize> = Vec::new();
    let noise = 1e-13 * pull.iter().fold(0.0, |most: f64, &p| most.max(p));
    for _ in 0..4 * pull.len() {
        let unmet = |j: usize| pull[j] - free.iter().map(|&k| gram[(j, k)] * w[k]).sum::<f64>();
        let candidates = (0..pull.len()).filter(|j| !free.contains(j)).map(|j| (j, unmet(j)));
        let Some((entering, _)) = candidates.filter(|c| c.1 > noise).max_by(|a, b| a.1.total_cmp(&b.1))
        else {
            break;
        };
        free.push(entering);
        while let Some(factor) = gram.select_rows(&free).select_columns(&free).cholesky() {
            let goal = factor.solve(&Vector::from_iterator(free.len(), free.iter().map(|&j| pull[j])));
            // One refinement takes the ridge back out, wherever it was not needed.
            let goal = &goal + factor.solve(&goal) * RIDGE;
            // Go towards the unconstrained minimum, as far as the first weight that reaches zero.
            let blocking = free.iter().zip(&goal).filter(|(_, goal)| **goal < 0.0);
            let block =
                blocking.map(|(&j, goal)| (j, w[j] / (w[j] - goal))).min_by(|a, b| a.1.total_cmp(&b.1));
            let share = block.map_or(1.0, |(_, share)| share);
            free.iter().zip(&goal).for_each(|(&j, goal)| w[j] = (w[j] + share * (goal - w[j])).max(0.0));
            let Some((leaving, _)) = block else { break };
            w[leaving] = 0.0;
            free.retain(|&j| j != leaving);
        }
    }
    w
}
