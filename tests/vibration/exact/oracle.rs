//! Second-order statistics in state space, with no modes: the covariance equation by Runge and Kutta, and the
//! covariance with the Hilbert transform by Gauss's rule.

use std::f64::consts::{PI, TAU};

use nalgebra::{DMatrix, DVector};

pub type Matrix = DMatrix<f64>;

/// ẋ = `rates` x + `input` f, with a column of `weights` on x for each response.
pub struct Equations {
    pub rates: Matrix,
    pub input: DVector<f64>,
    pub weights: Matrix,
}

/// A white noise w and the filter ÿ + 2ζω ẏ + ω² y = w. The load is `gains(t)` times (y, ẏ, w).
pub struct Noise {
    psd: f64,
    filter: [f64; 2],
    settled: bool,
    gains: Box<dyn Fn(f64) -> [f64; 3]>,
}

impl Noise {
    pub fn white(psd: f64, level: fn(f64) -> f64) -> Vec<Self> {
        vec![Self { psd, filter: [1.0; 2], settled: false, gains: Box::new(move |t| [0.0, 0.0, level(t)]) }]
    }

    pub fn kanai_tajimi([psd, omega, zeta]: [f64; 3], level: fn(f64) -> f64) -> Vec<Self> {
        let gains = move |t| [omega * omega, 2.0 * zeta * omega, 0.0].map(|gain| gain * level(t));
        vec![Self { psd, filter: [omega, zeta], settled: false, gains: Box::new(gains) }]
    }

    /// Two noises for each component: Barbato (2007), equations 7.22 to 7.27.
    pub fn conte_peng(components: &[[f64; 6]]) -> Vec<Self> {
        let pair = |&component: &[f64; 6]| {
            let [.., nu, eta] = component;
            let omega = nu.hypot(eta);
            [[omega, 0.0, 0.0], [0.0, 1.0, 0.0]].map(|gains| Self {
                psd: nu / PI,
                filter: [omega, nu / omega],
                settled: true,
                gains: Box::new(move |t| gains.map(|gain| gain * amplitude(&component, t))),
            })
        };
        components.iter().flat_map(pair).collect()
    }
}

/// Barbato (2007), equation 7.2.
pub fn amplitude(&[alpha, beta, gamma, theta, ..]: &[f64; 6], t: f64) -> f64 {
    if t > theta { alpha * (t - theta).powf(beta) * (-gamma * (t - theta)).exp() } else { 0.0 }
}

fn runge_kutta(y: &mut Matrix, [from, to]: [f64; 2], step: f64, rate: impl Fn(f64, &Matrix) -> Matrix) {
    let count = ((to - from).abs() / step - 1e-6).ceil();
    let h = (to - from) / count;
    for t in (0..count as usize).map(|i| from + i as f64 * h) {
        let first = rate(t, y);
        let second = rate(t + 0.5 * h, &(&first * (0.5 * h) + &*y));
        let third = rate(t + 0.5 * h, &(&second * (0.5 * h) + &*y));
        let fourth = rate(t + h, &(&third * h + &*y));
        *y += (first + (second + third) * 2.0 + fourth) * (h / 6.0);
    }
}

/// Gauss's points and weights in panels of 0.02, from `end` back to `start`.
fn gauss(order: usize, start: f64, end: f64) -> Vec<(f64, f64)> {
    let beside = |k: f64| k / (4.0 * k * k - 1.0).sqrt();
    let jacobi =
        Matrix::from_fn(order, order, |i, j| if i.abs_diff(j) == 1 { beside(i.max(j) as f64) } else { 0.0 });
    let eigen = jacobi.symmetric_eigen();
    let point = |i: usize| {
        let (middle, k) = (end - 0.02 * ((i / order) as f64 + 0.5), i % order);
        (middle + 0.01 * eigen.eigenvalues[k], 0.02 * eigen.eigenvectors[(0, k)].powi(2))
    };
    let mut points: Vec<_> = (0..order * ((end - start) / 0.02).round() as usize).map(point).collect();
    // The panels' ends have no weight, and keep the integration from stepping over a corner.
    points.extend((1..points.len() / order).map(|panel| (end - 0.02 * panel as f64, 0.0)));
    points.sort_by(|a, b| b.0.total_cmp(&a.0));
    points
}

impl Equations {
    /// The rates of x and the filter together, and how w enters them.
    fn joined(&self, noise: &Noise, t: f64) -> (Matrix, DVector<f64>) {
        let (n, [omega, zeta], gains) = (self.input.len(), noise.filter, (noise.gains)(t));
        let mut rates = self.rates.clone().resize(n + 2, n + 2, 0.0);
        rates.view_mut((0, n), (n, 2)).copy_from(&(&self.input * dmatrix![gains[0], gains[1]]));
        rates.view_mut((n, n), (2, 2)).copy_from(&dmatrix![0.0, 1.0; -omega * omega, -2.0 * zeta * omega]);
        (rates, (&self.input * gains[2]).push(0.0).push(1.0))
    }

    /// The weights of the responses and then of their derivatives, which leave out any white noise.
    fn outputs(&self, noise: &Noise, t: f64) -> Matrix {
        let (n, m) = self.weights.shape();
        let mut weights = self.weights.clone().resize(n + 2, 2 * m, 0.0);
        let slopes = self.joined(noise, t).0.tr_mul(&weights.columns(0, m));
        weights.columns_mut(m, m).copy_from(&slopes);
        weights
    }

    /// At each time, the covariance matrix of the responses and then their derivatives.
    pub fn covariances(&self, noises: &[Noise], times: &[f64], step: f64) -> Vec<Matrix> {
        let (n, m) = self.weights.shape();
        let mut sums = vec![Matrix::zeros(2 * m, 2 * m); times.len()];
        for noise in noises {
            let (mut state, mut now, [omega, zeta]) = (Matrix::zeros(n + 2, n + 2), 0.0, noise.filter);
            if noise.settled {
                let variances = dvector![omega.powi(-2), 1.0] * (PI * noise.psd / (2.0 * zeta * omega));
                state.view_mut((n, n), (2, 2)).set_diagonal(&variances);
            }
            for (sum, &time) in sums.iter_mut().zip(times) {
                runge_kutta(&mut state, [now, time], step, |t, state| {
                    let (rates, input) = self.joined(noise, t);
                    let half = rates * state;
                    half.transpose() + half + &input * input.transpose() * (TAU * noise.psd)
                });
                let outputs = self.outputs(noise, time);
                *sum += outputs.tr_mul(&state) * outputs;
                now = time;
            }
        }
        sums
    }

    /// The central frequency and the bandwidth of each response. With g(s) and ġ(s) the weights of w(s) in X and in
    /// Ẋ, the covariance of X with the transform's derivative is psd ∬ (g(s) ġ(r) − g(r) ġ(s))/(r − s) ds dr.
    pub fn bandwidths(&self, noises: &[Noise], time: f64, step: f64) -> Vec<[f64; 2]> {
        let m = self.weights.ncols();
        let mut sums = vec![[0.0; 3]; m];
        for noise in noises {
            let start =
                if noise.settled { -(16.0 / (noise.filter[0] * noise.filter[1])).ceil() } else { 0.0 };
            let [first, second] = [6, 7].map(|order| {
                let (mut adjoint, mut now) = (self.outputs(noise, time), time);
                let kernel = |(s, weight): (f64, f64)| {
                    runge_kutta(&mut adjoint, [now, s], step, |t, y| -self.joined(noise, t).0.tr_mul(y));
                    now = s;
                    (s, weight, adjoint.tr_mul(&self.joined(noise, s).1))
                };
                gauss(order, start, time)
                    .into_iter()
                    .map(kernel)
                    .filter(|point| point.1 > 0.0)
                    .collect::<Vec<_>>()
            });
            for (k, [x, v, hat]) in sums.iter_mut().enumerate() {
                for (s, weight, g) in &first {
                    let (own, slope) = (g[k], g[m + k]);
                    let inner = second
                        .iter()
                        .map(|(r, weight, h)| weight * (own * h[m + k] - h[k] * slope) / (r - s));
                    *hat += noise.psd * weight * inner.sum::<f64>();
                    *x += TAU * noise.psd * weight * own * own;
                    *v += TAU * noise.psd * weight * slope * slope;
                }
            }
        }
        sums.iter().map(|[x, v, hat]| [hat / x, (1.0 - hat * hat / (x * v)).sqrt()]).collect()
    }
}
