//! The fully nonstationary ground motion of Conte and Peng (1997), as filtered noise (Barbato 2007, chapter 7).
//!
//! A component is A(t) S(t), where S has the autocorrelation exp(−ν|τ|) cos ητ. Its filter is the oscillator of
//! equation 7.26, whose complex modal coordinate z takes the step z ← ρ z + b u with ρ = exp((−ν + iη) dt), and
//! S = Re z. The gain b makes E[z S] = 1, so the autocorrelation Re ρᵏ is exact at any time step.

use std::f64::consts::{PI, TAU};

use nalgebra::Complex;

use super::modulation::Modulation;
use crate::base::error::fail;
use crate::base::{Result, check};

const MOST_COMPONENTS: usize = 100;
/// The most steps times components.
const MOST_PULSES: usize = 9_000_000;

#[derive(Clone, Debug)]
pub(crate) struct Component {
    pub amplitude: Modulation,
    pub nu: f64,
    pub eta: f64,
}

impl Component {
    fn new([alpha, beta, gamma, theta, nu, eta]: [f64; 6], dt: f64) -> Result<Self> {
        check::positive("alpha", alpha)?;
        check::not_negative("beta", beta)?;
        check::not_negative("gamma", gamma)?;
        check::require("nu", nu, nu * dt >= 1e-9, "positive, and at least 1e-9/dt")?;
        check::not_negative("eta", eta)?;
        let component = Self { amplitude: Modulation::Gamma([alpha, beta, gamma, theta]), nu, eta };
        if component.omega() * dt > PI {
            fail!(
                InvalidValue,
                "the time step {dt:?} is too long for its filter, of frequency hypot(nu, eta) = {:?}; dt must be \
                 at most pi over that, {:?}",
                component.omega(),
                PI / component.omega()
            );
        }
        Ok(component)
    }

    /// The natural frequency of its filter.
    pub fn omega(&self) -> f64 {
        self.nu.hypot(self.eta)
    }

    /// The two-sided spectral density of S (equation 7.4).
    pub fn density(&self, omega: f64) -> f64 {
        let peak = |centre: f64| 1.0 / (1.0 + ((omega - centre) / self.nu).powi(2));
        (peak(self.eta) + peak(-self.eta)) / (TAU * self.nu)
    }
}

#[derive(Clone, Copy, Debug)]
struct Recursion {
    /// ρ and b of the step z ← ρ z + b u.
    turn: Complex<f64>,
    gain: Complex<f64>,
    /// The stationary standard deviation of Im z. That of Re z is 1, and they are independent.
    spread: f64,
}

/// All components. u holds two numbers a component for their stationary start, and then one a component for each
/// step, so that a longer process begins as a shorter one does.
#[derive(Clone, Debug)]
pub(crate) struct FilterBank {
    pub components: Vec<Component>,
    recursions: Vec<Recursion>,
    /// Components by steps.
    amplitudes: Vec<f64>,
}

impl FilterBank {
    pub fn new(values: &[f64], steps: usize, dt: f64) -> Result<Self> {
        let (rows, []) = values.as_chunks::<6>() else {
            fail!(
                WrongSize,
                "the components have {} numbers; give alpha, beta, gamma, theta, nu and eta for each",
                values.len()
            );
        };
        let (count, most) = (rows.len(), MOST_COMPONENTS.min(MOST_PULSES / steps));
        if count > most {
            fail!(TooLarge, "there are {count} components; a process of {steps} steps may have {most}");
        }
        let read = |(k, row): (usize, &[f64; 6])| {
            Component::new(*row, dt).map_err(|error| error.within(format_args!("component {k}")))
        };
        let components = rows.iter().enumerate().map(read).collect::<Result<Vec<_>>>()?;
        let mut amplitudes = check::zeros("the amplitudes", count, steps)?;
        for (i, amplitude) in amplitudes.iter_mut().enumerate() {
            *amplitude = components[i % count].amplitude.at((i / count + 1) as f64 * dt);
        }
        let energy: f64 = amplitudes.iter().map(|amplitude| amplitude * amplitude).sum();
        if !energy.is_normal() {
            fail!(
                InvalidValue,
                "the mean square is zero at every step, or overflows; check alpha and beta, and that a theta is \
                 before the end"
            );
        }
        let recursion = |component: &Component| {
            let turn = (Complex::new(-component.nu, component.eta) * dt).exp();
            let (lost, rest) = (-(-2.0 * component.nu * dt).exp_m1(), 1.0 - turn * turn);
            let square = 2.0 * lost / (lost + rest.norm());
            Recursion { turn, gain: (rest * square).sqrt(), spread: (1.0 - square).max(0.0).sqrt() }
        };
        Ok(Self { recursions: components.iter().map(recursion).collect(), components, amplitudes })
    }

    pub fn pulses(&self) -> usize {
        self.amplitudes.len() + 2 * self.components.len()
    }

    /// The components' amplitudes at each step.
    pub fn amplitudes(&self) -> std::slice::ChunksExact<'_, f64> {
        self.amplitudes.chunks_exact(self.components.len())
    }

    pub fn run(&self, u: &[f64]) -> Vec<f64> {
        let (start, pulses) = u.split_at(2 * self.components.len());
        let start = start.as_chunks().0.iter().zip(&self.recursions);
        let mut states: Vec<_> = start.map(|(&[re, im], each)| Complex::new(re, each.spread * im)).collect();
        let (recursions, count) = (&self.recursions[..], self.recursions.len());
        let step = |(amplitudes, pulses): (&[f64], &[f64])| {
            let (states, amplitudes, pulses) = (&mut states[..count], &amplitudes[..count], &pulses[..count]);
            let mut sum = 0.0;
            for k in 0..count {
                states[k] = recursions[k].turn * states[k] + recursions[k].gain * pulses[k];
                sum += amplitudes[k] * states[k].re;
            }
            sum
        };
        self.amplitudes().zip(pulses.chunks_exact(self.components.len())).map(step).collect()
    }

    pub fn run_transposed(&self, weights: &[f64]) -> Vec<f64> {
        let (count, mut u) = (self.components.len(), vec![0.0; self.pulses()]);
        let (start, pulses) = u.split_at_mut(2 * count);
        let mut states = vec![Complex::ZERO; count];
        for ((amplitudes, pulses), weight) in
            self.amplitudes().zip(pulses.chunks_exact_mut(count)).zip(weights).rev()
        {
            for (k, each) in self.recursions.iter().enumerate() {
                states[k] = each.turn * states[k] + amplitudes[k] * weight;
                pulses[k] = (each.gain * states[k]).re;
            }
        }
        for ((pair, each), state) in start.as_chunks_mut().0.iter_mut().zip(&self.recursions).zip(states) {
            let state = each.turn * state;
            *pair = [state.re, -each.spread * state.im];
        }
        u
    }
}
