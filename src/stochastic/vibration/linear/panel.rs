//! Exact integration of ẏ = z y + g(t) over one panel of time, with g the polynomial through Radau's six points.

use std::array::from_fn;

use super::complex::C;
use super::exponential::phi;

/// In shares of the panel. They leave out its start, where a modulation may jump, and hold its end.
pub(super) const POINTS: [f64; 6] = [
    0.039_809_857_051_468_74,
    0.198_013_417_873_608_17,
    0.437_974_810_247_386_14,
    0.695_464_273_353_636_1,
    0.901_464_914_201_173_6,
    1.0,
];
const P: usize = POINTS.len();
pub(super) const END: usize = P - 1;

/// Values at the points.
pub(super) type Values<T = C> = [T; P];

/// The derivatives at 0 of the polynomial that is 1 at one point and 0 at the others.
const DERIVATIVES: [[f64; P]; P] = {
    let mut all = [[0.0; P]; P];
    let mut j = 0;
    while j < P {
        all[j][0] = 1.0;
        let mut other = 0;
        while other < P {
            let mut k = P;
            while other != j && k > 0 {
                k -= 1;
                let lower = if k > 0 { k as f64 * all[j][k - 1] } else { 0.0 };
                all[j][k] = (lower - POINTS[other] * all[j][k]) / (POINTS[j] - POINTS[other]);
            }
            other += 1;
        }
        j += 1;
    }
    all
};

/// Gives y at one point, from y at the start and g at all points.
#[derive(Clone, Copy, Default)]
pub(super) struct Rule {
    decay: C,
    weights: Values,
}

impl Rule {
    /// A panel of infinite `length` gives the steady state.
    pub fn new(z: C, length: f64, point: usize) -> Self {
        if length.is_infinite() {
            return Self {
                decay: C::ZERO,
                weights: from_fn(|j| if j == point { -z.inv() } else { C::ZERO }),
            };
        }
        let (share, exponent) = (POINTS[point], z * length * POINTS[point]);
        let phis = phi::<P>(exponent);
        let weight = |j: usize| {
            (0..P).rev().fold(C::ZERO, |sum, k| (sum + phis[k] * DERIVATIVES[j][k]) * share) * length
        };
        Self { decay: exponent.exp(), weights: from_fn(weight) }
    }

    #[inline(always)]
    pub fn apply(&self, start: C, input: &Values) -> C {
        self.weights.iter().zip(input).fold(self.decay * start, |sum, (weight, g)| sum + weight * g)
    }
}

/// The rules of all points, laid out by columns.
#[derive(Clone, Copy, Default)]
pub(super) struct Rules {
    decays: Values,
    weights: [Values; P],
}

impl Rules {
    pub fn new(z: C, length: f64) -> Self {
        let rules: Values<Rule> = from_fn(|point| Rule::new(z, length, point));
        Self { decays: rules.map(|rule| rule.decay), weights: from_fn(|j| rules.map(|rule| rule.weights[j])) }
    }

    /// Returns y at the points, and moves `state` to the panel's end.
    #[inline(always)]
    pub fn step<T: Copy>(&self, state: &mut C, input: &Values<T>) -> Values
    where
        C: std::ops::Mul<T, Output = C>,
    {
        let mut values: Values = from_fn(|point| std::ops::Mul::<C>::mul(self.decays[point], *state));
        for (column, &g) in self.weights.iter().zip(input) {
            values.iter_mut().zip(column).for_each(|(value, &weight)| *value += weight * g);
        }
        *state = values[END];
        values
    }
}
