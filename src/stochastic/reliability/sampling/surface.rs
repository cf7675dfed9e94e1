//! A polynomial response surface around one design point (Barbato 2007, section 13.2.1).

use nalgebra::DMatrix;

use super::plane::Plane;
use crate::base::Result;
use crate::base::error::fail;
use crate::stochastic::probability::stream::Stream;
use crate::stochastic::reliability::search::descent::DesignPoint;
use crate::stochastic::reliability::search::limit_state::LimitState;
use crate::stochastic::reliability::vector::Vector;

/// The pairs of opposite points that measure the mean curvature of the directions that have no polynomial.
const REST_PAIRS: u64 = 4;
/// The streams of those points start here, far above those of the samples.
const REST_STREAMS: u64 = 1 << 60;

/// At the design point a surface must have this share of g's slope. Otherwise the grid has reached past another mode.
const LEAST_SLOPE: f64 = 0.1;

/// What one coordinate or a pair adds to the lower terms at each point of the grid, the first axis fastest.
struct Term {
    axes: Vec<usize>,
    values: Vec<f64>,
}

/// g as a sum of polynomials in one or two of the coordinates along `axes`, from `centre`.
pub(crate) struct Surface {
    centre: Vector,
    /// The first is the direction of the design point.
    axes: DMatrix<f64>,
    grid: Vec<f64>,
    at_centre: f64,
    /// The normal coordinate is held within these. Past them its polynomial turns, and would cross zero again.
    reach: [f64; 2],
    terms: Vec<Term>,
    /// g also grows by this times the squared distance from the space of `axes`.
    rest: f64,
    /// −1 where the origin fails, or else 1.
    sign: f64,
}

impl Surface {
    /// Fits a polynomial on `grid` along the point's direction and each of `tangents`, and with `pairs` in each two.
    pub async fn fit(
        limit: &mut LimitState,
        point: &DesignPoint,
        tangents: Vec<Vector>,
        grid: &[f64],
        pairs: bool,
    ) -> Result<Self> {
        let axes = [vec![point.direction.clone()], tangents].concat();
        let mut surface = Self {
            centre: point.sample.u.clone(),
            axes: DMatrix::from_columns(&axes),
            grid: grid.to_vec(),
            at_centre: limit.sign() * point.sample.g,
            reach: [f64::NEG_INFINITY, f64::INFINITY],
            terms: Vec::new(),
            rest: 0.0,
            sign: limit.sign(),
        };
        surface.fit_terms(limit, (0..axes.len()).map(|i| vec![i]).collect()).await?;
        if pairs {
            surface
                .fit_terms(limit, (0..axes.len()).flat_map(|i| (0..i).map(move |j| vec![j, i])).collect())
                .await?;
        }
        let along = |y: f64| surface.sign * surface.value(&(&surface.centre + &point.direction * y));
        if along(-0.01) - along(0.01) < 0.02 * LEAST_SLOPE * point.sample.slope {
            fail!(
                NotConverged,
                "along the normal, the polynomial through the grid does not fall at the design point as g does; give \
                 a narrower \"grid\", or use \"importance_sampling\""
            );
        }
        let turn = |step: f64| {
            (1..400).map(|k| f64::from(k) * step).find(|y| (along(y + step) - along(*y)) * step > 0.0)
        };
        surface.reach = [turn(-0.05).unwrap_or(f64::NEG_INFINITY), turn(0.05).unwrap_or(f64::INFINITY)];
        Ok(surface)
    }

    /// A tangent plane, along whose normal g falls by `slope`.
    pub fn flat(plane: &Plane, slope: f64) -> Self {
        Self {
            centre: &plane.alpha * plane.beta,
            axes: DMatrix::from_columns(std::slice::from_ref(&plane.alpha)),
            grid: vec![0.0, 1.0],
            at_centre: 0.0,
            reach: [f64::NEG_INFINITY, f64::INFINITY],
            terms: vec![Term { axes: vec![0], values: vec![0.0, -slope] }],
            rest: 0.0,
            sign: 1.0,
        }
    }

    /// Gives the directions that have no polynomial their mean curvature: each may be slight, and their sum large.
    pub async fn fit_rest(&mut self, limit: &mut LimitState, seed: u64) -> Result<()> {
        if self.axes.ncols() == self.centre.len() {
            return Ok(());
        }
        let (mut points, mut squares) = (Vec::new(), 0.0);
        for pair in 0..REST_PAIRS {
            let normals = Vector::from_vec(Stream::new(seed, REST_STREAMS + pair).normals(self.centre.len()));
            let offset = &normals - &self.axes * self.axes.tr_mul(&normals);
            squares += 2.0 * offset.norm_squared();
            points.extend([&self.centre + &offset, &self.centre - &offset]);
        }
        self.rest = self.misfits(limit, &points).await?.iter().sum::<f64>() / squares;
        Ok(())
    }

    /// The host's g less this surface's, at each point.
    async fn misfits(&self, limit: &mut LimitState, points: &[Vector]) -> Result<Vec<f64>> {
        let misfit = |(u, g)| match g {
            Ok(g) => Ok(self.sign * g - self.value(u)),
            Err(reason) => fail!(
                HostFailed,
                "the host failed on the grid ({reason}); give a narrower \"grid\", or use \"importance_sampling\""
            ),
        };
        points.iter().zip(limit.values(points).await?).map(misfit).collect()
    }

    /// Fits the terms of these sets of axes to what the earlier terms leave of the host's g.
    async fn fit_terms(&mut self, limit: &mut LimitState, sets: Vec<Vec<usize>>) -> Result<()> {
        let (count, mut fitted) = (self.grid.len(), Vec::new());
        for axes in sets {
            let offsets =
                |k: usize| axes.iter().zip([k % count, k / count]).map(|(&axis, i)| (axis, self.grid[i]));
            let mut values = vec![0.0; count.pow(axes.len() as u32)];
            // Where a coordinate is zero the lower terms are exact already.
            let needed: Vec<usize> =
                (0..values.len()).filter(|&k| offsets(k).all(|(_, y)| y != 0.0)).collect();
            let place = |&k: &usize| {
                offsets(k).fold(self.centre.clone(), |u, (axis, y)| u + self.axes.column(axis) * y)
            };
            let points: Vec<Vector> = needed.iter().map(place).collect();
            for (&k, misfit) in needed.iter().zip(self.misfits(limit, &points).await?) {
                values[k] = misfit;
            }
            fitted.push(Term { axes, values });
        }
        self.terms.extend(fitted);
        Ok(())
    }

    /// The unit vector along which g falls at the design point.
    pub fn alpha(&self) -> Vector {
        self.axes.column(0) * self.sign
    }

    /// The distance of the design point, negative where the origin fails.
    pub fn beta(&self) -> f64 {
        self.alpha().dot(&self.centre)
    }

    /// The sum of the terms, by Lagrange's interpolation.
    fn polynomial(&self, coordinates: &[f64]) -> f64 {
        let (count, mut shapes) = (self.grid.len(), Vec::with_capacity(coordinates.len() * self.grid.len()));
        for (axis, &y) in coordinates.iter().enumerate() {
            let y = if axis == 0 { y.clamp(self.reach[0], self.reach[1]) } else { y };
            for &node in &self.grid {
                let others = self.grid.iter().filter(|&&other| other != node);
                shapes.push(others.map(|other| (y - other) / (node - other)).product::<f64>());
            }
        }
        let mut sum = self.at_centre;
        for Term { axes, values } in &self.terms {
            for (j, row) in values.chunks(count).enumerate() {
                let second = axes.get(1).map_or(1.0, |axis| shapes[axis * count + j]);
                sum += second
                    * row
                        .iter()
                        .zip(&shapes[axes[0] * count..])
                        .map(|(value, first)| value * first)
                        .sum::<f64>();
            }
        }
        sum
    }

    pub fn value(&self, u: &Vector) -> f64 {
        let offset = u - &self.centre;
        let coordinates = self.axes.tr_mul(&offset);
        self.polynomial(coordinates.as_slice())
            + self.rest * (offset.norm_squared() - coordinates.norm_squared())
    }

    pub fn gradient(&self, u: &Vector) -> Vector {
        const STEP: f64 = 1e-4;
        let offset = u - &self.centre;
        let coordinates = self.axes.tr_mul(&offset);
        let slope = |axis: usize, _| {
            let [ahead, behind] = [STEP, -STEP].map(|step| {
                let mut moved = coordinates.clone();
                moved[axis] += step;
                self.polynomial(moved.as_slice())
            });
            (ahead - behind) / (2.0 * STEP) - 2.0 * self.rest * coordinates[axis]
        };
        &self.axes * Vector::from_fn(coordinates.len(), slope) + offset * (2.0 * self.rest)
    }

    /// Of the surfaces of one limit state, the one that gives g at `u`, and that g. Their failure domains are
    /// joined, or where the origin fails their safe domains.
    pub fn ruling<'a>(surfaces: &'a [Self], u: &Vector) -> (&'a Self, f64) {
        let each = surfaces.iter().map(|surface| (surface, surface.value(u)));
        each.reduce(|best, next| if next.0.sign * (next.1 - best.1) < 0.0 { next } else { best })
            .expect("a limit state has a design point")
    }
}
