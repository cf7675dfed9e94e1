//! The filter method as Barbato (2007) gives it in section 7.3.2: a component is the displacement of an oscillator
//! under one noise plus its velocity under another. The noises are linear between steps, and integrated exactly.

use nalgebra::{Matrix2, Matrix4, Vector2};

use super::motion::Motion;
use crate::stochastic::probability::process::Component;
use crate::stochastic::probability::stream::FastStream;

/// The share of white noise's density that interpolation leaves at a filter's frequency (equation 7.31).
pub(super) fn gamma(component: &Component, dt: f64) -> f64 {
    let half = 0.5 * component.omega() * dt;
    (half.sin() / half).powi(4)
}

/// The motion (ω u, u̇) at a step is the state plus `direct` times that step's noise.
struct Oscillator {
    transition: Matrix2<f64>,
    input: Vector2<f64>,
    direct: Vector2<f64>,
    /// A root of the state's stationary covariance.
    root: Matrix2<f64>,
}

impl Oscillator {
    fn new(component: &Component, dt: f64) -> Self {
        // In steps of time, with the noise and its slope as two more unknowns.
        let (turn, decay) = (component.omega() * dt, 2.0 * component.nu * dt);
        let mut rates = Matrix4::zeros();
        (rates.m12, rates.m21, rates.m22, rates.m23, rates.m34) = (turn, -turn, -decay, 1.0, 1.0);
        let (step, gain) = (rates.exp(), (decay / gamma(component, dt)).sqrt());
        let transition = step.fixed_view::<2, 2>(0, 0).into_owned();
        let [level, direct] = [2, 3].map(|j| Vector2::new(step[(0, j)], step[(1, j)]) * gain);
        let input = transition * direct + level - direct;
        let (mut covariance, mut power) = (input * input.transpose(), transition);
        for _ in 0..40 {
            (covariance, power) = (covariance + power * covariance * power.transpose(), power * power);
        }
        let (first, shared) = (covariance.m11.sqrt(), covariance.m21 / covariance.m11.sqrt());
        let root = Matrix2::new(first, 0.0, shared, (covariance.m22 - shared * shared).max(0.0).sqrt());
        Self { transition, input, direct, root }
    }

    /// The next state. It is written out, as nalgebra's product would not be inlined in the loop over steps.
    #[inline]
    fn step(&self, state: [f64; 2], noise: f64) -> [f64; 2] {
        let ([first, second], [input]) = (self.transition.data.0, self.input.data.0);
        [
            first[0] * state[0] + second[0] * state[1] + input[0] * noise,
            first[1] * state[0] + second[1] * state[1] + input[1] * noise,
        ]
    }
}

pub(super) struct Oscillators<'a> {
    motion: Motion<'a>,
    each: Vec<Oscillator>,
}

impl<'a> Oscillators<'a> {
    pub fn new(motion: Motion<'a>) -> Self {
        let each =
            motion.bank.components.iter().map(|component| Oscillator::new(component, motion.process.dt()));
        Self { motion, each: each.collect() }
    }

    /// Of each component's stationary process.
    pub fn variances(&self) -> Vec<f64> {
        self.each.iter().map(|each| each.root.norm_squared() + each.direct.norm_squared()).collect()
    }

    pub fn draw(&self, stream: &mut FastStream, x: &mut [f64]) {
        let start = |each: &Oscillator| {
            [(); 2].map(|()| (each.root * Vector2::new(stream.normal(), stream.normal())).into())
        };
        let mut states: Vec<[[f64; 2]; 2]> = self.each.iter().map(start).collect();
        let (oscillators, count) = (&self.each[..], self.each.len());
        let mut noises = vec![[0.0; 2]; count];
        for (x, amplitudes) in x.iter_mut().zip(self.motion.bank.amplitudes()) {
            stream.fill_normals(noises.as_flattened_mut());
            let (pairs, noises, amplitudes) = (&mut states[..count], &noises[..count], &amplitudes[..count]);
            let mut sum = 0.0;
            for k in 0..count {
                let (each, [first, second], noises) = (&oscillators[k], pairs[k], noises[k]);
                let [direct] = each.direct.data.0;
                sum += (first[0] + second[1] + direct[0] * noises[0] + direct[1] * noises[1]) * amplitudes[k];
                pairs[k] = [each.step(first, noises[0]), each.step(second, noises[1])];
            }
            *x = sum;
        }
    }
}
