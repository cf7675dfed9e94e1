//! The vocabulary of every law, built in or the user's own, and its meaning for plain floats.

use std::fmt::Debug;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A number that may carry derivatives.
///
/// It has arithmetic with itself and, on the right, with `f64`; `S::from(2.0)` makes a constant.
/// Only fesra implements it.
pub trait Real:
    sealed::Sealed
    + Copy
    + Debug
    + From<f64>
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
    + Div<f64, Output = Self>
{
    /// The value without its derivatives: for branches and signs only.
    fn value(self) -> f64;
    /// The magnitude. At zero its derivative is zero.
    fn abs(self) -> Self;
    /// The larger of two, and `self` where they are equal.
    fn max(self, other: Self) -> Self;
    /// The smaller of two, and `self` where they are equal.
    fn min(self, other: Self) -> Self;
    /// One over the number.
    fn recip(self) -> Self;
    /// The square root. At zero its derivative is zero, so that the length of a zero vector has one.
    fn sqrt(self) -> Self;
    /// The exponential.
    fn exp(self) -> Self;
    /// The exponential less one, which is accurate near zero.
    fn exp_m1(self) -> Self;
    /// The natural logarithm.
    fn ln(self) -> Self;
    /// The natural logarithm of one more than the number, which is accurate near zero.
    fn ln_1p(self) -> Self;
    /// A whole power.
    fn powi(self, exponent: i32) -> Self;
    /// A base that is not negative, to a positive power. At a zero base the derivatives are zero.
    fn powf(self, exponent: Self) -> Self;
    /// The sine.
    fn sin(self) -> Self;
    /// The cosine.
    fn cos(self) -> Self;
    /// The inverse tangent.
    fn atan(self) -> Self;
    /// The hyperbolic tangent.
    fn tanh(self) -> Self;
}

pub(super) mod sealed {
    pub trait Sealed: Sized + std::ops::AddAssign + std::ops::SubAssign {
        /// The order of the highest derivative that it carries.
        const ORDER: usize;
    }
}

/// A base below this counts as zero: the square of its reciprocal, which a second derivative forms, would overflow.
pub(crate) const TINY: f64 = 1e-150;

/// One of two numbers that have both been computed. A law of many small branches runs as a vector with this.
#[inline(always)]
pub(crate) fn pick<S: Real>(condition: bool, then: S, otherwise: S) -> S {
    if condition { then } else { otherwise }
}

/// -1, 0 or 1.
#[inline(always)]
pub(crate) fn sign(value: f64) -> f64 {
    f64::from(value > 0.0) - f64::from(value < 0.0)
}

#[inline]
pub(crate) fn sum<S: Real>(terms: impl IntoIterator<Item = S>) -> S {
    terms.into_iter().fold(S::from(0.0), S::add)
}

/// The methods of [`Real`] that are written in terms of the others, and so read the same for every type.
macro_rules! derived_methods {
    () => {
        #[inline(always)]
        fn abs(self) -> Self {
            self * $crate::base::real::sign(self.value())
        }

        #[inline(always)]
        fn max(self, other: Self) -> Self {
            if other.value() > self.value() { other } else { self }
        }

        #[inline(always)]
        fn min(self, other: Self) -> Self {
            if other.value() < self.value() { other } else { self }
        }

        #[inline(always)]
        fn tanh(self) -> Self {
            // The exponent is never positive, so no argument overflows.
            let side = 1.0_f64.copysign(self.value());
            let decay = (self * (-2.0 * side)).exp_m1();
            decay / (decay + 2.0) * -side
        }
    };
}
pub(super) use derived_methods;

impl sealed::Sealed for f64 {
    const ORDER: usize = 0;
}

macro_rules! as_in_std {
    ($($name:ident),*) => {$(
        #[inline(always)]
        fn $name(self) -> Self {
            f64::$name(self)
        }
    )*};
}

impl Real for f64 {
    derived_methods!();
    as_in_std!(recip, sqrt, exp, exp_m1, ln, ln_1p, sin, cos, atan);

    #[inline(always)]
    fn value(self) -> f64 {
        self
    }

    #[inline(always)]
    fn powi(self, exponent: i32) -> Self {
        f64::powi(self, exponent)
    }

    #[inline(always)]
    fn powf(self, exponent: Self) -> Self {
        match exponent {
            _ if self < 0.0 => f64::NAN,
            _ if self < TINY => 0.0,
            1.0 => self,
            2.0 => self * self,
            _ => (self.ln() * exponent).exp(),
        }
    }
}
