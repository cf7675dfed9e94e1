//! The filter method as Barbato (2007) gives it in section 7.3.2: a component is the displacement of an oscillator
//! under one noise plus its velocity under another. The noises are linear between steps, and integrated exactly.

use multiversion::multiversion;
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
}

/// A component's two oscillators side by side, so that one vector instruction serves both.
#[derive(Clone, Copy)]
struct Pair {
    displacements: [f64; 2],
    velocities: [f64; 2],
}

impl Pair {
    /// It is written out, as nalgebra's product would not be inlined in the loop over steps.
    #[inline(always)]
    fn step(self, each: &Oscillator, noises: [f64; 2]) -> Self {
        let (Self { displacements: u, velocities: v }, [by_u, by_v], [input]) =
            (self, each.transition.data.0, each.input.data.0);
        let next = |row: usize, i: usize| by_u[row] * u[i] + by_v[row] * v[i] + input[row] * noises[i];
        Self { displacements: [next(0, 0), next(0, 1)], velocities: [next(1, 0), next(1, 1)] }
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
            let [first, second] =
                [(); 2].map(|()| each.root * Vector2::new(stream.normal(), stream.normal()));
            Pair { displacements: [first.x, second.x], velocities: [first.y, second.y] }
        };
        let mut pairs: Vec<Pair> = self.each.iter().map(start).collect();
        let mut noises = vec![[0.0; 2]; pairs.len()];
        for (x, amplitudes) in x.iter_mut().zip(self.motion.bank.amplitudes()) {
            stream.fill_normals(noises.as_flattened_mut());
            *x = step(&self.each, &mut pairs, &noises, amplitudes);
        }
    }
}

/// The ground motion at a step. It also moves the oscillators on to the next.
#[multiversion(targets("x86_64+avx2"))]
fn step(oscillators: &[Oscillator], pairs: &mut [Pair], noises: &[[f64; 2]], amplitudes: &[f64]) -> f64 {
    let count = oscillators.len();
    let (pairs, noises, amplitudes, mut sum) =
        (&mut pairs[..count], &noises[..count], &amplitudes[..count], 0.0);
    for k in 0..count {
        let (pair, [direct], noises) = (pairs[k], oscillators[k].direct.data.0, noises[k]);
        sum += (pair.displacements[0] + pair.velocities[1] + direct[0] * noises[0] + direct[1] * noises[1])
            * amplitudes[k];
        pairs[k] = pair.step(&oscillators[k], noises);
    }
    sum
}
