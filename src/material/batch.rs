//! Runs a built-in law for a batch of fibres: as a vector where that pays, and otherwise one by one.
//!
//! The compiler makes the vectors, from loops over the lanes that hold the law's one generic step. It turns
//! branches into selections and fuses no product with a sum, so every instruction set gives the same bits.

use std::array::from_fn;

use multiversion::multiversion;
use num_dual::DualSVec64;

use super::built_in::BuiltIn;
use super::{Fibres, OVERRUN};
use crate::lanes::{BATCH, Column, LANES};
use crate::scalar::{slopes, variable};

/// One fibre's step, differentiated for one column of its Jacobian: the strain, a history variable or a parameter.
#[inline(always)]
fn step<L: BuiltIn<P, H>, const P: usize, const H: usize>(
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

#[inline(always)]
pub(super) fn respond<L: BuiltIn<P, H>, const P: usize, const H: usize>(
    fibres: &Fibres,
    new: &mut [f64],
    [stresses, tangents]: [&mut [f64]; 2],
) {
    const { assert!(!L::ARITHMETIC || H * LANES <= OVERRUN, "a vector's histories would overrun too far") };
    let &Fibres { count, parameters, strains, old } = fibres;
    if L::ARITHMETIC && count > 1 {
        respond_at_once::<L, P, H>(count, parameters, strains, old, new, stresses, tangents);
    } else {
        respond_in_lanes::<L, P, H>([count, count], parameters, strains, old, new, stresses, tangents);
    }
}

/// Each list is an argument of its own, which tells the compiler that they do not overlap.
#[multiversion(targets("x86_64+avx2"))]
fn respond_at_once<L: BuiltIn<P, H>, const P: usize, const H: usize>(
    count: usize,
    parameters: &[f64],
    strains: &[f64],
    old: &[f64],
    new: &mut [f64],
    stresses: &mut [f64],
    tangents: &mut [f64],
) {
    let lanes = whole_vectors(count);
    respond_in_lanes::<L, P, H>([count, lanes], parameters, strains, old, new, stresses, tangents);
}

/// Lanes after the first `count` get zeros.
#[inline(always)]
fn respond_in_lanes<L: BuiltIn<P, H>, const P: usize, const H: usize>(
    [count, lanes]: [usize; 2],
    parameters: &[f64],
    strains: &[f64],
    old: &[f64],
    new: &mut [f64],
    stresses: &mut [f64],
    tangents: &mut [f64],
) {
    let (parameters, old, new) = (&parameters[..P], &old[..lanes * H], &mut new[..lanes * H]);
    let (strains, stresses, tangents) = (&strains[..lanes], &mut stresses[..lanes], &mut tangents[..lanes]);
    for lane in 0..lanes {
        let inputs = (from_fn(|i| parameters[i]), from_fn(|i| old[lane * H + i]), strains[lane]);
        let ((stress, history), kept) = (step::<L, P, H>(inputs, 0), keeper(lane, count));
        (stresses[lane], tangents[lane]) = (kept(stress.re), kept(slopes(stress)[0]));
        (0..H).for_each(|i| new[lane * H + i] = kept(history[i].re));
    }
}

/// What leaves the number of a lane with a fibre as it is, and turns any other into zero.
#[inline(always)]
fn keeper(lane: usize, count: usize) -> impl Fn(f64) -> f64 {
    let mask = ((lane as i64 - count as i64) >> 63) as u64;
    move |value| f64::from_bits(value.to_bits() & mask)
}

#[inline(always)]
pub(super) fn linearise<L: BuiltIn<P, H>, const N: usize, const P: usize, const H: usize>(
    fibres: &Fibres,
    out: &mut [Column],
) -> u64 {
    const { assert!(!L::ARITHMETIC || N <= 8, "the loop below has eight columns of a Jacobian") };
    let &Fibres { count, parameters, strains, old } = fibres;
    if L::ARITHMETIC && count > 1 {
        return linearise_at_once::<L, N, P, H>(count, parameters, strains, old, out);
    }
    u64::MAX
}

#[multiversion(targets("x86_64+avx2"))]
fn linearise_at_once<L: BuiltIn<P, H>, const N: usize, const P: usize, const H: usize>(
    count: usize,
    parameters: &[f64],
    strains: &[f64],
    old: &[f64],
    out: &mut [Column],
) -> u64 {
    let (lanes, mut marks) = (whole_vectors(count), 0);
    let (parameters, strains, old, out) =
        (&parameters[..P], &strains[..lanes], &old[..lanes * H], &mut out[..=N]);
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
