//! The failure probability and its error, from weighted samples.
//!
//! A sample u from the density q has the weight w = φ(u) / q(u). With y = w where it fails and 0 elsewhere, pf is
//! the mean of y. Where runs with no answer are left out, that is divided by the probability of an answer.

use super::space::Outcome;

/// The coefficient of variation is not trusted to stop the sampling before this many failures.
const LEAST_FAILURES: usize = 50;
/// Nor is it before this many samples share the variance: see [`Estimate::variance_carriers`].
const LEAST_CARRIERS: f64 = 20.0;

/// The sums of some weights, of their squares and of their fourth powers. Each weight is taken over the largest,
/// so that no power underflows.
#[derive(Clone, Copy, Debug, Default)]
struct Weights {
    count: usize,
    largest: f64,
    sum: f64,
    squares: f64,
    fourths: f64,
}

impl Weights {
    fn add(&mut self, weight: f64) {
        self.count += 1;
        if weight > self.largest {
            let shrink = std::mem::replace(&mut self.largest, weight) / weight;
            self.sum *= shrink;
            self.squares *= shrink.powi(2);
            self.fourths *= shrink.powi(4);
        }
        if weight > 0.0 {
            let ratio = weight / self.largest;
            self.sum += ratio;
            self.squares += ratio.powi(2);
            self.fourths += ratio.powi(4);
        }
    }

    fn total(&self) -> f64 {
        self.sum * self.largest
    }

    /// Σw² / (Σw)².
    fn concentration(&self) -> f64 {
        self.squares / self.sum.powi(2)
    }
}

/// What the samples so far say of pf.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Estimate {
    /// Whether a run with no answer counts as a failure, or is left out.
    count_failed_runs: bool,
    all: Weights,
    answered: Weights,
    unanswered: Weights,
    failures: Weights,
}

impl Estimate {
    pub fn new(count_failed_runs: bool) -> Self {
        Self { count_failed_runs, ..Self::default() }
    }

    /// Adds a sample, and says whether it is a failure.
    pub fn add(&mut self, weight: f64, outcome: Outcome) -> bool {
        self.all.add(weight);
        if outcome.is_ok() { &mut self.answered } else { &mut self.unanswered }.add(weight);
        let fails = outcome.map_or(self.count_failed_runs, |g| g <= 0.0);
        if fails {
            self.failures.add(weight);
        }
        fails
    }

    pub fn samples(&self) -> usize {
        self.all.count
    }

    pub fn failures(&self) -> usize {
        self.failures.count
    }

    /// The samples at which the host had no answer.
    pub fn unanswered(&self) -> usize {
        self.unanswered.count
    }

    /// The samples that are not left out.
    pub fn counted(&self) -> usize {
        if self.count_failed_runs { self.all.count } else { self.answered.count }
    }

    /// The probability that a run has no answer.
    pub fn no_answer_probability(&self) -> f64 {
        self.unanswered.total() / self.all.count as f64
    }

    /// The mean of y, which is pf unless runs are left out.
    pub fn mean(&self) -> f64 {
        self.failures.total() / self.all.count as f64
    }

    fn is_conditional(&self) -> bool {
        !self.count_failed_runs && self.unanswered.count > 0
    }

    /// There is none until a sample has failed.
    pub fn probability(&self) -> Option<f64> {
        let answered = if self.is_conditional() { self.answered.total() / self.all.total() } else { 1.0 };
        (self.failures.total() > 0.0).then(|| (self.mean() / answered).min(1.0))
    }

    /// The standard error of pf, over pf. It is infinite while the samples say nothing about it.
    pub fn cov(&self) -> f64 {
        let count = self.all.count as f64;
        if self.all.count < 2 || self.failures.total() == 0.0 {
            return f64::INFINITY;
        }
        let mut variance = self.failures.concentration() - 1.0 / count;
        if self.is_conditional() {
            // With a = w where there is an answer, a sample moves ln pf by y / Σy − a / Σa + w / Σw − 1 / count.
            // These are the other terms of the sum of the squares.
            let (answered, all) = (self.answered.total(), self.all.total());
            let failures = self.failures.concentration() * self.failures.total();
            variance += 2.0 * failures * (1.0 / all - 1.0 / answered)
                + self.answered.concentration() * (1.0 - 2.0 * answered / all)
                + self.all.concentration();
        }
        (variance.max(0.0) * count / (count - 1.0)).sqrt()
    }

    /// How many samples carry the variance, (Σy²)² / Σy⁴. The relative error of the variance is one over its root.
    pub fn variance_carriers(&self) -> f64 {
        if self.failures.fourths > 0.0 { self.failures.squares.powi(2) / self.failures.fourths } else { 0.0 }
    }

    /// Whether enough samples share the variance for the coefficient of variation to be believed.
    pub fn has_even_weights(&self) -> bool {
        self.variance_carriers() >= LEAST_CARRIERS
    }

    /// Whether the coefficient of variation is at most `target`, and can be believed.
    pub fn meets(&self, target: f64) -> bool {
        // Where nearly all samples fail, the few that do not decide the error.
        let mixed = self.counted() - self.failures.count >= LEAST_FAILURES || self.all.count >= 1000;
        mixed && self.failures.count >= LEAST_FAILURES && self.has_even_weights() && self.cov() <= target
    }
}
