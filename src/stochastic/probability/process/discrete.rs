//! Discretised Gaussian processes: x = mean + S u, with x at t = dt, 2 dt, ... (Sessa 2008, chapter 2).
//!
//! S is a sum of terms, each a linear operator on the same pulses u, times a modulating function. Only a
//! user's own basis is held as a matrix.

use std::sync::Arc;

use nalgebra::{Complex, DMatrix, DVectorView};

use super::conte_peng::FilterBank;
use super::filter::Filter;
use super::modulation::Envelope;
use crate::base::Result;
use crate::base::error::fail;

/// A linear map from the pulses u to a history.
#[derive(Clone, Debug)]
pub(super) enum Operator {
    Identity,
    Filter(Filter),
    Basis(Arc<DMatrix<f64>>),
    Bank(Arc<FilterBank>),
}

impl Operator {
    fn apply(&self, u: &[f64]) -> Vec<f64> {
        match self {
            Self::Identity => u.to_vec(),
            Self::Filter(filter) => filter.run(u.iter().copied()).collect(),
            Self::Basis(basis) => (&**basis * DVectorView::from(u)).data.into(),
            Self::Bank(bank) => bank.run(u),
        }
    }

    fn apply_transposed(&self, y: Vec<f64>) -> Vec<f64> {
        match self {
            Self::Identity => y,
            Self::Filter(filter) => {
                let mut backwards: Vec<f64> = filter.run(y.into_iter().rev()).collect();
                backwards.reverse();
                backwards
            }
            Self::Basis(basis) => basis.tr_mul(&DVectorView::from(&y[..])).data.into(),
            Self::Bank(bank) => bank.run_transposed(&y),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Term {
    pub(super) operator: Operator,
    /// The modulating function at each step, times every constant factor.
    pub(super) weights: Vec<f64>,
    /// The same in continuous time, without the size of a pulse.
    pub(super) envelope: Envelope,
}

impl Term {
    pub fn new(operator: Operator, weight: f64, steps: usize) -> Self {
        Self { operator, weights: vec![weight; steps], envelope: Envelope::LEVEL }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Process {
    pub(super) dt: f64,
    /// The standard deviation of a pulse of the white noise, where there is one such noise.
    pub(super) pulse: Option<f64>,
    pub(super) mean: Vec<f64>,
    pub(super) terms: Vec<Term>,
}

impl Process {
    /// The length of x.
    pub fn steps(&self) -> usize {
        self.mean.len()
    }

    /// The length of u.
    pub fn pulses(&self) -> usize {
        match &self.terms[0].operator {
            Operator::Basis(basis) => basis.ncols(),
            Operator::Bank(bank) => bank.pulses(),
            _ => self.steps(),
        }
    }

    /// The components of a `"conte_peng"`, and what modifiers have multiplied their sum by.
    pub fn bank(&self) -> Option<(&FilterBank, &Envelope)> {
        let Term { operator, envelope, .. } = &self.terms[0];
        if let Operator::Bank(bank) = operator { Some((bank, envelope)) } else { None }
    }

    pub fn dt(&self) -> f64 {
        self.dt
    }

    pub fn mean(&self) -> &[f64] {
        &self.mean
    }

    /// S u.
    pub fn fluctuation(&self, u: &[f64]) -> Vec<f64> {
        let mut x = vec![0.0; self.steps()];
        for term in &self.terms {
            for ((x, part), weight) in x.iter_mut().zip(term.operator.apply(u)).zip(&term.weights) {
                *x += weight * part;
            }
        }
        x
    }

    /// The mean plus S u.
    pub fn realise(&self, u: &[f64]) -> Vec<f64> {
        self.fluctuation(u).into_iter().zip(&self.mean).map(|(x, mean)| x + mean).collect()
    }

    /// Sᵀ `gradient`.
    pub fn pull_back(&self, gradient: &[f64]) -> Vec<f64> {
        let mut pulled = vec![0.0; self.pulses()];
        for term in &self.terms {
            let weighted = gradient.iter().zip(&term.weights).map(|(g, weight)| g * weight).collect();
            pulled.iter_mut().zip(term.operator.apply_transposed(weighted)).for_each(|(sum, p)| *sum += p);
        }
        pulled
    }

    /// The standard deviation of one ordinate.
    pub fn sd(&self, step: usize) -> f64 {
        let mut unit = vec![0.0; self.steps()];
        unit[step] = 1.0;
        self.pull_back(&unit).into_iter().fold(0.0, f64::hypot)
    }

    /// The u of `x`, for white noise whose modulation is nowhere zero.
    pub fn to_standard(&self, x: &[f64]) -> Result<Vec<f64>> {
        match &self.terms[..] {
            [Term { operator: Operator::Identity, weights, .. }] if !weights.contains(&0.0) => {
                Ok(x.iter().zip(&self.mean).zip(weights).map(|((x, mean), w)| (x - mean) / w).collect())
            }
            _ => fail!(
                InvalidValue,
                "only white noise whose modulation is nowhere zero has an inverse map; keep the u that made x"
            ),
        }
    }

    /// The two-sided spectral density, as a function of ω up to π/dt, once the start has died away.
    pub fn spectrum(&self) -> Result<impl Fn(f64) -> f64> {
        let constant = |values: &[f64]| values.iter().all(|&value| value == values[0]);
        if self.pulse.is_none() || !constant(&self.mean) || !self.terms.iter().all(|t| constant(&t.weights)) {
            fail!(
                InvalidValue,
                "the excitation is not stationary; use white or filtered noise with no modulation and a \
                 constant mean"
            );
        }
        Ok(move |omega: f64| {
            let gain = |term: &Term| match &term.operator {
                Operator::Filter(filter) => filter.gain(omega * self.dt) * term.weights[0],
                _ => Complex::from(term.weights[0]),
            };
            self.terms.iter().map(gain).sum::<Complex<f64>>().norm_sqr() * self.dt / std::f64::consts::TAU
        })
    }

    /// The steps in which the slowest filter's free motion falls by a factor of e.
    pub fn decay_steps(&self) -> f64 {
        let steps = |term: &Term| {
            if let Operator::Filter(filter) = &term.operator { filter.decay_steps } else { 0.0 }
        };
        self.terms.iter().map(steps).fold(0.0, f64::max)
    }
}
