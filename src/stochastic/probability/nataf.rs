//! The correlation of two standard normal variables that gives two marginals a wanted Pearson correlation
//! (the Nataf model; Liu and Der Kiureghian 1986).
//!
//! With each standardised marginal expanded in orthonormal Hermite polynomials of z, Mehler's formula makes
//! the Pearson correlation a power series in the normal one: ρ = Σ aₖ bₖ rᵏ. Nothing in it is singular at
//! r = ±1, and Parseval's identity bounds what the dropped terms could add.

use super::family::interface::{Family, Moments};
use super::normal;
use crate::base::Result;
use crate::base::error::fail;
use crate::base::root;
use crate::base::vector::dot;

/// The step in z of the trapezoidal rule, which converges geometrically on such smooth integrands.
const STEP: f64 = 1.0 / 32.0;
/// The step where the integrand has only one continuous derivative.
const FINE_STEP: f64 = STEP / 16.0;
/// The nodes reach no further than this z.
const REACH: f64 = 53.125;
const MOST_TERMS: u32 = 1000;
/// The largest error in a Pearson correlation that is let through.
const ACCURACY: f64 = 1e-6;

#[derive(Clone, Debug)]
pub(super) struct Expansion {
    /// The mean and standard deviation, by quadrature.
    pub moments: Moments,
    /// The coefficients from degree 1 on. Their squares add up to 1 − `dropped`.
    terms: Vec<f64>,
    dropped: f64,
    /// The relative error of the quadrature's standard deviation.
    defect: f64,
}

impl Expansion {
    /// `sd` is the exact standard deviation, where it is known.
    pub fn new(family: &dyn Family, sd: Option<f64>) -> Self {
        let median = family.at(0.0);
        let unit = sd.unwrap_or_else(|| family.at(1.0).minus(family.at(-1.0)));
        // Values and polynomials each carry the root of the weight, so that neither overflows.
        let (mut nodes, mut polynomial, mut values) = (Vec::new(), Vec::new(), Vec::new());
        let step = if family.is_smooth() { STEP } else { FINE_STEP };
        for (first, side) in [(0, step), (1, -step)] {
            for z in (first..(REACH / step) as i32).map(|k| side * f64::from(k)) {
                let weight = (0.5 * normal::ln_pdf(z)).exp() * step.sqrt();
                let value = family.at(z).minus(median) / unit * weight;
                if !value.is_finite() || (z.abs() > 9.0 && value.abs() < 1e-14) {
                    break;
                }
                nodes.push(z);
                polynomial.push(weight);
                values.push(value);
            }
        }
        let mean = dot(&values, &polynomial);
        values.iter_mut().zip(&polynomial).for_each(|(value, weight)| *value -= mean * weight);
        let variance = square(&values);
        let (mut terms, mut before) = (Vec::new(), vec![0.0; nodes.len()]);
        for k in (1..=MOST_TERMS).map(f64::from) {
            let (last, this) = ((k - 1.0).sqrt(), k.sqrt().recip());
            for ((older, newer), z) in before.iter_mut().zip(&mut polynomial).zip(&nodes) {
                (*older, *newer) = (*newer, (z * *newer - last * *older) * this);
            }
            terms.push(dot(&values, &polynomial) / variance.sqrt());
            // A symmetric distribution has no even terms, so it takes two small ones to end the series.
            if terms
                .last_chunk::<2>()
                .is_some_and(|last| square(last) < 1e-24 && square(&terms) > 1.0 - 1e-12)
            {
                break;
            }
        }
        Self {
            moments: Moments { mean: median.x() + unit * mean, sd: unit * variance.sqrt() },
            dropped: (1.0 - square(&terms)).max(0.0),
            terms,
            defect: if sd.is_some() { (variance.sqrt() - 1.0).abs() } else { 0.0 },
        }
    }

    /// The Pearson correlation with `other` at the normal correlation `r`, and its derivative in `r`.
    pub fn pearson(&self, other: &Self, r: f64) -> (f64, f64) {
        let (mut value, mut slope) = (0.0, 0.0);
        for (a, b) in self.terms.iter().zip(&other.terms).rev() {
            slope = slope * r + value + a * b;
            value = (value + a * b) * r;
        }
        (value, slope)
    }

    /// Whether the quadrature is good enough to give Pearson correlations.
    pub fn is_accurate(&self) -> bool {
        self.defect <= ACCURACY
    }

    /// The normal correlation that gives the Pearson correlation `rho` with `other`.
    pub fn normal_correlation(&self, other: &Self, rho: f64) -> Result<f64> {
        let count = self.terms.len().min(other.terms.len());
        let beyond = |e: &Self| (e.dropped + square(&e.terms[count..])).sqrt();
        let check_accuracy = |r: f64| {
            let error = beyond(self) * beyond(other) * r.abs().powi(count as i32 + 1);
            if error + self.defect + other.defect <= ACCURACY {
                return Ok(r);
            }
            fail!(
                InvalidValue,
                "a distribution is too extreme to give rho = {rho:?} within {ACCURACY:e}; lower its sd"
            )
        };
        check_accuracy(0.0)?;
        let (least, most) = (self.pearson(other, -1.0).0, self.pearson(other, 1.0).0);
        if rho <= least || rho >= most {
            if (rho - rho.clamp(least, most)).abs() < beyond(self) * beyond(other) {
                check_accuracy(1.0)?;
            }
            fail!(
                InvalidValue,
                "rho = {rho:?} is unattainable for these distributions; it must be between {least:.6} and {most:.6}"
            );
        }
        let miss = |r: f64| {
            let (value, slope) = self.pearson(other, r.clamp(-1.0, 1.0));
            if r.abs() > 1.0 { (r, 0.0) } else { (value - rho, slope) }
        };
        check_accuracy(root::increasing(miss, rho, 0.25))
    }
}

fn square(values: &[f64]) -> f64 {
    dot(values, values)
}
