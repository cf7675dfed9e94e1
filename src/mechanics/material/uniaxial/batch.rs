//! Runs a built-in law for a batch of fibres in vector registers.
//!
//! The compiler makes the vectors, from loops over the lanes that hold the law's one generic step. It turns
//! branches into selections and fuses no product with a sum, so every instruction set gives the same bits.
//! Each list is an argument of its own, which tells the compiler that they do not overlap.

use std::array::from_fn;

use multiversion::multiversion;
use num_dual::DualSVec64;

use super::built_in::BuiltIn;
use crate::base::scalar::{slopes, variable};
use crate::base::simd::{BATCH, Column, LANES};

/// One fibre's step, differentiated for one column of its Jacobian: the strain, a history variable or a parameter.
#[inline(always)]
pub(super) fn step<L: BuiltIn<P, H>, const P: usize, const H: usize>(
    (parameters, old, strain): ([f64; P], [f64; H], f64),
    column: usize,
) -> (DualSVec64<1>, [DualSVec64<1>; H]) {
    // Constants of this type have no derivative at all, so their arithmetic costs no more than plain floats.
    let input = |value: f64, own: usize| variable(value, usize::from(own != column));
    let (mut by_parameter, mut by_old) = ([0.0.into(); P], [0.0.into(); H]);
    (0..P).for_each(|i| by_parameter[i] = input(parameters[i], 1 + H + i));
    (0..H).for_each(|i| by_old[i] = input(old[i], 1 + i));
    L::step(by_parameter, by_old, input(strain, 0))
}

/// The lanes of the whole vectors that hold `count` fibres. A masked last vector would be far slower on AVX2.
#[inline(always)]
fn whole_vectors(count: usize) -> usize {
    (count.min(BATCH) + LANES - 1) & !(LANES - 1)
}

#[multiversion(targets("x86_64+avx2"))]
pub(super) fn respond<L: BuiltIn<P, H>, const P: usize, const H: usize>(
    count: usize,
    parameters: &[f64],
    strains: &Column,
    old: &[f64],
    new: &mut [f64],
    out: &mut [Column; 2],
) {
    let lanes = whole_vectors(count);
    let (parameters, strains, old, new) =
        (&parameters[..P], &strains.0[..lanes], &old[..lanes * H], &mut new[..lanes * H]);
    for lane in 0..lanes {
        let inputs = (from_fn(|i| parameters[i]), from_fn(|i| old[lane * H + i]), strains[lane]);
        let ((stress, history), kept) = (step::<L, P, H>(inputs, 0), keeper(lane, count));
        (out[0].0[lane], out[1].0[lane]) = (kept(stress.re), kept(slopes(stress)[0]));
        (0..H).for_each(|i| new[lane * H + i] = kept(history[i].re));
    }
}

/// What leaves the number of a lane with a fibre as it is, and turns any other into zero.
#[inline(always)]
fn keeper(lane: usize, count: usize) -> impl Fn(f64) -> f64 {
    let mask = ((lane as i64 - count as i64) >> 63) as u64;
    move |value| f64::from_bits(value.to_bits() & mask)
}

#[multiversion(targets("x86_64+avx2"))]
pub(super) fn linearise<L: BuiltIn<P, H>, const N: usize, const P: usize, const H: usize>(
    count: usize,
    parameters: &[f64],
    strains: &Column,
    old: &[f64],
    out: &mut [Column],
) -> u64 {
    let (lanes, mut marks) = (whole_vectors(count), 0);
    let (parameters, strains, old, out) =
        (&parameters[..P], &strains.0[..lanes], &old[..lanes * H], &mut out[..=N]);
    for lane in 0..lanes {
        let inputs = (from_fn(|i| parameters[i]), from_fn(|i| old[lane * H + i]), strains[lane]);
        let (mut stress, mut row, mut touched) = (0.0, [0.0; 8], false);
        // Each column is a function of its own, in which the compiler knows what is constant before it meets the loop.
        macro_rules! columns {
            ($($column:literal)*) => {$(
                if $column < N {
                    let column = |inputs| {
                        let (stress, new) = step::<L, P, H>(inputs, $column);
                        let moves = |i: usize| slopes(new[i])[0] != f64::from($column == 1 + i);
                        (stress.re, slopes(stress)[0], (0..H).fold(false, |any, i| any | moves(i)))
                    };
                    let moves;
                    (stress, row[$column], moves) = column(inputs);
                    touched |= moves;
                }
            )*};
        }
        columns!(0 1 2 3 4 5 6 7);
        // Stores between the columns would end up inside the law's branches, and be masked.
        let kept = keeper(lane, count);
        out[0].0[lane] = kept(stress);
        (0..N).for_each(|column| out[1 + column].0[lane] = kept(row[column]));
        marks |= u64::from(touched) << lane;
    }
    marks
}
