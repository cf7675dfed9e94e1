//! The half-spaces by which importance sampling knows where failure lies.

use crate::stochastic::reliability::search::descent::DesignPoint;
use crate::stochastic::reliability::vector::Vector;

/// Where a plane comes from.
#[derive(Clone, Debug)]
pub(crate) enum Source {
    /// It touches the surface at a design point.
    DesignPoint(Box<DesignPoint>),
    /// It touches the surface of a known mode elsewhere, where that bends towards the origin. `slope` is the
    /// length of the gradient there.
    Flank { slope: f64 },
    /// It bounds a mode that has no design point: g jumps there, or the host has no answer beyond.
    Boundary,
}

/// The half-space α · u ≥ β of standard normal space, in which failure is expected.
#[derive(Clone, Debug)]
pub(crate) struct Plane {
    /// A unit vector.
    pub alpha: Vector,
    pub beta: f64,
    pub source: Source,
}

impl Plane {
    pub fn at(point: DesignPoint) -> Self {
        Self {
            alpha: point.direction.clone(),
            beta: point.distance,
            source: Source::DesignPoint(Box::new(point)),
        }
    }

    /// How far `u` lies beyond the plane; negative on the safe side.
    pub fn depth(&self, u: &Vector) -> f64 {
        self.alpha.dot(u) - self.beta
    }

    /// The distance between the two planes' points nearest to the origin.
    pub fn distance_to(&self, other: &Self) -> f64 {
        let cosine = self.alpha.dot(&other.alpha);
        (self.beta.powi(2) + other.beta.powi(2) - 2.0 * self.beta * other.beta * cosine).max(0.0).sqrt()
    }

    pub fn is_flank(&self) -> bool {
        matches!(self.source, Source::Flank { .. })
    }
}

/// The least β of some planes; infinite if there are none.
pub(crate) fn nearest(planes: &[Plane]) -> f64 {
    planes.iter().map(|plane| plane.beta).fold(f64::INFINITY, f64::min)
}
