//! A distribution from the user's table of probabilities and quantiles.
//!
//! The points are joined on normal probability paper, x against z = Φ⁻¹(p), by the monotone cubic of Fritsch and
//! Butland (1984), so the density is continuous. Past the last point the curve goes on as a straight line, which is
//! a normal tail. A probability of 0 or 1 gives a bound instead.

use std::sync::Arc;

use super::interface::{Built, Family, MomentSource, Moments, Quantile, median_and_spread, power_density};
use crate::base::error::fail;
use crate::base::{Result, check};
use crate::stochastic::probability::normal;

const MOST_POINTS: usize = 10_000;

#[derive(Clone, Copy, Debug)]
struct Point {
    z: f64,
    x: f64,
    /// dx/dz.
    slope: f64,
}

/// The piece between the outermost point and a bound: x − bound = (point's x − bound) (p / point's p)^power, where
/// p is the probability of the tail. A power of 1 is a uniform density.
#[derive(Clone, Copy, Debug)]
struct BoundedTail {
    bound: f64,
    power: f64,
}

#[derive(Debug)]
pub struct Table {
    /// Those with a probability strictly between 0 and 1.
    points: Vec<Point>,
    /// The lower and the upper one.
    tails: [Option<BoundedTail>; 2],
}

fn check_rising(name: &str, values: &[f64]) -> Result<()> {
    if let Some(k) = values.windows(2).position(|pair| pair[0] >= pair[1]) {
        fail!(
            InvalidValue,
            "the {name} must rise, but {:?} follows {:?}; give all probabilities first, and then all quantiles",
            values[k + 1],
            values[k]
        );
    }
    Ok(())
}

impl Table {
    /// `values` are all probabilities, and then their quantiles.
    pub fn build(values: &[f64]) -> Built {
        let count = values.len() / 2;
        if count < 2 || values.len() != 2 * count {
            fail!(
                WrongSize,
                "{} values were given; it takes two or more probabilities, and then as many quantiles",
                values.len()
            );
        }
        check::limit("points in the table", count, MOST_POINTS)?;
        let (probabilities, quantiles) = values.split_at(count);
        check::finite("probabilities", probabilities)?;
        check::finite("quantiles", quantiles)?;
        for &p in probabilities {
            check::require("a probability", p, (0.0..=1.0).contains(&p), "from 0 to 1")?;
        }
        let z: Vec<f64> = probabilities.iter().map(|&p| normal::quantile(p)).collect();
        check_rising("probabilities", probabilities).and_then(|()| check_rising("normal values", &z))?;
        check_rising("quantiles", quantiles)?;

        // The slope that the piece from point k to point j asks for at k. Towards a bound it is a uniform density's.
        let secant = |k: usize, j: usize| {
            let rise = quantiles[j] - quantiles[k];
            match z[j].is_finite() {
                true => rise / (z[j] - z[k]),
                false => rise / (probabilities[j] - probabilities[k]) * normal::ln_pdf(z[k]).exp(),
            }
        };
        let slope = |k: usize| {
            if k == 0 || k == count - 1 {
                return secant(k, if k == 0 { 1 } else { k - 1 });
            }
            let (before, after) = (z[k] - z[k - 1], z[k + 1] - z[k]);
            let weight =
                if (before + after).is_finite() { (1.0 + after / (before + after)) / 3.0 } else { 0.5 };
            1.0 / (weight / secant(k, k - 1) + (1.0 - weight) / secant(k, k + 1))
        };
        let inner = (0..count).filter(|&k| z[k].is_finite());
        let points: Vec<Point> = inner.map(|k| Point { z: z[k], x: quantiles[k], slope: slope(k) }).collect();
        if points.is_empty() {
            fail!(
                InvalidValue,
                "the table holds only bounds; add a point between, or use \"uniform_by_bounds\""
            );
        }
        if !points.iter().all(|point| point.slope.is_normal()) {
            fail!(InvalidValue, "the slope between two points is out of range; check the table's units");
        }
        let tails = [(0, 1), (count - 1, count - 2)].map(|(end, next)| {
            let tail = || BoundedTail { bound: quantiles[end], power: slope(next) / secant(next, end) };
            z[end].is_infinite().then(tail)
        });
        Ok(Arc::new(Self { points, tails }))
    }

    /// The outermost point of the lower (0) or upper (1) end, and the sign that turns its tail into a lower one.
    fn outermost(&self, end: usize) -> (Point, f64) {
        if end == 0 { (self.points[0], 1.0) } else { (self.points[self.points.len() - 1], -1.0) }
    }

    /// The end beyond whose outermost point a value lies that has `passed` points at or below it.
    fn end_beyond(&self, passed: usize) -> Option<usize> {
        [0, self.points.len()].iter().position(|&edge| edge == passed)
    }
}

/// The cubic between two points, with their slopes.
fn between(left: Point, right: Point, z: f64) -> Quantile {
    let width = right.z - left.z;
    let (t, secant) = ((z - left.z) / width, (right.x - left.x) / width);
    let (square, cube) =
        (3.0 * secant - 2.0 * left.slope - right.slope, left.slope + right.slope - 2.0 * secant);
    Quantile {
        anchor: left.x,
        offset: width * t * (left.slope + t * (square + t * cube)),
        slope: left.slope + t * (2.0 * square + 3.0 * t * cube),
    }
}

impl Family for Table {
    fn at(&self, z: f64) -> Quantile {
        let passed = self.points.partition_point(|point| point.z <= z);
        let Some(end) = self.end_beyond(passed) else {
            return between(self.points[passed - 1], self.points[passed], z);
        };
        let (point, sign) = self.outermost(end);
        let Some(BoundedTail { bound, power }) = self.tails[end] else {
            return Quantile { anchor: point.x, offset: point.slope * (z - point.z), slope: point.slope };
        };
        let ln_tail = normal::ln_cdf(sign * z);
        let offset = (point.x - bound) * (power * (ln_tail - normal::ln_cdf(sign * point.z))).exp();
        Quantile { anchor: bound, offset, slope: offset.abs() * power * (normal::ln_pdf(z) - ln_tail).exp() }
    }

    fn standard(&self, x: f64) -> f64 {
        let passed = self.points.partition_point(|point| point.x <= x);
        let Some(end) = self.end_beyond(passed) else {
            let (left, right) = (self.points[passed - 1], self.points[passed]);
            let (mut below, mut above) = (left.z, right.z);
            for _ in 0..60 {
                let middle = 0.5 * (below + above);
                *(if between(left, right, middle).offset < x - left.x { &mut below } else { &mut above }) =
                    middle;
            }
            return below;
        };
        let (point, sign) = self.outermost(end);
        let Some(BoundedTail { bound, power }) = self.tails[end] else {
            return point.z + (x - point.x) / point.slope;
        };
        sign * normal::from_ln_cdf(
            normal::ln_cdf(sign * point.z) + ((x - bound) / (point.x - bound)).ln() / power,
        )
    }

    fn nominal(&self) -> Moments {
        median_and_spread(self)
    }

    fn moment_source(&self) -> MomentSource {
        MomentSource::Quadrature
    }

    fn support(&self) -> [f64; 2] {
        [0, 1].map(|end| self.tails[end].map_or([f64::NEG_INFINITY, f64::INFINITY][end], |tail| tail.bound))
    }

    fn end_densities(&self) -> [f64; 2] {
        [0, 1].map(|end| {
            let (point, sign) = self.outermost(end);
            self.tails[end].map_or(0.0, |BoundedTail { bound, power }| {
                power_density(1.0 / power, normal::cdf(sign * point.z) / (point.x - bound).abs())
            })
        })
    }

    fn is_smooth(&self) -> bool {
        false
    }
}
