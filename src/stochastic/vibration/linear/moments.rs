//! The spectral characteristics of responses, from those of the complex modal coordinates (Barbato 2007, 8.6.2).
//!
//! A hat marks the response to the Hilbert transform of the stationary noise, under the same modulation.

use std::ops::Range;

use super::complex::C;
use super::expansion::{Expansion, Response};
use super::onset::Onset;
use crate::base::{Result, interrupt};

/// The covariances of the modal coordinates at one time.
pub(super) trait Modal {
    /// Part of row i of W and of Ŵ, where E[Sᵢ Sₘ] = Wᵢₘ + Wₘᵢ and E[Sᵢ Ŝₘ] = Ŵᵢₘ − Ŵₘᵢ. Each pole has two entries:
    /// its own, and its conjugate's. `buffer` may hold the row.
    fn row<'a>(
        &'a self,
        i: usize,
        columns: Range<usize>,
        buffer: &'a mut Vec<[[C; 2]; 2]>,
    ) -> &'a [[[C; 2]; 2]];

    /// E[Sᵢ f] and E[Sᵢ f̂].
    fn with_load(&self, i: usize) -> [C; 2];

    /// The variance of f, which is infinite for white noise.
    fn load(&self) -> f64;

    /// The relative error of these numbers.
    fn rounding(&self) -> f64;
}

/// Of one response X at one time.
#[derive(Clone, Copy, Default)]
pub(super) struct Moments {
    /// Of X and of Ẋ.
    pub variances: [f64; 2],
    /// The covariances of X with the derivatives of X and of X̂.
    pub covariances: [f64; 2],
    /// What rounding may have put into the variances.
    pub noise: [f64; 2],
}

impl Moments {
    /// Whether both variances are well above zero and above their rounding errors.
    pub fn is_resolved(&self) -> bool {
        self.variances.iter().zip(self.noise).all(|(&variance, noise)| variance > 1e5 * noise + 1e-290)
    }

    /// The central frequency, the bandwidth (equations 8.32 and 8.33), and the correlation of X with Ẋ.
    pub fn shape(&self, onset: Onset) -> [f64; 3] {
        let [sd, speed] = self.variances.map(f64::sqrt);
        if speed.is_infinite() {
            return [f64::INFINITY, 1.0, 0.0];
        }
        if !self.is_resolved() {
            return [f64::INFINITY, onset.bandwidth, onset.correlation];
        }
        let [plain, hilbert] = self.covariances.map(|covariance| (covariance / sd / speed).clamp(-1.0, 1.0));
        [self.covariances[1] / self.variances[0], ((1.0 - hilbert) * (1.0 + hilbert)).sqrt(), plain]
    }
}

/// Looks for an interruption at every eighth pole, which costs small systems nothing.
fn poll(pole: usize) -> Result<()> {
    if pole % 8 == 7 { interrupt::check() } else { Ok(()) }
}

/// `factor` × `variance`, and zero for a zero factor even where the variance is infinite, as that of white noise is.
fn scaled_variance(factor: f64, variance: f64) -> f64 {
    if factor == 0.0 { 0.0 } else { factor * variance }
}

/// A row of W and of Ŵ times a response's residues r: Σ (W r + W′ r̄), where W′ belongs to the conjugate poles.
#[inline]
fn apply(row: &[[[C; 2]; 2]], residues: &[C]) -> [C; 2] {
    row.iter().zip(residues).fold([C::ZERO; 2], |sums, ([own, conjugate], r)| {
        std::array::from_fn(|hat| sums[hat] + (own[hat] * r + conjugate[hat] * r.conj()))
    })
}

/// The covariances of Re Σ r S with f and with f̂.
fn with_load(modal: &dyn Modal, residues: &[C]) -> [f64; 2] {
    [0, 1].map(|hat| residues.iter().enumerate().map(|(i, r)| (r * modal.with_load(i)[hat]).re).sum())
}

/// What the pairs of poles from number `first` on add to each response, once that has ceased to change.
#[derive(Clone)]
pub(super) struct StationaryPart {
    pub first: usize,
    sums: Vec<Moments>,
}

impl Expansion {
    pub fn no_stationary_part(&self) -> StationaryPart {
        StationaryPart { first: self.poles.len(), sums: vec![Moments::default(); self.responses.len()] }
    }

    /// Adds the pairs that the poles from number `first` on make, and that `settled` does not hold yet.
    pub fn settle(&self, settled: &mut StationaryPart, modal: &dyn Modal, first: usize) -> Result<()> {
        let (n, known, mut buffer) = (self.poles.len(), settled.first, Vec::new());
        for i in first..n {
            poll(i)?;
            let columns = first..if i < known { n } else { known };
            let row = modal.row(i, columns.clone(), &mut buffer);
            let size = row.get(i - first).map_or(0.0, |own| (2.0 * own[1][0].re).abs().sqrt());
            for (Response { residues: [x, v], .. }, sums) in self.responses.iter().zip(&mut settled.sums) {
                let (by_x, by_v) = (apply(row, &x[columns.clone()]), apply(row, &v[columns.clone()]));
                sums.variances[0] += (x[i] * by_x[0]).re;
                sums.variances[1] += (v[i] * by_v[0]).re;
                sums.covariances[0] += 0.5 * (x[i] * by_v[0] + v[i] * by_x[0]).re;
                sums.covariances[1] += 0.5 * (x[i] * by_v[1] - v[i] * by_x[1]).re;
                sums.noise[0] += x[i].l1_norm() * size;
                sums.noise[1] += v[i].l1_norm() * size;
            }
        }
        settled.first = first;
        Ok(())
    }

    pub fn moments(&self, modal: &dyn Modal, mut settled: StationaryPart) -> Result<Vec<Moments>> {
        self.settle(&mut settled, modal, 0)?;
        let mut all = settled.sums;
        for (&Response { ref residues, direct, initial_value }, sums) in self.responses.iter().zip(&mut all) {
            let ([x, v], load) =
                (residues.each_ref().map(|residues| with_load(modal, residues)), modal.load());
            sums.variances[0] += 2.0 * direct * x[0] + scaled_variance(direct * direct, load);
            sums.variances[1] +=
                2.0 * initial_value * v[0] + scaled_variance(initial_value * initial_value, load);
            sums.variances[1] += scaled_variance(scaled_variance(direct, load).abs(), f64::INFINITY);
            sums.variances = sums.variances.map(|variance| if variance < 0.0 { 0.0 } else { variance });
            sums.covariances = [0, 1].map(|hat| sums.covariances[hat] + initial_value * x[hat]);
            sums.noise = sums.noise.map(|sum| modal.rounding() * sum * sum);
        }
        Ok(all)
    }

    /// Adds the responses' covariance matrix to one of zeros.
    pub fn covariance(&self, modal: &dyn Modal, matrix: &mut [f64]) -> Result<()> {
        let (m, mut buffer) = (self.responses.len(), Vec::new());
        for i in 0..self.poles.len() {
            poll(i)?;
            let row = modal.row(i, 0..self.poles.len(), &mut buffer);
            let here: Vec<C> = self.responses.iter().map(|response| response.residues[0][i]).collect();
            for (response, column) in self.responses.iter().zip(matrix.chunks_exact_mut(m)) {
                let product = 0.5 * apply(row, &response.residues[0])[0];
                column.iter_mut().zip(&here).for_each(|(sum, r)| *sum += (r * product).re);
            }
        }
        let shared: Vec<f64> =
            self.responses.iter().map(|each| with_load(modal, &each.residues[0])[0]).collect();
        for (a, b) in (0..m).flat_map(|a| (0..=a).map(move |b| (a, b))) {
            let [left, right] = [a, b].map(|k| self.responses[k].direct);
            let direct = left * shared[b] + right * shared[a] + scaled_variance(left * right, modal.load());
            let sum = matrix[a + m * b] + matrix[b + m * a] + direct;
            let sum = if a == b && sum < 0.0 { 0.0 } else { sum };
            (matrix[a + m * b], matrix[b + m * a]) = (sum, sum);
        }
        Ok(())
    }
}
