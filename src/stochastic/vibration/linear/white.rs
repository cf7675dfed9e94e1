//! White noise that is switched on at rest, in closed form (Barbato 2007, equations 8.59 and 8.87).

use std::f64::consts::PI;
use std::ops::Range;

use super::complex::C;
use super::exponential::{integral, phi};
use super::moments::Modal;

/// What the closed forms need of a pole λ at a time t.
#[derive(Clone, Copy)]
struct Term {
    /// λ t.
    z: C,
    exponential: C,
    /// L(z), and L(−z) exp(z).
    forward: C,
    backward: C,
}

impl Term {
    fn new(z: C) -> Self {
        let exponential = z.exp();
        let backward = integral(-z) * if z.re < 0.0 { C::ONE } else { exponential };
        Self { z, exponential, forward: integral(z), backward }
    }

    fn conj(&self) -> Self {
        let [z, exponential, forward, backward] =
            [self.z, self.exponential, self.forward, self.backward].map(|c| c.conj());
        Self { z, exponential, forward, backward }
    }

    /// E[Sᵢ Sₘ] over 2π psd t, and E[Sᵢ Ŝₘ] over 2 psd t.
    #[inline]
    fn with(&self, other: &Self) -> [C; 2] {
        let sum = self.z + other.z;
        let (inverse, size) = (sum.inv(), sum.norm_sqr());
        let plain = if size < 0.01 {
            phi::<1>(sum)[0]
        } else {
            (self.exponential * other.exponential - 1.0) * inverse
        };
        let crossed = self.exponential * other.backward - other.exponential * self.backward;
        if size > 1e-10 {
            return [plain, (other.forward - self.forward + crossed) * inverse];
        }
        // The limit for a pair with no damping, by the midpoint rule.
        let middle = 0.5 * (other.z - self.z);
        [plain, phi::<1>(middle)[0] - phi::<1>(-middle)[0] + plain * crossed * (-sum).exp()]
    }
}

pub(super) struct White {
    psd: f64,
    time: f64,
    terms: Vec<Term>,
}

impl White {
    /// How many of the poles, which come slowest first, still change at `time`. The others' transients are below rounding.
    pub fn changing(poles: &[C], time: f64) -> usize {
        poles.partition_point(|pole| pole.re * time > -40.0)
    }

    pub fn new(poles: &[C], psd: f64, time: f64) -> Self {
        Self { psd, time, terms: poles.iter().map(|pole| Term::new(pole * time)).collect() }
    }
}

impl Modal for White {
    fn row<'a>(
        &'a self,
        i: usize,
        columns: Range<usize>,
        buffer: &'a mut Vec<[[C; 2]; 2]>,
    ) -> &'a [[[C; 2]; 2]] {
        let (own, scale) = (&self.terms[i], self.psd * self.time);
        let halves = |[plain, hilbert]: [C; 2]| [plain * (PI * scale), hilbert * scale];
        buffer.clear();
        buffer.extend(
            self.terms[columns]
                .iter()
                .map(|other| [halves(own.with(other)), halves(own.with(&other.conj()))]),
        );
        buffer
    }

    /// The second has no value, and enters only what is infinite anyway.
    fn with_load(&self, _: usize) -> [C; 2] {
        [(PI * self.psd).into(), C::ZERO]
    }

    fn load(&self) -> f64 {
        f64::INFINITY
    }

    fn rounding(&self) -> f64 {
        1e-15
    }
}
