//! The numbers that a user's law is written over.

use std::fmt::Debug;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_dual::{Dual64, DualNum, DualSVec64};

use crate::base::scalar::Scalar;

/// A number that carries derivatives.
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
    /// The square root.
    fn sqrt(self) -> Self;
    /// The exponential.
    fn exp(self) -> Self;
    /// The natural logarithm.
    fn ln(self) -> Self;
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

mod sealed {
    pub trait Sealed {}
}

/// Methods that pass straight to the dual number's own.
macro_rules! forward {
    ($($name:ident),*) => {
        $(fn $name(self) -> Self {
            DualNum::$name(&self)
        })*
    };
}

macro_rules! implement {
    ($($number:ty),*) => {$(
        impl sealed::Sealed for $number {}

        impl Real for $number {
            forward!(sqrt, exp, ln, sin, cos, atan);

            fn value(self) -> f64 {
                self.re
            }

            fn abs(self) -> Self {
                self.magnitude()
            }

            fn powi(self, exponent: i32) -> Self {
                DualNum::powi(&self, exponent)
            }

            fn powf(self, exponent: Self) -> Self {
                if self.re < 0.0 { f64::NAN.into() } else { self.power(exponent) }
            }

            fn tanh(self) -> Self {
                self.saturate()
            }
        }
    )*};
}

/// The columns of a Jacobian that one call of a law gives.
pub(super) const WIDTH: usize = 8;

implement!(Dual64, DualSVec64<WIDTH>);
