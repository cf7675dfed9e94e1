//! Relatives of the complex exponential.

use super::complex::C;

const EULER: f64 = 0.577_215_664_901_532_9;

/// φ₁(z) to φ_N(z), where φₖ(z) = Σ zʲ/(j + k)!.
pub(super) fn phi<const N: usize>(z: C) -> [C; N] {
    let (mut values, mut factorial) = ([C::ZERO; N], 1.0);
    if z.norm_sqr() > 0.3 * (N * N) as f64 {
        let (mut last, inverse) = (z.exp(), z.inv());
        for (k, value) in values.iter_mut().enumerate() {
            last = (last - 1.0 / factorial) * inverse;
            (*value, factorial) = (last, factorial * (k + 1) as f64);
        }
    } else {
        // The sum is k! φₖ.
        let (mut sum, factorials) = (C::ONE, |k: usize| (1..=k).product::<usize>() as f64);
        for k in (1..if z.norm_sqr() < 0.3 { N + 15 } else { N + 24 }).rev() {
            sum = 1.0 + sum * z * (1.0 / (k + 1) as f64);
            if k <= N {
                values[k - 1] = sum / factorials(k);
            }
        }
    }
    values
}

/// exp(z) E₁(z), for a z that is far from the origin, or from the negative axis.
fn scaled_e1(z: C) -> C {
    let inverse = z.inv();
    if z.norm() > 40.0 {
        return (1..40).rev().fold(C::ONE, |sum, k| 1.0 - sum * inverse * f64::from(k)) * inverse;
    }
    let fraction = |tail: C, k: i32| f64::from(k * k) / (z + f64::from(2 * k + 1) - tail);
    (z + 1.0 - (1..=80).rev().fold(C::ZERO, fraction)).inv()
}

/// L(z) = Σ zᵏ/(k k!) = −γ − ln(−z) − E₁(−z), from k = 1. For a positive real part it is L(z) exp(−z).
pub(super) fn integral(z: C) -> C {
    let (size, growth) = (z.norm(), if z.re > 0.0 { z } else { C::ZERO });
    if size <= 40.0 && size - z.re < 3.0 {
        let terms = (1..25 + 3 * size as usize).scan(C::ONE, |power, k| {
            *power *= z / k as f64;
            Some(*power / k as f64)
        });
        return terms.sum::<C>() * (-growth).exp();
    }
    -(EULER + (-z).ln()) * (-growth).exp() - scaled_e1(-z) * (z - growth).exp()
}
