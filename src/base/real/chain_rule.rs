//! The derivative of every operation of [`Real`], written once for all numbers that carry derivatives.

use std::fmt::Debug;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

use super::number::sealed::Sealed;
use super::number::{Real, TINY, derived_methods, pick};

/// A value of type `Inner` with first derivatives. Where `Inner` has derivatives too, these are second ones.
pub trait ChainRule: Copy {
    type Inner: Real;

    fn constant(value: Self::Inner) -> Self;

    fn inner(self) -> Self::Inner;

    /// Another value with the same derivatives.
    fn with_value(self, value: Self::Inner) -> Self;

    /// f(self), from the `value` of f and its `slope`.
    fn unary(self, value: Self::Inner, slope: Self::Inner) -> Self;

    /// f(self, other), from the `value` of f and its slope for each argument.
    fn binary(self, other: Self, value: Self::Inner, by_self: Self::Inner, by_other: Self::Inner) -> Self;

    /// self + `sign` other, where `sign` is 1 or -1.
    #[inline(always)]
    fn signed_sum(self, other: Self, value: Self::Inner, sign: f64) -> Self {
        self.binary(other, value, 1.0.into(), sign.into())
    }

    /// The `value` is `factor` times self.
    #[inline(always)]
    fn scaled(self, value: Self::Inner, factor: f64) -> Self {
        self.unary(value, factor.into())
    }
}

/// Implements one operator. `$a` and `$b` name its operands.
macro_rules! operator {
    ([$($generics:tt)*] $number:ty, $trait:ident<$right:ty>::$method:ident($a:ident, $b:ident) $body:block) => {
        impl<$($generics)*> std::ops::$trait<$right> for $number {
            type Output = Self;

            #[inline(always)]
            fn $method(self, $b: $right) -> Self {
                let $a = self;
                $body
            }
        }
    };
}
pub(super) use operator;

/// Gives a type with a [`ChainRule`] its arithmetic, which makes it a [`Real`].
macro_rules! arithmetic {
    ([$($generics:tt)*] $number:ty) => {
        operator!([$($generics)*] $number, Add<Self>::add(a, b) { a.signed_sum(b, a.inner() + b.inner(), 1.0) });
        operator!([$($generics)*] $number, Sub<Self>::sub(a, b) { a.signed_sum(b, a.inner() - b.inner(), -1.0) });
        operator!([$($generics)*] $number, Mul<Self>::mul(a, b) {
            a.binary(b, a.inner() * b.inner(), b.inner(), a.inner())
        });
        operator!([$($generics)*] $number, Div<Self>::div(a, b) {
            let inverse = b.inner().recip();
            let quotient = a.inner() * inverse;
            a.binary(b, quotient, inverse, -quotient * inverse)
        });
        operator!([$($generics)*] $number, Add<f64>::add(a, b) { a.with_value(a.inner() + b) });
        operator!([$($generics)*] $number, Sub<f64>::sub(a, b) { a.with_value(a.inner() - b) });
        operator!([$($generics)*] $number, Mul<f64>::mul(a, b) { a.scaled(a.inner() * b, b) });
        operator!([$($generics)*] $number, Div<f64>::div(a, b) { a.scaled(a.inner() / b, b.recip()) });

        impl<$($generics)*> std::ops::Neg for $number {
            type Output = Self;

            #[inline(always)]
            fn neg(self) -> Self {
                self.scaled(-self.inner(), -1.0)
            }
        }

        impl<$($generics)*> std::ops::AddAssign for $number {
            #[inline(always)]
            fn add_assign(&mut self, other: Self) {
                *self = *self + other;
            }
        }

        impl<$($generics)*> std::ops::SubAssign for $number {
            #[inline(always)]
            fn sub_assign(&mut self, other: Self) {
                *self = *self - other;
            }
        }

        impl<$($generics)*> From<f64> for $number {
            #[inline(always)]
            fn from(value: f64) -> Self {
                Self::constant(value.into())
            }
        }
    };
}
pub(super) use arithmetic;

impl<D: ChainRule + AddAssign + SubAssign> Sealed for D {
    const ORDER: usize = 1 + D::Inner::ORDER;
}

/// Functions of one argument, each with its slope in terms of the argument `$x` and the result `$y`.
macro_rules! functions {
    ($($name:ident: |$x:pat_param, $y:pat_param| $slope:expr;)*) => {$(
        #[inline(always)]
        fn $name(self) -> Self {
            let value = self.inner().$name();
            let ($x, $y) = (self.inner(), value);
            self.unary(value, $slope)
        }
    )*};
}

impl<D> Real for D
where
    D: ChainRule + Sealed + Debug + From<f64> + Neg<Output = D>,
    D: Add<Output = D> + Sub<Output = D> + Mul<Output = D> + Div<Output = D>,
    D: Add<f64, Output = D> + Sub<f64, Output = D> + Mul<f64, Output = D> + Div<f64, Output = D>,
{
    derived_methods!();

    functions! {
        recip: |_, y| -y * y;
        sqrt: |_, y| pick(y.value() == 0.0, 0.0.into(), y.recip() * 0.5);
        exp: |_, y| y;
        exp_m1: |x, _| x.exp();
        ln: |x, _| x.recip();
        ln_1p: |x, _| (x + 1.0).recip();
        sin: |x, _| x.cos();
        cos: |x, _| -x.sin();
        atan: |x, _| (x * x + 1.0).recip();
    }

    #[inline(always)]
    fn value(self) -> f64 {
        self.inner().value()
    }

    #[inline]
    fn powi(self, exponent: i32) -> Self {
        if exponent == 0 {
            return Self::from(1.0);
        }
        let x = self.inner();
        self.unary(x.powi(exponent), x.powi(exponent.saturating_sub(1)) * f64::from(exponent))
    }

    #[inline(always)]
    fn powf(self, exponent: Self) -> Self {
        let (x, n) = (self.inner(), exponent.inner());
        // The usual exponents need the logarithm only where the exponent itself varies.
        let (power, by_base, by_exponent) = match n.value() {
            _ if x.value() < TINY => (x.powf(n), 0.0.into(), 0.0.into()),
            1.0 if Self::ORDER == 1 => (x, n, x * x.ln()),
            2.0 if Self::ORDER == 1 => (x * x, n * x, x * x * x.ln()),
            _ => {
                let logarithm = x.ln();
                let power = (logarithm * n).exp();
                (power, n * power / x, power * logarithm)
            }
        };
        self.binary(exponent, power, by_base, by_exponent)
    }
}
