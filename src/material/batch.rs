//! Runs a built-in law for a batch of fibres: as a vector where that pays, and otherwise one by one.
//!
//! The compiler makes the vectors, from loops over the lanes that hold the law's one generic step. It turns
//! branches into selections and fuses no product with a sum, so every instruction set gives the same bits.

use std::array::from_fn;

use multiversion::multiversion;
use num_dual::DualSVec64;

use super::Fibres;
use super::built_in::BuiltIn;
use crate::lanes::{LANES, Lanes};
use crate::scalar::{slopes, variable};

/// Fewer fibres than this are quicker one by one.
const FEWEST: usize = 2;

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

/// Whether a batch of this size runs as a vector. Histories of several variables have to be sorted into
/// lanes, which is quick only for a whole batch.
#[inline(always)]
fn at_once<const H: usize>(count: usize) -> bool {
    count >= if H > 1 { LANES } else { FEWEST }
}

/// That size, with what the compiler needs to know of it.
#[inline(always)]
fn lanes<const H: usize>(count: usize) -> usize {
    if H > 1 { LANES } else { count.min(LANES) }
}

#[inline(always)]
pub(super) fn respond<L: BuiltIn<P, H>, const P: usize, const H: usize>(
    fibres: &Fibres,
    new: &mut [f64],
    out: &mut [Lanes; 2],
) {
    let &Fibres { count, parameters, strains, old } = fibres;
    if L::ARITHMETIC && at_once::<H>(count) {
        respond_at_once::<L, P, H>(count, parameters, strains, old, new, out);
    } else {
        respond_to::<L, P, H>(count, parameters, strains, old, new, out);
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
fn respond_at_once<L: BuiltIn<P, H>, const P: usize, const H: usize>(
    count: usize,
    parameters: &[f64],
    strains: &Lanes,
    old: &[f64],
    new: &mut [f64],
    out: &mut [Lanes; 2],
) {
    respond_to::<L, P, H>(lanes::<H>(count), parameters, strains, old, new, out);
}

#[inline(always)]
fn respond_to<L: BuiltIn<P, H>, const P: usize, const H: usize>(
    count: usize,
    parameters: &[f64],
    strains: &Lanes,
    old: &[f64],
    new: &mut [f64],
    out: &mut [Lanes; 2],
) {
    let (parameters, old, new) = (&parameters[..P], &old[..count * H], &mut new[..count * H]);
    for lane in 0..count {
        let inputs = (from_fn(|i| parameters[i]), from_fn(|i| old[lane * H + i]), strains[lane]);
        let (stress, history) = step::<L, P, H>(inputs, 0);
        (out[0][lane], out[1][lane]) = (stress.re, slopes(stress)[0]);
        (0..H).for_each(|i| new[lane * H + i] = history[i].re);
    }
}

#[inline(always)]
pub(super) fn linearise<L: BuiltIn<P, H>, const N: usize, const P: usize, const H: usize>(
    fibres: &Fibres,
    out: &mut [Lanes],
) -> u8 {
    const { assert!(!L::ARITHMETIC || N <= 8, "a vector has room for eight columns of a Jacobian") };
    let &Fibres { count, parameters, strains, old } = fibres;
    if L::ARITHMETIC && at_once::<H>(count) {
        return linearise_at_once::<L, N, P, H>(count, parameters, strains, old, out);
    }
    u8::MAX
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
fn linearise_at_once<L: BuiltIn<P, H>, const N: usize, const P: usize, const H: usize>(
    count: usize,
    parameters: &[f64],
    strains: &Lanes,
    old: &[f64],
    out: &mut [Lanes],
) -> u8 {
    let count = lanes::<H>(count);
    let (parameters, old, out, mut marks) = (&parameters[..P], &old[..count * H], &mut out[..=N], 0_u64);
    for lane in 0..count {
        let (inputs, mut touched) =
            ((from_fn(|i| parameters[i]), from_fn(|i| old[lane * H + i]), strains[lane]), false);
        // Each column is a function of its own, in which the compiler knows what is constant before it meets the loop.
        macro_rules! columns {
            ($($column:literal)*) => {$(
                if $column < N {
                    let column = |inputs| {
                        let (stress, new) = step::<L, P, H>(inputs, $column);
                        let moves = |i: usize| slopes(new[i])[0] != f64::from($column == 1 + i);
                        (stress.re, slopes(stress)[0], (0..H).fold(false, |any, i| any | moves(i)))
                    };
                    let (stress, slope, moves) = column(inputs);
                    if $column == 0 {
                        out[0][lane] = stress;
                    }
                    out[1 + $column][lane] = slope;
                    touched |= moves;
                }
            )*};
        }
        columns!(0 1 2 3 4 5 6 7);
        marks |= u64::from(touched) << lane;
    }
    marks as u8
}
