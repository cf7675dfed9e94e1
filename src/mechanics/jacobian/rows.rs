//! Runs a program forwards across contiguous gradients, with the widest vectors that the processor has.

use std::ops::Range;

use multiversion::multiversion;

use super::program::{Program, Register};
use crate::base::simd::LANES;
use crate::base::vector::{add_scaled, zip};
use crate::base::{Result, check};

/// Doubles in a cache line, and in the widest vector.
const LINE: usize = 8;

/// For each parameter, the gradients that move it and by how much.
pub(crate) type Seeds = [Vec<(usize, f64)>];

/// One row of gradients for each register. Long rows start on cache lines.
#[derive(Debug, Default)]
pub(crate) struct Rows {
    data: Vec<f64>,
    start: usize,
    stride: usize,
    gradients: usize,
}

impl Rows {
    /// Zeros. The system hands out large blocks untouched, so a row that is never used costs no memory.
    pub(crate) fn new(registers: usize, gradients: usize) -> Result<Self> {
        let stride = match gradients {
            ..3 => gradients,
            3..32 => gradients.next_multiple_of(LANES),
            _ => gradients.next_multiple_of(LINE),
        };
        Ok(Self::aligned(check::zeros("the derivatives", registers + 1, stride)?, stride, gradients))
    }

    /// The most gradients whose rows have at most this length, padding included.
    pub(crate) fn most_gradients(stride: usize) -> usize {
        if stride < LINE { stride.min(2) } else { stride / LINE * LINE }
    }

    fn aligned(data: Vec<f64>, stride: usize, gradients: usize) -> Self {
        let start = if stride < LANES { 0 } else { data.as_ptr().align_offset(8 * LINE) % LINE.min(stride) };
        Self { data, start, stride, gradients }
    }

    #[inline(always)]
    pub(crate) fn row(&self, register: Register) -> &[f64] {
        &self.data[self.start + register * self.stride..][..self.gradients]
    }

    #[inline]
    pub(crate) fn row_mut(&mut self, register: Register) -> &mut [f64] {
        &mut self.data[self.start + register * self.stride..][..self.gradients]
    }

    /// The distance from one row to the next.
    #[inline]
    pub(crate) fn stride(&self) -> usize {
        self.stride
    }

    /// All rows, with their padding.
    #[inline]
    pub(crate) fn all(&self) -> &[f64] {
        &self.data[self.start..][..self.data.len() - self.stride]
    }

    #[inline]
    pub(crate) fn all_mut(&mut self) -> &mut [f64] {
        let used = self.data.len() - self.stride;
        &mut self.data[self.start..][..used]
    }

    /// Runs `program` for these gradients and leaves the others alone.
    #[inline]
    pub(crate) fn run(&mut self, program: &Program, seeds: &Seeds, gradients: Range<usize>) {
        if program.is_empty() || gradients.is_empty() {
            return;
        }
        // The padding after the last gradient is free to use, and spares a scalar tail.
        let whole = gradients.end == self.gradients && gradients.start.is_multiple_of(LANES);
        let end = if whole { self.stride } else { gradients.end };
        run(&mut self.data[self.start..], self.stride, program, seeds, gradients.start..end);
    }
}

impl Clone for Rows {
    fn clone(&self) -> Self {
        let mut copy = Self::aligned(vec![0.0; self.data.len()], self.stride, self.gradients);
        let used = self.data.len() - self.stride;
        copy.data[copy.start..][..used].copy_from_slice(&self.data[self.start..][..used]);
        copy
    }
}

/// Products and sums are never fused, so every instruction set gives the same bits.
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn run(data: &mut [f64], stride: usize, program: &Program, seeds: &Seeds, lanes: Range<usize>) {
    let (mut weights, mut sources) = program.terms();
    let mut take = |count: u32| {
        let (own, count) = ((weights, sources), count as usize);
        (weights, sources) = (&weights[count..], &sources[count..]);
        (&own.0[..count], &own.1[..count])
    };
    for &[target, registers, parameters] in &program.assignments {
        let (terms, seeded, target) = (take(registers), take(parameters), target as usize * stride);
        let mut lane = lanes.start;
        while lane < lanes.end {
            lane += match lanes.end - lane {
                32.. => combine::<32>(data, stride, terms, target, lane),
                24.. => combine::<24>(data, stride, terms, target, lane),
                20.. => combine::<20>(data, stride, terms, target, lane),
                16.. => combine::<16>(data, stride, terms, target, lane),
                12.. => combine::<12>(data, stride, terms, target, lane),
                8.. => combine::<8>(data, stride, terms, target, lane),
                4.. => combine::<4>(data, stride, terms, target, lane),
                _ => combine::<1>(data, stride, terms, target, lane),
            };
        }
        for (slope, &parameter) in zip(seeded.0, seeded.1) {
            for (gradient, weight) in &seeds[parameter as usize] {
                if lanes.contains(gradient) {
                    data[target + gradient] += slope * weight;
                }
            }
        }
    }
}

/// One block of `N` gradients of one assignment, summed in vector registers. Returns `N`.
#[inline(always)]
fn combine<const N: usize>(
    data: &mut [f64],
    stride: usize,
    (weights, sources): (&[f64], &[u32]),
    target: usize,
    lane: usize,
) -> usize {
    let mut sum = [0.0; N];
    for (&weight, &source) in weights.iter().zip(sources) {
        add_scaled(&mut sum, weight, &data[source as usize * stride + lane..][..N].as_chunks().0[0]);
    }
    data[target + lane..][..N].copy_from_slice(&sum);
    N
}
