//! The spectral representation of Shinozuka and Deodatis (1991): a component is a sum of cosines with random
//! phases, taken term by term or by FFT (Barbato 2007, section 7.3.1).

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use multiversion::multiversion;
use rustfft::num_complex::Complex64;
use rustfft::{Fft, FftDirection};

use super::motion::Motion;
use crate::base::error::fail;
use crate::base::{Result, check, interrupt, memory};
use crate::stochastic::probability::stream::FastStream;
use crate::stochastic::vibration::arrays::array;
use crate::stochastic::vibration::fourier;

/// The longest period, in steps.
const LONGEST_PERIOD: usize = 1 << 22;

enum Sum {
    /// How far each term turns in a step.
    Cosines(Vec<Complex64>),
    /// A plan for one period, and its scratch.
    Fft(Arc<dyn Fft<f64>>, Vec<Complex64>),
}

pub(super) struct Series<'a> {
    motion: Motion<'a>,
    pub terms: usize,
    /// Δω.
    pub spacing: f64,
    /// The amplitude of each cosine, terms by components. That at ω = 0 is zero.
    sizes: Vec<f64>,
    sum: Sum,
    phasors: Vec<Complex64>,
    circle: UnitCircle,
}

/// The middles of equal arcs of the unit circle. They make a random phase far cheaper than a sine and a cosine.
struct UnitCircle([Complex64; Self::ARCS]);

impl UnitCircle {
    const ARCS: usize = 256;
    const ARC: f64 = TAU / Self::ARCS as f64;

    fn new() -> Self {
        Self(std::array::from_fn(|k| {
            let (sin, cos) = libm::sincos((k as f64 + 0.5) * Self::ARC);
            Complex64::new(cos, sin)
        }))
    }

    /// exp(2πi `turns`), for `turns` between 0 and 1. Within an arc, Taylor's series are exact to rounding.
    #[inline]
    fn at(&self, turns: f64) -> Complex64 {
        let arcs = turns * Self::ARCS as f64;
        let arc = arcs as u8;
        let angle = (arcs - f64::from(arc) - 0.5) * Self::ARC;
        let square = angle * angle;
        let cos = 1.0 - square * (0.5 - square * (1.0 / 24.0 - square * (1.0 / 720.0)));
        let sin = angle * (1.0 - square * (1.0 / 6.0 - square * (1.0 / 120.0)));
        self.0[usize::from(arc)] * Complex64::new(cos, sin)
    }
}

/// Turns the phasors, and sums their real parts.
#[multiversion(targets("x86_64+avx2"))]
fn turn(phasors: &mut [Complex64], turns: &[Complex64]) -> f64 {
    phasors.iter_mut().zip(turns).for_each(|(phasor, turn)| *phasor *= turn);
    let (mut sums, (blocks, rest)) = ([Complex64::ZERO; 8], phasors.as_chunks::<8>());
    blocks.iter().for_each(|block| sums.iter_mut().zip(block).for_each(|(sum, phasor)| *sum += phasor));
    sums.iter().chain(rest).map(|sum| sum.re).sum()
}

impl<'a> Series<'a> {
    /// `terms` and `cutoff` are 0 for their defaults. The cutoff is rounded to give a period of whole steps.
    pub fn new(motion: Motion<'a>, terms: f64, cutoff: f64, by_fft: bool) -> Result<Self> {
        let (steps, dt) = (motion.process.steps(), motion.process.dt());
        let terms = match check::whole("terms", terms, 0, LONGEST_PERIOD / 2)? {
            0 => steps.max(1024).next_power_of_two(),
            terms => terms,
        };
        let rule =
            format!("from 0 to pi/dt = {:?}, the highest frequency that the time step carries", PI / dt);
        check::require("cutoff", cutoff, (0.0..=1.0 + 1e-9).contains(&(cutoff * dt / PI)), &rule)?;
        let share = if cutoff == 0.0 { 0.5 } else { cutoff * dt / TAU };
        let period = (terms as f64 / share).round() as usize;
        if period < steps || terms < 2 {
            let least = (steps as f64 * share).ceil().max(2.0);
            fail!(InvalidValue, "{terms} terms would repeat after {period} steps; give at least {least}");
        }
        if period > LONGEST_PERIOD {
            fail!(
                TooLarge,
                "the series' period is over {LONGEST_PERIOD} steps; give fewer terms or a higher cutoff"
            );
        }
        let (components, spacing) = (&motion.bank.components, TAU / (period as f64 * dt));
        let mut sizes = array("the terms", &[terms, components.len()])?;
        for (sizes, component) in sizes.chunks_exact_mut(terms).zip(components) {
            interrupt::check()?;
            (1..terms)
                .for_each(|n| sizes[n] = 2.0 * (component.density(n as f64 * spacing) * spacing).sqrt());
        }
        memory::room("the series", 24 * period + 4 * steps, 16)?;
        let (sum, length) = if by_fft {
            let plan = fourier::plan(period, FftDirection::Inverse);
            let scratch = vec![Complex64::ZERO; plan.get_inplace_scratch_len()];
            (Sum::Fft(plan, scratch), period)
        } else {
            (Sum::Cosines((0..terms).map(|n| Complex64::cis(n as f64 * spacing * dt)).collect()), terms)
        };
        Ok(Self {
            motion,
            terms,
            spacing,
            sizes,
            sum,
            phasors: vec![Complex64::ZERO; length],
            circle: UnitCircle::new(),
        })
    }

    /// Of each component's stationary process.
    pub fn variances(&self) -> Vec<f64> {
        self.sizes
            .chunks_exact(self.terms)
            .map(|sizes| sizes.iter().map(|size| 0.5 * size * size).sum())
            .collect()
    }

    /// Adds a realisation to `x`.
    pub fn draw(&mut self, stream: &mut FastStream, x: &mut [f64]) -> Result<()> {
        let Self { phasors, sum, circle, sizes, terms, motion, .. } = self;
        match sum {
            Sum::Cosines(turns) => {
                for (k, sizes) in sizes.chunks_exact(*terms).enumerate() {
                    for (phasor, &size) in phasors.iter_mut().zip(sizes) {
                        *phasor = circle.at(stream.uniform()) * size;
                    }
                    for (step, (x, amplitudes)) in x.iter_mut().zip(motion.bank.amplitudes()).enumerate() {
                        if step % 32 == 0 {
                            interrupt::check()?;
                        }
                        *x += amplitudes[k] * turn(phasors, turns);
                    }
                }
            }
            // A term and its conjugate at the negative frequency sum to a real history. So one transform gives two
            // components, the first as its real part and the second as its imaginary part.
            Sum::Fft(plan, scratch) => {
                for (pair, sizes) in sizes.chunks(2 * *terms).enumerate() {
                    interrupt::check()?;
                    let ((first, second), period) = (sizes.split_at(*terms), phasors.len());
                    let mut half_term = |size: f64| circle.at(stream.uniform()) * (0.5 * size);
                    for n in 0..first.len() {
                        phasors[n] = half_term(first[n]);
                    }
                    phasors[*terms..=period - *terms].fill(Complex64::ZERO);
                    for n in 0..first.len() {
                        let (a, b) =
                            (phasors[n], second.get(n).map_or(Complex64::ZERO, |&size| half_term(size)));
                        if n > 0 {
                            phasors[n] = Complex64::new(a.re - b.im, a.im + b.re);
                            phasors[period - n] = Complex64::new(a.re + b.im, b.re - a.im);
                        }
                    }
                    plan.process_with_scratch(phasors, scratch);
                    for (step, (x, amplitudes)) in x.iter_mut().zip(motion.bank.amplitudes()).enumerate() {
                        let both = phasors.get(step + 1).unwrap_or(&phasors[0]);
                        *x += amplitudes[2 * pair] * both.re
                            + amplitudes.get(2 * pair + 1).unwrap_or(&0.0) * both.im;
                    }
                }
            }
        }
        Ok(())
    }
}
