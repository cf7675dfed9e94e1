//! Frequency responses and convolutions, by FFT.

use std::f64::consts::TAU;
use std::sync::Arc;

use rustfft::algorithm::{BluesteinsAlgorithm, Radix4};
use rustfft::num_complex::Complex64;
use rustfft::{Fft, FftDirection};

/// An FFT of any length: by radix 4 for a power of two, and otherwise by Bluestein's convolution. rustfft's own
/// planner would compile dozens of algorithms, each for several instruction sets and for `f32` too.
pub(super) fn plan(length: usize, direction: FftDirection) -> Arc<dyn Fft<f64>> {
    if length.is_power_of_two() {
        return Arc::new(Radix4::new(length, direction));
    }
    Arc::new(BluesteinsAlgorithm::new(length, plan((2 * length - 1).next_power_of_two(), direction)))
}

/// The transform of `values` × `factor`, padded with zeros.
fn transform(fft: &dyn Fft<f64>, values: &[f64], factor: f64) -> Vec<Complex64> {
    let mut buffer: Vec<Complex64> = values.iter().map(|value| (value * factor).into()).collect();
    buffer.resize(fft.len(), Complex64::ZERO);
    fft.process(&mut buffer);
    buffer
}

/// Turns impulse responses into frequency responses, H(ω) = Σ h(k dt) exp(−iωk dt) dt, from ω = 0 to π/dt.
pub(super) struct Response {
    fft: Arc<dyn Fft<f64>>,
    dt: f64,
}

impl Response {
    /// `size` is even, and at least the length of an impulse response.
    pub fn new(size: usize, dt: f64) -> Self {
        Self { fft: plan(size, FftDirection::Forward), dt }
    }

    pub fn spacing(&self) -> f64 {
        TAU / (self.fft.len() as f64 * self.dt)
    }

    pub fn frequencies(&self) -> impl Iterator<Item = f64> {
        (0..=self.fft.len() / 2).map(|k| k as f64 * self.spacing())
    }

    pub fn of(&self, irf: &[f64]) -> Vec<Complex64> {
        let mut response = transform(&*self.fft, irf, self.dt);
        response.truncate(self.fft.len() / 2 + 1);
        response
    }
}

/// Duhamel's sum, X(j dt) = Σ h((j − i) dt) f(i dt) dt, for excitations of one length.
pub(super) struct Duhamel {
    forward: Arc<dyn Fft<f64>>,
    inverse: Arc<dyn Fft<f64>>,
    response: Vec<Complex64>,
}

impl Duhamel {
    pub fn new(irf: &[f64], dt: f64, steps: usize) -> Self {
        let irf = &irf[..irf.len().min(steps)];
        let size = (steps + irf.len()).next_power_of_two();
        let forward = plan(size, FftDirection::Forward);
        let response = transform(&*forward, irf, dt / size as f64);
        Self { forward, inverse: plan(size, FftDirection::Inverse), response }
    }

    pub fn of(&self, excitation: &[f64]) -> Vec<f64> {
        let mut buffer = transform(&*self.forward, excitation, 1.0);
        buffer.iter_mut().zip(&self.response).for_each(|(f, h)| *f *= h);
        self.inverse.process(&mut buffer);
        buffer[..excitation.len()].iter().map(|x| x.re).collect()
    }
}
